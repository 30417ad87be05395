"""A fitted law, with standard errors and confidence bounds."""

import math
from collections.abc import Callable
from functools import cache
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from xlreliability.arrays import FloatArray
from xlreliability.errors import DomainError
from xlreliability.models.life import search
from xlreliability.models.life.adjusted import AdjustedRegion
from xlreliability.models.life.axis import LogAxis
from xlreliability.models.life.existence import require_in_range
from xlreliability.models.life.laws.base import Curve, Quantity
from xlreliability.models.life.maximum import Maximum
from xlreliability.models.life.region import Region
from xlreliability.models.life.sample import Sample

_STEP = 1e-3


class Estimate(NamedTuple):
    """A value with its standard error and bounds. NaN stands for one that does not exist."""

    value: float
    std_error: float
    lower: float
    upper: float


def two_sided_z(confidence: float) -> float:
    """The standard normal value that encloses this share."""
    return -NormalDist().inv_cdf((1 - confidence) / 2)


class Fit:
    """The maximum-likelihood fit of a law, with bounds at one confidence by one method.

    `bounds` is "likelihood", "adjusted" or "fisher".
    """

    def __init__(self, sample: Sample, best: Maximum, confidence: float, bounds: str) -> None:
        self.sample, self.best, self.curve, self.law = sample, best, best.curve, best.curve.law
        self._z = two_sided_z(confidence)
        self._drop = self._z**2 / 2
        self._fisher = bounds == "fisher" or self._too_fine()
        self._region = Region(best, self._drop)
        self._adjusted = AdjustedRegion(sample, best, self._z) if bounds == "adjusted" else None

    @property
    def loglik(self) -> float:
        return self.best.loglik

    def parameters(self) -> list[Estimate]:
        """In the order of the law's names."""
        require_in_range(self.curve)
        return [self.estimate(quantity) for quantity in self.curve.law.quantities(self.curve.axis)]

    def survival(self, t: float) -> Estimate:
        """The probability of no failure by t."""
        law, times = self.curve.law, np.array([t])
        if t == 0 and law.logarithmic:
            return Estimate(1.0, 0.0, 1.0, 1.0)
        position = cache(lambda axis: float(axis.position(times)[0]))
        quantity = Quantity(
            lambda curve: -law.score(curve.b * position(curve.axis) - curve.a, curve.b),
            lambda measure: law.survival_of(-measure),
        )
        return self.estimate(quantity)

    def life(self, survival: float) -> Estimate:
        """The age that this share of units reaches."""
        law, axis = self.curve.law, self.curve.axis
        if survival == 1:
            return self._start_of_life()
        quantile = cache(lambda b: float(law.standard(b).quantile(1 - survival, survival)))

        def measure(curve: Curve) -> float:
            y = (quantile(curve.b if law.has_shape_parameter else 1.0) + curve.a) / curve.b
            return float(np.log(curve.axis.time(y) / axis.unit)) if law.has_location else y

        return self.estimate(Quantity(measure, axis.age if isinstance(axis, LogAxis) else axis.time))

    def survivals(self, times: FloatArray) -> list[Estimate]:
        return list(map(self.survival, times.tolist()))

    def lives(self, survivals: FloatArray) -> list[Estimate]:
        return list(map(self.life, survivals.tolist()))

    def boundary(self, points: int = 32) -> list[Curve]:
        """Curves in order round the edge of the likelihood region: `points`, a power of 2, on each side.

        The extremes of any function over them are its likelihood bounds, to about (π/points)²/8 of their distance.
        """
        return self._region.boundary(points)

    def _start_of_life(self) -> Estimate:
        start = float(self.curve.time(-math.inf))
        return Estimate(start, 0.0, start, start)

    def estimate(self, quantity: Quantity) -> Estimate:
        """Any quantity, with its bounds."""
        middle = quantity.measure(self.curve)
        spread = self._spread(quantity.measure) if self._fisher or quantity.rate else math.nan
        if not self._fisher:
            ends = [min(self._extreme(quantity, -1), middle), max(self._extreme(quantity, 1), middle)]
        elif math.isfinite(spread):
            ends = [middle - self._z * spread, middle + self._z * spread]
        else:
            ends = [-math.inf, math.inf]
        std_error = spread * float(quantity.rate(middle)) if quantity.rate else math.nan
        return Estimate(float(quantity.value(middle)), std_error, *(float(quantity.value(end)) for end in ends))

    def _spread(self, measure: Callable[[Curve], float]) -> float:
        """The standard error by the delta method, from the observed information.

        It has two independent parts: from a at this b, and from b with a following it.
        """
        (law, axis, a, b), point = self.curve, self.best.point
        if not point.aa < 0:
            return math.inf
        step = _STEP * self.best.likelihood.step_size(b) + 1e-9 * abs(a)
        across = search.slope(lambda shift: measure(Curve(law, axis, a + shift, b)), step) / math.sqrt(-point.aa)
        if law.fixed_b:
            return abs(across)
        along = search.slope(lambda shift: measure(Curve(law, axis, a + point.ridge * shift, b + shift)), _STEP * b)
        curvature = point.profile_curvature
        return math.hypot(across, along / math.sqrt(-curvature)) if curvature < 0 else math.inf

    def _extreme(self, quantity: Quantity, side: int) -> float:
        return (self._adjusted or self._region).extreme(quantity, side)

    def _too_fine(self) -> bool:
        """Whether rounding hides the likelihood's fall. The bounds are then so close that both methods agree."""
        noise = 1e-16 * (abs(self.best.point.value) + self.best.likelihood.exact_failures)
        if noise < 1e-7 * self._drop:
            return False
        spreads = (Fit._spread(self, lambda curve: curve.a), Fit._spread(self, lambda curve: math.log(curve.b)))
        if self._z * max(spreads) < 1e-2:
            return True
        if noise < 1e-3 * self._drop:
            return False
        raise DomainError('counts are too large for likelihood-ratio bounds on these data; set bounds to "fisher"')
