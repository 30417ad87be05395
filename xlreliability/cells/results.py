"""The shapes that a function's result can take."""

import enum
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np


class Result(enum.Enum):
    """What one call returns, and so where further results go when an argument is a range."""

    NUMBER = "one number"  # a grid, as in Excel
    NUMBERS = "one number, or a row of them"  # a float or a 1-D array; takes no single numbers
    ROW = "one row"  # a NamedTuple of numbers; a row for each element
    COLUMN = "one column"  # a 1-D array; a column for each element
    PAIRS = "two columns, label and value"  # a column of values for each element
    TABLE = "a table with a header row"  # takes single numbers only


def _plain(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else value


def _plain_list(values: Any) -> list[Any]:
    return values.tolist() if isinstance(values, np.ndarray) and values.dtype != object else list(map(_plain, values))


class Pairs(dict[str, Any]):
    """Labelled results, read as `pairs["p_value"]` or `pairs.p_value`."""

    def __init__(self, *pairs: Any, **named: Any) -> None:
        super().__init__((label, _plain(value)) for label, value in dict(*pairs, **named).items())

    def __getattr__(self, label: str) -> Any:
        if label in self:
            return self[label]
        raise AttributeError(label)


class Table(list[list[Any]]):
    """The rows as a sheet shows them, header first. An empty cell is None."""

    def __init__(self, header: Sequence[str], rows: Iterable[Sequence[Any]] = ()) -> None:
        super().__init__([list(header), *([_plain(value) for value in row] for row in rows)])

    @classmethod
    def from_columns(cls, **columns: Any) -> "Table":
        """A table from equally long columns, in the order given."""
        lists = map(_plain_list, columns.values())
        table = cls(list(columns))
        table.extend(map(list, zip(*lists, strict=True)))
        return table

    def column(self, name: str) -> list[Any]:
        """The values under one heading."""
        if name not in self[0]:
            raise KeyError(name)
        index = self[0].index(name)
        return [row[index] for row in self[1:]]

    def row(self, label: Any) -> dict[str, Any]:
        """The row that starts with `label`, by heading."""
        for row in self[1:]:
            if row[0] == label:
                return dict(zip(self[0], row, strict=True))
        raise KeyError(label)
