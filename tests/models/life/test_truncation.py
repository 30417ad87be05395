"""Left truncation, against mpmath and closed forms."""

import math

import mpmath as mp
import numpy as np
import pytest
from scipy import optimize, stats

import xlreliability as xl
from tests.models.life import oracle
from tests.models.life.data import PLAIN_LAWS, as_rows, late_log, parameters, with_entries
from tests.support import assert_error, close, sheet
from xlreliability import NoSolutionError

DROP = stats.chi2.ppf(0.9, 1) / 2
# Every unit enters at 100, and the failure rate then falls faster than 1/t.
FALLING = {"times": [101, 102, 104, 108, 115, 900, 2000, 5000], "failed": [1] * 5 + [0] * 3, "entry": [100] * 8}


@pytest.mark.parametrize("law", [*PLAIN_LAWS, "weibull3"])
@pytest.mark.parametrize("inspected", [False, True])
def test_the_fit_is_the_maximum(law, inspected):
    times, failed, entry = late_log(3, shift=150 * (law == "weibull3"))
    last_good = np.where(np.arange(len(times)) % 2, np.maximum(times - 25, entry), times) if inspected else times
    rows = [(low, t, 1) if mark else (t, None, 1) for t, mark, low in zip(times, failed, last_good, strict=True)]
    table = xl.life_fit(times, failed, law=law, bounds="fisher", entry=entry, last_good=last_good)
    estimate, std_error, loglik = oracle.polish(law, with_entries(rows, entry), parameters(table), rounds=1)
    assert parameters(table) == close(estimate, 1e-5 if law == "weibull3" else 1e-8)
    assert parameters(table, "std_error") == close(std_error, 1e-2 if law == "weibull3" else 1e-5)
    assert table.row("loglik")["estimate"] == close(loglik, 1e-10)


@pytest.mark.parametrize("seed", range(3))
def test_bounds_on_b10_lie_where_the_profile_meets_the_cut(seed):
    times, failed, entry = late_log(seed)
    rows = with_entries(as_rows(times, failed), entry)
    top = xl.life_fit(times, failed, entry=entry).row("loglik")["estimate"]

    def fall(log_shape, life):
        shape = math.exp(log_shape)
        return top - float(oracle.loglik("weibull", rows, [life / (-math.log(0.9)) ** (1 / shape), shape]))

    for bound in xl.life_at_bounds(0.9, times, failed, entry=entry)[1:]:
        assert optimize.minimize_scalar(fall, bounds=(-2, 3), args=(bound,)).fun == pytest.approx(DROP, abs=1e-6)


def test_the_exponential_mean_is_the_time_observed_over_the_failures():
    times, failed, entry = late_log(1)
    table = xl.life_fit(times, failed, law="exponential", entry=entry)
    assert parameters(table) == close([(times - entry).sum() / failed.sum()], 1e-12)


def test_splitting_a_life_at_an_entry_changes_nothing():
    times, failed, _ = late_log(2)
    split = {"times": [*times / 3, *times], "failed": [*failed * 0, *failed], "entry": [*times * 0, *times / 3]}
    assert xl.weibull_fit(**split) == close(xl.weibull_fit(times, failed), 1e-10)
    assert xl.weibayes(shape=2, **split) == close(xl.weibayes(times, 2, failed), 1e-12)
    assert xl.life_p_bounds(80, **split) == close(xl.life_p_bounds(80, times, failed), 1e-7)
    np.testing.assert_allclose(xl.kaplan_meier(**split)[1:], xl.kaplan_meier(times, failed)[1:], rtol=1e-12)
    groups = [index % 3 for index in range(len(times))]
    assert xl.homogeneity_test(groups=groups * 2, **split).chi2 == close(
        xl.homogeneity_test(times, groups, failed).chi2
    )


@pytest.mark.parametrize("law", ["weibull", "lognormal", "loglogistic", "gamma", "normal"])
def test_a_limit_of_the_law_is_no_fit(law):
    with pytest.raises(NoSolutionError, match="no unit was seen working before the age of 100"):
        xl.life_fit(law=law, **FALLING)


