"""Signs of survivors in a log with no status, where every unit would count as failed: the costliest default of all."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from xlreliability.cells.statuses import NO, YES, censoring, told
from xlreliability.filling.columns.contents import Content
from xlreliability.filling.layouts.event_logs import names_assets
from xlreliability.filling.lives.intervals import may_be_ages
from xlreliability.filling.lives.statuses import is_planned_end, likelier_running
from xlreliability.filling.lives.unused.evidence import Evidence
from xlreliability.filling.lives.unused.words import (
    ABOUT_THE_UNIT,
    EVERYDAY_WORDS,
    SIDE,
    are_plain_words,
    may_describe_the_unit,
    tells_of_survival,
)
from xlreliability.filling.rows.statuses import is_status
from xlreliability.tabular.doubts import Answer, Doubt

_PAIRS = ({"f", "c"}, {"e", "c"}, {"1", "-1"}, {"ok", "ng"}, {"ok", "nok"}, {"complete", "incomplete"})
_FLAG = r"code|flag|ind|indicator|delta|codigo|kennzeichen|код|ознака|признак"
_MOST_REMARKS = 300
_MOST_NAMED = 8
_EDIT = 'give each row "failed" or "suspended" in a column "Status"'


class _Suspicion(NamedTuple):
    """How likely a column is to tell the survivors, and the ways to read it so."""

    weight: float
    answers: list[Answer]


def doubts(evidence: Evidence) -> Iterator[Doubt]:
    """At most one, since a log has one status."""
    if "suspension_times" in evidence.used:
        return
    if other := next((c for c in evidence.free if _may_be_suspension_times(evidence, c)), None):
        evidence.free.remove(other)
        yield Doubt(
            f"the column {other.name} may hold the times of units that have not failed",
            'put all the times in one column, with a "Status" beside it',
            [other.used_as("suspension_times", "it does"), other.ignored("it does not")],
        )
    elif not evidence.log.has_status and "failure_date" not in evidence.used:
        yield from filter(None, [_over_columns(evidence) or _over_the_longest_time(evidence)])
        evidence.log.source.notes.extend(
            f"{c.name} has only two values, but was not taken for the status; --column failed={c.name} takes it."
            for c in evidence.free
            if len(c.levels) == 2
            and c.is_category
            and not (c.says(ABOUT_THE_UNIT) or c.has("stress") or names_assets(c))
        )


def _may_be_suspension_times(evidence: Evidence, content: Content) -> bool:
    time = evidence.time
    if time is None or "last_good" in evidence.used or not may_be_ages(content) or set(content.finite) <= {0, 1, 2}:
        return False
    if time.blank.any() and np.array_equal(content.blank, ~time.blank):
        return True
    if evidence.log.has_status:
        return False
    # Two lists side by side each start at the top, and one ends before the other.
    from_the_top = all(np.all(np.diff(c.blank.astype(int)) >= 0) for c in (time, content))
    lists = from_the_top and not np.array_equal(time.blank, content.blank)
    pair = evidence.foreign and len(evidence.free) == 1 and len(content.levels) > 2
    alike = 0.2 * np.median(time.finite) < np.median(content.finite) < 5 * np.median(time.finite)
    return content.has("suspended", "censor") or bool(alike and (lists or pair))


def _over_columns(evidence: Evidence) -> Doubt | None:
    found = {}
    for content in evidence.free:
        tests = (_as_flag, _by_blanks, _by_words, _by_remarks, _by_pattern)
        if suspicion := next(filter(None, (test(evidence, content) for test in tests)), None):
            follows_the_time = evidence.time is not None and content.column == evidence.time.column + 1
            found[content] = suspicion._replace(weight=suspicion.weight + follows_the_time / 2)
    if not found:
        return None
    evidence.free = [content for content in evidence.free if content not in found]
    ranked = sorted(found, key=lambda content: -found[content].weight)
    answers = [answer for content in ranked for answer in found[content].answers]
    answers.append(Answer("every unit failed", ignore=[content.key for content in ranked]))
    names = " or ".join(content.name for content in ranked)
    return Doubt(f"no status is given, but the column {names} may tell which units have not failed", _EDIT, answers)


def _is_named(content: Content) -> bool:
    return content.has("suspended", "censor", "status", "event")


def _as_flag(evidence: Evidence, content: Content) -> _Suspicion | None:
    """Ones and zeros, or ticks, either way round."""
    marks = set(content.marks)
    if len(marks) != 2 or not (marks <= YES | NO or marks <= YES | {""}):
        return None
    yes = min(marks & YES, default="1")
    answers = [
        content.used_as("failed", f"{yes} under {content.name} is a failure"),
        content.used_as("suspended", f"{yes} under {content.name} is a unit still running"),
    ]
    stopped = _holds_the_longest(evidence, content)
    turned = likelier_running(content, evidence.contents)[0] == yes if stopped else content.has("suspended", "censor")
    named = _is_named(content) or content.has("failure") or content.says(r"e|d|delta|\w*stat")
    return _Suspicion(2 + 2 * named + stopped, answers[::-1] if turned else answers)


def _by_blanks(evidence: Evidence, content: Content) -> _Suspicion | None:
    """A date, a cause or a cost that only the failures have."""
    if not content.blank.any() or content.blank.all() or content.has("start") or any(map(is_status, content.levels)):
        return None
    if content.is_dates:
        return _Suspicion(
            5, [content.used_as("failure_date", f"the units with no date under {content.name} still run")]
        )
    of_failure = content.has("failure", "mode")
    marks = [word for word in dict.fromkeys(content.marks) if word]
    # One sign or one word against some of the rows is a tick, such as the + or * of a suspension.
    is_sign = len(marks) == 1 and not any(map(str.isalnum, marks[0]))
    ticked = is_sign or (
        len(marks) == 1 and content.is_category and not content.is_numeric and not may_describe_the_unit(content)
    )
    if not (of_failure or ticked or _blanks_are_survivors(evidence, content)):
        return None
    answers = [content.used_as("modes", f"{content.name} is filled in only for the failures")]
    if not of_failure and 0 < len(marks) <= _MOST_NAMED:
        when = "it is filled in only for the units that had not failed"
        statuses = {"": "failed"} | dict.fromkeys(marks, "suspended")
        first = is_sign or any(map(tells_of_survival, marks))
        answers.insert(0 if first else 1, Answer(when, columns={"failed": content.key}, statuses=statuses))
    return _Suspicion(3 + 2 * of_failure, answers)


def _blanks_are_survivors(evidence: Evidence, content: Content) -> bool:
    blank, known = content.blank, ~np.isnan(evidence.times)
    if blank.sum() < 2 or np.sum(~blank) < 2:
        return False
    ends = evidence.contents.of("last_seen")
    if evidence.foreign or np.ptp(ends.days[blank] if ends else evidence.times[blank]) == 0:
        return True
    recurring = 2 < len(content.levels) <= np.sum(~blank) / 2 + 1 and not content.says(ABOUT_THE_UNIT)
    if blank.mean() > 0.15 and (content.has("repair", "cost", "idle") or (recurring and not content.is_numeric)):
        return True
    few, others = evidence.times[blank & known], np.sort(evidence.times[~blank & known])
    longer = np.searchsorted(others, few).sum() - len(few) * len(others) / 2  # Mann and Whitney's statistic
    return bool(longer > 2.5 * np.sqrt(len(few) * len(others) * (known.sum() + 1) / 12))


def _by_words(_: Evidence, content: Content) -> _Suspicion | None:
    """A header or cells that speak of a status."""
    marks, answers = set(content.marks), [content.used_as("failed", f"{content.name} is the status")]
    meanings = {told(word) for word in marks - EVERYDAY_WORDS}
    if False in meanings or (content.has("failure", "mode") and marks and any(content.no_mode)):
        if True not in meanings and content.no_mode.count(False) > 1:
            answers.insert(0, content.used_as("modes", f"the other entries under {content.name} are ways of failing"))
        return _Suspicion(5, answers)
    censored = sum(bool(censoring(word)) for word in marks) > 1 and not (content.says(SIDE) or content.has("item"))
    if censored or marks in _PAIRS or (content.has("result") and len(marks) == 2) or (_is_named(content) and marks):
        return _Suspicion(3 - content.is_numeric, answers)
    removals = content.is_category and (True in meanings or any(map(is_planned_end, marks)))
    # Ones beside other numbers are counts.
    coded = len(marks) > 1 and marks & (YES | NO | {"f", "s"}) != {"1"} and (len(marks) < 5 or not content.is_numeric)
    mostly = coded and 2 * sum(map(is_status, content.cells)) > np.sum(~content.blank) + 1
    return _Suspicion(1, answers) if removals or mostly else None


def _by_remarks(_: Evidence, content: Content) -> _Suspicion | None:
    """Free text that says so of some unit. Many different remarks can only be settled in the file."""
    if any(
        isinstance(cell, str) and " " in cell and tells_of_survival(cell) for cell in content.levels[:_MOST_REMARKS]
    ):
        few = 0 < len(content.marks) <= _MOST_NAMED
        return _Suspicion(3, [content.used_as("failed", f"{content.name} is the status")] * few)
    return None


def _by_pattern(evidence: Evidence, content: Content) -> _Suspicion | None:
    """Words in an unknown language: one of them only at the longest time, or just a few under such a header."""
    if len(content.marks) == len(content.cells) or not 2 <= len(content.marks) < 8:
        return None
    own = content.codes == content.codes[evidence.longest][0]
    stopped = _holds_the_longest(evidence, content) and np.array_equal(own, evidence.longest)
    if low := evidence.contents.of("last_good"):  # survivors are often given equal ends
        equal = low.numbers == (evidence.time.numbers if evidence.time else np.nan)
        stopped = (
            bool(np.any(equal)) and len(content.marks) < 5 and not {*content.codes[equal]} & {*content.codes[~equal]}
        )
    words = set(content.marks) == {"1", "2"} or all(word.replace(" ", "").isalpha() for word in content.marks)
    foreign = evidence.foreign and content.is_unknown and words and len(content.marks) <= 3
    # Beside the times alone, a "Code" or a "Flag" of two values is there for a reason.
    flag = len(content.marks) == 2 and len(evidence.free) == 1 and content.heading.matches(_FLAG)
    if stopped or foreign or flag or (are_plain_words(content) and not may_describe_the_unit(content)):
        return _Suspicion(1 + 3 * stopped, [content.used_as("failed", f"{content.name} is the status")])
    return None


def _holds_the_longest(evidence: Evidence, content: Content) -> bool:
    """Whether several units share the longest time, and one mark."""
    return bool(evidence.longest.sum() > 1 and len(set(content.codes[evidence.longest])) == 1)


def _over_the_longest_time(evidence: Evidence) -> Doubt | None:
    """A test that is stopped leaves all its survivors with one time."""
    source = evidence.log.source
    times, units = np.array([(life.time, life.units or 1) for life in evidence.log.lives]).T
    totals = np.bincount(np.unique(times, return_inverse=True)[1], units)
    if (
        "" in source.options.statuses
        or len(totals) < 4
        or totals[-1] < max(3, 3 * totals[:-1].max(), 0.1 * units.sum())
    ):
        return None
    rows = [source.rows[n] for n in np.flatnonzero(evidence.longest)]
    problem = f"no status is given, but many units share the longest time ({source.grid.places(rows, 12)})"
    answers = [Answer("they did all fail", statuses={"": "failed"})]
    return Doubt(problem, _EDIT, answers, [source.grid.lines[row] for row in rows])
