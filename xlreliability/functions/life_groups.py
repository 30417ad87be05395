"""Life data: groups and failure modes"""

import math
from typing import Any

import numpy as np

from xlreliability.arrays import BoolArray, FloatArray
from xlreliability.cells.arguments import Categories, Labels
from xlreliability.cells.modes import suspensions_among
from xlreliability.cells.results import Result, Table
from xlreliability.cells.values import CellError, shown
from xlreliability.errors import DomainError, NoSolutionError, ReliabilityError, RowError
from xlreliability.functions.common import CONFIDENCE, COUNTS, FAILED, TIMES
from xlreliability.functions.declaration import worksheet_function
from xlreliability.functions.example import Example
from xlreliability.functions.fit_table import MODE_LAW, bound_cells, law_note, mode_parameters
from xlreliability.functions.life_arguments import BOUNDS, ENTRY, GROUPS, LAST_GOOD, SEAL_FAILED, SEAL_HOURS, as_note
from xlreliability.models.life.adjusted import why_not_adjusted
from xlreliability.models.life.analysis import best_fit
from xlreliability.models.life.competing import CompetingRisks
from xlreliability.models.life.distribution import Parametric
from xlreliability.models.life.existence import require_in_range
from xlreliability.models.life.fit import Fit
from xlreliability.models.life.laws import LAWS
from xlreliability.models.life.sample import Sample

_MOST_MODES = 200
BY_GROUP = ("scale", "shape", "shape_lower", "shape_upper", "b10", "b10_lower", "b10_upper", "mean", "note")
_MEAN_TOO_LARGE = CellError("#NUM!", "this group's mean life is too large for a cell; the rest of its fit holds")


@worksheet_function(
    GROUPS,
    TIMES,
    FAILED,
    COUNTS,
    CONFIDENCE,
    ENTRY,
    LAST_GOOD,
    BOUNDS,
    result=Result.TABLE,
    example=Example(
        (["A", "A", "B", "A", "A", "B", "B", "B"], SEAL_HOURS, SEAL_FAILED),
        1154.616291027,
        "The characteristic life of supplier A's seals, in hours.",
        at=(2, 4),
    ),
)
def life_fit_by(
    groups: Categories,
    times: FloatArray,
    failed: BoolArray | None = None,
    counts: FloatArray | None = None,
    confidence: float = 0.9,
    entry: FloatArray | None = None,
    last_good: FloatArray | None = None,
    bounds: str = "likelihood",
) -> Table:
    """Fits the Weibull law to each group of a log, such as each part or supplier. Gives a row for each group.

    The columns are group, failures, suspensions, scale, shape, shape_lower, shape_upper, b10, b10_lower, b10_upper,
    mean and note. Each row is what `LIFE_FIT` and `LIFE_AT_BOUNDS` give for that group alone. Groups come in order of
    first appearance, and one with no fit stays, with the reason in its note. Where `"adjusted"` bounds do not hold for
    a group, it gets likelihood bounds, and its note says so.
    """
    columns: tuple[Any, ...] = (times, failed, counts, entry, last_good)
    Sample.of_times(*columns)  # refuses a faulty row by its place in the whole log
    table = []
    for name, rows in zip(groups.names, groups.rows(), strict=True):
        if counts is not None and not counts[rows].any():
            table.append([name, 0, 0, *_unfitted("counts are all 0, so the group has no units")])
            continue
        sample = Sample.of_times(times[rows], *(None if column is None else column[rows] for column in columns[1:]))
        try:
            figures = group_figures(sample, confidence, bounds)
        except ReliabilityError as fault:
            figures = _unfitted(as_note(fault))
        table.append([name, sample.failures, sample.suspensions, *figures])
    return Table(["group", "failures", "suspensions", *BY_GROUP], table)


