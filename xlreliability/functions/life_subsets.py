"""Life data: a whole log at once"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from xlreliability.arrays import BoolArray, FloatArray, IntArray
from xlreliability.cells.arguments import Categories, Labels, Number
from xlreliability.cells.domains import whole_numbers
from xlreliability.cells.modes import suspensions_among
from xlreliability.cells.results import Pairs, Result, Table
from xlreliability.errors import ReliabilityError, RowError
from xlreliability.functions.common import CONFIDENCE, COUNTS, FAILED, TIMES
from xlreliability.functions.declaration import worksheet_function
from xlreliability.functions.example import Example
from xlreliability.functions.life_arguments import BOUNDS, ENTRY, LAST_GOOD, SEAL_FAILED, SEAL_HOURS, as_note
from xlreliability.functions.life_groups import BY_GROUP, group_figures
from xlreliability.models.life.analysis import best_fit
from xlreliability.models.life.laws import LAWS
from xlreliability.models.life.nonparametric import kaplan_meier
from xlreliability.models.life.paper import plotting_positions, thinned_rows
from xlreliability.models.life.sample import Sample
from xlreliability.models.life.subsets import Log, equal_scales_p, equal_shapes_p

_LOG = (
    TIMES,
    FAILED,
    COUNTS,
    ENTRY,
    LAST_GOOD,
    Labels("How each unit failed. A suspension's is ignored", blank=""),
    Labels("The group of each row, such as its supplier or its site", blank=""),
)
_MOST = Number("The most modes and groups to give: those with the most failures", whole_numbers(1, 1000))
_SUPPLIERS = ["A", "A", "B", "A", "A", "B", "B", "B"]
_SEALS = (SEAL_HOURS, SEAL_FAILED, None, None, None, None, _SUPPLIERS)
_UNNAMED = "(blank)"
_MOST_COMPARED = 100
# Median ranks take a row for each failed unit. Beyond this many, Kaplan–Meier's steps differ little from them.
MOST_RANKED = 5000


class _Split(NamedTuple):
    """The modes or the groups of a log: each row's code, and the codes in use, those with the most failures first."""

    kind: str
    names: list[str | float]
    codes: IntArray
    order: list[int]
    part: Callable[[BoolArray], Log]

    def samples(self, most: int) -> list[tuple[str | float, Sample]]:
        return [(self.names[code], self.part(self.codes == code).sample()) for code in self.order[:most]]


def _read(
    times: FloatArray,
    failed: BoolArray | None,
    counts: FloatArray | None,
    entry: FloatArray | None,
    last_good: FloatArray | None,
    modes: Categories | None,
    groups: Categories | None,
) -> tuple[Log, Sample, _Split, _Split]:
    if failed is None and modes is not None:
        running = np.array([*suspensions_among(modes.names), True])
        if running[modes.codes].any():
            raise RowError(
                int(running[modes.codes].argmax()),
                "modes in {row} names no failure, but no row has a status; mark each row failed or suspended",
            )
    ones = np.ones(len(times))
    log = Log(times, ones > 0 if failed is None else failed, ones if counts is None else counts, entry, last_good)
    failures = log.counts * log.failed

    def split(kind: str, column: Categories | None, members: FloatArray, part: Callable[[BoolArray], Log]) -> _Split:
        names, codes = ([], np.full(len(times), -1)) if column is None else (column.names, column.codes)
        used = np.flatnonzero(np.bincount(codes + 1, members))
        order = used[np.argsort(-np.bincount(codes + 1, failures)[used], kind="stable")].tolist()
        return _Split(kind, [_UNNAMED, *names], codes + 1, order if len(order) > 1 else [], part)

    return (
        log,
        log.sample(),
        split("mode", modes, failures, log.of_mode),
        split("group", groups, log.counts, log.of_group),
    )


