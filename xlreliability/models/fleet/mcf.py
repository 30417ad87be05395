"""Nelson's mean cumulative function: the failures that an asset has had, on average, by each age."""

from typing import NamedTuple

import numpy as np

from xlreliability.arrays import FloatArray, IntArray
from xlreliability.models.fleet.log import ROUNDING, is_later


class MeanCumulative(NamedTuple):
    """A row for each age at which there was a failure."""

    time: FloatArray
    at_risk: IntArray
    mcf: FloatArray
    std_error: FloatArray
    lower: FloatArray
    upper: FloatArray


def mean_cumulative(
    asset: IntArray, time: FloatArray, ends: FloatArray, confidence: float, starts: FloatArray | None = None
) -> MeanCumulative:
    """From each failure's asset and age. Asset i is observed from `starts[i]`, or 0, to `ends[i]`, both included.

    The error comes from the differences between assets, so with only one it is NaN.
    """
    from scipy import special

    distinct, step = np.unique(time, return_inverse=True)
    apart = np.append(True, is_later(distinct[1:], distinct[:-1]))
    times, step = distinct[apart], (np.cumsum(apart) - 1)[step]
    # Each asset is at risk from step `first` until step `stop`, and at its own failures whatever rounding did.
    first = np.zeros(len(ends), dtype=np.intp) if starts is None else np.searchsorted(times, starts)
    stop = np.maximum(np.searchsorted(times, ends + ROUNDING * np.abs(ends), side="right"), first)
    np.minimum.at(first, asset, step)
    np.maximum.at(stop, asset, step + 1)
    size = len(times) + 1
    at_risk = np.cumsum(np.bincount(first, minlength=size) - np.bincount(stop, minlength=size))[:-1]
    mcf = np.cumsum(np.bincount(step) / at_risk)
    error = np.sqrt(_variance(asset, step, at_risk, first, stop)) if len(ends) > 1 else np.full(len(mcf), np.nan)
    factor = np.exp(-special.ndtri((1 - confidence) / 2) * error / mcf)
    return MeanCumulative(times, at_risk, mcf, error, mcf / factor, mcf * factor)


def _variance(asset: IntArray, step: IntArray, at_risk: IntArray, first: IntArray, stop: IntArray) -> FloatArray:
    """Lawless and Nadeau's Σ S², where an asset's S sums (its failures − the mean)/at_risk over its steps so far.

    The sum is updated from step to step, which needs S only where an asset fails or leaves: the S of all assets add up
    to 0, so those at risk together have minus the S of those that left.
    """
    steps = len(at_risk)
    pairs, count = np.unique(asset.astype(np.int64) * steps + step, return_counts=True)
    asset, step = (pairs // steps).astype(np.intp), (pairs % steps).astype(np.intp)
    own = count / at_risk[step]
    share = np.bincount(step, own) / at_risk
    expected = np.append(0.0, np.cumsum(share))
    total = np.bincount(asset, own, len(first))
    earlier = np.cumsum(own) - own
    before = earlier - earlier[np.searchsorted(asset, asset)] - (expected[step] - expected[first[asset]])
    left = np.cumsum(np.bincount(stop, total - (expected[stop] - expected[first]), steps + 1))[:-1]
    change = np.bincount(step, own * (2 * before + own)) + share * (2 * left - share * at_risk)
    variance = np.cumsum(change)
    return np.where(variance > 1e-13 * expected[1:], variance, 0.0)
