"""The results that a spreadsheet stored are a witness for ours, or against them."""

import math
from concurrent.futures import ThreadPoolExecutor

import pytest

import xlreliability
from tests.headless.books import Spill, as_excel_saves, calculated, parts, plain_book, resaved, written, zipped
from xlreliability.headless import pipeline

# B1 is not what its formula gives. C1 hides that, and D1 has nothing to do with it.
DISPUTED = {"A1": 3, "A2": 4, "B1": ("=A1*2", 7), "B2": ("=B1+1", 8), "C1": ("=SIGN(B2)", 1), "D1": ("=A2*2", 8)}
# The calculator's DEC2BIN has not been measured.
UNMEASURED = {"A1": 5, "A2": 6, "B1": ("=LEN(DEC2BIN(A1))", 3), "B2": ("=LEN(DEC2BIN(A2))", 3), "C1": ("=B1*2", 6)}


def edited(data, old, new, part="xl/workbook.xml"):
    contents = parts(data)
    assert old in contents[part]
    return zipped(contents | {part: contents[part].replace(old, new)})


def warned(data, inputs=None):
    return {cell.removeprefix("S!") for cell in calculated(data, inputs).warnings}


def test_a_result_that_is_not_reproduced_is_warned_of_with_what_depends_on_it():
    report = calculated(as_excel_saves(DISPUTED | {"E1": ('=INDIRECT("B1")', 7)}, {"result_total": "=S!$B$2*2"}))
    assert set(report.warnings) == {"S!B1", "S!B2", "S!C1", "S!E1", "result_total"}
    assert "holds 7, but its own inputs give 6" in report.warnings["B1"][0]
    assert report.warnings["B2"] == report.warnings["C1"] != report.warnings["B1"]
    assert report["B2"] == 7


@pytest.mark.parametrize(
    ("formula", "right", "wrong"),
    [('="a"&"b"', "ab", "AB"), ("=1<2", True, False), ("=1<2", True, 1), ("=1/0", "#DIV/0!", 0), ("=1", 1, "#N/A")],
)
def test_every_kind_of_result_is_compared(formula, right, wrong):
    assert warned(as_excel_saves({"A1": (formula, right), "A2": (formula, wrong)})) == {"A2"}


def test_the_further_cells_of_arrays_are_compared():
    cells = {"A1:A3": ("{={1;2;3}}", [1, 2, 9]), "B1:B3": (Spill("=SEQUENCE(2)"), [1, 2, 3]), "C1": ("=B3", 3)}
    assert warned(as_excel_saves(cells | {"D1:D2": (Spill("=SEQUENCE(3)"), [1, 2])})) == {"A3", "B3", "C1", "D3"}


def test_a_difference_is_found_among_cells_that_refer_to_each_other():
    assert warned(as_excel_saves({"A1": ("=IF(C1,B1,1)", 5), "B1": ("=A1", 5)})) == {"A1", "B1"}


def test_a_difference_in_the_last_digits_goes_no_further():
    assert warned(as_excel_saves({"A1": ("=1/3", 0.3333333334), "A2": ("=ROUND(A1,2)", 0.33)})) == {"A1"}


def test_rounding_that_a_subtraction_magnifies_is_no_difference():
    assert not warned(as_excel_saves({"A1": ("=EXP(-1E-8)", 0.9999999900000002), "A2": ("=1-A1", 0.99999998e-8)}))
    assert warned(as_excel_saves({"A1": ("=1E-20", 2e-20)})) == {"A1"}


@pytest.mark.parametrize("formula", ["=TODAY()", "=NOW()", "=RAND()", "=RANDBETWEEN(1,9)", "=stamp"])
def test_volatile_cells_are_left_out(formula):
    cells = {"A1": (formula, -1), "A2": ("=A1+1", 0), "A3": ('=INDIRECT("A2")', 0), "B1": ("=1+1", 3)}
    assert warned(as_excel_saves(cells, {"stamp": "=TODAY()"})) == {"B1"}


