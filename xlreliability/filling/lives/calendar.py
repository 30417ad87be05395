"""Lives that a log gives by dates."""

import datetime

from xlreliability.cells.statuses import told
from xlreliability.filling.columns.meanings import DATES
from xlreliability.filling.rows.statuses import mark
from xlreliability.filling.source import Source
from xlreliability.tabular.cells import Cell
from xlreliability.tabular.doubts import Answer, Doubt
from xlreliability.tabular.values.dates import given_date, given_order, is_no_date, read_dates

_HOUR = datetime.timedelta(hours=1)


def has_dates(source: Source, name: str) -> list[bool]:
    """Which records have something in a column of dates. Some logs write "running" where the failure date would be."""
    cells = source.cells(name)
    filled = {cell: _is_filled(cell) for cell in set(cells)}
    return [filled[cell] for cell in cells]


def _is_filled(cell: Cell) -> bool:
    is_word = isinstance(cell, str) and not cell[0].isdigit()
    return not is_no_date(cell) and not (is_word and told(mark(cell)) is False)


class Calendar:
    """Reads the dates of a log that has no column of times, as hours from each unit's installation."""

    def __init__(self, source: Source) -> None:
        self._source, self._used = source, source.used
        names = [name for name in (*DATES, "entry", "last_good") if name in source.used]
        places = [
            (row, source.used[name])
            for name in names
            for row, filled in zip(source.rows, has_dates(source, name), strict=True)
            if filled
        ]
        self._dates = read_dates(
            source.grid, places, given_order(source.options.date_order), source.notes, strict=False
        )
        self._unread = {row for row, column in places if (row, column) not in self._dates}
        for place in places:
            if place not in self._dates:
                source.reject(*place, "that is not a date: write it like 2024-03-31")
        source.notes.append(
            "Times are the hours between the dates, at 24 a day: stops and idle shifts count as running."
        )

    def lives(self, failed: list[bool]) -> list[float | None]:
        """The hours to each unit's failure, or to when it was last known to run."""
        source, start = self._source, self._used["installed"]
        as_of = given_date(source.options.as_of) if source.options.as_of else None
        ends = [self._used[name] for name in DATES[1:] if name in self._used]
        lives: list[float | None] = []
        endless = []
        for row, has_failed in zip(source.rows, failed, strict=True):
            own = [self._dates[row, n] for n in ends[:: 1 if has_failed else -1] if (row, n) in self._dates]
            began, end = self._dates.get((row, start)), own[0] if own else None if has_failed else as_of
            lives.append(
                (end - began) / _HOUR if began and end and (end > began or (end == began and not has_failed)) else None
            )
            if lives[-1] is not None or row in self._unread:
                continue
            if began is None:
                source.reject(row, start, "give the date where the install date belongs")
            elif end:
                source.reject(
                    row,
                    start,
                    f"that is on or after the end of {'its life' if own else 'the log'}: correct a date",
                )
            elif has_failed:
                source.reject(row, ends[0], "give the date for a unit that failed")
            else:
                endless.append(row)
        if endless:
            source.doubts.append(self._when_does_it_end(endless))
        return lives

    def ages(self, name: str) -> list[float | None]:
        """The hours to the dates of `entry` or `last_good`. A date before the installation is age 0."""
        dates = [
            (self._dates.get((row, self._used.get(name, -1))), self._dates.get((row, self._used["installed"])))
            for row in self._source.rows
        ]
        return [max(0.0, (date - began) / _HOUR) if date and began else None for date, began in dates]

    def _when_does_it_end(self, rows: list[int]) -> Doubt:
        grid, latest = self._source.grid, max(self._dates.values())
        day = latest.isoformat().removesuffix("T00:00:00")
        return Doubt(
            f"{grid.places(rows)} {'have' if rows[1:] else 'has'} no end date, as for a unit that still runs",
            'give such units the date on which the log ends, in a column "Last seen"',
            [
                Answer("the log ends on that day, its latest date (else give the true one)", as_of=day),
                Answer("it runs up to now", as_of="today"),
            ],
            [grid.lines[row] for row in rows],
        )
