"""The figures that the manual's page on stress tests prints are the ones that its formulas give."""

import re
from pathlib import Path

from openpyxl import Workbook

import xlreliability

PAGE = (Path(__file__).resolve().parents[2] / "udf_docs" / "stress-tests.md").read_text(encoding="utf-8")


def test_every_printed_figure_is_a_result_of_its_formula():
    book = Workbook()
    for area, entries in re.findall(r"\| (\w+:\w+), .* \| (.*) \|", PAGE):
        for (cell,), entry in zip(book.active[area], entries.split(", "), strict=True):
            cell.value = entry if entry.isalpha() else float(entry)
    examples = re.findall(r"`(=.*)`(?: in (\w+))? \| (.*) \|", PAGE)
    corners = [place or f"M{20 * n + 1}" for n, (_, place, _) in enumerate(examples)]
    for corner, (formula, _, _) in zip(corners, examples, strict=True):
        book.active[corner] = formula
    report = xlreliability.recalc(book)
    assert len(examples) == 6
    for corner, (formula, _, printed) in zip(corners, examples, strict=True):
        spilt = report.get(f"Sheet!{corner}:{book.active[corner].offset(9, 3 + (corner != 'I1')).coordinate}")
        results = {float(f"{cell:.3g}") for row in spilt for cell in row if isinstance(cell, float | int)}
        assert {float(figure.replace(",", "")) for figure in re.findall(r"\d(?:[\d,.]*\d)?", printed)} <= results, formula
    assert f"lives, {report.get('Sheet!M41') / report.get('Sheet!M61'):.0f}, is the acceleration" in PAGE
