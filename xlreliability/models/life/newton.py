"""Maximises a log-likelihood in any number of parameters, from many starts at once, within limits.

The parameters should be on scales where a step of 1 is large but not absurd.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from xlreliability.arrays import BoolArray, FloatArray, IntArray


class Derivatives(NamedTuple):
    """A function at several points: arrays (points,), (points, parameters) and (points, parameters, parameters)."""

    value: FloatArray
    gradient: FloatArray
    hessian: FloatArray

    def take(self, points: IntArray | BoolArray) -> "Derivatives":
        return Derivatives(self.value[points], self.gradient[points], self.hessian[points])

    def put(self, points: IntArray, other: "Derivatives") -> None:
        self.value[points], self.gradient[points], self.hessian[points] = other

    @property
    def finite(self) -> BoolArray:
        return np.isfinite(self.value + self.gradient.sum(axis=1) + self.hessian.sum(axis=(1, 2)))


# Takes parameters (points, parameters), and for each point the index of the search that it belongs to.
Objective: TypeAlias = Callable[[FloatArray, IntArray], Derivatives]


class Limits(NamedTuple):
    """The least and the greatest value of each parameter."""

    low: FloatArray | float = -np.inf
    high: FloatArray | float = np.inf

    def clip(self, theta: FloatArray) -> FloatArray:
        return np.minimum(np.maximum(theta, self.low), self.high)

    def binding(self, theta: FloatArray, gradient: FloatArray) -> BoolArray:
        """Which parameters are at a limit, and would pass it."""
        return np.where(gradient > 0, theta >= self.high, theta <= self.low)


NO_LIMITS = Limits()


class Ascent(NamedTuple):
    """Where each search ended. `converged` marks a strict maximum in the parameters that no limit holds."""

    theta: FloatArray
    at: Derivatives
    converged: BoolArray


def ascend(
    objective: Objective, starts: FloatArray, limits: Limits = NO_LIMITS, tolerance: float = 1e-16, steps: int = 200
) -> Ascent:
    """Newton's method in a trust region. A search ends when the rise still to be had is below `tolerance`."""
    theta = limits.clip(starts)
    at = objective(theta, np.arange(len(theta)))
    radius, converged = np.ones(len(theta)), np.zeros(len(theta), dtype=bool)
    live = at.finite.nonzero()[0]
    at.value[~at.finite] = -np.inf
    for _ in range(steps):
        if not len(live):
            break
        here = at.take(live)
        step, rise, concave = newton_step(here, limits.binding(theta[live], here.gradient), radius[live])
        trial = limits.clip(theta[live] + step)
        if (ended := (rise <= tolerance) | (radius[live] < 1e-9)).any():
            peaks = ended & concave & (rise <= max(tolerance, 1e-7))
            theta[live[peaks]], converged[live[peaks]] = trial[peaks], True
            at.value[live[peaks]] += rise[peaks]
            live, trial, step, here = live[~ended], trial[~ended], step[~ended], here.take(~ended)
            if not len(live):
                break
        there = objective(trial, live)
        better = there.finite & (there.value >= here.value - 1e-14 * (10 + np.abs(here.value)))
        size = np.abs(step).max(axis=1)
        radius[live] = np.where(better, np.maximum(radius[live], 2 * size), np.minimum(radius[live], size) / 4)
        theta[live[better]] = trial[better]
        at.put(live[better], there.take(better))
    return Ascent(theta, at, converged)


def newton_step(at: Derivatives, held: BoolArray, radius: FloatArray) -> tuple[FloatArray, FloatArray, BoolArray]:
    """An uphill step in the parameters not `held`, the rise of a full step, and whether the function is concave.

    Along each eigenvector of the Hessian, the step takes the curvature as negative and goes at most `radius`.
    """
    gradient, information = at.gradient, -at.hessian
    if held.any():
        gradient = np.where(held, 0.0, gradient)
        information = np.where(held[:, :, None] | held[:, None, :], np.eye(held.shape[1]), information)
    curvatures, vectors = np.linalg.eigh(information)
    slopes = (gradient[:, None, :] @ vectors)[:, 0]
    sizes = np.abs(curvatures) + 1e-300
    lengths = slopes / np.maximum(sizes, np.abs(slopes) / radius[:, None])
    step = np.where(held, 0.0, (vectors @ lengths[:, :, None])[:, :, 0])
    return step, (slopes * slopes / sizes).sum(axis=1) / 2, curvatures[:, 0] > 0
