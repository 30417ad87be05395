"""The figures that the manual's page on stress tests prints are the ones that its formulas give."""

import re
from pathlib import Path

from openpyxl import Workbook
from openpyxl.worksheet.formula import ArrayFormula

import xlreliability

PAGE = (Path(__file__).resolve().parents[2] / "udf_docs" / "stress-tests.md").read_text(encoding="utf-8")


def test_every_printed_figure_is_a_result_of_its_formula():
    book = Workbook()
    for area, entries in re.findall(r"\| (\w+:\w+), .* \| (.*) \|", PAGE):
        for (cell,), entry in zip(book.active[area], entries.split(", "), strict=True):
            cell.value = entry if entry.isalpha() else float(entry)
    examples = re.findall(r"`(=.*)`(?: in (\w+))? \| (.*) \|", PAGE)
    corners = [book.active[place or f"M{20 * n + 1}"] for n, (_, place, _) in enumerate(examples)]
    areas = [f"{corner.coordinate}:{corner.offset(5, 2 if corner.column == 9 else 4).coordinate}" for corner in corners]
    for corner, area, (formula, _, _) in zip(corners, areas, examples, strict=True):
        corner.value = ArrayFormula(area, formula)
    report = xlreliability.recalc(book)
    assert len(examples) == 6
    for area, (formula, _, printed) in zip(areas, examples, strict=True):
        cells = [cell for row in report.get(f"Sheet!{area}") for cell in row]
        figures = {float(figure.replace(",", "")) for figure in re.findall(r"\d(?:[\d,.]*\d)?", printed)}
        assert figures <= {float(f"{cell:.3g}") for cell in cells if isinstance(cell, float | int)}, formula
    assert f"lives, {report.get('Sheet!M41') / report.get('Sheet!M61'):.0f}, is the acceleration" in PAGE
