"""Likelihood-ratio bounds in a model with any number of parameters, by following the profile from a maximum.

The maximum of loglik − weight·(measure − target)²/2 lies on the measure's profile, whatever the weight. So a bound
needs only unconstrained searches, with the target moved until the log-likelihood has fallen to the cut.
"""

from typing import NamedTuple

import numpy as np

from xlreliability.arrays import BoolArray, FloatArray, IntArray
from xlreliability.models.life.newton import NO_LIMITS, Derivatives, Limits, Objective, ascend, newton_step

_STIFFNESS = 30.0  # the weight, times the measure's variance
_FAR = 60.0  # a measure that gets this far from its estimate, and more for a large one, has no bound
_ROUNDS = 80


class Ends(NamedTuple):
    """For each search: its bound, the last parameters on the way there, and the weight that held it to its target."""

    bounds: FloatArray
    theta: FloatArray
    weights: FloatArray


def linear_measure(directions: FloatArray) -> Objective:
    """The measures `directions[search] · theta`, such as the parameters themselves."""

    def measure(theta: FloatArray, searches: IntArray) -> Derivatives:
        gradient = directions[searches]
        return Derivatives((gradient * theta).sum(axis=1), gradient, np.zeros((*theta.shape, theta.shape[1])))

    return measure


def renumbered(objective: Objective, numbers: IntArray) -> Objective:
    """The objective, for searches of which the first stands for its search `numbers[0]`, and so on."""
    return lambda theta, searches: objective(theta, numbers[searches])


def penalised(loglik: Objective, measure: Objective, targets: FloatArray, weights: FloatArray) -> Objective:
    """loglik − weight·(measure − target)²/2, with a target and a weight for each search."""

    def objective(theta: FloatArray, searches: IntArray) -> Derivatives:
        fit, (value, gradient, hessian) = loglik(theta, searches), measure(theta, searches)
        miss = value - targets[searches]
        force = weights[searches] * miss
        stiffness = weights[searches, None, None] * gradient[:, :, None] * gradient[:, None, :]
        return Derivatives(
            fit.value - force * miss / 2,
            fit.gradient - force[:, None] * gradient,
            fit.hessian - force[:, None, None] * hessian - stiffness,
        )

    return objective


def profile_bounds(
    loglik: Objective, measure: Objective, peaks: FloatArray, sides: FloatArray, cut: float, limits: Limits = NO_LIMITS
) -> FloatArray:
    """For each search, the measure's extreme with a log-likelihood of at least `cut`. Infinite where there is none.

    A search starts at its row of `peaks`, a point above the cut, and goes up for a side of 1 and down for −1.
    """
    return follow_profiles(loglik, measure, peaks, sides, cut, limits).bounds


def follow_profiles(
    loglik: Objective, measure: Objective, peaks: FloatArray, sides: FloatArray, cut: float, limits: Limits
) -> Ends:
    """As `profile_bounds`, with where each search ended."""
    everyone = np.arange(len(peaks))
    top, start = loglik(peaks, everyone), measure(peaks, everyone)
    bounds = np.where(np.isfinite(start.value), sides * np.inf, start.value)
    live = (start.finite & top.finite).nonzero()[0]
    variance = np.ones(len(peaks))
    variance[live] = (_solve(top.take(live), start.gradient[live]) * start.gradient[live]).sum(axis=1)
    variance = np.clip(variance, 1e-24, 0.25)
    weights, levels = _STIFFNESS / variance, np.sqrt(2 * np.maximum(top.value - cut, 0.0))

    # Distances are the target's from the start. Each round sets out from a point on the profile, along its tangent.
    base, base_distance, tangent = peaks.copy(), np.zeros(len(peaks)), np.zeros(peaks.shape)
    pull = (sides * weights / (1 + _STIFFNESS))[live, None] * start.gradient[live]
    tangent[live] = _solve(top.take(live), pull, limits.binding(peaks, top.gradient)[live])
    inside, outside = np.zeros(len(peaks)), np.full(len(peaks), np.inf)
    distance = np.minimum(levels * np.sqrt(variance) * (1 + 1 / _STIFFNESS), 0.5)

    for _ in range(_ROUNDS):
        if not len(live):
            break
        side, here, weight, level, origin = sides[live], distance[live], weights[live], levels[live], start.value[live]
        ahead = tangent[live] * (here - base_distance[live])[:, None]
        ahead /= np.maximum(np.abs(ahead).max(axis=1, keepdims=True), 1.0)
        objective = penalised(renumbered(loglik, live), renumbered(measure, live), origin + side * here, weight)
        theta, at, _ = ascend(objective, base[live] + ahead, limits, tolerance=1e-7, steps=60)
        now = measure(theta, live)
        sound = at.finite & now.finite
        miss = side * (now.value - origin) - here
        spare = np.where(sound, at.value + weight * miss * miss / 2 - cut, -np.inf)
        moves = np.zeros(theta.shape)
        pull = (side * weight)[:, None] * now.gradient
        moves[sound] = _solve(at.take(sound), pull[sound], limits.binding(theta, at.gradient)[sound])
        pace = side * (moves * now.gradient).sum(axis=1)  # of the measure, as the target moves

        # The root of twice the fall is nearly straight in the measure, and the fall's slope is −weight·miss.
        root = np.sqrt(np.maximum(level**2 - 2 * spare, 0.0))
        rest = (level - root) * root / (-weight * miss)
        usable = sound & (miss < 0) & (root > 0) & (pace > 0)
        arrived = usable & (np.abs(spare) < 3e-4 * level**2) & (np.abs(rest) < 3e-4 * here)
        inside[live], outside[live] = np.where(spare > 0, here, inside[live]), np.where(spare > 0, outside[live], here)
        kept = (spare > 0) | (usable & (root < 1.3 * level))
        base[live[kept]], base_distance[live[kept]], tangent[live[kept]] = theta[kept], here[kept], moves[kept]

        low, high = inside[live], outside[live]
        proposal = np.where(usable, here + rest / pace, np.inf)
        bracketed = np.where((low < proposal) & (proposal < high), proposal, (low + high) / 2)
        distance[live] = np.where(high < np.inf, bracketed, np.minimum(proposal, 2 * here))
        stalled = ~arrived & (high - low <= 1e-6 * low + 1e-9 * np.sqrt(variance[live]))
        bounds[live[stalled]] = (origin + side * low)[stalled]
        bounds[live[arrived]] = (now.value + side * rest)[arrived]
        live = live[~(arrived | stalled | (low > _FAR + 3 * np.abs(origin)))]
    return Ends(bounds, base, weights)


def _solve(at: Derivatives, vectors: FloatArray, held: BoolArray | None = None) -> FloatArray:
    """The inverse of the information times each vector."""
    fixed = np.zeros(vectors.shape, dtype=bool) if held is None else held
    return newton_step(at._replace(gradient=vectors), fixed, np.full(len(vectors), 1e30))[0]
