"""Adjusted bounds against the papers' formulas for r*, against exact intervals, and by simulation."""

import math

import numpy as np
import pytest
from scipy import integrate, optimize, stats

import xlreliability
from tests.benchmarks import coverage
from tests.support import assert_error, close, sheet

Z = stats.norm.ppf(0.95)
STANDARD = {"weibull": stats.gumbel_l, "lognormal": stats.norm, "loglogistic": stats.logistic}
HOURS = np.array([410.0, 760, 980, 1200, 1350, 1620, 2000, 2000])
FAILED = np.array([1, 1, 1, 0, 1, 1, 0, 0], dtype=bool)
# The reverse Kaplan–Meier curve of those: one of the five units at risk leaves at 1200, and the rest at 2000.
AGES = {1200: 0.2, 2000: 0.8}


def gradient(f, x, step=1e-4):
    return np.array([(f(x + step * each) - f(x - step * each)) / (2 * step) for each in np.eye(len(x))])


class Textbook:
    """r* in mu and ln sigma, with every derivative by differences and every expectation by adaptive quadrature."""

    def __init__(self, law, times, failed, ages=None):
        self.z, self.y, self.failed, self.ages = STANDARD[law], np.log(times), failed, ages
        start = [self.y.mean(), math.log(self.y.std())]
        self.best = optimize.root(lambda theta: gradient(self.loglik, theta, 1e-5), start).x

    def terms(self, theta, y, failed):
        z = (y - theta[0]) / math.exp(theta[1])
        return np.where(failed, self.z.logpdf(z) - theta[1], self.z.logsf(z))

    def loglik(self, theta):
        return self.terms(theta, self.y, self.failed).sum()

    def phi(self, theta):
        if self.ages is None:  # Fraser and Reid: derivatives in the sample space
            return gradient(lambda v: self.terms(theta, self.y + v[0] + v[1] * self.y, self.failed).sum(), np.zeros(2))

        def product(y, failed):  # Skovgaard: the likelihood times the score, times the chance of that outcome
            score = gradient(lambda near: self.terms(near, y, failed), self.best)
            return self.terms(theta, y, failed) * score * np.exp(self.terms(self.best, y, failed))

        def unit(end):
            return integrate.fixed_quad(product, end - 15, end, (True,), 200)[0] + product(end, False)

        return sum(share * unit(math.log(age)) for age, share in self.ages.items())

    def r_star(self, theta_of, start):
        """`theta_of` gives the parameters that the hypothesis allows, from a nuisance parameter."""
        near = optimize.brentq(lambda x: gradient(lambda v: self.loglik(theta_of(v[0])), np.array([x]))[0], *start)
        near, held = np.array([near]), lambda v: theta_of(v[0])
        r = math.sqrt(2 * (self.loglik(self.best) - self.loglik(held(near))))
        columns = [self.phi(self.best) - self.phi(held(near)), gradient(lambda v: self.phi(held(v)), near)[0]]
        information = np.linalg.det(gradient(lambda theta: gradient(self.loglik, theta), self.best))
        nuisance = -gradient(lambda v: gradient(lambda w: self.loglik(held(w)), v), near)[0, 0]
        u = abs(np.linalg.det(columns) / np.linalg.det(gradient(self.phi, self.best))) * (information / nuisance) ** 0.5
        return r + math.log(u / r) / r


@pytest.mark.parametrize("law", STANDARD)
@pytest.mark.parametrize(
    ("times", "failed", "ages"),
    [(HOURS, FAILED, AGES), (HOURS[:5], HOURS[:5] > 0, None), (np.minimum(HOURS, 1350), HOURS <= 1350, None)],
    ids=["at set ages", "none", "at a failure"],
)
def test_r_star_is_the_normal_quantile_at_each_bound(law, times, failed, ages):
    book = Textbook(law, times, failed, ages)
    mu = book.best[0]

    def through(t, survival):
        return book.r_star(lambda s: np.array([math.log(t) - math.exp(s) * book.z.isf(survival), s]), (-2.5, 2))

    roots = [through(t, 0.9) for t in xlreliability.life_at_bounds(0.9, times, failed, None, law, 0.9, "adjusted")[1:]]
    roots += [through(700, p) for p in xlreliability.life_p_bounds(700, times, failed, None, law, 0.9, "adjusted")[1:]]
    for bound in xlreliability.life_fit(times, failed, None, law, 0.9, "adjusted")[2][3:]:
        s = math.log(bound if law == "lognormal" else 1 / bound)
        roots.append(book.r_star(lambda m, s=s: np.array([m, s]), (mu - 2, mu + 2)))
    assert roots == close([Z] * 6, 1e-4)


