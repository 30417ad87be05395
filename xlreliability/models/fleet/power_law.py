"""The power-law process (Crow–AMSAA) for several assets: each expects (t/scale)^shape failures by age t."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from xlreliability.arrays import FloatArray
from xlreliability.errors import NoSolutionError
from xlreliability.models.life.axis import LogAxis

_LEAST_SHAPE = 1e-9


class PowerLaw(NamedTuple):
    """The fit, the likelihood-ratio bounds on its shape, and the test of a constant rate."""

    shape: float
    scale: float
    shape_lower: float
    shape_upper: float
    p_value: float


def fit(times: FloatArray, ends: FloatArray, confidence: float, starts: FloatArray | None = None) -> PowerLaw:
    """Maximum likelihood from all failures' ages, above 0. Asset i is observed from `starts[i]`, or 0, to `ends[i]`.

    With the scale profiled out, the log-likelihood is concave in the shape.
    """
    from scipy import special

    axis = LogAxis(float(ends.max()))
    count, mean = len(times), float(axis.position(times).mean())
    if not mean < 0:
        raise NoSolutionError(
            "no failure comes before the end of the record, so there is no trend to estimate; "
            "add a row for the end of each asset's record, or more failures"
        )
    starts = np.zeros(len(ends)) if starts is None else starts
    observed = ends > starts
    with np.errstate(divide="ignore"):
        top = axis.position(ends[observed])
        width = top - axis.position(starts[observed])
    finite_width = np.where(np.isfinite(width), width, 0.0)

    def exposures(shape: float) -> FloatArray:
        return -np.exp(shape * top) * np.expm1(-shape * width)

    def loglik(shape: float) -> float:
        return count * (shape * mean + math.log(shape / exposures(shape).sum()))

    def slope(shape: float) -> float:
        each = exposures(shape)
        return float(mean + 1 / shape - (each @ top + finite_width @ np.exp(shape * (top - width))) / each.sum())

    shape = _root(slope, 1.0, 2.0 if slope(1.0) > 0 else 0.5)
    if not shape:
        raise NoSolutionError("failures die away faster than any power law allows; read the mean cumulative function")
    best = loglik(shape)
    floor = best - special.chdtri(1, 1 - confidence) / 2
    lower, upper = (_root(lambda value: loglik(value) - floor, shape, factor) for factor in (0.5, 2.0))
    scale = float(axis.time(math.log(exposures(shape).sum() / count) / shape))
    return PowerLaw(shape, scale, lower, upper, float(special.chdtrc(1, max(2 * (best - loglik(1.0)), 0.0))))


def _root(function: Callable[[float], float], start: float, factor: float) -> float:
    """Where the function first changes sign, going from `start` in multiples of `factor`; 0 if it never does."""
    from scipy import optimize

    sign = np.sign(function(start))
    while sign and sign == np.sign(function(start * factor)):
        start *= factor
        if start < _LEAST_SHAPE:
            return 0.0
    return float(optimize.brentq(function, start, start * factor, xtol=1e-300, rtol=1e-15))
