"""Which assets fail more often than the rest, by more than chance explains."""

from typing import NamedTuple

import numpy as np

from xlreliability.arrays import BoolArray, FloatArray
from xlreliability.models.plant.dispersion import dispersion
from xlreliability.models.plant.record import Record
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
    spread = dispersion(record, np.ones(len(failures.time), dtype=bool))
    with np.errstate(divide="ignore", invalid="ignore"):
        expected = np.where(comparable, others * exposure / their_exposure, np.nan)
        tail = special.betainc(np.maximum(evidence, 1) / spread, others / spread + 1, exposure / exposure.sum())
    p_value = np.where(comparable & (evidence > 0), tail, 1.0)
    order = np.argsort(p_value)
    p_value[order] = np.minimum(np.maximum.accumulate(p_value[order] * np.arange(len(order), 0, -1)), 1)
    return Peers(expected, np.where(comparable, p_value, np.nan))
