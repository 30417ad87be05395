"""Built-in functions against mpmath, exact arithmetic, and cases worked out by hand from Excel's rules."""

import random
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Decimal
from fractions import Fraction

import mpmath as mp
import pytest

from tests.headless.books import calculated, plain_book, written
from xlreliability.headless import evaluate


def column(formulas):
    report = calculated(written({f"A{row}": f"={text}" for row, text in enumerate(formulas, 1)}))
    return [report[f"A{row}"] for row in range(1, len(formulas) + 1)]


@pytest.mark.parametrize(("name", "rule"), [("ROUND", ROUND_HALF_UP), ("ROUNDUP", ROUND_UP), ("ROUNDDOWN", ROUND_DOWN)])
def test_rounding_sees_the_decimal_that_was_typed(name, rule):
    rng = random.Random(1)
    cases = [
        (Decimal(rng.randint(-(10**6), 10**6) * 5).scaleb(-rng.randint(1, 7)), rng.randint(-1, 6)) for _ in range(600)
    ]
    expected = [float(x.quantize(Decimal(1).scaleb(-places), rule)) for x, places in cases]
    assert column([f"{name}({x:f},{places})" for x, places in cases]) == expected


def beta(a, b, x):
    return mp.betainc(a, b, 0, x, regularized=True)


TAILS = {
    "WEIBULL.DIST(0.001,3,1000,TRUE)": lambda: -mp.expm1(-mp.mpf("1e-18")),
    "EXPON.DIST(1,1E-12,TRUE)": lambda: -mp.expm1(-mp.mpf("1e-12")),
    "NORM.S.DIST(-30,TRUE)": lambda: mp.ncdf(-30),
    "LOGNORM.DIST(0.001,6,1,TRUE)": lambda: mp.ncdf(mp.log("0.001") - 6),
    "CHISQ.DIST.RT(400,7)": lambda: mp.gammainc(3.5, 200, regularized=True),
    "GAMMA.DIST(0.01,20,2,TRUE)": lambda: mp.gammainc(20, 0, "0.005", regularized=True),
    "T.DIST.2T(40,30)": lambda: beta(15, 0.5, mp.mpf(30) / 1630),
    "T.DIST(3,8.9,FALSE)": lambda: (1 + mp.mpf(9) / 8) ** -4.5 / mp.sqrt(8) / mp.beta(0.5, 4),
    "F.DIST.RT(500,4,20)": lambda: beta(10, 2, mp.mpf(20) / 2020),
    "BETA.DIST(0.001,12,3,TRUE)": lambda: beta(12, 3, "0.001"),
    "POISSON.DIST(2,180,TRUE)": lambda: mp.exp(-180) * (1 + 180 + 16200),
    "POISSON.DIST(1000,950,FALSE)": lambda: mp.exp(-950) * mp.mpf(950) ** 1000 / mp.factorial(1000),
    "BINOM.DIST(1,200,0.75,TRUE)": lambda: mp.mpf(0.25) ** 200 * 601,
    "BINOM.DIST(3,1000000,1E-6,FALSE)": lambda: (
        mp.binomial(10**6, 3) * mp.mpf("1e-18") * (1 - mp.mpf("1e-6")) ** 999997
    ),
    "BINOM.DIST.RANGE(20,0.001,19,20)": lambda: mp.mpf("0.001") ** 19 * (20 * mp.mpf("0.999") + mp.mpf("0.001")),
    "NORM.S.DIST(NORM.S.INV(1E-20),TRUE)": lambda: 1e-20,
    "T.DIST(T.INV(1E-15,5),5,TRUE)": lambda: 1e-15,
    "CHISQ.DIST.RT(CHISQ.INV.RT(1E-18,6),6)": lambda: 1e-18,
    "CHISQ.DIST(CHISQ.INV(1E-18,6),6,TRUE)": lambda: 1e-18,
    "F.DIST.RT(F.INV.RT(1E-14,3,9),3,9)": lambda: 1e-14,
    "BETA.DIST(BETA.INV(1E-14,3,9),3,9,TRUE)": lambda: 1e-14,
}


@pytest.mark.parametrize("formula", TAILS)
def test_distributions_keep_their_digits_in_the_tails(formula):
    with mp.workdps(40):
        assert evaluate(formula) == pytest.approx(float(TAILS[formula]()), rel=1e-11, abs=0)


