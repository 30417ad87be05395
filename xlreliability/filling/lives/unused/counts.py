"""Signs that whole numbers say how many units each row stands for."""

from collections.abc import Iterator

import numpy as np

from xlreliability.filling.columns.contents import Content
from xlreliability.filling.columns.patterns import are_round, is_running_total
from xlreliability.filling.columns.vocabulary import READINGS
from xlreliability.filling.lives.meanings import FAILURE_COUNTS
from xlreliability.filling.lives.unused.evidence import Evidence
from xlreliability.tabular.doubts import Doubt

_HEADERS = ("", "n", "weight", "weights", "amount", "w", "wt")


def doubts(evidence: Evidence) -> Iterator[Doubt]:
    """One for each column that may be the counts."""
    if evidence.used.keys() & {"counts", *FAILURE_COUNTS}:
        return
    # A row with a name of its own is one unit, whose whole number may be how often it failed.
    named_rows = any(content.names_each_row for content in evidence.free) and not evidence.log.has_status
    for content in evidence.free:
        if not content.is_whole or content.has("stress", "cost", "id"):
            continue
        if not (_by_header(content) or _by_pattern(evidence, content) or _is_added_up(evidence, content)):
            continue
        if named_rows and not content.has("count", "units"):
            problem = f"if {content.name} is how often each one failed, the file gives only an MTBF, by MTBF_BOUNDS"
            yield Doubt(problem, "delete that column", [content.ignored("each row is instead one life")])
        else:
            answers = [content.used_as("counts", "it is the number of units in the row"), content.ignored("it is not")]
            problem = f"the column {content.name} is not used, but may hold the count"
            yield Doubt(problem, 'head it "Count", or delete it', answers)


def _by_header(content: Content) -> bool:
    if content.has("number") and content.has("failure", "event", "suspended", "units", "status"):
        return bool(content.finite.max() > 1)
    row_names = len(content.levels) == len(content.cells) > 10
    return content.heading.resembles(READINGS["counts"]) or (
        " ".join(content.heading.words) in _HEADERS and not row_names
    )


def _is_added_up(evidence: Evidence, content: Content) -> bool:
    """Whether another column keeps its total, as the failures so far or the units left."""
    others = (c for c in evidence.free if c is not content and c.is_whole)
    return content.finite.max() > 1 and any(
        is_running_total(sign * c.numbers, content.numbers) for c in others for sign in (1, -1)
    )


def _by_pattern(evidence: Evidence, content: Content) -> bool:
    numbers, times, failed = content.numbers, evidence.times, evidence.failed
    if len(numbers) < 4 or content.finite.max() < 3 or not content.is_unknown or content.blank.any():
        return False
    if np.mean(numbers == 1) >= 0.6:
        return True
    # In a table of counts, no two rows have the same time and status.
    distinct = {(life.time, life.failed, life.last_good) for life in evidence.log.lives}
    if len(content.levels) < 3 or numbers.max() < 5 or not failed.any() or len(distinct) < len(times):
        return False
    if "last_good" in evidence.used and len(times) <= 60:  # a row for each interval
        return True
    ordered = all(np.all(np.diff(times[rows]) > 0) for rows in (failed, ~failed))
    if failed.all():
        return bool(np.median(numbers) < 200 and (evidence.foreign or (ordered and are_round(times))))
    # Failures come a few at a time, and survivors in batches.
    batches = numbers[~failed].mean() >= 2.5 * numbers[failed].mean() and np.median(numbers[failed]) <= 10
    tallied = ordered and len(content.levels) > 3 and (are_round(times) or np.mean(numbers == 1) > 0.3)
    return bool(batches or tallied or (evidence.foreign and len(evidence.free) == 1 and np.median(numbers) < 50))
