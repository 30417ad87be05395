"""Ties between times that differ only by rounding, such as 1300.3 − 1000.1 and 300.2.

A difference of two dates or meter readings carries the rounding error of the readings, which can be far larger than
its own. So the tolerance is wide, and numbers that look typed, such as 1e12 + 1 and 1e12 + 2, are exempt from it.
"""

import numpy as np

from xlreliability.arrays import BoolArray, FloatArray

_OF_ITSELF, _OF_THE_LONGEST = 1e-8, 2e-10


def same_time(first: float, second: float) -> bool:
    """Whether two times are tied."""
    return abs(first - second) <= _OF_THE_LONGEST * abs(second) and bool(tied(np.array([first]), np.array([second]))[0])


def tied(first: FloatArray, second: FloatArray) -> BoolArray:
    """Which pairs of times are equal, or differ only by rounding."""
    size = np.where(np.isfinite(second), np.abs(second), 0.0)
    gap = np.abs(first - second)
    close = gap <= np.minimum(_OF_ITSELF * size, _OF_THE_LONGEST * size.max(initial=0))
    rows = (close & (gap > 0)).nonzero()[0]
    close[rows] = ~(_typed(first[rows]) & _typed(second[rows]))
    return close


def with_ties(*columns: FloatArray) -> list[FloatArray]:
    """The columns, with one value for all the times that are tied: the one that looks typed, or else the least."""
    values = np.sort(np.concatenate(columns))
    gaps = values[1:] - values[:-1]
    near = ((gaps > 0) & (gaps <= _OF_ITSELF * values[1:]) & (gaps < np.inf)).nonzero()[0]
    if not len(near):
        return list(columns)
    longest = values[np.searchsorted(values, np.inf) - 1]
    values = np.unique([*values[near], *values[near + 1], longest])
    starts = np.append(True, ~tied(values[:-1], values[1:]))
    runs, chosen = np.cumsum(starts) - 1, values[starts]
    typed = _typed(values) & ~starts
    chosen[runs[typed]] = values[typed]
    moved = chosen[runs] != values
    old, new, result = values[moved], chosen[runs][moved], [column.copy() for column in columns]
    for column in result:
        rows = np.isin(column, old)
        column[rows] = new[np.searchsorted(old, column[rows])]
    return result


def _typed(times: FloatArray) -> BoolArray:
    """Which times are whole numbers that a float holds exactly, or have at most twelve digits."""
    return np.array([(t.is_integer() and t < 2**53) or float(f"{t:.12g}") == t for t in times.tolist()], dtype=bool)
