"""Finds where a condition that can change only once does change."""

from collections.abc import Callable

import numpy as np

from xlreliability.arrays import FloatArray


def last_true(holds: Callable[[float], bool], low: float, high: float) -> float:
    """The largest float at which `holds`, given that it does at `low` and does not at `high`.

    Unlike a root finder's answer, this one is always on the side that meets the condition.
    """
    while low < (middle := low + (high - low) / 2) < high:
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low


def crossings(rise: Callable[[FloatArray], FloatArray], low: FloatArray, high: FloatArray) -> FloatArray:
    """Where each element of a rising function passes 0, to the last digit. Equal ends, even infinite, are kept."""
    for _ in range(70):
        middle = (low + high) / 2
        passed = rise(middle) > 0
        low, high = np.where(passed, low, middle), np.where(passed, middle, high)
    return (low + high) / 2


def first_whole(holds: Callable[[int], bool], most: int) -> int | None:
    """The least whole number from 0 to `most` at which `holds`, or None. Small answers cost few trials."""
    low, high = -1, 0
    while not holds(high):
        if high == most:
            return None
        low, high = high, min(2 * high + 1, most)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if holds(middle) else (middle, high)
    return high