def test_bounds_are_open_where_the_limit_is_above_the_cut():
    times, entry = np.array([110, 130, 160, 200, 250, 330.0]), np.full(6, 100.0)
    table = xl.life_fit(times, entry=entry)
    # As the shape falls to 0 the law tends to Pareto's, whose fit has a closed form.
    pareto = 6 * math.log(6 / np.log(times / 100).sum()) - np.log(times).sum() - 6
    assert 0 < table.row("loglik")["estimate"] - pareto < DROP
    assert parameters(table, "lower") == [0, 0]
    assert xl.life_at_bounds(0.9, times, entry=entry).lower == 0
    assert xl.life_p_bounds(150, times, entry=entry).lower == 0


def test_a_failure_by_the_first_inspection_far_in_the_tail_is_certain():
    times, entry = [95, 99, 100, 102, 104, 900], [0, 0, 0, 0, 0, 800]
    last_good = [None] * 5 + [0]
    assert xl.weibull_fit(times, entry=entry, last_good=last_good) == close(xl.weibull_fit(times[:5]), 1e-10)


def test_a_unit_never_observed_counts_as_a_suspension_and_tells_nothing():
    table = xl.life_fit([3, 5, 9, 50], [1, 1, 1, 0], entry=[None, None, None, 50])
    assert parameters(table) == close(xl.weibull_fit([3, 5, 9]))
    assert table.row("suspensions")["estimate"] == 1


def test_faulty_rows_are_named():
    def fit(entry, last_good=None):
        return sheet("WEIBULL_FIT", ["hours", 10.0, 20.0, 30.0], None, None, None, None, entry, last_good)

    assert_error(fit(["from", 0.0, 25.0, None]), "#NUM!", "entry in row 3 is after")
    assert_error(fit(["from", 0.0, 20.0, None]), "#NUM!", "row 3 is a failure at the very age of its entry")
    assert_error(fit(None, ["seen", None, None, 31.0]), "#NUM!", "last_good in row 4 is after")


def test_methods_that_cannot_use_entry_say_what_can():
    times, failed, entry = (column.tolist() for column in late_log(0))
    assert_error(sheet("WEIBULL_FIT", times, failed, None, "rrx", None, entry), "#NUM!", '"mle"')
    assert_error(sheet("LIFE_FIT", times, failed, None, None, None, "adjusted", entry), "#NUM!", '"likelihood"')


def test_a_unit_is_at_risk_after_its_entry_and_up_to_its_time():
    table = xl.kaplan_meier([2, 4, 6, 8], [1, 1, 1, 0], entry=[0, 0, 2, 4])
    assert table.column("at_risk") == [2, 2, 2]
    assert table.column("survival") == close([1 / 2, 1 / 4, 1 / 8])


def test_with_no_failures_the_bound_rests_on_the_fewest_units_at_risk():
    table = xl.kaplan_meier([10, 10, 10], [0, 0, 0], entry=[0, 5, 5])
    assert table.column("lower") == close([0.05])


def test_plotted_points_follow_the_true_law_when_every_unit_entered_late():
    lives = 100 * np.random.default_rng(5).weibull(2, 6000)
    points = xl.plot_positions(lives := lives[lives > 80], entry=np.full(len(lives), 80))
    true = [float(1 - mp.exp(-((t / 100) ** 2))) for t in points.column("time")[::100]]
    assert points.column("cdf")[::100] == pytest.approx(true, abs=0.05)


def test_the_goodness_test_tells_a_wrong_law_from_the_right_one():
    times, failed, entry = late_log(0, 80)
    assert xl.life_goodness(times, failed, entry=entry).p_value > 0.05
    assert xl.life_goodness(times, failed, law="exponential", entry=entry).p_value < 0.01


def test_the_goodness_statistic_is_anderson_darling_on_the_total_time_on_test():
    times, failed, entry = late_log(1)
    scale, shape = xl.weibull_fit(times, failed, entry=entry)
    ages = np.sort(times[failed])[:, None]
    on_test = ((np.minimum(times, ages) / scale) ** shape - (np.minimum(entry, ages) / scale) ** shape).sum(axis=1)
    known = {"loc": 0, "scale": failed.sum() + 0.5}  # at the fit, the whole time on test is the number of failures
    expected = stats.goodness_of_fit(stats.uniform, on_test, known_params=known, n_mc_samples=1).statistic
    assert xl.life_goodness(times, failed, entry=entry).statistic == close(expected, 1e-8)


def test_plotted_points_stay_below_1_when_units_enter_one_after_another():
    cdf = xl.plot_positions([1, 2, 3, 4, 5, 6], entry=[0, 1, 2, 3, 4, 5]).column("cdf")
    assert (np.diff([0, *cdf, 1]) > 0).all()