def test_statistics_keep_their_digits_far_from_zero():
    x, y = "({1;2;3;4;6}+1000000000)", "({2;4;5;4;9}+1000000000)"
    slope, residual = Fraction(91, 74), Fraction(134, 5) - Fraction(91, 5) ** 2 / Fraction(74, 5)
    expected = {
        f"VAR.S({x})": 3.7,
        f"STDEV.P({x})^2": 2.96,
        f"DEVSQ({y})": 26.8,
        f"SLOPE({y},{x})": slope,
        f"INDEX(LINEST({y},{x}),1)": slope,
        f"INDEX(LINEST({y},{x},,TRUE),5,2)": residual,
        f"STEYX({y},{x})^2": residual / 3,
    }
    assert column(expected) == pytest.approx(list(map(float, expected.values())), rel=1e-11)


CELLS = {
    "A1": 0.001 * (1 - 1e-12),
    "A2": 0.001,
    "A3": 5,
    "B1": "2",
    "B2": True,
    "B3": 2,
    "C1": 1,
    "C2": "#N/A",
    "C3": 4,
}


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("MATCH(0.001,A1:A3,0)", 2),
        ("COUNTIF(A1:A3,0.001)", 1),
        ("LOOKUP(9,A1:A9)", 5),
        ('LOOKUP(9,INDIRECT("A1:A9"))', 5),
        ('COUNTIF(B:B,"")', 1_048_573),
        ('COUNTIF(B:B,"<>2")', 1_048_575),
        ("SUMIF(B1:B3,2,C1)", 5),
        ("SUMIF(B1:B3,TRUE,C1:C3)", "#N/A"),
        ("XLOOKUP(1,INDEX((B1:B3=2)*1,0),C1:C3)", 4),
        ("SUMPRODUCT(B1:B3,{1;10;100})", 200),
        ("SUMPRODUCT(A1:A3>0)", 0),
        ("SUM(FILTER({1,2,4},{1,0,1}))", 5),
        ("SUMPRODUCT(FREQUENCY({1,2,2,9},{2;1;2}),{1;10;100;1000})", 1012),
        ("INDEX(A1:B3,2)", "#REF!"),
        ("EDATE(A1:A3,1)", "#VALUE!"),
        ("1-0.9-0.1", 0),
        ("0.3-A3*0.06+0.1-0.1*1", 0),
        ("(1-0.9-0.1)", 1 - 0.9 - 0.1),
        ("1+2^-49-1", 2**-49),
        ("1E-20-A9", 1e-20),
        ("2^3^2", 64),
        ("SUM(SEQUENCE(,3))+SUM(AGGREGATE(15,6,C1:C3,{1,2}))", 11),
        ("FLOOR(0.3,0.1)", 0.3),
        ("CEILING(-255.5,-2)", -256),
        ("MROUND(1.15,0.1)", 1.2),
        ("MDETERM({2,0;0,3})", 6),
        ("YEARFRAC(DATE(2024,2,29),DATE(2024,3,31))*360", 31),
        ('DATEVALUE("25.03.2024")', 45376),
        ('TEXT(2.675,"0.00")&TEXT(12345,"##0.0E+0")&TEXT(9.999,"0.0E+0")', "2.6812.3E+31.0E+1"),
        ('TEXT(1.5,"[h]:mm")&TEXT(0.1+0.2,"General")&TEXT(1E-5,"General")', "36:000.30.00001"),
        ('MATCH("*a*a*a*a*a*a*a*a*b",REPT("a",200),0)', "#N/A"),
        ("VLOOKUP(1)", "#VALUE!"),
    ],
)
def test_excels_rules(formula, expected):
    value = calculated(plain_book({**CELLS, "E9": "=" + formula}))["S!E9"]
    assert getattr(value, "code", value) == expected


def test_a_range_is_compared_at_15_digits():
    rng = random.Random(2)
    figures = [x * (1 + rng.randint(-30, 30) * 2**-52) for x in (1, 0.3, -1000) for _ in range(20)]
    cells = {f"A{row}": f"={x!r}" for row, x in enumerate(figures, 1)}
    tests = {"=": "__eq__", "<>": "__ne__", "<": "__lt__", "<=": "__le__", ">": "__gt__", ">=": "__ge__"}
    for letter, sign in zip("BCDEFG", tests, strict=True):
        cells |= {f"{letter}{row}": f"=SUMPRODUCT(--(A{row}{sign}$A$1:$A$60))" for row in range(1, 61)}
    short = [float(f"{x:.15g}") for x in figures]
    expected = [[sum(map(getattr(x, test), short)) for test in tests.values()] for x in short]
    assert calculated(written(cells))["B1:G60"] == expected
