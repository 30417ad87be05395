"""Independent competing risks: a unit fails by whichever of its failure modes comes first."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from xlreliability.arrays import FloatArray, Floats
from xlreliability.errors import NoSolutionError
from xlreliability.models.bisection import crossings
from xlreliability.models.life.distribution import Parametric
from xlreliability.models.life.laws.base import Curve
from xlreliability.models.quadrature import panel_rule

# The cumulative hazards of each mode at which a panel of the quadrature ends.
_HAZARDS = np.concatenate([np.exp(np.arange(-46.0, 0.0, 2.0)), 1.4 ** np.arange(20.0), [700.0]])


class CompetingRisks:
    """The life of a whole unit, whose modes all follow the same law. Its survival is the product of theirs."""

    def __init__(self, modes: Sequence[Parametric]) -> None:
        self._modes, self._law = modes, modes[0].law
        self._curves = [mode.curve for mode in modes]

    def survival(self, t: FloatArray) -> Floats:
        return math.prod(mode.survival(t) for mode in self._modes)

    def hazard(self, t: FloatArray) -> Floats:
        return sum(mode.hazard(t) for mode in self._modes)

    def life(self, survival: FloatArray) -> Floats:
        # By then no mode has done more than all together, and some mode has done at least an equal part.
        spent = -np.log(survival)
        low, high = (
            np.min([self._x(curve, part) for curve in self._curves], axis=0)
            for part in (spent / len(self._modes), spent)
        )
        return self._time(crossings(lambda x: -self._log_survival(x) - spent, low, high))

    def shares(self) -> list[float]:
        """Each mode's chance of being the one that ends the life: ∫ hazard of the mode · survival of the unit."""
        return [float(np.exp(mass).sum()) for mass in self._log_masses[1]]

    def mean(self) -> float:
        x, masses = self._log_masses
        if not self._law.logarithmic:
            return float(sum(np.sum(x * np.exp(mass)) for mass in masses))
        mean = float(sum(np.exp(x + mass).sum() for mass in masses))
        if not self._law.power_tail:
            return mean
        if (power := sum(curve.b for curve in self._curves)) <= 1:
            raise NoSolutionError(
                "the shapes of the log-logistic modes in fit add up to 1 or less, so the mean is infinite; "
                "use LIFE_AT(0.5, fit) for the median life"
            )
        end = self._edges[-1:]
        return mean + float(np.exp(end + self._log_survival(end))[0]) * power / (power - 1)

    @cached_property
    def _edges(self) -> FloatArray:
        """Panels in x, which is ln t, or t under the normal law. They stop where nothing is left to count."""
        each = [self._x(curve, _HAZARDS) for curve in self._curves]
        edges = np.unique(each)
        edges = edges[np.isfinite(edges)]
        if not self._law.power_tail:
            edges = edges[edges <= min(part[-1] for part in each)]
        return edges

    @cached_property
    def _log_masses(self) -> tuple[FloatArray, list[FloatArray]]:
        """The nodes in x, and for each mode the logarithm of its chance of ending the life at each."""
        x, weights = (part.ravel() for part in panel_rule(self._edges))
        whole = np.log(weights) + self._log_survival(x)
        masses = []
        for curve in self._curves:
            rate = -curve.standard.survival(self._z(curve, x))[1] * curve.b
            masses.append(whole + np.log(rate if self._law.logarithmic else rate / curve.axis.unit))
        return x, masses

    def _log_survival(self, x: FloatArray) -> FloatArray:
        return sum((curve.standard.survival(self._z(curve, x))[0] for curve in self._curves), np.zeros(x.shape))

    def _z(self, curve: Curve, x: FloatArray) -> FloatArray:
        return curve.b * (x - math.log(curve.axis.unit)) - curve.a if self._law.logarithmic else curve.z(x)

    def _x(self, curve: Curve, spent: FloatArray) -> FloatArray:
        """Where a mode's cumulative hazard is `spent`."""
        y = (curve.standard.quantile(-np.expm1(-spent), np.exp(-spent)) + curve.a) / curve.b
        return np.asarray(y + math.log(curve.axis.unit) if self._law.logarithmic else curve.axis.time(y))

    def _time(self, x: FloatArray) -> FloatArray:
        return np.exp(x) if self._law.logarithmic else x
