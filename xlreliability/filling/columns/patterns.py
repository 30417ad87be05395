"""Patterns in columns of numbers."""

import numpy as np

from xlreliability.arrays import FloatArray


def chance_below(low: FloatArray, high: FloatArray) -> float:
    """The chance that no number of `low` would exceed its partner in `high`, were they paired at random.

    A temperature is below the hours in every row whatever the pairing; an entry age is so only beside its own time.
    """
    partners = len(high) - np.searchsorted(np.sort(high), np.sort(low)[::-1])
    taken = np.arange(len(low))
    return float(np.prod(np.maximum(partners - taken, 0) / (len(low) - taken)))


def is_proportional(a: FloatArray, b: FloatArray) -> bool:
    """Whether the one is the other in another unit, but for rounding."""
    known = np.isfinite(a) & np.isfinite(b)
    a, b = a[known], b[known]
    factor = a.sum() / b.sum() if b.sum() else 0.0
    error = 0.02 * a + (a % 1 == 0) + factor * (b % 1 == 0) if not 0.5 < factor < 2 else 0.02 * a
    return bool(np.all(np.abs(a - factor * b) <= error + 0.05))


def is_evenly_spaced(numbers: FloatArray) -> bool:
    """Whether at least four numbers rise in equal steps."""
    steps = np.diff(numbers)
    return len(steps) > 2 and bool(steps[0] > 0 and np.allclose(steps, np.median(steps), rtol=0.02))


def are_round(ages: FloatArray) -> bool:
    """Whether rising ages were set by a schedule, and not by failures."""
    return is_evenly_spaced(ages) or not np.any(ages % 10)


def is_running_total(total: FloatArray, steps: FloatArray) -> bool:
    """Whether each number is the one above it plus that row's step, but for rounding. The steps must vary."""
    if len(total) < 4 or not np.ptp(steps[1:]) > 0:
        return False
    rounding = min(1.0, 0.05 * float(np.median(np.abs(steps[1:]))))
    return bool(np.mean(np.abs(np.diff(total) - steps[1:]) <= rounding) >= 0.9)
