"""Warranty returns"""

import numpy as np

from xlreliability.cells.arguments import Number, Switch
from xlreliability.cells.domains import OPEN_PROBABILITY, whole_numbers
from xlreliability.cells.results import Result, Table
from xlreliability.cells.values import Grid
from xlreliability.errors import NoSolutionError
from xlreliability.functions.common import CONFIDENCE
from xlreliability.functions.declaration import worksheet_function
from xlreliability.functions.example import Example
from xlreliability.functions.fit_table import write_fit
from xlreliability.functions.life_arguments import PLAIN_LAW
from xlreliability.functions.warranty_arguments import MOST_PERIODS, RETURNS, SHIPPED, read_lots
from xlreliability.models import warranty
from xlreliability.models.life.analysis import fit_with_bounds
from xlreliability.models.life.fit import Fit
from xlreliability.models.life.laws import LAWS

_PERIODS = whole_numbers(1, MOST_PERIODS)
_LENGTH = Number("The warranty's length in periods: later returns do not count. Omitted: no limit", _PERIODS)
_VERDICTS = {1: "high", -1: "low", 0: "in line"}

# Made-up data for the examples: three monthly lots.
_LOTS = ([400, 520, 610], [[2, 5, 7], [0, 3, 6], [0, 0, 4]])


def _fit(lots: warranty.Lots, law: str, confidence: float) -> Fit:
    sample = lots.sample()
    if not sample.failures:
        raise NoSolutionError("returns holds no return under warranty, so there is nothing to fit; use WEIBAYES")
    if lots.returns.shape[1] < len(LAWS[law].parameters):
        raise NoSolutionError(
            f"returns covers too few periods of service to fix {len(LAWS[law].parameters)} parameters; "
            'wait for more, or set law to "exponential" to assume a constant rate'
        )
    return fit_with_bounds(sample, LAWS[law], confidence, "likelihood")


@worksheet_function(
    SHIPPED,
    RETURNS,
    PLAIN_LAW,
    CONFIDENCE,
    _LENGTH,
    result=Result.TABLE,
    example=Example(_LOTS, 1.6496167640442744, "The shape: returns rise with age.", at=(3, 2), rel=1e-7),
)
def warranty_fit(
    shipped: Grid, returns: Grid, law: str = "weibull", confidence: float = 0.9, warranty_length: int | None = None
) -> Table:
    """Fits a life distribution to shipments and returns by period. Gives the table of LIFE_FIT, in periods.

    A return k periods after shipping failed in (k − 1, k], and the units that have not come back are suspensions.
    [Warranties](warranties.md) shows the layout of `returns`.
    """
    return write_fit(_fit(read_lots(shipped, returns, warranty_length), law, confidence))


@worksheet_function(
    Number("How many periods to look ahead", _PERIODS),
    SHIPPED,
    RETURNS,
    PLAIN_LAW,
    CONFIDENCE,
    _LENGTH,
    Switch("TRUE for the returns up to the end of each period, with bounds on that total"),
    result=Result.TABLE,
    example=Example((3, *_LOTS), 24.597557159657256, "The returns to expect next month.", at=(2, 2), rel=1e-7),
)
def warranty_forecast(
    periods: int,
    shipped: Grid,
    returns: Grid,
    law: str = "weibull",
    confidence: float = 0.9,
    warranty_length: int | None = None,
    cumulative: bool = False,
) -> Table:
    """First returns to come from the lots shipped. The columns are period, expected, lower and upper.

    Period 1 follows the last column of `returns`. A lot listed below the triangle enters service in its own period.
    The bounds are a prediction interval for the count: they allow for chance and for the fit's uncertainty, but not
    for a wrong distribution. They do not add up over periods; set `cumulative` for bounds on a total.
    """
    lots = read_lots(shipped, returns, warranty_length)
    fit = _fit(lots, law, confidence)
    coming = warranty.forecast(lots, periods, fit.curve, fit.boundary(), confidence, bool(cumulative))
    return Table.from_columns(period=np.arange(1, periods + 1), **coming._asdict())


@worksheet_function(
    SHIPPED,
    RETURNS,
    Number("The chance of marking any lot when all are alike", OPEN_PROBABILITY),
    _LENGTH,
    result=Result.TABLE,
    example=Example(_LOTS, 610 * 9 / 1530, "The last lot's share of the returns at an age of one month.", at=(4, 4)),
)
def warranty_lots(
    shipped: Grid, returns: Grid, significance: float = 0.05, warranty_length: int | None = None
) -> Table:
    """Compares each lot with the others at the same ages. The columns are lot, shipped, returns, expected and verdict.

    `lot` counts from 1. `expected` is at the rates of the lots that are in line, and needs no distribution. The
    verdict is "high" or "low" where chance does not explain the lot's returns, allowing for the number of lots,
    and otherwise "in line".
    """
    lots = read_lots(shipped, returns, warranty_length)
    expected, sides = warranty.compare_lots(lots, significance)
    return Table.from_columns(
        lot=np.arange(1, len(sides) + 1),
        shipped=lots.shipped,
        returns=lots.returns.sum(axis=1),
        expected=expected,
        verdict=[_VERDICTS[side] for side in sides.tolist()],
    )


@worksheet_function(
    SHIPPED,
    RETURNS,
    _LENGTH,
    result=Result.TABLE,
    example=Example(_LOTS, 1 - (1521 / 1530) * (904 / 915), "1.8% come back within two months.", at=(3, 4)),
)
def warranty_table(shipped: Grid, returns: Grid, warranty_length: int | None = None) -> Table:
    """The life table of warranty returns, all lots together. The columns are age, at_risk, returns and cdf.

    `at_risk` counts the units that began that period of their service and were seen through it. `cdf` is the share
    returned by its end, 1 − Π(1 − returns/at_risk), which assumes no distribution.
    """
    lots = read_lots(shipped, returns, warranty_length)
    at_risk, returned = lots.at_risk.sum(axis=0), lots.returns.sum(axis=0)
    cdf = 0.0 - np.expm1(np.cumsum(np.log1p(-returned / np.maximum(at_risk, 1))))
    return Table.from_columns(age=np.arange(1, len(cdf) + 1), at_risk=at_risk, returns=returned, cdf=cdf)
