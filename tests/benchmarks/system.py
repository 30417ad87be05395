"""SYSTEM_P for 200 parts in 20 redundant stages with 10 shared supplies, at 100 times, beside one LIFE_FIT."""

import contextlib
import itertools
import random
from functools import partial

import numpy as np

import xlreliability as xr
from tests.benchmarks.timing import milliseconds, simulated_log

STAGES = {
    "Each stage has one supply": lambda i, parts: f"s{i % 10} AND 7 OF ({', '.join(parts)})",
    "Each stage has two": lambda i, parts: (
        f"(s{i % 10} AND 3 OF ({', '.join(parts[:5])}) OR s{(3 * i + 1) % 10} AND 3 OF ({', '.join(parts[5:])}))"
    ),
    "Every stage draws on all ten": lambda _, parts: (
        f"7 OF ({', '.join(f'{part} AND s{line}' for line, part in enumerate(parts))})"
    ),
}


def refused(*arguments):
    with contextlib.suppress(xr.DomainError):
        xr.system_p(*arguments)
        raise AssertionError("the structure was not refused")


def main():
    times, failed = simulated_log(1000)
    stretch = itertools.count(1000)  # other times in every call, so that no fit is remembered
    fit = milliseconds(lambda: xr.life_fit(times * next(stretch), failed))
    print(f"LIFE_FIT of 1,000 rows with its bounds: {fit:.1f} ms")
    parts = [[f"p{stage}_{line}" for line in range(10)] for stage in range(20)]
    names = [f"s{line}" for line in range(10)] + [part for stage in parts for part in stage]
    scales = np.random.default_rng(1).uniform(5e3, 5e4, (len(names), 1))
    block = np.exp(-((np.linspace(100, 10_000, 100) / scales) ** 1.5))
    for label, stage in STAGES.items():
        spent = milliseconds(
            partial(xr.system_p, " AND ".join(itertools.starmap(stage, enumerate(parts))), names, block)
        )
        print(f"{label}: {spent:.1f} ms, {spent / fit:.1f} fits")
    chance = random.Random(1)
    tangle = " OR ".join(" AND ".join(chance.sample(names, 3)) for _ in range(1000))
    print(f"Refusing a structure that is too large: {milliseconds(partial(refused, tangle, names, 0.5)):.0f} ms")


if __name__ == "__main__":
    main()
