"""The log-likelihood of a mixture, with its derivatives, at many points at once.

A point is theta = (u, m, s) for the defective law and (u, m1, s1, m2, s2) for two components. u is the log-odds of the
fraction. For the defective law it is the fraction's logarithm instead, since a fraction of 1 is then a sound fit.
A component has the shape slope·exp(s), and its scale lies at the position m/slope on the axis.
"""

import numpy as np

from xlreliability.arrays import FloatArray, IntArray
from xlreliability.models.life.axis import LogAxis
from xlreliability.models.life.laws.weibull import SmallestExtreme
from xlreliability.models.life.newton import Derivatives
from xlreliability.models.life.observations import Observations
from xlreliability.models.life.sample import Sample

_MOST_TERMS = 8192  # points times rows in one pass, so that the arrays stay in the cache
_MOST_CANCELLING = 1e7  # of the cumulative hazard at entry, which the likelihood adds and takes away again


def log_fractions(theta: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The logarithms of the first component's fraction, and of the rest."""
    u = theta[:, 0]
    return (u, np.log(-np.expm1(u))) if theta.shape[1] == 3 else (-np.logaddexp(0, -u), -np.logaddexp(0, u))


class MixtureLikelihood:
    """An `Objective`. Its values lack `constant`."""

    def __init__(self, sample: Sample, axis: LogAxis, slope: float) -> None:
        self.axis, self.slope = axis, slope
        self._rows = Observations(sample, axis)
        self.constant = self._rows.constant
        self._entries = ((self._rows.counts < 0) & sample.is_truncated).nonzero()[0]
        self._immune = np.where(np.arange(len(self._rows.counts)) < self._rows.failure_rows, -np.inf, 0.0)

    def __call__(self, theta: FloatArray, searches: IntArray | None = None) -> Derivatives:
        parts = list(map(self._derivatives, self._batches(theta)))
        return parts[0] if len(parts) == 1 else Derivatives(*map(np.concatenate, zip(*parts, strict=True)))

    def expected_failures(self, theta: FloatArray) -> FloatArray:
        """How many of the failures belong to each component: an array (components, points)."""
        rows = slice(self._rows.failure_rows)
        shares = (self._combine(batch)[2][:, :, rows] for batch in self._batches(theta))
        return np.hstack([(part * self._rows.counts[rows]).sum(axis=2) for part in shares])

    def _batches(self, theta: FloatArray) -> list[FloatArray]:
        step = max(_MOST_TERMS // len(self._immune), 1)
        return [theta[start : start + step] for start in range(0, len(theta), step)]

    def _combine(self, theta: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        """The components' terms, each row's log-probability, and each component's share of that."""
        stretch = np.exp(theta[:, 2::2].T.reshape(-1, 1))
        terms = self._rows.terms(SmallestExtreme(), stretch * theta[:, 1::2].T.reshape(-1, 1), self.slope * stretch)
        terms = terms.reshape(6, -1, len(theta), terms.shape[-1])
        if not terms[5].min() > -1e300:  # a row so far in one component's tail that it has overflowed
            lost = ~np.isfinite(terms).all(axis=0)
            terms[0, lost], terms[1:, lost] = -np.inf, 0.0
        first, rest = log_fractions(theta)
        shares = np.empty((2, *terms.shape[2:]))
        np.add(terms[0, 0], first[:, None], out=shares[0])
        np.add(terms[0, 1] if terms.shape[1] == 2 else self._immune, rest[:, None], out=shares[1])
        top = np.maximum(shares[0], shares[1])
        shares -= top
        np.exp(np.maximum(shares, -700.0, out=shares), out=shares)
        shares[shares < 1e-300] = 0.0
        total = shares[0] + shares[1]
        shares /= total
        return terms, top + np.log(total), shares

    def _derivatives(self, theta: FloatArray) -> Derivatives:
        terms, value, shares = self._combine(theta)
        counts, (points, size) = self._rows.counts, theta.shape
        fraction = np.exp(log_fractions(theta)[0])
        # Each row's score, at first in u and each component's (a, b). The Hessian is Σ count·(L″/L − score·scoreᵀ).
        scores = np.empty((points, size, len(counts)))
        if size == 3:
            scores[:, 0] = -np.expm1(self._immune - value)
            rates = [np.ones(points)]
        else:
            scores[:, 0] = shares[0] - fraction[:, None]
            rates = [1 - fraction, -fraction]
        for index in range(len(rates)):
            np.multiply(terms[1:3, index].swapaxes(0, 1), shares[index][:, None], out=scores[:, 1 + 2 * index :][:, :2])
        weighted = scores * counts
        gradient = weighted.sum(axis=2)
        hessian = -(weighted @ scores.swapaxes(1, 2))
        hessian[:, 0, 0] += gradient[:, 0] * sum(rates)
        jacobian = np.zeros(hessian.shape)
        jacobian[:, 0, 0] = 1
        for index, rate in enumerate(rates):
            a, own = 1 + 2 * index, slice(1 + 2 * index, 3 + 2 * index)
            second = np.einsum("kpr,pr->pk", terms[3:, index], shares[index] * counts)
            hessian[:, own, own] += (
                weighted[:, own] @ terms[1:3, index].transpose(1, 2, 0) + second[:, [[0, 1], [1, 2]]]
            )
            hessian[:, 0, own] += rate[:, None] * gradient[:, own]
            hessian[:, own, 0] = hessian[:, 0, own]
            stretch = np.exp(theta[:, a + 1])
            jacobian[:, a, a], jacobian[:, a, a + 1] = stretch, stretch * theta[:, a]
            jacobian[:, a + 1, a + 1] = self.slope * stretch
        gradient = (gradient[:, None] @ jacobian)[:, 0]
        hessian = jacobian.swapaxes(1, 2) @ hessian @ jacobian
        for m in range(1, size, 2):
            hessian[:, m : m + 2, m + 1] += gradient[:, m : m + 2]
            hessian[:, m + 1, m] = hessian[:, m, m + 1]
        total = (value * counts).sum(axis=1)
        if len(self._entries):
            total[value[:, self._entries].min(axis=1) < -_MOST_CANCELLING] = -np.inf
        return Derivatives(total, gradient, hessian)
