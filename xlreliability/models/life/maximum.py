"""Finds the maximum of a two-parameter likelihood.

Without truncation it is concave, and Newton's method from a fair start is enough. With truncation it need not be,
and its profile in b is scanned for the highest point, which may lie at a limit.
"""

import math
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from xlreliability.errors import NoSolutionError
from xlreliability.models.life import search
from xlreliability.models.life.axis import Axis, LinearAxis, LogAxis
from xlreliability.models.life.existence import no_maximum_after_entry, require_enough, require_rising_trend
from xlreliability.models.life.laws.base import Curve, Law
from xlreliability.models.life.likelihood import Likelihood, Point
from xlreliability.models.life.sample import Sample

FULL_PRECISION = 1e-10  # of the last Newton step, which leaves an error of its square
_NEWTON_STEPS = 12
_MANY_ROWS, _THINNING = 20_000, 17
_SCAN_RANGE, _SCAN_DEPTH = 20.0, 6.0  # in ln b, and in the log-likelihood
_MARGIN = 1e-7  # by which a maximum must beat a limit, whose value is known no better


class Maximum(NamedTuple):
    """The best curve, and the log-likelihood around it."""

    likelihood: Likelihood
    curve: Curve
    point: Point

    @property
    def loglik(self) -> float:
        return self.point.value + self.likelihood.constant


def maximise(
    sample: Sample,
    law: Law,
    fixed_b: float | None = None,
    *,
    axis: Axis | None = None,
    start: tuple[float, float] | None = None,
    tolerance: float = FULL_PRECISION,
) -> Maximum:
    """The maximum-likelihood curve, or a `NoSolutionError` that says why there is none.

    `start` is a guess at (a, b) on `axis`.
    """
    fixed_b = fixed_b or law.fixed_b
    require_enough(sample, law, fixed_b)
    likelihood = Likelihood(sample, law, axis or central_axis(sample, law))
    a, b = start or _start(sample, likelihood, fixed_b)
    if fixed_b:
        a = best_a(likelihood, a, b)
        if a <= likelihood.least_a(b):
            raise search.beyond_precision()
        point = likelihood.at(a, b)
    elif likelihood.is_truncated:
        a, b, point = _truncated(sample, likelihood, a, b, tolerance)
    else:
        require_rising_trend(likelihood)
        a, b, point = _newton(likelihood, a, b, tolerance) or _bracketed(likelihood, a, b)
    return Maximum(likelihood, Curve(law, likelihood.axis, a, b), point)


def central_axis(sample: Sample, law: Law) -> Axis:
    """An axis that pivots on the row with the most failures, where the derivatives cancel least."""
    times = np.concatenate([sample.failed.times, sample.interval_censored.upper])
    counts = np.concatenate([sample.failed.counts, sample.interval_censored.counts])
    pivot = min(float(times[counts.argmax()]), sample.longest_run)
    if law.logarithmic:
        return LogAxis(pivot or sample.longest_run)
    return LinearAxis(pivot, sample.longest_run - sample.first_failure)


def _start(sample: Sample, likelihood: Likelihood, fixed_b: float | None) -> tuple[float, float]:
    """b from the spread of the rows, and the a that is best for a Weibull law with that b.

    A long log starts from the fit of a part of it instead, which saves half the steps.
    """
    if len(sample.failed.times) > _MANY_ROWS and not sample.is_truncated:
        with suppress(NoSolutionError):
            near = maximise(sample.thinned(_THINNING), likelihood.law, fixed_b, axis=likelihood.axis, tolerance=0.01)
            return near.curve.a, near.curve.b
    parts = [
        (points.y, points.counts) for points in (likelihood.failed, likelihood.running, likelihood.failed_by) if points
    ]
    parts += [(spans.ends[1], spans.counts) for spans in likelihood.spans]
    y, counts = (np.concatenate(part) for part in zip(*parts, strict=True))
    low, high = likelihood.axis.position(np.array([sample.first_failure, sample.longest_run])).tolist()
    y = np.minimum(y - high, 0.0)
    if not (b := fixed_b):
        inner = np.maximum(y, low - high)
        inner -= inner.sum() / len(y)
        b = 1.2 / max(math.sqrt(np.sum(inner * inner) / len(y)), (high - low) / 30)
    exposure = np.sum(counts * np.exp(b * y))
    if sample.is_truncated:
        entered = sample.entered.where(likelihood.axis.holds(sample.entered.times))
        before = np.sum(entered.counts * np.exp(b * (likelihood.axis.position(entered.times) - high)))
        exposure = max(exposure - before, 1e-12 * exposure)
    return b * high + math.log(exposure / sample.failures + 1e-300), b


