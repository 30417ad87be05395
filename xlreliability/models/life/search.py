"""Searches along one variable.

scipy's solvers need a bracket to start from and choose their own points. These find their own bracket, and `peak`
keeps to a fixed grid, so that many searches can share the points that they have worked out.
"""

import math
from collections.abc import Callable

from xlreliability.errors import NoSolutionError

_MOST_STEPS = 400
_ROUNDING = 1e-15


def root(step_at: Callable[[float], float], x: float, tolerance: float, least: float = -math.inf) -> float:
    """Where `step_at` changes sign. It proposes a step towards the root, and only the sign has to be right.

    A proposal is followed while the steps keep halving. Otherwise the search strides out until it has passed the
    root, and then bisects. It stops at `least` if the root lies below that.
    """
    low, high, stride, previous = -math.inf, math.inf, 1.0, math.inf
    for _ in range(_MOST_STEPS):
        x = max(x, least)
        step = step_at(x)
        if x == least and step <= 0:
            return x
        if abs(step) <= tolerance + _ROUNDING * abs(x):
            return x + step
        low, high = (x, high) if step > 0 else (low, x)
        converging = abs(step) <= previous / 2
        previous = abs(step)
        if high - low < math.inf:
            if high - low <= _ROUNDING * (1 + abs(x)):
                return x
            if not (converging and low < x + step < high):
                step = (low + high) / 2 - x
        elif not (converging and abs(step) <= stride):
            step = stride if step > 0 else -stride
            stride *= 3
        x += step
    raise beyond_precision()


def beyond_precision() -> NoSolutionError:
    """The exception for a search that rounding or overflow has defeated."""
    return NoSolutionError("the fit is beyond the precision of a cell; check the times and counts for a typing error")


def crossing(rise: Callable[[float], float], level: float, guess: float, limit: float) -> float:
    """How far from 0 `rise` reaches `level`, or `limit` if it does not by then. `rise` is 0 at 0."""
    known = (0.0, 0.0)

    def secant(x: float) -> float:
        nonlocal known
        if x <= 0:
            return guess - x
        inside = min(x, limit)
        height = rise(inside)
        gradient = (height - known[1]) / (inside - known[0]) if inside != known[0] else 0.0
        known = (inside, height)
        if height < level and x >= limit:
            return 0.0
        if 0 < gradient < math.inf:
            return inside - x + (level - height) / gradient
        return math.inf if height < level else -math.inf

    return min(max(root(secant, min(guess, limit), 1e-10 * guess), 0.0), limit) if limit > 0 else 0.0


def peak(height: Callable[[float], float], pieces: int, halvings: int) -> tuple[float, float]:
    """The highest point of a smooth function on 0…1, and its height.

    The best of `pieces` + 1 even points is refined by halving the spacing, and finished with a parabola.
    """
    seen = {index / pieces: height(index / pieces) for index in range(pieces + 1)}
    spacing = 1 / pieces
    for _ in range(halvings):
        best = max(seen, key=seen.__getitem__)
        spacing /= 2
        seen |= {x: height(x) for x in (best - spacing, best + spacing) if 0 < x < 1}
    best = max(seen, key=seen.__getitem__)
    before, after = seen.get(best - spacing, math.nan), seen.get(best + spacing, math.nan)
    tilt, bend = (after - before) / 2, 2 * seen[best] - before - after
    if 0 < bend < math.inf:
        return best + spacing * tilt / bend, seen[best] + tilt * tilt / bend / 2
    return best, seen[best]


def slope(f: Callable[[float], float], step: float) -> float:
    """f′(0), with an error of the order of step⁴."""
    return (8 * (f(step) - f(-step)) - (f(2 * step) - f(-2 * step))) / (12 * step)


def curvature(f: Callable[[float], float], step: float) -> float:
    """f″(0), with an error of the order of step⁴."""
    return (16 * (f(step) + f(-step)) - (f(2 * step) + f(-2 * step)) - 30 * f(0.0)) / (12 * step * step)
