"""Lives from degradation readings: the time at which each unit's least-squares path reaches a threshold."""

import numpy as np

from xlreliability.arrays import BoolArray, FloatArray, IntArray
from xlreliability.errors import DomainError, refuse_rows

PATHS = ("linear", "proportional", "exponential")
_LEVEL = 1e-13  # a rise below this share of the readings is rounding


def threshold_lives(
    units: IntArray, times: FloatArray, values: FloatArray, threshold: float, path: str
) -> tuple[FloatArray, BoolArray]:
    """Each unit's life, and whether it is a failure. `units` numbers them from 0.

    A path that is level, or leads away from the threshold, is a suspension at the unit's last reading.
    """
    if path == "exponential":
        if threshold <= 0:
            raise DomainError('threshold is not above 0, which an exponential path never reaches; set path to "linear"')
        refuse_rows(values <= 0, 'values in {row} is not above 0, as an exponential path is; set path to "linear"')
        values, threshold = np.log(values), np.log(threshold)
    elif path == "proportional" and threshold == 0:
        raise DomainError("threshold is 0, where a proportional path starts; give the change that counts as a failure")

    def mean(x: FloatArray) -> FloatArray:
        return np.bincount(units, x) / np.bincount(units)

    def highest(x: FloatArray) -> FloatArray:
        tops = np.full(units.max() + 1, -np.inf)
        np.maximum.at(tops, units, x)
        return tops

    last = highest(times)
    # Each line passes through a centre: the origin, or the unit's means.
    if path == "proportional":
        span, centre_time, centre_value = last, np.zeros_like(last), np.zeros_like(last)
    else:
        span, centre_time, centre_value = last + highest(-times), mean(times), mean(values)
    refuse_rows(
        (span <= _LEVEL * last)[units],
        "the unit in {row} has readings at only one time, which fix no path; add a later one, or leave the unit out",
    )
    elapsed = (times - centre_time[units]) / span[units]
    rise = mean(elapsed * (values - centre_value[units])) / mean(elapsed * elapsed)
    rise[np.abs(rise) <= _LEVEL * highest(np.abs(values))] = 0.0
    lives = centre_time + span * (threshold - centre_value) / rise
    failed = (rise != 0) & (lives > 0)

    # Leading away from the threshold is health only on the side that the other units start from.
    worse = np.sign(np.sign(rise[failed]).sum())
    crossed = (highest(values) >= threshold) & (-highest(-values) <= threshold)
    refuse_rows(
        (~failed & (rise != 0) & ((np.sign(rise) == worse) | crossed))[units],
        "the path of the unit in {row} is past the threshold from time 0; check threshold and path, or leave it out",
    )
    return np.where(failed, lives, last), failed
