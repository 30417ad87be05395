"""Gauss's rule on panels."""

from collections.abc import Callable
from functools import cache

import numpy as np

from xlreliability.arrays import FloatArray

_NODES = 20
_TOLERANCE = 1e-13


def panel_rule(edges: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The nodes and the weights between these rising edges, a row for each panel."""
    nodes, weights = _unit_rule()
    widths = np.diff(edges)[:, np.newaxis]
    return edges[:-1, np.newaxis] + widths * nodes, widths * weights


def adaptive_integral(integrand: Callable[[FloatArray], FloatArray], edges: FloatArray) -> float:
    """The integral of a positive function that is costly to call, but takes many points at once.

    A panel is halved while Gauss's and Lobatto's rules disagree on it. Lobatto's has nodes on the panel's edges, so
    no step can hide there.
    """
    (gauss, gauss_weights), (lobatto, lobatto_weights) = _unit_rule(), _unit_lobatto_rule()
    starts, widths, settled = edges[:-1], np.diff(edges), 0.0
    while len(starts):
        points = starts[:, np.newaxis] + widths[:, np.newaxis] * np.append(gauss, lobatto)
        heights = integrand(points.ravel()).reshape(points.shape)
        areas = widths * (heights[:, :_NODES] @ gauss_weights)
        errors = np.abs(areas - widths * (heights[:, _NODES:] @ lobatto_weights))
        rough = errors > _TOLERANCE * (settled + areas.sum())
        settled += float(areas[~rough].sum())
        halves = widths[rough] / 2
        starts, widths = np.append(starts[rough], starts[rough] + halves), np.append(halves, halves)
    return settled


@cache
def _unit_lobatto_rule() -> tuple[FloatArray, FloatArray]:
    polynomial = np.polynomial.Legendre.basis(_NODES - 1)
    nodes = np.concatenate([[-1.0], polynomial.deriv().roots().real, [1.0]])
    return (nodes + 1) / 2, 1 / (_NODES * (_NODES - 1) * polynomial(nodes) ** 2)


@cache
def _unit_rule() -> tuple[FloatArray, FloatArray]:
    nodes, weights = np.polynomial.legendre.leggauss(_NODES)
    return (nodes + 1) / 2, weights / 2
