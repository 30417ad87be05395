"""Repairable equipment"""

import datetime
import math
from typing import Any

import numpy as np

from xlreliability.arrays import BoolArray, FloatArray, IntArray
from xlreliability.cells.arguments import Categories, Flags, Labels, Number, Numbers, Switch
from xlreliability.cells.dates import DAY_ZERO
from xlreliability.cells.domains import COUNT, NON_NEGATIVE, POSITIVE
from xlreliability.cells.event_kinds import kind_named
from xlreliability.cells.results import Pairs, Result, Table
from xlreliability.cells.values import shown
from xlreliability.errors import NoSolutionError, RowError, refuse_rows
from xlreliability.functions.common import CONFIDENCE
from xlreliability.functions.declaration import worksheet_function
from xlreliability.functions.example import Example
from xlreliability.models.fleet import mtbf, power_law
from xlreliability.models.fleet.lives import lives
from xlreliability.models.fleet.log import EventLog, Kind
from xlreliability.models.fleet.mcf import mean_cumulative
from xlreliability.models.life.trend import trend


def _day_number(cell: Any) -> Any:
    """A date from Python as the number that a spreadsheet has for it. Anything else stays as it is."""
    if not isinstance(cell, datetime.date | np.datetime64):
        return cell
    if cell != cell:  # pandas' NaT
        return math.nan
    if isinstance(cell, datetime.datetime) and cell.tzinfo:
        cell = cell.astimezone(datetime.UTC).replace(tzinfo=None)
    return float((np.datetime64(cell, "us") - np.datetime64(DAY_ZERO)) / np.timedelta64(1, "D"))


class Moment(Number):
    """One date or meter reading."""

    def read(self, cell: Any, where: str) -> float:
        return super().read(_day_number(cell), where)


class Moments(Numbers):
    """A data range of dates or meter readings."""

    def read(self, cell: Any, where: str) -> float:
        return super().read(_day_number(cell), where)


ASSETS = Labels("The asset of each row: its name, tag or number")
EVENT_TIMES = Moments("The date or the meter reading of each event")
KINDS = Labels('"failure" (the default), "planned", "installed", "end", or "other" for work that renews nothing', "")
PARTS = Labels("The part that each event concerns. Omitted: the asset as a whole", "")
RESTORED = Moments("When the asset was back in service. Blank: at once", blank=math.nan)
_AGES = Numbers("The asset's age at each failure, or at the end of its record", NON_NEGATIVE)
_FAILED = Flags("1, F or failed for a failure; 0, S or suspended for the end of an asset's record. Omitted: all failed")

# Made-up data for the examples: three pumps, each with a last row for the end of its record.
_PUMPS = (
    ["A", "A", "A", "B", "B", "B", "B", "C"],
    [500, 900, 1000, 700, 850, 950, 1000, 1000],
    [1, 1, 0, 1, 1, 1, 0, 0],
)


def event_log(
    assets: Categories,
    times: FloatArray,
    kinds: Categories | None = None,
    parts: Categories | None = None,
    restored: FloatArray | None = None,
) -> EventLog:
    """The log in the ranges of `EVENT_LIVES`."""
    return EventLog.of(assets.codes, times, kinds and _kinds(kinds), parts.codes if parts else None, restored)


def _kinds(kinds: Categories) -> IntArray:
    meanings = []
    for code, name in enumerate(kinds.names):
        if (word := kind_named(str(name))) is None:
            raise RowError(
                int((kinds.codes == code).argmax()),
                f"kinds in {{row}} is {shown(name)}, which plants use in different ways; replace it with failure, "
                "planned (a replacement before failure), installed, end, or other (work that renews nothing)",
            )
        meanings.append(Kind[word.upper()])
    return np.array([*meanings, Kind.FAILURE], dtype=np.intp)[kinds.codes]


@worksheet_function(
    ASSETS,
    EVENT_TIMES,
    KINDS,
    PARTS,
    RESTORED,
    Moment("A time at which everything was new. Omitted: the stretch before each first event is left out"),
    Moment("When the record ends. Omitted: at the latest of the times"),
    result=Result.TABLE,
    example=Example(
        (["A", "A", "A"], [100, 450, 900], ["failure", "failure", "planned"], None, [110, 455, 900], None, 1000),
        340,
        "The pump ran from its restoration at 110 h to its next failure at 450 h.",
        at=(2, 4),
    ),
)
def event_lives(
    assets: Categories,
    times: FloatArray,
    kinds: Categories | None = None,
    parts: Categories | None = None,
    restored: FloatArray | None = None,
    start: float | None = None,
    end: float | None = None,
) -> Table:
    """Turns a log of events, in any order, into lives to fit: asset, part, start, life, failed.

    Each part of each asset has its own history. A life starts at a restoration and ends at the next event: as a
    failure, or as a suspension where that event is planned. An event that begins no later than the last one's
    restoration belongs to the same outage, which is a failure if either is. Lives are in the unit of the times, so
    dates give days.

    The stretch before a part's first event is of unknown age, and is left out unless `start` or an "installed" row
    says when it began. The last life is a suspension at the asset's "end" row, else at `end`, else at the latest time.
    Plain order types, such as corrective, breakdown, preventive and inspection, serve as kinds.
    """
    found = lives(event_log(assets, times, kinds, parts, restored), start, end)
    if not len(found.life):
        raise NoSolutionError("no life has both a known start and a length; give start or a later end, or more events")
    return Table.from_columns(
        asset=np.array(assets.names, dtype=object)[found.asset],
        part=np.array([*(parts.names if parts else ()), None], dtype=object)[found.part],
        start=found.start,
        life=found.life,
        failed=found.failed.astype(int),
    )


