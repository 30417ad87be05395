"""Dates that a file spreads over three columns, or gives as Unix times, rewritten as one column of dates."""

import datetime
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from xlreliability.filling.events.vocabulary import notions
from xlreliability.tabular.cells import Cell, Grid, as_text

_SAMPLED = 200
_EPOCH = datetime.datetime(1970, 1, 1)
_UNIX_TIMES = {1: range(10**8, 4 * 10**9), 1000: range(10**11, 4 * 10**12)}  # by ticks a second


def with_whole_dates(grid: Grid) -> Grid:
    """The grid as it is, unless it has such dates."""
    rows = range(0, len(grid.rows), len(grid.rows) // _SAMPLED + 1)
    width = max(len(grid.rows[row]) for row in rows)
    columns = [_whole_numbers(grid.column(column, rows)) for column in range(width)]
    for column, numbers in enumerate(columns):
        headed = any(
            notions(cell) & {"date", "time"} for cell in grid.column(column, rows[:1]) if isinstance(cell, str)
        )
        for ticks, span in _UNIX_TIMES.items():
            if headed and numbers and all(number in span for number in numbers):
                grid = _rewritten(
                    grid, [column], lambda n, ticks=ticks: _EPOCH + datetime.timedelta(0, n / ticks), "Unix times"
                )
        if numbers and min(numbers) >= 1950 and max(numbers) < 2100:
            for month, day in ((column + 1, column + 2), (column - 1, column - 2), (column - 2, column - 1)):
                if (
                    min(month, day) >= 0
                    and max(month, day) < width
                    and _are_months_and_days(columns[month], columns[day])
                ):
                    return _rewritten(grid, [column, month, day], datetime.datetime, "the year, the month and the day")
    return grid


def _whole_numbers(cells: list[Cell]) -> list[int]:
    """Nothing unless nearly all are."""
    numbers = [int(text) for text in map(as_text, cells) if text.isdecimal() and len(text) < 20]
    return numbers if len(numbers) >= max(0.8 * len(cells), 4) else []


def _are_months_and_days(months: list[int], days: list[int]) -> bool:
    return bool(months and days) and min(months + days) >= 1 and max(months) <= 12 < max(days) <= 31


def _rewritten(grid: Grid, columns: list[int], date: Callable[..., datetime.datetime], what: str) -> Grid:
    """The first of the columns takes the date that they make, and the others are emptied."""
    rows = [list(cells) for cells in grid.rows]
    for cells in rows:
        with suppress(ValueError, IndexError, OverflowError):
            cells[columns[0]] = date(*(int(as_text(cells[column])) for column in columns))
            for column in columns[1:]:
                cells[column] = None
    return replace(grid, rows=rows, notes=(*grid.notes, f"Dates were made from {what}."))
