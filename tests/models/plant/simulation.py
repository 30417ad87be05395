"""Simulated plants whose truth is known, with no code of the product's. Times are in hours."""

import math

import numpy as np

DAY_ONE = 44562.0  # 1 January 2022
YEAR = 8760


def history(rng, scale, shape, hours, new=False):
    """One unit's failures within the record, and its age at the end. It has run for long, unless it is `new`."""
    mean = scale * math.gamma(1 + 1 / shape)
    # In the long run, the life that spans a given moment is drawn in proportion to its length.
    spanning = scale * rng.gamma(1 + 1 / shape) ** (1 / shape)
    born = 0.0 if new else -rng.uniform() * spanning
    first = scale * rng.weibull(shape) if new else spanning
    times = born + np.cumsum([first, *scale * rng.weibull(shape, int(4 * hours / mean) + 60)])
    times = times[times < hours]
    return times, hours - (times[-1] if len(times) else born)


def plant(rng, assets, scale, shape, hours, new=False, part="Seal"):
    """The orders of equal assets with one part, the settings that go with them, and the part's true ages today."""
    histories = [history(rng, scale, shape, hours, new) for _ in range(assets)]
    orders = [[f"A{n}", DAY_ONE + t / 24, "failure", part] for n, (times, _) in enumerate(histories) for t in times]
    settings = {"record_start": DAY_ONE, "record_end": DAY_ONE + hours / 24, "fleet_size": assets}
    return orders, settings | {"new_at_start": "yes" if new else "no"}, np.array([age for _, age in histories])


def future(rng, ages, scale, shape, hours, replace_at=math.inf, runs=1):
    """For each run, the failures and the planned replacements of units of these ages within so many hours."""
    age, now = np.tile(ages, (runs, 1)), np.zeros((runs, len(ages)))
    failures, planned = np.zeros(runs), np.zeros(runs)
    while (now <= hours).any():
        life = scale * ((age / scale) ** shape + rng.exponential(size=age.shape)) ** (1 / shape)
        now += np.maximum(np.minimum(life, replace_at) - age, 0)
        failures += np.sum((now <= hours) & (life < replace_at), axis=1)
        planned += np.sum((now <= hours) & (life >= replace_at), axis=1)
        age = np.zeros_like(age)
    return failures, planned


def cost_rate(age, scale, shape, planned_cost, failure_cost):
    """The long-run cost of an hour under age replacement, by the trapezium rule."""
    times = np.linspace(0, min(age, scale * 40 ** (1 / shape)), 4001)
    surviving = np.exp(-((times / scale) ** shape))
    run = np.sum(surviving[1:] + surviving[:-1]) * times[1] / 2
    return (planned_cost * surviving[-1] + failure_cost * (1 - surviving[-1])) / run