def _recurrences(assets: Categories, times: FloatArray, failed: BoolArray | None) -> tuple[BoolArray, FloatArray]:
    """Which rows are failures, and the age at which each asset's record ends."""
    failed = np.ones(len(times), dtype=bool) if failed is None else failed
    if not failed.any():
        raise NoSolutionError("the data hold no failures; MTBF_BOUNDS gives a lower bound from the running time alone")
    log = EventLog.of(assets.codes, times, np.where(failed, Kind.FAILURE, Kind.END))
    return failed, log.ends(log.latest())


@worksheet_function(
    ASSETS,
    _AGES,
    _FAILED,
    CONFIDENCE,
    result=Result.TABLE,
    example=Example(_PUMPS, 5 / 3, "Three pumps had five failures by 950 h.", at=(6, 3)),
)
def fleet_mcf(assets: Categories, times: FloatArray, failed: BoolArray | None = None, confidence: float = 0.9) -> Table:
    """Mean cumulative number of failures of an asset, by age: time, at_risk, mcf, std_error, lower, upper.

    Nelson's estimate adds failures/at_risk at each failure age, and assumes no model. A curve that bends upwards
    shows assets that get worse. Give each asset a last row that is no failure, at its age when its record ends;
    otherwise its record ends at its last failure, which overstates the curve. An asset that never failed has only
    that row.

    The standard error is Lawless and Nadeau's, which allows for assets that differ, and the bounds are on the log
    scale. They are too narrow with only a few assets, and with one they are left empty.
    """
    failed, ends = _recurrences(assets, times, failed)
    curve = mean_cumulative(assets.codes[failed], times[failed], ends, confidence)._asdict()
    if len(ends) == 1:
        curve |= dict.fromkeys(("std_error", "lower", "upper"), [None] * len(curve["time"]))
    return Table.from_columns(**curve)


@worksheet_function(
    ASSETS,
    _AGES,
    _FAILED,
    CONFIDENCE,
    result=Result.PAIRS,
    example=Example(_PUMPS, 3.652314651669, "A shape above 1: these pumps fail more often as they age.", at=(1, 2)),
)
def fleet_trend(
    assets: Categories, times: FloatArray, failed: BoolArray | None = None, confidence: float = 0.9
) -> Pairs:
    """Whether repairable assets fail more often as they age: shape, scale, shape_lower, shape_upper, p_value.

    It fits (t/scale)^shape failures an asset by age t (the power-law process, or Crow–AMSAA model) by maximum
    likelihood, to the rows that `FLEET_MCF` takes. A shape above 1 means ever more failures, and below 1 ever fewer.
    The bounds are likelihood-ratio bounds, and the p_value is that of the likelihood ratio against a shape of 1.

    All assets share one curve. Where some fail far more often than others and their records differ in length, that
    can look like a trend. Where there is one, the times between failures are not lives of one distribution.
    """
    failed, ends = _recurrences(assets, times, failed)
    refuse_rows(failed & (times == 0), "times in {row} is a failure at age 0; give its true age, or leave the row out")
    return Pairs(power_law.fit(times[failed], ends, confidence)._asdict())


@worksheet_function(
    Number("Total running time of all the units, failed or not", POSITIVE),
    Number("Number of failures in that time", COUNT),
    CONFIDENCE,
    result=Result.ROW,
    vectorised=True,
    example=Example((29000, 2), 4606.250099948, "Two failures in 29,000 h show an MTBF of at least 4,606 h.", (1, 2)),
)
def mtbf_bounds(exposure: FloatArray, failures: FloatArray, confidence: float = 0.9) -> mtbf.Mtbf:
    """Mean time between failures at a constant failure rate, with its bounds: estimate, lower, upper.

    With r failures in a fixed time T, the estimate is T/r. The bounds are 2T/χ², with 2r + 2 degrees of freedom for the
    lower and 2r for the upper. With no failures only the lower bound exists.
    """
    return mtbf.mtbf_bounds(exposure, failures, confidence)


@worksheet_function(
    Numbers("The unit's total running time at each failure; with gaps, the times between failures", NON_NEGATIVE),
    Number("Its total running time when the record ends. Omitted: the record ends at the last failure", POSITIVE),
    Switch("TRUE if failure_times are the times between failures, in the order they came"),
    result=Result.PAIRS,
    example=Example(
        ([1200, 2100, 2700, 3100, 3400, 3600], 3700),
        1.911099408612,
        "A positive U: this pump's failures are coming closer together.",
        at=(1, 2),
    ),
)
def trend_test(failure_times: FloatArray, end_time: float | None = None, gaps: bool = False) -> Pairs:
    """Whether one repairable unit is getting worse: laplace_u, p_value, shape, scale, current_mtbf, unbiased_shape.

    With n failures by the end T, Laplace's U = (mean time − T/2)/(T·√(1/(12n))). It is positive where failures come
    ever faster, and the p_value is two-sided. Without `end_time`, T is the last failure, which U then leaves out.

    The Crow–AMSAA model expects (t/scale)^shape failures by t, with each repair leaving the unit as it was just
    before. By maximum likelihood, shape = n/Σ ln(T/t), scale = T/n^(1/shape) and current_mtbf = T/(n·shape).
    That shape runs high. As in IEC 61164, unbiased_shape has n − 1 in place of n, or n − 2 without `end_time`; it is
    empty where that leaves nothing.
    Where there is a trend, the times between failures are not one sample, and no life law should be fitted to them.
    """
    ages = np.cumsum(failure_times) if gaps else failure_times
    refuse_rows(ages == 0, "failure_times in {row} is 0; give a number above 0")
    if gaps and end_time is not None:  # the sum of the gaps may pass their true total by rounding
        ages[np.isclose(ages, end_time, rtol=1e-12, atol=0)] = end_time
    return Pairs(trend(ages, end_time)._asdict())
