"""What holds for every template, including those added later."""

import io
import re
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import pytest
from openpyxl.utils import FORMULAE

from tests.templates.books import Calculated, address, example, formulas, named_cells, single_inputs, stored
from tests.templates.dependencies import STRING, code, dependencies, formula_cells
from xlreliability.functions import FUNCTIONS
from xlreliability.templates import TEMPLATES, shipped

pytestmark = pytest.mark.parametrize("name", TEMPLATES)

CHART = "{http://schemas.openxmlformats.org/drawingml/2006/chart}"
# openpyxl lists the functions of Excel 2007. These are volatile, or depend on the user's language.
BUILT_INS = (FORMULAE | {"IFERROR"}) - {"TEXT", "VALUE", "OFFSET", "INDIRECT", "NOW", "TODAY", "RAND", "CELL"}
REBUILD = "run python -m xlreliability.templates"


def parts(file):
    with zipfile.ZipFile(io.BytesIO(file)) as package:
        return {part: package.read(part).decode() for part in package.namelist()}


def charts(name):
    files = parts(shipped(name).read_bytes())
    return [ElementTree.fromstring(xml) for part, xml in files.items() if part.startswith("xl/charts/chart")]


def close(a, b):
    try:
        return a == b or float(a) == pytest.approx(float(b), rel=1e-6, abs=1e-12)
    except (TypeError, ValueError):
        return False


def test_the_committed_workbook_is_what_the_code_builds(name):
    committed, built = parts(shipped(name).read_bytes()), parts(TEMPLATES[name].build())
    assert committed.keys() == built.keys(), REBUILD
    # Formulas, values, names, validation and chart data; styles may vary with XlsxWriter's version.
    content = re.compile(r"<(?:c:)?(?:f|v|t|formula1?|definedName)(?: [^>]*)?>([^<]*)<")
    for part in committed:
        pairs = zip(content.findall(committed[part]), content.findall(built[part]), strict=True)
        assert [pair for pair in pairs if not close(*pair)] == [], f"{part}: {REBUILD}"


def test_it_recalculates_cleanly(name):
    book = example(name)
    assert not book.errors
    assert not book.result.warnings
    assert not book.answer.startswith("No answer")


def test_it_opens_without_being_recalculated(name):
    assert "fullCalcOnLoad" not in parts(shipped(name).read_bytes())["xl/workbook.xml"]


def test_charts_carry_their_cells_values_and_have_titled_axes(name):
    values = stored(name)
    assert charts(name)
    for chart in charts(name):
        axes = [*chart.iter(f"{CHART}valAx"), *chart.iter(f"{CHART}catAx")]
        drawn = [axis for axis in axes if axis.find(f"{CHART}delete[@val='1']") is None]
        assert len(drawn) >= 2
        assert all(axis.find(f"{CHART}title") is not None for axis in drawn)
        for source in [*chart.iter(f"{CHART}numRef"), *chart.iter(f"{CHART}strRef")]:
            sheet, area = source.find(f"{CHART}f").text.replace("$", "").rsplit("!", 1)
            cells = values[sheet.strip("'")][area if ":" in area else f"{area}:{area}"]
            expected = [cell.value for row in cells for cell in row if cell.value not in (None, "")]
            cached = [point.text for point in source.iter(f"{CHART}v") if point.text]
            assert all(close(*pair) for pair in zip(cached, expected, strict=True))
            if chart.find(f".//{CHART}scatterChart") is not None:
                assert len(expected) == sum(map(len, cells))


def test_formulas_suit_excel_2016_and_calc(name):
    for cell in formula_cells(formulas(name)):
        formula = getattr(cell.value, "text", cell.value)
        assert len(formula) <= (8192 if isinstance(cell.value, str) else 255), cell
        assert all(len(text) <= 255 for text in STRING.findall(formula)), cell
        assert set(re.findall(r"([\w.]+)\(", code(cell))) <= BUILT_INS | set(FUNCTIONS), cell
        assert not set("#@[") & set(code(cell)), cell
        assert "xlreliability" not in formula.lower(), f"{cell}: keep the message in a cell, with Book.text"


def test_no_array_formula_uses_index(name):
    """Whether Excel 2016 takes an array as an index depends on what surrounds it, and a failure shows as blanks."""
    for cell in formula_cells(formulas(name)):
        if not isinstance(cell.value, str) and ":" in cell.value.ref:
            assert "INDEX(" not in code(cell), f"{cell}: use rows_of"


def test_an_edit_repeats_few_calls(name):
    """A column of the data table counts as a whole, which is never less than one of its cells."""
    edits = (key for key in named_cells(name) if not key.startswith("result_"))
    calls = {key: len(dependencies(name).calls_dirtied_by(key)) for key in edits}
    assert {key: count for key, count in calls.items() if count > 40} == {}


def test_the_unit_of_time_labels_the_answer(name):
    book = Calculated(name, inputs={"time_unit": "km"})
    assert not book.errors
    assert not re.search(r"\d (h|hours)\b", book.answer)


def test_names_are_plain_words_and_documented(name):
    manual = "".join(page.read_text(encoding="utf-8") for page in (Path(__file__).parents[2] / "udf_docs").glob("*.md"))
    for key in named_cells(name):
        assert re.fullmatch(r"[a-z]{3,}(_[a-z0-9]+)*", key)
        assert key.upper() not in FORMULAE | set(FUNCTIONS)
        assert f"`{key}`" in manual


def test_inputs_are_marked_validated_and_have_units(name):
    for key, (cell, alone) in named_cells(name).items():
        if not key.startswith("result_"):
            assert cell.fill.fgColor.rgb == "FFFFF9E0", key
            assert any(cell.coordinate in rule.sqref for rule in cell.parent.data_validations.dataValidation), key
            assert not alone or cell.offset(0, 1).value or cell.number_format == "@", key


def test_it_prints_one_page_wide(name):
    for sheet in formulas(name):
        assert sheet.sheet_properties.pageSetUpPr.fitToPage
        assert sheet.page_setup.fitToWidth in (None, 1)
        assert (sheet.sheet_state == "hidden") == (sheet.title in ("Workings", "Checks")), "use Book.workings"


def test_a_bad_input_withholds_every_result(name):
    numbers = (key for key, cell in single_inputs(name).items() if cell.data_type == "n" and cell.value)
    key = next(numbers, "record_end")
    for bad in (-1, "many"):
        book = Calculated(name, inputs={key: bad})
        assert book.answer.startswith("No answer.")
        assert key in book.answer
        results = [book[result] for result in named_cells(name) if result.startswith("result_")]
        assert not any(isinstance(result, float | int) for result in results)


def test_an_entry_below_the_table_is_not_ignored(name):
    table = TEMPLATES[name].table
    book = Calculated(name, inputs={address(name, table.columns[0].name, table.room + 1): 5})
    assert "entries below" in book.answer
