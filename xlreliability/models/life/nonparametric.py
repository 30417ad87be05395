"""What the data say with no law assumed: the Kaplan–Meier curve and the log-rank test."""

from typing import NamedTuple

import numpy as np

from xlreliability.arrays import FloatArray
from xlreliability.errors import DomainError, NoSolutionError
from xlreliability.models.life.fit import two_sided_z
from xlreliability.models.life.sample import Sample, Times
from xlreliability.models.life.turnbull import turnbull


class RiskSets(NamedTuple):
    """At each time: the units that reach it, and those that fail at it."""

    times: FloatArray
    at_risk: FloatArray
    failures: FloatArray

    @classmethod
    def of(cls, sample: Sample, times: FloatArray) -> "RiskSets":
        """`times` is in order, and includes every failure's. A unit suspended at a failure's time outlives it."""
        failures = np.bincount(np.searchsorted(times, sample.failed.times), sample.failed.counts, len(times))
        return cls(times, sample.at_risk(times), failures.astype(float))

    @property
    def log_survival(self) -> FloatArray:
        """ln Π(1 − failures/at_risk)."""
        return -np.cumsum(np.log1p(self.failures / (self.at_risk - self.failures)))


def kaplan_meier(sample: Sample, confidence: float) -> tuple[RiskSets, FloatArray, FloatArray, FloatArray]:
    """Survival after each failure time, with Greenwood's bounds on the ln(−ln) scale.

    With interval-censored failures it is Turnbull's estimate, and the risk sets are expected numbers.
    """
    sample = sample.with_ties()
    if not sample.failures:
        return _without_failures(sample, confidence)
    if sample.has_intervals:
        times, hazards, failures, variances = turnbull(sample)
        sets = RiskSets(times, failures / -np.expm1(-hazards), failures)
        return sets, *log_log_bounds(-np.cumsum(hazards), variances, confidence)
    sets = RiskSets.of(sample, np.unique(sample.failed.times))
    variances = np.cumsum(sets.failures / sets.at_risk / (sets.at_risk - sets.failures))
    return sets, *log_log_bounds(sets.log_survival, variances, confidence)


def log_log_bounds(
    log_survival: FloatArray, variances: FloatArray, confidence: float
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Survival with its lower and upper bounds, from its logarithm and the variance of that."""
    factor = np.exp(two_sided_z(confidence) * np.sqrt(variances) / -log_survival)
    lower, upper = np.exp(log_survival * factor), np.exp(log_survival / factor)
    # The variance is void at a survival of 0. Survival cannot rise, so the upper bound before it still holds.
    ended = np.isinf(log_survival)
    lower[ended], upper[ended] = 0.0, np.append(1.0, upper[~ended])[-1]
    return np.exp(log_survival), lower, upper


def _without_failures(sample: Sample, confidence: float) -> tuple[RiskSets, FloatArray, FloatArray, FloatArray]:
    """One row, with the binomial bound for the fewest units that were at risk at any age observed."""
    if not len(sample.suspended.times):
        raise NoSolutionError("every unit's time equals its entry, so no running was observed; check entry")
    ages = np.concatenate([sample.suspended.times, sample.entered.times[sample.entered.times > sample.observed_from]])
    lower = ((1 - confidence) / 2) ** (1 / sample.at_risk(ages).min(keepdims=True))
    return RiskSets.of(sample, np.array([sample.longest_run])), np.ones(1), lower, np.ones(1)


def log_rank(groups: list[Sample]) -> tuple[float, int]:
    """The statistic and its degrees of freedom. A group that no failure finds at risk takes no part."""
    if any(group.has_intervals for group in groups):
        raise DomainError("the log-rank test cannot use last_good; compare the groups' bounds in LIFE_FIT_BY")
    times = Times(*(np.concatenate(part) for part in zip(*(group.failed for group in groups), strict=True))).merged()
    sets = [RiskSets.of(group, times.times) for group in groups]
    at_risk, failures = np.array([each.at_risk for each in sets]), np.array([each.failures for each in sets])
    total = at_risk.sum(axis=0)
    shares = at_risk / total
    excess = (failures - times.counts * shares).sum(axis=1)
    together = (shares * times.counts * (total - times.counts) / np.maximum(total - 1, 1)) @ shares.T
    np.fill_diagonal(together, 0)
    variances = together.sum(axis=1)
    # The excesses sum to 0, so one group is left out: the largest, which keeps the rest well conditioned.
    kept = np.setdiff1d(np.flatnonzero(variances > 0), variances.argmax())
    if not kept.size:
        raise NoSolutionError(
            "no failure came while two groups had units that could have outlived it, so there is nothing to compare; "
            "add failures or longer running times"
        )
    covariance = (np.diag(variances) - together)[np.ix_(kept, kept)]
    return float(excess[kept] @ np.linalg.solve(covariance, excess[kept])), len(kept)
