"""Likelihood-ratio bounds of a mixture: the extremes of a measure over the points above a cut.

With two components and few failures, those points form several arms, and a profile that is followed from the fit stays
in one of them. So each bound is tried again from landmarks in the others: the ends of the parameters' own profiles.
"""

from functools import cached_property

import numpy as np

from xlreliability.arrays import FloatArray, IntArray
from xlreliability.models.life.binning import binned
from xlreliability.models.life.mixture import DEFECTIVE
from xlreliability.models.life.mixture.likelihood import MixtureLikelihood
from xlreliability.models.life.mixture.maximum import STEEPEST, MixtureMaximum, distinct, limits_of, ordered
from xlreliability.models.life.newton import Derivatives, Objective, ascend
from xlreliability.models.life.profile import Ends, follow_profiles, linear_measure, penalised, renumbered
from xlreliability.models.life.sample import Sample

_LONG, _NODES = 6000, 2000
_ROUGH_NODES = 150
_ROUNDS = 3


class MixtureRegion:
    """The points within `drop` of the fit, with no shape above 20, or above twice the steeper one fitted."""

    def __init__(self, sample: Sample, best: MixtureMaximum, drop: float) -> None:
        self._sample, self._best, self._drop = sample, best, drop
        self._cut = float(best.at.value[0]) - drop
        self._peaks = best.peaks[best.at.value > self._cut]
        self._limits = limits_of(best.law, max(STEEPEST, 2 * float(np.exp(best.peaks[0, 2::2].max()))))

    def extremes(self, measure: Objective, which: IntArray, sides: FloatArray) -> FloatArray:
        """For each of the measures `which`, its highest value for a side of 1 and its lowest for −1."""
        measure = renumbered(measure, which)
        ends = self._from_peaks(measure, sides)
        return (self._widened(measure, sides, ends, self._landmarks) if len(self._landmarks) else ends).bounds

    def _from_peaks(self, measure: Objective, sides: FloatArray) -> Ends:
        count, peaks = len(sides), len(self._peaks)
        numbers = np.tile(np.arange(count), peaks)
        starts = np.repeat(self._peaks, count, axis=0)
        ends = follow_profiles(
            self._loglik, renumbered(measure, numbers), starts, sides[numbers], self._cut, self._limits
        )
        farthest = (sides * ends.bounds.reshape(peaks, count)).argmax(axis=0) * count + np.arange(count)
        return Ends(*(part[farthest] for part in ends))

    @cached_property
    def _landmarks(self) -> FloatArray:
        """None where the region is close to an ellipsoid."""
        size = self._peaks.shape[1]
        if self._best.law is DEFECTIVE:
            return np.empty((0, size))
        measure, sides = linear_measure(np.tile(np.eye(size), (2, 1))), np.repeat([-1.0, 1.0], size)
        ends = self._from_peaks(measure, sides)
        expected = np.sqrt(2 * self._drop * np.diag(np.linalg.inv(-self._best.at.hessian[0])))
        ratios = np.abs(ends.bounds.reshape(2, size) - self._peaks[0]) / expected
        if len(self._peaks) == 1 and (np.abs(ratios - 1) < 0.15).all():
            return np.empty((0, size))
        first = ordered(np.vstack([self._peaks, ends.theta]))
        return distinct(ordered(np.vstack([first, self._widened(measure, sides, ends, first).theta])), 0.15)

    def _widened(self, measure: Objective, sides: FloatArray, ends: Ends, landmarks: FloatArray) -> Ends:
        """Follows each profile on from any other point, above the cut, at which the measure is at its bound."""
        ends = Ends(*(part.copy() for part in ends))
        pending = np.isfinite(ends.bounds).nonzero()[0]
        for _ in range(_ROUNDS):
            if not len(pending):
                break
            numbers = np.repeat(pending, len(landmarks))
            each, theta = renumbered(measure, numbers), np.tile(landmarks, (len(pending), 1))
            # A slack pull first, and towards a point past the bound, lets a search stay in its own arm.
            beyond = ends.bounds + sides * 3 / np.sqrt(ends.weights)
            for targets, weights in ((beyond, ends.weights / 30), (ends.bounds, ends.weights)):
                objective = penalised(self._rough_loglik, each, targets[numbers], weights[numbers])
                theta, at, _ = ascend(objective, theta, self._limits, tolerance=1e-3, steps=15)
            values = np.where(theta[:, 1] <= theta[:, 3], at.value, -np.inf).reshape(len(pending), -1)
            higher = values.max(axis=1) > self._cut + 0.03 * self._drop
            starts = theta.reshape(*values.shape, -1)[higher, values.argmax(axis=1)[higher]]
            if not len(pending := pending[higher]):
                break
            new = follow_profiles(
                self._loglik, renumbered(measure, pending), starts, sides[pending], self._cut, self._limits
            )
            wider = sides[pending] * (new.bounds - ends.bounds[pending]) > 1e-3 / np.sqrt(ends.weights[pending])
            ends.bounds[pending[wider]], ends.theta[pending[wider]] = new.bounds[wider], new.theta[wider]
            pending = pending[wider & np.isfinite(new.bounds)]
        return ends

    @cached_property
    def _loglik(self) -> Objective:
        return self._best.likelihood if self._sample.rows <= _LONG else self._binned(_NODES)

    @cached_property
    def _rough_loglik(self) -> Objective:
        return self._best.likelihood if self._sample.rows <= 2 * _ROUGH_NODES else self._binned(_ROUGH_NODES)

    def _binned(self, nodes: int) -> Objective:
        """The log-likelihood of the binned sample, tilted to have the true value and slope at the fit."""
        best, peak = self._best, self._best.peaks[:1]
        short = MixtureLikelihood(binned(self._sample, nodes), best.likelihood.axis, best.likelihood.slope)
        lift, tilt, _ = (true[0] - near[0] for true, near in zip(best.at, short(peak), strict=True))

        def tilted(theta: FloatArray, searches: IntArray) -> Derivatives:
            value, gradient, hessian = short(theta)
            moved = np.clip(theta - peak, -1, 1)  # far from the fit, the tilt says nothing
            return Derivatives(value + lift + moved @ tilt, gradient + tilt * (np.abs(moved) < 1), hessian)

        return tilted
