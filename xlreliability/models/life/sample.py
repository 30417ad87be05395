"""Life data: exact failures, suspensions and interval-censored failures, any of which may be left-truncated."""

import hashlib
import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xlreliability.arrays import BoolArray, FloatArray, IntArray
from xlreliability.errors import NoSolutionError, RowError, refuse_rows
from xlreliability.models.life.ties import tied, with_ties


class Times(NamedTuple):
    """Times, and how many units each stands for."""

    times: FloatArray
    counts: FloatArray

    def where(self, chosen: BoolArray) -> "Times":
        rows = chosen.nonzero()[0]
        return Times(self.times[rows], self.counts[rows])

    def reaching(self, ages: FloatArray) -> FloatArray:
        """How many of the units have a time at or after each age."""
        if (self.counts == 1).all():
            return np.subtract(len(self.times), np.searchsorted(np.sort(self.times), ages), dtype=float)
        order = np.argsort(self.times)
        from_here = np.append(np.cumsum(self.counts[order][::-1])[::-1], 0.0)
        return from_here[np.searchsorted(self.times[order], ages)]

    def merged(self) -> "Times":
        """The distinct times in order, with their total counts."""
        times, places = np.unique(self.times, return_inverse=True)
        return Times(times, np.bincount(places, self.counts, len(times)).astype(float))


class Intervals(NamedTuple):
    """Failures after `lower` and by `upper`. An open start is −∞."""

    lower: FloatArray
    upper: FloatArray
    counts: FloatArray
    from_entry: BoolArray  # whether the unit entered late, at `lower`, and was never seen working after that

    def where(self, chosen: BoolArray | IntArray | slice) -> "Intervals":
        return Intervals(self.lower[chosen], self.upper[chosen], self.counts[chosen], self.from_entry[chosen])


NO_TIMES = Times(np.empty(0), np.empty(0))
NO_INTERVALS = Intervals(np.empty(0), np.empty(0), np.empty(0), np.empty(0, dtype=bool))


