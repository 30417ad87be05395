"""One part across the assets: which have it, the Weibull distribution of its lives, and whether they are alike."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xlreliability.arrays import BoolArray, FloatArray, IntArray
from xlreliability.errors import DomainError
from xlreliability.models.fleet.lives import Lives
from xlreliability.models.fleet.log import Kind
from xlreliability.models.life.analysis import fit_with_bounds
from xlreliability.models.life.fit import Estimate, Fit
from xlreliability.models.life.laws import LAWS
from xlreliability.models.life.maximum import maximise
from xlreliability.models.life.sample import Sample
from xlreliability.models.plant.record import Record
from xlreliability.models.plant.trend import Trend, fit_trend, lives_trend_p

FEWEST_FITTED = 2
# The significance at which a part has a trend, by the test of its lives and by that of its rate of failures.
# Less evidence is asked of it where the whole plant has one.
_LEVELS, _LEVELS_IN_A_TREND = (0.01, 0.05), (0.05, 0.2)
_FINE_STEP = 0.002  # of the median life
_WIDEST_DISPERSION = 3.0


class Weibull(NamedTuple):
    """A fit, and its parameters with their bounds."""

    fit: Fit
    scale: Estimate
    shape: Estimate

    def scale_at(self, shape: float) -> float:
        """The likeliest scale if the shape were this one."""
        return maximise(self.fit.sample, LAWS["weibull"], shape).curve.values()[0]


class InService(NamedTuple):
    """A part's units at the end of the record. Where an age is not `known`, the unit is at least that old."""

    asset: IntArray
    age: FloatArray
    known: BoolArray


@dataclass(frozen=True)
class Part:
    """The part with this `code`; −1 gathers the orders that name none. `everywhere` None is judged from the log."""

    record: Record
    code: int
    everywhere: bool | None
    confidence: float
    plant_trend: Trend | None

    @cached_property
    def failures(self) -> BoolArray:
        """Which of the record's failures are its own."""
        return self.record.failures.part == self.code

    @cached_property
    def named_on(self) -> BoolArray:
        """The assets whose orders name it."""
        log = self.record.log
        rows = (log.part == self.code) & ((self.code >= 0) | (log.kind <= Kind.PLANNED))
        return np.bincount(log.asset[rows], minlength=log.assets) > 0

    @cached_property
    def fitted_to(self) -> BoolArray:
        """The assets that have it: those whose orders name it, and some or all of the rest."""
        silent = np.flatnonzero(~self.named_on)
        count = len(silent) if self.everywhere or self.code < 0 else 0
        if self.everywhere is None and self.code >= 0:
            events = int(np.sum(self.record.outages.part == self.code))
            count = _silent_holders(events, int(self.named_on.sum()), len(silent))
        chosen = self.named_on.copy()
        chosen[silent[((np.arange(count) + 0.5) * len(silent) / max(count, 1)).astype(np.intp)]] = True
        return chosen

    @cached_property
    def lives(self) -> Lives:
        own, idle = self.record.lives, self.record.idle_lives
        mine, unnamed = (
            (own.part == self.code) & self.named_on[own.asset],
            (self.fitted_to & ~self.named_on)[idle.asset],
        )
        return Lives(*(np.append(a[mine], b[unnamed]) for a, b in zip(own, idle, strict=True)))

    @cached_property
    def weibull(self) -> Weibull | None:
        """None where the lives allow no fit."""
        if self.lives.failed.sum() < FEWEST_FITTED:
            return None
        try:
            fit = fit_with_bounds(
                Sample.of_times(self.lives.life, self.lives.failed), LAWS["weibull"], self.confidence, "adjusted"
            )
            return Weibull(fit, *fit.parameters())
        except DomainError:
            return None

    @cached_property
    def wears_despite_rounding(self) -> bool:
        """Whether the shape's lower bound stays above 1 if each life may be shorter by the step of the log's times.

        A log of whole days has no life under a day, which looks like wear-out in a part that fails every week.
        """
        life, failed, step = self.lives.life, self.lives.failed, self.record.time_step
        if step < _FINE_STEP * np.median(life[failed]):
            return True
        sample = Sample.of_intervals(np.where(failed, np.maximum(life - step, 0), life), np.where(failed, life, np.inf))
        try:
            return fit_with_bounds(sample, LAWS["weibull"], self.confidence, "likelihood").parameters()[1].lower > 1
        except DomainError:
            return False

    @cached_property
    def rate_trend(self) -> Trend | None:
        return fit_trend(self.record, self.failures, self.fitted_to, self.confidence)

    @cached_property
    def has_trend(self) -> bool:
        """Whether its lives lengthen or shorten as the record goes on, so that no one distribution holds for them."""
        lives_level, rate_level = _LEVELS_IN_A_TREND if self.plant_trend and self.plant_trend.significant else _LEVELS
        lives, law = self.lives, self.weibull
        if law and lives_trend_p(lives.start, lives.life, lives.failed, law.scale.value, law.shape.value) < lives_level:
            return True
        # Among parts that start as new, wear-out alone makes the rate rise.
        from_new = self.code >= 0 and self.unknown_ages == 0
        return not from_new and self.rate_trend is not None and self.rate_trend.clustered_p < rate_level

    @cached_property
    def unknown_ages(self) -> int:
        """On how many assets it was of unknown age when their record began."""
        record, lives = self.record, self.lives
        known = lives.asset[lives.start <= record.spans.starts[lives.asset]]
        fresh = np.bincount(known, minlength=len(self.fitted_to)) > 0
        return int(np.sum(self.fitted_to & ~fresh & (record.exposure > 0)))

    @cached_property
    def in_service(self) -> InService:
        record, lives = self.record, self.lives
        ages = np.full(len(self.fitted_to), np.nan)
        ages[record.outages.asset[record.outages.part == self.code]] = 0.0
        ages[lives.asset[lives.running]] = lives.life[lives.running]
        asset = np.flatnonzero(self.fitted_to & record.in_service)
        known = ~np.isnan(ages[asset])
        return InService(asset, np.where(known, ages[asset], record.exposure[asset]), known)


def _silent_holders(events: int, named: int, silent: int) -> int:
    """How many of the assets whose orders never name a part have it all the same.

    All do, unless far more are silent than even uneven counts would leave. Then a zero-truncated Poisson distribution,
    fitted to the others' counts, says how many.
    """
    from scipy import optimize

    repeats = events - named
    if repeats <= 0 or not silent:
        return silent

    def expected(repeats: float, dispersion: float) -> float:
        """The silent assets, if the others had this many events after their first."""
        rate = optimize.brentq(lambda rate: rate / -math.expm1(-rate) - 1 - repeats / named, 1e-300, 1 + events)
        hazard = rate * (math.log(dispersion) / (dispersion - 1) if dispersion > 1 else 1)  # −ln P(0)
        return named * math.exp(-hazard) / -math.expm1(-hazard)

    fewest = repeats * math.exp(-2 / math.sqrt(repeats))
    return silent if silent <= 2 * expected(fewest, _WIDEST_DISPERSION) else min(silent, round(expected(repeats, 1)))