def test_a_normal_sample_gets_nearly_the_exact_intervals():
    n, mean, sd = len(HOURS), HOURS.mean(), HOURS.std(ddof=1)
    fit = xlreliability.life_fit(HOURS, law="normal", bounds="adjusted")
    assert fit[1][3:] == close(stats.t.interval(0.9, n - 1, mean, sd / math.sqrt(n)), 5e-3)
    assert fit[2][3:] == close(sd * np.sqrt((n - 1) / stats.chi2.ppf([0.95, 0.05], n - 1)), 1e-2)


@pytest.mark.parametrize("law", ["weibull", "lognormal"])
@pytest.mark.parametrize("design", coverage.DESIGNS)
def test_with_five_failures_no_bound_is_often_wrong(law, design):
    # Three standard errors above the 5.7% that the full simulation finds at worst. Likelihood bounds reach 17%.
    assert coverage.error_rates(law, 5, design, 400, checked=3)[2].max() < 9.2
    assert not coverage.agreements[False]


def test_one_old_failure_in_a_young_fleet_does_not_distort_the_bounds():
    times, failed = [400, 550, 700, 800, 900, 1000, 300, 600, 950], [1] * 6 + [0] * 3
    counts = [1] * 6 + [1e6] * 3
    outlived = xlreliability.life_fit([*times, 1001], [*failed, 0], [*counts, 1], bounds="adjusted")
    assert xlreliability.life_fit(times, failed, counts, bounds="adjusted")[2][3:] == close(outlived[2][3:], 1e-3)


@pytest.mark.parametrize("law", ["weibull", "normal"])
def test_survival_far_from_the_data_has_bounds(law):
    _, lower, upper = xlreliability.life_p_bounds([1e-30, 1e30], [100, 101, 103], law=law, bounds="adjusted")
    assert 0.999 < lower[0] <= upper[0] == 1
    assert 0 == lower[1] <= upper[1] < 0.001


def test_counts_units_and_unused_units_change_nothing():
    plain = xlreliability.life_at_bounds(0.9, HOURS, FAILED, bounds="adjusted")
    counted = xlreliability.life_at_bounds(0.9, HOURS[:7], FAILED[:7], [1] * 6 + [2], bounds="adjusted")
    unused = xlreliability.life_at_bounds(0.9, [*HOURS, 0], [*FAILED, False], bounds="adjusted")
    assert counted == close(plain, 1e-7)
    assert unused == close(plain, 1e-6)
    for unit in (1e-200, 1e200):
        scaled = xlreliability.life_at_bounds(0.9, unit * HOURS, FAILED, bounds="adjusted")
        assert scaled == close([unit * each for each in plain], 1e-7)


@pytest.mark.parametrize("count", [1e4, 1e8, 1e12])
def test_with_many_failures_the_correction_vanishes(count):
    adjusted, plain = (
        xlreliability.life_at_bounds(0.9, HOURS, FAILED, [count] * 8, bounds=bounds)
        for bounds in ("adjusted", "likelihood")
    )
    assert adjusted == pytest.approx(plain, abs=0.01 * (plain.upper - plain.lower))


@pytest.mark.parametrize("seed", range(12))
def test_bounds_hold_the_estimate_and_widen_with_the_confidence(seed):
    law, design = list(STANDARD)[seed % 3], list(coverage.DESIGNS)[seed % 5]
    times, failed = next(coverage.samples(law, 2 + seed % 4, design))
    levels = [0.001, 0.2, 0.5, 0.8, 0.9, 0.99, 0.999]
    for function, at in ((xlreliability.life_at_bounds, 0.9), (xlreliability.life_p_bounds, 500)):
        middle, lower, upper = function(at, times, failed, None, law, levels, "adjusted")
        assert (np.diff([*lower[::-1], middle[0], *upper]) >= 0).all()


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        (("LIFE_FIT", HOURS, FAILED, None, "gamma", 0.9, "adjusted"), "gamma"),
        (("LIFE_FIT", HOURS, FAILED, None, "weibull3", 0.9, "adjusted"), "weibull3"),
        (("LIFE_FIT", HOURS, FAILED, None, "exponential", 0.9, "adjusted"), "exponential"),
        (("LIFE_FIT", HOURS, HOURS < 500, None, None, 0.9, "adjusted"), "fewer than 2 failures"),
        (("LIFE_FIT_GROUPED", [0, 5, 9], [5, 9, None], [4, 5, 6], None, 0.9, "adjusted"), "inspections"),
        (("LIFE_FIT", HOURS, FAILED, None, None, 0.9, "adjusted", None, HOURS / 2), "inspections"),
        (("LIFE_FIT", HOURS, FAILED, None, None, 0.9, "adjusted", HOURS / 9), "entered late"),
    ],
)
def test_it_is_refused_where_it_has_not_been_shown_to_hold(cells, words):
    assert_error(sheet(*cells), "#NUM!", words, '"likelihood"')
