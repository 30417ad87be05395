"""Calculates a template and reads it as a person would, by sheet and label."""

from functools import cache

import openpyxl

from xlreliability.headless import recalc_bytes
from xlreliability.templates import TEMPLATES, shipped


class Calculated:
    """A template recalculated with a user's `rows` in its table, and `inputs` (name or address: value) typed in."""

    def __init__(self, name, rows=None, inputs=None):
        file = shipped(name).read_bytes() if rows is None else TEMPLATES[name].draft(rows)
        self.result, _ = recalc_bytes(file, inputs)
        self.errors = self.result.errors
        self.answer = self["result_answer"]

    def __getitem__(self, ref):
        return self.result.get(ref)

    def table(self, sheet, title):
        """The columns, by heading, of the table under a title, or headed so; empty rows are left out."""
        rows = self._rows(sheet)
        start = next(n for n, row in enumerate(rows) if str(row[0]).startswith(title))
        header = next(n for n in range(start, len(rows)) if rows[n][1] is not None)
        end = next((n for n in range(header, len(rows)) if rows[n][0] in (None, "")), len(rows))
        return {heading: column for heading, *column in zip(*rows[header:end], strict=True) if heading}

    def beside(self, sheet, label, column=1):
        """The value in the row that starts with `label`."""
        return next(row[column] for row in self._rows(sheet) if row[0] == label)

    def _rows(self, sheet):
        return self.result.get(f"'{sheet}'!A1:R2500")


@cache
def example(name):
    """The shipped workbook, recalculated."""
    return Calculated(name)


@cache
def formulas(name):
    """The shipped workbook in openpyxl."""
    return openpyxl.load_workbook(shipped(name))


@cache
def stored(name):
    """The shipped workbook's values in openpyxl."""
    return openpyxl.load_workbook(shipped(name), data_only=True)


@cache
def named_cells(name):
    """The first cell of each defined name, and whether it is the only one."""
    book = formulas(name)
    cells = {}
    for key, defined in book.defined_names.items():
        ((sheet, area),) = defined.destinations
        cells[key] = book[sheet][area.split(":")[0].replace("$", "")], ":" not in area
    return cells


def single_inputs(name):
    """The cell of each input that is not a column of a table."""
    return {key: cell for key, (cell, alone) in named_cells(name).items() if alone and not key.startswith("result_")}


def address(name, column, row):
    """The address of a data table's cell, by its column's name and its row from 1."""
    first, _ = named_cells(name)[column]
    return f"'{first.parent.title}'!{first.offset(row - 1).coordinate}"
