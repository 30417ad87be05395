"""The exponential law: P(t) = exp(−t/mean), which is the Weibull law of shape 1."""

import numpy as np

from xlreliability.arrays import FloatArray, Floats
from xlreliability.models.life.axis import Axis
from xlreliability.models.life.laws.base import Curve, Quantity
from xlreliability.models.life.laws.weibull import Weibull


class Exponential(Weibull):
    name = "exponential"
    parameters = ("mean",)
    fixed_b = 1.0
    far_tail = np.inf

    def curve(self, *values: float) -> Curve:
        return super().curve(values[0], 1.0)

    def quantities(self, axis: Axis) -> list[Quantity]:
        return super().quantities(axis)[:1]

    def mean(self, *values: float) -> float:
        return values[0]

    def first_hazard(self, *values: float) -> float:
        return 1 / values[0]

    def hazard(self, t: FloatArray, *values: float) -> Floats:
        return np.full_like(t, 1 / values[0])
