"""Median ranks, and the Weibull line through them."""

from typing import NamedTuple

import numpy as np

from xlreliability.arrays import FloatArray
from xlreliability.errors import DomainError, NoSolutionError
from xlreliability.models.life.axis import LogAxis
from xlreliability.models.life.laws import LAWS
from xlreliability.models.life.laws.base import Curve
from xlreliability.models.life.sample import Sample
from xlreliability.models.life.turnbull import turnbull

MOST_RANKS = 1_000_000  # each takes a row, and a sheet has few more


class Ranks(NamedTuple):
    """A point for each failed unit, in order of time: its rank, and the shares failed and surviving."""

    times: FloatArray
    ranks: FloatArray
    failed: FloatArray
    survived: FloatArray


def median_ranks(sample: Sample) -> Ranks:
    """Johnson's adjusted ranks with Benard's formula. A unit suspended at a failure's time outlives it.

    With interval-censored failures, there is a point at each step of Turnbull's estimate, ranked as units · cdf.
    """
    if not sample.failures:
        raise NoSolutionError("the data hold no failures to rank; use WEIBAYES with a known shape for a lower bound")
    units = sample.failures + sample.suspensions - sample.unobserved
    if sample.has_intervals:
        estimate = turnbull(sample)
        log_survival = -np.cumsum(estimate.hazards)
        ranks = units * -np.expm1(log_survival)
        survived = (units * np.exp(log_survival) + 0.7) / (units + 0.4)
        return Ranks(estimate.times, ranks, (ranks - 0.3) / (units + 0.4), survived)
    if sample.failures > MOST_RANKS:
        raise DomainError(
            f"the data hold {sample.failures:,.0f} failures, and at most {MOST_RANKS:,} can be ranked; "
            "use maximum likelihood, which has no limit"
        )
    sample = sample.with_ties()
    times = np.sort(np.repeat(sample.failed.times, sample.failed.counts.astype(np.intp)))
    left = np.arange(len(times), 0, -1) + sample.suspended.reaching(times)
    if sample.is_truncated:
        left -= sample.entered.reaching(times)
    # The step between ranks changes only where units were suspended, or entered, since the last failure.
    steps = np.cumprod(np.append(units + 1, left[:-1]) / (left + 1))
    ranks = np.cumsum(steps)
    # With late entry a rank can come closer than 1 to units + 1. Benard's 0.3 then shrinks, to keep the cdf below 1.
    rest = left * steps
    offsets = 0.3 * np.minimum(rest, 1) if sample.is_truncated else 0.3
    return Ranks(times, ranks, (ranks - (0.6 - offsets)) / (units + 0.4), (rest - offsets) / (units + 0.4))


def rank_regression(sample: Sample, time_on_rank: bool, shape: float | None) -> Curve:
    """The least-squares line on Weibull paper, with the errors along the time axis or along the other."""
    if sample.is_truncated or sample.has_intervals:
        raise DomainError(
            f'rank regression cannot use {"entry" if sample.is_truncated else "last_good"}; set method to "mle"'
        )
    points = median_ranks(sample)
    sample.refuse_failure_at_zero()
    law, axis = LAWS["weibull"], LogAxis(float(points.times[len(points.times) // 2]))
    x, y = axis.position(points.times), np.asarray(law.standard(1.0).quantile(points.failed, points.survived))
    if shape is None:
        if points.times[0] == points.times[-1]:
            raise NoSolutionError(
                f"every failure is at {points.times[0]:.15g}, and a line needs two different times; give a known shape"
            )
        dx, dy = x - x.mean(), y - y.mean()
        shape = float(dy.dot(dy) / dx.dot(dy) if time_on_rank else dx.dot(dy) / dx.dot(dx))
    return Curve(law, axis, float(shape * x.mean() - y.mean()), shape)
