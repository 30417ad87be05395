"""Signs of a second age in each row, which makes the time an end of an interval, or the life a part of one."""

from collections.abc import Iterator

import numpy as np

from xlreliability.arrays import FloatArray
from xlreliability.filling.columns.contents import Content
from xlreliability.filling.columns.patterns import chance_below, is_proportional, is_running_total
from xlreliability.filling.lives.intervals import may_be_ages, names_entry, pair_doubt
from xlreliability.filling.lives.meanings import FAILURE_COUNTS
from xlreliability.filling.lives.unused.evidence import Evidence
from xlreliability.tabular.doubts import Doubt

_BY_CHANCE = 0.005


def doubts(evidence: Evidence) -> Iterator[Doubt]:
    """One for each column that may be such an age."""
    time = evidence.time
    if time is None or evidence.used.keys() & {"start_reading", "suspension_times", *FAILURE_COUNTS}:
        return
    for content in [c for c in evidence.free if may_be_ages(c) and not c.is_numbering]:
        if doubt := _over(evidence, content, time):
            evidence.free.remove(content)
            yield doubt


def _over(evidence: Evidence, content: Content, time: Content) -> Doubt | None:
    both = np.isfinite(content.numbers) & np.isfinite(time.numbers)
    own, times = content.numbers[both], time.numbers[both]
    if not both.any() or is_running_total(own, times):
        return None
    if np.any(own > times) and content.says(r"trun\w*"):
        problem = f"{content.name} suggests that only the units that failed before some age are listed"
        return Doubt(problem, "add the units that lasted longer", [content.ignored("no unit is missing")])
    if np.any(own > times) and names_entry(content) and "entry" not in evidence.used:
        problem = f"{content.name} may be the age at entry, but is above {time.name} in some rows"
        edit = f"if {time.name} counts from the entry, add the two, to give the whole age"
        whole = content.numbers + time.numbers
        exits = [c for c in evidence.free if np.mean(np.isclose(c.numbers, whole, rtol=0.01)) > 0.9]
        answers = [c.used_as("times", f"{c.name} is the whole age") for c in exits]
        return Doubt(problem, edit, answers or [content.ignored("it is no age")])
    if low := evidence.contents.of("last_good"):
        return _over_entry(evidence, content, own, np.where(low.numbers > 0, low.numbers, time.numbers)[both])
    only_failures = _only_failures_have_it(evidence, content, time)
    if "entry" in evidence.used:
        is_inspection = only_failures and np.all(own <= times)
        return pair_doubt(content, time, True, content) if is_inspection else None
    if _has_another_unit(content, time):
        return None
    is_start = content.has("start") and not content.has("date") and own.any()
    if np.all(own <= times) and (is_start or _is_tied_below(own, times)):
        return pair_doubt(content, time, only_failures, content)
    is_end = only_failures or (content.column == time.column + 1 and _is_tied_below(times, own))
    if np.all(own >= times) and is_end and not is_proportional(own, times):
        return pair_doubt(time, content, only_failures, content)
    return None


def _over_entry(evidence: Evidence, content: Content, own: FloatArray, ages: FloatArray) -> Doubt | None:
    """Beside the two ends of an interval, an earlier age can only be the entry."""
    likely = content.has("time", "age") or (len(content.levels) > 5 and _is_tied_below(own, ages))
    if "entry" in evidence.used or not (likely and own.any() and np.all(own <= ages)):
        return None
    answers = [content.used_as("entry", "it is"), content.ignored("it is not")]
    problem = f"{content.name} is below the ages in every row, and may be the age at entry"
    return Doubt(problem, 'head it "Entry age", or delete it', answers)


def _has_another_unit(content: Content, time: Content) -> bool:
    units = [(c.heading.units[:1], c.heading.wear) for c in (content, time)]
    return content.names_a_unit and time.names_a_unit and units[0] != units[1]


def _only_failures_have_it(evidence: Evidence, content: Content, time: Content) -> bool:
    """Whether no survivor has a second age, and failures do."""
    none = content.blank | np.isinf(content.numbers) | (content.numbers == time.numbers)
    failed = evidence.failed
    return bool(failed.any() and not failed.all() and none[~failed].all() and none[failed].mean() < 0.9)


def _is_tied_below(low: FloatArray, high: FloatArray) -> bool:
    """Whether `low` stays below `high` as an earlier age does: by no accident, and on the same scale."""
    if len(low) < 4 or not np.any(low < high) or not np.any(low > 0) or is_proportional(low, high):
        return False
    shares, distinct = low[high > 0] / high[high > 0], len(np.unique(low))
    if shares.max() > 0.5 and chance_below(low, high) < _BY_CHANCE:
        return True
    if distinct < 6 or np.median(shares[shares > 0]) < 0.1:
        return False
    # Some units are watched from new; or else the column varies less as a share of the time than by itself.
    follows = len(low) > 14 and 2 * distinct > len(low) and shares.std() / shares.mean() < 0.9 * low.std() / low.mean()
    return bool(np.mean(low == 0) >= 0.1 or follows)
