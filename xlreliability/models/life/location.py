"""Finds the failure-free period of a three-parameter law.

For each location the two-parameter fit gives a profile likelihood. It is followed in x = ln(first/gap), where `first`
is the first failure and `gap` the time from the location to it, so x = 0 is a location of 0.

If the first failure is an exact time, the profile rises without limit as the gap closes, with a shape below 1. That is
no estimate. The fit is the highest local maximum short of it, which may be the boundary at 0.
"""

import math
from functools import cache, cached_property, lru_cache
from itertools import pairwise

import numpy as np

from xlreliability.errors import NoSolutionError
from xlreliability.models.life import search
from xlreliability.models.life.axis import LogAxis
from xlreliability.models.life.binning import binned
from xlreliability.models.life.existence import require_enough
from xlreliability.models.life.laws.base import Law
from xlreliability.models.life.maximum import FULL_PRECISION, Maximum, central_axis, maximise
from xlreliability.models.life.sample import Sample

STEP = 5e-3  # in x, for derivatives
SPACING = 0.5  # in x, for scans
_MOST_CORNERS = 20
_MOST_KEPT = 200_000  # rows, over all the fits that are kept
_LONG, _NODES = 6000, 1000


class LocationProfile:
    """The best two-parameter fit at each x. `last` is where the gap is too small to matter."""

    def __init__(self, sample: Sample, law: Law, tolerance: float = FULL_PRECISION) -> None:
        require_enough(sample, law)
        self.sample, self.law, self._tolerance = sample, law, tolerance
        self.first = sample.first_failure
        self.last = 28 + math.log(self.first / min(self.first, sample.longest_run - self.first))
        self.unbounded = bool((sample.failed.times == self.first).any())
        self._pivot = central_axis(sample, law).pivot
        self.at = lru_cache(max(_MOST_KEPT // sample.rows, 2))(self._fit)
        self.loglik = cache(self._loglik)
        self._noise = 1e-14 * (abs(self.at(0.0).point.value) + abs(self.loglik(0.0)) + 10 * sample.failures)

    def axis(self, x: float) -> LogAxis:
        return LogAxis(self._pivot, self.first, self.first * math.exp(-x))

    def _fit(self, x: float) -> Maximum:
        return maximise(self.sample, self.law, axis=self.axis(x), tolerance=self._tolerance)

    def _loglik(self, x: float) -> float:
        """With the pivot as the unit of time, so that an extreme unit adds no rounding."""
        try:
            best = self.at(x)
        except NoSolutionError:
            return -math.inf
        failed = best.likelihood.failed
        stretch = failed.y + math.log(best.curve.axis.unit / self._pivot)
        return best.point.value - float(np.sum(failed.counts * stretch))

    def maximum(self) -> Maximum:
        return self.at(self.best[0])

    @cached_property
    def best(self) -> tuple[float, bool]:
        """The x of the fit, and whether the profile is smooth and level there."""
        if self.sample.rows > _LONG and (found := self._from_binned()):
            return found
        grid = self._with_shallow_bumps(self._scan())
        peaks = [self._refined(grid, index) for index in self._tops(grid)]
        x = max(peaks, key=self.loglik, default=grid[-1])
        beside = [self.loglik(x + shift) for shift in (-10 * STEP, 10 * STEP) if x + shift >= 0]
        if not self.sample.failed.times.size and abs(max(beside) - self.loglik(x)) <= self._noise:
            raise NoSolutionError(
                'many locations fit these inspections equally well; use the law "weibull", or add inspections'
            )
        if x == grid[-1] or -math.inf in beside:
            raise NoSolutionError(
                "the likelihood of weibull3 keeps rising as the location nears the first failure, so it has no "
                'maximum; use the law "weibull", or subtract a known failure-free time from the times'
            )
        if x == 0 or self._tolerance > FULL_PRECISION:
            return x, False
        step = self._newton_step(x)
        return (max(x + step, 0.0), True) if abs(step) < STEP / 50 else (x, False)

    def _from_binned(self) -> tuple[float, bool] | None:
        """A long log's fit, by Newton's method from that of its binned sample. None where that does not settle."""
        nodes = _NODES
        while (short := binned(self.sample, nodes)).rows > _LONG:  # intervals can take a row for each pair of nodes
            nodes //= 2
        x = LocationProfile(short, self.law).best[0]
        if x == 0:
            return (0.0, False) if self.loglik(1e-3) < self.loglik(0.0) else None
        for _ in range(5):
            if not abs(step := self._newton_step(x)) < min(x, SPACING):
                return None
            x += step
            if abs(step) < STEP / 50:
                return x, True
        return None

    def _newton_step(self, x: float) -> float:
        curvature = self.curvature(x)
        return -search.slope(lambda shift: self.loglik(x + shift), STEP) / curvature if curvature < 0 else math.inf

    def curvature(self, x: float) -> float:
        """The profile's second derivative."""
        return search.curvature(lambda shift: self.loglik(x + shift), STEP)

    def _scan(self) -> list[float]:
        """Even steps until no maximum can follow, and the corners where the location passes an inspection or entry."""
        grid, highest = [0.0, 1e-3], self.loglik(0.0)
        for x in np.arange(SPACING, self.last, SPACING).tolist():
            grid.append(x)
            highest = max(highest, value := self.loglik(x))
            if value == -math.inf or (self.at(x).curve.b < 0.9 if self.unbounded else value < highest - 100):
                break
        passed = np.concatenate([self.sample.interval_censored.lower, self.sample.entered.times])
        passed = np.unique(passed[(passed > 0) & (passed < self.first)])[-_MOST_CORNERS:]
        return sorted({*grid, *(np.log(self.first / (self.first - passed)) * (1 + 1e-15) + 1e-15).tolist()})

    def _with_shallow_bumps(self, grid: list[float]) -> list[float]:
        """Adds points where the rise almost stops, since a maximum and a dip could share one step there."""
        for _ in range(7):
            rises = [(self.loglik(end) - self.loglik(start)) / (end - start) for start, end in pairwise(grid)]
            added = set()
            for index, rise in enumerate(rises):
                around = rises[max(index - 1, 0) : index + 2]
                if self._noise < rise == min(around) < max(around) / 2:
                    added |= {(start + end) / 2 for start, end in pairwise(grid[max(index - 1, 0) : index + 3])}
            grid = sorted({*grid, *added})
        return grid

    def _tops(self, grid: list[float]) -> list[int]:
        """The places of the grid's local maxima, passing over ripples of rounding."""
        values = [self.loglik(x) for x in grid]
        tops, turn, direction = [], 0, 1
        for index, value in enumerate(values):
            change = direction * (value - values[turn])
            if change < -self._noise:
                tops += [turn] if direction > 0 else []
                direction = -direction
            if abs(change) > self._noise:
                turn = index
        return [*tops, turn] if direction > 0 and not self.unbounded else tops

    def _refined(self, grid: list[float], index: int) -> float:
        start, end = grid[max(index - 1, 0)], grid[min(index + 1, len(grid) - 1)]
        halvings = 9 if self._tolerance <= FULL_PRECISION else 2
        share, _ = search.peak(lambda share: self.loglik(start + share * (end - start)), 2, halvings)
        x = start + share * (end - start)
        return x if self.loglik(x) > self.loglik(grid[index]) + self._noise else grid[index]
