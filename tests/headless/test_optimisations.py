"""Every cache, threshold and shortcut leaves the results as they are with all of them turned off."""

import io
import math
import random

import pytest
import xlsxwriter

from xlreliability.headless import pipeline
from xlreliability.headless.addresses import quoted
from xlreliability.headless.optimisations import ALL_OPTIMISATIONS, DisabledOptimisations
from xlreliability.headless.rewrite import context, plans, rewriter, sheets, supplied_calls

SHEET_NAMES = ["Sheet1", "sheet1", "SHEET1", "sheet_1", "sheet_2", "names", "It's 5!", "Журнал", "A1", "R1C1", "2024"]
POOLS = [
    [1, 2, 3, 5, 8, 0.5, 1200, 0],
    [0.3, "=0.1+0.2", 1e13 + 0.1, 1e13 + 0.102, 3e15, 3e15 + 1, 1e-13, -1, None],
    [1, 2, 0, "2", "$2", "pump", "Pump", "НАСОС", "насос", "p*", '=""', True, False, "=NA()", None, None],
    [4, 7, 7, 9, None, "1/2/2024", "x"],
]
# {a} and {b} are this row's cells on the data sheet, {A}, {B} and {AB} its ranges, and {top} grows from row to row.
FORMULAS = """{a}-{b}; {a}+{b}-{n}; 1-{a}*{n}; {a}*{n}+{row}; {a}^{b}; {a}^2; {a}&{b}; {a}={b}; {a}<0.3; {a}="PUMP"
WEIBULL_P({a},1000,{n}); WEIBULL_LIFE({a},1,1); WEIBULL_P(1*{A},9,2); WEIBULL_P(ABS(INDEX({AB},0,2)),9,2)
IF({A}="","none",{A}); LEN(ISBLANK({B})); INT({a}/{b}); ROUND({a},1); DAY({a}); TEXT({a},"0.0"); MAX({a},{b},{n})
VLOOKUP({a},{AB},2,FALSE); VLOOKUP({a},{AB},2); MATCH({b},{A},0); MATCH({b},{A}); INDEX({B},MATCH({a},{A},0))
XLOOKUP({b},{A},{B},"none"); SUMIF({A},{b},{B}); COUNTIF({A},">"&{b}); COUNTIFS({A},{a},{B},"<>"&{b}); RANK({a},{A})
COUNTIF({top},{a}); SUMIF({top},">1"); LOOKUP(1E300,{top}); MATCH({b},{top},0); LARGE({top},1); SMALL({top},2)
PERCENTILE({top},0.3); SLOPE({top},{top}); SUM({top})-{a}; MATCH(TRUE,INDEX({A}={b},0),0); SUMPRODUCT(--({A}={b}))
SUMPRODUCT(--({A}>={b}),{B}); SUMPRODUCT(({A}<>{b})*1); SUMPRODUCT({A}^2); SUMPRODUCT(LEN({A})); QUARTILE({top},1)
COUNTIF(INDIRECT("{text}"),{a}); SUM(OFFSET({a},0,0,2,2)); INDEX(WEIBULL_FIT({A}),1,2); CORREL({top},{top})"""
FORMULAS = [formula.strip() for formula in FORMULAS.replace("\n", ";").split(";")]
THRESHOLDS = {
    rewriter: ["_MOST_SNAPPED", "_WORTH_CACHING"],
    context: ["_WORTH_NO_CALLER"],
    plans: ["_WORTH_SHARING", "_FEW_CONSTANTS"],
    supplied_calls: ["_CHEAP", "_WORTH_CUTTING", "_WORTH_CACHING", "_WORTH_READING"],
}


