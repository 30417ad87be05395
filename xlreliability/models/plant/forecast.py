"""The failures and planned replacements to come among units of known ages, each renewed whenever it is replaced.

The renewal equation is solved on a grid of times. Each life's probability is shared between the two nearest points so
that its mean is kept, which leaves an error of a few parts in 10,000.
"""

import math
from typing import NamedTuple

import numpy as np

from xlreliability.arrays import FloatArray
from xlreliability.models import ageing, replacement
from xlreliability.models.bisection import first_whole

_FEWEST_STEPS, _STEPS_A_LIFE = 300, 50
_MOST_LIVES = 60  # after so many, replacements come at their long-run rate
_MOST_AGES, _QUANTILES = 200, 16


class Units(NamedTuple):
    """Ages, and how many units each stands for."""

    ages: FloatArray
    counts: FloatArray


class Replacements(NamedTuple):
    """Expected numbers."""

    failures: float
    planned: float


def units_of(ages: FloatArray, least_ages: FloatArray, scale: float, shape: float) -> Units:
    """Units of these ages, and others known only to be older than `least_ages`.

    In the long run the age of a unit in service has the density P(age)/mean life, from which those are drawn.
    """
    from scipy import special

    least, counts = _grouped(least_ages, np.ones(len(least_ages)))
    beyond = special.gammaincc(1 / shape, (least / scale) ** shape)[:, np.newaxis]
    drawn = scale * special.gammainccinv(1 / shape, beyond * (np.arange(_QUANTILES) + 0.5) / _QUANTILES) ** (1 / shape)
    drawn = np.where(np.isfinite(drawn), drawn, least[:, np.newaxis])
    weights = np.append(np.ones(len(ages)), np.repeat(counts / _QUANTILES, _QUANTILES))
    return _grouped(np.append(ages, drawn), weights)


def _grouped(ages: FloatArray, counts: FloatArray) -> Units:
    """Few enough ages to calculate with: neighbours are replaced by their mean."""
    order = np.argsort(ages)
    group = np.arange(len(ages)) * min(_MOST_AGES, len(ages)) // max(len(ages), 1)
    totals = np.bincount(group, counts[order]).astype(float)
    return Units(np.bincount(group, (ages * counts)[order]) / totals, totals)


def replacements(horizon: float, units: Units, scale: float, shape: float, age: float = math.inf) -> Replacements:
    """What happens within `horizon` if a unit is replaced at failure or at `age`. Older ones are replaced at once."""
    run = float(replacement.mean_run(age, scale, shape))
    solved = min(horizon, _MOST_LIVES * run)
    ages, counts = units
    if solved <= 0:
        return Replacements(0.0, float(counts[ages >= age].sum()))
    steps = max(_FEWEST_STEPS, math.ceil(_STEPS_A_LIFE * solved / run))
    step, due = solved / steps, np.maximum(age - ages, 0)
    times = step * np.arange(steps + 2)

    # The share still in service, as a mean over each step, of today's units and of a new one.
    in_step = np.clip((due[:, np.newaxis] - times[:-1]) / step, 0, 1)
    spent = ageing.added_hazard(times[:-1] + in_step * step / 2, ages[:, np.newaxis], scale, shape)
    first = np.einsum("u,ut->t", counts, in_step * np.exp(-spent))
    later = np.diff(replacement.mean_run(np.minimum(times, age), scale, shape)) / step
    renewed = _renewals(-np.diff(first, prepend=counts.sum()), -np.diff(later, prepend=1.0))

    left = solved - times[:-1]
    first_failing = ageing.failure_probability(np.minimum(due, solved), ages, scale, shape)
    failing = ageing.failure_probability(np.clip(left, 0, age), 0.0, scale, shape)
    reaching = math.exp(-(min(age / scale, 1e3 ** (1 / shape)) ** shape))
    failures = np.sum(counts * first_failing) + np.sum(renewed * failing)
    planned = np.sum(counts * (1 - first_failing) * (due <= solved))
    planned += reaching * np.sum(renewed * np.clip((left - age) / step + 0.5, 0, 1))
    further = counts.sum() * (horizon - solved) / run
    return Replacements(float(failures + further * (1 - reaching)), float(planned + further * reaching))


def _renewals(first: FloatArray, later: FloatArray) -> FloatArray:
    """The coefficients of the power series first/(1 − later), by a transform that is damped against wrapping round."""
    size = len(first)
    damping = 1e-3 ** (np.arange(size) / size)
    numerator, denominator = (np.fft.rfft(series * damping, 4 * size) for series in (first, later))
    return np.maximum(np.fft.irfft(numerator / (1 - denominator))[:size] / damping, 0)


def count_quantile(share: float, mean: float, variance: float) -> int:
    """The least n with P(count ≤ n) ≥ share, for a negative binomial count, or a Poisson one if it varies no more."""
    from scipy import special

    def enough(n: int) -> bool:
        if variance <= mean * (1 + 1e-6):
            return bool(special.pdtr(n, mean) >= share)
        return bool(special.betainc(mean**2 / (variance - mean), n + 1, mean / variance) >= share)

    return first_whole(enough, 2**53) or 0
