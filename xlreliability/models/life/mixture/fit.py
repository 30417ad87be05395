"""Standard errors and confidence bounds of a mixture."""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np

from xlreliability.arrays import BoolArray, FloatArray, IntArray
from xlreliability.models.life.fit import Estimate, Fit, two_sided_z
from xlreliability.models.life.mixture import DEFECTIVE
from xlreliability.models.life.mixture.distribution import quantile, require_reached
from xlreliability.models.life.mixture.likelihood import MixtureLikelihood, log_fractions
from xlreliability.models.life.mixture.maximum import MixtureMaximum
from xlreliability.models.life.mixture.region import MixtureRegion
from xlreliability.models.life.newton import Derivatives, Objective
from xlreliability.models.life.profile import linear_measure
from xlreliability.models.life.sample import NO_TIMES, Intervals, Sample, Times


class MixtureFit:
    """The fit of a mixture, with "likelihood" or "fisher" bounds at one confidence.

    Likelihood bounds span the regions round all the maxima that are above the cut. If one Weibull law is above it too,
    the data do not show two components: their parameters have no bounds, and those on a life include that law's.
    """

    def __init__(self, sample: Sample, best: MixtureMaximum, confidence: float, bounds: str) -> None:
        self.sample, self.law, self.loglik, self._best = sample, best.law, best.loglik, best
        self._axis, self._slope = best.likelihood.axis, best.likelihood.slope
        self._z = two_sided_z(confidence)
        self._region = MixtureRegion(sample, best, self._z**2 / 2)
        # Where rounding hides the likelihood's fall, the bounds are so close that both methods agree.
        self._fisher = bounds == "fisher" or 1e-12 * abs(best.at.value[0]) > 1e-3 * self._z**2
        self._all_can_fail = self.law is DEFECTIVE and best.peaks[0, 0] == 0
        self._single = None
        if not self._fisher and best.single and (spare := best.single.loglik - self.loglik + self._z**2 / 2) > 0:
            self._single = Fit(sample, best.single, math.erf(math.sqrt(spare)), bounds)

    def parameters(self) -> list[Estimate]:
        """In the order of the law's names."""
        return list(self._parameters)

    @cached_property
    def _parameters(self) -> list[Estimate]:
        size = len(self.law.parameters)
        unbounded = self._single is not None and self.law is not DEFECTIVE
        _, spread, ends = self._ranges(linear_measure(np.eye(size)), size, unbounded)
        fraction, *others = values = self._best.values()
        if self.law is DEFECTIVE and self._fisher:  # on the log-odds, as for two components
            odds = np.log(fraction) - np.log1p(-fraction) + np.array([-1, 1]) * self._z * spread[0] / (1 - fraction)
            ends[:, 0] = [-np.inf, 0.0] if self._all_can_fail else -np.logaddexp(0, -odds)
        elif self.law is DEFECTIVE:
            ends[1, 0] = 0.0 if self._single else min(ends[1, 0], 0.0)
        rates = [fraction if self.law is DEFECTIVE else fraction * (1 - fraction), *others]
        spread[1::2] /= self._slope
        spread[0] = math.nan if self._all_can_fail else spread[0]
        ends[:, 0] = np.exp(log_fractions(ends)[0])
        ends[:, 1::2] = self._axis.age(ends[:, 1::2] / self._slope)
        ends[:, 2::2] = self._slope * np.exp(ends[:, 2::2])
        return list(map(Estimate, values, (spread * rates).tolist(), *ends.tolist()))

    def survivals(self, times: FloatArray) -> list[Estimate]:
        """The probability of no failure by each time."""
        shifts = self._slope * self._axis.position(times)

        def log_hazard(theta: FloatArray, which: IntArray) -> Derivatives:
            """ln(−ln survival), the height on Weibull paper."""
            odds, gradient, hessian = self._log_odds(theta, shifts[which])
            spent = np.logaddexp(0, odds)
            rate = np.where(odds < -30, 1.0, 1 / (1 + np.exp(-odds)) / spent)
            curvature = rate * (1 / (1 + np.exp(odds)) - rate)
            hessian = rate[:, None, None] * hessian + curvature[:, None, None] * gradient[:, None] * gradient[..., None]
            value = np.where(np.isinf(shifts[which]), -np.inf, np.where(odds < -30, odds, np.log(spent)))
            return Derivatives(np.where(np.isnan(value), np.inf, value), rate[:, None] * gradient, hessian)

        middle, _, ends = self._ranges(log_hazard, len(times))
        rows = np.exp(-np.exp([middle, ends[1], ends[0]]))
        return self._with_single(rows, lambda single: single.survivals(times))

    def lives(self, survivals: FloatArray) -> list[Estimate]:
        """The age that each share of units reaches."""
        if self.law is DEFECTIVE:
            require_reached(survivals, 1 - self._best.values()[0])
        along = np.arange(len(self.law.parameters)) % 2.0  # moves every scale, as an earlier time does

        def position(theta: FloatArray, which: IntArray) -> Derivatives:
            fractions = np.exp(log_fractions(theta)[0])
            value = quantile(survivals[which], fractions, theta[:, 1::2].T, np.exp(theta[:, 2::2].T))
            _, gradient, hessian = self._log_odds(theta, value)
            rate = gradient @ along
            gradient = gradient / rate[:, None]
            held = np.eye(len(along)) - along[:, None] * gradient[:, None]  # keeps the survival as it is
            return Derivatives(value, gradient, held.swapaxes(1, 2) @ hessian @ held / rate[:, None, None])

        endless = np.zeros(len(survivals), dtype=bool)
        if self.law is DEFECTIVE and not self._fisher:
            endless = (1 - survivals >= self._parameters[0].lower) & (survivals < 1)
        middle, _, ends = self._ranges(position, len(survivals), np.array([np.zeros_like(endless), endless]))
        rows = np.asarray(self._axis.age(np.array([middle, *ends]) / self._slope))
        return self._with_single(rows, lambda single: single.lives(survivals))

    def _with_single(self, rows: FloatArray, ask: Callable[[Fit], list[Estimate]]) -> list[Estimate]:
        value, lower, upper = rows
        if self._single:
            _, _, least, most = np.array(ask(self._single)).T
            lower, upper = np.minimum(lower, least), np.maximum(upper, most)
        return list(map(Estimate, value.tolist(), [math.nan] * len(value), lower.tolist(), upper.tolist()))

    def _log_odds(self, theta: FloatArray, shifts: FloatArray) -> Derivatives:
        """The log-odds of failure by the positions shifts/slope."""
        moved = theta.copy()
        moved[:, 1::2] -= shifts[:, None]
        return self._odds_at_pivot(moved)

    @cached_property
    def _odds_at_pivot(self) -> MixtureLikelihood:
        """F/S is the likelihood of one failure by the pivot, divided by the chance of surviving to it."""
        pivot, one = np.array([self._axis.pivot]), np.ones(1)
        failed_by = Intervals(np.zeros(1), pivot, one, np.zeros(1, dtype=bool))
        sample = Sample(NO_TIMES, Times(pivot, -one), failed_by)
        return MixtureLikelihood(sample, self._axis, self._slope)

    def _ranges(
        self, measure: Objective, count: int, unbounded: bool | BoolArray = False
    ) -> tuple[FloatArray, FloatArray, FloatArray]:
        """Each measure at the fit, its standard error, and a row each of lower and upper bounds."""
        best, sides = self._best, np.array([[-1.0], [1.0]])
        middle, gradient, _ = measure(np.tile(best.peaks[0], (count, 1)), np.arange(count))
        free = slice(int(self._all_can_fail), None)
        covariance = np.linalg.inv(-best.at.hessian[0, free, free])
        spread = np.sqrt((gradient[:, free] @ covariance * gradient[:, free]).sum(axis=1))
        ends = np.where(np.isinf(middle), middle, sides * np.inf)
        if self._fisher:
            return middle, spread, np.where(np.isfinite(spread), middle + sides * self._z * spread, ends)
        side, which = np.broadcast_to(np.isfinite(middle) & np.logical_not(unbounded), ends.shape).nonzero()
        if len(which):
            ends[side, which] = self._region.extremes(measure, which, sides[side, 0])
        return middle, spread, ends