def generated(generator, rows, formulas, table_rows=12):
    buffer, names = io.BytesIO(), generator.sample(SHEET_NAMES[2:], 2)
    names[generator.randrange(2)] = generator.choice([*SHEET_NAMES[:2], "Data"] if "SHEET1" not in names else ["Data"])
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        data, other = map(book.add_worksheet, names)
        pool = generator.choice(POOLS)
        for column in range(2):
            data.write_column(0, column, generator.choices(pool, k=rows))
        for column, formula in enumerate(formulas, 3):
            sheet = generator.choice([data, other])
            at = "" if sheet is data else quoted(names[0]) + "!"
            ranges = {"A": "$A$1:$A$", "B": "$B$1:$B$", "AB": "$A$1:$B$"}
            fixed = {key: f"{at}{cells}{table_rows}" for key, cells in ranges.items()} | {"text": f"{at}A1:A9"}
            for row in range(1, rows + 1):
                own = {"a": f"{at}A{row}", "b": f"{at}B{row}", "top": f"{at}A$1:A{row}", "row": row}
                sheet.write(row - 1, column, "=" + formula.format(**fixed, **own, n=generator.randint(10, 99)))
    return buffer.getvalue()


def outcome(data, disabled):
    """By cell: the value or error code, and whether the report lists an error and a warning."""
    report = pipeline.recalculated(data, None, False, False, disabled=disabled)[0]
    errors, warnings = set(report.errors), set(report.warnings)
    return {cell: (getattr(x, "code", x), cell in errors, cell in warnings) for cell, x in report.values.items()}


def same(quick, plain):
    """A function of the calculator's that stands in rounds its last digits otherwise."""
    if type(quick[0]) is type(plain[0]) is float:
        return math.isclose(quick[0], plain[0], rel_tol=1e-14) and quick[1:] == plain[1:]
    return repr(quick) == repr(plain)


def assert_same_both_ways(data):
    quick, plain = outcome(data, DisabledOptimisations.NONE), outcome(data, ALL_OPTIMISATIONS)
    assert quick.keys() == plain.keys()
    assert {cell: (quick[cell], plain[cell]) for cell in quick if not same(quick[cell], plain[cell])} == {}


@pytest.mark.parametrize("seed", range(40))
def test_on_either_side_of_lowered_thresholds(monkeypatch, seed):
    generator = random.Random(seed)
    monkeypatch.setattr(sheets, "_MOST_KEPT", 100_000)
    for module, names in THRESHOLDS.items():
        for name in names:
            monkeypatch.setattr(module, name, generator.choice([1, 5, getattr(module, name)]))
    assert_same_both_ways(generated(generator, generator.choice([3, 14, 25]), generator.sample(FORMULAS, 12)))


@pytest.mark.parametrize(
    ("rows", "formula"),
    [
        (2100, "{a}-{b}"),
        (2100, "{a}*{n}+{row}"),
        (2100, "VLOOKUP({a},{AB},2,FALSE)"),
        (400, "COUNTIF({top},{a})"),
        (999, "LARGE({top},1)"),
    ],
)
@pytest.mark.parametrize("seed", range(2))
def test_beyond_the_real_thresholds(rows, formula, seed):
    assert_same_both_ways(generated(random.Random(seed + rows), rows + 100 * seed, [formula]))


@pytest.mark.parametrize("rows", [1000, 1001, 5001])
def test_a_residue_of_large_terms_is_zero_in_a_column_of_any_length(rows):
    with xlsxwriter.Workbook(buffer := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for row in range(rows):
            sheet.write_row(row, 0, [1e13 + 0.102, 1e13 + 0.1, "=$A$1-$B$1"])
    assert pipeline.recalc_bytes(buffer.getvalue())[0][f"C1:C{rows}"] == [[0]] * rows


def test_the_switch_turns_off_what_it_says():
    data = generated(random.Random(0), 2100, ["VLOOKUP({a},{AB},2,FALSE)*{n}-1"])
    book = pipeline.read(data)
    copies = [pipeline.rewrite(book, pipeline.Layout(book), d) for d in (DisabledOptimisations.NONE, ALL_OPTIMISATIONS)]
    taken = [(bool(copy.found.unsnapped), bool(copy.found.constant_ranges), len(copy.sheets) > 3) for copy in copies]
    assert taken == [(True, True, True), (False, False, False)]
