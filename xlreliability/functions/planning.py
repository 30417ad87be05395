"""Forecasts, stock, redundancy and test plans"""

import numpy as np

from xlreliability.arrays import FloatArray
from xlreliability.cells.arguments import Number, Numbers
from xlreliability.cells.domains import COUNT, NON_NEGATIVE, OPEN_PROBABILITY, POSITIVE, PROBABILITY, whole_numbers
from xlreliability.cells.results import Pairs, Result
from xlreliability.errors import DomainError
from xlreliability.functions.common import CONFIDENCE, COUNTS, MTBF, SCALE, SHAPE
from xlreliability.functions.declaration import worksheet_function
from xlreliability.functions.example import Example
from xlreliability.models import ageing
from xlreliability.models.counts import at_least, demonstration_sample, poisson_stock, prediction_interval


@worksheet_function(
    Number("Further operating time of each unit, from now", NON_NEGATIVE),
    Numbers("Operating time that each unit in service has already run", NON_NEGATIVE),
    SCALE,
    SHAPE,
    COUNTS,
    CONFIDENCE,
    result=Result.PAIRS,
    example=Example(
        (100, [0, 500], 1000, 2, [10, 40]),
        4.266136250647191,
        "Of 10 new units and 40 that are 500 h old, about 4 fail in the next 100 h.",
        at=(1, 2),
    ),
)
def fleet_forecast(
    horizon: float,
    ages: FloatArray,
    scale: float,
    shape: float,
    counts: FloatArray | None = None,
    confidence: float = 0.9,
) -> Pairs:
    """How many of the units now in service fail within the horizon, with a prediction interval.

    Each unit fails independently, with probability 1 − `WEIBULL_CONDITIONAL_P`; `expected` is the sum of these.
    `lower` and `upper` come from the exact (Poisson-binomial) law of the count: it falls below the one, or above
    the other, with a probability of at most (1 − confidence)/2 each.

    The scale and shape are taken as known, so the interval is too narrow where they rest on few failures.
    Failures of the replacements are not counted: `WEIBULL_RENEWALS` counts them.
    """
    counts = np.ones_like(ages) if counts is None else counts
    probabilities = np.asarray(ageing.failure_probability(horizon, ages, scale, shape))
    lower, upper = prediction_interval(probabilities, counts, confidence)
    return Pairs(expected=counts @ probabilities, lower=lower, upper=upper)


@worksheet_function(
    Number("Wanted probability that the stock lasts through the lead time", OPEN_PROBABILITY),
    Number("Number of these parts in service", COUNT),
    MTBF,
    Number("Operating time of each unit between ordering parts and receiving them", NON_NEGATIVE),
    example=Example((0.95, 24, 5000, 720), 7, "Seven spares see 24 units through a 720 h delivery 19 times in 20."),
)
def spares_poisson(target: float, units: int, mtbf: float, lead_time: float) -> int:
    """Stock to hold of a part that is replaced and not repaired.

    The least s with P(demand ≤ s) ≥ target, where demand is a Poisson count with mean units·lead_time/mtbf.
    Failures come at a steady rate, as in a fleet of mixed ages. For parts that are repaired and return to
    stock, use `RESERVE_SIZE`.
    """
    return poisson_stock(target, units * lead_time / mtbf)


@worksheet_function(
    Number("How many of the parts must work: 1 for parallel, all of them for series", COUNT),
    Numbers("Each part's probability of working", PROBABILITY),
    vectorised=("k",),
    example=Example((2, [0.9, 0.8, 0.7]), 0.902, "Two of these three pumps work nine times in ten."),
)
def k_of_n_p(k: FloatArray, probabilities: FloatArray) -> FloatArray:
    """Probability that at least k of these independent parts work.

    The parts may differ. The sum over all the ways in which k or more can work is exact, and a very small result
    keeps its digits. A cause that stops several parts at once makes the true probability lower.
    """
    if (most := int(k.max())) > len(probabilities):
        raise DomainError(
            f"k is {most}, more than the {len(probabilities)} in probabilities; give a probability for each part"
        )
    return at_least(k, probabilities)


@worksheet_function(
    Number("Share of units to be shown to survive the required life, as a fraction", OPEN_PROBABILITY),
    Number("One-sided confidence of the demonstration, as a fraction", OPEN_PROBABILITY),
    Number("Length of the test divided by the required life", POSITIVE),
    Number("Assumed Weibull shape; it has no effect where time_ratio is 1", POSITIVE),
    Number("Most failures with which the test still passes", whole_numbers(0, 1_000_000)),
    example=Example((0.9, 0.9, 1.5, 2), 10, "Ten units that all last 1.5 lives show 90% survival at 90% confidence."),
)
def demonstration_units(
    survival: float, confidence: float, time_ratio: float = 1.0, shape: float = 1.0, failures: int = 0
) -> int:
    """Number of units to test in order to demonstrate a reliability.

    A design that only just has the stated survival takes a unit through the test with probability
    survival^(time_ratio^shape). The result is the least number of units with which such a design passes with a
    probability of at most 1 − confidence, by the binomial law. Failed units are not replaced.
    """
    return demonstration_sample(survival, time_ratio, shape, confidence, failures)
