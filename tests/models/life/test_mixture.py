"""Weibull mixtures and defective subpopulations, against mpmath and searches of scipy's."""

import math

import mpmath as mp
import numpy as np
import pytest
from scipy import optimize, special, stats

import xlreliability as xl
from tests.models.life import oracle
from tests.models.life.data import as_rows, parameters, with_entries
from tests.support import assert_error, close, sheet
from xlreliability import NoSolutionError

DROP = stats.chi2.ppf(0.9, 1) / 2
MIXTURE, DEFECTIVE = LAWS = ("weibull_mixture", "weibull_defective")
TYPED = [["law", MIXTURE], ["fraction", 0.2], ["scale1", 50.0], ["shape1", 0.8], ["scale2", 900.0], ["shape2", 4.0]]
TYPED_DEFECTIVE = [["law", DEFECTIVE], ["fraction", 0.2], ["scale", 50.0], ["shape", 0.8]]


def log(law, seed, rows=60):
    random = np.random.default_rng(seed)
    rest = 1000 * random.weibull(4, rows) if law == MIXTURE else np.inf
    lives = np.where(random.random(rows) < 0.4, 100 * random.weibull(1.5, rows), rest)
    ends = random.uniform(200, 2500, rows)
    return np.minimum(lives, ends), lives <= ends


def survival(t, free):
    """`free` has the log-odds of the fraction, and the logarithms of the other parameters."""
    parts = [stats.weibull_min.sf(t, np.exp(shape), scale=np.exp(scale)) for scale, shape in free[1:].reshape(-1, 2)]
    return special.expit(free[0]) * parts[0] + special.expit(-free[0]) * [*parts, 1][1]


def loglik(free, times, failed):
    scales, shapes = np.exp(free[1:].reshape(-1, 2).T[:, :, None])
    spent, shares = (times / scales) ** shapes, special.expit([[free[0]], [-free[0]]])
    parts = shares[: len(spent)] * np.exp(-spent) * np.where(failed, shapes * spent / times, 1)
    return np.log(parts.sum(axis=0) + (len(spent) == 1) * shares[1] * ~failed + 1e-300).sum()


def freed(values):
    return np.array([special.logit(values[0]), *np.log(values[1:])])


@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize("field", [False, True])
def test_the_fit_is_a_maximum(law, field):
    times, failed = log(law, 1, 40)
    entry, last_good = (
        (times / 4 * (np.arange(40) % 3 == 0), times * 0.8 ** (np.arange(40) % 2)) if field else (0 * times, times)
    )
    rows = [(low, t, 1) if mark else (t, None, 1) for t, mark, low in zip(times, failed, last_good, strict=True)]
    table = xl.life_fit(times, failed, law=law, bounds="fisher", entry=entry, last_good=last_good)
    estimate, std_error, top = oracle.polish(law, with_entries(rows, entry), parameters(table), rounds=1)
    assert parameters(table) == close(estimate, 1e-9)
    assert parameters(table, "std_error") == close(std_error, 1e-6)
    assert table.row("loglik")["estimate"] == close(top, 1e-12)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("seed", [0, 2, 3])
def test_no_other_start_finds_a_higher_maximum_that_keeps_the_rules(seed):
    random = np.random.default_rng(seed)
    times, failed = 100 * random.weibull(1.3, 50), np.ones(50, dtype=bool)  # one law, so there are many small maxima
    top = xl.life_fit(times, law=MIXTURE, bounds="fisher").row("loglik")["estimate"]
    kept = 0
    for place in np.log(np.sort(times)[2::4]):
        found = optimize.minimize(lambda free: -loglik(free, times, failed), [-2, place, 1.8, 4.6, 0.3])
        if found.x[2::2].max() < math.log(20) and 50 * special.expit(-abs(found.x[0])) > 3:
            kept += 1
            assert -found.fun < top + 1e-6
    assert kept


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("law", LAWS)
def test_likelihood_bounds_lie_where_the_profile_meets_the_cut(law):
    times, failed = log(law, 2)
    table = xl.life_fit(times, failed, law=law)
    start, top = freed(parameters(table)), table.row("loglik")["estimate"]

    def fall(held):
        constraint = {"type": "eq", "fun": held}
        found = optimize.minimize(lambda free: -loglik(free, times, failed), start, constraints=constraint, tol=1e-11)
        return top + found.fun

    for column in ("lower", "upper"):
        for index, bound in enumerate(freed(parameters(table, column))):
            assert fall(lambda free, i=index, at=bound: free[i] - at) == pytest.approx(DROP, abs=1e-5)
    for bound in xl.life_p_bounds(150, times, failed, law=law)[1:]:
        assert fall(lambda free, at=bound: survival(150, free) - at) == pytest.approx(DROP, abs=1e-5)
    for bound in xl.life_at_bounds(0.9, times, failed, law=law)[1:]:
        assert fall(lambda free, at=bound: survival(at, free) - 0.9) == pytest.approx(DROP, abs=1e-5)


