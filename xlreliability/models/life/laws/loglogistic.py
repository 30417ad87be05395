"""The log-logistic law: P(t) = 1/(1 + (t/scale)^shape)."""

import math

import numpy as np

from xlreliability.arrays import FloatArray, Floats
from xlreliability.errors import NoSolutionError
from xlreliability.models.life.laws.base import Law, Standard, Terms


class Logistic:
    """Survival is 1/(1 + e^z)."""

    def density(self, z: FloatArray) -> Terms:
        size = np.abs(z)
        odds = np.exp(-size)
        return -size - 2 * np.log1p(odds), np.tanh(-0.5 * z), -2 * odds / (1 + odds) ** 2

    def survival(self, z: FloatArray) -> Terms:
        odds = np.exp(-np.abs(z))
        return -np.maximum(z, 0) - np.log1p(odds), -1 / (1 + np.exp(-z)), -odds / (1 + odds) ** 2

    def failure(self, z: FloatArray) -> Terms:
        value, rate, bend = self.survival(-z)
        return value, -rate, bend

    def quantile(self, failed: Floats, survived: Floats) -> Floats:
        return np.log(failed) - np.log(survived)


class Loglogistic(Law):
    name = "loglogistic"
    far_tail = 22.0
    power_tail = True

    def standard(self, b: float) -> Standard:
        return Logistic()

    def mean(self, *values: float) -> float:
        scale, shape = values
        if shape <= 1:
            raise NoSolutionError(
                "fit is log-logistic with a shape of 1 or less, whose mean is infinite; "
                "use LIFE_AT(0.5, fit) for the median life"
            )
        return scale * (math.pi / shape) / math.sin(math.pi * min(1, shape - 1) / shape)
