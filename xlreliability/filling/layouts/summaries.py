"""Tables that sum lives up, or that measure something else over time."""

import numpy as np

from xlreliability.filling.columns.contents import Content, Contents
from xlreliability.filling.columns.matching import is_numbering
from xlreliability.filling.columns.meanings import is_amount
from xlreliability.filling.columns.patterns import is_evenly_spaced, is_proportional
from xlreliability.filling.layouts.event_logs import names_assets
from xlreliability.filling.layouts.layout import Layout
from xlreliability.tabular.doubts import Answer
from xlreliability.tabular.values.numbers import as_number

_SHIPPED = r"ship\w*|sold|sales|produced|vendid\w+|verkauft|geliefert|vendus|expedi\w+|відвантаж\w+|отгру\w+|продан\w+"
_RETURNED = (
    r"returns?|returned|claims?|devol\w+|retours?|reklamation\w*|resi|zwrot\w*|повернен\w+|возврат\w*|рекламац\w+"
)
_SHARE = (
    r"r|rel|alive|remaining|reliability|unreliability|surv\w*|cdf|prob\w*|share|fraction|percent\w*|pct|(?:con)?fiabil\w+"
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
        why = "its rows make a triangle: a lot, and then its returns in each later period"
    else:
        return None
    return Layout("warranty", why, "a warranty table", "import it into the template warranty")


def _is_triangle(contents: Contents) -> bool:
    grid = contents.columns.grid
    rows = [[as_number(cell, ".") for cell in grid.rows[row] if is_amount(cell)] for row in contents.rows[:200]]
    lots = [[x for x in row if isinstance(x, float)] for row in rows]
    lots = lots[1:] if is_numbering(rows[0]) else lots  # the periods may head the columns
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
    names = next(
        (c for c in contents.free if c.names_each_row or (c.has("id") and len(c.levels) == len(c.cells))), None
    )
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
    """Times in order, beside a share or a number of units that only falls or only rises."""
    time = contents.of("times")
    if time is None or len(time.finite) < 4 or not np.all(np.diff(time.finite) >= 0):
        return None
    gridded = is_evenly_spaced(time.finite)
    moving = [c for c in contents.free if moves_one_way(c) and not _is_in_another_unit(c, time)]
    curves = [c for c in moving if gridded or c.finite.max() <= 1 or c.says(_SHARE) or "%" in c.heading.text]
    # Sorted lives often have their plotting positions beside them.
    if not curves or (not gridded and any(map(_follows_the_ranks, curves))) or contents.columns.status:
        return None
    return Layout(
        "",
        f"{curves[0].name} moves one way as {time.name} rises, as the share that survives does",
        "a survival curve",
        'give each unit\'s own time, or the numbers "Failed" and "At risk" at each time',
        [] if gridded else [Answer("each row is instead one unit's life", ignore=[c.key for c in curves])],
    )


def _is_in_another_unit(content: Content, time: Content) -> bool:
    """The first few shares of a curve are so small that they would pass for any multiple of the times."""
    rows = min(len(content.finite), len(time.finite)) if content.finite.max() <= 1 else 4
    return is_proportional(content.finite[:rows], time.finite[:rows])


def moves_one_way(content: Content) -> bool:
    """Whether a column's numbers never turn back."""
    steps = np.diff(content.finite)
    filled = content.is_numeric and len(content.finite) >= max(4, 0.9 * len(content.cells))
    return bool(
        filled
        and len(content.levels) > 3
        and not content.is_numbering
        and abs(np.sign(steps).sum()) == np.count_nonzero(steps)
    )


def _follows_the_ranks(content: Content) -> bool:
    shares = content.finite / (1 if content.finite.max() <= 1 else 100)
    failing = shares if shares[-1] > shares[0] else 1 - shares
    return bool(np.abs(failing - (np.arange(len(shares)) + 0.5) / len(shares)).max() < 0.15)


def degradation(contents: Contents) -> Layout | None:
    """Measurements at a few set times, with no status."""
    time, counts = contents.of("times"), contents.of("counts")
    if time is None or contents.columns.status or contents.of("last_good", "modes") or (counts and counts.levels[1:]):
        return None
    size, ages = len(time.cells), len(time.levels)
    measured = [c for c in contents.free if _is_measured(c) and len(c.levels) > min(ages, 0.8 * size)]
    if not measured or size < 8 or any(set(content.marks) == {"0", "1"} for content in contents.free):
        return None
    repeated = (c for c in contents.free if c.is_category and c not in measured and 3 * len(c.levels) <= size)
    units = next(
        (c for c in repeated if len({*zip(c.codes, time.codes, strict=True)}) >= 0.95 * size >= 1.9 * ages), None
    )
    one_series = is_evenly_spaced(time.finite) and not all(c.is_whole or moves_one_way(c) for c in measured)
    if units is None and size < 8 * ages and not one_series:
        return None
    return Layout(
        "",
        f"{measured[0].name} is measured again and again at set values of {time.name}",
        "readings of degradation",
        "the function DEGRADATION_LIVES(units, times, values, threshold) turns them into lives",
        [] if units else [Answer("each row is instead one unit's life", ignore=[c.key for c in measured])],
    )


def periods(contents: Contents) -> Layout | None:
    """A row for each unit in each period that it lived through, so that only its last row is a life."""
    time = contents.of("times")
    if time is None or contents.of("entry", "last_good", "counts"):
        return None
    for units in (c for c in contents.free if c.is_category and len(c.levels) > 2 and names_assets(c)):
        histories = [time.numbers[rows] for rows in units.rows_by_level()]
        steps = np.concatenate([np.diff(times) for times in histories])
        if len(steps) > 9 and steps[0] > 0 and np.all(steps == steps[0]):
            return Layout(
                "",
                f"each {units.name} has a row at every step of {time.name}",
                "a record of periods",
                "keep only each unit's last row, with whether it had failed",
                [units.ignored("each row is instead one unit's life")],
            )
    return None


def _is_measured(content: Content) -> bool:
    size = len(content.cells)
    if len(content.finite) < 0.9 * size or content.has("cost", "repair", "idle", "id", "number", "item"):
        return False
    return len(content.levels) > 0.1 * size if np.any(content.finite % 1) else 0.3 * size < len(content.levels) < size
