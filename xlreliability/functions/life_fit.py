"""Life data: fits and confidence bounds"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from xlreliability.arrays import BoolArray, FloatArray, Floats
from xlreliability.cells.arguments import Number
from xlreliability.cells.domains import OPEN_PROBABILITY
from xlreliability.cells.results import Result, Table
from xlreliability.functions.common import CONFIDENCE, COUNTS, FAILED, SHAPE, SURVIVAL, TIME, TIMES, UPPER
from xlreliability.functions.declaration import worksheet_function
from xlreliability.functions.example import Example
from xlreliability.functions.fit_table import write_fit
from xlreliability.functions.life_arguments import (
    BOUNDS,
    ENTRY,
    LAST_GOOD,
    LAW,
    OPEN_LOWER,
    SEAL_FAILED,
    SEAL_HOURS,
    VALVES,
)
from xlreliability.models.life.analysis import ALL_LAWS, AnyFit, fit_any_law
from xlreliability.models.life.fit import Estimate
from xlreliability.models.life.sample import Sample
from xlreliability.models.life.weibayes import lower_scale


class SurvivalBounds(NamedTuple):
    """A probability of no failure, with its confidence bounds."""

    estimate: Floats
    lower: Floats
    upper: Floats


class LifeBounds(NamedTuple):
    """A life, with its confidence bounds."""

    life: Floats
    lower: Floats
    upper: Floats


def _fit(sample: Sample, law: str, confidence: float, bounds: str) -> AnyFit:
    return fit_any_law(sample, ALL_LAWS[law], confidence, bounds)


def _columns(estimates: Iterable[Estimate]) -> FloatArray:
    return np.array([(each.value, each.lower, each.upper) for each in estimates]).T


@worksheet_function(
    TIMES,
    FAILED,
    COUNTS,
    LAW,
    CONFIDENCE,
    BOUNDS,
    ENTRY,
    LAST_GOOD,
    result=Result.TABLE,
    example=Example(
        (SEAL_HOURS, SEAL_FAILED),
        0.8939652469713,
        "The lower bound on the shape is below 1, so five failures do not prove wear-out.",
        at=(3, 4),
        rel=1e-8,
    ),
)
def life_fit(
    times: FloatArray,
    failed: BoolArray | None = None,
    counts: FloatArray | None = None,
    law: str = "weibull",
    confidence: float = 0.9,
    bounds: str = "likelihood",
    entry: FloatArray | None = None,
    last_good: FloatArray | None = None,
) -> Table:
    """Fits a life law by maximum likelihood. Gives each parameter with its standard error and confidence bounds.

    The columns are parameter, estimate, std_error, lower and upper. After the parameters come the rows law, loglik,
    aicc, failures and suspensions. `LIFE_P`, `LIFE_HAZARD`, `LIFE_AT` and `LIFE_MEAN` read this table.

    | law | parameters | probability of no failure by t |
    |---|---|---|
    | weibull | scale, shape | exp(−(t/scale)^shape) |
    | weibull3 | scale, shape, location | exp(−((t − location)/scale)^shape), with a location of 0 or more |
    | exponential | mean | exp(−t/mean) |
    | lognormal | mu, sigma | 1 − Φ((ln t − mu)/sigma) |
    | normal | mu, sigma | 1 − Φ((t − mu)/sigma) |
    | gamma | scale, shape | Γ(shape, t/scale)/Γ(shape) |
    | loglogistic | scale, shape | 1/(1 + (t/scale)^shape) |
    | weibull_mixture | fraction, scale1, shape1, scale2, shape2 | fraction·P1 + (1 − fraction)·P2, both Weibull |
    | weibull_defective | fraction, scale, shape | 1 − fraction + fraction·exp(−(t/scale)^shape) |

    A mixture is the highest local maximum with no shape above 20 and at least three expected failures in each
    component, and scale1 < scale2. A row with an `entry` is divided by the chance of surviving to it. A failure with a
    `last_good` contributes P(last_good) − P(time).

    Standard errors come from the observed information. Likelihood bounds hold the values whose profile
    log-likelihood is within χ²(confidence; 1)/2 of its maximum. Fisher bounds are estimate ± z·std_error, taken on
    the logarithm of a positive parameter; with few failures they are too narrow. Adjusted bounds correct the likelihood
    ratio for few failures, and are refused where that is not known to hold.
    """
    return write_fit(_fit(Sample.of_times(times, failed, counts, entry, last_good), law, confidence, bounds))


@worksheet_function(
    OPEN_LOWER,
    UPPER,
    COUNTS,
    LAW,
    CONFIDENCE,
    BOUNDS,
    ENTRY,
    result=Result.TABLE,
    example=Example(
        (*VALVES, "lognormal"), 0.5218611248025, "The standard deviation of ln(life) of forty valves.", at=(3, 2)
    ),
)
def life_fit_grouped(
    lower: FloatArray,
    upper: FloatArray,
    counts: FloatArray | None = None,
    law: str = "weibull",
    confidence: float = 0.9,
    bounds: str = "likelihood",
    entry: FloatArray | None = None,
) -> Table:
    """Fits a life law to failures counted between inspections. Gives the same table as LIFE_FIT.

    Maximises Σ count · ln(P(lower) − P(upper)). A blank `lower` means failed by `upper`, a blank `upper` means still
    running at `lower`, and equal ends are an exact failure. A `lower` of 0 is the same as a blank, except under the
    normal law, whose lives can be negative.
    """
    return write_fit(_fit(Sample.of_intervals(lower, upper, counts, entry), law, confidence, bounds))


@worksheet_function(
    TIME,
    TIMES,
    FAILED,
    COUNTS,
    LAW,
    CONFIDENCE,
    BOUNDS,
    ENTRY,
    LAST_GOOD,
    result=Result.ROW,
    vectorised=("t",),
    example=Example(
        (500, SEAL_HOURS, SEAL_FAILED),
        0.7081732803202,
        "With 95% confidence, at least this share of seals lasts 500 h.",
        at=(1, 2),
        rel=1e-8,
    ),
)
def life_p_bounds(
    t: FloatArray,
    times: FloatArray,
    failed: BoolArray | None = None,
    counts: FloatArray | None = None,
    law: str = "weibull",
    confidence: float = 0.9,
    bounds: str = "likelihood",
    entry: FloatArray | None = None,
    last_good: FloatArray | None = None,
) -> SurvivalBounds:
    """Probability of no failure by time t, with confidence bounds. Gives a row for each t: estimate, lower, upper.

    The law is fitted as in `LIFE_FIT`. Each row's bounds hold for its own t, not for the whole curve at once. Either
    bound alone has a confidence of (1 + confidence)/2. Fisher bounds are taken along the y axis of the law's
    probability paper (on the log-odds, for the gamma law), so they too stay inside 0…1.
    """
    fit = _fit(Sample.of_times(times, failed, counts, entry, last_good), law, confidence, bounds)
    return SurvivalBounds(*_columns(fit.survivals(t)))


@worksheet_function(
    SURVIVAL,
    TIMES,
    FAILED,
    COUNTS,
    LAW,
    CONFIDENCE,
    BOUNDS,
    ENTRY,
    LAST_GOOD,
    result=Result.ROW,
    vectorised=("survival",),
    example=Example(
        (0.9, SEAL_HOURS, SEAL_FAILED),
        149.547208784,
        "With 95% confidence, B10 is at least this many hours.",
        at=(1, 2),
        rel=1e-8,
    ),
)
def life_at_bounds(
    survival: FloatArray,
    times: FloatArray,
    failed: BoolArray | None = None,
    counts: FloatArray | None = None,
    law: str = "weibull",
    confidence: float = 0.9,
    bounds: str = "likelihood",
    entry: FloatArray | None = None,
    last_good: FloatArray | None = None,
) -> LifeBounds:
    """The age that a given share of units reaches, with confidence bounds. Gives a row for each: life, lower, upper.

    The law is fitted as in `LIFE_FIT`. Either bound alone has a confidence of (1 + confidence)/2. Fisher bounds are
    taken on ln t, or on t for the normal law.
    """
    fit = _fit(Sample.of_times(times, failed, counts, entry, last_good), law, confidence, bounds)
    return LifeBounds(*_columns(fit.lives(survival)))


@worksheet_function(
    TIMES,
    SHAPE,
    FAILED,
    COUNTS,
    Number("One-sided confidence, as a fraction", OPEN_PROBABILITY),
    ENTRY,
    LAST_GOOD,
    example=Example(
        ([800, 1200, 1500], 2, [0, 0, 0], [1, 1, 3]),
        1958.26971462,
        "Five units ran without a failure, so with 90% confidence the scale is at least 1,958 h.",
    ),
)
def weibayes(
    times: FloatArray,
    shape: float,
    failed: BoolArray | None = None,
    counts: FloatArray | None = None,
    confidence: float = 0.9,
    entry: FloatArray | None = None,
    last_good: FloatArray | None = None,
) -> float:
    """One-sided lower confidence bound on the Weibull scale, for a known shape. Works with few failures or none.

    scale ≥ (2·Σ t^shape / χ²(confidence; 2·failures + 2))^(1/shape), summed over all the units. The bound is only as
    good as the shape, which must come from like parts. As everywhere, an omitted `failed` means that all the units
    failed: for a test with no failures, give a column of zeros.

    A unit with an `entry` adds t^shape − entry^shape to the sum. A failure found at an inspection counts as having run
    to its `last_good`, which errs on the safe side.
    """
    return lower_scale(Sample.of_times(times, failed, counts, entry, last_good), shape, confidence)
