"""Life regression (the accelerated failure time model): ln(scale) is linear in the stresses, with one shape.

The fit is made to the residuals of ln t about a least-squares plane, in units of their spread. In those terms
z = b·y − row·a, and the parameters θ = (a, ln b) are all near 1 in size, whatever the times and the stresses are.
The log-likelihood is concave in (a, b), so the maximum that is found is the only one.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from xlreliability.arrays import BoolArray, FloatArray, IntArray
from xlreliability.errors import NoSolutionError
from xlreliability.models.life import search
from xlreliability.models.life.axis import LinearAxis, LogAxis
from xlreliability.models.life.fit import Estimate, two_sided_z
from xlreliability.models.life.laws.base import Curve, Law
from xlreliability.models.life.newton import Derivatives, ascend
from xlreliability.models.life.observations import Observations
from xlreliability.models.life.profile import profile_bounds
from xlreliability.models.life.sample import Sample, Times
from xlreliability.models.life.stresses import Design, Relation

_NEWTON_STEPS = 8
_ROUNDING = 1e-12  # of ln t


@dataclass(frozen=True)
class _Measures:
    """Functions (rows·a + z)/b + weight·ln b of the parameters: a position on the axis, a slope, or ln b itself."""

    rows: FloatArray
    z: FloatArray
    weight: FloatArray

    def __call__(self, theta: FloatArray, which: IntArray) -> Derivatives:
        slopes = self.rows[which] * np.exp(-theta[:, -1:])
        ratio = (slopes * theta[:, :-1]).sum(axis=1) + self.z[which] * np.exp(-theta[:, -1])
        hessian = np.zeros((*theta.shape, theta.shape[1]))
        hessian[:, -1] = hessian[:, :, -1] = np.column_stack([-slopes, ratio])
        weight = self.weight[which]
        return Derivatives(ratio + weight * theta[:, -1], np.column_stack([slopes, weight - ratio]), hessian)


class Regression:
    """The maximum-likelihood fit, or a `NoSolutionError` that says why there is none. `b` is the shape, or 1/sigma."""

    def __init__(
        self,
        times: FloatArray,
        stresses: FloatArray,
        failed: BoolArray | None,
        counts: FloatArray | None,
        relations: Sequence[Relation],
        law: Law,
    ) -> None:
        self.law, self.sample = law, Sample.of_times(times, failed, counts)
        if not self.sample.failures:
            raise NoSolutionError("the data hold no failures, so nothing can be fitted; run the test until units fail")
        self.sample.refuse_failure_at_zero()
        counts = np.ones(len(times)) if counts is None else counts
        used = (counts > 0) & (times > 0)
        failed = used if failed is None else used & failed
        self._design = Design(stresses, relations, used, failed)
        order = np.concatenate([failed.nonzero()[0], (used & ~failed).nonzero()[0]])
        self._rows, counts, last = self._design.rows(stresses[order]), counts[order], int(failed.sum())

        self._axis = LogAxis(float(times[order[0]]))
        y = self._axis.position(times[order])
        self._plane = np.linalg.lstsq(self._rows[:last], y[:last], rcond=None)[0]
        residuals = y - self._rows @ self._plane
        if residuals.max() <= _ROUNDING * max(1.0, np.abs(y[:last]).max()):
            raise NoSolutionError(
                "the relation passes exactly through every failure, and no unit ran longer than it gives, so the "
                "spread of lives has no estimate; add failures, with two or more at one level"
            )
        self._spread = max(float(residuals[:last].std()), float(residuals.max()) / 4)
        self._observations = Observations(
            Sample(Times(residuals[:last], counts[:last]), Times(residuals[last:], counts[last:])),
            LinearAxis(0.0, self._spread),
        )

        start = np.zeros((1, self._rows.shape[1] + 1))
        start[0, 0] = math.log(np.sum(counts * np.exp(residuals / self._spread)) / self.sample.failures)
        best = ascend(self._loglik, start, tolerance=1e-20 * self.sample.failures)
        if not best.converged[0]:
            raise search.beyond_precision()
        self._theta, self._top = best.theta[0], float(best.at.value[0])
        self._covariance = np.linalg.inv(-best.at.hessian[0])
        self.b = math.exp(self._theta[-1]) / self._spread
        log_times = float(np.sum(counts[:last] * self._axis.log_stretch(y[:last])))
        self.loglik = self._top + self._observations.constant - log_times

    def curve(self, stresses: Sequence[float]) -> Curve:
        """The fitted distribution at these stresses."""
        row = self._design.row_at(stresses)
        return Curve(self.law, self._axis, float(row @ (self._theta[:-1] + self.b * self._plane)), self.b)

    def parameters(self, confidence: float) -> list[Estimate]:
        """b0, b1, …, and then the shape or sigma."""
        rows, units = self._design.coefficients()
        shape = np.append(np.zeros(len(rows)), 1.0)
        *found, log_b = self._estimates(_Measures(np.vstack([rows, 0 * rows[0]]), 0 * shape, shape), confidence)
        planes = rows @ self._plane
        planes[0] += math.log(self._axis.unit)
        estimates = [
            (self._spread * each + plane * np.array([1, 0, 1, 1])) / unit
            for each, plane, unit in zip(found, planes, units, strict=True)
        ]
        quantity, fitted = self.law.quantities(self._axis)[1], Curve(self.law, self._axis, 0.0, self.b)
        value, *ends = (
            float(quantity.value(quantity.measure(fitted._replace(b=b))))
            for b in np.exp(np.clip(log_b[[0, 2, 3]], -600, 600)) / self._spread
        )
        return [*(Estimate(*each.tolist()) for each in estimates), Estimate(value, value * log_b[1], *sorted(ends))]

    def lives(self, survivals: FloatArray, stresses: Sequence[float], confidence: float) -> FloatArray:
        """The ages that these shares of units reach: three rows, of estimates, lower bounds and upper bounds."""
        row, some = self._design.row_at(stresses), survivals < 1
        z = np.asarray(self.law.standard(1.0).quantile(1 - survivals[some], survivals[some]))
        found = self._estimates(_Measures(np.tile(row, (len(z), 1)), z, 0 * z), confidence)
        ages = np.zeros((3, len(survivals)))
        ages[:, some] = self._axis.age(self._spread * found.T[[0, 2, 3]] + row @ self._plane)
        return ages

    def _loglik(self, theta: FloatArray, _: IntArray) -> Derivatives:
        b, rows, observations = np.exp(theta[:, -1:]), self._rows, self._observations
        terms = observations.terms(self.law.standard(1.0), theta[:, :-1] @ rows.T, b)
        terms *= observations.counts
        value, in_b, in_bb = (terms[index].sum(axis=1, keepdims=True) for index in (0, 2, 5))
        hessian = np.empty((*theta.shape, theta.shape[1]))
        hessian[:, :-1, :-1] = [(rows.T * each) @ rows for each in terms[3]]
        hessian[:, -1] = hessian[:, :, -1] = b * np.hstack([terms[4] @ rows, in_b + b * in_bb])
        return Derivatives(value[:, 0], np.hstack([terms[1] @ rows, b * in_b]), hessian)

    def _estimates(self, measures: _Measures, confidence: float) -> FloatArray:
        """For each measure, a row of its value, its standard error and its likelihood bounds."""
        count, z = len(measures.z), two_sided_z(confidence)
        values, gradients, _ = measures(np.tile(self._theta, (count, 1)), np.arange(count))
        errors = np.sqrt(((gradients @ self._covariance) * gradients).sum(axis=1))
        which, sides = np.repeat(np.arange(count), 2), np.tile([-1.0, 1.0], count)
        # Rounding may hide a very small fall in the likelihood, which over so short a distance is a parabola.
        ends = values[which] + sides * z * errors[which]
        if count and z * math.sqrt(self._covariance.diagonal().max()) > 1e-3:
            units = 4 * errors[which]  # the searches want a measure on which 1 is far
            scaled = _Measures(
                measures.rows[which] / units[:, None], measures.z[which] / units, measures.weight[which] / units
            )
            ends = units * self._bounds(scaled, sides, z)
        return np.column_stack([values, errors, ends.reshape(count, 2)])

    def _bounds(self, measures: _Measures, sides: FloatArray, z: float) -> FloatArray:
        """Each measure's extreme where the log-likelihood is z²/2 below its top.

        There the two gradients are parallel. Newton's method on those conditions, from the Fisher bounds, settles
        ordinary data in three steps. Otherwise the profile is followed from the top.
        """
        everyone, peaks, cut = np.arange(len(sides)), np.tile(self._theta, (len(sides), 1)), self._top - z * z / 2
        pull = 4 * sides * z  # Lagrange's multiplier; each measure's standard error is 1/4
        theta = peaks + pull[:, None] * (measures(peaks, everyone).gradient @ self._covariance)
        system = np.zeros((len(sides), theta.shape[1] + 1, theta.shape[1] + 1))
        with suppress(np.linalg.LinAlgError):
            for _ in range(_NEWTON_STEPS):
                fit, measure = self._loglik(theta, everyone), measures(theta, everyone)
                system[:, :-1, :-1] = fit.hessian + pull[:, None, None] * measure.hessian
                system[:, :-1, -1], system[:, -1, :-1] = measure.gradient, fit.gradient
                misses = np.column_stack([fit.gradient + pull[:, None] * measure.gradient, fit.value - cut])
                step = np.linalg.solve(system, -misses[:, :, None])[:, :, 0]
                theta, pull = theta + step[:, :-1], pull + step[:, -1]
                if (np.abs(step[:, :-1]) < 1e-4 * z * np.sqrt(self._covariance.diagonal())).all():
                    if (pull * sides > 0).all():
                        return measures(theta, everyone).value
                    break
        return profile_bounds(self._loglik, measures, peaks, sides, cut)
