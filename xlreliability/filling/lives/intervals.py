"""Failures known only to lie between two ages: which columns give the two, and what each row then means."""

import math
import re
from itertools import permutations

import numpy as np

from xlreliability.cells.statuses import censoring
from xlreliability.cells.words import unaccented
from xlreliability.filling.columns.contents import Content, Contents
from xlreliability.filling.columns.headings import Heading
from xlreliability.filling.layouts.event_logs import metered_stops
from xlreliability.filling.layouts.layout import OtherLayoutError
from xlreliability.tabular.doubts import Answer, Doubt

_ENTRY = (
    r"t 0|entry|entered|enter|(?:left ?)?trun\w*|entrada|ingreso|entree|ingresso|eintritt\w*|wejsci\w+|вход\w*|вхід"
    r"|(?:start|initial|begin\w*) age|age (?:at )?(?:the )?(?:start|begin\w*)"
    r"|(?:вік|возраст) (?:на |в )?(?:почат|начал)\w+"
    r"|(?:observation|monitoring) start\w*|first (?:seen|observed)|edad inicial|idade inicial|anfangsalter"
)
LAST_GOOD = (
    r"last (?:\w+ ){0,2}(?:good|ok|working|inspected)|(?:previous|prior) inspection|last inspection ok"
    r"|ultim\w+ inspe\w+ (?:ok|buena|boa)|zuletzt (?:intakt|ok)|востаннє справн\w+|последн\w+ исправн\w+"
)
_SHORT = r"(?:t|x|time|hours|days|age|cycles|months)? ?"
_LOWER = re.compile(
    rf"{_SHORT}l|.*\b(?:lower|left|lb|inferior\w*|inferieure?|unter\w*|doln\w+|нижн\w+|лів\w+|лев\w+)\b.*"
)
_UPPER = re.compile(
    rf"{_SHORT}[ur]|.*\b(?:upper|right|ub|superior\w*|superieure?|ober\w*|gorn\w+|верхн\w+|прав\w+)\b.*"
)
_FROM = r"from|down|start|begin\w*|tstart|desde|de|von|da|od|inicio|debut|від|от|початок|начало|instal\w+"
_TO = (
    r"to|exit|out|up|final|salida|saida|austritt\w*|stop|end|tstop|finish"
    r"|hasta|ate|a|bis|do|fi[nm]e?|ende|до|кінець|конец|remov\w+|fail\w*"
)
_NO_AGE = ("repair", "idle", "cost", "lead", "id", "count", "stress", "mean", "mtbf", "date")


def may_be_ages(content: Content) -> bool:
    """Whether a column's numbers could be ages. The length of a repair never is."""
    counted = content.has("number") and not content.names_a_unit
    return content.is_numeric and not content.has(*_NO_AGE) and not counted


def names_entry(content: Content) -> bool:
    """Whether a header is one of the age at which observation began."""
    return content.says(_ENTRY) or content.heading.notions >= {"start", "age"}


def is_lower_end(heading: Heading) -> bool:
    """Whether a header names the lower end of an interval, as "Lower", "L" and "HoursL" do."""
    return bool(_LOWER.fullmatch(unaccented(" ".join(heading.name))))


def match_intervals(contents: Contents) -> None:
    """Takes two columns for the ends of intervals where that is plain, and asks where it is one reading of several."""
    columns, time = contents.columns, contents.of("times")
    if "last_good" in columns.used or ("installed" in columns.used and contents.of("failure_date", "last_seen")):
        return
    ages = [content for content in (time, *contents.free) if content and may_be_ages(content)][:12]
    pairs = [(low, high) for low, high in permutations(ages, 2) if _brackets(low, high)]
    for low, high in sorted(pairs, key=lambda pair: (not _are_named(*pair), pair[0].column)):
        takes_over = time is None or time is high or "times" not in columns.chosen
        is_free = time in (None, low, high) or (time and time.heading.words == ["t"]) or np.isinf(high.numbers).any()
        plain = _are_named(low, high) or (high.column == low.column + 1 and _are_inspections(contents, low, high))
        if takes_over and is_free and plain and "start_reading" not in columns.used:
            columns.used |= {"last_good": low.column, "times": high.column}
            return
    for low, high in pairs if time is None and not contents.of("entry", "start_reading") else ():
        if names_entry(low) and high.says(_TO):
            columns.used |= {"entry": low.column, "times": high.column}
            return
        if low.says(_FROM) and high.says(_TO):
            if stops := metered_stops(contents, low, high):
                raise OtherLayoutError(stops)
            columns.doubts.append(pair_doubt(low, high, _on_one_schedule(low, high)))
            columns.used |= {"entry": low.column, "times": high.column}  # meanwhile, for the other checks
            return


