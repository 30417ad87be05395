"""How many of a set of independent units fail, and the least stock or sample that meets a target."""

import math

import numpy as np

from xlreliability.arrays import FloatArray
from xlreliability.errors import DomainError
from xlreliability.models.binomial import Binomial
from xlreliability.models.bisection import first_whole

MOST_PARTS = 100_000
LARGEST_FLEET = 10**10
LARGEST_DEMAND = 10**9
LARGEST_SAMPLE = 10**12
# A target that is met exactly, as 1 − 0.9² meets 0.19, must not be missed through rounding.
_TIE = 1e-14


def at_least(k: FloatArray, probabilities: FloatArray) -> FloatArray:
    """The chance that at least k of these independent events happen. Only positive terms are added."""
    if len(probabilities) > MOST_PARTS:
        raise DomainError(f"probabilities holds {len(probabilities):,} parts; give at most {MOST_PARTS:,}")
    first, chances = _count_distribution(probabilities)
    tails = np.append(np.cumsum(chances[::-1])[::-1], 0.0)
    return tails[np.clip(k - first, 0, len(chances)).astype(int)] / tails[0]


def _count_distribution(probabilities: FloatArray) -> tuple[int, FloatArray]:
    """The least count whose chance does not underflow, and the chances from it on."""
    if len(probabilities) == 1:
        return 0, np.array([1 - probabilities[0], probabilities[0]])
    half = len(probabilities) // 2
    first, left = _count_distribution(probabilities[:half])
    second, right = _count_distribution(probabilities[half:])
    chances = np.convolve(left, right)
    possible = chances.nonzero()[0]
    return first + second + int(possible[0]), chances[possible[0] : possible[-1] + 1]


def prediction_interval(probabilities: FloatArray, counts: FloatArray, confidence: float) -> tuple[int, int]:
    """The quantiles of a sum of binomial counts that leave at most (1 − confidence)/2 on each side."""
    if counts.sum() > LARGEST_FLEET:
        raise DomainError(f"counts add up to {counts.sum():.3g} units; give at most {LARGEST_FLEET:,}")
    tail = (1 - confidence) / 2
    # Rounding in the chances grows with the variance, and must stay far below the chance of one count in the tail.
    if tail < 1e-14 * (10 + counts @ (probabilities * (1 - probabilities))):
        raise DomainError("confidence is too near 1 for an exact interval on this fleet; give a lower one, like 0.9999")
    first, chances = _binomial_sum(probabilities, counts)
    lower = int(np.argmax(np.cumsum(chances) >= tail))
    upper = len(chances) - 1 - int(np.argmax(np.cumsum(chances[::-1]) > tail))
    return first + lower, first + max(lower, upper)


def _binomial_sum(probabilities: FloatArray, counts: FloatArray) -> tuple[int, FloatArray]:
    """The least count that matters and the chances from it on, from the sum's characteristic function.

    Its modulus is at most exp(−2·variance·sin²(angle/2)), so a few dozen angles serve a fleet of any size.
    """
    # Counting the survivors of a row that mostly fails keeps every angle small, and so accurate.
    likely = probabilities > 0.5
    rare = np.where(likely, 1 - probabilities, probabilities)
    signed = np.where(likely, -counts, counts)
    spreads = rare * (1 - rare)
    variance = float(counts @ spreads)
    reach = math.ceil(10 * math.sqrt(variance) + 30)
    start = round(float(signed @ rare)) - reach
    size = 2 * reach + 1  # odd, so that no angle is π, where a factor can be 0

    spectrum = np.zeros(reach + 1, dtype=complex)
    for index in range(reach + 1):
        angle = 2 * math.pi * index / size
        versine = 2 * math.sin(angle / 2) ** 2
        if variance * versine > 45:
            break
        log_modulus = counts @ np.log1p(-2 * versine * spreads) / 2
        phase = signed @ np.arctan2(rare * math.sin(angle), 1 - rare * versine)
        spectrum[index] = np.exp(complex(log_modulus, start * angle - phase))
    return int(counts[likely].sum()) + start, np.fft.irfft(spectrum, size)


def poisson_stock(target: float, demand: float) -> int:
    """The least s with P(X ≤ s) ≥ target, for a Poisson count X whose mean is `demand`."""
    if demand > LARGEST_DEMAND:
        raise DomainError(
            f"the mean demand, units·lead_time/mtbf, is over {LARGEST_DEMAND:,} parts; "
            "give mtbf and lead_time in the same unit of time"
        )
    # scipy's Poisson tails lose their digits at large means, so the terms are built outwards from the mode.
    mode, deviation = int(demand), math.sqrt(demand)
    first = max(0, int(demand - 40 * deviation))
    below = np.arange(mode, first, -1) / demand
    above = demand / np.arange(mode + 1, demand + 12 * deviation + 50)
    peak = 2.0**500  # leaves room for the thinnest tail
    terms = np.concatenate([np.cumprod(np.append(peak, below))[::-1], peak * np.cumprod(above)])
    total = terms.sum()
    if target <= 0.5:
        return first + int(np.searchsorted(np.cumsum(terms), target * total * (1 - _TIE)))
    risk = _greatest_risk(target, step=1 / (1 + deviation))
    beyond = int(np.searchsorted(np.cumsum(terms[::-1]), risk * total, side="right"))
    return first + len(terms) - 1 - beyond


def demonstration_sample(survival: float, time_ratio: float, shape: float, confidence: float, failures: int) -> int:
    """The least n with P(X > failures) ≥ confidence, where a unit survives with chance survival^(time_ratio^shape)."""
    count = Binomial(survival, time_ratio, shape)

    def suffices(units: int) -> bool:
        passed, rejected = count.tails(units, failures)
        if confidence <= 0.5:
            return rejected >= confidence * (1 - _TIE)
        return passed <= _greatest_risk(confidence, step=float(count.failing))

    fewest = failures + 1
    more = first_whole(lambda more: suffices(fewest + more), LARGEST_SAMPLE - fewest)
    if more is None:
        raise DomainError(
            f"the test would need over {LARGEST_SAMPLE:,} units; raise time_ratio, or give a lower survival"
        )
    return fewest + more


def _greatest_risk(target: float, step: float) -> float:
    """1 − target, with room for the target's own rounding, but far less than one more unit changes the risk.

    `step` is about the share by which that unit changes it.
    """
    risk = 1 - target
    return risk * (1 + _TIE) + min(math.ulp(target), 1e-4 * step * risk)
