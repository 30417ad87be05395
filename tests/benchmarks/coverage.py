"""How often each one-sided 95% bound is wrong: python -m tests.benchmarks.coverage [SHARE OF THE SAMPLES]

Prints the tables of udf_docs/bounds.md, from seeded samples, in about twelve minutes of CPU time. A bound is wrong just
when its statistic (Wald's, r or r*) at the true value passes the normal quantile, so the bounds themselves need not be
found. The first samples of each design go through the worksheet functions too, to see that their bounds agree. They
can differ only where r* does not rise steadily, and so passes the quantile more than once.

Every distribution here is of the location-scale kind in ln t, so the rates do not depend on its scale or shape.
"""

import math
import sys
from collections import Counter
from functools import cache

import numpy as np
from scipy import integrate, optimize, stats

import xlreliability
from xlreliability.models.life.adjusted import FEWEST_FAILURES, AdjustedRegion
from xlreliability.models.life.laws import LAWS
from xlreliability.models.life.laws.base import Curve, Quantity
from xlreliability.models.life.maximum import maximise
from xlreliability.models.life.sample import Sample

SCALE, SHAPE = 1000.0, 2.0
TRUTH = {
    "weibull": stats.weibull_min(SHAPE, scale=SCALE),
    "lognormal": stats.lognorm(1 / SHAPE, scale=SCALE),
    "loglogistic": stats.fisk(SHAPE, scale=SCALE),
}
TRUE_PARAMETERS = {"scale": SCALE, "shape": SHAPE, "mu": math.log(SCALE), "sigma": 1 / SHAPE}
METHODS = ("fisher", "likelihood", "adjusted")
Z = stats.norm.ppf(0.95)
CHECKED = 20
agreements = Counter()


@cache
def age_by_which(law, share):
    return TRUTH[law].ppf(share)


@cache
def oldest_age(law, share):
    """This share of a fleet has failed, if its ages are spread evenly from 0 to here."""
    return optimize.brentq(lambda age: integrate.quad(TRUTH[law].cdf, 0, age)[0] / age - share, 1, 100 * SCALE)


