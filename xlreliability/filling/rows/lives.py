"""The times and statuses of a failure log, whether it gives durations or dates."""

import datetime

from xlreliability.filling.columns.matching import Columns
from xlreliability.filling.columns.meanings import DATES
from xlreliability.filling.options import Options
from xlreliability.filling.rows.statuses import StatusHeader, mark, read_statuses, told
from xlreliability.tabular.values.dates import given_date, given_order, is_no_date, read_dates


class Lives:
    """Reads what the status and date columns say of each record."""

    def __init__(self, columns: Columns, rows: list[int], options: Options, notes: list[str]) -> None:
        self._columns, self._rows, self._options, self._notes = columns, rows, options, notes
        self._grid, self._used = columns.grid, columns.used
        self._as_of = given_date(options.as_of) if options.as_of else None
        order = given_order(options.date_order)
        places = [(row, self._used[name]) for row in rows for name in DATES if self._has_date(row, name)]
        # Beside a duration, a failure date only has to be there: its order of day and month does not matter.
        self._dates = {} if "times" in self._used else read_dates(self._grid, places, order, notes)
        self.failed = self._stated() or self._implied()

    def hours(self) -> list[float]:
        """The calendar hours from each unit's installation to its failure, or to when it was last known to run."""
        self._notes.append(
            "Times are the hours between the dates, at 24 a day: stops and idle shifts count as running."
        )
        failed = self.failed or [True] * len(self._rows)
        return [self._life(row, has_failed) for row, has_failed in zip(self._rows, failed, strict=True)]

    def _life(self, row: int, failed: bool) -> float:
        grid, installed = self._grid, self._used["installed"]
        if (row, installed) not in self._dates:
            raise grid.fault(
                row, installed, f" where the install date belongs; give it, or add --skip {grid.lines[row]}"
            )
        ends = [self._used[name] for name in DATES[1:][:: 1 if failed else -1] if name in self._used]
        column = next((column for column in ends if (row, column) in self._dates), ends[0])
        end = self._dates.get((row, column), None if failed else self._as_of)
        if end is None:
            remedy = (
                "give its date" if failed else "add --as-of with the date on which the log ends, such as 2024-12-31"
            )
            raise grid.fault(row, column, f" for a unit that {'failed' if failed else 'still runs'}; {remedy}")
        if end < self._dates[row, installed]:
            which = "--as-of" if (row, column) not in self._dates else "the end of its life"
            raise grid.fault(row, installed, f", which is after {which}, {end:%Y-%m-%d}; correct one of the dates")
        return (end - self._dates[row, installed]) / datetime.timedelta(hours=1)

    def _has_date(self, row: int, name: str) -> bool:
        """Some logs write "running" where the failure date would be."""
        cell = self._grid.at(row, self._used[name]) if name in self._used else None
        return not is_no_date(cell) and told(mark(cell)) is not False

    def _stated(self) -> list[bool] | None:
        name = self._columns.status
        if name is None or all(self._grid.at(row, self._used[name]) is None for row in self._rows):
            return None
        column, of_yes = self._used[name], {"failed": True, "suspended": False}.get(name)
        header = StatusHeader(self._columns.title(column), of_yes, self._columns.header.remarks(self._rows))
        failed = read_statuses(self._grid, self._rows, column, header, self._options.statuses, self._notes)
        dated = [self._has_date(row, "failure_date") for row in self._rows]
        # Where every row has a date, that of a running unit is when it was last seen.
        for row, has_failed, has_date in zip(self._rows, failed, dated, strict=True) if not all(dated) else ():
            if has_date and not has_failed:
                raise self._grid.fault(row, column, ", but the row has a failure date; correct the one or the other")
        return failed

    def _implied(self) -> list[bool] | None:
        name = next((name for name in DATES[1:] if name in self._used), None)
        dated = [self._has_date(row, name) for row in self._rows] if name else [True]
        if name is None or all(dated):
            self._notes.append("No status is given: every unit was taken as failed.")
            return None
        title = self._columns.title(self._used[name])
        self._notes.append(f'No status is given: units with a date under "{title}" failed, and the others still run.')
        return dated
