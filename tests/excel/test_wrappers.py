"""The add-in's worksheet functions, from their VBA through xlwings to Python and back."""

import math

import pytest
from pyopenvba.apps.excel._model import Range
from pyopenvba.interpreter import VBAArray, VBAErrorValue

from tests.support import close
from xlreliability.cells.values import as_grid
from xlreliability.functions import FUNCTIONS, example_cells

NUM, VALUE, DIV0 = VBAErrorValue(2036), VBAErrorValue(2015), VBAErrorValue(2007)
LIVES = [16.0, 34.0, 53.0, 75.0, 93.0, 120.0]


@pytest.fixture
def excel(start_excel, monkeypatch):
    # Unlike Excel, the model reads no further than a sheet's contents, which would hide what the add-in asks for.
    monkeypatch.setattr(Range, "bounded", lambda cells: cells.first)
    return start_excel()


@pytest.fixture(scope="module")
def shared_excel(start_excel):
    return start_excel()


def fill(excel, top, left, rows):
    """Puts the rows on the sheet, and returns VBA's expression for their range."""
    for row, cells in enumerate(rows, top):
        for column, cell in enumerate(cells, left):
            excel.sheet().set_value(excel.evaluate(f"Cells({row}, {column}).Address"), cell)
    return f"Cells({top}, {left}).Resize({len(rows)}, {len(rows[0])})"


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
def test_example_from_cells(shared_excel, function):
    shared_excel.evaluate("Cells.ClearContents")
    ranges = [
        "" if cells is None else fill(shared_excel, 1, 1 + 10 * index, as_grid(cells))
        for index, cells in enumerate(example_cells(function))
    ]
    result = shared_excel.evaluate(f"{function.name}({', '.join(ranges)})")
    rows = result if isinstance(result, list) and isinstance(result[0], list) else [result]
    row, column = function.example.at
    expected = function.example.expected
    assert as_grid(rows)[row - 1][column - 1] == (
        expected if isinstance(expected, str) else close(expected, function.example.rel)
    )


def test_errors_are_real_alone_in_a_row_and_in_a_grid(excel):
    assert excel.evaluate("WEIBULL_P(-1, 1, 1)") == NUM
    assert excel.evaluate('WEIBULL_P(Array(0, -1, "x"), 1, 1)') == [1, NUM, VALUE]
    column = fill(excel, 1, 1, [[0.0], [-1.0]])
    assert excel.evaluate(f"WEIBULL_P({column}, Array(1, CVErr(2007)), 1)") == [[1, DIV0], [NUM, NUM]]


@pytest.mark.parametrize("error", ["xlErrNull", "xlErrDiv0", "xlErrRef", "xlErrName", "xlErrNA", "2045", "2050"])
def test_an_error_passes_through(shared_excel, error):
    assert shared_excel.evaluate(f"WEIBULL_P(CVErr({error}), 1, 1)") == shared_excel.evaluate(f"CVErr({error})")


def test_reasons_are_listed_with_their_codes_as_text(excel):
    assert excel.evaluate("WEIBULL_P(1, , 2)") == VALUE
    header, latest, *_ = excel.evaluate("RELIABILITY_ERRORS()")
    assert header == ["function", "error", "reason"]
    assert latest[:2] == ["WEIBULL_P", "#VALUE!"]
    assert latest[2].startswith("scale is blank")


@pytest.mark.parametrize("scales", ['Range("A2")', 'Range("A2:A3")', 'Range("A:A")', 'Range("A2").Value2'])
def test_an_error_from_a_precedent_that_is_not_yet_calculated_is_not_listed(excel, monkeypatch, scales):
    fill(excel, 1, 1, [["scale"]])
    fill(excel, 3, 1, [[5.0]])
    excel.evaluate("WEIBULL_P(-1, 1, 1)")
    before = excel.evaluate("RELIABILITY_ERRORS()")
    with monkeypatch.context() as pending:  # as in Excel, the cell has a formula but reads as Empty
        pending.setattr(Range._vba_members["hasformula"], "getter", lambda cells: True)
        texts = lambda cells: VBAArray([(1, cells.Count()), (1, 1)], items=["=B1"] * cells.Count())  # noqa: E731
        pending.setattr(Range._vba_members["formula"], "getter", texts)
        excel.evaluate(f"SERIES_MEAN({scales}, Array(1, 2, 3, 4))")
    assert excel.evaluate("RELIABILITY_ERRORS()") == before


def test_an_error_from_a_blank_beside_formulas_is_listed(excel):
    excel.add_module('Sub Enter(): Range("A1").Formula = "=1+1": Range("A3").Formula = "=2+2": End Sub')
    excel.run("Enter")
    assert excel.evaluate('WEIBULL_MEAN(1, Range("A1:A3"))')[1] == [VALUE]
    assert excel.evaluate("RELIABILITY_ERRORS()")[1][2].startswith("shape is blank")


