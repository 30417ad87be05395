"""Formulas that are filled down a long way take shortcuts, which must change no result."""

import math
import random

import pytest

from tests.headless.books import cached, calculated, resaved, written
from xlreliability.headless.rewrite import context, supplied_calls
from xlreliability.headless.runtime import range_cache

ROWS = 2100


def filled(formula, **others):
    """Column A counts the rows, B repeats 1…6 and 0, and C has the formula, with # for its row."""
    cells = {}
    for row in range(1, ROWS + 1):
        cells |= {f"A{row}": row, f"B{row}": row % 7, f"C{row}": "=" + formula.replace("#", str(row))}
    return calculated(written(cells | others))


@pytest.mark.parametrize(
    ("formula", "expected", "tables"),
    [
        ("VLOOKUP(A#,$A$1:$B$2100,2,FALSE)", lambda row: row % 7, 6),
        ("VLOOKUP(A#+0.5,A:B,2)", lambda row: row % 7, 6),
        ("SUMIF(B1:B2100,B#,A1:A2100)", lambda row: sum(range(row % 7, ROWS + 1, 7)), 4),
        ('COUNTIFS(A:A,"<="&A#,B:B,0)', lambda row: row // 7, 4),
        ("COUNTIF($B$1:B#,B#)", lambda row: (row + 6) // 7, 110),
        ("SUMIF($B$1:B#,0,$A$1:A#)", lambda row: sum(range(0, row + 1, 7)), 220),
        ("LOOKUP(1E300,$B$1:B#)", lambda row: row % 7, 110),
        ('VLOOKUP(A#,INDIRECT("A:B"),2,FALSE)', lambda row: row % 7, 6),
        ("MATCH(A#,OFFSET($A$1,0,0,COUNT($A:$A)),0)", lambda row: row, 4),
        ("RANK(A#,$A$1:$A$2100)", lambda row: ROWS + 1 - row, 2),
    ],
)
def test_a_range_is_not_handed_over_for_each_row(monkeypatch, formula, expected, tables):
    made, start = [], range_cache.Table.__init__
    monkeypatch.setattr(range_cache.Table, "__init__", lambda *given: made.append(start(*given)))
    report = filled(formula)
    assert report[f"C1:C{ROWS}"] == [[expected(row)] for row in range(1, ROWS + 1)]
    assert len(made) <= tables
    assert not report.warnings


def test_a_running_conditional_sum_passes_an_error_on():
    report = filled("SUMIF($B$1:B#,0,$A$1:A#)", A7="=1/0")
    assert report["C6"] == 0
    assert report["C8"].code == report["C2100"].code == "#DIV/0!"


UNTIDY = [1, 2, 0, -1, 0.3, "=0.1+0.2", 1e-13, "2", "pump", "Pump", "p*", '=""', True, False, "=NA()", None, None]


@pytest.mark.parametrize("pool", [UNTIDY, [1, 2, 3, None], ["a", "b", 5]])
@pytest.mark.parametrize(
    "formula",
    [
        "MATCH(B#,A$2:A#,0)",
        "MATCH(B#,A$2:A#,-1)",
        "VLOOKUP(B#,A$2:B#,2)",
        "LOOKUP(1E300,A$2:A#,B$2:B#)",
        "LOOKUP(B#,A$2:B#)",
        'COUNTIFS(A$2:A#,B#,B$2:B#,"<>1")&COUNTIF(A$2:A#,"")',
        'SUMIF(B$2:B#,">0",A$2:A#)',
    ],
)
def test_a_growing_range_gives_what_each_row_would_alone(monkeypatch, formula, pool):
    generator = random.Random(formula)
    cells = {f"{column}{row}": generator.choice(pool) for column in "AB" for row in range(2, 50)}
    book = written(cells | {f"C{row}": "=" + formula.replace("#", str(row)) for row in range(2, 60)})
    monkeypatch.setattr(supplied_calls, "_WORTH_CUTTING", math.inf)
    alone = cached(resaved(book))
    monkeypatch.setattr(supplied_calls, "_WORTH_CUTTING", 1)
    assert cached(resaved(book)) == alone


def test_a_growing_range_may_feed_the_rows_below_it(monkeypatch):
    monkeypatch.setattr(supplied_calls, "_WORTH_CUTTING", 1)
    cells = {f"B{row}": f"=LOOKUP(1E300,A$1:A{row})" for row in range(1, 40)}
    report = calculated(written(cells | {"A1": 1} | {f"A{row + 1}": f"=B{row}+1" for row in range(1, 40)}))
    assert (report["B39"], report.errors) == (39, {})


@pytest.mark.parametrize("cells", ['INDIRECT("{0}:{0}")', "OFFSET({0}1,0,0,4)", "{0}1:INDEX({0}:{0},4)", "named_{0}"])
def test_a_calculated_reference_gets_excels_rules(cells):
    keys, figures = cells.format("A"), cells.format("B")
    typed = {"A1": 1e-13, "A2": 2e-13, "A3": True, "B1": 10, "B2": 20, "B3": 30, "B4": 40}
    formulas = {"D1": f"=MATCH(2E-13,{keys},0)", "D2": f'=SUMIFS({figures},{keys},">0")', "D3": f"=RANK(1E-13,{keys})"}
    names = {f"named_{column}": f"=OFFSET(S!${column}$1,0,0,COUNTA(S!$B:$B))" for column in "AB"}
    report = calculated(written(typed | formulas, names))
    assert (report["D1:D3"], report.warnings) == ([[2], [30], [2]], {})


@pytest.mark.parametrize("cells", ['INDIRECT("Gone!A1:A9")', "OFFSET(A1,-1,0,3)", "#REF!", "Gone!A1:A9"])
@pytest.mark.parametrize("formula", ["=COUNTIF({},1)", "=SUMIF(A1:A3,1,{})", "=VLOOKUP(1,{},1,FALSE)"])
def test_a_reference_that_fails_is_not_taken_for_an_empty_range(formula, cells):
    assert calculated(written({"A1": 1, "C1": formula.format(cells)}))["C1"].code == "#REF!"


def test_whole_columns_from_indirect_stay_paired():
    cells = {"A2": 410, "A3": 780, "A4": 1150, "A5": 1600}
    cells |= {f"B{row}": int(row != 3) for row in range(2, 6)} | {"B1": "failed", "A1": "hours", "B9": '=""'}
    cells |= {
        "D1": '=INDEX(WEIBULL_FIT(INDIRECT("A:A"),INDIRECT("B:B")),1,2)',
        "D2": "=INDEX(WEIBULL_FIT(A:A,B:B),1,2)",
    }
    report = calculated(written(cells | {"D3": '=COUNTIF(INDIRECT("A:A"),"")'}))
    assert report["D1"] == report["D2"] > 0
    assert report["D3"] == 1_048_576 - 5


def test_a_rough_stand_in_is_warned_of_and_a_right_one_is_not(monkeypatch):
    monkeypatch.setattr(supplied_calls, "_BEARABLE", 0)
    assert "quicker way" in filled("COUNTIF(B#:B$2100,1)").warnings["S!C500"][0]
    assert not filled("LARGE(B$1:B#,1)").warnings


@pytest.mark.parametrize(
    "formula", ["VLOOKUP(C#,$A$1:$B$30,2,0)", "VLOOKUP(C#,$A$1:$B$30,2)", "MATCH(C#,$A$1:$A$30,0)"]
)
@pytest.mark.parametrize("keys", [UNTIDY, [1, 2, 2, 3, None, "x", 4]])
def test_a_search_that_is_made_ready_finds_the_same(monkeypatch, formula, keys):
    generator, typed = random.Random(1), [cell for cell in UNTIDY if not str(cell).startswith("=")]
    cells = {f"A{row}": key for row, key in enumerate(keys, 1) if not str(key).startswith("=")}
    cells |= {f"{column}{row}": generator.choice([*typed, 2.5, "PUMP"]) for column in "BC" for row in range(1, 60)}
    book = written(cells | {f"D{row}": "=" + formula.replace("#", str(row)) for row in range(1, 60)})
    slowly = cached(resaved(book))
    monkeypatch.setattr(supplied_calls, "_WORTH_READING", 1)
    assert cached(resaved(book)) == slowly


def test_a_long_column_still_warns_by_cell(monkeypatch):
    monkeypatch.setattr(context, "_WORTH_NO_CALLER", 1)
    report = calculated(written({"A1": "2024-01-02", "A2": "1/2/2024", "B1": "=DAY(A1)", "B2": "=DAY(A2)"}))
    assert (report["B1:B2"], list(report.warnings)) == ([[2], [2]], ["S!B2"])
    report = calculated(written({"A1": 0.5, "A2": 90, "B1": "=WEIBULL_LIFE(A1,1,1)", "B2": "=WEIBULL_LIFE(A2,1,1)"}))
    assert list(report.errors) == ["S!B2"]
    assert "90%" in report.errors["S!B2"].reason


def test_a_long_column_of_differences_has_no_residue():
    assert filled("A#*0.1-A#/10")[f"C1:C{ROWS}"] == [[0]] * ROWS


def test_a_range_that_is_finished_late_is_not_held_too_early():
    late = {f"A{row}": f'=INDIRECT("E{row}")' for row in (1, 2)} | {
        "E1": "=E2+1",
        "E2": '=INDIRECT("F1")',
        "F1": "=G1*2",
        "G1": "=5000",
    }
    assert filled('COUNTIF($A$1:$A$2100,">9999")', **late)[f"C1:C{ROWS}"] == [[2]] * ROWS


def test_ranges_are_let_go_when_they_take_too_much_memory(monkeypatch):
    monkeypatch.setattr(range_cache, "_MOST_CELLS", 0)
    monkeypatch.setattr(range_cache, "_ALWAYS_KEPT", 1)
    report = filled("MATCH(B#,$B$1:$B$7,0)*0+COUNTIF($B$1:$B$14,1)+A#")
    assert report[f"C1:C{ROWS}"] == [[row + 2] for row in range(1, ROWS + 1)]


def test_a_cached_result_tells_true_from_one():
    cells = {"A1": 1, "A2": True, "A3": 0, "A4": False} | {f"B{row}": f"=UPPER(A{row})" for row in range(1, 5)}
    assert calculated(written(cells))["B1:B4"] == [["1"], ["TRUE"], ["0"], ["FALSE"]]
