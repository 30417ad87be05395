"""Fleet forecasts, stock, k-out-of-n and demonstration tests, against exact sums."""

import math
import sys
from fractions import Fraction
from itertools import accumulate, product

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import xlreliability as xl
from tests.support import assert_error, close, sheet

TARGETS = [1e-300, 1e-9, 0.3, 0.5, 0.95, 1 - 1e-9, 1 - 2**-53]


@given(
    st.lists(st.tuples(st.floats(0, 3), st.integers(0, 300)), min_size=1, max_size=8),
    st.floats(1e-6, 3),
    st.floats(0.5, 6),
    st.sampled_from([0.01, 0.5, 0.9, 0.99, 1 - 1e-10]),
)
def test_the_forecast_matches_a_direct_convolution(rows, horizon, shape, confidence):
    chances = np.ones(1)
    for age, count in rows:
        failing = -math.expm1(age**shape - (age + horizon) ** shape)
        chances = np.convolve(chances, stats.binom.pmf(np.arange(count + 1), count, failing))
    ages, counts = zip(*rows, strict=True)
    forecast = xl.fleet_forecast(horizon, ages, 1, shape, counts, confidence)
    assert forecast.expected == close(chances @ np.arange(len(chances)), 1e-7)
    tail = (1 - confidence) / 2
    assert chances[: forecast.lower].sum() < tail <= chances[: forecast.lower + 1].sum()
    assert chances[forecast.upper + 1 :].sum() <= tail < chances[forecast.upper :].sum()


@pytest.mark.parametrize("horizon", [1e-11, 1e-3, 0.7, 20])
@pytest.mark.parametrize("confidence", [0.9, 0.9999])
def test_a_vast_fleet_of_one_age_is_binomial(horizon, confidence):
    forecast = xl.fleet_forecast(horizon, [5], 1, 1, [10**10], confidence)
    count, tail = stats.binom(10**10, -math.expm1(-horizon)), (1 - confidence) / 2
    assert count.cdf(forecast.lower - 1) < tail <= count.cdf(forecast.lower)
    assert count.sf(forecast.upper) <= tail < count.sf(forecast.upper - 1)


def test_forecasts_that_are_certain():
    assert sheet("FLEET_FORECAST", 0.0, [0, 5], 1, 2) == [["expected", 0], ["lower", 0], ["upper", 0]]
    assert sheet("FLEET_FORECAST", 1e9, [0, 5], 1, 2, [3, 4]) == [["expected", 7], ["lower", 7], ["upper", 7]]


def test_a_tiny_forecast_keeps_its_digits():
    assert xl.fleet_forecast(1e-20, [3], 1, 2).expected == close(6e-20)


def poisson_cdf(stock, demand):
    """By quadrature of the gamma density, which mpmath does quickly at any size."""
    if stock < 0:
        return 0
    if demand < 1e4:
        return mp.gammainc(stock + 1, demand, mp.inf, regularized=True)
    at_demand = mp.exp(stock * mp.log(demand) - demand - mp.loggamma(stock + 1))
    steps = [math.sqrt(demand) * x for x in (0, 0.1, 0.5, 2, 5, 10, 15, 30)]
    return at_demand * mp.quad(lambda x: mp.exp(stock * mp.log1p(x / demand) - x), steps)


@pytest.mark.parametrize("demand", [1e-20, 1e-5, 0.9, 3.456, 40, 800, 1e5, 1e9])
def test_the_stock_is_the_least_that_meets_the_target(demand):
    with mp.workdps(45):
        for target in TARGETS:
            stock = int(xl.spares_poisson(target, 1, 1, demand))
            assert poisson_cdf(stock - 1, demand) < target <= poisson_cdf(stock, demand)


@pytest.mark.parametrize(
    ("demand", "stock"), [(0.1, 0), (3.456, 1), (3.456, 7), (3.456, 13), (1000, 950), (1e6, 10**6)]
)
def test_a_target_that_is_met_exactly_needs_no_extra_spare(demand, stock):
    with mp.workdps(45):
        target = float(poisson_cdf(stock, demand))
    assert xl.spares_poisson([target - 1e-12, target, target + 1e-12], 1, 1, demand).tolist() == [
        stock,
        stock,
        stock + 1,
    ]


def test_no_demand_needs_no_stock():
    assert xl.spares_poisson(0.999, [0, 5], 100, [50, 0]).tolist() == [0, 0]


@given(st.lists(st.floats(1e-30, 1) | st.just(0.0), min_size=1, max_size=7), st.data())
def test_k_of_n_matches_the_sum_over_all_states(probabilities, data):
    k = data.draw(st.integers(0, len(probabilities)))
    expected = sum(
        math.prod(Fraction(p) if works else 1 - Fraction(p) for p, works in zip(probabilities, state, strict=True))
        for state in product([0, 1], repeat=len(probabilities))
        if sum(state) >= k
    )
    assert xl.k_of_n_p(k, probabilities) == close(float(expected), 1e-14)


