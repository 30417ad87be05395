"""A short sample whose likelihood is close to that of a long one, for searches that need many evaluations."""

import numpy as np

from xlreliability.arrays import FloatArray, IntArray
from xlreliability.models.life.sample import Intervals, Sample, Times


def binned(sample: Sample, nodes: int) -> Sample:
    """The sample on a grid of about `nodes` times, some evenly spaced in ln t and the rest at quantiles.

    Each unit is shared between the two nodes beside it, which interpolates its term linearly in ln t. All rows use
    one grid, so that an entry and an exit close together still cancel. An interval's ends go to the nearest nodes.
    """
    intervals = sample.interval_censored
    failures = np.concatenate([sample.failed.times, intervals.upper, intervals.lower])
    ages = np.concatenate([failures, sample.suspended.times, sample.entered.times])
    ages, failures = np.sort(ages[ages > 0]), np.sort(failures[failures > 0])
    even, first = np.geomspace(ages[0], ages[-1], nodes // 4), [sample.first_failure]
    grid = np.unique(np.concatenate([even, first, _quantiles(ages, nodes // 4), _quantiles(failures, nodes // 2)]))
    log_grid = np.log(grid)

    def place(times: FloatArray) -> FloatArray:
        return np.interp(np.log(times), log_grid, np.arange(len(grid)))

    def shared(rows: Times) -> Times:
        rows = rows.where(rows.times > 0)
        part, below = np.modf(place(rows.times))
        counts = np.bincount(below.astype(np.intp), rows.counts * (1 - part), len(grid) + 1)
        counts += np.bincount(below.astype(np.intp) + 1, rows.counts * part, len(grid) + 1)
        return Times(grid, counts[:-1].astype(float)).where(counts[:-1] > 0)

    def nearest(times: FloatArray) -> IntArray:
        return np.where(times > 0, np.rint(place(np.maximum(times, grid[0]))), -1).astype(np.intp)

    lower, upper = nearest(intervals.lower), nearest(intervals.upper)
    lower = np.minimum(lower, len(grid) - 2)
    keys = np.array([lower, np.maximum(upper, lower + 1), intervals.from_entry]).reshape(3, -1)
    (lower, upper, from_entry), places = np.unique(keys, axis=1, return_inverse=True)
    counts = np.bincount(places.ravel(), intervals.counts).astype(float)
    merged = Intervals(np.where(lower < 0, 0.0, grid[lower]), grid[upper], counts, from_entry > 0)
    failed, suspended, entered = map(shared, (sample.failed, sample.suspended, sample.entered))
    observed_from = float(entered.times[0]) if sample.observed_from and len(entered.times) else 0.0
    return Sample(failed, suspended, merged, entered=entered, observed_from=observed_from)


def _quantiles(ordered: FloatArray, count: int) -> FloatArray:
    """Closer together towards both ends, where single units count for most."""
    shares = (1 - np.cos(np.linspace(0, np.pi, count))) / 2
    return ordered[np.rint(shares * (len(ordered) - 1)).astype(np.intp)]
