"""The Weibull law: P(t) = exp(−(t/scale)^shape)."""

import numpy as np

from xlreliability.arrays import FloatArray, Floats
from xlreliability.models import weibull
from xlreliability.models.life.laws.base import Law, Standard, Terms, log_complement, tail_terms


class SmallestExtreme:
    """Survival is exp(−e^z)."""

    def density(self, z: FloatArray) -> Terms:
        log_survival = -np.exp(z)
        return z + log_survival, 1 + log_survival, log_survival

    def survival(self, z: FloatArray) -> Terms:
        log_survival = -np.exp(z)
        return log_survival, log_survival, log_survival

    def failure(self, z: FloatArray) -> Terms:
        spent = np.exp(np.clip(z, -700, 700))
        value = np.where(z < -700, z, log_complement(-spent))
        return tail_terms(value, spent / np.expm1(spent), 1 - spent, -spent)

    def quantile(self, failed: Floats, survived: Floats) -> Floats:
        return np.log(np.where(failed < 0.5, -np.log1p(-failed), -np.log(survived)))


class Weibull(Law):
    name = "weibull"
    log_linear_hazard = True
    far_tail = 16.0

    def standard(self, b: float) -> Standard:
        return SmallestExtreme()

    def mean(self, *values: float) -> float:
        return float(weibull.mean(*values))

    def hazard(self, t: FloatArray, *values: float) -> Floats:
        return weibull.hazard(t, *values)
