"""Order statistics, counts and tests. Text, logical values and empty cells in a range are passed over."""

import math
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable
from typing import Any

import numpy as np

from xlreliability.arrays import FloatArray
from xlreliability.cells.values import Grid
from xlreliability.headless.builtins import distributions
from xlreliability.headless.builtins.arguments import integer, logical, number, require, sound_table, table
from xlreliability.headless.builtins.declaration import supply
from xlreliability.headless.builtins.table import Table


def pairs(first: Table, second: Table) -> tuple[FloatArray, FloatArray]:
    """The numbers of two ranges, at the places where both hold one."""
    require(first.height * first.width == second.height * second.width, "#N/A")
    count = min(len(first.checked().cells), len(second.checked().cells))
    x, y = first.values[:count], second.values[:count]
    both = ~(np.isnan(x) | np.isnan(y))
    return x[both], y[both]


@supply("SMALL", table, number)
def small(cells: Table, k: float) -> float:
    ordered = cells.checked().ascending
    require(1 <= k <= len(ordered))
    return ordered[int(k) - 1]


@supply("LARGE", table, number)
def large(cells: Table, k: float) -> float:
    return small(cells, len(cells.ascending) + 1 - k)


def _between(ordered: list[float], place: float) -> float:
    """The value at a place, counted from 0, that may lie between two."""
    place = round(place, 13)
    require(0 <= place <= len(ordered) - 1)
    below = int(place)
    return ordered[below] + (place - below) * (ordered[math.ceil(place)] - ordered[below])


@supply("PERCENTILE PERCENTILE.INC", table, number)
def percentile(cells: Table, fraction: float) -> float:
    ordered = cells.checked().ascending
    require(0 <= fraction <= 1)
    return _between(ordered, fraction * (len(ordered) - 1))


@supply("PERCENTILE.EXC", table, number)
def percentile_exclusive(cells: Table, fraction: float) -> float:
    ordered = cells.checked().ascending
    return _between(ordered, fraction * (len(ordered) + 1) - 1)


@supply("QUARTILE QUARTILE.INC", table, number)
def quartile(cells: Table, quart: float) -> float:
    return percentile(cells, math.floor(quart) / 4)


@supply("QUARTILE.EXC", table, number)
def quartile_exclusive(cells: Table, quart: float) -> float:
    return percentile_exclusive(cells, math.floor(quart) / 4)


def _ranks(x: float, cells: Table, ascending: bool) -> tuple[int, int]:
    """The first and last rank that `x` shares."""
    ordered = cells.ascending
    below, up_to = bisect_left(ordered, x), bisect_right(ordered, x)
    require(below < up_to, "#N/A")
    return (below + 1, up_to) if ascending else (len(ordered) - up_to + 1, len(ordered) - below)


supply("RANK RANK.EQ", number, sound_table, logical)(lambda x, cells, up=False: _ranks(x, cells, up)[0])
supply("RANK.AVG", number, sound_table, logical)(lambda x, cells, up=False: sum(_ranks(x, cells, up)) / 2)


@supply("MODE.MULT", table, repeat=1)
def modes(*tables: Table) -> Grid:
    """In the order in which they first appear."""
    counts = Counter(cell for each in tables for cell in each.checked().cells if type(cell) is float)
    most = max(counts.values(), default=0)
    require(most > 1, "#N/A")
    return [[figure] for figure, count in counts.items() if count == most]


supply("MODE MODE.SNGL", table, repeat=1)(lambda *tables: modes(*tables)[0][0])


# The functions of AGGREGATE that the calculator lacks, by their numbers.
ORDER_STATISTICS: dict[str, Callable[..., Any]] = {
    "12": lambda cells: percentile(cells, 0.5),
    "13": lambda cells: modes(cells)[0][0],
    "14": large,
    "15": small,
    "16": percentile,
    "17": quartile,
    "18": percentile_exclusive,
    "19": quartile_exclusive,
}


