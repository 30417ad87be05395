"""The calculator's faults, by the names that mark their workarounds in the source, as in `Fault: sheet-names`.

A test here fails when an upgrade mends a fault. Its workaround can then go, and its entry with it.
"""

import re
from pathlib import Path

import pytest

import xlreliability.headless
from tests.headless.books import calculated, plain_book, to_bytes
from xlreliability import InputError
from xlreliability.headless.engine.calculator import Calculator

DATA = {"A1": 1, "A2": 2, "A3": 3, "B1": 10, "B3": 30, "C1": "2", "C2": True, "C3": "=1/0"}
# A formula for E2, and what Excel gives there. A third entry holds more cells.
FAULTS = {
    "sheet-names": ("A2*2", 4, {"E3": "=A3*2"}),
    "intersection-of-blank": ("ISBLANK(@B1:B3)", True),
    "intersection-hoisted": (
        "WEIBULL_SCALE(ABS(@INDEX($A$1:$B$3,0,1)),1)",
        2,
        {"E1": "=WEIBULL_SCALE(ABS(@INDEX($A$1:$B$3,0,1)),1)", "E3": "=WEIBULL_SCALE(ABS(@INDEX($A$1:$B$3,0,1)),1)"},
    ),
    "plain-formulas-spill": ("A1:A3*2", 4),
    "spill-size": ("SEQUENCE(10001)", 1),
    "element-by-element": ("SUMPRODUCT(ROUND(A1:A3/2,0))", 4),
    "fifteen-digits": ("0.1+0.2=0.3", True),
    "residue": ("1-0.9-0.1", 0),
    "collation": ('"Насос"="НАСОС"', True),
    "coercion": ('"$5"*2', 10),
    "power": ("0^0", "#NUM!"),
    "long-sum": ("+".join(["A1"] * 1500), 1500),
    "sumproduct": ("SUMPRODUCT(4,A1:A2)", "#VALUE!"),
    "subtotal": ("SUBTOTAL(2,B1:C3)", 2),
    "error-as-table": ("INDEX(1/0,1,2)", "#DIV/0!"),
    "row-of-range": ("SUMPRODUCT(ROW(A1:A3))", 6),
    "row-of-error": ('ROW(INDIRECT("Gone!C8"))', "#REF!"),
    "size-is-cycle": ("ROWS(E1:E3)", 3),
    "upside-down-range": ("SUM(A3:A1)", 6),
    "calculated-range": ("A1:INDEX(A1:A3,3)", 2),
    "union": ("SUM((A1,A3))", 4),
    "lambda-call": ("LAMBDA(x,x+1)(2)", 3),
    "let-loses-reference": ("LET(x,A1:A3,@x)", 2),
    "formulatext": ("FORMULATEXT(E3)", "=1+a1", {"E3": "=1+a1"}),
    "aggregate": ("AGGREGATE(14,6,A1:A3,1)", 3),
    "named-formula": ("scale*2", 4),
    "whole-columns": ("SUMPRODUCT(A:A*D:D)", 13, {"D1": 3, "D2": 5}),
    "intersection-operator": ("A1:A3 A2:B2", 2),
    "hidden-rows": ("SUBTOTAL(109,A1:A3)", 3),
    "across-sheets": ("SUM(S:T!A1)", 6),
    "indirect": ('INDIRECT("R1C2",FALSE)', 10),
    "negative-offset": ("SUM(OFFSET(A3,0,0,-2))", 5),
    "dynamic-cycle": ("OFFSET(A2,0,4)+1", "#REF!"),
    "omitted-argument": ("WEIBULL_SCALE(4,1,)", "#VALUE!"),
    "random": ("RAND()=RAND()", False),
    "built-ins": ("INT(0.7/0.1)", 7),
    "count-of-error": ("COUNT(1/0,1)", 1),
}


def bare(book):
    """E2 as the calculator gives it with no help. For α = x and shape 1, WEIBULL_SCALE is x."""
    try:
        calculator = Calculator(book.sheetnames, to_bytes(book), False)
        calculator.calculate({"WEIBULL_SCALE": lambda x, *_: x})
    except InputError:
        return "refused"
    return calculator.values(0, [(2, 5)])[0]


def workbook(formula, name, more=()):
    book = plain_book(DATA | {"E2": "=" + formula} | dict(more), {"scale": "WEIBULL_SCALE(2,1)"}, T={"A1": 5})
    book["S"].row_dimensions[3].hidden = name == "hidden-rows"
    book["S"].title = "sheet1" if name == "sheet-names" else "S"
    return book


def shown(value):
    return repr(getattr(value, "code", float(value) if type(value) is int else value))


@pytest.mark.parametrize("name", FAULTS)
def test_the_fault_is_still_there_and_is_worked_around(name):
    formula, expected, *more = FAULTS[name]
    book = workbook(formula, name, *more)
    assert shown(calculated(book)[book.sheetnames[0] + "!E2"]) == shown(expected)
    assert shown(bare(book)) != shown(expected), "the calculator has been mended: remove the workaround"


def test_every_fault_marks_a_workaround():
    source = "".join(path.read_text("utf-8") for path in Path(xlreliability.headless.__file__).parent.rglob("*.py"))
    assert set(re.findall(r"Fault: ([a-z-]+)", source)) - {"some-name"} == FAULTS.keys()


def test_the_bare_calculator_is_right_where_it_has_no_fault():
    assert bare(workbook("WEIBULL_SCALE(SUM(A1:A3),1)*T!A1", "")) == 30
