"""The manual's worked examples: a table of cells headed A, B…, then formulas with what they give."""

import re
from pathlib import Path

import openpyxl
import pytest

import xlreliability

MANUAL = Path(__file__).resolve().parents[1] / "udf_docs"


@pytest.mark.parametrize("page", ["systems.md", "warranties.md"])
def test_each_formula_gives_what_the_page_says(page):
    text = (MANUAL / page).read_text(encoding="utf-8")
    book = openpyxl.Workbook()
    for line in re.search(r"\| A \| B .*\n.*\n((?:\|.*\n)+)", text)[1].splitlines():
        book.active.append([float(x) if x[:1].isdigit() else x or None for x in map(str.strip, line.split("|")[1:-1])])
    examples = re.findall(r"^\| `(=.*)` \| ([\d.]+) \|", text, re.MULTILINE)
    for row, (formula, _) in enumerate(examples, 1):
        book.active[f"Z{row}"] = formula
    report = xlreliability.recalc(book)
    assert examples
    for row, (formula, printed) in enumerate(examples, 1):
        assert f"{report.get(f'Sheet!Z{row}'):.{len(printed.partition('.')[2])}f}" == printed, formula
