"""Seeded properties of the formula rewriting and the write-back."""

import io
import math
import re

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.formula.translate import Translator

from tests.headless.books import NUMBERS, Spill, cached, calculated, parts, plain_book, resaved, to_bytes, written
from xlreliability import CellError
from xlreliability.headless.addresses import Area, a1
from xlreliability.headless.formula import spelling, syntax
from xlreliability.headless.rewrite.expr import Entry
from xlreliability.headless.rewrite.sheets import RewrittenSheets
from xlreliability.headless.rewrite.workbook_context import WorkbookContext
from xlreliability.headless.xlsx.book import Book

NAMES = {"rate_1": "S!$A$1", "rate_2": "S!$A$2*10", "rate_3": "WEIBULL_SCALE(9,2)"}
PREFIXES = st.sampled_from(["", "[1]!", "'C:\\a b\\x.xlam'!", "_xll.", "org.xlreliability.Functions."])
ROWS = st.integers(1, 5)

# Each is a formula with its value, which is worked out here.
LEAVES = st.one_of(
    st.integers(0, 99).map(lambda n: (str(n), n)),
    st.builds(lambda row, form: (form.format(row), row), ROWS, st.sampled_from(["A{}", "$A${}", "S!a{}", "'S'!A${}"])),
    st.builds(lambda a, b: (f"SUM(B{a}:B{b})", 10 * sum(range(min(a, b), max(a, b) + 1))), ROWS, ROWS),
    st.sampled_from([("rate_1", 1), ("rate_2", 20), ("RATE_3", 3), ("SUMPRODUCT(ABS(A1:A2-2))", 1)]),
    st.text("A1:'!\"%s{}[],()&<", max_size=8).map(lambda t: ('LEN("' + t.replace('"', '""') + '")', len(t))),
)


def combined(inner):
    return st.one_of(
        st.builds(lambda a, b: (f"{a[0]} + {b[0]}", a[1] + b[1]), inner, inner),
        st.builds(lambda a, b: (f"({a[0]})*-({b[0]})", -a[1] * b[1]), inner, inner),
        st.builds(lambda a, b: (f"IFERROR(MAX({a[0]},{b[0]}),0)", max(a[1], b[1])), inner, inner),
        st.builds(lambda a, p: (f"{p}WEIBULL_P(ABS({a[0]}),100,1,)", math.exp(-abs(a[1]) / 100)), inner, PREFIXES),
    )


FORMULAS = st.recursive(LEAVES, combined, max_leaves=6)
VALUES = st.one_of(
    st.none(), st.booleans(), st.floats(-1e300, 1e300), st.text(max_size=12), st.sampled_from(["_x000D_", "=1", "#N/A"])
)
CELLS = st.builds(a1, st.integers(1, 8), st.integers(1, 4))


@given(st.lists(FORMULAS, min_size=1, max_size=5), st.sampled_from([str, Spill]))
def test_rewriting_keeps_a_formulas_value(formulas, entry):
    cells = {f"D{row}": entry(f"={text}") for row, (text, _) in enumerate(formulas, 1)}
    report = calculated(written(NUMBERS | cells, {name: f"={text}" for name, text in NAMES.items()}))
    assert [report[cell] for cell in cells] == pytest.approx([value for _, value in formulas])


@given(FORMULAS, st.randoms())
def test_a_plan_gives_what_rewriting_each_formula_would(formula, generator):
    texts = [re.sub(r"\d", lambda _: generator.choice("123"), formula[0]) for _ in range(8)]
    book = Book(to_bytes(plain_book({f"D{row}": f"={text}" for row, text in enumerate(texts, 1)}, NAMES)))
    rewritten = RewrittenSheets(WorkbookContext(book, {}, 8))
    assert rewritten.sheet(0) == [rewritten.one(text, (0, row, 4), Entry.PLAIN, 0) for row, text in enumerate(texts, 1)]


@given(FORMULAS, st.integers(0, 500), st.integers(0, 40))
def test_shared_formulas_move_as_openpyxl_moves_them(formula, down, across):
    text = spelling.portable(formula[0])
    expected = Translator(f"={text}", "A1").translate_formula(row_delta=down, col_delta=across)
    assert f"={next(iter(syntax.copier(text)([down], across)))}".upper() == expected.upper()


@settings(max_examples=150)
@given(
    st.lists(
        st.sampled_from([*"()+-,:!'\"#@%&{}[] ", "A1", "A:A", "1", "S!", "SUM(", "IF(", "LET(", "rate_1", "ROW("]),
        max_size=9,
    )
)
def test_any_text_gives_a_value_or_a_reason(pieces):
    value = calculated(plain_book({"C9": "=1+" + "".join(pieces)}, NAMES))["C9"]
    assert value.reason if isinstance(value, CellError) else value is not None


@given(st.dictionaries(CELLS, VALUES, max_size=10))
def test_inputs_and_results_are_read_back_as_they_were(inputs):
    mirror = {f"F{row}": f'=IF(ISBLANK({cell}),"blank",{cell})' for row, cell in enumerate(inputs, 3)}
    data = resaved(written({"B2": 5, "D5": "kept", **mirror}), inputs)
    report = calculated(data)
    assert {cell: report[cell] for cell in ("B2", "D5", *inputs)} == {"B2": 5, "D5": "kept"} | inputs
    assert [report[cell] for cell in mirror] == ["blank" if value is None else value for value in inputs.values()]
    assert not report.differences()
    sheet = openpyxl.load_workbook(io.BytesIO(data))["S"]
    assert {cell: sheet[cell].value for cell in mirror} == mirror
    addresses = re.findall(r'<c r="(\w+)"', parts(data)["xl/worksheets/sheet1.xml"].decode())
    assert addresses == sorted(set(addresses), key=Area.parse)


@given(st.lists(st.tuples(st.integers(1, 5), st.integers(1, 4)), min_size=1, max_size=4))
def test_a_spill_leaves_nothing_of_its_earlier_sizes(sizes):
    data = written({"A1": 1, "A3": 1, "B2": Spill("=_xlfn.SEQUENCE(A1,A3)"), "G4": "beside"})
    for height, width in sizes:
        data = resaved(data, {"A1": height, "A3": width})
        spill = {a1(*at): n for n, at in enumerate(Area.at(2, 2, height, width).positions(), 1)}
        assert cached(data) == {"A1": height, "A3": width, "G4": "beside"} | spill
    assert parts(resaved(data)) == parts(data)
