"""Counts the calls of our functions that an edit makes Excel repeat: all that depend on the cell, changed or not."""

import re
from functools import cache

import numpy as np
from openpyxl.utils import range_boundaries

from tests.templates.books import formulas
from xlreliability.functions import FUNCTIONS

STRING = re.compile(r'"(?:[^"]|"")*"')
_REFERENCE = re.compile(
    r"(?:(?P<sheet>'[^']+'|\w+)!)?(?P<area>\$?[A-Z]{1,3}\$?\d+(?::\$?[A-Z]{1,3}\$?\d+)?)(?![\w(])|\b(?P<name>[a-z]\w+)\b"
)


def code(cell):
    """A cell's formula without its strings."""
    return STRING.sub('""', getattr(cell.value, "text", cell.value))


def formula_cells(book):
    return [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.data_type == "f"]


class Dependencies:
    """The formulas of a workbook, each with the rectangles that it reads."""

    def __init__(self, book):
        self._book = book
        self._named, self._area = cache(self._named), cache(self._area)
        self._cells = formula_cells(book)
        self._areas = [self._area(c.parent.title, getattr(c.value, "ref", c.coordinate)) for c in self._cells]
        reads = [(n, *area) for n, cell in enumerate(self._cells) for area in set(self._read_by(cell))]
        reads = np.array(reads, dtype=np.int32)
        self._reads = [reads[reads[:, 1] == sheet].T.copy() for sheet in range(len(book.sheetnames))]
        self._readers = cache(self._readers)

    def calls_dirtied_by(self, name):
        """The function of each call that depends on any cell of a defined name."""
        dirty, edited = set(), [self._named(name)]
        while edited:
            fresh = self._readers(*edited.pop()) - dirty
            dirty |= fresh
            edited += [self._areas[n] for n in fresh]
        called = (word for n in sorted(dirty) for word in re.findall(r"([\w.]+)\(", code(self._cells[n])))
        return [word for word in called if word in FUNCTIONS]

    def _readers(self, sheet, left, top, right, bottom):
        reader, _, lefts, tops, rights, bottoms = self._reads[sheet]
        return set(reader[(lefts <= right) & (rights >= left) & (tops <= bottom) & (bottoms >= top)].tolist())

    def _read_by(self, cell):
        for found in _REFERENCE.finditer(code(cell)):
            if found["name"]:
                yield self._named(found["name"])
            else:
                yield self._area((found["sheet"] or cell.parent.title).strip("'"), found["area"])

    def _named(self, name):
        ((sheet, area),) = self._book.defined_names[name].destinations
        return self._area(sheet, area)

    def _area(self, sheet, area):
        return self._book.sheetnames.index(sheet), *range_boundaries(area)


@cache
def dependencies(name):
    """Those of a shipped workbook."""
    return Dependencies(formulas(name))
