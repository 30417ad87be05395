"""Failures, downtime and cost added up by asset or by part, with the MTBF and MTTR of each."""

from typing import NamedTuple

import numpy as np

from xlreliability.arrays import BoolArray, FloatArray, IntArray
from xlreliability.models.downtime import downtime
from xlreliability.models.fleet.mtbf import mtbf_bounds
from xlreliability.models.plant.record import Record

_TOP = 20  # the rank that a marked group counts as having


class Totals(NamedTuple):
    """An entry for each group. NaN or ∞ stands for a figure that the log does not give."""

    failures: FloatArray
    downtime: FloatArray
    cost: FloatArray
    exposure: FloatArray
    mtbf: FloatArray
    mtbf_lower: FloatArray
    mtbf_upper: FloatArray
    mttr: FloatArray
    downtime_ratio: FloatArray


def add_up(record: Record, of_failure: IntArray, of_row: IntArray, exposure: FloatArray, confidence: float) -> Totals:
    """The totals of the groups that have these exposures, given the group of each failure and of each row."""
    failures, size = record.failures, len(exposure)

    def total(groups: IntArray, values: FloatArray) -> FloatArray:
        sums = np.bincount(groups, np.nan_to_num(values), size)
        return np.full(size, np.nan) if np.isnan(values).all() else sums.astype(float)

    def count(groups: IntArray) -> FloatArray:
        return np.bincount(groups, minlength=size).astype(float)

    hours, timed = total(of_failure, failures.downtime), count(of_failure[~np.isnan(failures.repair)])
    with np.errstate(divide="ignore", invalid="ignore"):
        observed = np.where(exposure > 0, exposure, np.nan)
        mtbf, lower, upper = map(np.asarray, mtbf_bounds(observed, count(of_failure[~failures.opens]), confidence))
        ratio = np.asarray(downtime(np.inf, hours / timed, mtbf * record.clock.hours))
        ratio = np.where(np.isfinite(hours / timed + mtbf * record.clock.hours), ratio, np.nan)
        mttr = total(of_failure, failures.repair) / timed
    return Totals(count(of_failure), hours, total(of_row, record.costs), exposure, mtbf, lower, upper, mttr, ratio)


def ranks(totals: Totals) -> IntArray:
    """Each group's place from 1 by failures, by downtime and by cost, in three rows. Ties go by the other two."""
    measures = -np.nan_to_num([totals.failures, totals.downtime, totals.cost])
    return np.array([np.argsort(np.lexsort((*measures[::-1], measure))) + 1 for measure in measures])


def leaders(totals: Totals, most: int | None, marked: BoolArray | None = None) -> IntArray:
    """The groups in order of failures. If only `most` fit, they are those ranked highest in any way, or `marked`."""
    places = ranks(totals)
    best = (
        places.min(axis=0)
        if marked is None
        else np.where(marked, np.minimum(places.min(axis=0), _TOP), places.min(axis=0))
    )
    kept = np.lexsort((places[0], best))[:most]
    return kept[np.argsort(places[0][kept])]