@supply("AGGREGATE", integer, integer, table, number)
def aggregate(function: int, options: int, cells: Table, *k: float) -> Any:
    """Options 2, 3, 6 and 7 pass over errors."""
    require(0 <= options <= 7 and len(k) == (function >= 14), "#VALUE!")
    if options & 2:
        cells = Table([[cell if type(cell) is float else None for cell in cells.cells]])
    return ORDER_STATISTICS[str(function)](cells, *k)


@supply("FREQUENCY", table, table)
def frequency(cells: Table, bins: Table) -> list[list[int]]:
    """Bins may come in any order. Of equal ones the first takes the count."""
    ordered = cells.checked().ascending
    edges = [cell for cell in bins.checked().cells if type(cell) is float] or [0.0]
    counts, counted = {}, 0
    for edge in sorted(set(edges)):
        counts[edge] = bisect_right(ordered, edge) - counted
        counted += counts[edge]
    return [[counts.pop(edge, 0)] for edge in edges] + [[len(ordered) - counted]]


@supply("PROB", table, table, number, number)
def prob(outcomes: Table, chances: Table, lower: float, upper: float | None = None) -> float:
    x, p = pairs(outcomes, chances)
    require(math.isclose(p.sum(), 1) and p.min() >= 0)
    return float(p[(x >= lower) & (x <= (lower if upper is None else upper))].sum())


supply("PERCENTOF", table, table)(lambda part, whole: sum(part.checked().ascending) / sum(whole.checked().ascending))


def _moments(figures: FloatArray | list[float]) -> tuple[int, float, float]:
    """The count, mean and variance of a sample."""
    require(len(figures) > 1, "#DIV/0!")
    return len(figures), float(np.mean(figures)), float(np.var(figures, ddof=1))


@supply("Z.TEST ZTEST", table, number, number, gaps_are_defaults=True)
def z_test(cells: Table, x: float, sigma: float | None = None) -> float:
    count, mean, variance = _moments(cells.checked().ascending)
    require(sigma is None or sigma > 0)
    return distributions.normal(x, mean, (sigma or math.sqrt(variance)) / math.sqrt(count))


@supply("F.TEST FTEST", table, table)
def f_test(first: Table, second: Table) -> float:
    (m, _, a), (n, _, b) = _moments(first.checked().ascending), _moments(second.checked().ascending)
    return 2 * min(distributions.f_above(a / b, m - 1, n - 1), distributions.f_above(b / a, n - 1, m - 1))


@supply("T.TEST TTEST", table, table, integer, integer)
def t_test(first: Table, second: Table, tails: int, kind: int) -> float:
    """`kind` is 1 for pairs, 2 for equal variances and 3 for Welch's test."""
    require(tails in (1, 2) and kind in (1, 2, 3))
    freedom: float
    if kind == 1:
        n, difference, variance = _moments(np.subtract(*pairs(first, second)))
        spread, freedom = variance / n, n - 1
    else:
        (m, mean, a), (n, other, b) = _moments(first.checked().ascending), _moments(second.checked().ascending)
        difference, freedom = mean - other, m + n - 2
        spread = ((m - 1) * a + (n - 1) * b) / freedom * (1 / m + 1 / n)
        if kind == 3:
            spread = a / m + b / n
            freedom = spread**2 / ((a / m) ** 2 / (m - 1) + (b / n) ** 2 / (n - 1))
    return tails * distributions.t_above(abs(difference) / math.sqrt(spread), freedom)


@supply("CHISQ.TEST CHITEST", table, table)
def chisq_test(observed: Table, expected: Table) -> float:
    seen, due = pairs(observed, expected)
    height, width = observed.shape
    require(height * width > 1, "#N/A")
    require(len(due) and due.all(), "#DIV/0!")
    freedom = (height - 1) * (width - 1) or height * width - 1
    return distributions.chisq_above(float(((seen - due) ** 2 / due).sum()), freedom)
