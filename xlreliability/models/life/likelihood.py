"""The log-likelihood of a sample under a two-parameter law, with its derivatives in (a, b).

It sums the terms that `observations` gives row by row, without forming them, which is several times as fast.
"""

import math
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from xlreliability.arrays import FloatArray
from xlreliability.models.life import search
from xlreliability.models.life.axis import Axis
from xlreliability.models.life.laws.base import Law, Standard
from xlreliability.models.life.observations import Spans
from xlreliability.models.life.sample import Sample

_BLOCK = 8192


class Point(NamedTuple):
    """The log-likelihood, and its first and second derivatives."""

    value: float
    a: float
    b: float
    aa: float
    ab: float
    bb: float

    @property
    def ridge(self) -> float:
        """How the best a moves with b."""
        return -self.ab / self.aa

    @property
    def profile_slope(self) -> float:
        """The first derivative in b, when a is kept at its best."""
        return self.b + self.ridge * self.a

    @property
    def profile_curvature(self) -> float:
        """The second derivative in b, when a is kept at its best."""
        return self.bb + self.ridge * self.ab


class WeightedPoints(NamedTuple):
    """Positions on the axis, and how many units stand at each."""

    y: FloatArray
    counts: FloatArray

    def blocks(self) -> list["Block"]:
        """A long log in parts, small enough to stay in the cache and for BLAS to start no threads."""
        starts = range(0, len(self.y), _BLOCK)
        return [Block(self.y[start : start + _BLOCK], self.counts[start : start + _BLOCK]) for start in starts]


class Block:
    """Some points, with the weights that turn a term for each into sums for a `Point`."""

    def __init__(self, y: FloatArray, counts: FloatArray) -> None:
        self.y, self.counts = y, counts
        self._weights = np.empty((3, len(y)))
        self._weights[0] = counts
        np.multiply(counts, y, out=self._weights[1])
        np.multiply(self._weights[1], y, out=self._weights[2])

    def sums(self, value: FloatArray, first: FloatArray, second: FloatArray) -> Sequence[float]:
        along_a, along_b = self._weights[:2].dot(first).tolist()
        aa, ab, bb = self._weights.dot(second).tolist()
        return float(self.counts.dot(value)), -along_a, along_b, aa, -ab, bb


class Likelihood:
    """A sample placed on an axis. Its values lack `constant`, which turns densities in y into densities in time."""

    def __init__(self, sample: Sample, law: Law, axis: Axis) -> None:
        self.law, self.axis = law, axis
        failed, suspended, intervals = sample.failed, sample.suspended, sample.interval_censored
        if not (placed := axis.holds(suspended.times)).all():
            suspended = suspended.where(placed)  # they have not begun to age, and tell nothing
        y = axis.position(failed.times)
        if sample.zero_row is not None and law.logarithmic:
            # Only the exponential law gets here. Its density is level at 0, so any time that rounds to 0 will do.
            y[failed.times == 0] = axis.position(_earliest(sample))[0] - 100
        self.failed = WeightedPoints(y, failed.counts)
        self.running = WeightedPoints(axis.position(suspended.times), suspended.counts)
        self.exact_failures = float(failed.counts.sum())
        # The rarer the failures, the deeper they lie in a tail, where the likelihood changes faster with the shape.
        self._drift_step = 1e-3 / (1 + math.log1p(sample.suspensions / sample.failures) / 2)
        groups = [(self.failed, "density"), (self.running, "survival")]
        self.failed_by = None
        self.spans: list[Spans] = []
        self._interval_sums: list[Callable[[Standard, float, float], Sequence[float]]] = []
        if sample.has_intervals:
            closed = axis.holds(intervals.lower)
            self.failed_by = WeightedPoints(axis.position(intervals.upper[~closed]), intervals.counts[~closed])
            groups.append((self.failed_by, "failure"))
            for late in (False, True) if sample.is_truncated else (False,):
                rows = (closed & (intervals.from_entry == late)).nonzero()[0]
                for start in range(0, len(rows), _BLOCK // 2):
                    self.spans.append(spans := Spans(intervals.where(rows[start : start + _BLOCK // 2]), axis))
                    self._interval_sums.append(spans.sums_from_entry if late else spans.sums)
        self.is_truncated = sample.is_truncated
        self._first_entry = -math.inf
        if self.is_truncated:
            entered = sample.entered.where(axis.holds(sample.entered.times))
            groups.append((WeightedPoints(axis.position(entered.times), -entered.counts), "survival"))
            if sample.observed_from > 0:
                self._first_entry = float(axis.position(np.array([sample.observed_from]))[0])
        self._groups = [(block, kind) for points, kind in groups for block in points.blocks()]

    @property
    def constant(self) -> float:
        # Not a dot product: a long one starts BLAS threads, which cost more than the whole fit.
        return -float(np.sum(self.failed.counts * self.axis.log_stretch(self.failed.y)))

    def least_a(self, b: float) -> float:
        """Where searches in a stop. Finite only if every unit entered late, since the likelihood then has a limit."""
        return b * self._first_entry - self.law.far_tail

    def step_size(self, b: float) -> float:
        """Step size for the search in a."""
        return min(1.0, b) if self.law.has_shape_parameter else 1.0

    def along_a(self, a: float, b: float) -> Point:
        """The value and the derivatives in a. Those in b leave out any change in the distribution of z."""
        standard, r = self.law.standard(b), self.exact_failures
        parts = [block.sums(*getattr(standard, kind)(b * block.y - a)) for block, kind in self._groups]
        for sums in self._interval_sums:
            parts.append(sums(standard, a, b))
        return Point(*map(sum, zip((r * math.log(b), 0.0, r / b, 0.0, 0.0, -r / b / b), *parts, strict=True)))

    def at(self, a: float, b: float) -> Point:
        """The value and every derivative."""
        if not self.law.has_shape_parameter:
            return self.along_a(a, b)
        # The incomplete gamma function has no closed-form derivative in its shape. Differences are taken with a/b
        # held, which keeps the mean life where it is, and are then turned into derivatives at a fixed a.
        near = cache(lambda stretch: self.along_a(a * (1 + stretch), b * (1 + stretch)))
        here = near(0.0)
        rise = search.slope(lambda stretch: near(stretch).value, self._drift_step)
        ab = (search.slope(lambda stretch: near(stretch).a, self._drift_step) - a * here.aa) / b
        bend = search.curvature(lambda stretch: near(stretch).value, self._drift_step)
        return here._replace(b=(rise - a * here.a) / b, ab=ab, bb=(bend - a * (a * here.aa + 2 * b * ab)) / b / b)


def _earliest(sample: Sample) -> FloatArray:
    times = np.concatenate([sample.failed.times, sample.suspended.times, *sample.interval_censored[:2]])
    return times[times > 0].min(keepdims=True)