def _newton(likelihood: Likelihood, a: float, b: float, tolerance: float) -> tuple[float, float, Point] | None:
    """Newton's method, which settles ordinary data in five or six steps. None where it does not."""
    for _ in range(_NEWTON_STEPS):
        point = likelihood.at(a, b)
        if not (point.aa < 0 and point.profile_curvature < 0 and math.isfinite(sum(point))):
            return None
        step_b = max(-point.profile_slope / point.profile_curvature, -0.7 * b)
        step_a = point.ridge * step_b - point.a / point.aa
        a, b = a + step_a, b + step_b
        if abs(step_b) <= tolerance * b and abs(step_a) <= tolerance * (1 + abs(a)):
            return a, b, point
    return None


def _truncated(
    sample: Sample, likelihood: Likelihood, a: float, b: float, tolerance: float
) -> tuple[float, float, Point]:
    """The highest maximum, provided that no limit of the law is as high."""
    near = _newton(likelihood, a, b, tolerance)
    if near and near[0] <= likelihood.least_a(near[1]) + 1:
        near = None
    # Without intervals, the Weibull hazard is log-linear in two parameters, in which the likelihood is concave.
    # A rough fit starts beside its answer, and needs no scan either.
    if near and (tolerance > FULL_PRECISION or (likelihood.law.log_linear_hazard and not sample.has_intervals)):
        return near
    top, limit = _scan(likelihood, *(near[:2] if near else (a, b)))
    found = near if near and near[2].value >= top.value - 1e-9 * (1 + abs(top.value)) else None
    if not found and top.value > limit + _MARGIN:
        with suppress(NoSolutionError):  # the search runs on to a limit
            found = _newton(likelihood, top.a, top.b, tolerance) or _bracketed(likelihood, top.a, top.b)
    if not found or found[2].value <= limit + _MARGIN or found[0] <= likelihood.least_a(found[1]) + 1:
        raise no_maximum_after_entry(sample, likelihood.law)
    return found


class _Ridge(NamedTuple):
    value: float
    a: float
    b: float


def _scan(likelihood: Likelihood, a: float, b: float) -> tuple[_Ridge, float]:
    """The highest of some points on the profile in b, and the highest value found at a limit of the law."""

    def ridge(near: _Ridge, b: float) -> _Ridge:
        a = best_a(likelihood, near.a * likelihood.step_size(b) / likelihood.step_size(near.b), b)
        value = likelihood.along_a(a, b).value
        return _Ridge(value if math.isfinite(value) else -math.inf, a, b)

    points, limit = [ridge(_Ridge(0.0, a, b), b)], -math.inf
    for side in (1, -1):
        here, gone = points[0], 0.0
        while gone < _SCAN_RANGE and here.value > max(points).value - _SCAN_DEPTH:
            gone += max(0.4, gone / 4)
            points.append(here := ridge(here, b * math.exp(side * gone)))
        if side < 0 and gone >= _SCAN_RANGE:
            limit = here.value
    on_limit = [point for point in points if point.a <= likelihood.least_a(point.b) + 1]
    top = max(points)
    # The peak may lie between two points, and beside a stretch of the profile that is at a limit.
    for halving in range(1, 8 if on_limit else 0):
        points += [ridge(top, top.b * math.exp(side * 0.4 / 2**halving)) for side in (1, -1)]
        top = max(points)
    return top, max([limit, *(point.value for point in points if point.a <= likelihood.least_a(point.b) + 1)])


def _bracketed(likelihood: Likelihood, a: float, b: float) -> tuple[float, float, Point]:
    """The sure way: a search in ln b, with the best a at each step."""

    def step_at(log_b: float) -> float:
        nonlocal a, b
        if abs(log_b) > 700:
            raise search.beyond_precision()
        before, b = b, math.exp(log_b)
        a = best_a(likelihood, a * likelihood.step_size(b) / likelihood.step_size(before), b)
        point = likelihood.at(a, b)
        if a <= likelihood.least_a(b):
            raise search.beyond_precision()
        if not (point.aa < 0 and math.isfinite(sum(point))):
            return -math.inf  # only a law that is far too narrow puts every row in a flat or overflowing tail
        if point.profile_curvature < 0:
            return -point.profile_slope / point.profile_curvature / b
        return math.copysign(math.inf, point.profile_slope)

    step_at(search.root(step_at, math.log(b), FULL_PRECISION))
    return a, b, likelihood.at(a, b)


def best_a(likelihood: Likelihood, guess: float, b: float) -> float:
    """The a that maximises the likelihood at this b."""

    def step_at(a: float) -> float:
        point = likelihood.along_a(a, b)
        if not math.isfinite(point.value + point.a):
            return math.inf  # only the upper tail overflows
        return -point.a / point.aa if -math.inf < point.aa < 0 else math.copysign(math.inf, point.a)

    return search.root(step_at, guess, 1e-8 * likelihood.step_size(b), likelihood.least_a(b))