# Each design: the units for each failure, and the ages at which units with these lives would be suspended.
DESIGNS = {
    "none": (1, lambda law, lives, random: math.inf),
    "80% at a failure": (5, lambda law, lives, random: np.sort(lives)[len(lives) // 5 - 1]),
    "80% at a fixed time": (5, lambda law, lives, random: age_by_which(law, 0.2)),
    "50% at random": (2, lambda law, lives, random: oldest_age(law, 0.5) * random.random(len(lives))),
    "99%, a large fleet": (100, lambda law, lives, random: oldest_age(law, 0.01) * random.random(len(lives))),
}


def samples(law, failures, design):
    """Endless logs with this many failures on average, but for those with too few to get adjusted bounds."""
    random = np.random.default_rng([list(TRUTH).index(law), failures, list(DESIGNS).index(design)])
    units, ends_of = DESIGNS[design]
    while True:
        for lives in TRUTH[law].rvs((200, units * failures), random_state=random):
            ends = ends_of(law, lives, random)
            if (lives <= ends).sum() >= FEWEST_FAILURES:
                yield np.minimum(lives, ends), lives <= ends


def statistics(law, times, failed):
    """A row for each of scale, shape and B10, a column for each method: how far the truth lies above the estimate."""
    sample = Sample.of_times(times, failed)
    best = maximise(sample, LAWS[law])
    fitted, point, region = best.curve, best.point, AdjustedRegion(sample, best, Z)
    true = Curve(fitted.law, fitted.axis, SHAPE * math.log(SCALE / fitted.axis.unit), SHAPE)
    z10 = SHAPE * math.log(age_by_which(law, 0.1) / SCALE)
    covariance = np.linalg.inv([[-point.aa, -point.ab], [-point.ab, -point.bb]])
    rows = []
    for quantity in (*fitted.law.quantities(fitted.axis), Quantity(lambda curve: (z10 + curve.a) / curve.b, np.exp)):
        middle = quantity.measure(fitted)
        nudged = (fitted._replace(a=fitted.a + 1e-7), fitted._replace(b=fitted.b + 1e-7))
        gradient = np.array([(quantity.measure(curve) - middle) / 1e-7 for curve in nudged])
        wald = (quantity.measure(true) - middle) / math.sqrt(gradient @ covariance @ gradient)
        r, r_star = region.roots(quantity, true)
        rows.append([wald, r, r_star if r * r_star > 0 else 0.0])  # no bound lies across the estimate
    return np.array(rows)


def misses(law, times, failed, bounds):
    """From the worksheet functions, for scale, shape and B10: 1 if the truth is above the bounds, −1 if below."""
    fit = xlreliability.life_fit(times, failed, law=law, bounds=bounds)
    rows = [(TRUE_PARAMETERS[name], *ends) for name, _, _, *ends in fit[1:3]]
    rows.append((age_by_which(law, 0.1), *xlreliability.life_at_bounds(0.9, times, failed, law=law, bounds=bounds)[1:]))
    return [int(true > upper) - int(true < lower) for true, lower, upper in rows]


def error_rates(law, failures, design, count, checked=CHECKED):
    """In percent, by method, then lower and upper bound on the scale, on the shape and on B10."""
    sides = []
    for index, log in zip(range(count), samples(law, failures, design), strict=False):
        with np.errstate(all="ignore"):
            values = statistics(law, *log)
        sides.append(np.sign(values) * (np.abs(values) > Z))
        if index < checked:
            agreements[sides[-1].T.tolist() == [misses(law, *log, method) for method in METHODS]] += 1
    rates = 100 * np.array([np.mean(np.array(sides) == side, axis=0) for side in (-1, 1)])
    return rates.T.reshape(len(METHODS), 6)


def regression_errors(each, count):
    """In percent: how often B10 at a stress of 0 is below its bounds and above them, from failures at 1, 2 and 3."""
    random, stresses = np.random.default_rng(each), np.repeat([1.0, 2.0, 3.0], each)
    lives = TRUTH["weibull"].rvs((count, len(stresses)), random_state=random) / np.exp(stresses)
    _, lower, upper = np.array([xlreliability.life_regression_at(0.9, 0, times, stresses) for times in lives]).T
    return 100 * np.mean(lower > age_by_which("weibull", 0.1)), 100 * np.mean(upper < age_by_which("weibull", 0.1))


def main(share=1.0):
    rates = {}
    for failures, count in ((5, 20_000), (10, 4000), (30, 2000), (3, 4000), (2, 4000)):
        for law in TRUTH:
            for design in DESIGNS:
                rates[law, failures, design] = error_rates(law, failures, design, round(count * share))
            worst = ("{1:.1f} / {2:.1f}".format(*rates[law, failures, design].max(axis=1)) for design in DESIGNS)
            print(f"| {failures} | {law} | {' | '.join(worst)} |", flush=True)
    print("Above: the worst of the six bounds, likelihood / adjusted. Weibull, five failures, the lower bound on B10:")
    for index, method in enumerate(METHODS):
        print(f"| {method} |", *(f"{rates['weibull', 5, design][index, 4]:.1f} |" for design in DESIGNS))
    print("Five failures, adjusted: lower / upper bound on the scale, the shape and B10")
    for law in TRUTH:
        cells = [rates[law, 5, design][2].reshape(3, 2) for design in DESIGNS]
        for index, name in enumerate((*LAWS[law].parameters, "B10")):
            print(f"| {law} | {name} |", *("{:.1f} / {:.1f} |".format(*cell[index]) for cell in cells))
    print(f"The worksheet functions' bounds agreed in {agreements[True]:,} of {agreements.total():,} samples.")
    for each in (4, 10):
        below, above = regression_errors(each, round(4000 * share))
        print(f"LIFE_REGRESSION_AT, {3 * each} failures: lower bound {below:.1f}, upper bound {above:.1f}")


if __name__ == "__main__":
    main(*map(float, sys.argv[1:]))
