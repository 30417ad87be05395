"""Likelihood-ratio bounds: the extremes of a quantity over the curves whose log-likelihood is above a cut.

Those curves fill a convex patch of the (a, b) plane. Every quantity rises with a, so its extremes lie on the patch's
two edges. Points on the edges are kept, and serve every quantity that is asked for.

With left truncation the patch need not be convex, and it is open if it reaches the curves that end nearly all lives
before the first entry.
"""

import math
from functools import cached_property

from xlreliability.errors import NoSolutionError
from xlreliability.models.life import search
from xlreliability.models.life.laws.base import Curve, Quantity
from xlreliability.models.life.maximum import Maximum, best_a

_LEAST_B = 1e-12  # of the best b; a patch that gets this far goes on to 0
_MOST_LOG_B = 200.0


class Region:
    """The curves within `drop` of a maximum. `least_b` keeps b at or above a value."""

    def __init__(self, best: Maximum, drop: float, least_b: float = 0.0) -> None:
        self._best, self._drop, self._least_b = best, max(drop, 0.0), least_b
        self._floor = math.log(best.curve.b / least_b if least_b else 1 / _LEAST_B)
        self._edges: dict[tuple[int, float], Curve] = {}

    @property
    def reaches_floor(self) -> bool:
        """Whether the patch is cut off at the least b, and not closed."""
        return not self._best.curve.law.fixed_b and self._reach[0] == self._floor

    def extreme(self, quantity: Quantity, side: int) -> float:
        """The highest measure for side 1, the lowest for side −1. Infinite where there is no limit."""

        def height(x: float) -> float:
            return side * quantity.measure(self._edge(side, x))

        if self._best.curve.law.fixed_b or math.isinf(quantity.measure(self._best.curve)):
            return side * height(0.0)
        if quantity.shape_only and self._opens_at_least_b and height(0.0) > height(1.0):
            return side * math.inf
        if not quantity.shape_only and side < 0 and self._is_open:
            return -math.inf
        if self.reaches_floor and not self._least_b and height(0.0) - height(1 / 8) > 1e-3:
            return side * math.inf
        if quantity.shape_only:
            return side * max(height(0.0), height(1.0))
        return side * search.peak(height, pieces=4, halvings=9)[1]

    def boundary(self, points: int) -> list[Curve]:
        """Curves up one edge and back down the other, `points` on each."""
        if self._best.curve.law.fixed_b:
            return [self._edge(side, 0.0) for side in (1, -1)]
        if (self.reaches_floor and not self._least_b) or self._is_open:
            raise NoSolutionError("the data set no bound on the spread of lives; add data, or lower the confidence")
        places = [index / points for index in range(points + 1)]
        return [self._edge(1, x) for x in places] + [self._edge(-1, x) for x in places[::-1]]

    @cached_property
    def _is_open(self) -> bool:
        """Whether the lower edge reaches the likelihood's least a."""
        likelihood = self._best.likelihood
        if likelihood.least_a(self._best.curve.b) == -math.inf:
            return False

        def at_limit(x: float) -> float:
            b = self._b(x)
            value = likelihood.along_a(likelihood.least_a(b), b).value
            return value if math.isfinite(value) else -math.inf

        return search.peak(at_limit, pieces=16, halvings=6)[1] >= self._best.point.value - self._drop - 1e-6

    @property
    def _opens_at_least_b(self) -> bool:
        """Whether the patch goes on to a b of 0, beyond where the searches stop."""
        return self._is_open and not self._best.curve.law.power_tail and not self._least_b

    def _b(self, x: float) -> float:
        """The b a share x along an edge. The cosine spaces the points evenly round the patch's ends."""
        down, up = self._reach
        return self._best.curve.b * math.exp((up + down) * (1 - math.cos(math.pi * x)) / 2 - down)

    @cached_property
    def _reach(self) -> tuple[float, float]:
        """How far ln b goes down and up from its best."""
        best = self._best
        if best.curve.law.fixed_b or not self._drop:
            return 0.0, 0.0
        level = math.sqrt(2 * self._drop)
        guess = min(level / math.sqrt(max(-best.point.profile_curvature * best.curve.b**2, 1e-6)), 1.0)
        return (
            search.crossing(lambda x: self._fall(best.curve.b * math.exp(-x)), level, guess, self._floor),
            search.crossing(lambda x: self._fall(best.curve.b * math.exp(x)), level, guess, _MOST_LOG_B),
        )

    def _ridge(self, b: float) -> float:
        best = self._best
        return best_a(best.likelihood, best.curve.a + best.point.ridge * (b - best.curve.b), b)

    def _fall(self, b: float) -> float:
        """The root of twice the profile's fall, which is nearly straight in ln b."""
        fall = self._best.point.value - self._best.likelihood.along_a(self._ridge(b), b).value
        return math.sqrt(2 * max(fall, 0.0)) if math.isfinite(fall) else math.inf

    def _edge(self, side: int, x: float) -> Curve:
        """The point a share x along an edge."""
        if (side, x) not in self._edges:
            b = self._b(x)
            if 0 < x < 1:
                # Starting from the two coarser points beside it makes a point the same whatever was asked before.
                apart = 1 / x.as_integer_ratio()[1]
                a = self._cross((self._edge(side, x - apart).a + self._edge(side, x + apart).a) / 2, b, side)
            else:
                a = self._ridge(b)
                if self._best.curve.law.fixed_b or (x == 0 and self.reaches_floor):
                    a = self._cross(a, b, side)
            self._edges[side, x] = self._best.curve._replace(a=a, b=b)
        return self._edges[side, x]

    def _cross(self, guess: float, b: float, side: int) -> float:
        """The a at which the likelihood falls to the cut, by solving its parabola again and again."""
        likelihood, cut = self._best.likelihood, self._best.point.value - self._drop

        def step_at(a: float) -> float:
            point = likelihood.along_a(a, b)
            if not math.isfinite(point.value + point.a + point.aa):
                return math.inf  # only the upper tail overflows
            spare, outward, bend = point.value - cut, side * point.a, max(-point.aa, 1e-300)
            square = outward * outward + 2 * bend * spare
            if square <= 0:
                return point.a / bend
            if outward >= 0:
                return side * (outward + math.sqrt(square)) / bend
            return side * 2 * spare / (math.sqrt(square) - outward) if square < math.inf else -side * math.inf

        return search.root(step_at, guess, 1e-5 * likelihood.step_size(b), likelihood.least_a(b))
