"""Late entry, failure modes, defective subpopulations and mixtures beside three other packages, at 1,000 rows.

pip install -e ".[bench]", then python -m tests.benchmarks.field_fits

Every package that has the model is timed, and must reach the same estimate; a line says so if it does not. The ratio
is for a fit with standard errors, which is what the others give. Calls from Python never use the cache of fits.
"""

import warnings
from functools import partial

import lifelines
import numpy as np
import surpyval
from reliability import Fitters

import xlreliability
from tests.benchmarks.timing import milliseconds

ROWS = 1_000
QUIET = {"show_probability_plot": False, "print_results": False}


def suspended(random, lives, latest, entry=0.0):
    ends = entry + random.uniform(0, latest, ROWS)
    return np.minimum(lives, ends), lives <= ends


def late_entry(random, law):
    """Each call gives the shape, or sigma."""
    lives, entry = 1000 * random.weibull(2, 3 * ROWS), random.uniform(0, 1000, 3 * ROWS)
    lives, entry = (column[lives > entry][:ROWS] for column in (lives, entry))
    times, failed = suspended(random, lives, 1500, entry)
    ours = partial(xlreliability.life_fit, times, failed, law=law, entry=entry)
    if law == "weibull":
        return ours, 2, {
            "surpyval": lambda: surpyval.Weibull.fit(times, c=1 - failed, tl=entry).params[1],
            "lifelines": lambda: lifelines.WeibullFitter().fit(times, failed, entry=entry).rho_,
        }  # fmt: skip
    return ours, 2, {
        "surpyval": lambda: surpyval.LogNormal.fit(times, c=1 - failed, tl=entry).params[1],
        "lifelines": lambda: lifelines.LogNormalFitter().fit(times, failed, entry=entry).sigma_,
    }  # fmt: skip


def defective(random):
    """Each call gives the fraction."""
    lives = np.where(random.random(ROWS) < 0.3, 500 * random.weibull(1.5, ROWS), np.inf)
    times, failed = suspended(random, lives, 3000)

    def cure():
        return 1 - lifelines.MixtureCureFitter(lifelines.WeibullFitter()).fit(times, failed).cured_fraction_

    rivals = {
        "surpyval": lambda: surpyval.Weibull.fit(times, c=1 - failed, lfp=True).lfp_p,
        "reliability": lambda: Fitters.Fit_Weibull_DS(times[failed], times[~failed], **QUIET).DS,
        "lifelines": cure,
    }
    return partial(xlreliability.life_fit, times, failed, law="weibull_defective"), 1, rivals


def mixture(random):
    """Each call gives the larger shape."""
    lives = np.where(random.random(ROWS) < 0.3, 150 * random.weibull(1.2, ROWS), 1000 * random.weibull(4, ROWS))
    times, failed = suspended(random, lives, 3000)

    def by_surpyval():
        model = surpyval.MixtureModel(surpyval.Weibull, m=2)
        model.fit(times, c=1 - failed)
        return model.params[:, 1].max()

    def by_reliability():
        fit = Fitters.Fit_Weibull_Mixture(times[failed], times[~failed], **QUIET)
        return max(fit.beta_1, fit.beta_2)

    ours = partial(xlreliability.life_fit, times, failed, law="weibull_mixture")
    return ours, 5, {"surpyval": by_surpyval, "reliability": by_reliability}


def compare(title, target, ours, expected, rivals):
    theirs = {}
    for name, call in rivals.items():
        if not np.isclose(found := call(), expected, rtol=1e-2):
            print(f"    {name} reaches {found:.4g} where we reach {expected:.4g}")
        theirs[name] = milliseconds(call, budget=0.3)
    mine, listed = milliseconds(ours), ", ".join(f"{name} {spent:.1f}" for name, spent in theirs.items())
    print(f"{title}: {mine:.2f} ms; {listed}: {min(theirs.values()) / mine:.1f} times the fastest (target {target})")


def modes(random):
    """The others fit each mode in turn, and do not work out the shares. Each call gives the last mode's shape."""
    lives = np.array([2000 * random.weibull(0.9, ROWS), 1000 * random.weibull(4, ROWS)])
    times, failed = suspended(random, lives.min(axis=0), 3000)
    names = np.where(failed, np.array(["seal", "bearing"])[lives.argmin(axis=0)], "")
    masks = [names == "seal", names == "bearing"]
    rivals = {
        "surpyval": lambda: [surpyval.Weibull.fit(times, c=1 - mask).params[1] for mask in masks][-1],
        "reliability": lambda: [Fitters.Fit_Weibull_2P(times[mask], times[~mask], **QUIET).beta for mask in masks][-1],
        "lifelines": lambda: [lifelines.WeibullFitter().fit(times, mask).rho_ for mask in masks][-1],
    }
    ours = partial(xlreliability.life_fit_modes, times, names)
    compare("two failure modes", 10, ours, ours().row("bearing")["shape"], rivals)


def main():
    warnings.simplefilter("ignore")
    random = np.random.default_rng(ROWS)
    modes(random)
    for title, target, (ours, row, rivals) in (
        ("late entry, Weibull", 10, late_entry(random, "weibull")),
        ("late entry, lognormal", 10, late_entry(random, "lognormal")),
        ("defective subpopulation", 10, defective(random)),
        ("mixture", 5, mixture(random)),
    ):
        compare(title, target, partial(ours, bounds="fisher"), ours(bounds="fisher")[row][1], rivals)
        print(f"    with likelihood bounds: {milliseconds(ours, budget=0.3):.2f} ms")


if __name__ == "__main__":
    main()
