"""Tables with a row for each age, and the numbers that had failed and had not."""

from itertools import pairwise, permutations

import numpy as np

from xlreliability.arrays import FloatArray
from xlreliability.filling.columns.contents import Content, Contents
from xlreliability.filling.columns.patterns import are_round, is_evenly_spaced
from xlreliability.filling.events.vocabulary import notions as stems
from xlreliability.filling.layouts.layout import OtherLayoutError
from xlreliability.filling.layouts.summaries import exposure_table
from xlreliability.filling.lives.meanings import FAILURE_COUNTS, SURVIVOR_COUNTS
from xlreliability.tabular.doubts import Answer, Doubt

_COUNTING = {"number", "count", "total", "units", "item"}
_EVENTS = r"breakdowns|faults|trips|stops|stoppages|repairs|incidents|outages|storungen|paradas|anomalies"
_AT_RISK = r"(?:at|n) ?risk|entering|en riesgo|em risco|під ризиком|под риском"
_INSPECTED = r"inspected|examined|tested|checked|trials|inspec\w+ad[ao]s|gepruft|оглянут\w+|перевірен\w+|проверен\w+"
_INSPECTION = r"inspection|readout|period|interval|огляд\w*|осмотр\w*"
_MEANS = {
    "inspected": "units were each inspected once at that age, and {failures} of them had failed by then",
    "at_risk": "units were still at risk, and {failures} of them failed {when}",
    "suspension_counts": "units were taken out unfailed at that age, and {failures} failed {when}",
}
_WHEN = {"failure_counts": "at that very age", "found_counts": "since the row before"}


def failure_counts(content: Content) -> bool:
    """Whether the header and the cells are those of a number of failures."""
    notions = content.heading.notions
    named = notions - _COUNTING == {"failure"} or (notions - _COUNTING == {"event"} and notions != {"event"})
    foreign = content.is_unknown and stems(content.heading.text) == {"failure"}
    counts_events = content.says(_EVENTS) or (foreign and content.is_numeric and np.median(content.finite) < 30)
    named = named or bool(counts_events and not content.names_a_unit and not content.has("time", "cost"))
    if len(content.cells) > 4 and content.is_numbering:  # the first failure, the second, and so on
        return False
    return named and content.is_numeric and not np.any(content.finite % 1) and content.finite.max() > 1


def match_tallies(contents: Contents) -> bool:
    """Takes the columns of such a table, or asks which kind it is. False for a table that is none."""
    columns, time = contents.columns, contents.of("times")
    if contents.of(*FAILURE_COUNTS):
        return True
    if time is None or columns.status or "counts" in columns.chosen:
        return False
    whole = [
        c for c in (contents.of("counts"), *contents.free) if c and c.is_whole and not c.has("stress", "cost", "id")
    ]
    failures = next(filter(failure_counts, contents.free), None)
    if failures is None:
        return _ask_of_unnamed(contents, time, whole)
    readings = [(name, c) for c in whole if c is not failures for name in _readings(time, failures, c)]
    named = [(name, c) for name, c in readings if _is_named(name, c)]
    if not named and (layout := exposure_table(contents, failures)):
        raise OtherLayoutError(layout)
    named.sort(key=lambda reading: SURVIVOR_COUNTS.index(reading[0]))
    is_timed = "last_good" in columns.used or not (is_evenly_spaced(time.finite) or time.says(_INSPECTION))
    if named and named[0][0] == "inspected" and ("at_risk", named[0][1]) in readings:
        named = []
    if not (named and (is_timed or named[0][0] == "inspected")):
        columns.doubts.append(_doubt(contents, [(failures, name, c) for name, c in named[:1] or readings], failures))
    columns.used.pop("counts", None)
    columns.used |= {"failure_counts": failures.column} | {name: c.column for name, c in (named or readings)[:1]}
    return True


def _ask_of_unnamed(contents: Contents, time: Content, whole: list[Content]) -> bool:
    """A few round ages in order, with one whole number never above another, may be such a table in any language."""
    ages = time.finite
    if not (2 < len(ages) <= 60 and np.all(np.diff(ages) > 0) and are_round(ages)):
        return False
    readings = [
        (a, name, b)
        for a, b in permutations(whole, 2)
        if np.all(a.numbers <= b.numbers) and a.finite.max() > 1
        for name in _readings(time, a, b)
    ]
    if readings:
        doubt = _doubt(contents, readings[:3], failures := readings[0][0])
        answers = [*doubt.answers, failures.ignored("each row is one unit")]
        contents.columns.doubts.append(Doubt(doubt.problem, doubt.edit, answers))
        contents.columns.used.pop("counts", None)
        contents.columns.used |= {"failure_counts": failures.column, readings[0][1]: readings[0][2].column}
    return bool(readings)


def _readings(time: Content, failures: Content, other: Content) -> list[str]:
    """What the other column's numbers could count."""
    if _are_left_after(np.nan_to_num(failures.numbers), other.numbers):
        return ["at_risk"]
    left = other.numbers - np.nan_to_num(failures.numbers)
    if np.any(left < 0) or other.blank.any():
        return ["suspension_counts"]
    falls = np.all(np.diff(time.numbers) > 0) and np.all(left[:-1] >= other.numbers[1:])
    return [*["at_risk"] * bool(falls), "inspected", "suspension_counts"]


def _are_left_after(failures: FloatArray, numbers: FloatArray) -> bool:
    """Whether the units at risk were counted after each row's failures, and not before them."""
    fall = -np.diff(numbers)
    return len(fall) > 2 and np.array_equal(fall, failures[1:]) and not np.array_equal(fall, failures[:-1])


def _is_named(name: str, content: Content) -> bool:
    if name == "suspension_counts":  # survivors that only dwindle are the same units over again
        return content.has("suspended", "censor") and not content.says(r"surviv\w+|alive")
    return content.says(_AT_RISK if name == "at_risk" else _INSPECTED)


def _doubt(contents: Contents, readings: list[tuple[Content, str, Content]], failures: Content) -> Doubt:
    timings = [*_WHEN][:1] if "last_good" in contents.columns.used else [*_WHEN][::-1]
    answers = [
        Answer(
            f"{other.name} {_MEANS[name].format(failures=counts.name, when=_WHEN[timing])}",
            columns={timing: counts.key, name: other.key},
        )
        for counts, name, other in readings
        for timing in (["failure_counts"] if name == "inspected" else timings)
    ] or [
        failures.used_as(timing, f"every unit is counted in it, none survived, and they failed {_WHEN[timing]}")
        for timing in timings
    ]
    survivors = "" if readings else ", and no column counts the survivors"
    edit = 'give the failures and the survivors rows of their own, with "Status", "Count" and "Last seen good"'
    edit += "" if readings else "; a repairable system's failures are for MTBF_BOUNDS"
    return Doubt(f"{failures.name} looks like numbers of failures, as from inspections{survivors}", edit, answers)


def survivors(name: str, times: list[float], failures: list[float], numbers: list[float]) -> list[float]:
    """How many units each row leaves as suspensions, from the numbers of the meaning `name`."""
    if name == "suspension_counts":
        return numbers
    if name == "at_risk" and _are_left_after(np.array(failures), np.array(numbers)):
        return [*[0.0] * (len(numbers) - 1), numbers[-1]]
    left = [number - failed for number, failed in zip(numbers, failures, strict=True)]
    if name == "at_risk":
        for row, following in pairwise(sorted(range(len(times)), key=times.__getitem__)):
            left[row] -= numbers[following]
    return left
