"""Age replacement: a part is renewed at failure or at a set age, whichever comes first."""

import math
import sys
from typing import NamedTuple

import numpy as np

from xlreliability.arrays import Floats
from xlreliability.errors import NoSolutionError
from xlreliability.models import weibull

# The saving is below the share of parts that reach the age, which at this cumulative hazard is lost in rounding.
_LAST_HAZARD = 40.0
_ORDERS = np.arange(1.0, 141.0)  # a Poisson count whose mean is _LAST_HAZARD never goes further


class Policy(NamedTuple):
    """`age` is None where parts should run to failure."""

    age: float | None
    cost_rate: float
    run_to_failure_rate: float
    saving: float


def best_policy(scale: float, shape: float, planned_cost: float, failure_cost: float) -> Policy:
    """The age T with the least cost per unit of time, (planned_cost·P(T) + failure_cost·Q(T)) / ∫₀ᵀ P."""
    unplanned_rate = float(np.divide(failure_cost, weibull.mean(scale, shape)))
    run_to_failure = Policy(None, unplanned_rate, unplanned_rate, 0.0)
    if shape <= 1 or planned_cost >= failure_cost:
        return run_to_failure
    if planned_cost == 0:
        raise NoSolutionError("planned_cost is 0, so an earlier replacement is always better; give a cost above 0")

    penalty = failure_cost - planned_cost
    log_hazard = _best_log_hazard(shape, math.log(planned_cost) - math.log(penalty))
    saving = _saving(log_hazard, shape, penalty / failure_cost)
    if saving < sys.float_info.epsilon:
        return run_to_failure
    # At the optimum the cost rate is penalty · hazard(T). Logarithms keep any scale of time or cost in range.
    log_rate = math.log(penalty) + math.log(shape) - math.log(scale) + log_hazard * (shape - 1) / shape
    age, rate = np.exp([math.log(scale) + log_hazard / shape, log_rate]).tolist()
    return Policy(age, min(rate, unplanned_rate), unplanned_rate, saving)


def mean_run(age: Floats, scale: float, shape: float) -> Floats:
    """∫ P from 0 to `age`: the mean time in service of a part that is replaced at that age, if not before."""
    from scipy import special

    spent = weibull.cumulative_hazard(np.asarray(age), scale, shape)
    # With a steep shape the hazard underflows at an age that is still a large part of the mean.
    return np.where(
        spent < sys.float_info.epsilon, age, weibull.mean(scale, shape) * special.gammainc(1 / shape, spent)
    )


def cost_rate(age: float, scale: float, shape: float, planned_cost: float, failure_cost: float) -> float:
    """The long-run cost per unit of time of replacing at `age`, which is infinite for a part that runs to failure."""
    failing = -np.expm1(-weibull.cumulative_hazard(np.asarray(age), scale, shape))
    return float((planned_cost + (failure_cost - planned_cost) * failing) / mean_run(age, scale, shape))


def _best_log_hazard(shape: float, log_cost_ratio: float) -> float:
    """ln H at the root of hazard(T)·∫₀ᵀ P − Q(T) = planned_cost/penalty, or infinity where it is too late to matter.

    The left side rises from 0 without bound, so its one root is the global optimum. It is summed as
    Σ Poisson(n; H)·(n!/(1/shape)ₙ − 1), whose terms are all positive even for a shape next to 1.
    """
    from scipy import optimize, special

    excess = np.cumsum(np.log1p((shape - 1) / shape / (_ORDERS - 1 + 1 / shape)))
    log_weights = excess + np.log(-np.expm1(-excess)) - special.gammaln(_ORDERS + 1)

    def imbalance(log_hazard: float) -> float:
        return float(np.logaddexp.reduce(log_weights + _ORDERS * log_hazard)) - math.exp(log_hazard) - log_cost_ratio

    latest = math.log(_LAST_HAZARD)
    if imbalance(latest) <= 0:
        return math.inf
    earliest = log_cost_ratio - math.log(shape - 1) - 1  # the left side is at most (shape − 1)·H
    return float(optimize.brentq(imbalance, earliest, latest, xtol=1e-15))


def _saving(log_hazard: float, shape: float, penalty_share: float) -> float:
    """1 − cost_rate/run_to_failure_rate at the optimum."""
    from scipy import special

    if log_hazard < 0:
        return -math.expm1(math.log(penalty_share) + math.lgamma(1 / shape) + log_hazard * (shape - 1) / shape)
    # A late optimum saves little, and only the tails hold the digits of that.
    hazard = math.exp(log_hazard)
    life_lost = float(special.gammaincc(1 / shape, hazard))
    return (penalty_share * math.exp(-hazard) - life_lost) / (1 - life_lost)
