"""The coordinates in which a law is a straight line."""

import numpy as np

from xlreliability.arrays import FloatArray, Floats, IntArray
from xlreliability.models.life.analysis import best_fit
from xlreliability.models.life.laws.base import Law
from xlreliability.models.life.ranks import Ranks, median_ranks
from xlreliability.models.life.sample import Sample


def plotting_positions(sample: Sample, law: Law) -> Ranks:
    """The median ranks. If every unit entered late, the fit supplies the share that failed before the first entry.

    Without that share the points would be conditional on surviving to that age, and no law would be straight.
    """
    points, intervals = median_ranks(sample), sample.interval_censored
    start = min(sample.observed_from, intervals.lower.min(initial=np.inf))
    if start <= 0:
        return points
    curve = best_fit(sample, law).curve
    reached = float(curve.survival(np.array([start]))[0])
    return points._replace(failed=1 - reached + reached * points.failed, survived=reached * points.survived)


def paper_coordinates(sample: Sample, law: Law, points: Ranks) -> tuple[FloatArray, Floats]:
    """x and y for each point. A location, or a shape that the paper cannot straighten out, comes from the fit."""
    shape = best_fit(sample, law).curve.values()[1] if law.has_shape_parameter else 1.0
    unit = law.curve(*(1.0, shape, 0.0)[: len(law.parameters)])
    z = unit.standard.quantile(points.failed, points.survived)
    if law.has_shape_parameter or law.fixed_b:
        return points.times, unit.time(z)
    if not law.logarithmic:
        return points.times, z
    sample.refuse_failure_at_zero()
    location = best_fit(sample, law).curve.time(-np.inf) if law.has_location else 0.0
    return np.log(points.times - location), z


def thinned_rows(length: int, most: int) -> IntArray:
    """At most this many of a curve's rows, in order: the first, the last, and more near both ends than between."""
    if length <= most:
        return np.arange(length)
    k = np.arange(most)
    before, after = k.astype(float) ** 3, k[::-1].astype(float) ** 3
    return k + np.rint((length - most) * before / (before + after)).astype(np.intp)
