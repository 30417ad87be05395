"""LIFE_REGRESSION and its companions, against R's survreg, least squares and the profile likelihood."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

import xlreliability
from tests.support import assert_error, close, sheet

HOURS = np.array([2900.0, 4100, 5000, 5000, 950, 1400, 1900, 2600, 260, 410, 530, 780])
FAILED = HOURS < 5000
CELSIUS = np.repeat([80.0, 100, 120], 4)
VOLTS = np.tile([12.0, 12, 5, 5], 3)
BOTH = np.column_stack([CELSIUS, VOLTS])
# R: survreg(Surv(hours, failed) ~ I(11604.518/(celsius + 273.15)) + log(volts), dist = law).
# b0, b1, b2 and ln(scale), then their standard errors, then the log-likelihood.
SURVREG = {
    "weibull": (
        [-13.1763602915, 0.712347705418, -0.769362886538, -1.77896170038],
        [1.57761679064, 0.0521386928522, 0.127584017396, 0.246401819027],
        -68.6365873112,
    ),
    "lognormal": (
        [-13.4754825895, 0.72165083617, -0.811019986541, -1.6130065317],
        [1.5359139348, 0.0517268725106, 0.151388709123, 0.218797914343],
        -68.506952307,
    ),
    "loglogistic": (
        [-13.4517233827, 0.721504229752, -0.819250401751, -2.08333980905],
        [1.78487956186, 0.0604212076056, 0.173924892181, 0.24421168498],
        -69.1520534936,
    ),
}
STANDARD = {"weibull": stats.gumbel_l, "lognormal": stats.norm, "loglogistic": stats.logistic}


@pytest.mark.parametrize("law", SURVREG)
def test_it_matches_survreg(law):
    *b, log_sigma = SURVREG[law][0]
    fit = xlreliability.life_regression(HOURS, BOTH, FAILED, None, "arrhenius,power", law)
    name, spread = ("sigma", math.exp(log_sigma)) if law == "lognormal" else ("shape", math.exp(-log_sigma))
    assert fit.column("parameter") == ["b0", "b1", "b2", name, "law", "loglik", "aicc", "failures", "suspensions"]
    assert fit.column("estimate")[:4] == close([*b, spread], 1e-9)
    assert fit.column("std_error")[:4] == close(np.multiply(SURVREG[law][1], [1, 1, 1, spread]), 1e-8)
    loglik = SURVREG[law][2]
    assert fit.column("estimate")[5:] == close([loglik, 8 - 2 * loglik + 40 / 7, 10, 2], 1e-10)


@pytest.mark.parametrize("law", STANDARD)
def test_each_bound_is_where_the_profile_falls_to_the_cut(law):
    x = 11604.518 / (CELSIUS + 273.15)

    def fall(parameters_of, start):
        def loglik(free):
            at_100, slope, sigma = parameters_of(*free)
            z = (np.log(HOURS) - at_100 - slope * (x - x[4])) / sigma
            return np.where(FAILED, STANDARD[law].logpdf(z) - np.log(sigma * HOURS), STANDARD[law].logsf(z)).sum()

        return 2 * (fit.row("loglik")["estimate"] + optimize.minimize(lambda free: -loglik(free), start).fun)

    fit = xlreliability.life_regression(HOURS, CELSIUS, FAILED, None, "arrhenius", law, 0.95)
    lives = xlreliability.life_regression_at(0.9, 40, HOURS, CELSIUS, FAILED, None, "arrhenius", law, 0.95)
    use, z10, falls = 11604.518 / 313.15 - x[4], STANDARD[law].ppf(0.1), []
    for b0, b1, spread, life in zip(*(row[3:] for row in fit[1:4]), lives[1:], strict=True):
        sigma = spread if law == "lognormal" else 1 / spread
        falls += [
            fall(lambda m, s, b0=b0: (m, (m - b0) / x[4], math.exp(s)), [7.5, -1]),
            fall(lambda m, s, b1=b1: (m, b1, math.exp(s)), [7.5, -1]),
            fall(lambda m, b, sigma=sigma: (m, b, sigma), [7.5, 0.7]),
            fall(lambda m, s, t=life: (m, (math.log(t) - m - z10 * math.exp(s)) / use, math.exp(s)), [7.5, -1]),
        ]
    assert falls == close([stats.chi2.ppf(0.95, 1)] * 8, 1e-5)


@pytest.mark.parametrize(("unit", "origin"), [(1e-200, 0), (1e200, 0), (-1e-6, 0), (1, 1e12), (2**-20, 1)])
@pytest.mark.parametrize("hour", [1e-250, 1, 1e250])
def test_the_scale_of_the_stresses_and_times_changes_nothing(unit, origin, hour):
    def results(hours, stress):
        fit = xlreliability.life_regression(hours, np.column_stack([stress(CELSIUS), VOLTS]), FAILED)
        lives = xlreliability.life_regression_at(0.9, [stress(50), 3], hours, np.c_[stress(CELSIUS), VOLTS], FAILED)
        return np.array(fit[2][1:]), [*fit[3][1:], *fit[4][1:]], np.array(lives)

    plain, moved = results(HOURS, lambda c: c), results(hour * HOURS, lambda c: origin + unit * c)
    assert sorted(abs(moved[0] * unit)) == close(sorted(abs(plain[0])), 1e-7)
    assert moved[1] == close(plain[1], 1e-7)
    assert moved[2] / hour == close(plain[2], 1e-7)


@pytest.mark.parametrize("sigma", [1e-8, 1e-3, 1, 30])
def test_complete_lognormal_lives_give_least_squares(sigma):
    random = np.random.default_rng(4)
    x = random.normal(size=(25, 3))
    x[:, 2] = x[:, 1] + 1e-4 * x[:, 2]
    y = 5 + x @ [1, -2, 0.5] + sigma * random.normal(size=25)
    design = np.column_stack([np.ones(25), x])
    b, (squares,), *_ = np.linalg.lstsq(design, y, rcond=None)
    fit = xlreliability.life_regression(np.exp(y), x, law="lognormal")
    assert fit.column("estimate")[:5] == close([*b, math.sqrt(squares / 25)], 1e-6)
    half = math.sqrt(squares * np.linalg.inv(design.T @ design)[1, 1] * math.expm1(stats.chi2.ppf(0.9, 1) / 25))
    assert fit.row("b1")["upper"] - fit.row("b1")["lower"] == close(2 * half, 1e-5)


def test_counts_are_repeated_rows_and_huge_ones_still_get_bounds():
    counts = np.array([1, 2, 3, 0, *[1] * 8])
    counted = xlreliability.life_regression(HOURS, CELSIUS, FAILED, counts)
    repeated = xlreliability.life_regression(*(np.repeat(each, counts) for each in (HOURS, CELSIUS, FAILED)))
    assert np.array([row[1:] for row in counted[1:4]]) == close(np.array([row[1:] for row in repeated[1:4]]), 1e-6)
    for count in (1e5, 1e14):
        _, value, error, lower, upper = xlreliability.life_regression(HOURS, CELSIUS, FAILED, [count] * 12)[2]
        assert [value - lower, upper - value] == close([stats.norm.ppf(0.95) * error] * 2, 3e-3)


def test_ranges_may_have_headings_blank_rows_a_spare_column_or_run_across():
    expected = sheet("LIFE_REGRESSION", HOURS, BOTH, FAILED, None, "arrhenius,power")
    times, failed = ["Hours", None, *HOURS], ["Status", None, *FAILED]
    stresses = [["°C", "V", None], [None] * 3, *([c, f"{v:g}", None] for c, v in BOTH)]
    assert sheet("LIFE_REGRESSION", times, stresses, failed, None, [[" Arrhenius", "POWER", None]]) == expected
    assert sheet("LIFE_REGRESSION", [list(HOURS)], BOTH.T, [list(FAILED)], None, "arrhenius; power") == expected
    assert sheet("LIFE_REGRESSION", HOURS, [list(CELSIUS)], FAILED) == sheet("LIFE_REGRESSION", HOURS, CELSIUS, FAILED)


def test_each_row_of_stresses_in_use_gives_a_row():
    def lives(survival, at, stresses=BOTH, relations="arrhenius,power"):
        return sheet("LIFE_REGRESSION_AT", survival, at, HOURS, stresses, FAILED, None, relations)

    (cool,), (warm,) = lives(0.9, [[40, 5]]), lives(0.9, [60, 12])
    assert lives(0.9, [[40, 5], [60, 12]]) == [cool, warm]
    assert lives([0.9, 1], [[40, 5]]) == [cool, [0, 0, 0]]
    first, bad, last = lives(0.9, [40, -300, 60], CELSIUS, "arrhenius")
    assert_error(bad[0], "#NUM!", "at is -300", "°C")
    b1 = sheet("LIFE_REGRESSION", HOURS, CELSIUS, FAILED, None, "arrhenius")[2][1]
    assert first[0] / last[0] == close(math.exp(b1 * 11604.518 * (1 / 313.15 - 1 / 333.15)), 1e-10)
    assert_error(lives(0.9, 40), "#VALUE!", "stresses has 2 columns")


@pytest.mark.parametrize(
    ("cells", "code", "words"),
    [
        ((HOURS, [85] * 12), "#NUM!", "only one level, 85"),
        ((HOURS, [0.1 + 0.2, 0.3] * 6), "#NUM!", "only one level"),
        ((HOURS, np.c_[CELSIUS, [5] * 12]), "#NUM!", "column 2 of stresses has only one level"),
        ((HOURS, CELSIUS, CELSIUS == 120), "#NUM!", "failures at only one level of stresses, 120"),
        ((HOURS, CELSIUS, CELSIUS == 100), "#NUM!", "failures at only one level"),
        ((HOURS, CELSIUS, None, 1 * (CELSIUS == 80)), "#NUM!", "only one level"),
        ((HOURS, np.c_[CELSIUS, 1.8 * CELSIUS + 32]), "#NUM!", "collinear"),
        ((HOURS, BOTH, (CELSIUS != 100) & ((CELSIUS == 80) == (VOLTS == 12))), "#NUM!", "collinear"),
        ((HOURS, CELSIUS, HOURS < 0), "#NUM!", "no failures"),
        (([900, 300, 100, 80], [1, 2, 3, 3], [1, 1, 1, 0]), "#NUM!", "exactly through every failure"),
        (([0, *HOURS[1:]], CELSIUS), "#NUM!", "row 1 is a failure at time 0"),
        ((["h", *HOURS], ["V", *(VOLTS - 5)], None, None, "power"), "#NUM!", "stresses in row 4 is 0"),
        ((HOURS, [*BOTH[:11].tolist(), [120, None]]), "#VALUE!", "column 2 of stresses in row 12 is blank"),
        ((HOURS, CELSIUS[:11]), "#VALUE!", "same size"),
        ((HOURS, BOTH, None, None, "arrhenius"), "#VALUE!", "1 word but stresses has 2 columns"),
        ((HOURS, CELSIUS, None, None, "eyring"), "#VALUE!", '"linear", "power", "arrhenius"'),
        ((HOURS, CELSIUS, None, None, None, "gamma"), "#VALUE!", "loglogistic"),
    ],
)
def test_data_that_cannot_fix_a_coefficient_get_the_reason(cells, code, words):
    assert_error(sheet("LIFE_REGRESSION", *cells), code, words)


def test_levels_and_their_tests_match_survreg():
    # survreg on each temperature alone, on factor(celsius), and on the Arrhenius variable.
    cells = ([*HOURS[::-1], 800], [*CELSIUS[::-1], 20], [*FAILED[::-1], False], [1] * 12 + [0], "arrhenius")
    levels, test = xlreliability.life_regression_levels(*cells), xlreliability.life_regression_test(*cells)
    assert [row[:3] + row[6:7] for row in levels[1:]] == [[1, 2, 2, 80], [2, 4, 0, 100], [3, 4, 0, 120]]
    assert levels.column("shape") == close([3.330898508486, 3.097037830002, 2.853348543215], 1e-9)
    shape = 2.874223581849
    assert levels[3][4] == close((-math.log(0.9) * np.mean(HOURS[8:] ** shape)) ** (1 / shape), 1e-9)
    scale = math.exp(-14.3454308136105 + 0.7017943939967 * 11604.518 / 393.15)
    assert levels[3][5] == close(scale * (-math.log(0.9)) ** (1 / shape), 1e-9)
    assert [test.shape_chi2, test.relation_chi2] == close([0.04815218661383, 0.3894204407022], 1e-8)
    assert [test.shape_df, test.relation_df] == [2, 1]


def test_two_levels_cannot_test_the_relation_unless_a_third_belies_it():
    test = dict(sheet("LIFE_REGRESSION_TEST", HOURS[4:], CELSIUS[4:]))
    assert_error(test["relation_p_value"], "#NUM!", "add a level")
    assert test["shape_p_value"] > 0.5
    hot = xlreliability.life_regression_test([*HOURS[4:], 900], [*CELSIUS[4:], 140], [1] * 8 + [0], [1] * 8 + [9])
    assert hot.relation_p_value < 0.01


def test_the_tests_seldom_reject_a_true_model_with_four_failures_a_level():
    random = np.random.default_rng(7)
    tests = [xlreliability.life_regression_test(random.weibull(2, 12), CELSIUS) for _ in range(300)]
    # Without the correction, both rates are over 11%.
    assert 0.02 < np.mean([test.shape_p_value < 0.05 for test in tests]) < 0.09
    assert 0.02 < np.mean([test.relation_p_value < 0.05 for test in tests]) < 0.09


@pytest.mark.parametrize("path", ["linear", "proportional", "exponential"])
@pytest.mark.parametrize("growth", [1, -1])
def test_degradation_lives_are_where_the_least_squares_paths_cross(path, growth):
    random = np.random.default_rng(2)
    times, units = random.uniform(0, 100, 30), random.permutation(np.repeat(["b", "A", "c"], 10))
    values = np.exp(growth * times / 50 + random.normal(0, 0.1, 30))
    table = xlreliability.degradation_lives(units, times, values, 20.0**growth, path)
    assert table.column("unit") == list(dict.fromkeys(units))
    for unit, life, failed in table[1:]:
        t, scaled = times[units == unit], np.log if path == "exponential" else np.asarray
        v = scaled(values[units == unit])
        slope, start = (t @ v / (t @ t), 0) if path == "proportional" else np.polyfit(t, v, 1)
        assert [life, failed] == close([(scaled(20.0**growth) - start) / slope, 1], 1e-10)


def test_a_level_or_improving_path_is_a_suspension():
    values = [1, 2, 3, 0.3, 0.7, 0.3, 3, 2, 1]
    table = xlreliability.degradation_lives(np.repeat([1, 2, 3], 3), [0.1, 0.2, 0.3] * 3, values, 5)
    assert table[1:] == [[1, close(0.5), 1], [2, 0.3, 0], [3, 0.3, 0]]


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ((["a", "a", "b"], [1, 2, 1], [1, 2, 1], 5), "row 3 has readings at only one time"),
        ((["a", "a", "b", "b"], [1, 2, 1, 2], [1, 2, 7, 8], 5), "row 3 is past the threshold"),
        ((["a", "a"], [0, 1], [0, 2], 5, "exponential"), "values in row 1"),
        ((["a", "a"], [0, 1], [1, 2], -5, "exponential"), "threshold"),
        ((["a", "a"], [0, 1], [0, 2], 0, "proportional"), "threshold is 0"),
    ],
)
def test_readings_that_fix_no_life_get_the_reason(cells, words):
    assert_error(sheet("DEGRADATION_LIVES", *cells), "#NUM!", words)
