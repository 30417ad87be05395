"""`life_regression` beside three other packages: pip install -e ".[bench]", then python -m tests.benchmarks.regression

1,000 simulated Weibull lives at four temperatures. Ours includes likelihood bounds on every parameter; the others give
standard errors at most. Each activation energy is printed, since a fit that stops early is no fair comparison.
"""

import warnings

import lifelines
import numpy as np
import pandas as pd
import surpyval
from reliability import ALT_fitters

import xlreliability
from tests.benchmarks.timing import milliseconds

KELVINS_PER_EV = 11604.518
QUIET = {"show_probability_plot": False, "show_life_stress_plot": False, "print_results": False}


def main():
    warnings.simplefilter("ignore")
    random = np.random.default_rng(1)
    celsius = random.choice([60.0, 80, 100, 120], 1000)
    kelvins = celsius + 273.15
    x = KELVINS_PER_EV / kelvins
    lives = np.exp(0.6 * x - 12) * random.weibull(2, 1000)
    times, failed = np.minimum(lives, 3000), lives <= 3000
    frame = pd.DataFrame({"time": times, "failed": failed, "x": x})
    split = (times[failed], kelvins[failed], times[~failed], kelvins[~failed])
    fits = {
        "xlreliability": lambda: xlreliability.life_regression(times, celsius, failed, relations="arrhenius")[2][1],
        "surpyval": lambda: -surpyval.WeibullAFT.fit(x=times, Z=x[:, None], c=1 - failed).params[2],
        "reliability": lambda: ALT_fitters.Fit_Weibull_Exponential(*split, **QUIET).a / KELVINS_PER_EV,
        "lifelines": lambda: lifelines.WeibullAFTFitter().fit(frame, "time", "failed").params_["lambda_", "x"],
    }
    spent = {name: milliseconds(fit, budget=0.3) for name, fit in fits.items()}
    for name, fit in fits.items():
        print(f"{name}: {spent[name]:.1f} ms, {fit():.4f} eV")
    ours = spent.pop("xlreliability")
    print(f"{min(spent.values()) / ours:.1f} times as fast as the fastest (target 10)")


if __name__ == "__main__":
    main()
