"""A lower bound on the Weibull scale when the shape is known."""

import numpy as np

from xlreliability.errors import NoSolutionError
from xlreliability.models.life.axis import LogAxis
from xlreliability.models.life.sample import Sample, Times


def lower_scale(sample: Sample, shape: float, confidence: float) -> float:
    """(2·Σ (t^shape − entry^shape) / χ²(confidence; 2·failures + 2))^(1/shape).

    An interval-censored failure counts at the start of its interval, which can only lower the bound.
    """
    from scipy import special

    if sample.longest_run <= 0:
        raise NoSolutionError(
            "the observed running times are all 0, so the data show no life yet; give the units' running times"
        )
    axis, intervals = LogAxis(sample.longest_run), sample.interval_censored
    seen = Times(intervals.lower, intervals.counts).where(~intervals.from_entry)
    ran, before = (
        sum(np.sum(rows.counts * np.exp(shape * axis.position(rows.times))) for rows in parts)
        for parts in ((sample.failed, sample.suspended, seen), (sample.entered,))
    )
    quantile = special.gammaincinv(sample.failures + 1, confidence)
    return float(axis.time(np.log((ran - before) / quantile) / shape))
