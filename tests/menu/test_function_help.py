import io

import openpyxl

from xlreliability.functions import FUNCTIONS, example_formula
from xlreliability.menu.function_help import help_workbook


def test_every_function_has_a_link_to_an_entry_that_is_only_text():
    index, reference = openpyxl.load_workbook(io.BytesIO(help_workbook()))
    links = {cell.value: cell.hyperlink.location.partition("!")[2] for cell in index["A"] if cell.hyperlink}
    assert list(links) == list(FUNCTIONS)
    for name, function in FUNCTIONS.items():
        cells = [cell for row in reference[links[name]] for cell in row if cell.value]
        texts = [cell.value.strip() for cell in cells]
        assert texts[0] == name
        assert {f"={function.syntax}", example_formula(function), *(a.name for a in function.arguments)} <= set(texts)
        assert {cell.data_type for cell in cells} == {"s"}
