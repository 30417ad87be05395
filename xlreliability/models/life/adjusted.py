"""Likelihood bounds with the r* correction, which keep their confidence with few failures.

r is the signed root of the likelihood ratio, and a likelihood bound is where |r| reaches the normal quantile. An
adjusted bound is where r* = r + ln(u/r)/r does. `canonical` supplies the parameter φ in which u is measured.

A given shape, life or survival confines (a, b) to a straight line, so each r* takes one search along a line.
"""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xlreliability.arrays import FloatArray
from xlreliability.errors import NoSolutionError
from xlreliability.models.life import search
from xlreliability.models.life.canonical import Canonical, Phi, canonical_parameter
from xlreliability.models.life.laws.base import Curve, Law, Quantity
from xlreliability.models.life.likelihood import Point
from xlreliability.models.life.maximum import Maximum, best_a
from xlreliability.models.life.mixture import MixtureLaw
from xlreliability.models.life.sample import Sample

# What tests/benchmarks/coverage.py shows. The normal distribution is the lognormal one on another axis.
FEWEST_FAILURES = 2
SHOWN_LAWS = ("weibull", "lognormal", "loglogistic", "normal")

# The search for a bound runs over asinh(standard errors from the estimate). At the estimate itself, r* is 0/0.
_NEAREST, _FARTHEST = 0.02, 20.0


def why_not_adjusted(sample: Sample, law: Law | MixtureLaw) -> str | None:
    """The reason to refuse adjusted bounds for these data, if there is one."""
    if law.name not in SHOWN_LAWS:
        case = f'the law "{law.name}"'
    elif sample.has_intervals:
        case = "failures found at inspections"
    elif sample.is_truncated:
        case = "units that entered late"
    elif sample.failures < FEWEST_FAILURES:
        case = f"fewer than {FEWEST_FAILURES} failures"
    else:
        return None
    return f'"adjusted" bounds have not been shown to hold for {case}; set bounds to "likelihood"'


class Roots(NamedTuple):
    """The signed root of the likelihood ratio, and its corrected form. Both rise with the quantity."""

    r: float
    r_star: float


class AdjustedRegion:
    """The values of a quantity at which |r*| is at most `z`."""

    def __init__(self, sample: Sample, best: Maximum, z: float) -> None:
        self._sample, self._best, self._z = sample, best, z

    def extreme(self, quantity: Quantity, side: int) -> float:
        """The highest measure for side 1, the lowest for side −1. It never lies across the estimate."""
        fitted, point = self._best.curve, self._best.point
        if math.isinf(middle := quantity.measure(fitted)):
            return middle
        b_error = 1 / math.sqrt(-point.profile_curvature)
        if quantity.shape_only:
            rising = quantity.measure(fitted._replace(b=2 * fitted.b)) > middle
            unit = b_error / fitted.b * (side if rising else -side)
        else:
            unit = side * math.hypot((_pivot(quantity, fitted) - point.ridge) * b_error, 1 / math.sqrt(-point.aa))

        def curve_at(x: float) -> Curve:
            if quantity.shape_only:
                return fitted._replace(b=fitted.b * math.exp(min(max(unit * math.sinh(x), -300), 300)))
            return fitted._replace(a=fitted.a + unit * math.sinh(x))

        def rise(x: float) -> float:
            return side * self.roots(quantity, curve_at(_NEAREST + x)).r_star - start

        start = 0.0
        if (start := rise(0.0)) >= self._z:
            return middle
        x = search.crossing(rise, self._z - start, math.asinh(self._z - start), _FARTHEST)
        return quantity.measure(curve_at(_NEAREST + x)) if x < _FARTHEST else side * math.inf

    def roots(self, quantity: Quantity, curve: Curve) -> Roots:
        """r and r* for the hypothesis that the quantity is what it is under `curve`, which is on the fit's axis."""
        fitted, top = self._best.curve, self._best.point
        side = math.copysign(1, quantity.measure(curve) - quantity.measure(fitted))
        along = (1.0, 0.0) if quantity.shape_only else (_pivot(quantity, curve), 1.0)
        try:
            a, b = self._best_at_shape(curve.b) if quantity.shape_only else self._best_through(curve, along[0])
        except NoSolutionError:
            return Roots(side * math.inf, side * math.inf)
        point = self._best.likelihood.at(a, b)
        r = math.sqrt(2 * max(top.value - point.value, 0.0))
        at_fit, phi = self._phi_at_fit, self._canonical.at(a, b, point)
        u = (
            _cross(phi.value - at_fit.value, along[0] * phi.a + along[1] * phi.b)
            / _cross(at_fit.a, at_fit.b)
            * np.sqrt(top.aa * top.profile_curvature / -_curvature(point, *along))
            * np.sign((a - fitted.a) * along[1] - (b - fitted.b) * along[0])
        )
        # Far out, beyond any usual confidence, Skovgaard's u can change its sign or overflow. r is all there is then.
        return Roots(side * r, side * (r + math.log(u / r) / r if r and 0 < u < math.inf else r))

    @cached_property
    def _canonical(self) -> Canonical:
        return canonical_parameter(self._sample, self._best.curve)

    @cached_property
    def _phi_at_fit(self) -> Phi:
        return self._canonical.at(self._best.curve.a, self._best.curve.b, self._best.point)

    def _best_at_shape(self, b: float) -> tuple[float, float]:
        best = self._best
        return best_a(best.likelihood, best.curve.a + best.point.ridge * (b - best.curve.b), b), b

    def _best_through(self, curve: Curve, y: float) -> tuple[float, float]:
        """The best (a, b) among the curves that meet `curve` at the position y."""
        fitted, top, likelihood = self._best.curve, self._best.point, self._best.likelihood
        z = curve.b * y - curve.a

        def step_at(log_b: float) -> float:
            if abs(log_b) > 300:
                raise search.beyond_precision()
            b = math.exp(log_b)
            point = likelihood.along_a(b * y - z, b)
            slope, curvature = y * point.a + point.b, _curvature(point, y, 1.0)
            if not -math.inf < curvature < 0:
                # The longest time has overflowed. A steeper curve lowers its z only if it lies before y.
                return math.copysign(math.inf, y - fitted.axis.position(np.array([self._sample.longest_run]))[0])
            return math.log1p(max(-slope / curvature / b, -0.9))

        # The start is where a quadratic log-likelihood would have its best.
        shift = (fitted.a - (fitted.b * y - z)) * (y * top.aa + top.ab) / _curvature(top, y, 1.0) / fitted.b
        start = math.log(fitted.b) + math.copysign(math.log1p(abs(shift)), shift)
        b = math.exp(search.root(step_at, start, 1e-6))
        return b * y - z, b


def _pivot(quantity: Quantity, curve: Curve) -> float:
    """The position at which all the curves meet that share this curve's value of the quantity.

    At one b the measure is linear in a, so two values find the a that goes with twice the b.
    """
    a, level = 2 * curve.a, quantity.measure(curve)
    step = 1 + abs(a) + abs(level)
    low, high = (quantity.measure(curve._replace(a=each, b=2 * curve.b)) for each in (a, a + step))
    return (curve.a + step * ((level - low) / (high - low))) / curve.b


def _curvature(point: Point, a: float, b: float) -> float:
    """The second derivative of the log-likelihood along the direction (a, b)."""
    return a * a * point.aa + 2 * a * b * point.ab + b * b * point.bb


def _cross(first: FloatArray, second: FloatArray) -> float:
    return float(first[0] * second[1] - first[1] * second[0])
