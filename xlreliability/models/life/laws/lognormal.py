"""The lognormal law: P(t) = 1 − Φ((ln t − mu)/sigma)."""

import math

import numpy as np

from xlreliability.models.life.axis import Axis, LogAxis
from xlreliability.models.life.laws.base import Curve, Law, Quantity, Standard, shape_quantity
from xlreliability.models.life.laws.normal import StandardNormal


class Lognormal(Law):
    name = "lognormal"
    parameters = ("mu", "sigma")
    far_tail = 2000.0

    def standard(self, b: float) -> Standard:
        return StandardNormal()

    def curve(self, *values: float) -> Curve:
        mu, sigma = values
        pivot = min(max(mu, -700), 700)
        return Curve(self, LogAxis(math.exp(pivot)), (mu - pivot) / sigma, 1 / sigma)

    def quantities(self, axis: Axis) -> list[Quantity]:
        mu = Quantity(lambda curve: curve.a / curve.b, lambda y: y + math.log(axis.unit), lambda _: 1.0)
        return [mu, shape_quantity(lambda b: 1 / b)]

    def mean(self, *values: float) -> float:
        mu, sigma = values
        return float(np.exp(mu + sigma * sigma / 2))

    def first_hazard(self, *values: float) -> float:
        return 0.0
