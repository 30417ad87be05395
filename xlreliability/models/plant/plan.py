"""What to do about one part: whether to replace it by age, what next year brings, and how many spares to hold."""

import enum
import math
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from xlreliability.models import replacement
from xlreliability.models.plant import forecast
from xlreliability.models.plant.dispersion import dispersion
from xlreliability.models.plant.parts import Part, Weibull
from xlreliability.models.plant.trend import SIGNIFICANCE

FEWEST_FAILURES = 5
LEAST_SAVING = 0.01
# Carried a year beyond the record, a power law's rate has about four times the variance of the record's mean rate.
_TREND_DOUBT = 4


class Pattern(enum.Enum):
    """What a part's lives show."""

    NO_PART = "no part named"
    TREND = "trend"
    TOO_FEW = "too few failures"
    COARSE = "times too coarse"
    EARLY = "early failures"
    RANDOM = "no wear-out shown"
    WEAR_OUT = "wear-out"


class Terms(NamedTuple):
    """What the user knows of a part; NaN where nothing. The lead time is in years."""

    planned_cost: float = math.nan
    failure_cost: float = math.nan
    lead_time: float = math.nan


class Outlook(NamedTuple):
    """Next year's failures under one policy with their prediction bounds, its planned replacements, and the spares."""

    failures: float = math.nan
    lower: float = math.nan
    upper: float = math.nan
    planned: float = math.nan
    spares: float = math.nan


class AgePolicy(NamedTuple):
    """The age, the units already past it, and the long-run saving a year at the fitted shape and at its two bounds."""

    age: float = math.nan
    overdue: float = math.nan
    saving: float = math.nan
    saving_at_lower: float = math.nan
    saving_at_upper: float = math.nan


def pattern_of(part: Part) -> Pattern:
    """Wear-out takes a shape whose lower bound is above 1, from lives that are those of one part and alike."""
    if part.code < 0:
        return Pattern.NO_PART
    if part.failures.sum() >= FEWEST_FAILURES and part.has_trend:
        return Pattern.TREND
    if not part.weibull or part.lives.failed.sum() < FEWEST_FAILURES:
        return Pattern.TOO_FEW
    shape = part.weibull.shape
    if shape.lower > 1:
        return Pattern.WEAR_OUT if part.wears_despite_rounding else Pattern.COARSE
    return Pattern.EARLY if shape.upper < 1 else Pattern.RANDOM


