"""Adjusted bounds beside likelihood bounds, at 1,000 rows: python -m tests.benchmarks.adjusted_bounds"""

from functools import partial

import numpy as np

import xlreliability
from tests.benchmarks.timing import milliseconds, simulated_log


def main():
    times, failed = simulated_log(1000)
    calls = {
        "LIFE_FIT": xlreliability.life_fit,
        "B10": partial(xlreliability.life_at_bounds, 0.9),
        "a band of 21 points": partial(xlreliability.life_p_bounds, np.geomspace(30, 3000, 21)),
    }
    for law in ("weibull", "lognormal"):
        for name, call in calls.items():
            adjusted, plain = (
                milliseconds(partial(call, times, failed, law=law, bounds=bounds), budget=0.3)
                for bounds in ("adjusted", "likelihood")
            )
            print(f"{law}, {name}: {adjusted:.2f} ms against {plain:.2f}: {adjusted / plain:.2f} times (target 3)")


if __name__ == "__main__":
    main()
