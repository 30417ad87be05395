"""The normal law: P(t) = 1 − Φ((t − mu)/sigma)."""

import math

import numpy as np

from xlreliability.arrays import FloatArray, Floats
from xlreliability.models.life.axis import Axis, LinearAxis
from xlreliability.models.life.laws.base import Curve, Law, Quantity, Standard, Terms, shape_quantity, tail_terms

_LOG_PEAK = -math.log(2 * math.pi) / 2


class StandardNormal:
    """Survival is 1 − Φ(z)."""

    def density(self, z: FloatArray) -> Terms:
        return _LOG_PEAK - 0.5 * z * z, -z, np.full_like(z, -1.0)

    def survival(self, z: FloatArray) -> Terms:
        value, rate, bend = self.failure(-z)
        return value, -rate, bend

    def failure(self, z: FloatArray) -> Terms:
        from scipy import special

        value = special.log_ndtr(z)
        rate = np.exp(_LOG_PEAK - 0.5 * z * z - value)
        if z.min(initial=0) < -10:  # that difference loses its digits far out
            rate = math.sqrt(2 / math.pi) / special.erfcx(z / -math.sqrt(2))
        return tail_terms(value, rate, -z, -1.0)

    def quantile(self, failed: Floats, survived: Floats) -> Floats:
        from scipy import special

        return np.where(failed < 0.5, special.ndtri(failed), -special.ndtri(survived))


class Normal(Law):
    name = "normal"
    parameters = ("mu", "sigma")
    logarithmic = False
    far_tail = 2000.0

    def standard(self, b: float) -> Standard:
        return StandardNormal()

    def curve(self, *values: float) -> Curve:
        return Curve(self, LinearAxis(values[0], values[1]), 0.0, 1.0)

    def quantities(self, axis: Axis) -> list[Quantity]:
        def sigma(measure: float) -> Floats:
            return axis.unit * np.exp(measure)

        mu = Quantity(lambda curve: curve.a / curve.b, axis.time, lambda _: axis.unit)
        return [mu, shape_quantity(lambda b: 1 / b)._replace(value=sigma, rate=sigma)]

    def mean(self, *values: float) -> float:
        return values[0]

    def first_hazard(self, *values: float) -> float:
        return 0.0
