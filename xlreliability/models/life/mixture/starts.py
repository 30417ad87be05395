"""Starting points for a mixture, from lines on Weibull paper through parts of the failures."""

from typing import NamedTuple

import numpy as np

from xlreliability.arrays import FloatArray
from xlreliability.models.life.axis import LogAxis
from xlreliability.models.life.laws.base import Curve
from xlreliability.models.life.mixture.likelihood import MixtureLikelihood
from xlreliability.models.life.sample import Sample, Times

_EDGES = np.array([0, 0.04, 0.12, 0.25, 0.375, 0.5, 0.625, 0.75, 0.88, 0.96, 1])  # in shares of the failures
_FEWEST = 3  # failures in a part
_CLUSTER_SHAPES, _PLACES, _CLUSTERS = (2.0, 6.0, 15.0), 60, 24


class Steps(NamedTuple):
    """A rough distribution of the lives: at each position, the failures and the probability that they stand for."""

    y: FloatArray
    failures: FloatArray
    masses: FloatArray

    @classmethod
    def of(cls, sample: Sample, axis: LogAxis) -> "Steps":
        """Like Kaplan–Meier, with an interval's failures at three points within it."""
        intervals = sample.interval_censored
        lower = np.maximum(intervals.lower, 0.0)
        within = [lower + share * (intervals.upper - lower) for share in (1 / 6, 1 / 2, 5 / 6)]
        times, failures = failed = Times(
            np.concatenate([sample.failed.times, *within]),
            np.concatenate([sample.failed.counts, np.tile(intervals.counts / 3, 3)]),
        ).merged()
        late = Times(intervals.lower, intervals.counts).where(intervals.from_entry)
        at_risk = Sample(failed, sample.suspended, entered=sample.entered).at_risk(times) - late.reaching(times)
        survival = np.cumprod(1 - failures / (np.maximum(at_risk, failures) + 0.5))
        return cls(axis.position(times), failures, -np.diff(survival, prepend=1.0))

    def lines(self, masses: FloatArray, fractions: FloatArray) -> tuple[FloatArray, FloatArray]:
        """For each row of `masses`, as a component with this fraction: the position of its scale, and its shape."""
        failed = (np.cumsum(masses, axis=1) - masses / 2) / fractions[:, None]
        height = np.log(-np.log1p(-np.clip(failed, 1e-300, 1 - 1e-9)))
        weights = self.failures * masses / np.maximum(self.masses, 1e-300)
        weights /= weights.sum(axis=1, keepdims=True)
        middle, level = weights @ self.y, (weights * height).sum(axis=1)
        apart = self.y - middle[:, None]
        shape = (weights * apart * height).sum(axis=1) / (weights * apart * apart).sum(axis=1)
        return middle - level / (shape := np.where(shape > 0.02, shape, 1.0)), shape


def defective_starts(steps: Steps) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Fractions from the share failed so far up to nearly all, each with its position and shape."""
    fractions = np.minimum(steps.masses.sum(), 0.999) ** np.array([0.99, 0.5])
    return fractions, *steps.lines(np.tile(steps.masses, (len(fractions), 1)), fractions)


def mixture_starts(steps: Steps, steepest: float) -> FloatArray:
    """Points theta in which one component takes a run of the failures, and the other all the rest."""
    total, through = steps.failures.sum(), np.cumsum(steps.failures)
    edges = _EDGES * total
    runs = [(low, high) for i, low in enumerate(edges) for j, high in enumerate(edges) if 0 < j - i <= 3 or i == 0 < j]
    runs += [(edges[i], edges[-1 - j]) for i in (1, 2, 3) for j in (1, 2, 3)]
    runs += [(0.0, size) for size in (4, 8)] + [(total - size, total) for size in (4, 8)]
    low, high = np.array([run for run in runs if _FEWEST - 1 <= run[1] - run[0] <= total - 2] or [(0, total / 2)]).T
    inside = np.minimum(through, high[:, None]) - np.maximum(through - steps.failures, low[:, None])
    inside = np.maximum(inside, 0.0) / steps.failures * steps.masses
    # A run in the middle shares its failures with the component that spans it.
    own = inside * np.where((low > 0) & (high < total), 0.7, 1.0)[:, None]
    fractions = own.sum(axis=1)
    columns = [np.log(fractions / (1 - fractions))]
    for masses, fraction in ((own, fractions), (np.maximum(steps.masses - own, 0.0), 1 - fractions)):
        position, shape = steps.lines(masses, fraction)
        columns += [position, np.log(np.minimum(shape, steepest))]
    starts = np.column_stack(columns)
    starts = starts[np.isfinite(starts).all(axis=1)]
    steeper = starts[starts[:, 2] < np.log(steepest / 3)]
    return np.vstack([starts, steeper + np.array([0, 0, np.log(3), 0, 0])])


def cluster_starts(steps: Steps, likelihood: MixtureLikelihood, single: Curve) -> FloatArray:
    """Points theta that add a small component to one Weibull law, where a score test says that it gains most."""
    places = steps.y[np.unique(np.linspace(0, len(steps.y) - 1, _PLACES).round().astype(np.intp))]
    theta = np.empty((len(_CLUSTER_SHAPES), len(places), 5))
    theta[..., 0] = np.log(min(_FEWEST * steps.masses.sum() / steps.failures.sum(), 0.5))
    theta[..., 1], theta[..., 2] = places, np.log(_CLUSTER_SHAPES)[:, None]
    theta[..., 3], theta[..., 4] = single.a / single.b, np.log(single.b)
    at = likelihood(theta.reshape(-1, 5))
    slope, information = at.gradient[:, 0], np.maximum(-at.hessian[:, 0, 0], 1.0)
    gains = np.nan_to_num(at.value + np.maximum(slope, 0) ** 2 / information / 2, nan=-np.inf).reshape(-1, len(places))
    beside = np.pad(gains, ((0, 0), (1, 1)), constant_values=-np.inf)
    tops = (gains >= beside[:, :-2]) & (gains >= beside[:, 2:])
    return theta[tops][np.argsort(-gains[tops])[:_CLUSTERS]]
