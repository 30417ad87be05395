"""What a log of work orders says: when each asset was observed, its failures, and how long each stopped it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xlreliability.arrays import BoolArray, FloatArray, IntArray
from xlreliability.models.fleet.lives import Lives, lives
from xlreliability.models.fleet.log import EventLog, Kind, is_later
from xlreliability.models.fleet.outages import Outages, merge
from xlreliability.models.fleet.spans import Spans, spans

# An asset whose record closes this long before the plant's is taken to be out of service.
_RETIRED_AFTER_HOURS = 90 * 24
_DAYS_A_MONTH = 365.25 / 12


class Clock(NamedTuple):
    """What the times of a log are. `hours` is the length of their unit, or NaN for such as kilometres.

    Without `calendar` each asset has a clock of its own. With `new`, everything was new at `start`.
    """

    calendar: bool
    hours: float
    start: float | None
    end: float | None
    new: bool
    trim: bool


class Failures(NamedTuple):
    """A row for each failure, after merging, in order of asset, part and time.

    `repair` is its length in hours, or NaN. `downtime` is the same, but shared out where parts failed together.
    One that `opens` or `closes` its asset's record set that limit itself, and so says nothing of the rate.
    `repeats` is what it counts for in the trend: repairs that a list of ages gives at one age count each, as in
    Nelson's method, though no life lies between them.
    """

    asset: IntArray
    part: IntArray
    time: FloatArray
    repair: FloatArray
    downtime: FloatArray
    stop: IntArray
    opens: BoolArray
    closes: BoolArray
    repeats: IntArray


@dataclass(frozen=True)
class Record:
    """A log within its limits. `hours` and `costs` have an entry for each of its rows, NaN where there is none."""

    log: EventLog
    hours: FloatArray
    costs: FloatArray
    clock: Clock
    outside: int
    other_orders: int

    @classmethod
    def of(cls, log: EventLog, downtimes: FloatArray, costs: FloatArray, clock: Clock, assets: int) -> "Record":
        """`downtimes` are in hours, and `log.restored` is NaN where not given. Assets beyond the log's never failed."""
        hours = np.where(np.isnan(downtimes), (log.restored - log.time) * clock.hours, downtimes)
        restored = np.fmax(log.restored, log.time + downtimes / clock.hours) if clock.calendar else log.restored
        log = EventLog.of(log.asset, log.time, log.kind, log.part, restored)
        log.ends()
        log, outside = _within(log, clock)
        other = int(np.sum((log.kind == Kind.OTHER) & ~outside))
        log = _with_idle_assets(log, assets, clock)
        blank = np.full(len(log.time) - len(costs), np.nan)
        costs = np.append(np.where(outside, np.nan, costs), blank)
        return cls(log, np.append(hours, blank), costs, clock, int(outside.sum()), other)

    @cached_property
    def spans(self) -> Spans:
        """When each asset was observed."""
        log, clock = self.log, self.clock
        if not clock.calendar:
            start = log.earliest(np.ones(len(log.time), dtype=bool)) if clock.start is None else clock.start
            return spans(log, start, log.latest() if clock.end is None else clock.end, trim=False)
        found = spans(log, clock.start, clock.end, clock.trim)
        if clock.new:
            return found._replace(starts=np.where(found.late, self.start, found.starts), late=found.late & False)
        return found

    @property
    def start(self) -> float:
        return float(self.log.time.min()) if self.clock.start is None else self.clock.start

    @property
    def end(self) -> float:
        return float(self.spans.ends.max())

    @cached_property
    def time_step(self) -> float:
        """What the times of failures were rounded to, such as a day, a week or a month; 0 if to less than a unit."""
        unit = 24 / self.clock.hours if self.clock.calendar else 1.0
        times = np.unique(self.failures.time) / unit
        whole = np.rint(times)
        if len(times) < 2 or times[-1] > 2**53 or np.abs(times - whole).max() > 1e-6:
            return 0.0
        if self.clock.calendar and np.diff(whole).min() >= 28:
            months = np.diff(whole) / _DAYS_A_MONTH
            if np.abs(months - np.rint(months)).max() < 0.1:
                return _DAYS_A_MONTH * unit
        return float(np.gcd.reduce(np.diff(whole).astype(np.int64))) * unit

    @cached_property
    def outages(self) -> Outages:
        """Those of each part."""
        return merge(self.log)

    @cached_property
    def stops(self) -> Outages:
        """Those of each whole asset."""
        return merge(self.log, by_part=False)

    @cached_property
    def open_ended(self) -> BoolArray:
        """The assets whose record stops at their last order only because nothing says how long they have run since."""
        if self.clock.calendar:
            return self.spans.early
        last_failure = -replace(self.log, time=-self.log.time).earliest(self.log.kind == Kind.FAILURE)
        closed = np.isfinite(self.log.earliest(self.log.kind == Kind.END))
        return ~closed & (last_failure >= self.spans.ends) & (self.clock.end is None)

    @cached_property
    def in_service(self) -> BoolArray:
        """The assets that still run at the end of the record."""
        if not self.clock.calendar:
            return np.ones(self.log.assets, dtype=bool)
        return (self.end - self.spans.ends) * self.clock.hours <= _RETIRED_AFTER_HOURS

    @cached_property
    def exposure(self) -> FloatArray:
        """Each asset's time under observation, less its stops."""
        starts, ends, stops = self.spans.starts, self.spans.ends, self.stops
        lost = np.maximum(np.minimum(stops.restored, ends[stops.asset]) - stops.start, 0)
        return np.maximum(ends - starts - np.bincount(stops.asset, lost, len(ends)), 0)

    @cached_property
    def failures(self) -> Failures:
        outages, failed = self.outages, self.outages.kind == Kind.FAILURE
        asset, time = outages.asset[failed], outages.start[failed]
        repair, stop = self._lengths(outages)[failed], self.stops.of_row[outages.row[failed]]
        together = np.bincount(stop, np.nan_to_num(repair))[stop]
        with np.errstate(divide="ignore", invalid="ignore"):
            share = np.fmin(self._lengths(self.stops)[stop] / together, 1)
        unopened = ~np.isfinite(self.log.earliest((self.log.kind == Kind.START) | (self.log.kind == Kind.INSTALLED)))
        own_start = self.spans.late | (unopened & (not self.clock.calendar and self.clock.start is None))
        opens = own_start[asset] & (time <= self.spans.starts[asset])
        closes = self.open_ended[asset] & ~is_later(self.spans.ends[asset], time)
        repeats = np.ones(len(time), dtype=np.intp)
        if self.clock.new and not self.clock.calendar:
            listed = np.bincount(outages.of_row[self.log.kind == Kind.FAILURE], minlength=len(failed))[failed]
            repeats = np.where(outages.restored[failed] > time, 1, listed)
        return Failures(asset, outages.part[failed], time, repair, repair * share, stop, opens, closes, repeats)

    def _lengths(self, outages: Outages) -> FloatArray:
        """The hours of each outage: those of its orders, but no more than the time from its start to its end."""
        timed = (outages.of_row >= 0) & ~np.isnan(self.hours)
        which, hours = outages.of_row[timed], self.hours[timed]
        longest = np.full(len(outages.start), np.nan)
        np.fmax.at(longest, which, hours)
        span = np.fmax((outages.restored - outages.start) * self.clock.hours, longest)
        return np.where(np.isnan(longest), np.nan, np.minimum(np.bincount(which, hours, len(span)), span))

    @cached_property
    def lives(self) -> Lives:
        """The lives of known length of the parts that each asset's orders name."""
        return self._lives(self.log)

    @cached_property
    def idle_lives(self) -> Lives:
        """The lives that a part has had on each asset if no order names it there. Most logs tell none."""
        log = self.log
        whole = ((log.kind == Kind.INSTALLED) & (log.part < 0)) | (log.kind == Kind.END)
        return self._lives(replace(log, part=np.full_like(log.part, -1), kind=np.where(whole, log.kind, Kind.OTHER)))

    def _lives(self, log: EventLog) -> Lives:
        found = lives(log, self.start if self.clock.new else None, self.spans.ends)
        observed = ~is_later(self.spans.starts[found.asset], found.start)
        return Lives._make(column[observed] for column in found)