def pair_doubt(low: Content, high: Content, inspected: bool, unused: Content | None = None) -> Doubt:
    """The three things that a number below the time in every row can be."""
    readings = {
        "entry": f"{low.name} is the age at which the unit came under observation",
        "last_good": f"it failed between two inspections, at {low.name} and {high.name}",
        "start_reading": "they are a meter's readings, and the life is their difference",
    }
    meter = low.says(r"instal\w+|meter|odometer|reading|smu|встанов\w+|установ\w+") or low.heading.notions >= {
        "start",
        "time",
    }
    first = "start_reading" if meter else "last_good" if inspected else "entry"
    answers = [
        Answer(readings[name], columns={name: low.key, "times": high.key})
        for name in sorted(readings, key=lambda name: name != first)
    ]
    return Doubt(
        f"{low.name} is never above {high.name}, so they may be two ages or two meter readings of the same unit",
        f'head {high.name} "Time", and {low.name} "Entry age" or "Last seen good"; for readings, give the differences',
        answers + ([unused.ignored(f"{unused.name} has no bearing")] if unused else []),
    )


def _brackets(low: Content, high: Content) -> bool:
    open_end = np.isnan(high.numbers) | (high.numbers == -1)
    wrong = np.sum(~open_end & (low.numbers > high.numbers)) + np.sum(open_end & np.isnan(low.numbers))
    # Exact failures have equal ends, and a table may have only those and survivors.
    exact = _are_named(low, high) and open_end.any() and np.all(open_end | (low.numbers == high.numbers))
    apart = np.any(low.numbers < high.numbers) or (exact and not open_end.all())
    return bool(wrong <= 0.05 * len(open_end) + _are_named(low, high) and apart)


def _are_named(low: Content, high: Content) -> bool:
    return is_lower_end(low.heading) and bool(_UPPER.fullmatch(unaccented(" ".join(high.heading.name))))


def _are_inspections(contents: Contents, low: Content, high: Content) -> bool:
    """Whether the rows show it: by a status of "interval", an infinite end, or survivors with no interval."""
    others = [content for content in (contents.of("failed", "censor"), *contents.free) if content]
    if np.isinf(high.numbers).any():
        return True
    if any(censoring(word) == "interval" for content in others for word in content.marks):
        return bool(np.isin(low.finite, [0, *high.finite]).mean() > 0.3) or (low.says(_FROM) and high.says(_TO))
    years = low.finite.min() > 1900 and high.finite.max() < 2100
    survivors = high.blank | (low.numbers == high.numbers)
    return bool(
        survivors.any() and not years and low.finite.min() < 0.3 * high.finite.max() and _on_one_schedule(low, high)
    )


def _on_one_schedule(low: Content, high: Content) -> bool:
    """Whether the intervals follow one another, as those between inspections do."""
    ends = np.unique(
        np.column_stack((low.numbers, high.numbers))[(low.numbers < high.numbers) & (high.numbers < math.inf)], axis=0
    )
    return len(ends) > 1 and bool(np.all(ends[1:, 0] >= ends[:-1, 1]) and np.mean(ends[1:, 0] == ends[:-1, 1]) >= 0.5)


def life_between(
    low: float | None, high: float | None, kind: str, ends: bool
) -> tuple[float | None, bool, float | None]:
    """A row's time, whether it failed, and its last good age. The time is None where the row has none.

    `ends` is whether the two are an interval's ends, so that an empty `low` is open; else it is an exact failure.
    """
    is_open = high is None or high == math.inf
    if kind == "suspended" or (is_open and not kind):
        return (low if is_open or (ends and low) else high), False, None
    if is_open:
        high, low = (low, None) if ends and high is None and kind != "interval" else (None, None)
    elif low is None and ends and kind != "failed":
        low = 0.0
    return high, True, 0.0 if kind == "left" else None if low == high else low