def test_currency_keeps_all_its_digits(excel):
    excel.sheet().set_value("A1", 0.00001234)
    excel.add_module('Sub Money(): Range("A1").NumberFormat = "$#,##0.00": End Sub')
    excel.run("Money")
    assert excel.evaluate('WEIBULL_MEAN(Range("A1"), 1)') == pytest.approx(0.00001234, rel=1e-14)


def test_separate_areas_are_refused_not_cut_short(excel):
    fill(excel, 1, 1, [[life, None, life] for life in LIVES])
    assert excel.evaluate('SERIES_MEAN(Range("A1:A6,C1:C6"), 1)') == VALUE
    assert "separate areas" in excel.evaluate("RELIABILITY_ERRORS()")[1][2]


def test_whole_columns_are_cut_to_one_size_though_their_sheets_differ(excel):
    fill(excel, 3, 1, [[life] for life in LIVES])
    excel.evaluate("Worksheets.Add(, Worksheets(1)).Name")
    for row in range(3, 9):
        excel.sheet(2).set_value(f"A{row}", 1.0)
    excel.sheet(2).set_value("F40", "a note")
    mean = excel.evaluate('SERIES_MEAN(Sheets(1).Range("A:A"), Sheets(2).Range("A:A"))')
    assert mean == pytest.approx(1 / sum(1 / life for life in LIVES))
    assert [len(argument) for argument in excel.windows.calls[-1][1]] == [40, 40]


def test_cutting_never_hides_rows_that_a_partner_lacks(excel):
    fill(excel, 1, 1, [[life, 1.0] for life in LIVES])
    assert excel.evaluate('SERIES_MEAN(Range("A:A"), Range("B1:B5"))') == VALUE
    assert excel.evaluate('SERIES_MEAN(Range("A1:A5"), Range("B:B"))') == VALUE
    assert excel.evaluate('SERIES_MEAN(Range("A2:A1048576"), Range("B2:B99"))') == pytest.approx(
        1 / sum(1 / life for life in LIVES[1:])
    )


def test_a_long_range_below_all_contents_is_blank(excel):
    assert excel.evaluate('SERIES_MEAN(Range("A900:A99999"), 1)') == VALUE
    assert excel.windows.calls[-1][1][0] == ((None,), (None,))


def test_an_ordinary_range_keeps_its_blank_tail(excel):
    excel.sheet().set_value("A1", 0.0)
    assert excel.evaluate('WEIBULL_P(Range("A1:A3"), 1, 1)') == [[1], [VALUE], [VALUE]]


def test_one_python_serves_all_workbooks_and_none_can_choose_it(excel, runtime):
    for name in ("xlwings.conf", "myaddin.conf", "xlreliability.conf"):
        excel.add_workbook()
        excel.add_module(f'Sub Configure(): ActiveSheet.Name = "{name}": End Sub', name="Received")
        excel.run("Received.Configure")
        fill(excel, 1, 1, [["INTERPRETER_WIN", "other.exe"], ["UDF MODULES", "other"]])
        assert excel.evaluate("WEIBULL_P(1, 1, 1)") == pytest.approx(math.exp(-1))
    command = r'".\python.exe" -E -P -m xlreliability.excel.server $(CLSID)'
    folder = excel.windows.starts[0][0].encode("utf-16", "surrogatepass").decode("utf-16")
    assert (len(excel.windows.starts), excel.windows.starts[0][1]) == (1, command)
    assert folder == f"{runtime.dll_folder}\\Scripts"
    assert excel.windows.loaded[0].endswith(f"\\venv\\xlwings64-{runtime.xlwings_version}.dll")
    assert excel.windows.folder == r"C:\Received"


def test_a_cell_that_calls_the_helper_reaches_only_worksheet_functions(excel):
    assert excel.evaluate('Calculated("_registered", Array(1))') == VALUE


def test_python_starts_again_after_it_ends(excel):
    excel.evaluate("WEIBULL_P(0, 1, 1)")
    excel.windows.running = False
    assert excel.evaluate("WEIBULL_P(0, 1, 1)") == 1
    assert len(excel.windows.starts) == 2


@pytest.mark.parametrize(("lack", "cause"), [("can_start", "creating child processes"), ("has_dll", "xlwings64")])
def test_a_failed_start_is_told_once_and_not_waited_for_again(excel, lack, cause):
    setattr(excel.windows, lack, False)
    assert [excel.evaluate("WEIBULL_P(0, 1, 1)") for _ in range(3)] == [VALUE] * 3
    assert "xlreliability doctor" in excel.evaluate("RELIABILITY_ERRORS()")
    (message,) = excel.messages
    assert cause in message
    assert len(excel.windows.loaded) == 1
