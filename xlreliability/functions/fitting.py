"""Fitting the Weibull law"""

from typing import NamedTuple

from xlreliability.arrays import BoolArray, FloatArray
from xlreliability.cells.arguments import Choice, Number
from xlreliability.cells.domains import POSITIVE
from xlreliability.cells.results import Result, Table
from xlreliability.functions.common import COUNTS, FAILED, TIMES, UPPER
from xlreliability.functions.declaration import worksheet_function
from xlreliability.functions.example import Example
from xlreliability.functions.life_arguments import (
    ENTRY,
    LAST_GOOD,
    OPEN_LOWER,
    PLAIN_LAW,
    SEAL_FAILED,
    SEAL_HOURS,
    VALVES,
)
from xlreliability.models.life.analysis import best_fit
from xlreliability.models.life.existence import require_in_range
from xlreliability.models.life.laws import LAWS
from xlreliability.models.life.laws.base import Curve
from xlreliability.models.life.maximum import maximise
from xlreliability.models.life.paper import paper_coordinates, plotting_positions
from xlreliability.models.life.ranks import rank_regression
from xlreliability.models.life.sample import Sample


class WeibullFit(NamedTuple):
    """A fitted Weibull law."""

    scale: float
    shape: float


def _weibull(curve: Curve) -> WeibullFit:
    require_in_range(curve)
    return WeibullFit(curve.values()[0], curve.b)


@worksheet_function(
    TIMES,
    FAILED,
    COUNTS,
    Choice('"mle" for maximum likelihood; "rrx" or "rry" for rank regression on X or on Y', ("mle", "rrx", "rry")),
    Number("A known shape, which is then held fixed. Omitted: the shape is fitted too", POSITIVE),
    ENTRY,
    LAST_GOOD,
    result=Result.ROW,
    example=Example((SEAL_HOURS, SEAL_FAILED), 1779.55401215468, "The characteristic life of eight seals, in hours."),
)
def weibull_fit(
    times: FloatArray,
    failed: BoolArray | None = None,
    counts: FloatArray | None = None,
    method: str = "mle",
    shape: float | None = None,
    entry: FloatArray | None = None,
    last_good: FloatArray | None = None,
) -> WeibullFit:
    """Fits the Weibull law to failures and to units still running. Gives one row: scale, shape.

    Maximum likelihood maximises Σ ln f(t) over the failures plus Σ ln P(t) over the suspensions. It needs a failure
    that some unit outlived, or else a known `shape`. Rank regression is the least-squares line through
    `PLOT_POSITIONS`: `"rrx"` takes the errors along the time axis, `"rry"` along the probability axis.

    The units are independent, and why one was suspended has nothing to do with its health. Give `entry` for units that
    were not watched from new, and `last_good` for failures found at inspections; only `"mle"` can use those two.
    `LIFE_FIT` adds confidence bounds and other laws.
    """
    sample = Sample.of_times(times, failed, counts, entry, last_good)
    if method == "mle":
        curve = (maximise(sample, LAWS["weibull"], shape) if shape else best_fit(sample, LAWS["weibull"])).curve
    else:
        curve = rank_regression(sample, method == "rrx", shape)
    return _weibull(curve)


@worksheet_function(
    OPEN_LOWER,
    UPPER,
    COUNTS,
    ENTRY,
    result=Result.ROW,
    example=Example(VALVES, 1373.26450580679, "The characteristic life of forty valves, from four inspections."),
)
def weibull_fit_grouped(
    lower: FloatArray, upper: FloatArray, counts: FloatArray | None = None, entry: FloatArray | None = None
) -> WeibullFit:
    """Fits the Weibull law to failures counted between inspections. Gives one row: scale, shape.

    Maximises Σ count · ln(P(lower) − P(upper)). A blank `lower` means failed by `upper`, a blank `upper` means still
    running at `lower`, and equal ends are an exact failure. Intervals may overlap. The dates of the inspections must
    not depend on the units' health.
    """
    return _weibull(best_fit(Sample.of_intervals(lower, upper, counts, entry), LAWS["weibull"]).curve)


@worksheet_function(
    TIMES,
    FAILED,
    COUNTS,
    PLAIN_LAW,
    ENTRY,
    LAST_GOOD,
    result=Result.TABLE,
    example=Example(
        (SEAL_HOURS, SEAL_FAILED), 4.2, "The fourth failure ranks 4.2, as a seal was suspended before it.", at=(5, 2)
    ),
)
def plot_positions(
    times: FloatArray,
    failed: BoolArray | None = None,
    counts: FloatArray | None = None,
    law: str = "weibull",
    entry: FloatArray | None = None,
    last_good: FloatArray | None = None,
) -> Table:
    """The points for probability paper, a row for each failed unit: time, rank, cdf, x, y.

    Ranks are adjusted for suspensions by Johnson's method, and cdf = (rank − 0.3)/(units + 0.4), Benard's median rank.
    Where the law fits, y against x is a straight line:

    | law | x | y |
    |---|---|---|
    | weibull | ln t | ln(−ln(1 − cdf)) |
    | weibull3 | ln(t − fitted location) | the same |
    | exponential | t | −ln(1 − cdf) |
    | lognormal, normal | ln t, t | the standard normal quantile |
    | loglogistic | ln t | ln(cdf/(1 − cdf)) |
    | gamma | t | the quantile at the fitted shape and a scale of 1 |

    With `entry`, ranks count the units at risk. If every unit entered late, cdf also includes the share that the fitted
    law gives before the first entry. With `last_good` there is a row for each step of Turnbull's estimate, at the end
    of its interval, and rank is the number of units times the share failed. At most 1,000,000 failures.
    """
    sample = Sample.of_times(times, failed, counts, entry, last_good)
    points = plotting_positions(sample, LAWS[law])
    x, y = paper_coordinates(sample, LAWS[law], points)
    return Table.from_columns(time=points.times, rank=points.ranks, cdf=points.failed, x=x, y=y)