def test_placeholders_are_no_witness():
    cells = {"A1": "=1+1", "A2": "=LEN(DEC2BIN(5))*0"}
    manual = written(cells, extra=lambda book, _: book.set_calc_mode("manual"))
    without_results = edited(resaved(plain_book(cells)), b"<v>2</v>", b"", "xl/worksheets/sheet1.xml")
    asking = edited(
        as_excel_saves(DISPUTED),
        b"</sheetData>",
        b'</sheetData><sheetCalcPr fullCalcOnLoad="1"/>',
        "xl/worksheets/sheet1.xml",
    )
    assert warned(written(cells)) == warned(plain_book(cells)) == warned(manual) == warned(without_results) == {"A2"}
    assert not warned(asking)
    assert not warned(as_excel_saves({"A1": ("=1+1", 0), "A2": ("=A1", 0)}))


def test_a_stored_result_that_cannot_be_read_is_no_obstacle():
    data = edited(as_excel_saves(DISPUTED), b"<v>7</v>", b"<v>seven</v>", "xl/worksheets/sheet1.xml")
    assert calculated(data)["B1"] == 6


def test_warnings_are_carried_over_to_other_inputs():
    data = as_excel_saves(DISPUTED)
    assert warned(data, {"A1": 10, "A2": 11}) == {"B1", "B2", "C1"}
    assert "its own inputs give 6" in calculated(data, {"A1": 10}).warnings["B1"][0]
    assert warned(data, {"B1": 1}) == {"B1"}  # only that its formula was replaced


def test_cases_check_the_untouched_workbook_once(tmp_path, monkeypatch):
    (book := tmp_path / "book.xlsx").write_bytes(as_excel_saves(DISPUTED))
    passes, settle = [], pipeline.settle
    monkeypatch.setattr(pipeline, "settle", lambda *given: passes.append(1) or settle(*given))
    with ThreadPoolExecutor(1) as executor:
        results = xlreliability.recalc_cases(book, [{"A1": n} for n in range(3)], get="B2", executor=executor)
    assert [sorted(outcome.warnings) for outcome in results] == [["S!B1", "S!B2", "S!C1"]] * 3
    assert len(passes) == 4


def test_the_general_warning_goes_where_the_witness_agrees():
    assert not warned(as_excel_saves(UNMEASURED))
    assert warned(as_excel_saves(UNMEASURED | {"B1": ("=LEN(DEC2BIN(A1))", 4)})) == {"B1", "C1"}


def test_it_stays_where_an_input_has_changed():
    assert warned(as_excel_saves(UNMEASURED), {"A1": 7}) == {"B1", "C1"}


def test_our_own_results_are_no_witness_for_us():
    assert warned(resaved(as_excel_saves(UNMEASURED), {"A1": 700})) >= {"B1", "C1"}


@pytest.mark.parametrize("stored", ["#NAME?", math.exp(-1) * (1 + 1e-8)])
def test_our_functions_may_have_been_missing_or_less_exact(stored):
    cells = {"A1": ("=WEIBULL_P(1,1,1)", stored), "A2": ("=A1-0.36", stored if stored == "#NAME?" else stored - 0.36)}
    assert not warned(as_excel_saves(cells))


def test_a_corrected_result_of_ours_is_not_laid_to_excel():
    report = calculated(as_excel_saves({"A1": ("=WEIBULL_P(1,1,1)", 0.5), "A2": ("=A1*2", 1)}))
    assert "another release" in report.warnings["A1"][0]
    assert "A2" in report.warnings


@pytest.mark.parametrize("name", ["ironcalc-TEXT", "poi-59132", "poi-FormulaEvalTestData_Copy"])
def test_no_difference_from_excel_is_silent(shared_reference, name):
    report = calculated((shared_reference / "excel-builtins" / f"{name}.xlsx").read_bytes())
    assert report.differences().keys() <= {*report.warnings, *report.errors}
