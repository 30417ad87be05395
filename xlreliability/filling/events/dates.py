"""When each event of a dated log began and ended, as a spreadsheet's day numbers."""

import datetime

import numpy as np

from xlreliability.arrays import FloatArray
from xlreliability.cells.dates import day_number
from xlreliability.filling.events.profiles import time_of_day
from xlreliability.filling.events.records import Records
from xlreliability.models.fleet.log import is_later
from xlreliability.tabular.doubts import Answer
from xlreliability.tabular.values.dates import given_date, is_no_date

_FEWEST_TO_JUDGE = 20


def read_moments(records: Records) -> tuple[FloatArray, FloatArray]:
    """The events and their restorations; NaN where there is none, or where the record is rejected."""
    source, choice = records.source, records.choice
    days, last_days = map(_day_numbers, source.dates("event_times", "restored"))
    times = _at_clock(records, "start_times", days)
    if "restored" in choice:
        restored = _at_clock(records, "end_times", last_days)
        timed = "start_times" in choice or choice["event_times"].has_clock
        if timed and "end_times" not in choice and not choice["restored"].has_clock:
            restored += times % 1
            source.notes.append(f"{records.title('restored')} has no time of day, so outages count in whole days.")
    elif "end_times" in choice:
        restored = np.floor(days) + _clocks(records, "end_times")
        if (overnight := is_later(times, restored)).any():
            restored += overnight
            source.notes.append(
                f"An end before its start was taken to be on the next day: {records.places(overnight)}."
            )
    else:
        restored = last_days
    return times, restored


def record_end(as_of: str | datetime.date, times: FloatArray) -> float:
    """The moment of --as-of. A bare date takes in that day's orders."""
    end = day_number(given_date(as_of))
    return float(times[np.floor(times) == end].max(initial=end))


def check_stray_dates(records: Records, times: FloatArray) -> None:
    """A mistyped year would stretch the record, and with it every asset's time between failures."""
    known = np.sort(times[~np.isnan(times)])
    if len(known) < _FEWEST_TO_JUDGE:
        return
    few = max(1, len(known) // 50)
    gaps, room = np.diff(known), max(known[-1 - few] - known[few], 365)
    early, late = np.flatnonzero(gaps[:few] > room), np.flatnonzero(gaps[::-1][:few] > room)
    stray = (times <= known[early[-1]]) if len(early) else np.zeros(len(times), dtype=bool)
    if len(late) and not records.source.options.as_of:
        stray |= times >= known[-1 - late[-1]]
    choice = records.choice
    if stray.any() and records.source.options.drop_incomplete and "event_times" not in choice.columns.chosen:
        records.reject(stray, "event_times", "correct it")
    elif stray.any():
        choice.ask(
            f"{records.title('event_times')} is years away from all other dates in {records.places(stray)}",
            "correct the date",
            Answer("those rows can be left out", skip=records.lines(stray)),
            choice.taking("the dates are right", "event_times", choice["event_times"]),
            lines=records.lines(stray),
            settled="event_times" in choice.columns.chosen,
        )


def _day_numbers(moments: list[datetime.datetime | None]) -> FloatArray:
    return np.array([np.nan if moment is None else day_number(moment) for moment in moments])


def _at_clock(records: Records, name: str, days: FloatArray) -> FloatArray:
    """A date with no time of day beside it stays as it is."""
    if name not in records.choice:
        return days
    clocks = _clocks(records, name)
    return np.where(np.isnan(clocks), days, np.floor(days) + clocks)


def _clocks(records: Records, name: str) -> FloatArray:
    cells = records.source.cells(name)
    known = {cell: np.nan if is_no_date(cell) else time_of_day(cell, bare=True) for cell in set(cells)}
    records.reject(np.array([known[cell] is None for cell in cells]), name, "give a time of day such as 14:30")
    return np.array([known[cell] for cell in cells], dtype=float)