def group_figures(sample: Sample, confidence: float, bounds: str) -> list[Any]:
    """A row of LIFE_FIT_BY from scale to note."""
    law, note = LAWS["weibull"], None
    best = best_fit(sample, law)
    require_in_range(best.curve)
    if bounds == "adjusted" and why_not_adjusted(sample, law):
        bounds, note = "likelihood", "likelihood bounds; adjusted ones are not shown to hold for these data"
    fit = Fit(sample, best, confidence, bounds)
    scale, shape = best.curve.values()
    b10, mean = fit.life(0.9), law.mean(scale, shape)
    shapes = bound_cells("shape", fit.estimate(law.quantities(best.curve.axis)[1]))
    mean_cell = mean if math.isfinite(mean) else _MEAN_TOO_LARGE
    return [scale, shape, *shapes, b10.value, *bound_cells("b10", b10), mean_cell, note]


def _unfitted(reason: str) -> list[Any]:
    return [*[None] * (len(BY_GROUP) - 1), reason]


@worksheet_function(
    TIMES,
    Labels("How each unit failed. Blank, S or suspended for a unit that has not failed", blank=""),
    COUNTS,
    MODE_LAW,
    ENTRY,
    result=Result.TABLE,
    example=Example(
        (SEAL_HOURS, ["crack", "wear", "crack", "S", "wear", "wear", "S", "S"]),
        0.3090152088947,
        "The share of seals that will end by cracking.",
        at=(2, 3),
    ),
)
def life_fit_modes(
    times: FloatArray,
    modes: Categories,
    counts: FloatArray | None = None,
    law: str = "weibull",
    entry: FloatArray | None = None,
) -> Table:
    """Fits a law to each failure mode, as independent competing risks. Gives a row for each mode.

    The columns are mode, failures, share, the law's two parameters, and note. Each mode is fitted with the failures
    by other modes as suspensions, and a unit survives with the product of the modes' probabilities. share is the
    chance that a unit fails by that mode in the end, which is not its share of the failures so far.
    `LIFE_P`, `LIFE_HAZARD`, `LIFE_AT` and `LIFE_MEAN` read this table, and give the whole unit.

    Modes come in order of first appearance. One with no fit stays, with the reason in its note, and there are then no
    shares. The notes also name any law but the Weibull, and the exponential law shows as a shape of 1. That the modes
    are independent cannot be tested from such data. At most 200 modes.
    """
    weights = np.bincount(modes.codes + 1, counts, len(modes.names) + 1)[1:]
    codes = [code for code, running in enumerate(suspensions_among(modes.names)) if weights[code] and not running]
    Sample.of_times(times, np.isin(modes.codes, codes), counts, entry)  # refuses a faulty row
    if not codes:
        raise NoSolutionError("modes names no failure; give each failure its mode, or use WEIBAYES if there are none")
    if len(codes) > _MOST_MODES:
        raise DomainError(f"modes holds {len(codes):,} different names; give at most {_MOST_MODES}")

    fits: dict[int, Parametric] = {}
    notes: dict[int, str] = {}
    for code in codes:
        try:
            curve = best_fit(Sample.of_times(times, modes.codes == code, counts, entry), LAWS[law]).curve
            require_in_range(curve)
            fits[code] = Parametric(curve.law, curve.values())
        except (NoSolutionError, RowError) as fault:
            notes[code] = as_note(fault)
    if notes:
        missing = f"no share, since the mode {shown(modes.names[next(iter(notes))])} has no fit"
        shares, notes = {}, dict.fromkeys(fits, missing) | notes
    else:
        shares = dict(zip(fits, CompetingRisks(list(fits.values())).shares(), strict=True))
    rows = [
        [
            modes.names[code],
            weights[code],
            shares.get(code),
            *([*fits[code].values, 1.0][:2] if code in fits else (None, None)),
            law_note(law, notes.get(code)),
        ]
        for code in codes
    ]
    return Table(["mode", "failures", "share", *mode_parameters(law), "note"], rows)
