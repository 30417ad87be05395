"""Standard errors and bounds of a fit with a failure-free period."""

import math
from collections.abc import Callable
from functools import cache, cached_property

from xlreliability.models.life import search
from xlreliability.models.life.fit import Estimate, Fit
from xlreliability.models.life.laws.base import Curve, Quantity
from xlreliability.models.life.location import SPACING, STEP, LocationProfile
from xlreliability.models.life.maximum import Maximum, maximise
from xlreliability.models.life.region import Region


class LocationFit(Fit):
    """The uncertainty of the location comes on top of that of the two-parameter fit at each location.

    Where the likelihood is unbounded, any curve with a shape below 1 can be made likely by moving its location up to
    the first failure. So likelihood-ratio bounds range over the shapes of 1 or more.
    """

    def __init__(self, profile: LocationProfile, confidence: float, bounds: str) -> None:
        self._profile = profile
        self._x, self._smooth = profile.best
        super().__init__(profile.sample, profile.at(self._x), confidence, bounds)
        self._least_b = 1.0 if profile.unbounded and self.curve.b >= 1 else 0.0
        self._region_at = cache(self._region_for)

    def parameters(self) -> list[Estimate]:
        return [*super().parameters(), self._start_of_life()]

    def boundary(self, points: int = 32) -> list[Curve]:
        """The edges of the region's slices at seventeen locations, one after another."""
        return [curve for index in range(17) for curve in self._region_at(index / 16).boundary(points)]

    def _start_of_life(self) -> Estimate:
        axis = self._profile.axis(self._x)
        std_error = axis.gap * self._x_spread if self._smooth else math.nan
        if not self._fisher:
            lower, upper = (self._profile.axis(x).location for x in self._reach)
            return Estimate(
                axis.location, std_error, lower, axis.first if self._reach[1] >= self._profile.last else upper
            )
        margin = self._z * std_error if self._smooth else math.inf
        return Estimate(
            axis.location, std_error, max(axis.location - margin, 0.0), min(axis.location + margin, axis.first)
        )

    @cached_property
    def _x_spread(self) -> float:
        return 1 / math.sqrt(-self._profile.curvature(self._x))

    def _spread(self, measure: Callable[[Curve], float]) -> float:
        if not self._smooth:
            return super()._spread(measure)
        moved = search.slope(lambda shift: measure(self._profile.at(self._x + shift).curve), STEP)
        return math.hypot(super()._spread(measure), moved * self._x_spread)

    def _allowed(self, x: float) -> Maximum:
        """The best fit at x with a shape that bounds may take."""
        best = self._profile.at(x)
        if best.curve.b >= self._least_b:
            return best
        return maximise(self.sample, self.curve.law, self._least_b, axis=best.curve.axis)

    def _fall(self, x: float) -> float:
        if self._profile.loglik(x) == -math.inf:
            return math.inf
        return math.sqrt(2 * max(self.best.loglik - self._allowed(x).loglik, 0.0))

    @cached_property
    def _reach(self) -> tuple[float, float]:
        """The least and the greatest x above the cut."""
        return self._walk(0.0, -1), self._walk(self._profile.last, 1)

    def _walk(self, end: float, side: int) -> float:
        """Steps towards `end`, so as to stop where the profile first falls to the cut."""
        room, near = side * (end - self._x), 0.0
        while near < room:
            far = min(near + SPACING * max(1.0, near / 4), room)
            if self._fall(self._x + side * far) > self._z:
                gone = search.crossing(lambda step: self._fall(self._x + side * step), self._z, far, far)
                return self._x + side * gone
            near = far
        return end

    def _region_for(self, share: float) -> Region:
        low, high = self._reach
        best = self._allowed(low + (high - low) * (1 - math.cos(math.pi * share)) / 2)
        return Region(best, self._drop - (self.best.loglik - best.loglik), self._least_b)

    def _extreme(self, quantity: Quantity, side: int) -> float:
        pieces = 16 if self._reach[1] - self._reach[0] > 8 else 8
        height = search.peak(lambda share: side * self._region_at(share).extreme(quantity, side), pieces, 5)[1]
        if quantity.shape_only and side < 0 and self._least_b and -height < 1e-9:
            return -math.inf  # the data allow a shape of 1, and below that the likelihood sets no limit
        return side * height
