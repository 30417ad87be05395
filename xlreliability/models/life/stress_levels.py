"""A stress test level by level, and likelihood-ratio tests of what a regression assumes across the levels."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xlreliability.arrays import BoolArray, FloatArray
from xlreliability.errors import DomainError
from xlreliability.models.life import search
from xlreliability.models.life.laws.base import Curve, Law
from xlreliability.models.life.maximum import Maximum, maximise
from xlreliability.models.life.regression import Regression
from xlreliability.models.life.sample import Sample
from xlreliability.models.life.ties import same_time

MOST_LEVELS = 1000


class Level:
    """The units that share all their stresses."""

    def __init__(self, stresses: list[float], sample: Sample) -> None:
        self.stresses, self.sample = stresses, sample

    @cached_property
    def has_spread(self) -> bool:
        """Whether its own failures tell a shape."""
        sample = self.sample
        return sample.failures > 1 and not same_time(sample.first_failure, sample.longest_run)

    def fit(self, law: Law, b: float | None = None) -> Maximum:
        """Its own scale, with its own shape or a given one."""
        return maximise(self.sample, law, b)


class RatioTest(NamedTuple):
    """Twice the fall in log-likelihood, its degrees of freedom, and the p-value after Bartlett's correction."""

    chi2: float
    df: int
    p_value: float


def levels_of(
    times: FloatArray, stresses: FloatArray, failed: BoolArray | None, counts: FloatArray | None
) -> list[Level]:
    """In rising order of the first stress, then of the next. Stresses that differ only by rounding are one level."""
    counts = np.ones(len(times)) if counts is None else counts
    distinct, places = np.unique(stresses, return_inverse=True)
    rounded = np.array([float(f"{stress:.13g}") for stress in distinct])[places.reshape(stresses.shape)]
    used = np.flatnonzero(counts)
    levels, codes = np.unique(rounded[used], axis=0, return_inverse=True)
    if len(levels) > MOST_LEVELS:
        raise DomainError(
            f"stresses has {len(levels):,} different levels, over the limit of {MOST_LEVELS:,}; "
            "round them to the levels that were set"
        )
    members = (used[codes.ravel() == code] for code in range(len(levels)))
    return [
        Level(level, Sample.of_times(times[rows], None if failed is None else failed[rows], counts[rows]))
        for level, rows in zip(levels.tolist(), members, strict=True)
    ]


def common_shape_test(levels: Sequence[Level], law: Law) -> RatioTest | None:
    """One shape against a shape for each level, with the scales free. None unless two levels tell a shape."""
    levels = [level for level in levels if level.has_spread]
    if len(levels) < 2:
        return None
    own = [level.fit(law) for level in levels]
    fall = sum(each.loglik for each in own) - _common_shape_loglik(levels, law, own[0].curve.b)
    failures = [level.sample.failures for level in levels]
    expected = _log_variance_bias(sum(failures), len(levels)) - sum(_log_variance_bias(n, 1) for n in failures)
    return _test(fall, len(levels) - 1, expected)


def relation_test(levels: Sequence[Level], regression: Regression) -> RatioTest | None:
    """The relations against a scale for each level, with one shape. None where the relations can follow any scales.

    A level with no failures adds a degree of freedom only if the regression expects a failure there.
    """
    failing = [level for level in levels if level.sample.failures]
    empty = [level for level in levels if not level.sample.failures]
    surprises = sum(_expected_failures(level, regression.curve(level.stresses)) >= 1 for level in empty)
    coefficients, failures = len(levels[0].stresses) + 1, regression.sample.failures
    df = len(failing) + surprises - coefficients
    if df < 1 or not any(level.has_spread for level in failing):
        return None
    fall = _common_shape_loglik(failing, regression.law, regression.b) - regression.loglik
    expected = _log_variance_bias(failures, coefficients) - _log_variance_bias(failures, len(failing)) + surprises
    return _test(fall, df, expected)


def _expected_failures(level: Level, curve: Curve) -> float:
    ages, counts = level.sample.suspended
    return float(np.sum(counts * (1 - curve.survival(ages))))


def _common_shape_loglik(levels: Sequence[Level], law: Law, guess: float) -> float:
    def step_at(log_b: float) -> float:
        points = [level.fit(law, math.exp(log_b)).point for level in levels]
        step = -sum(point.profile_slope for point in points) / sum(point.profile_curvature for point in points)
        return math.log1p(max(step / math.exp(log_b), -0.9))

    b = math.exp(search.root(step_at, math.log(guess), 1e-6))
    return sum(level.fit(law, b).loglik for level in levels)


def _log_variance_bias(n: float, means: int) -> float:
    """n × the mean of ln(fitted variance/true variance), for n normal values about this many fitted means."""
    from scipy import special

    if n > 1e6 * means:  # the difference below has lost its digits
        return -means - 1.0
    return n * float(special.digamma((n - means) / 2) - math.log(n / 2))


def _test(fall: float, df: int, expected: float) -> RatioTest:
    """Scales the statistic so that its mean, `expected` for complete lognormal data, is that of chi-square."""
    from scipy import special

    chi2 = max(2 * fall, 0.0)
    return RatioTest(chi2, df, float(special.chdtrc(df, chi2 * df / expected)))
