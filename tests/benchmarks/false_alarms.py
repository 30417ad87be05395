"""How often LIFE_GOODNESS rejects the true distribution at 5%: python -m tests.benchmarks.false_alarms

Prints the last table of udf_docs/bounds.md, from seeded Weibull samples. It takes about six minutes of CPU time.
"""

import numpy as np

import xlreliability

SCALE, SHAPE, SAMPLES = 1000.0, 2.0, 400


def complete(random, failures):
    return SCALE * random.weibull(SHAPE, failures), np.ones(failures, dtype=bool)


def stopped(random, failures):
    """Five times as many units, with the test stopped at the last of these failures."""
    lives = np.sort(SCALE * random.weibull(SHAPE, 5 * failures))
    return np.minimum(lives, lives[failures - 1]), np.arange(len(lives)) < failures


def staggered(random, failures):
    """A fleet of all ages, about half of it still running. Units join it until it holds these failures."""
    lives, ages = SCALE * random.weibull(SHAPE, 20 * failures), random.uniform(0, 1.75 * SCALE, 20 * failures)
    units = np.flatnonzero(lives <= ages)[failures - 1] + 1
    return np.minimum(lives, ages)[:units], (lives <= ages)[:units]


DESIGNS = {"none": complete, "80%, at one time": stopped, "50%, at all ages": staggered}


def false_alarms(failures, design):
    random = np.random.default_rng([failures, list(DESIGNS).index(design)])
    samples = (DESIGNS[design](random, failures) for _ in range(SAMPLES))
    return np.mean([xlreliability.life_goodness(*each).p_value <= 0.05 for each in samples])


def main():
    print(f"| Failures | {' | '.join(DESIGNS)} |")
    for failures in (5, 10, 30):
        print(f"| {failures} |", *(f"{100 * false_alarms(failures, name):.1f} |" for name in DESIGNS), flush=True)


if __name__ == "__main__":
    main()
