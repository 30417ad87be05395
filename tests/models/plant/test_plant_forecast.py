"""The forecast against the Laplace solver of the renewal equation, against simulation, and against scipy."""

import math

import numpy as np
import pytest
from scipy import stats

from tests.models.plant.simulation import cost_rate, future, history
from xlreliability.models import renewal, replacement
from xlreliability.models.plant import forecast

AGES, NONE = np.array([0.0, 150, 700, 1900]), np.empty(0)


@pytest.fixture(autouse=True)
def _as_the_functions_call_them():
    with np.errstate(all="ignore"):
        yield


@pytest.mark.parametrize("shape", [0.5, 1, 2.5, 8])
@pytest.mark.parametrize("horizon", [40, 900, 8760, 200_000])
def test_failures_are_the_sum_of_each_units_renewal_function(shape, horizon):
    expected = sum(renewal.renewals(np.array([horizon], dtype=float), 1000, shape, age)[0] for age in AGES)
    found = forecast.replacements(horizon, forecast.units_of(AGES, NONE, 1000, shape), 1000, shape)
    assert found == pytest.approx((expected, 0), rel=2e-3)


@pytest.mark.parametrize(("shape", "age", "horizon"), [(2.5, 400, 3000), (4, 650, 500), (1.5, 900, 90_000)])
def test_replacement_by_age_agrees_with_a_simulation(shape, age, horizon):
    runs = future(np.random.default_rng(1), AGES, 1000, shape, horizon, age, runs=20_000 if horizon < 10_000 else 1000)
    found = forecast.replacements(horizon, forecast.units_of(AGES, NONE, 1000, shape), 1000, shape, age)
    for value, counts in zip(found, runs, strict=True):
        assert value == pytest.approx(counts.mean(), abs=4 * stats.sem(counts) + 2e-3 * value)


def test_units_of_unknown_age_are_as_old_as_those_that_a_record_never_sees_fail():
    rng = np.random.default_rng(2)
    silent = np.array([age for times, age in (history(rng, 1000, 3, 500) for _ in range(6000)) if not len(times)])
    failures, _ = future(rng, silent, 1000, 3, 300, runs=20)
    units = forecast.units_of(NONE, np.full(len(silent), 500.0), 1000, 3)
    assert forecast.replacements(300, units, 1000, 3).failures == pytest.approx(failures.mean(), rel=0.02)


@pytest.mark.parametrize("age", [50, 600, math.inf])
def test_the_cost_rate_agrees_with_the_trapezium_rule(age):
    assert replacement.cost_rate(age, 1000, 2.2, 1, 9) == pytest.approx(cost_rate(age, 1000, 2.2, 1, 9), rel=1e-6)


@pytest.mark.parametrize("share", [0.05, 0.95, 0.999])
def test_quantiles_of_counts(share):
    assert forecast.count_quantile(share, 7.3, 7.3) == stats.poisson.ppf(share, 7.3)
    assert forecast.count_quantile(share, 6, 15) == stats.nbinom.ppf(share, 4, 0.4)
