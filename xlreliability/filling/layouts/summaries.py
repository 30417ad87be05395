"""Tables that sum lives up, or that measure something else over time."""

import numpy as np

from xlreliability.filling.columns.contents import Content, Contents, is_evenly_spaced
from xlreliability.filling.columns.meanings import is_amount
from xlreliability.filling.layouts.layout import Layout
from xlreliability.tabular.doubts import Answer
from xlreliability.tabular.values.numbers import as_number

_SHIPPED = r"ship\w*|sold|sales|produced|vendid\w+|verkauft|geliefert|vendus|expedi\w+|відвантаж\w+|отгру\w+|продан\w+"
_RETURNED = (
    r"returns?|returned|claims?|devol\w+|retours?|reklamation\w*|resi|zwrot\w*|повернен\w+|возврат\w*|рекламац\w+"
)
_SHARE = (
    r"r|rel|reliability|unreliability|surv\w*|cdf|prob\w*|share|fraction|percent\w*|pct|(?:con)?fiabil\w+"
    r"|надійн\w+|надежн\w+|[ій]мовірн\w+|вероятн\w+"
)


def warranty_table(contents: Contents) -> Layout | None:
    """Shipments with their returns: a triangle with a column for each period, or a row for each."""
    if "times" in contents.columns.chosen:
        return None
    every = [contents[column] for column in range(len(contents.columns.headings))]
    shipped = next((c for c in every if c.says(_SHIPPED) and c.is_whole and not c.says("period|month|date")), None)
    returned = next((c for c in every if c.says(_RETURNED) and c.is_whole and not c.says("period|month|date")), None)
    if shipped and returned:
        why = f"{shipped.name} and {returned.name} count shipments and returns"
    elif _is_triangle(contents):
        why = "each row has a large number and then one count fewer than the row above"
    else:
        return None
    return Layout("warranty", why, "a warranty table", "import it into the template warranty")


def _is_triangle(contents: Contents) -> bool:
    grid = contents.columns.grid
    rows = [[as_number(cell, ".") for cell in grid.rows[row] if is_amount(cell)] for row in contents.rows[:200]]
    lots = [[x for x in row if isinstance(x, float)] for row in rows]
    # A lot is the row's largest number, and its returns follow. Zeros may stand for the periods before it was shipped.
    returns = [lot[lot.index(max(lot)) + 1 :] for lot in lots if lot and 2 * max(lot) > sum(lot[lot.index(max(lot)) :])]
    if len(returns) < max(3, len(lots) - 2) or len(returns[0]) < 3 or any(x % 1 for row in returns for x in row):
        return False
    steps = -np.diff([len(row) for row in returns])
    if np.sum(steps == 1) >= 2 and np.mean(steps == 1) > 0.5 and np.mean(steps < 0) < 0.2:
        return True
    before = all(not any(row[:n]) for n, row in enumerate(returns))
    after = all(not any(row[len(row) - n :]) for n, row in enumerate(returns) if n)
    return (before or after) and any(returns[1]) and len(returns) <= len(returns[0]) + 1


def exposure_table(contents: Contents, failures: Content) -> Layout | None:
    """A row for each asset, with how long it ran and how often it failed."""
    time = contents.of("times")
    names = next((c for c in contents.free if not c.is_numeric and len(c.levels) == len(c.cells) > 1), None)
    if time is None or (names is None and np.all(np.diff(time.finite) > 0)):
        return None
    return Layout(
        "",
        f"each row has a running time, {time.name}, and a number of failures, {failures.name}",
        "a table of exposure",
        "it gives only an MTBF, by the function MTBF_BOUNDS(exposure, failures)",
        [failures.used_as("counts", "each row is instead that many units that failed at that very age")]
        * (names is None),
    )


def survival_curve(contents: Contents) -> Layout | None:
    """Times in order, beside a share that only falls or only rises."""
    time = contents.of("times")
    if time is None or len(time.finite) < 4 or not np.all(np.diff(time.finite) > 0):
        return None
    curves = []
    for content in (
        c for c in contents.free if c.is_numeric and len(c.finite) >= 0.9 * len(c.cells) and len(c.levels) > 3
    ):
        shares, named = content.finite, content.says(_SHARE) or "%" in content.heading.text
        steps = np.diff(shares)
        if not (np.all(steps <= 0) or np.all(steps >= 0)) or content.is_numbering:
            continue
        if shares.max() > 1:
            if shares.max() > 100 or not (named or shares[0] == 100):
                continue
            shares = shares / 100
        # Sorted lives often have their plotting positions beside them.
        failing = shares if steps.sum() > 0 else 1 - shares
        ranked = np.abs(failing - (np.arange(len(shares)) + 0.5) / len(shares)).max() < 0.15
        if ranked and not is_evenly_spaced(time.finite):
            return None
        curves.append(content)
    if not curves or (contents.columns.status and not is_evenly_spaced(time.finite)):
        return None
    return Layout(
        "",
        f"{curves[0].name} is a share that moves one way as {time.name} rises",
        "a survival curve",
        "give the units' own times, or the number failed and the number at risk at each time",
        [curves[0].ignored("each row is instead one unit's life")] * (not is_evenly_spaced(time.finite)),
    )


def degradation(contents: Contents) -> Layout | None:
    """Measurements at a few set times, with no status."""
    time = contents.of("times")
    if time is None or contents.columns.status or contents.of("last_good", "modes"):
        return None
    size, ages = len(time.cells), len(time.levels)
    if (counts := contents.of("counts")) and len(counts.levels) > 1:
        return None
    measured = [
        c
        for c in contents.free
        if len(c.finite) > 0.9 * size
        and len(c.levels) > max(ages, 0.1 * size)
        and (np.any(c.finite % 1) or 0.3 * size < len(c.levels) < size)
        and not c.has("cost", "repair", "idle", "id", "number", "item")
    ]
    if not measured or size < 8:
        return None
    repeated = (c for c in contents.free if c.is_category and c not in measured and 3 * len(c.levels) <= size)
    units = next(
        (c for c in repeated if len({*zip(c.codes, time.codes, strict=True)}) >= 0.95 * size >= 1.9 * ages), None
    )
    if units is None and size < 8 * ages:
        return None
    return Layout(
        "",
        f"{measured[0].name} is measured again and again at the same values of {time.name}",
        "readings of degradation",
        "the function DEGRADATION_LIVES(units, times, values, threshold) turns them into lives",
        [Answer("each row is instead one unit's life", ignore=[c.key for c in measured])] * (units is None),
    )