def test_k_of_n_keeps_its_digits_far_into_the_tail():
    ways = list(accumulate(math.comb(3000, k) for k in range(3001)))
    needed = [1, 1500, 1700, 2400]
    assert xl.k_of_n_p(needed, [0.5] * 3000) == close([ways[3000 - k] / 2**3000 for k in needed])


def pass_probability(units, failures, surviving):
    return mp.fsum(mp.binomial(units, k) * (1 - surviving) ** k * surviving ** (units - k) for k in range(failures + 1))


@pytest.mark.parametrize("survival", [1e-12, 0.37, 0.9, 0.999, 1 - 1e-9])
@pytest.mark.parametrize(("time_ratio", "shape", "failures"), [(1, 1, 0), (1.5, 2, 1), (0.8, 3.3, 12)])
def test_the_sample_is_the_least_that_demonstrates_the_survival(survival, time_ratio, shape, failures):
    with mp.workdps(350):
        surviving = mp.mpf(survival) ** (mp.mpf(time_ratio) ** shape)
        for confidence in (1e-200, 1e-7, 0.4, 0.95, 1 - 3e-7, 1 - 2**-53):
            units = int(xl.demonstration_units(survival, confidence, time_ratio, shape, failures))
            risks = [pass_probability(n, failures, surviving) for n in (units, units - 1)]
            assert risks[0] <= 1 - mp.mpf(confidence) < risks[1]


@pytest.mark.parametrize(
    ("survival", "failures"), [(1 - 1e-11, 1), (1 - 3e-9, 250), (1 - 1e-8, 1500), (0.6, 700), (0.01, 900)]
)
def test_large_samples_are_exact_with_no_help_from_scipy(survival, failures, monkeypatch):
    monkeypatch.setitem(sys.modules, "scipy", None)
    for confidence in (0.2, 0.9):
        units = int(xl.demonstration_units(survival, confidence, failures=failures))
        with mp.workdps(40):
            risks = [pass_probability(n, failures, mp.mpf(survival)) for n in (units, units - 1)]
            assert risks[0] <= 1 - mp.mpf(confidence) < risks[1]


def test_the_extremes_of_the_test_length_and_of_the_failures():
    assert xl.demonstration_units(0.9, 0.9, 1e300, 1e300, 3) == 4
    assert_error(sheet("DEMONSTRATION_UNITS", 0.9, 0.9, 1e-300, 1e300), "#NUM!", "time_ratio")
    assert xl.demonstration_units(0.5, 0.5, failures=1_000_000) == 2_000_001  # by symmetry


def test_the_sample_sizes_of_the_usual_tables():
    assert xl.demonstration_units([0.9, 0.9, 0.95, 0.99], [0.9, 0.95, 0.95, 0.95]).tolist() == [22, 29, 59, 299]
    assert xl.demonstration_units(0.95, 0.95, failures=[1, 2, 3]).tolist() == [93, 124, 153]


@pytest.mark.parametrize(
    ("survival", "confidence", "failures", "units"),
    [(0.9, 0.1, 0, 1), (0.9, 0.19, 0, 2), (0.5, 0.875, 0, 3), (0.1, 0.999999, 0, 6), (0.5, 0.5, 40, 81)],
)
def test_a_confidence_that_is_met_exactly_needs_no_extra_unit(survival, confidence, failures, units):
    found = xl.demonstration_units(survival, [confidence, confidence + 1e-12], failures=failures)
    assert found.tolist() == [units, units + 1]


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        (("FLEET_FORECAST", 1, [0], 1, 2, [2e10]), ["counts", "10,000,000,000"]),
        (("FLEET_FORECAST", 1, [0], 1, 2, None, 90), ["confidence", "90%"]),
        (("FLEET_FORECAST", 1, [0], 1, 2, [1e9], 1 - 1e-9), ["confidence", "0.9999"]),
        (("SPARES_POISSON", 1, 5, 100, 10), ["target", "below 1"]),
        (("SPARES_POISSON", 0.9, 5, 1e-300, 1e300), ["lead_time", "1,000,000,000"]),
        (("K_OF_N_P", 3, [0.9, 0.8]), ["k is 3"]),
        (("K_OF_N_P", 1, [0.9, 80]), ["row 2", "80%"]),
        (("K_OF_N_P", 1, [0.9] * 100_001), ["100,000"]),
        (("DEMONSTRATION_UNITS", 0.9, 0.9, 1e-9, 3), ["time_ratio"]),
    ],
)
def test_refusals_name_the_argument_and_the_limit(formula, words):
    assert_error(sheet(*formula), "#NUM!", *words)
