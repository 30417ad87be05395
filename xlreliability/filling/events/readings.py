"""Ages, meter readings and times between events: their unit, and which of the three a column of numbers is."""

from bisect import bisect_right

import numpy as np

from xlreliability.arrays import BoolArray, FloatArray, IntArray
from xlreliability.cells.units import HOURS, Unit, chosen_unit, wear_named
from xlreliability.filling.events.amounts import read_quantities
from xlreliability.filling.events.meanings import NUMBERED
from xlreliability.filling.events.records import Records
from xlreliability.models.fleet.log import EventLog, Kind
from xlreliability.models.fleet.spans import first_gaps
from xlreliability.tabular.doubts import Answer

_KEPT_UNITS = ("days", "weeks", "months", "years")
_MOST_FALLS = 0.2  # of the steps of a log that is in order


class Readings:
    """`times` and `restored` are in `unit`. `stated` is what the user has called the column, if anything."""

    def __init__(self, records: Records, dated: bool) -> None:
        self._records, choice = records, records.choice
        self._name = next((name for name in NUMBERED if name in choice), "event_times")
        self.stated = "" if self._name in ("readings", "event_times") else self._name
        self._profile = choice[self._name]
        numbers, typed, _ = read_quantities(records, self._profile)
        records.reject(~(numbers >= 0), self._name, "give an age or a reading of 0 or more")
        self.unit, factor = self._unit({unit for unit in typed if isinstance(unit, Unit)})
        self.times, self.restored = numbers * factor, np.full(len(numbers), np.nan)
        if "restored" in choice and not dated:
            self.restored = read_quantities(records, choice["restored"])[0] * factor
        if self.stated == "gaps" or (not self.stated and self._profile.says("gap")):
            self.stated = "gaps"
            self._add_up()

    def basis(self, kinds: IntArray, dates: FloatArray | None) -> str:
        """ "ages" or "meter readings", after the checks that either needs."""
        records, choice, title = self._records, self._records.choice, self._records.title(self._name)
        rows = np.flatnonzero(records.sound & (kinds != Kind.END) & (kinds != Kind.START))
        keys = (rows,) if dates is None else (self.times[rows], dates[rows])
        rows = rows[np.lexsort((*keys, records.asset_codes[rows]))]
        steps = np.diff(self.times[rows])[np.diff(records.asset_codes[rows]) == 0]
        falls = float(np.mean(steps[steps != 0] < 0)) if steps.any() else 0.0
        if dates is None and falls > 1 - _MOST_FALLS:  # the newest first
            rows, falls = rows[::-1], 1 - falls
        as_ages = choice.taking("they are ages, and each asset was new at 0", "ages", self._profile)
        as_meter = choice.taking(
            "they are readings of assets that had run before the log began", "meter_readings", self._profile
        )
        sound = records.sound
        late = sound.any() and first_gaps(EventLog.of(records.asset_codes[sound], self.times[sound], kinds[sound]))
        answers = [as_meter, as_ages] if late else [as_ages, as_meter]
        if falls and (dates is not None or falls <= _MOST_FALLS):
            self._report_run_back(rows, dates is not None, answers)
        elif falls and not self.stated and not self._profile.says("age", "meter") and not self._ends_close(kinds):
            as_gaps = choice.taking("each is the time since the asset's event above it", "gaps", self._profile)
            problem = f"{title} rises and falls within an asset's rows, so it may not be a running total"
            choice.ask(problem, 'head it "Age", "Meter reading" or "Time between failures"', as_gaps, *answers)
            return "ages"
        if late and not self.stated:
            choice.ask(
                f"under {title}, an asset's first event comes at {late[0]:,.0f} on average, but the later ones only "
                f"{late[1]:,.0f} apart, so the assets may not have been new at 0",
                'give each asset a first row of the type "installed" or "start"',
                *answers,
            )
        elif not self.stated:
            choice.notes.append(f"{title} was taken as each asset's age, from new at 0.")
        return "meter readings" if self.stated == "meter_readings" else "ages"

    def _unit(self, typed: set[Unit]) -> tuple[str, float]:
        """The workbook's label for the unit, and the factor that turns the file's numbers into it."""
        heading, source, title = self._profile.heading, self._records.source, self._records.title(self._name)
        named, option = typed or set(heading.units), source.options.time_unit or ""
        if len(named) != 1 and (wear := wear_named(heading.wear or option)) and not typed:
            return wear, 1
        unit = named.pop() if len(named) == 1 else None if typed else chosen_unit(option)
        if unit is None and (named or heading.unknown_unit or "odomet" in heading.text.casefold()):
            answers = [Answer(f"it is in {unit}", time_unit=unit) for unit in ("km", "miles", "hours") if not typed]
            self._records.choice.ask(f"{title} has no one clear unit", "give it one, in its header", *answers)
        elif unit is None:
            source.notes.append(f"No unit is given for {title}: taken as hours; --time-unit names another.")
        unit = unit or HOURS
        return (unit.name, 1) if unit.name in _KEPT_UNITS else ("h", unit.hours)

    def _add_up(self) -> None:
        totals: dict[int, float] = {}
        for row, (asset, gap) in enumerate(zip(self._records.asset_codes, self.times, strict=True)):
            if gap >= 0:
                self.times[row] = totals[asset] = totals.get(asset, 0) + gap
        self._records.source.notes.append(f"{self._records.title(self._name)} was added up for each asset, from new.")

    def _ends_close(self, kinds: IntArray) -> bool:
        """Whether there are rows that end the records, each with its asset's largest time."""
        ends = kinds == Kind.END
        return bool(ends.any() and is_last(self._records.asset_codes, self.times)[ends].all())

    def _report_run_back(self, rows: IntArray, dated: bool, answers: list[Answer]) -> None:
        """Names the fewest rows without which no meter would run back."""
        records = self._records
        wrong = np.zeros(len(self.times), dtype=bool)
        for own in np.split(rows, np.flatnonzero(np.diff(records.asset_codes[rows])) + 1):
            wrong[own] = ~_longest_rise(self.times[own].tolist())
        # After a change of meter, a run of rows is low. To leave those out would mix the two meters' readings.
        apart = not (wrong[rows][1:] & wrong[rows][:-1]).any()
        if apart and records.source.options.drop_incomplete:
            records.reject(wrong, self._name, "correct it")
            return
        options = [Answer("those rows can be left out", drop_incomplete=True)] * apart
        options += [Answer(f"the rows are only out of order, and {a.when}", **a.options) for a in answers if not dated]
        records.choice.ask(
            f"{records.title(self._name)} runs back at {records.places(wrong)}",
            "correct the reading, or after a change of meter add the old one's last reading to all later ones",
            *options,
            lines=records.lines(wrong),
            settled=bool(self.stated) and not dated,
        )


def is_last(assets: IntArray, times: FloatArray) -> BoolArray:
    """Which records have their asset's latest time."""
    latest = np.full(assets.max() + 1, -np.inf)
    np.fmax.at(latest, assets, times)
    return times >= latest[assets]


def _longest_rise(values: list[float]) -> BoolArray:
    """Which values make up a longest subsequence that never falls."""
    tails: list[float] = []
    lengths = []
    for value in values:
        lengths.append(place := bisect_right(tails, value))
        tails[place : place + 1] = [value]
    kept, wanted, ceiling = np.zeros(len(values), dtype=bool), len(tails) - 1, np.inf
    for index in reversed(range(len(values))):
        if lengths[index] == wanted and values[index] <= ceiling:
            kept[index], wanted, ceiling = True, wanted - 1, values[index]
    return kept