@pytest.mark.parametrize("law", LAWS)
def test_a_long_log_gives_what_its_counts_give(law):
    times, failed = log(law, 3, 8000)
    (times, failed), counts = np.unique([np.ceil(times / 5), failed], axis=1, return_counts=True)
    short = xl.life_fit(times, failed, counts, law)
    long = xl.life_fit(*(np.repeat(column, counts) for column in (times, failed)), law=law)
    for column, rel in (("estimate", 1e-9), ("std_error", 1e-7), ("lower", 1e-5), ("upper", 1e-5)):
        assert parameters(long, column) == close(parameters(short, column), rel)


@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize("unit", [1e-200, 1e200])
def test_the_unit_of_time_moves_only_the_scales(law, unit):
    times, failed = log(law, 4)
    plain, scaled = (
        np.array(parameters(xl.life_fit(t, failed, law=law, bounds="fisher"))) for t in (times, times * unit)
    )
    scaled[1::2] /= unit
    assert scaled == close(plain, 1e-9)


def test_without_a_plateau_the_defective_fit_is_the_weibull_one():
    times = [410, 760, 980, 1350, 1620, 2300]
    table = xl.life_fit(times, law=DEFECTIVE)
    assert parameters(table) == close([1, *xl.weibull_fit(times)], 1e-9)
    assert_error(table.row("fraction")["std_error"], "#NUM!", "fraction lies at 1")
    assert [table.row("fraction")[side] for side in ("lower", "upper")] == close([math.exp(-DROP / 6), 1], 1e-7)


def test_a_life_that_the_fraction_may_never_reach_has_no_upper_bound():
    times, failed = log(DEFECTIVE, 2)
    row = xl.life_fit(times, failed, law=DEFECTIVE).row("fraction")
    life = xl.life_at_bounds(1 - (row["estimate"] + row["lower"]) / 2, times, failed, law=DEFECTIVE)
    assert life.lower < life.life < life.upper == math.inf


def test_where_one_law_would_do_the_components_have_no_bounds():
    times = 100 * np.random.default_rng(1).weibull(1.3, 30)
    table = xl.life_fit(times, law=MIXTURE)
    assert table.row("loglik")["estimate"] - xl.life_fit(times).row("loglik")["estimate"] < DROP
    assert parameters(table, "lower") == [0] * 5


def test_each_refusal_gives_its_cause():
    with pytest.raises(NoSolutionError, match="3 failures in each component"):
        xl.life_fit([1, 2, 30, 40, 50], law=MIXTURE)
    with pytest.raises(NoSolutionError, match="same time, 5"):
        xl.life_fit([5, 5, 9], [1, 1, 0], law=DEFECTIVE)
    with pytest.raises(NoSolutionError, match="equally well"):
        xl.life_fit_grouped(range(0, 70, 10), range(10, 80, 10), [20, 0, 0, 3, 12, 15, 4], law=MIXTURE)
    assert_error(sheet("LIFE_GOODNESS", [1.0, 2.0, 3.0], None, None, MIXTURE), "#VALUE!", '"weibull"')


def test_only_all_adds_the_mixtures_to_the_comparison():
    times, failed = log(MIXTURE, 0)
    assert len(xl.life_compare(times, failed)) == 8
    table = xl.life_compare(times, failed, laws="all")
    assert (len(table), table[1][0]) == (10, MIXTURE)
    top = oracle.loglik(MIXTURE, as_rows(times, failed), parameters(xl.life_fit(times, failed, law=MIXTURE)))
    assert table[1][1] == close(float(10 - 2 * top + 60 / 54), 1e-12)


@pytest.mark.parametrize("table", [TYPED, TYPED_DEFECTIVE])
def test_a_typed_table_is_evaluated(table):
    law, *values = (row[1] for row in table)
    for t in (1e-9, 30.0, 1100.0):
        survived = oracle.tails(law, mp.mpf(t), values)[1]
        assert xl.life_p(t, table) == close(float(survived))
        assert xl.life_hazard(t, table) == close(float(mp.exp(oracle.log_density(law, t, values)) / survived), 1e-12)
    assert xl.life_at(xl.life_p(30, table), table) == close(30, 1e-12)
    assert (xl.life_at(1, table), xl.life_p(0, table)) == (0, 1)


def test_the_mean_and_the_late_lives_of_a_defective_law_do_not_exist():
    assert xl.life_mean(TYPED) == close(0.2 * 50 * math.gamma(2.25) + 0.8 * 900 * math.gamma(1.25))
    assert_error(sheet("LIFE_MEAN", TYPED_DEFECTIVE), "#NUM!", "never fail")
    assert_error(sheet("LIFE_AT", 0.5, TYPED_DEFECTIVE), "#NUM!", "only 20% of the units can fail")