@dataclass(frozen=True)
class Sample:
    """Life data, without the rows whose count is 0. Each part keeps the order of the user's rows.

    `entered` has the entry ages above 0, but for those that `interval_censored.from_entry` marks. `zero_row` is the
    user's first row with a failure at time 0. `unobserved` counts the units suspended at the very age of their entry,
    which tell nothing and are in no part.
    """

    failed: Times
    suspended: Times
    interval_censored: Intervals = NO_INTERVALS
    zero_row: int | None = None
    entered: Times = NO_TIMES
    unobserved: float = 0.0
    observed_from: float = 0.0  # the earliest entry of a unit that was then seen to run

    @classmethod
    def of_times(
        cls,
        times: FloatArray,
        failed: BoolArray | None = None,
        counts: FloatArray | None = None,
        entry: FloatArray | None = None,
        last_good: FloatArray | None = None,
    ) -> "Sample":
        """Failures and suspensions. A `last_good` of NaN is an exact failure."""
        rows, used = Times(times, _counts(times, counts)), _used(times, counts)
        failed = used if failed is None else used & failed
        if entry is None and last_good is None:
            return cls(rows.where(failed), rows.where(used & ~failed), zero_row=_first(failed & (times == 0)))
        lower = times
        if last_good is not None:
            lower = np.where(failed & ~np.isnan(last_good) & ~tied(last_good, times), last_good, times)
            refuse_rows(
                lower > times,
                "last_good in {row} is after its time; give the last age at which the unit was seen working, "
                "and as its time the age at which it was found failed",
            )
        return cls.of_intervals(lower, np.where(failed, times, math.inf), counts, entry)

    @classmethod
    def of_intervals(
        cls, lower: FloatArray, upper: FloatArray, counts: FloatArray | None = None, entry: FloatArray | None = None
    ) -> "Sample":
        """Inspection data: an infinite `upper` is a suspension, and equal ends are an exact failure."""
        exact, running = lower == upper, np.isinf(upper)
        if (lower > upper).any():
            exact = (lower >= upper) & tied(lower, upper)
        refuse_rows(
            (lower > upper) & ~exact,
            "upper in {row} is below lower; swap them, or leave upper blank for units still running",
        )
        used, counts = _used(lower, counts), _counts(lower, counts)
        refuse_rows(
            used & np.isinf(lower) & running,
            "lower and upper in {row} are both blank; fill one in, or clear the whole row",
        )
        from_entry = np.zeros(len(lower), dtype=bool)
        entered, unobserved, observed_from = NO_TIMES, 0.0, 0.0
        if entry is not None and (late := used & (entry > 0)).any():
            _check_entry(entry, np.where(running, lower, upper), late, running)
            from_entry = late & ((lower < entry) | tied(entry, lower))
            lower = np.where(from_entry, entry, lower)
            entered = Times(entry, counts).where(late & ~from_entry)
            unobserved = float(counts[from_entry & running].sum())
            observed_from = float(entry[used & ~from_entry & (lower > 0)].min(initial=math.inf))
            used = used & ~(from_entry & running)
        return cls(
            Times(upper, counts).where(used & exact),
            Times(lower, counts).where(used & running),
            Intervals(lower, upper, counts, from_entry).where(used & ~exact & ~running),
            _first(used & (upper == 0)),
            entered,
            unobserved,
            observed_from,
        )

    @cached_property
    def failures(self) -> float:
        return float(self.failed.counts.sum() + self.interval_censored.counts.sum())

    @cached_property
    def suspensions(self) -> float:
        return float(self.suspended.counts.sum()) + self.unobserved

    @property
    def has_intervals(self) -> bool:
        """Whether some failure is interval-censored."""
        return len(self.interval_censored.counts) > 0

    @property
    def is_truncated(self) -> bool:
        """Whether some unit entered late."""
        return len(self.entered.counts) > 0 or (self.has_intervals and bool(self.interval_censored.from_entry.any()))

    @property
    def rows(self) -> int:
        """How many terms the log-likelihood has."""
        return sum(len(part.counts) for part in (self.failed, self.suspended, self.interval_censored, self.entered))

    @cached_property
    def first_failure(self) -> float:
        """The earliest time by which some unit is known to have failed."""
        return float(min(self.failed.times.min(initial=math.inf), self.interval_censored.upper.min(initial=math.inf)))

    @cached_property
    def longest_run(self) -> float:
        """The latest time that some unit was seen to reach while under observation."""
        intervals = self.interval_censored
        reached = (self.failed.times, self.suspended.times, intervals.lower[~intervals.from_entry])
        return float(max(times.max(initial=-math.inf) for times in reached))

    @cached_property
    def digest(self) -> bytes:
        """A hash of the content."""
        arrays = (*self.failed, *self.suspended, *self.interval_censored, *self.entered)
        facts = (list(map(len, arrays)), self.zero_row, self.unobserved, self.observed_from)
        content = hashlib.sha256(repr(facts).encode())
        for array in arrays:
            content.update(array.tobytes())
        return content.digest()

    def at_risk(self, ages: FloatArray) -> FloatArray:
        """How many units had entered before each age, and reached it. Interval-censored failures are left out."""
        return self.failed.reaching(ages) + self.suspended.reaching(ages) - self.entered.reaching(ages)

    def with_ties(self) -> "Sample":
        """The sample with one value for all the times that differ only by rounding."""
        intervals = self.interval_censored
        failed, suspended, entered, lower, upper = with_ties(
            self.failed.times, self.suspended.times, self.entered.times, intervals.lower, intervals.upper
        )
        if failed is self.failed.times:
            return self
        return replace(
            self,
            failed=Times(failed, self.failed.counts),
            suspended=Times(suspended, self.suspended.counts),
            entered=Times(entered, self.entered.counts),
            interval_censored=intervals._replace(lower=lower, upper=upper),
        )

    def thinned(self, step: int) -> "Sample":
        """Every `step`th row of a sample that is not truncated."""
        failed, suspended = (Times(rows.times[::step], rows.counts[::step]) for rows in (self.failed, self.suspended))
        return Sample(failed, suspended, self.interval_censored.where(slice(None, None, step)), self.zero_row)

    def refuse_failure_at_zero(self) -> None:
        """For a law or a paper that takes the logarithm of time."""
        if self.zero_row is not None:
            raise RowError(
                self.zero_row,
                "{row} is a failure at time 0, which this law cannot produce; "
                "give its real running time, or leave it out as dead on arrival",
            )


def _check_entry(entry: FloatArray, ends: FloatArray, late: BoolArray, running: BoolArray) -> None:
    at_end = tied(entry, ends)
    refuse_rows(
        late & (entry > ends) & ~at_end,
        "entry in {row} is after the unit's time; count both from when the unit was new, not from its entry",
    )
    refuse_rows(
        late & at_end & ~running,
        "{row} is a failure at the very age of its entry, so the unit was never seen working; "
        "give an earlier entry, or leave the row out",
    )


def _counts(times: FloatArray, counts: FloatArray | None) -> FloatArray:
    return np.ones(len(times)) if counts is None else counts


def _used(times: FloatArray, counts: FloatArray | None) -> BoolArray:
    used = np.ones(len(times), dtype=bool) if counts is None else counts > 0
    if not used.any():
        raise NoSolutionError("counts are all 0, so there are no units; give at least one row a count of 1 or more")
    return used


def _first(rows: BoolArray) -> int | None:
    return int(rows.argmax()) if rows.any() else None
