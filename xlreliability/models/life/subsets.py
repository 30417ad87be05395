"""A log split by failure mode or by group, and tests of whether one Weibull distribution serves for all the parts."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from xlreliability.arrays import BoolArray, FloatArray, IntArray
from xlreliability.errors import ReliabilityError
from xlreliability.models.life.analysis import best_fit
from xlreliability.models.life.fit import Fit
from xlreliability.models.life.laws import LAWS
from xlreliability.models.life.sample import Sample

_WEIBULL = LAWS["weibull"]
_FEWEST_FOR_A_SHAPE = 3


@dataclass(frozen=True)
class Log:
    """The columns of a log, row by row."""

    times: FloatArray
    failed: BoolArray
    counts: FloatArray
    entry: FloatArray | None
    last_good: FloatArray | None

    def sample(self) -> Sample:
        return Sample.of_times(self.times, self.failed, self.counts, self.entry, self.last_good)

    def of_mode(self, rows: BoolArray) -> "Log":
        """The log in which only these rows are failures.

        A unit that another mode took between two inspections is suspended midway, as in an actuarial table.
        """
        times = self.times
        if self.last_good is not None:
            start = self.last_good if self.entry is None else np.maximum(self.last_good, self.entry)
            times = np.where(self.failed & ~rows & (start < times), (start + times) / 2, times)
        return replace(self, times=times, failed=self.failed & rows)

    def of_group(self, rows: BoolArray) -> "Log":
        """These rows alone."""
        entry, last_good = (None if column is None else column[rows] for column in (self.entry, self.last_good))
        return Log(self.times[rows], self.failed[rows], self.counts[rows], entry, last_good)


def equal_shapes_p(samples: Iterable[Sample]) -> float | None:
    """The test that the samples with three failures or more share a Weibull shape. None if fewer than two do.

    From r failures, r/(r − 1) over the fitted shape is nearly unbiased and nearly a multiple of χ², as a variance is.
    So this is Bartlett's test, with the degrees of freedom that the shape's standard error gives for r − 1 failures.
    """
    spreads, events = [], []
    for sample in samples:
        if (r := sample.failures) < _FEWEST_FOR_A_SHAPE:
            continue
        try:
            shape = Fit(sample, best_fit(sample, _WEIBULL), 0.9, "fisher").parameters()[1]
        except ReliabilityError:
            continue
        if 0 < shape.std_error < math.inf:
            spreads.append(r / (r - 1) / shape.value)
            events.append((r - 1) / r * (shape.value / shape.std_error) ** 2)
    return _equal_rates_p(np.array(events), np.multiply(events, spreads))


def equal_scales_p(log: Log, codes: IntArray) -> float | None:
    """The test that the groups numbered by `codes` share a Weibull scale. None if the log has no fit.

    At the pooled fit each unit's cumulative hazard is exponential, so this is a test of equal rates. Unlike the
    log-rank test, it holds for many small groups.
    """
    try:
        scale, shape = best_fit(log.sample(), _WEIBULL).curve.values()
    except ReliabilityError:
        return None
    before = 0.0 if log.entry is None else (log.entry / scale) ** shape
    hazard = (log.times / scale) ** shape
    if log.last_good is not None:
        # A failure within an interval takes its expected hazard there.
        start = np.maximum((log.last_good / scale) ** shape, before)
        width = hazard - start
        hazard = np.where(log.failed & (width > 0), start + 1 - width / np.expm1(width), hazard)
    events, exposures = (np.bincount(codes, log.counts * x).astype(float) for x in (log.failed, hazard - before))
    return _equal_rates_p(events[exposures > 0], exposures[exposures > 0])


def _equal_rates_p(events: FloatArray, exposures: FloatArray) -> float | None:
    """Bartlett's test that events come at one rate: the likelihood ratio, corrected for small counts."""
    from scipy import special

    if len(events) < 2 or not events.any():
        return None
    deviance = 2 * special.xlogy(events, events / exposures * exposures.sum() / events.sum()).sum()
    correction = 1 + ((1 / np.maximum(events, 1)).sum() - 1 / max(events.sum(), 1)) / (6 * (len(events) - 1))
    return float(special.chdtrc(len(events) - 1, max(deviance, 0) / correction))
