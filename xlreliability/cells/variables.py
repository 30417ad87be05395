"""Arguments with a column for each of several variables, such as the temperature and the voltage of a stress test.

Each column is read as an argument of its own, so that it aligns or broadcasts as any other does.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np

from xlreliability.cells.arguments import Argument, Data, Number, Numbers
from xlreliability.cells.values import as_grid, is_blank
from xlreliability.errors import WrongTypeError

Parts: TypeAlias = list[tuple[Argument, Any]]


class Variables(Numbers):
    """A data range with a column for each variable. The body receives a 2-D array."""

    def parts(self, argument: Argument, value: Any, first: Any) -> Parts:
        """Its columns; or its rows, where the records of the `first` data range run across."""
        if type(value) is np.ndarray and value.ndim == 1:
            return [(argument, value)]
        if type(first) is np.ndarray and first.ndim == 1 and type(value) is np.ndarray and len(value) == len(first):
            return _named(argument, list(value.T))
        grid, records = as_grid(value), as_grid(first)
        if len(records) > 1 and len(records[0]) > 1 and (len(grid), len(grid[0])) == (len(records), len(records[0])):
            return [(argument, grid)]
        across = len(grid[0]) == len(records[0]) > 1 if len(records) == 1 else len(grid) == 1
        return _named(argument, grid if across else _columns(grid))


class Coordinates(Number):
    """A number for each column of the function's `Variables`, which the body receives as a list.

    A range with a row for each such set broadcasts as a column does.
    """

    def parts(self, argument: Argument, value: Any, name: str, count: int) -> Parts:
        """One part for each of the `count` columns of the argument `name`."""
        grid = as_grid(value)
        columns = _columns(grid)
        if len(columns) == count and len(grid) > 1:
            return _named(argument, columns)
        cells = _without_blank_end([cell for row in grid for cell in row])
        if min(len(grid), len(columns)) == 1 and len(cells) == count:
            return _named(argument, cells)
        if count == 1:
            return [(argument, value)]
        raise WrongTypeError(
            f"{name} has {count} columns but {argument.name} is {len(grid)}×{len(columns)} cells; "
            "give one number for each column, side by side"
        )


class Columns:
    """A call's arguments, with each of these two kinds `split` into its columns until the body runs."""

    def __init__(self, arguments: Sequence[Argument], values: Sequence[Any]) -> None:
        self.split: Parts = list(zip(arguments, values, strict=True))
        self._parts: dict[Argument, Parts] = {}
        for argument, value in self.split:
            if isinstance(argument.kind, Variables):
                first = next(cells for other, cells in self.split if isinstance(other.kind, Data))
                parts = self._parts[argument] = argument.kind.parts(argument, value, first)
                for other, cells in self.split:
                    if isinstance(other.kind, Coordinates):
                        self._parts[other] = other.kind.parts(other, cells, argument.name, len(parts))
        if self._parts:
            self.split = [part for whole in self.split for part in self._parts.get(whole[0], [whole])]

    def joined(self, read: dict[str, Any]) -> dict[str, Any]:
        """The body's arguments, from what was read under the names in `split`."""
        for argument, parts in self._parts.items():
            columns = [read.pop(part.name) for part, _ in parts]
            read[argument.name] = np.column_stack(columns) if isinstance(argument.kind, Variables) else columns
        return read


def _columns(grid: list[list[Any]]) -> list[list[Any]]:
    """Without the wholly blank ones at the right."""
    columns = [list(column) for column in zip(*grid, strict=True)]
    while len(columns) > 1 and all(map(is_blank, columns[-1])):
        columns.pop()
    return columns


def _without_blank_end(cells: list[Any]) -> list[Any]:
    while len(cells) > 1 and is_blank(cells[-1]):
        cells.pop()
    return cells


def _named(argument: Argument, values: list[Any]) -> Parts:
    if len(values) == 1:
        return [(argument, values[0])]
    return [(replace(argument, name=f"column {n} of {argument.name}"), value) for n, value in enumerate(values, 1)]
