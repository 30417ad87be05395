"""Formulas in which the bare calculator differs from Excel. Each expected value follows a rule seen in a cell that
Excel saved, and was not run in Excel."""

import json
from pathlib import Path

import pytest

from tests.headless.books import Spill, calculated, parts, plain_book, written, zipped
from xlreliability import CellError
from xlreliability.headless import evaluate

CASES = json.loads(Path(__file__).with_name("cases.json").read_text("utf-8"))


def same(value, expected):
    if isinstance(expected, str | bool):
        return type(value) is type(expected) and value == expected
    return type(value) is float and value == pytest.approx(expected, rel=1e-14, abs=0)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["kind"])
def test_each_case_does_what_it_must(case):
    book = plain_book(case["cells"])
    book["S"].title = case.get("sheet", "S")
    report = calculated(book)
    value, expected = report[case["check"]], case["expected"]
    value = value.code if isinstance(value, CellError) else value
    matches = same(value, expected)
    warned = case["check"] in report.warnings
    assert (matches and not warned) or (warned and case["must"] == "match or warn"), value


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ('CONVERT(68,"F","C")', 20),
        ('CONVERT(-40,"C","F")', -40),
        ('CONVERT(0,"C","mK")', 273150),
        ('CONVERT(1E-20,"K","Rank")', 1.8e-20),
        ('CONVERT(1,"km2","ha")', 100),
        ('CONVERT(1,"cm^3","ml")', 1),
        ('CONVERT(1,"kWh","MJ")', 3.6),
        ('CONVERT(1,"Mibyte","bit")', 2**23),
        ('CONVERT(90,"km/h","m/s")', 25),
        ('CONVERT(1,"yr","hr")', 8766),
        ('CONVERT(1,"min","s")', 60),
        ("INT(-2.5)", -3),
        ("INT(1E15+0.5)", 1e15),
        ("SUMPRODUCT({1,2},{3,4})*2", 22),
        ('TEXT(0.3333,"?/?")', "1/3"),
        ('TEXT(2.5,"# ??/??")', "2  1/2 "),
        ('TEXT(2.99,"# ?/4")', "3    "),
        ('TEXT(-1.3,"# ?/8")', "-1 2/8"),
        ('TEXT(1.25,"0/100")', "125/100"),
        ('TEXT(PI(),"# ???/???")', "3  16/113"),
    ],
)
def test_values_worked_by_hand(formula, expected):
    assert same(evaluate(formula), expected)


@pytest.mark.parametrize("units", ['"kg","m"', '"KG","g"', '"kft","m"', '"kim","m"'])
def test_convert_names_the_units_that_it_refuses(units):
    error = evaluate(f"CONVERT(1,{units})")
    assert error.code == "#N/A"
    assert units.split('"')[1] in error.reason


@pytest.mark.parametrize("name", ["ironcalc-CONVERT", "ironcalc-COUNTIF"])
def test_excels_results_are_reproduced(shared_reference, name):
    report = calculated((shared_reference / "excel-builtins" / f"{name}.xlsx").read_bytes())
    assert report.formulas > 300
    assert (report.differences(), report.warnings) == ({}, {})


@pytest.mark.parametrize("hours", ["hours", "A1:A3", "A:A", "_xlfn.SINGLE(hours)", "log[[#This Row],[h]:[h]]"])
def test_an_empty_cell_stays_empty_through_implicit_intersection(hours):
    formulas = {f"C{row}": f'=IF({hours}="","none",{hours}*2)&ISBLANK({hours})' for row in (2, 3)}

    def table(_, sheet):
        sheet.add_table("A1:A3", {"name": "log", "columns": [{"header": "h"}]})

    report = calculated(written({"A3": 5} | formulas, {"hours": "=S!$A$1:$A$3"}, table))
    assert report["C2:C3"] == [["noneTRUE"], ["10FALSE"]]


def test_formulatext_shows_what_the_user_typed():
    cells = {"A1": '=_xlfn.CONCAT("_xlfn.",_xll.WEIBULL_P(1,2,3))', "A2:A3": "{=B2:B3*2}", "A4": 7}
    cells |= {"A5": Spill("=_xlfn.SEQUENCE(2)"), "D1": Spill("=_xlfn.ISFORMULA(A1:A6)")}
    report = calculated(written(cells | {f"C{row}": f'=IFERROR(_xlfn.FORMULATEXT(A{row}),"")' for row in range(1, 7)}))
    shown = ['=CONCAT("_xlfn.",WEIBULL_P(1,2,3))', "{=B2:B3*2}", "{=B2:B3*2}", "", "=SEQUENCE(2)", ""]
    assert report["C1:D6"] == [[text, bool(text)] for text in shown]
    assert not report.warnings


@pytest.mark.parametrize("name", ["sheet1", "SHEET1", "Лист1", "sheet_2", "names", "It's 5!", "A1", "TRUE"])
def test_a_sheet_may_have_any_name(name):
    prefix = "'" + name.replace("'", "''") + "'!"
    others = {"A1": f"={prefix}B2", "A2": f'=INDIRECT("{prefix.swapcase()}B2")', "A3": '=INDIRECT("sheet_1!A1")'}
    book = plain_book({"A1": 1, "A2": 2, "B1": "=A1*2", "B2": "=A2*2"}, T=others)
    book["S"].title = name
    report = calculated(book)
    assert (report["T!A1:A2"], report["T!A3"].code) == ([[4], [4]], "#REF!")


def test_a_line_break_in_a_formula_is_one_character():
    contents, sheet = parts(written({"A1": '=LEN("a\nb")'})), "xl/worksheets/sheet1.xml"
    assert calculated(zipped(contents | {sheet: contents[sheet].replace(b"a\nb", b"a\r\nb")}))["A1"] == 3
