"""What follows from a system's diagram: its chances of working and of failing, its mean life, its parts' importance."""

import decimal
import math
import sys
from collections import defaultdict
from typing import Any

import numpy as np

from xlreliability.arrays import FloatArray
from xlreliability.models.quadrature import adaptive_integral
from xlreliability.models.system.diagram import FAILED, WORKING, Diagram

_BATCH = 2**17  # columns times states of the pivots, worked on at once
_DIGITS = 350  # so that the difference of two probabilities keeps its digits down to the least double
_DEPTH = 45.0  # the mean life leaves out tails below exp(-45) of it
_LOG_LARGEST = math.log(sys.float_info.max)


def chances(diagram: Diagram, working: FloatArray, failed: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The system's chances of working and of having failed, from its parts': a row for each part, a column a case.

    Each is a sum of positive terms, so the smaller keeps its digits however small it is.
    """
    step = max(1, min(_BATCH >> len(diagram.pivots), 200 * _BATCH // len(diagram.nodes)))
    up, down = np.empty((2, working.shape[1]))
    for start in range(0, len(up), step):
        cases = slice(start, start + step)
        p, q = _forward(diagram, working[:, cases], failed[:, cases], keep=False)[diagram.root]
        weights = _pivot_weights(diagram, working[:, cases], failed[:, cases])
        up[cases], down[cases] = ((weights * part).sum(axis=tuple(range(len(diagram.pivots)))) for part in (p, q))
    return np.where(down < 0.5, 1 - down, up), np.where(down < 0.5, down, 1 - up)


def importance(diagram: Diagram, working: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Each part's Birnbaum and criticality importance. The second is NaN for a system that cannot fail.

    Birnbaum's is the derivative of the system's reliability by the part's, found for all parts in one backward pass.
    """
    with decimal.localcontext(decimal.Context(prec=_DIGITS)):
        p = np.array([[decimal.Decimal(chance)] for chance in working.tolist()])
        values = _forward(diagram, p, 1 - p, keep=True)
        weights = _pivot_weights(diagram, p, 1 - p)
        slopes: dict[int, Any] = defaultdict(int, {diagram.root: weights})
        for event, (test, high, low) in reversed(diagram.nodes.items()):
            slope = slopes.pop(event)
            factors = (values[high][0] - values[low][0], *values[test])
            for source, factor in zip((test, high, low), factors, strict=True):
                if source > WORKING:
                    slopes[source] = slopes[source] + _summed_like(slope * factor, values[source][0])
        birnbaum = np.zeros(len(p), dtype=object)
        for part, event in diagram.parts.items():
            birnbaum[part] = np.sum(slopes[event])
        for part in diagram.pivots:
            birnbaum[part] = np.sum(_pivot_weights(diagram, p, 1 - p, differentiated=part) * values[diagram.root][0])
        down = np.sum(weights * values[diagram.root][1])
        criticality = birnbaum * (1 - p[:, 0]) / down if down else np.full(len(p), math.nan)
        return birnbaum.astype(float) + 0.0, criticality.astype(float) + 0.0


def mean_life(diagram: Diagram, scales: FloatArray, shapes: FloatArray) -> float:
    """The integral of the system's reliability over time, for Weibull parts. It is taken in u = ln(t/unit)."""
    used = list(diagram.parts)
    unit = float(scales[used].min())
    ratios = scales / unit
    offsets = np.where(np.isfinite(ratios), np.log(ratios), np.log(scales) - math.log(unit))
    # Up to `early` all parts work with a chance of 1/e or more, so the mean is at least exp(early - 1).
    early = max(float(np.min(offsets[used] - math.log(len(used)) / shapes[used])), -_LOG_LARGEST)
    late = offsets[used]
    for _ in range(50):
        late = offsets[used] + np.log(_DEPTH + math.log(len(used)) + np.maximum(late - early, 0)) / shapes[used]
    start, end = early - _DEPTH, min(float(late.max()) + 1, _LOG_LARGEST - 1)

    def integrand(u: FloatArray) -> FloatArray:
        hazards = np.exp(shapes[:, np.newaxis] * (u - offsets[:, np.newaxis]))
        return np.exp(u) * chances(diagram, np.exp(-hazards), -np.expm1(-hazards))[0]

    area = adaptive_integral(integrand, np.linspace(start, end, math.ceil((end - start) / 6) + 1))
    return unit * area if integrand(np.array([end]))[0] <= 1e-16 * area else math.inf


def _forward(diagram: Diagram, working: Any, failed: Any, keep: bool) -> dict[int, tuple[Any, Any]]:
    """The chances that each event happens and that it does not. Each pivot's two states lie along an axis of their own.

    Without `keep`, an event is dropped after its last use.
    """
    values: dict[int, tuple[Any, Any]] = {FAILED: (0, 1), WORKING: (1, 0)}
    for part, event in diagram.parts.items():
        if part in diagram.pivots:
            state = _along_axis(diagram, part, np.array([[0], [1]], dtype=working.dtype))
            values[event] = state, 1 - state
        else:
            values[event] = (
                (working[part, 0], failed[part, 0]) if working.shape[1] == 1 else (working[part], failed[part])
            )
    last_use = {} if keep else {source: event for event, node in diagram.nodes.items() for source in node}
    for event, node in diagram.nodes.items():
        (p, q), high, low = (values[source] for source in node)
        values[event] = _mixed(p, high[0], q, low[0]), _mixed(p, high[1], q, low[1])
        for source in node:
            if last_use.get(source) == event:
                values.pop(source)
    return values


def _mixed(p: Any, high: Any, q: Any, low: Any) -> Any:
    """p·high + q·low, without the arithmetic on a branch that is certain."""
    terms = [a if type(b) is int else a * b for a, b in ((p, high), (q, low)) if type(b) is not int or b]
    return terms[0] + terms[1] if len(terms) == 2 else terms[0]


def _along_axis(diagram: Diagram, pivot: int, pair: Any) -> Any:
    return pair.reshape(2, *[1] * diagram.pivots.index(pivot), -1)


def _pivot_weights(diagram: Diagram, working: Any, failed: Any, differentiated: int | None = None) -> Any:
    """The chance of each state of the pivots, or its derivative by one pivot's reliability."""
    weights = np.ones(1, dtype=working.dtype)
    for part in diagram.pivots:
        pair = [[-1], [1]] if part == differentiated else [failed[part], working[part]]
        weights = weights * _along_axis(diagram, part, np.array(pair, dtype=working.dtype))
    return weights


def _summed_like(terms: Any, like: Any) -> Any:
    """`terms` summed over the states of the pivots on which `like` does not depend."""
    shape = (1,) * (np.ndim(terms) - np.ndim(like)) + np.shape(like)
    axes = tuple(axis for axis, size in enumerate(np.shape(terms)) if size > shape[axis])
    return np.sum(terms, axis=axes, keepdims=True) if axes else terms
