"""Tests whether a fitted law suits the data, by a parametric bootstrap of an Anderson–Darling distance."""

from dataclasses import replace

import numpy as np

from xlreliability.arrays import FloatArray
from xlreliability.errors import DomainError, NoSolutionError
from xlreliability.models.life.analysis import best_fit, quick_refit
from xlreliability.models.life.goodness_truncated import TruncatedResampler, truncated_distance
from xlreliability.models.life.laws.base import Curve, Law, log_complement
from xlreliability.models.life.nonparametric import RiskSets
from xlreliability.models.life.recent import cached
from xlreliability.models.life.sample import Sample, Times

MOST_ROWS = 20_000  # failed units plus distinct times of suspension
_RESAMPLES = 999
_ENOUGH_WORSE = 50  # Besag and Clifford's rule: this many worse fits settle the p-value
_ENOUGH_WITH_NONE = 249
_SEED = 1939


@cached
def goodness(sample: Sample, law: Law) -> tuple[float, float]:
    """The distance of the data from their fitted law, and its p-value."""
    if sample.has_intervals:
        raise DomainError(
            "the test cannot use last_good; rank the laws with LIFE_COMPARE, and check the best against KAPLAN_MEIER"
        )
    curve, sample = best_fit(sample, law).curve, sample.with_ties()
    sample = replace(sample, failed=sample.failed.merged(), suspended=sample.suspended.merged())
    late = sample.is_truncated
    if (rows := sample.failures + (sample.suspensions if late else len(sample.suspended.times))) > MOST_ROWS:
        raise DomainError(
            f"the data hold {rows:,.0f} {'units' if late else 'failures and distinct suspension times'}, and the test "
            f"takes at most {MOST_ROWS:,}; test a random part of them, or use LIFE_COMPARE"
        )
    if sample.failures <= len(law.parameters):
        raise NoSolutionError(
            f"the law {law.name} can follow any {sample.failures:.0f} failure{'s' * (sample.failures > 1)}, so the "
            "test could tell nothing; choose the law from what is known of the part"
        )
    measure = truncated_distance if late else distance
    resampler = TruncatedResampler(sample, curve, np.random.default_rng(_SEED)) if late else Resampler(sample, curve)
    observed = measure(sample, curve)
    tried = worse = 0
    for _ in range(20 * _RESAMPLES):
        resample = resampler.draw()
        if resample.failures <= len(law.parameters):
            continue  # like the data, a resample has to be one that could be tested
        try:
            worse += measure(resample, quick_refit(resample, curve)) >= observed
        except NoSolutionError:
            continue
        tried += 1
        if worse == _ENOUGH_WORSE:
            return observed, worse / tried
        if tried == (_RESAMPLES if worse else _ENOUGH_WITH_NONE):
            return observed, (worse + 1) / (tried + 1)
    raise NoSolutionError(f"data like these seldom have a fit of the law {law.name} at all; test another law")


def distance(sample: Sample, curve: Curve) -> float:
    """∫ N·(F̂ − F)²/(F·(1 − F)) dF, with F̂ from Kaplan–Meier, and N the units less the share lost to suspension.

    Without suspensions this is Anderson and Darling's A², and with one end of test it is Pettitt and Stephens's.
    """
    times = np.concatenate([sample.failed.times, sample.suspended.times])
    order = np.argsort(times, kind="stable")
    counts = np.concatenate([sample.failed.counts, sample.suspended.counts])[order]
    failed = order < len(sample.failed.times)
    # A failure at the very start of life would be infinitely far from any law.
    z = np.maximum(curve.z(times[order]), -1e100)
    log_p = curve.standard.survival(z)[0]
    log_q = np.where(log_p < -1e-300, log_complement(log_p), np.log(1e-300))

    after = np.append(np.cumsum(counts[:0:-1])[::-1], 0.0)
    shrink = np.log1p(counts / after)
    log_seen = -np.cumsum(np.where(failed, shrink, 0.0))
    weight = (after[0] + counts[0]) * np.exp(-np.cumsum(np.where(failed, 0.0, shrink)))
    # Each piece is F̂²·Δln F − (1 − F̂)²·Δln(1 − F) − ΔF. The first starts from F = 0, and the last runs to F = 1.
    inner = np.expm1(log_seen[:-1]) ** 2 * np.diff(log_q) - np.exp(2 * log_seen[:-1]) * np.diff(log_p)
    pieces = weight[:-1].dot(inner + np.diff(np.expm1(log_p)))
    first = (after[0] + counts[0]) * (np.expm1(log_p[0]) - log_p[0])
    last = weight[-1] * (-log_q[-1] - np.exp(log_p[-1]))
    return max(float(first + pieces + last), 0.0)


class Resampler:
    """Draws lives from a fitted curve, and suspends them as the data were suspended.

    A suspended unit keeps its own time. A failed unit draws one, later than its failure, from the Kaplan–Meier curve
    of the suspensions (Davison and Hinkley's conditional bootstrap). Only the failures are drawn one by one, so a
    million units still running cost no more than one.
    """

    def __init__(self, sample: Sample, curve: Curve) -> None:
        self._curve, self._random = curve, np.random.default_rng(_SEED)
        self._ends = np.append(sample.suspended.times, np.inf)
        self._counts = np.append(sample.suspended.counts, 0).astype(np.int64)
        self._failing = np.append(-np.expm1(curve.standard.survival(curve.z(sample.suspended.times))[0]), 1.0)
        self._failing = np.nan_to_num(self._failing)

        ends, leaving = sample.suspended
        outlasting = sample.failed.reaching(np.nextafter(ends, np.inf)) + sample.suspended.reaching(ends)
        self._spent: FloatArray = -RiskSets(ends, outlasting, leaving).log_survival
        failures = np.repeat(sample.failed.times, sample.failed.counts.astype(np.intp))
        self._spent_at_failure = np.append(0.0, self._spent)[np.searchsorted(ends, failures)]

    def draw(self) -> Sample:
        random, curve = self._random, self._curve
        drawn = self._spent_at_failure + random.standard_exponential(len(self._spent_at_failure))
        units = self._counts + np.bincount(np.searchsorted(self._spent, drawn), minlength=len(self._ends))
        failures = random.binomial(units, self._failing)
        shares = np.repeat(self._failing, failures.astype(np.intp)) * (1 - random.random(failures.sum()))
        times = np.sort(curve.time(curve.standard.quantile(shares, 1 - shares)))
        if curve.law.logarithmic:
            times = np.clip(times, 1e-307, 1e307)
        running = Times(self._ends, (units - failures).astype(float))
        return Sample(Times(times, np.ones(len(times))), running.where(running.counts > 0))
