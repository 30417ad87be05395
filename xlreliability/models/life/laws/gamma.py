"""The gamma law: the density is proportional to t^(shape − 1)·exp(−t/scale).

Here z = b·ln(t/mean), with b = shape/√(1 + shape). That keeps the spread of z near 1 at every shape, so its
distribution drifts only slowly with b, and the core can treat the law like the others.
"""

import math

import numpy as np

from xlreliability.arrays import FloatArray, Floats
from xlreliability.models.life import log_gamma
from xlreliability.models.life.axis import Axis, LogAxis
from xlreliability.models.life.laws.base import (
    Curve,
    Law,
    Quantity,
    Standard,
    Terms,
    age_quantity,
    shape_quantity,
    tail_terms,
)


def _shape(b: float) -> float:
    return b * (b + math.hypot(b, 2)) / 2


class ScaledLogGamma:
    """The distribution of b·ln(t/mean)."""

    def __init__(self, b: float) -> None:
        self._b, self._shape = b, _shape(b)

    def _derivatives(self, z: FloatArray) -> tuple[FloatArray, FloatArray]:
        u, steepness = z / self._b, self._shape / self._b
        return -steepness * np.expm1(u), -steepness / self._b * np.exp(u)

    def density(self, z: FloatArray) -> Terms:
        return log_gamma.log_density(z / self._b, self._shape) - math.log(self._b), *self._derivatives(z)

    def survival(self, z: FloatArray) -> Terms:
        value, rate = log_gamma.log_tail(z / self._b, self._shape, upper=True)
        return tail_terms(value, -rate / self._b, *self._derivatives(z))

    def failure(self, z: FloatArray) -> Terms:
        value, rate = log_gamma.log_tail(z / self._b, self._shape, upper=False)
        return tail_terms(value, rate / self._b, *self._derivatives(z))

    def quantile(self, failed: Floats, survived: Floats) -> Floats:
        return self._b * log_gamma.quantile(failed, survived, self._shape)


class Gamma(Law):
    name = "gamma"
    has_shape_parameter = True

    def standard(self, b: float) -> Standard:
        return ScaledLogGamma(b)

    def curve(self, *values: float) -> Curve:
        scale, shape = values
        b = shape / math.sqrt(1 + shape)
        if 1e-300 < scale * shape < math.inf:
            return Curve(self, LogAxis(scale * shape), 0.0, b)
        return Curve(self, LogAxis(scale), b * math.log(shape), b)

    def quantities(self, axis: Axis) -> list[Quantity]:
        return [age_quantity(axis, lambda c: c.a / c.b - math.log(_shape(c.b))), shape_quantity(_shape)]

    def mean(self, *values: float) -> float:
        return values[0] * values[1]

    def score(self, z: float, b: float) -> float:
        """The log-odds of failure, since z does not fix survival here."""
        return float(log_gamma.log_odds(np.array([z / b]), _shape(b))[0])

    def survival_of(self, score: float) -> float:
        return math.exp(-np.logaddexp(0, score))
