"""Whether one repairable unit fails more or less often as it ages."""

import math
from typing import NamedTuple

import numpy as np

from xlreliability.arrays import FloatArray
from xlreliability.errors import NoSolutionError, RowError
from xlreliability.models.life.axis import LogAxis


class Trend(NamedTuple):
    """Laplace's test, and the power law (t/scale)^shape for the expected number of failures by t."""

    laplace_u: float
    p_value: float
    shape: float
    scale: float
    current_mtbf: float
    unbiased_shape: float | None


def trend(ages: FloatArray, end: float | None) -> Trend:
    """From the unit's age at each failure. With no `end`, the record stops at the last failure."""
    failures, earlier = len(ages), np.sort(ages)
    if end is None:
        end, earlier = float(earlier[-1]), earlier[:-1]
    elif earlier[-1] > end:
        raise RowError(
            int((ages > end).argmax()),
            "failure_times in {row} is after end_time; give the unit's age when the record ends, or omit end_time",
        )
    if not (earlier < end).any():
        raise NoSolutionError(
            "no failure comes before the end of the record, so there is no trend to estimate; "
            "give a later end_time, or more failures"
        )
    u = float(np.sum(earlier / end - 0.5)) * math.sqrt(12 / len(earlier))
    axis = LogAxis(end)
    shape = -failures / float(axis.position(earlier).sum())
    scale = float(axis.time(-math.log(failures) / shape))
    unbiased = shape * (len(earlier) - 1) / failures if len(earlier) > 1 else None
    return Trend(u, math.erfc(abs(u) / math.sqrt(2)), shape, scale, end / failures / shape, unbiased)
