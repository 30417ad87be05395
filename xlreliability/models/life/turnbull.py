"""Turnbull's estimate: the likeliest survival curve for interval-censored data, with left truncation.

The curve can fall only in some cells of the time axis (the innermost intervals). In the hazard h that
each one adds, the log-likelihood is concave:

    Σ count · ln(1 − exp(−Σ h over the failure's cells)) − Σ h · units seen to outlive the cell

EM steps alternate with steps of the iterative convex minorant algorithm, which sets needless cells to exactly 0.
"""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from xlreliability.arrays import FloatArray, IntArray
from xlreliability.models.life import search
from xlreliability.models.life.sample import Sample

if TYPE_CHECKING:
    from scipy import sparse

_TOLERANCE = 1e-11  # of a cell's score, as a share of the units that outlive it
_MOST_STEPS = 3000
_MOST_KNOTS = 600


class Turnbull(NamedTuple):
    """The cells in which the curve falls: each one's end, hazard and expected failures."""

    times: FloatArray
    hazards: FloatArray  # infinite where the curve falls to 0
    failures: FloatArray
    variances: FloatArray  # of the cumulative hazard, from the observed information


class _Cells(NamedTuple):
    """Each failure lies in the cells from `first` up to `last`, exclusive. `survivors` outlive each cell."""

    first: IntArray
    last: IntArray
    counts: FloatArray
    survivors: FloatArray

    def among(self, kept: IntArray) -> "_Cells":
        """The same failures, in these cells only, with equal rows merged."""
        first, last = np.searchsorted(kept, self.first), np.searchsorted(kept, self.last)
        pairs, places = np.unique(first.astype(np.int64) * (len(kept) + 1) + last, return_inverse=True)
        ends = (part.astype(np.intp) for part in np.divmod(pairs, len(kept) + 1))
        return _Cells(next(ends), next(ends), np.bincount(places, self.counts).astype(float), self.survivors[kept])

    def covering(self, values: FloatArray) -> FloatArray:
        """For each cell, the sum of a value over the failures that may lie in it."""
        size, single = len(self.survivors) + 1, self.last - self.first == 1
        wide = np.where(single, 0.0, values)  # exact failures stay out of the running sum, and keep their digits
        steps = np.bincount(self.first, wide, size) - np.bincount(self.last, wide, size)
        return np.add(np.cumsum(steps), np.bincount(self.first, values - wide, size), dtype=float)[:-1]

    def spent(self, hazards: FloatArray) -> FloatArray:
        """The hazard in each failure's cells."""
        total = np.append(0.0, np.cumsum(hazards))
        return np.where(self.last - self.first == 1, hazards[self.first], total[self.last] - total[self.first])

    def loglik(self, hazards: FloatArray) -> float:
        return float(np.sum(self.counts * np.log(-np.expm1(-self.spent(hazards)))) - np.sum(self.survivors * hazards))

    def derivatives(self, hazards: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Each cell's score, and each failure's information on its own hazard."""
        odds = 1 / np.expm1(self.spent(hazards))
        return self.covering(self.counts * odds) - self.survivors, self.counts * odds * (1 + odds)


def turnbull(sample: Sample) -> Turnbull:
    """The estimate for a sample with at least one failure."""
    ends, cells = _innermost(sample.with_ties())
    # Where no unit is seen to outlive a cell, the failures that may lie in it are certain to have come by its end.
    fatal = cells.survivors <= 0
    passed = np.append(0, np.cumsum(fatal))
    open_rows = passed[cells.last] == passed[cells.first]
    hazards, variances = np.where(fatal, np.inf, 0.0), np.zeros(len(ends))
    if open_rows.any():
        rest = _Cells(cells.first[open_rows], cells.last[open_rows], cells.counts[open_rows], cells.survivors)
        kept = (rest.covering(np.ones(len(rest.counts))) > 0).nonzero()[0]
        hazards[kept] = _maximise(rest.among(kept))
        kept = kept[hazards[kept] > 0]
        variances[kept] = _variances(rest.among(kept), hazards[kept])
    kept = (hazards > 0).nonzero()[0]
    return Turnbull(ends[kept], hazards[kept], _expected_failures(cells.among(kept), hazards[kept]), variances[kept])


def _innermost(sample: Sample) -> tuple[FloatArray, _Cells]:
    """The cells that start where a unit was last seen working, and end at the next failure or entry."""
    intervals, exact = sample.interval_censored, sample.failed
    lower, upper = np.append(exact.times, intervals.lower), np.append(exact.times, intervals.upper)
    counts, entries = np.append(exact.counts, intervals.counts), sample.entered
    ages = np.unique(np.concatenate([lower, upper, sample.suspended.times, entries.times]))
    size = 2 * len(ages) + 1

    def after(times: FloatArray) -> IntArray:
        """Cell 2i is the instant ages[i], and cell 2i + 1 the time from there to the next."""
        return 2 * np.searchsorted(ages, times) + 1

    first, last = after(lower) - (lower == upper), after(upper)
    seen = np.append(exact.counts, np.where(intervals.from_entry, 0.0, intervals.counts))
    leaving = np.bincount(first, seen, size) + np.bincount(after(sample.suspended.times), sample.suspended.counts, size)
    arriving = np.bincount(after(entries.times), entries.counts, size)
    survivors = np.cumsum((leaving - arriving)[::-1])[::-1][1:]
    # Moving hazard to a neighbouring cell pays, unless a failure's interval ends or more units are seen to outlive it.
    opens, closes = leaving > 0, arriving > 0
    opens[first], closes[last] = True, True
    edges = (opens | closes).nonzero()[0]
    ends = edges[1:][opens[edges[:-1]] & closes[edges[1:]]] - 1
    cells = _Cells(first, last, counts, survivors).among(ends)
    covered = (cells.covering(np.ones(len(cells.counts))) > 0).nonzero()[0]
    return ages[ends[covered] // 2 + ends[covered] % 2], cells.among(covered)


def _maximise(cells: _Cells) -> FloatArray:
    hazards = np.log1p(cells.covering(cells.counts / (cells.last - cells.first)) / cells.survivors)
    for step in range(_MOST_STEPS):
        score, information = cells.derivatives(hazards)
        error = np.where(hazards > 0, np.abs(score), score) / cells.survivors
        if error.max() <= _TOLERANCE * (1 + step / 10) ** 2:
            return np.where(hazards * cells.survivors > 1e-9, hazards, 0.0)
        hazards = _towards(cells, hazards, _convex_minorant(cells, hazards, score, information))
        score, information = cells.derivatives(hazards)
        # The EM step that takes each failure's cells as having the same odds, which is exact for an exact failure.
        hazards = _towards(cells, hazards, np.log1p(np.expm1(hazards) * (1 + score / cells.survivors)))
        if step % 10 == 9:
            hazards = _towards(cells, hazards, _newton(cells, hazards))
    raise search.beyond_precision()


def _towards(cells: _Cells, hazards: FloatArray, goal: FloatArray) -> FloatArray:
    """The goal, or a point on the way that is no worse than the start."""
    start = cells.loglik(hazards)
    for _ in range(30):
        if cells.loglik(goal) >= start - 1e-14 * abs(start):
            return goal
        goal = (hazards + goal) / 2
    return hazards


def _convex_minorant(cells: _Cells, hazards: FloatArray, score: FloatArray, information: FloatArray) -> FloatArray:
    """A Newton step in the cumulative hazards with the Hessian's diagonal alone, kept rising."""
    from scipy.optimize import isotonic_regression

    size = len(hazards) + 1
    weights = (np.bincount(cells.first, information, size) + np.bincount(cells.last, information, size))[1:]
    weights += 1e-12 * weights.max() + 1e-300
    goal = np.cumsum(hazards) + (score - np.append(score[1:], 0.0)) / weights
    return np.diff(np.maximum(isotonic_regression(goal, weights=weights).x, 0.0), prepend=0.0)


def _newton(cells: _Cells, hazards: FloatArray) -> FloatArray:
    """A Newton step in the cumulative hazards at the knots."""
    kept = (hazards > 0).nonzero()[0]
    cells, goal = cells.among(kept), hazards.copy()
    score, spread, information = _at_knots(cells, hazards[kept])
    step = spread @ np.linalg.solve(information, score)
    goal[kept] = np.maximum(hazards[kept] + np.diff(step), 0.0)
    return goal


def _variances(cells: _Cells, hazards: FloatArray) -> FloatArray:
    _, spread, information = _at_knots(cells, hazards)
    return (spread @ np.diag(np.linalg.inv(information)))[1:]


def _at_knots(cells: _Cells, hazards: FloatArray) -> tuple[FloatArray, "sparse.csr_array", FloatArray]:
    """The score, the interpolation to all the cells' edges, and the information, for the cumulative hazard at knots.

    Each cell's end is a knot. Where the cells are too many for that, those between two knots move in proportion.
    """
    from scipy import sparse

    size, total = len(hazards), np.append(0.0, np.cumsum(hazards))
    even = np.linspace(0, size, min(size, _MOST_KNOTS) + 1).round().astype(np.intp)
    knots = np.unique(np.concatenate([even, np.arange(min(size, 30)), np.arange(max(size - 30, 0), size)]))
    edges = np.arange(size + 1)
    after = np.maximum(np.searchsorted(knots, edges), 1)
    low, high = total[knots[after - 1]], total[knots[after]]
    share = np.where(edges == knots[after], 1.0, np.nan_to_num((total - low) / (high - low)))
    spread = sparse.csr_array((np.append(1 - share, share), (np.tile(edges, 2), np.append(after - 1, after))))[:, 1:]
    score, information = cells.derivatives(hazards)
    across = spread[cells.last] - spread[cells.first]
    matrix = (across.T @ across.multiply(information[:, np.newaxis])).toarray()
    # With late entry the data can leave a stretch of the curve free. Its variance is then huge, as it should be.
    matrix[np.diag_indices_from(matrix)] += 1e-13 * (1 + matrix.diagonal())
    return spread.T @ -np.diff(score, prepend=0.0, append=0.0), spread, matrix


def _expected_failures(cells: _Cells, hazards: FloatArray) -> FloatArray:
    """Each failure, shared among its cells by their probabilities."""
    chances, staying = (-np.expm1(-hazards)).tolist(), np.exp(-hazards).tolist()
    finite = np.minimum(hazards, 800.0)
    spent, size = cells.spent(finite), len(hazards) + 1
    wide = np.where(cells.last - cells.first > 1, cells.counts, 0.0)
    arriving = np.bincount(cells.first, wide / -np.expm1(-spent), size)
    arriving -= np.bincount(cells.last, wide / np.expm1(spent), size)
    failures, waiting = [], 0.0
    for new, chance, stay in zip(arriving.tolist(), chances, staying, strict=False):
        failures.append((waiting + new) * chance)
        waiting = (waiting + new) * stay
    return np.array(failures) + np.bincount(cells.first, cells.counts - wide, size)[:-1]
