"""The three-parameter Weibull fit."""

import csv
import json

import numpy as np
import pytest
from scipy import optimize, stats

import xlreliability as xl
from tests.models.life import oracle
from tests.models.life.data import LATE, as_rows, parameters
from tests.support import close

SKEWED_LEFT = [31, 62, 78, 85, 89, 92, 94, 96, 97, 99]
PLENTY = 500 + 300 * (-np.log(1 - (np.arange(80) + 0.5) / 80)) ** (1 / 2.2)


@pytest.mark.parametrize(
    "rows",
    [
        as_rows(LATE),
        as_rows([*LATE, 3000, 6000], [1] * 13 + [0, 0]),
        as_rows([1e9 + t for t in LATE]),
        [(100, 120, 3), (120, 140, 11), (140, 160, 14), (160, 180, 9), (180, 200, 5), (200, None, 3)],
    ],
    ids=["complete", "suspensions", "large common part", "inspections"],
)
def test_an_inner_maximum_matches_mpmath(rows):
    table = xl.life_fit_grouped(*map(list, zip(*rows, strict=True)), law="weibull3", bounds="fisher")
    estimate, std_error, loglik = oracle.polish("weibull3", rows, parameters(table))
    assert parameters(table) == close(estimate, 1e-9)
    assert parameters(table, "std_error") == close(std_error, 1e-7)
    assert table.row("loglik")["estimate"] == close(loglik, 1e-12)


def test_matches_the_published_alloy_fit(shared_reference):
    folder = shared_reference / "life-data"
    case = json.loads((folder / "expected.json").read_text(encoding="utf-8"))["datasets"]["alloy_t7987"]
    with (folder / case["file"]).open(encoding="utf-8") as file:
        table = xl.life_fit(*map(list, zip(*csv.reader(file), strict=True)), law="weibull3")
    printed = list(case["published"]["weibull3"].values())
    assert parameters(table) + parameters(table, "std_error") == pytest.approx(printed, abs=5e-5)


def test_data_that_want_a_negative_location_get_0_and_no_standard_error_for_it():
    table = xl.life_fit(SKEWED_LEFT, law="weibull3")
    assert parameters(table) == close([*xl.weibull_fit(SKEWED_LEFT), 0])
    _, _, std_error, lower, upper = table[3]
    assert "no standard error" in std_error.reason
    assert lower == 0 < upper < 31


@pytest.mark.parametrize("times", [[1, 2, 5, 20, 90, 400], [100, 101, 104, 115, 150, 260], [10, 20]])
def test_a_likelihood_that_only_rises_is_refused(times):
    with pytest.raises(xl.NoSolutionError, match=r'keeps rising.*use the law "weibull"'):
        xl.life_fit(times, law="weibull3")


def test_two_inspections_cannot_fix_three_parameters():
    with pytest.raises(xl.NoSolutionError, match="equally well"):
        xl.life_fit_grouped([None, 10, 20], [10, 20, None], [3, 9, 5], law="weibull3")


@pytest.mark.parametrize("seed", range(25))
def test_a_fit_is_found_exactly_where_a_fine_scan_finds_a_local_maximum(seed):
    random = np.random.default_rng(seed)
    times = 1 + random.weibull(random.uniform(1, 3), random.integers(4, 12))
    ages = times - times.min() * -np.expm1(-np.arange(0, 12, 0.01))[:, np.newaxis]
    logs, low, high = np.log(ages / ages.max(axis=1, keepdims=True)), np.zeros(len(ages)), np.full(len(ages), 200.0)
    for _ in range(50):
        shape = (low + high) / 2
        powers = np.exp(shape[:, np.newaxis] * logs)
        rising = 1 / shape + logs.mean(axis=1) > (powers * logs).sum(axis=1) / powers.sum(axis=1)
        low, high = np.where(rising, shape, low), np.where(rising, high, shape)
    profile = (
        len(times) * (np.log(shape / powers.mean(axis=1)) - 1) + shape * logs.sum(axis=1) - np.log(ages).sum(axis=1)
    )
    falls = np.flatnonzero(np.diff(profile) < 0)
    found = xl.life_compare(times).row("weibull3")["loglik"]
    assert found == (pytest.approx(profile[falls].max(), abs=1e-4) if falls.size else None)


def test_the_profile_likelihood_has_fallen_to_the_cut_at_every_bound():
    table = xl.life_fit(PLENTY, law="weibull3")
    best = parameters(table)

    def highest(values_of, start):
        def loss(free):
            scale, shape, location = values_of(*free)
            return -max(stats.weibull_min.logpdf(PLENTY, shape, location, scale).sum(), -1e9)

        return -optimize.minimize(loss, start, method="Nelder-Mead", options={"xatol": 1e-3, "fatol": 1e-9}).fun

    profiles = [
        highest(lambda *free, i=i, end=end: (*free[:i], end, *free[i:]), best[:i] + best[i + 1 :])
        for i in range(3)
        for end in table[i + 1][3:]
    ]
    points = [(end, 0.9) for end in xl.life_at_bounds(0.9, PLENTY, law="weibull3")[1:]]
    points += [(700, end) for end in xl.life_p_bounds(700, PLENTY, law="weibull3")[1:]]
    profiles += [
        highest(lambda k, start, t=t, p=p: ((t - start) / (-np.log(p)) ** (1 / k), k, start), best[1:])
        for t, p in points
    ]
    cut = table.row("loglik")["estimate"] - stats.chi2.ppf(0.9, 1) / 2
    assert profiles == pytest.approx([cut] * 10, abs=1e-6)


def test_where_the_profile_never_falls_the_bounds_are_the_domains_ends():
    table = xl.life_fit(LATE, law="weibull3")
    assert table.row("location")["upper"] == min(LATE)
    assert table.row("shape")["lower"] == 0


@pytest.mark.parametrize("bounds", ["likelihood", "fisher"])
def test_survival_before_the_fitted_location_is_not_certain(bounds):
    estimate, lower, upper = xl.life_p_bounds(5100, LATE, law="weibull3", bounds=bounds)
    assert 0 <= lower < 0.99 < estimate == upper == 1
    assert xl.life_at_bounds(1, LATE, law="weibull3", bounds=bounds) == tuple(
        xl.life_fit(LATE, law="weibull3", bounds=bounds)[3][index] for index in (1, 3, 4)
    )


@pytest.mark.parametrize("unit", [1e-290, 24, 1e290])
def test_the_unit_the_order_and_counts_for_repeated_rows_change_nothing(unit):
    counts = [1, 2, 3] * 4 + [1]
    expected = xl.life_fit(LATE, counts=counts, law="weibull3")
    table = xl.life_fit(np.repeat(LATE, counts)[::-1] * unit, law="weibull3")
    for row, factor in ((1, unit), (2, 1), (3, unit)):
        assert np.divide(table[row][1:], factor) == close(expected[row][1:], 1e-7)


@pytest.mark.parametrize("shift", [-30, 300])
def test_a_long_log_gives_what_its_counts_give(shift):
    times = np.ceil(1000 * np.random.default_rng(8).weibull(2, 8000)) + shift
    distinct, counts = np.unique(times := times[times > 0], return_counts=True)
    long, short = (xl.life_fit(*data, law="weibull3", bounds="fisher") for data in ((times,), (distinct, None, counts)))
    assert parameters(long) == close(parameters(short), 1e-7)
