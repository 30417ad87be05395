"""Months, quarters, weeks and numbered periods as people label them: `2025-02`, `Feb-25`, `Q1 2025`, `Month 3`."""

import datetime
import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from xlreliability.tabular.cells import Cell, Grid, as_text
from xlreliability.tabular.values.dates import is_date, read_dates
from xlreliability.tabular.values.numbers import as_number

_YEAR = r"(?P<year>(?:19|20)\d\d)"
_NAME = r"(?P<month>[^\W\d]{3,9})\.?"
_MONTHS = tuple(
    map(
        re.compile,
        (
            rf"{_YEAR}(?:[-/. ]|m|(?=\d\d$))(?P<month>\d\d?)",
            rf"(?P<month>\d\d?)[-/. ]{_YEAR}",
            rf"{_NAME}[-/ ,']*(?P<year>\d{{4}}|\d\d)(?: ?[рг]\.?)?",
            rf"(?P<year>\d{{4}}|\d\d)[-/ ]*{_NAME}",
            rf"{_YEAR}[-/ ]?q(?P<quarter>[1-4])",
            rf"q(?P<quarter>[1-4])[-/ ]?{_YEAR}",
            rf"{_YEAR}[-/ ]?w(?P<week>\d\d?)",
        ),
    )
)
_NUMBERED = re.compile(r"(?:[^\W\d]+[ ._#-]*|\+)?(\d{1,4})(?: ?[^\W\d]+\.?)?")
_UNITS = {1: "months", 3: "quarters", 6: "half-years", 12: "years"}


class Periods(NamedTuple):
    """Each label's period, counted from any origin; None for a label that is none. `unit` is "" for bare numbers."""

    numbers: list[int | None]
    unit: str = ""


def is_period(cell: Cell) -> bool:
    """Whether the cell could label a period."""
    return _as_date(cell, 2000) is not None or _number(cell) is not None


def read_periods(grid: Grid, runs: Sequence[Sequence[tuple[int, int]]], order: str | None, notes: list[str]) -> Periods:
    """The periods at these places, run after run. Within a run, months with no year follow each other."""
    cells = {place: grid.at(*place) for run in runs for place in run}
    dated = replace(grid, rows=[list(row) for row in grid.rows])
    places = []
    for run in runs:
        year, last = 2000, 0
        for row, column in run:
            if isinstance(cell := cells[row, column], str) and _as_date(cell, None) is None and _as_date(cell, year):
                month = _month_of(grid, cell)
                year, last = year + (month < last), month
            if (date := _as_date(cells[row, column], year)) is not None:
                dated.rows[row][column] = date
                places.append((row, column))
    if not places:
        return Periods([_number(cell) for cell in cells.values()])
    moments = read_dates(dated, places, order, notes)
    days, months = {m.toordinal() for m in moments.values()}, {12 * m.year + m.month for m in moments.values()}
    weekly = len(days) > len(months) and not any((day - min(days)) % 7 for day in days)
    step = math.gcd(*(month - min(months) for month in months))
    step = step if step in _UNITS else 1

    def number(moment: datetime.datetime) -> int:
        return (
            (moment.toordinal() - min(days)) // 7 if weekly else (12 * moment.year + moment.month - min(months)) // step
        )

    dates = [moments.get(place) for place in cells]
    return Periods([number(date) if date else None for date in dates], "weeks" if weekly else _UNITS[step])


def _number(cell: Cell) -> int | None:
    match = _NUMBERED.fullmatch(as_text(as_number(cell, ".")))
    return int(match[1]) if match else None


def _month_of(grid: Grid, name: str) -> int:
    return read_dates(replace(grid, rows=[[_as_date(name, 2000)]]), [(0, 0)], None, [])[0, 0].month


def _as_date(cell: Cell, year: int | None) -> Cell:
    """The label as a whole date, or None. A month's bare name counts only where a `year` is given."""
    text = as_text(cell).casefold()
    for match in filter(None, (pattern.fullmatch(text) for pattern in _MONTHS)):
        parts = match.groupdict()
        if "week" in parts and 1 <= int(parts["week"]) <= 53:
            first = datetime.datetime.fromisocalendar(int(parts["year"]), 1, 1)
            return first + datetime.timedelta(weeks=int(parts["week"]) - 1)
        month = parts.get("month") or str(3 * int(parts.get("quarter", 0)) - 2)
        whole = f"{parts['year']}-{month}-1" if month.isdecimal() else f"1 {month} {parts['year']}"
        if is_date(whole):
            return whole
    if is_date(cell, serial=isinstance(cell, float)):
        return cell
    return f"1 {text} {year}" if year and re.fullmatch(_NAME, text) and is_date(f"1 {text} {year}") else None
