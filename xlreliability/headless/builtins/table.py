"""A range as supplied functions take it. What is worked out about it is kept, for formulas that are filled down."""

from collections.abc import Callable, Hashable
from functools import cached_property
from itertools import chain
from typing import Any, TypeVar

import numpy as np

from xlreliability.arrays import FloatArray
from xlreliability.cells.values import Cell, CellError, Grid
from xlreliability.headless.builtins.collation import CollatedText
from xlreliability.headless.errors import FormulaError

Derived = TypeVar("Derived")

_RANKS = {float: 0, str: 1, bool: 2, CellError: 3, type(None): 4}


def sort_key(cell: Cell) -> tuple[int, Any]:
    """Excel's order: numbers, text in any case, FALSE, TRUE, errors, empty cells. Equal keys are equal cells."""
    if type(cell) is float:
        return 0, cell
    if type(cell) is str:
        return 1, cell.lower() if cell.isascii() else CollatedText(cell.casefold())
    return _RANKS[type(cell)], cell.code if type(cell) is CellError else cell or 0


class Table:
    """`rows`, followed by `empty_rows` more that were not handed over, as in a whole column."""

    def __init__(self, rows: Grid, empty_rows: int = 0) -> None:
        self.rows = rows
        self._measure(len(rows) + empty_rows, len(rows[0]), empty_rows)

    def _measure(self, height: int, width: int, empty_rows: int) -> None:
        self.shape = self.height, self.width = height, width
        self.size, self.empty_rows = height * width, empty_rows
        self._derived: dict[Hashable, Any] = {}

    @property
    def whole(self) -> "Table":
        """The table of which this one is the first `size` cells."""
        return self

    @cached_property
    def cells(self) -> list[Cell]:
        return list(chain.from_iterable(self.rows))

    @cached_property
    def values(self) -> FloatArray:
        """The cells, with NaN for those that are not numbers."""
        return np.array([cell if type(cell) is float else np.nan for cell in self.cells])

    @cached_property
    def errors(self) -> dict[int, CellError]:
        return {index: cell for index, cell in enumerate(self.cells) if type(cell) is CellError}

    @cached_property
    def ascending(self) -> list[float]:
        """The numbers, in order."""
        return sorted(cell for cell in self.cells if type(cell) is float)

    def checked(self) -> "Table":
        """The table, unless it holds an error, which is then the function's result."""
        for error in self.errors.values():
            raise FormulaError(error.code, error.reason)
        return self

    def derived(self, make: Callable[..., Derived], *arguments: Hashable) -> Derived:
        """`make(self, *arguments)`, worked out once."""
        try:
            found: Derived = self._derived[make, arguments]
        except KeyError:
            found = self._derived[make, arguments] = make(self, *arguments)
        return found

    def column(self, index: int) -> "Table":
        return self if self.width == 1 else self.derived(_column, index)

    def row(self, index: int) -> "Table":
        return self if self.height == 1 else self.derived(_row, index)

    def at(self, row: int, column: int) -> Cell:
        return self.rows[row][column] if row < len(self.rows) else None

    def in_full(self) -> Grid:
        return self.rows + [[None] * self.width] * self.empty_rows if self.empty_rows else self.rows


class Top(Table):
    """The first rows of a table, for a range that grows from row to row. A search can use the index of the `whole`."""

    def __init__(self, whole: Table, height: int) -> None:
        self._whole = whole
        self._measure(height, whole.width, max(height - len(whole.rows), 0))

    @property
    def whole(self) -> Table:
        return self._whole

    @cached_property
    def rows(self) -> Grid:  # type: ignore[override]
        return self._whole.rows[: self.height]

    def column(self, index: int) -> Table:
        return Top(self._whole.column(index), self.height)

    def at(self, row: int, column: int) -> Cell:
        return self._whole.at(row, column)


def _column(table: Table, index: int) -> Table:
    return Table([[row[index]] for row in table.rows], table.empty_rows)


def _row(table: Table, index: int) -> Table:
    return Table([[table.at(index, column) for column in range(table.width)]])
