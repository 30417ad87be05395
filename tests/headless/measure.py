"""Compares a workbook's recalculated formulas with the results that Excel stored in it."""

from typing import NamedTuple

from xlreliability.headless import recalc_bytes
from xlreliability.headless.formula import spelling, syntax
from xlreliability.headless.xlsx.book import Book

LEFT_OUT = {"CHAR", "CODE", "UNICODE"}  # hundreds of cases of one computer's characters


class Outcome(NamedTuple):
    """`differing` are the formula's cells that do not match, and `silent` those of them that the report omits."""

    cell: str
    functions: set
    differing: list
    silent: list


def outcomes(data):
    report, book = recalc_bytes(data)[0], Book(data)
    differences, named = dict(report.differences()), {*report.errors, *report.warnings}
    for index, sheet in enumerate(book.sheets):
        formulas = sheet.formulas
        for number, (*first, text) in enumerate(zip(formulas.rows, formulas.columns, formulas.texts, strict=True)):
            positions = formulas.arrays[number].area.positions() if number in formulas.arrays else [first]
            cells = [book.directory.label((index, *position)) for position in positions]
            differing = [cell for cell in cells if cell in differences]
            calls = {spelling.builtin(token.text) for token in syntax.tokens(text) if token.kind == "call"}
            yield Outcome(cells[0], calls, differing, [cell for cell in differing if cell not in named])
