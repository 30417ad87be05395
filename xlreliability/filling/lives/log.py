"""A log's records as lives."""

import math
from typing import NamedTuple

from xlreliability.filling.columns.contents import Contents
from xlreliability.filling.lives.calendar import Calendar
from xlreliability.filling.lives.intervals import is_lower_end, life_between
from xlreliability.filling.lives.meanings import AGES, FAILURE_COUNTS, SURVIVOR_COUNTS
from xlreliability.filling.lives.statuses import read_kinds
from xlreliability.filling.lives.tallies import survivors
from xlreliability.filling.rows.amounts import Amounts
from xlreliability.filling.source import Source
from xlreliability.templates.kit import DataTable


class Life(NamedTuple):
    """One row of a template. `record` is its place in the source's rows, where one record may give two lives."""

    record: int
    time: float
    failed: bool
    units: float | None = None
    entry: float | None = None
    last_good: float | None = None


class Log:
    """The `lives` of a source's complete records, in hours unless `inputs` has another `time_unit`.

    `has_status` is false where nothing tells failures from survivors. What is in doubt is added to the source.
    """

    def __init__(self, source: Source, table: DataTable) -> None:
        self.source, self.contents = source, Contents(source.columns, source.rows)
        self._used, self._wanted = source.used, {column.name: column for column in table.columns}
        self._amounts = Amounts(source, list(AGES) if "times" in source.used else [], alike=True)
        kinds = self._kinds = read_kinds(source, self.contents)
        self.has_status = kinds is not None or bool(self._used.keys() & {"suspension_times", *FAILURE_COUNTS})
        lives = self._timed() if "times" in self._used else self._dated()
        lives = self._tallied(lives) if self._used.keys() & FAILURE_COUNTS else self._counted(lives)
        self._check(lives)
        rejected = source.rejected
        self.lives = [life for life in lives if source.rows[life.record] not in rejected]
        self.has_status |= not all(life.failed for life in lives)
        self._amounts.note_assumptions()
        self.inputs = self._amounts.inputs

    def _dated(self) -> list[Life]:
        calendar = Calendar(self.source)
        failed = [kind != "suspended" for kind in self._kinds or [""] * len(self.source.rows)]
        ages = zip(calendar.lives(failed), calendar.ages("entry"), calendar.ages("last_good"), strict=True)
        return [
            Life(n, time, failed[n], None, entry, self._last_good(n, last_good) if failed[n] else None)
            for n, (time, entry, last_good) in enumerate(ages)
            if time is not None
        ]

    def _last_good(self, record: int, age: float | None) -> float | None:
        return 0.0 if self._kinds and self._kinds[record] == "left" else age

    def _timed(self) -> list[Life]:
        source, used = self.source, self._used
        kinds = self._kinds or [""] * len(source.rows)
        times, entries, lows, running, starts = (self._ages(name) for name in AGES)
        if "start_reading" in used:
            source.notes.append(f'Each life is "{source.columns.title(used["times"])}" less the reading at its start.')
            times = [
                None if a is None or b is None else float(f"{b - a:.15g}") for a, b in zip(starts, times, strict=True)
            ]
        is_open = not self._kinds and any(time in (None, math.inf) for time in times)
        ends = "last_good" in used and (
            is_lower_end(source.columns.headings[used["last_good"]]) or (is_open and 0 not in lows)
        )
        lives, timeless = [], []
        for n, (high, low, kind) in enumerate(zip(times, lows, kinds, strict=True)):
            time, failed, last_good = life_between(low, high, kind, ends)
            if time is not None:
                lives.append(Life(n, time, failed, None, entries[n], last_good))
                if kind == "interval" and low is None and not ends:
                    source.reject(
                        source.rows[n],
                        used["times"],
                        'give the age before it in a column "Last seen good"',
                        offer=False,
                    )
            if (age := running[n]) is not None and (time is None or not self._kinds):
                lives.append(Life(n, age, False, None, entries[n]))
            elif time is None:
                timeless.append(n)
        self._reject_timeless(timeless, kinds, starts)
        return lives

    def _ages(self, name: str) -> list[float | None]:
        if name not in self._used:
            return [None] * len(self.source.rows)
        return self._amounts.read(name, open_ends=name == "times" and "last_good" in self._used)

    def _reject_timeless(self, records: list[int], kinds: list[str], starts: list[float | None]) -> None:
        """Leaving out the survivors would shorten the life, so that is not offered where the blanks may be theirs."""
        source, time = self.source, self.contents[self._used["times"]]
        running = {n for n, kind in enumerate(kinds) if kind == "suspended"}
        survivors_only = running <= {*records} and len(running) > 1 if self._kinds else time.has("failure")
        remedy = (
            'give each unit\'s time; for one that still runs, its time so far and the status "suspended"'
            if survivors_only
            else "give a number"
        )
        rejected = source.rejected
        for n in records:
            if source.rows[n] not in rejected:
                column = self._used["start_reading" if "start_reading" in self._used and starts[n] is None else "times"]
                source.reject(source.rows[n], column, remedy, offer=not survivors_only)

    def _numbers(self, name: str, blank: float | None) -> list[float]:
        """A column of counts."""
        source, numbers = self.source, self._amounts.read(name)
        rejected, domain = source.rejected, self._wanted["counts"].kind.domain if name == "counts" else None  # type: ignore[union-attr]
        for row, number in zip(source.rows, numbers, strict=True):
            if number is None and blank is None and row not in rejected:
                source.reject(row, self._used[name], "give a count in every row")
            elif number is not None and (number not in domain if domain else number < 0 or number % 1):
                source.reject(
                    row,
                    self._used[name],
                    f"a count must be {domain.wording if domain else 'a whole number'}: correct it",
                )
        return [0.0 if number is None else float(round(number)) for number in numbers]

    def _counted(self, lives: list[Life]) -> list[Life]:
        counts = self.contents.of("counts")
        if counts is None or counts.levels == [None]:
            self.source.notes.append('No column was found for "Count", so it is left empty: each row is one unit.')
            return lives
        numbers = self._numbers("counts", None)
        return [Life(n, time, failed, numbers[n], entry, last_good) for n, time, failed, _, entry, last_good in lives]

    def _tallied(self, lives: list[Life]) -> list[Life]:
        """Each row as its failures and its survivors."""
        source, used = self.source, self._used
        timing = next(name for name in FAILURE_COUNTS if name in used)
        other = next((name for name in SURVIVOR_COUNTS if name in used), "")
        times, failures = [life.time for life in lives], self._numbers(timing, 0)
        numbers = self._numbers(other, 0 if other == "suspension_counts" else None) if other else [0.0] * len(failures)
        failures, numbers = ([column[life.record] for life in lives] for column in (failures, numbers))
        before = dict(zip(ages := sorted(set(times)), [0.0, *ages], strict=False))
        split = []
        for life, failed, left in zip(
            lives, failures, survivors(other or "suspension_counts", times, failures, numbers), strict=True
        ):
            if left < 0:
                source.reject(
                    source.rows[life.record],
                    used[other],
                    "that is fewer than the failures need: correct it",
                    offer=False,
                )
            last_good = (
                0.0 if other == "inspected" else before[life.time] if timing == "found_counts" else life.last_good
            )
            split += [life._replace(units=failed, last_good=last_good)] * (failed > 0)
            split += [life._replace(units=left, failed=False, last_good=None)] * (left > 0)
        when = (
            "by then"
            if other == "inspected"
            else "at that age"
            if not any(life.last_good is not None for life in split)
            else "in the interval up to it"
        )
        rest = "the survivors were last seen at that age" if other else "no unit survived"
        source.notes.append(f'In each row, "{source.columns.title(used[timing])}" units failed {when}, and {rest}.')
        return split

    def _check(self, lives: list[Life]) -> None:
        """Rejects the records that no unit could have."""
        source, used = self.source, self._used
        column = used.get("times", used.get("installed", 0))
        domain = self._wanted["times"].kind.domain  # type: ignore[union-attr]
        zero_allowed = 0.0 in domain
        # Some programs mark a suspension by a minus sign, and to leave those out would shorten the life.
        signed = "times" in used and not self._kinds and sum(life.time < 0 for life in lives) > 1
        for n, time, failed, count, entry, last_good in lives:
            if signed and time < 0:
                remedy = 'no time is below 0: if the sign marks a unit still running, put that in a column "Status"'
                source.reject(source.rows[n], column, remedy, offer=False)
            elif not 0 < time < math.inf and not (time == 0 and zero_allowed and (not failed or count == 0)):
                remedy = (
                    "no life can end at 0: give its true time"
                    if time == 0
                    else f"the time must be {domain.wording}: correct it"
                )
                source.reject(source.rows[n], column if failed else used.get("suspension_times", column), remedy)
            elif entry is not None and not (0 <= entry < time or (entry == time and not failed)):
                source.reject(source.rows[n], used["entry"], "the entry age must be below the time: correct it")
            elif last_good is not None and not 0 <= last_good <= time:
                source.reject(source.rows[n], used["last_good"], "that must lie between 0 and the time: correct it")
