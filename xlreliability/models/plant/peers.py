"""Which assets fail more often than the rest, by more than chance explains."""

from typing import NamedTuple

import numpy as np

from xlreliability.arrays import BoolArray, FloatArray
from xlreliability.models.fleet.outages import opens_history
from xlreliability.models.plant.record import Failures, Record
from xlreliability.models.plant.trend import SIGNIFICANCE, Trend


class Peers(NamedTuple):
    """For each asset: its failures at the others' rate, and the p-value of its own, adjusted for the fleet's size."""

    expected: FloatArray
    p_value: FloatArray

    @property
    def worse(self) -> BoolArray:
        return self.p_value < SIGNIFICANCE


def compare(record: Record, trend: Trend | None) -> Peers:
    """Among equal assets, an asset's share of the failures is binomial, with its share of the exposure as the chance.

    Counts are divided by their dispersion, the exposure follows a significant trend, and Holm's method adjusts.
    """
    from scipy import special

    failures, exposure = record.failures, record.exposure
    if trend and trend.significant:
        starts, ends, *_ = record.spans
        exposure = trend.expected(starts, ends) * exposure / np.where(ends > starts, ends - starts, 1)
    # A failure that ends a record happened by definition, so it is no evidence against the asset.
    counts = np.bincount(failures.asset[~failures.opens], minlength=len(exposure))
    evidence = np.bincount(failures.asset[~failures.opens & ~failures.closes], minlength=len(exposure))
    others, their_exposure = counts.sum() - counts, exposure.sum() - exposure
    comparable = (exposure > 0) & (their_exposure > 0)
    spread = dispersion(failures, np.ones(len(failures.time), dtype=bool))
    with np.errstate(divide="ignore", invalid="ignore"):
        expected = np.where(comparable, others * exposure / their_exposure, np.nan)
        tail = special.betainc(np.maximum(evidence, 1) / spread, others / spread + 1, exposure / exposure.sum())
    p_value = np.where(comparable & (evidence > 0), tail, 1.0)
    order = np.argsort(p_value)
    p_value[order] = np.minimum(np.maximum.accumulate(p_value[order] * np.arange(len(order), 0, -1)), 1)
    return Peers(expected, np.where(comparable, p_value, np.nan))


def dispersion(failures: Failures, rows: BoolArray) -> float:
    """The variance of a count of these failures over its mean, taken as at least a Poisson count's 1.

    It is higher where one failure brings on the next, or several parts fail in one stop. The first shows in the gaps'
    squared coefficient of variation c, measured within each history so that a bad asset does not raise it: for m
    gamma gaps, Greenwood's statistic has the mean (1 + c)/(m + c).
    """
    if not rows.any():
        return 1.0
    opens = opens_history(failures.asset[rows], failures.part[rows])
    history, gaps = (np.cumsum(opens) - 1)[~opens], np.diff(failures.time[rows])[~opens[1:]]
    count, total, squares = (np.bincount(history, weights) for weights in (None, gaps, gaps**2))
    count, greenwood = count[count > 1], squares[count > 1] / total[count > 1] ** 2
    variation = np.sum(count * (count * greenwood - 1)) / max(np.sum(count * (1 - greenwood)), 1)
    sizes = np.bincount(failures.stop[rows])
    return max(float(variation), 1.0) * float(np.sum(sizes**2) / sizes.sum())
