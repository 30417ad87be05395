"""What a column holds, whatever its header says: the evidence by which it is known in any language."""

import datetime
import math
import re
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from xlreliability.arrays import BoolArray, FloatArray
from xlreliability.cells.dates import day_number
from xlreliability.cells.modes import suspensions_among
from xlreliability.cells.words import unaccented
from xlreliability.filling.columns.matching import Columns, is_numbering
from xlreliability.filling.rows.statuses import mark
from xlreliability.tabular.cells import Cell, as_text
from xlreliability.tabular.doubts import Answer
from xlreliability.tabular.values.dates import is_date, is_no_date, likeliest_dates
from xlreliability.tabular.values.numbers import as_number, is_open_end, plain_numbers, without_unit

MOST_CATEGORIES = 100
_PROBE = 30


class Content:
    """One column's cells in some rows. Its numbers and dates are near enough to test, but are never the result."""

    def __init__(self, columns: Columns, column: int, rows: Sequence[int]) -> None:
        self.column, self.heading = column, columns.headings[column]
        self.name, self.key = columns.option(column), columns.key(column)
        self.cells = columns.grid.column(column, rows)
        comma = (columns.options.decimal or "").lower() in ("comma", ",") or columns.grid.delimiter == ";"
        self._decimal = "," if comma else "."

    def says(self, pattern: str) -> bool:
        """Whether the header has a word or a phrase that fits a regular expression, spelt without accents."""
        return bool(re.search(rf"\b(?:{pattern})\b", unaccented(" ".join(self.heading.words))))

    def has(self, *notions: str) -> bool:
        """Whether the header has any of these notions of the vocabulary."""
        return not self.heading.notions.isdisjoint(notions)

    @property
    def is_unknown(self) -> bool:
        """Whether the header has no word that says what the column holds."""
        return all(notion.startswith('"') or notion in ("number", "units") for notion in self.heading.notions)

    @property
    def names_a_unit(self) -> bool:
        """Whether the header has a unit of time or of wear."""
        return bool(self.heading.units or self.heading.wear)

    @property
    def names_each_row(self) -> bool:
        """Whether every row has a text of its own."""
        return len(self.levels) == len(self.cells) > 1 and not self.is_numeric and not self.is_dates

    def used_as(self, meaning: str, when: str) -> Answer:
        """The answer that takes this column for a meaning."""
        return Answer(when, columns={meaning: self.key})

    def ignored(self, when: str) -> Answer:
        """The answer that leaves this column out."""
        return Answer(when, ignore=[self.key])

    @cached_property
    def levels(self) -> list[Cell]:
        """The distinct cells, in order of first appearance."""
        return list(dict.fromkeys(self.cells))

    @cached_property
    def codes(self) -> np.ndarray:
        """Each cell's place in `levels`."""
        places = {cell: place for place, cell in enumerate(self.levels)}
        return np.fromiter(map(places.__getitem__, self.cells), np.intp, len(self.cells))

    @cached_property
    def marks(self) -> list[str]:
        """The levels as statuses are compared; none where there are too many to be categories."""
        return list(map(mark, self.levels)) if len(self.levels) <= MOST_CATEGORIES else []

    @cached_property
    def no_mode(self) -> list[bool]:
        """For each level, whether it would mark a suspension among failure modes."""
        return suspensions_among([as_text(cell) for cell in self.levels])

    @cached_property
    def blank(self) -> BoolArray:
        """Where the cell is empty, or a dash or a word such as "n/a"."""
        blank = [
            cell is None or (isinstance(cell, str) and cell[-1] not in "123456789" and is_no_date(cell))
            for cell in self.levels
        ]
        return np.array(blank, bool)[self.codes]

    @cached_property
    def numbers(self) -> FloatArray:
        """NaN where there is no number, and infinity for an open end."""
        if (plain := plain_numbers(self.cells)) is not None:
            return np.array(plain, float)
        probe = [self._number(cell) for cell in self.levels[:_PROBE]]
        if 2 * sum(map(math.isnan, probe)) > _PROBE:
            return np.full(len(self.cells), math.nan)
        return np.array([*probe, *map(self._number, self.levels[_PROBE:])], float)[self.codes]

    @cached_property
    def finite(self) -> FloatArray:
        """The numbers alone."""
        return self.numbers[np.isfinite(self.numbers)]

    @cached_property
    def is_numeric(self) -> bool:
        """Whether nearly all that is filled in is a number of 0 or more."""
        if not len(self.finite):
            return False
        others = np.sum(~(self.numbers >= 0) & (self.numbers != -1) & ~self.blank)
        return bool(others <= max(0.1 * len(self.finite), len(self.finite) > 3))

    @cached_property
    def is_whole(self) -> bool:
        """Whether it could be counts: whole numbers that do not just number the rows."""
        return self.is_numeric and bool(np.all((self.finite % 1 == 0) & (self.finite >= 0))) and not self.is_numbering

    @cached_property
    def is_numbering(self) -> bool:
        return is_numbering(self.cells[:200])

    @cached_property
    def is_dates(self) -> bool:
        """Whether most of what is filled in is dates. Bare day numbers do not count."""
        filled = [cell for cell in self.levels[:_PROBE] if not is_no_date(cell)]
        return 2 * sum(map(is_date, filled)) > len(filled)

    @cached_property
    def days(self) -> FloatArray:
        """The dates as day numbers, and NaN for other cells."""
        dates: list[datetime.datetime | None] = likeliest_dates(self.levels)
        return np.array([day_number(date) if date else math.nan for date in dates], float)[self.codes]

    @cached_property
    def is_category(self) -> bool:
        """Whether it names things that recur, such as assets or suppliers."""
        return 1 < len(self.levels) <= 0.7 * len(self.cells) and not self.is_dates

    def rows_by_level(self) -> list[np.ndarray]:
        """The places of each level's cells."""
        return np.split(np.argsort(self.codes, kind="stable"), np.cumsum(np.bincount(self.codes))[:-1])

    def _number(self, cell: Cell) -> float:
        number = as_number(without_unit(cell)[0], self._decimal)
        return number if isinstance(number, float) else math.inf if is_open_end(cell) else math.nan


class Contents:
    """Each column's `Content` in the same rows, made when it is first asked for."""

    def __init__(self, columns: Columns, rows: Sequence[int]) -> None:
        self.columns, self.rows = columns, rows
        self._made: dict[int, Content] = {}

    def __getitem__(self, column: int) -> Content:
        if column not in self._made:
            self._made[column] = Content(self.columns, column, self.rows)
        return self._made[column]

    def of(self, *meanings: str) -> Content | None:
        """The column in use for the first of these meanings that has one."""
        return next((self[self.columns.used[name]] for name in meanings if name in self.columns.used), None)

    @property
    def free(self) -> list[Content]:
        """The unused columns that hold anything."""
        return [self[column] for column in self.columns.free if any(cell is not None for cell in self[column].cells)]