def _within(log: EventLog, clock: Clock) -> tuple[EventLog, BoolArray]:
    """The log with its orders outside the limits turned into other work at those limits, and which those are."""
    start, end = -np.inf if clock.start is None else clock.start, np.inf if clock.end is None else clock.end
    early, late = is_later(np.full(len(log.time), start), log.time) & np.isfinite(start), is_later(log.time, end)
    limit = (log.kind == Kind.START) | (log.kind == Kind.END)
    arrives = late & (log.kind == Kind.INSTALLED) & (log.part < 0)
    outside = (early | late) & ~limit
    kind = np.where(arrives, Kind.START, np.where(outside, Kind.OTHER, log.kind))
    time = np.clip(log.time, start, end)
    restored = np.where(early | late, time, np.maximum(log.restored, time))
    return EventLog(log.asset, log.part, kind, time, restored), outside


def _with_idle_assets(log: EventLog, assets: int, clock: Clock) -> EventLog:
    """The log with two rows of other work for each further asset, at the limits of a typical asset's record."""
    more = np.repeat(np.arange(log.assets, assets, dtype=np.intp), 2)
    if clock.calendar:
        limits = [log.time.min(), log.time.max()]
    else:
        limits = [np.median(log.earliest(np.ones(len(log.time), dtype=bool))), np.median(log.latest())]
    time = np.tile(limits, len(more) // 2)
    part, kind = np.append(log.part, np.full_like(more, -1)), np.append(log.kind, np.full_like(more, Kind.OTHER))
    return EventLog(np.append(log.asset, more), part, kind, np.append(log.time, time), np.append(log.restored, time))
