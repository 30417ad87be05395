"""No disagreement with Excel is silent, and an ordinary workbook is not warned of."""

import re
from pathlib import Path

import pytest

from tests.headless import built_ins_page
from tests.headless.books import NUMBERS, Spill, calculated, plain_book, written
from tests.headless.measure import LEFT_OUT, outcomes
from tests.headless.second_opinion import disagreements
from xlreliability.headless.builtins import REPLACEMENTS, trust
from xlreliability.headless.evaluation import evaluate_with_warnings
from xlreliability.headless.formula import signatures

PATTERNS = (Path(__file__).parents[1] / "ordinary_formulas.txt").read_text("utf-8").splitlines()


def test_excels_own_results_match_or_are_named(shared_reference):
    found = list(outcomes((shared_reference / "excel-builtins" / "formulas-test.xlsx").read_bytes()))
    assert [cell for outcome in found for cell in outcome.silent] == []
    counted = [outcome for outcome in found if not outcome.functions & LEFT_OUT]
    matching = sum(not outcome.differing for outcome in counted)
    assert matching / len(counted) > 0.9
    assert f"{matching:,} of {len(counted):,}" in built_ins_page.PAGE.read_text("utf-8")


def test_formulon_agrees_on_ordinary_formulas():
    found, warnings = disagreements(PATTERNS, seed=1, each=20)
    assert [case for case in found if case[0] not in warnings] == []
    assert [text for text in warnings if not re.match(r"=(D[A-Z]+|INDIRECT|TEXT|IRR|LINEST|LOGEST)\(", text)] == []


def test_every_trusted_function_is_measured_somewhere():
    by_hand = {"LAMBDA", "LET", "ROW", "COLUMN", "ISREF", "NOW", "TODAY", "RAND", "RANDARRAY", "RANDBETWEEN"}
    by_excel_alone = {"XIRR", "PERCENTOF", "CONVERT", "FORMULATEXT", "ISFORMULA"}
    assert {*trust.MEASURED, *REPLACEMENTS} - set(
        re.findall(r"[A-Z][A-Z0-9.]*", " ".join(PATTERNS))
    ) == by_hand | by_excel_alone


def test_the_published_lists_are_current():
    page = built_ins_page.PAGE.read_text("utf-8")
    assert built_ins_page.updated(page) == page, "run: python -m tests.headless.built_ins_page"


@pytest.mark.parametrize("name", sorted(REPLACEMENTS.keys() - {"TYPE", "DATEVALUE", "TIMEVALUE"}))
def test_a_range_reaches_the_arguments_that_take_one(name):
    classes = signatures.argument_classes(name, 6)
    assert [index for index, kind in enumerate(classes) if kind == "V" and REPLACEMENTS[name].takes_whole(index)] == []


def test_a_doubt_reaches_every_cell_that_rests_on_it():
    cells = {
        "A1": "=BESSELJ(1,0)",
        "A2": "=ROUND(A1,2)",
        "A3": "=SUM(A2:A2,T!A1)",
        "A4": "=1+1",
        "A5": '=INDIRECT("A2")',
    }
    cells |= {"B5": "=A5+1", "B6": "=OFFSET(B5,0,-1)", "B7": "=OFFSET(B4,0,-1)", "B8": '=INDIRECT("A4")'}
    report = calculated(plain_book(cells, {"result_total": "S!$A$3*2"}, T={"A1": "=IFERROR(S!A2,0)"}))
    assert report.warnings["S!A1"] == ["BESSELJ may give another result here than in Excel; check it there"]
    assert set(report.warnings) == {"S!A1", "S!A2", "S!A3", "S!A5", "S!B5", "S!B6", "T!A1", "result_total"}
    assert "depends on S!A1" in report.warnings["result_total"][0]
    assert not report.errors


@pytest.mark.parametrize(
    ("formula", "complaint"),
    [
        ('DATEVALUE("1/2/2024")', "regional settings"),
        ('VALUE("1,500")', "regional settings"),
        ('TEXT(1.5,"0,00")', "unusual or regional"),
        ('TEXT(45000,"ДД.ММ.ГГГГ")', "unusual or regional"),
        ('TEXT(45000,"mm##")', "unusual or regional"),
        ("ROMAN(1099,2)", "another result"),
        ("LINEST({2;4;6},{3;5;7},TRUE,TRUE)", "exactly on the line"),
        ("CHAR(200)", "beyond code 127"),
        ("XMATCH(2,{3,1,2},0,2)", "not sorted"),
        ("LINEST({1;3;2;5},{1,2;2,4;3,6;4,8})", "repeat what others say"),
        ("MINVERSE({1,2,3;4,5,6;7,8,9.00000000000001})", "nearly singular"),
        ("IRR({-100,230,-132})", "more than one rate"),
        ("XIRR({-100,120},{45000,45365})", "8 digits"),
    ],
)
def test_what_may_differ_is_warned_of(formula, complaint):
    assert complaint in evaluate_with_warnings(formula)[1][0]


def test_a_spill_that_is_not_calculated_leaves_no_empty_cells_for_others_to_read():
    cells = {**NUMBERS, "D1": Spill("=_xlfn.MAP(A1:A3,_xlfn.LAMBDA(_xlpm.x,1))").over("D1:D3"), "E3": "=D3*2"}
    assert set(calculated(written(cells)).errors) == {"S!D1", "S!D2", "S!D3", "S!E3"}


@pytest.mark.parametrize(
    "formula",
    [
        "OFFSET(A2,0,2)+1",
        'INDIRECT("C2")',
        'IFERROR(SUM(INDIRECT("S!C1:C9")),0)',
        "SUM(OFFSET(A1:A3,0,2))",
        'INDIRECT("own")',
    ],
)
def test_a_formula_that_reaches_its_own_cell_is_circular(formula):
    report = calculated(plain_book({**NUMBERS, "C2": "=" + formula, "D2": "=IFERROR(C2,0)"}, {"own": "S!$C$2"}))
    assert "circular" in report.errors["S!C2"].reason
    assert "S!D2" in report.errors


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("OFFSET(C2,0,-1)", 20),
        ("SUM(A1:OFFSET(C2,0,-2))", 3),
        ("OFFSET(INDIRECT(ADDRESS(ROW(),COLUMN())),0,-1)", 20),
        ('INDIRECT("T!C2")', 7),
    ],
)
def test_a_formula_may_start_from_its_own_cell(formula, expected):
    assert calculated(plain_book({**NUMBERS, "C2": "=" + formula}, T={"C2": 7}))["S!C2"] == expected


def test_a_grid_too_large_for_the_workbook_is_refused_before_it_is_worked_out():
    report = calculated(written({"A1": Spill("=WEIBULL_P(SEQUENCE(3000),SEQUENCE(1,3000),2)")}))
    assert "9,000,000 results" in report.errors["S!A1"].reason
