"""The log-likelihood of each row of a sample, for every kind of censoring and for left truncation.

A model with any number of parameters says how they set a and b in z = b·y − a, and applies the chain rule to these
terms. A regression gives each row its own a; a mixture combines the terms of two components.
"""

import math

import numpy as np

from xlreliability.arrays import BoolArray, FloatArray, Floats
from xlreliability.models.life.axis import Axis
from xlreliability.models.life.laws.base import Standard, Terms, log_complement
from xlreliability.models.life.sample import Intervals, Sample

# Below this width in z, the difference of two tails has fewer good digits than two-point Gauss quadrature.
_NARROW = 5e-3
_GAUSS = 0.5 + np.array([-0.5, 0.5]) / math.sqrt(3)


class Observations:
    """A sample's rows on an axis: exact failures, failures with an open start, other intervals, suspensions, entries.

    The log-likelihood is `constant` plus the sum of `counts` times the rows' terms. An entry divides by the chance of
    surviving to it, so it is a suspension with a negative count. The first `failure_rows` rows are the failures. A
    suspension at the start of the axis tells nothing, and has no row.
    """

    def __init__(self, sample: Sample, axis: Axis) -> None:
        intervals, running = sample.interval_censored, sample.suspended.where(axis.holds(sample.suspended.times))
        closed, late = axis.holds(intervals.lower), intervals.from_entry
        self._spans = Spans(intervals.where(closed), axis)
        self._exact = axis.position(sample.failed.times)
        self._failed_by = axis.position(intervals.upper[~closed])
        self._survived = axis.position(np.concatenate([running.times, sample.entered.times, intervals.lower[late]]))
        failures = [sample.failed.counts, intervals.counts[~closed], self._spans.counts]
        self.counts = np.concatenate([*failures, running.counts, -sample.entered.counts, -intervals.counts[late]])
        self.failure_rows = sum(map(len, failures))
        self.constant = -float(np.sum(sample.failed.counts * axis.log_stretch(self._exact)))

    def terms(self, standard: Standard, a: FloatArray, b: FloatArray) -> FloatArray:
        """Each row's log-probability, and its derivatives in a, b, aa, ab and bb: an array (6, curves, rows).

        `b` is a column with a value for each curve. `a` is one too, or has a value for each curve and row.
        """
        terms = np.empty((6, len(b), len(self.counts)))
        start = 0
        for y, kind in (
            (self._exact, "density"),
            (self._failed_by, "failure"),
            (self._spans.counts, None),
            (self._survived, "survival"),
        ):
            if not len(y):
                continue
            rows = slice(start, start := start + len(y))
            part, shift = terms[:, :, rows], a if a.shape[1] == 1 else a[:, rows]
            if kind is None:
                part[:] = self._spans.terms(standard, shift, b)
                continue
            _by_chain_rule(getattr(standard, kind)(b * y - shift), y, part)
            if kind == "density":
                part[0] += np.log(b)
                part[2] += 1 / b
                part[5] -= 1 / b / b
        return terms


def _by_chain_rule(in_z: Terms, y: FloatArray, out: FloatArray) -> FloatArray:
    value, first, second = in_z
    out[0], out[3] = value, second
    np.negative(first, out=out[1])
    np.multiply(first, y, out=out[2])
    np.multiply(second, -y, out=out[4])
    np.multiply(out[4], -y, out=out[5])
    return out


class Spans:
    """Failures between two inspections.

    Each probability is a sum of two terms: a tail less a smaller tail, or the density at two Gauss points. So the
    derivatives of its logarithm are the terms' own, weighted by their shares, plus the spread between the two.
    """

    def __init__(self, intervals: Intervals, axis: Axis) -> None:
        self.counts = intervals.counts
        self.ends = np.array([axis.position(intervals.lower), axis.position(intervals.upper)])
        self._width = axis.width(intervals.lower, intervals.upper)
        self._nodes = self.ends[0] + _GAUSS[:, np.newaxis] * self._width

    def terms(self, standard: Standard, a: Floats, b: Floats) -> FloatArray:
        """As `Observations.terms`. With single numbers for a and b, the array is (6, rows)."""
        value, y, first, second, shares, narrow = self._pairs(standard, a, b)
        each = _by_chain_rule((y, first, second), y, np.empty((6, *y.shape)))
        terms = each[:, 0] * shares[0] + each[:, 1] * shares[1]
        apart = each[1:3, 0] - each[1:3, 1]
        spread = apart * (shares[0] * shares[1])
        terms[0] = value
        terms[2] += narrow / b
        terms[3:5] += spread[0] * apart
        terms[5] += spread[1] * apart[1] - narrow / b / b
        return terms

    def sums(self, standard: Standard, a: float, b: float) -> list[float]:
        """The terms times the counts, added up."""
        value, y, first, second, shares, narrow = self._pairs(standard, a, b)
        weights, spread = self.counts * shares, self.counts * shares[0] * shares[1]
        along_b, mixed = first * y, second * y
        apart_a, apart_b = first[0] - first[1], along_b[0] - along_b[1]
        densities = self.counts[narrow].sum()
        sums = (
            self.counts.dot(value),
            -np.vdot(weights, first),
            np.vdot(weights, along_b) + densities / b,
            np.vdot(weights, second) + spread.dot(apart_a * apart_a),
            -np.vdot(weights, mixed) - spread.dot(apart_a * apart_b),
            np.vdot(weights, mixed * y) + spread.dot(apart_b * apart_b) - densities / b / b,
        )
        return list(map(float, sums))

    def sums_from_entry(self, standard: Standard, a: float, b: float) -> list[float]:
        """The sums, given that each unit survived to the start of its interval.

        That is taken away row by row, since far in the tail both parts are huge and the failure is simply certain.
        """
        y = self.ends[0]
        given = _by_chain_rule(standard.survival(b * y - a), y, np.empty((6, len(y))))
        return np.where(given[0] < -1e15, 0.0, self.terms(standard, a, b) - given).dot(self.counts).tolist()

    def _pairs(
        self, standard: Standard, a: Floats, b: Floats
    ) -> tuple[FloatArray, FloatArray, FloatArray, FloatArray, FloatArray, BoolArray]:
        """The log-probability; the two terms' positions, derivatives in z and shares; and which rows are narrow."""
        ends, nodes = (self.ends, self._nodes) if np.ndim(b) == 0 else (self.ends[:, None], self._nodes[:, None])
        z, width = b * ends - a, b * self._width
        _, steepness, curvature = standard.density(z[1])
        narrow = width * (1 + np.abs(steepness) + np.sqrt(-curvature)) < _NARROW
        late = ~narrow & (z[0] > 0)
        y = np.where(narrow, nodes, np.where(late, ends, ends[::-1]))
        z, parts = b * y - a, np.empty((3, *y.shape))
        for rows, tail in ((narrow, standard.density), (late, standard.survival), (~narrow & ~late, standard.failure)):
            if rows.any():
                parts[:, :, rows] = tail(z[:, rows])

        ratio = parts[0, 1] - parts[0, 0]
        log_sum, sign, value = log_complement(ratio), np.where(narrow, 1.0, -1.0), parts[0, 0]
        if narrow.any():
            log_sum[narrow] = np.logaddexp(0, ratio[narrow])
            value = value + np.where(narrow, np.log(width / 2), 0.0)
        shares = np.array([np.exp(-log_sum), sign * np.exp(ratio - log_sum)])
        first, second = np.where(shares == 0, 0.0, parts[1:])  # an end so far out that its tail has overflowed
        return value + log_sum, y, first, second, shares, narrow