class Planner:
    """One part's plan. `year` is how far an asset's clock advances in a year, or NaN if that is not known."""

    def __init__(self, part: Part, terms: Terms, year: float, service_level: float) -> None:
        record = part.record
        self.part, self.pattern = part, pattern_of(part)
        self.running = part.fitted_to & record.in_service
        self.terms, self._service_level = terms, service_level
        observed = np.sum((record.spans.ends - record.spans.starts)[part.fitted_to])
        self._exposure = float(record.exposure[part.fitted_to].sum())
        self._calendar_year = year
        self._year = year * self._exposure / observed if self._exposure > 0 else math.nan
        self._failures = int(np.sum(part.failures & ~record.failures.opens))
        self._dispersion = dispersion(record, part.failures, to_the_limits=self.pattern is not Pattern.TREND)
        self._law = part.weibull if self.pattern in (Pattern.EARLY, Pattern.RANDOM, Pattern.WEAR_OUT) else None
        if self._law:
            _, ages, known = part.in_service
            self._units = forecast.units_of(ages[known], ages[~known], self._law.scale.value, self._law.shape.value)

    def last_year(self) -> float:
        """The failures in the last year of the record, on the assets still in service. NaN if the record is shorter."""
        record, failures = self.part.record, self.part.record.failures
        since = record.spans.ends - self._calendar_year
        if not self.running.any() or not np.median((since - record.spans.starts)[self.running]) >= 0:
            return math.nan
        return float(
            np.sum(self.part.failures & self.running[failures.asset] & (failures.time > since[failures.asset]))
        )

    def age_policy(self) -> AgePolicy:
        """Empty unless the part wears out, has both costs, and saves something by it."""
        law, (planned_cost, failure_cost, _) = self._law, self.terms
        if not law or self.pattern is not Pattern.WEAR_OUT or math.isnan(planned_cost + failure_cost):
            return AgePolicy()
        best = replacement.best_policy(law.scale.value, law.shape.value, planned_cost, failure_cost)
        if best.age is None or best.saving < LEAST_SAVING:
            return AgePolicy()
        savings = (self._saving(best.age, law, shape) for shape in (law.shape.value, law.shape.lower, law.shape.upper))
        return AgePolicy(best.age, int(np.sum(self.part.in_service.age >= best.age)), *savings)

    def _saving(self, age: float, law: Weibull, shape: float) -> float:
        """A year's saving from replacing at this age, if the true shape is this one."""
        scale = law.scale_at(shape)
        bare, planned = (replacement.cost_rate(at, scale, shape, *self.terms[:2]) for at in (math.inf, age))
        return (bare - planned) * self._year * int(self.running.sum())

    def outlook(self, age: float = math.inf) -> Outlook:
        """If units are replaced at failure, or at `age`."""
        if math.isnan(self._year):
            return Outlook()
        within = cache(self._forecast(age))
        failures, planned = within(1.0)
        tail = (1 - self.part.confidence) / 2
        lower, upper = (self._quantile(share, failures, 1.0, age) for share in (tail, 1 - tail))
        spares, lead_time = math.nan, self.terms.lead_time
        if lead_time >= 0:
            demand = max(within(lead_time).failures, failures * lead_time)
            spares = self._quantile(self._service_level, demand, lead_time, age)
        return Outlook(failures, lower, upper, planned, spares)

    def _forecast(self, age: float) -> Callable[[float], forecast.Replacements]:
        """The replacements within so many years: by the lives, else by the trend, else at the record's mean rate."""
        law, trend, ends = self._law, self.part.rate_trend, self.part.record.spans.ends[self.running]

        def within(years: float) -> forecast.Replacements:
            if law:
                return forecast.replacements(years * self._year, self._units, law.scale.value, law.shape.value, age)
            if trend and self._follows_trend:
                return forecast.Replacements(float(trend.expected(ends, ends + years * self._calendar_year).sum()), 0.0)
            return forecast.Replacements(self._failures / self._exposure * years * self._year * len(ends), 0.0)

        return within

    @property
    def _follows_trend(self) -> bool:
        """Whether the forecast carries a power law forward."""
        trend = self.part.rate_trend
        if not trend or self._law or self._failures < FEWEST_FAILURES:
            return False
        # A fall would lower the spares, so it must hold even if failures come in clusters.
        return trend.significant if trend.law.shape > 1 else trend.clustered_p < SIGNIFICANCE

    def _quantile(self, share: float, mean: float, years: float, age: float) -> float:
        """Of a count that varies at least as a Poisson one does, and more for the doubt in its mean."""
        spread, lives = self._dispersion, self.part.lives
        if law := self._law:
            # A unit that has just failed is new again, and with a shape below 1 the more likely to fail.
            again = math.expm1(min(np.power(years * self._year / law.scale.value, law.shape.value), 50))
            spread = spread if law.shape.value < 1 else 1.0
            # The failures before a replacement age rest on the few lives that were so short.
            doubt = spread / (1 + max(int(np.sum(lives.failed & (lives.life <= age))), 1))
            spread = min(spread, 1 + 2 * again)
        elif self._follows_trend:
            doubt = spread * _TREND_DOUBT / self._failures
        else:  # Jeffreys' half a failure keeps a part that has had none from seeming safe
            mean += 0.5 / self._exposure * years * self._year * self.running.sum()
            doubt = spread / (self._failures + 0.5)
        return forecast.count_quantile(share, mean, mean * spread + mean**2 * doubt)