def _chosen(modes: _Split, groups: _Split, most: int) -> list[tuple[str, str | float, Sample]]:
    """Modes and groups share the places equally, unless one of them needs fewer."""
    of_modes = min(len(modes.order), max(most // 2, most - len(groups.order)))
    shares = ((modes, of_modes), (groups, most - of_modes))
    return [(split.kind, name, sample) for split, count in shares for name, sample in split.samples(count)]


@worksheet_function(
    *_LOG, result=Result.PAIRS, example=Example(_SEALS, 5, "Five of the eight seals have failed.", at=(1, 2))
)
def life_summary(
    times: FloatArray,
    failed: BoolArray | None = None,
    counts: FloatArray | None = None,
    entry: FloatArray | None = None,
    last_good: FloatArray | None = None,
    modes: Categories | None = None,
    groups: Categories | None = None,
) -> Pairs:
    """What a failure log holds, and whether its failure modes or its groups differ.

    Pairs: failures, suspensions, longest, late_entries, inspected (failures known only to an interval), modes, groups,
    modes_p, groups_p. A blank mode or group is one more, and a single one counts as none.

    modes_p tests whether the modes share a Weibull shape; only then is the whole unit's life a Weibull distribution.
    groups_p tests whether the groups share both scale and shape: it is twice the smaller p-value of those two tests.
    Shapes are compared from three failures each, for the 100 with the most. A test that cannot be made is blank.
    """
    log, sample, by_mode, by_group = _read(times, failed, counts, entry, last_good, modes, groups)
    sample.refuse_failure_at_zero()
    modes_p, shapes_p = (equal_shapes_p(part for _, part in s.samples(_MOST_COMPARED)) for s in (by_mode, by_group))
    scales_p = equal_scales_p(log, by_group.codes) if by_group.order else None
    made = [p for p in (scales_p, shapes_p) if p is not None]
    return Pairs(
        failures=sample.failures,
        suspensions=sample.suspensions,
        longest=times[log.counts > 0].max(),
        late_entries=0.0 if entry is None else log.counts[entry > 0].sum(),
        inspected=sample.interval_censored.counts.sum(),
        modes=len(by_mode.order),
        groups=len(by_group.order),
        modes_p=modes_p,
        groups_p=min(1.0, len(made) * min(made)) if made else None,
    )


@worksheet_function(
    *_LOG,
    CONFIDENCE,
    BOUNDS,
    _MOST,
    result=Result.TABLE,
    example=Example(_SEALS, 1154.616291027, "The characteristic life of supplier A's seals, in hours.", at=(2, 5)),
)
def life_subsets(
    times: FloatArray,
    failed: BoolArray | None = None,
    counts: FloatArray | None = None,
    entry: FloatArray | None = None,
    last_good: FloatArray | None = None,
    modes: Categories | None = None,
    groups: Categories | None = None,
    confidence: float = 0.9,
    bounds: str = "likelihood",
    most: int = 50,
) -> Table:
    """Fits the Weibull distribution, with bounds, to each failure mode and to each group of a log.

    The columns are kind (mode or group), name, and then those of `LIFE_FIT_BY`. The modes come first, and each kind
    in order of failures. A mode is fitted as in `LIFE_FIT_MODES`; a unit that another mode took between inspections is
    suspended midway, which is an approximation.
    """
    _, _, by_mode, by_group = _read(times, failed, counts, entry, last_good, modes, groups)
    rows = []
    for kind, name, sample in _chosen(by_mode, by_group, most):
        try:
            figures = group_figures(sample, confidence, bounds)
        except ReliabilityError as fault:
            figures = [*[None] * (len(BY_GROUP) - 1), as_note(fault)]
        rows.append([kind, name, sample.failures, sample.suspensions, *figures])
    return Table(["kind", "name", "failures", "suspensions", *BY_GROUP], rows)


@worksheet_function(
    *_LOG,
    Number("How many rows each mode or group gets", whole_numbers(2, 1000)),
    _MOST,
    result=Result.TABLE,
    example=Example((SEAL_HOURS, SEAL_FAILED), 0.7 / 8.4, "The median rank of the first of eight seals.", at=(2, 3)),
)
def plot_points(
    times: FloatArray,
    failed: BoolArray | None = None,
    counts: FloatArray | None = None,
    entry: FloatArray | None = None,
    last_good: FloatArray | None = None,
    modes: Categories | None = None,
    groups: Categories | None = None,
    points: int = 20,
    most: int = 10,
) -> Table:
    """A fixed number of points for a probability plot of each mode and group, or else of the whole log.

    The columns are name, time, cdf, and the scale and shape of the Weibull line. The order is that of `LIFE_SUBSETS`.
    Each takes exactly `points` rows, so that a chart's series can stand on fixed cells: of more failures the earliest
    and latest are kept, and of fewer the last is repeated. cdf is that of `PLOT_POSITIONS`, or of `KAPLAN_MEIER`
    beyond 5,000 failures. What does not exist is blank.
    """
    _, sample, by_mode, by_group = _read(times, failed, counts, entry, last_good, modes, groups)
    rows: list[list[Any]] = []
    for _, name, part in _chosen(by_mode, by_group, most) or [("", "all", sample)]:
        try:
            line: tuple[float | None, ...] = tuple(best_fit(part, LAWS["weibull"]).curve.values())
        except ReliabilityError:
            line = (None, None)
        spots = _spots(part, points) or [(None, None)]
        rows += [[name, *spots[min(n, len(spots) - 1)], *line] for n in range(points)]
    return Table(["name", "time", "cdf", "scale", "shape"], rows)


def _spots(sample: Sample, most: int) -> list[tuple[float | None, float | None]]:
    try:
        if sample.failures <= MOST_RANKED or sample.is_truncated or sample.has_intervals:
            times, _, shares, _ = plotting_positions(sample, LAWS["weibull"])
        else:
            sets, survival, *_ = kaplan_meier(sample, 0.9)
            times, shares = sets.times, 1 - survival
    except ReliabilityError:
        return []
    on_paper = np.flatnonzero((shares > 0) & (shares < 1) & (times > 0) & (times < math.inf))
    kept = on_paper[thinned_rows(len(on_paper), most)]
    return list(zip(times[kept].tolist(), shares[kept].tolist(), strict=True))
