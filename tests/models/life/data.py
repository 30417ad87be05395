"""Simulated life data for the tests, with R's results for it."""

import json
from pathlib import Path

import numpy as np

from xlreliability.models.life.analysis import ALL_LAWS
from xlreliability.models.life.laws import LAWS

R = json.loads(Path(__file__).with_name("r_values.json").read_text(encoding="utf-8"))
TIMES, FAILED, COUNTS = LOG = tuple(R["times"].values())
INSPECTIONS = tuple(R["intervals"].values())
PLAIN_LAWS = [name for name in LAWS if name != "weibull3"]

# These lives have a clear failure-free period.
LATE = [5210, 5390, 5480, 5600, 5690, 5770, 5880, 5960, 6090, 6200, 6370, 6540, 6910]


def as_rows(times, failed=None, counts=None):
    """Times as the (lower, upper, count) rows that the oracle takes."""
    failed, counts = ([1] * len(times) if column is None else column for column in (failed, counts))
    return [(t, t if mark else None, count) for t, mark, count in zip(times, failed, counts, strict=True)]


def parameters(table, column="estimate"):
    return table.column(column)[: len(ALL_LAWS[table.row("law")["estimate"]].parameters)]


def random_log(seed, rows=12):
    """Times, marks and counts that have a fit under every plain law."""
    random = np.random.default_rng(seed)
    times = np.sort(100 * (0.1 + random.weibull(random.uniform(0.7, 4), rows)))
    failed = random.random(rows) < 0.6
    failed[[1, 3, 4]] = True
    return times, failed, random.integers(1, 4, rows)


def late_log(seed, rows=30, shift=0.0):
    """Times, marks and entry ages of units that had survived to their entry, a third of them from new."""
    random = np.random.default_rng(seed)
    lives = shift + 100 * random.weibull(2.5, 4 * rows)
    entry = random.uniform(0, shift + 90, 4 * rows) * (random.random(4 * rows) < 0.7)
    lives, entry = (column[lives > entry][:rows] for column in (lives, entry))
    ends = entry + shift + random.uniform(20, 150, rows)
    return np.minimum(lives, ends), lives <= ends, entry


def with_entries(rows, entry):
    """The oracle's rows, each divided by the chance of surviving to its entry."""
    return [*rows, *((age, None, -row[2]) for row, age in zip(rows, entry, strict=True) if age)]
