"""Logs of what happened to repairable equipment. Their rows are events, and the lives lie between them."""

import math
import re
from itertools import permutations

import numpy as np

from xlreliability.arrays import FloatArray
from xlreliability.cells.statuses import is_suspension
from xlreliability.filling.columns.contents import Content, Contents
from xlreliability.filling.events.vocabulary import STOPPED, notions
from xlreliability.filling.layouts.layout import Layout
from xlreliability.tabular.doubts import Answer

_ASSET = (
    r"(?:machine|asset|equipment|unit|system|engine|vehicle|truck|serial)(?:id|no)?|id|tag|sn|vin"
    r"|maquina|equip[oa]|equipamento|ativo|maschine|anlage|macchina|maszyna|машин\w*|агрегат\w*|об[ъ]?[єе]кт\w*"
)
METER = r"odometer|meter|reading|smu"
CUMULATIVE = r"cumulative|cum|acumulad\w+|kumul\w+|cumul\w+|накопи?ч\w+|накоплен\w+"
_INSTALLED = r"instal\w+|commission\w*|fitted|einbau\w*|встанов\w*|установ\w*|монтаж\w*|введен\w*|ввод\w*"
_DURATION = r"dura\w+|dauer|duree|тривалість|длительность|продолжительность"
_END = re.compile(r"m?end|end of \w+|fi[nm]e?|ende|koniec|кінець|конец")


def _event_log(why: str, *answers: Answer) -> Layout:
    edit = 'import it into work-orders, or give each life a row of its own, with its "Time to failure"'
    return Layout("work-orders", why, "a log of events", edit, answers)


def dated_events(contents: Contents, guessed: bool) -> Layout | None:
    """Rows with a date but no life, or with only the length of a stop. `guessed` is whether no header gave the time."""
    columns, time = contents.columns, contents.of("times")
    if columns.chosen & {"times", "installed"} or (time and not guessed and time.has("life", "worked", "run", "age")):
        return None
    used = [contents[n] for name, n in columns.used.items() if columns.meanings[name].holds == "dates"]
    dates = [content for content in (*used, *contents.free) if content.is_dates]
    status = contents.of("failed", "suspended", "censor")
    # "Running" beside "Down" or "Idle" is a machine's state for a while, and not the end of a life.
    marks = set(status.marks) - {""} if status else set()
    if time and not guessed and any(map(is_suspension, marks)) and not (marks & STOPPED and time.says(_DURATION)):
        return None
    for start, end in permutations(dates, 2):
        lengths = end.days - start.days
        if np.sum(lengths >= 0) < 0.9 * np.sum(~np.isnan(lengths)) or not np.any(lengths > 0):
            continue
        is_life = start.says(_INSTALLED) or (end.has("failure") and not start.has("failure"))
        if not is_life and _are_stops(contents, start.days, lengths):
            return _event_log(f"from {start.name} to {end.name} is a short stop, with long runs between")
        return None
    if "installed" in columns.used and contents.of("failure_date", "last_seen"):
        return None
    # A book of breakdowns may give a date only in each day's first row.
    date = next((content for content in dates if content.blank.mean() < (0.1 if time else 0.5)), None)
    if date is None:
        return None
    assets = next((c for c in contents.free if c.is_category and (c.says(_ASSET) or not c.is_numeric)), None)
    if time is None or (guessed and assets and not time.names_a_unit):
        each = f" for each {assets.name}" if assets else ""
        return _event_log(f"{date.name} dates the events{each}, and no column gives a life")
    if not time.heading.wear and (assets or time.says(_DURATION)) and not date.says(_INSTALLED):
        hours = time.heading.units[0].hours if time.heading.units else 1
        clocked = time.says(_DURATION) and np.any(np.nan_to_num(date.days) % 1)
        if clocked or _are_stops(contents, date.days, time.numbers * hours / 24, share=0.05):
            why = f"{date.name} dates each one, and {time.name} is like the length of a stop"
            return _event_log(why, time.used_as("times", "it is the running time of a whole life"))
    return None


def _are_stops(contents: Contents, starts: FloatArray, lengths: FloatArray, share: float = 0.15) -> bool:
    """Whether the lengths, in days, are short beside the gaps between one asset's dates."""
    known = ~np.isnan(starts + lengths)
    if known.sum() < 5:
        return False
    length = np.median(lengths[known])
    if length < 3 and length < 0.003 * np.ptp(starts[known]):
        return True
    for codes in (np.zeros(len(starts)), *(content.codes for content in contents.free if content.is_category)):
        order = np.lexsort((starts[known], codes[known]))
        gaps = np.diff(starts[known][order])[np.diff(codes[known][order]) == 0]
        if len(gaps) > 3 and length < min(share * np.median(gaps), 14):
            return True
    return False


def metered_stops(contents: Contents, start: Content, end: Content) -> Layout | None:
    """Two readings in each row that lie close together, with a long run before the asset's next row."""
    known = np.isfinite(start.numbers + end.numbers)
    starts, ends = start.numbers[known], end.numbers[known]
    for codes in (np.zeros(len(known)), *(content.codes for content in contents.free if content.is_category)):
        order = np.lexsort((starts, codes[known]))
        runs = (starts[order][1:] - ends[order][:-1])[np.diff(codes[known][order]) == 0]
        if len(runs) > 5 and np.mean(runs > 0) > 0.8 and np.median(ends - starts) < 0.15 * np.median(runs):
            return _event_log(f"from {start.name} to {end.name} is a short stop, with long runs between")
    return None


def cumulative_ages(contents: Contents) -> Layout | None:
    """Rows that give an asset's age at each of its events, so that its times only rise."""
    time, status = contents.of("times"), contents.of("failed", "suspended", "censor", "modes")
    if time is None or "last_good" in contents.columns.used or "entry" in contents.columns.used:
        return None
    times, counts = np.nan_to_num(time.numbers), contents.of("counts")
    kinds = [c for c in (status, *contents.free) if c and 1 < len(c.levels) <= 6]
    for assets in filter(_may_be_assets, contents.free):
        histories = assets.rows_by_level()
        closed = any(_ends_each(histories, times, kind, counts, assets) for kind in kinds if kind is not assets)
        if closed or (not _has_both_statuses(status) and _only_rise(histories, times, assets, time)):
            why = f"{assets.name} repeats, and {time.name} rises through each one's rows, as its age at each event does"
            return _event_log(why, *[assets.ignored("each row is a life of its own")] * (not closed))
    ends = [code for code, word in enumerate(status.marks) if _END.fullmatch(word)] if status else []
    is_one_history = status and [*np.flatnonzero(np.isin(status.codes, ends))] == [len(times) - 1]
    if is_one_history and np.all(np.diff(times) >= 0) and not contents.columns.options.statuses:
        return _event_log(f"{time.name} rises up to one last row that ends the record")
    return None


def names_assets(content: Content) -> bool:
    """Whether a header is that of whole machines, and not of their types or their parts."""
    found = notions(content.heading.text)
    return bool(found & {"asset", "unit"} and found <= {"asset", "unit", "id", "name"})


def _may_be_assets(content: Content) -> bool:
    recurs = content.is_category or (len(content.levels) < len(content.cells) and content.says(_ASSET))
    return recurs and not content.has("stress") and not np.any(content.finite % 1)


def _has_both_statuses(status: Content | None) -> bool:
    return bool(status and len(status.levels) == 2)


def _ends_each(
    histories: list[np.ndarray], times: FloatArray, kind: Content, counts: Content | None, assets: Content
) -> bool:
    """Whether one mark stands once for each asset, at its greatest age. A batch of survivors is no such end."""
    for code, word in enumerate(kind.marks):
        named = bool(_END.fullmatch(word))
        ends = np.isin(
            kind.codes, [n for n, other in enumerate(kind.marks) if _END.fullmatch(other)] if named else code
        )
        if not named and (ends.sum() > 1.1 * len(histories) or (counts and np.any(counts.numbers[ends] > 1))):
            continue
        if len(histories) < (1 if named else 2 if assets.says(_ASSET) else 5):
            continue
        closed = [rows for rows in histories if ends[rows].any() and times[rows][ends[rows]].max() == times[rows].max()]
        # In a sudden-death test each group stops at its one failure, and so has only one time.
        if len(closed) >= (0.5 if named else 0.9) * len(histories) and any(np.ptp(times[rows]) for rows in closed):
            return named or sum(np.log(len(set(times[rows]))) for rows in closed) > np.log(
                10 if assets.says(_ASSET) else 1000
            )
    return False


def _only_rise(histories: list[np.ndarray], times: FloatArray, assets: Content, time: Content) -> bool:
    """Whether each asset's times are in order, where the table is not merely sorted."""
    if len(histories) < 2:
        return False
    steps = np.concatenate([np.diff(times[rows]) for rows in histories])
    if not (np.all(steps >= 0) or np.all(steps <= 0)) or np.mean(steps == 0) > 0.2:
        return False
    if time.says(f"{CUMULATIVE}|{METER}"):
        return True
    is_sorted = np.all(np.diff(times) >= 0) or np.all(np.diff(times) <= 0)
    by_chance = -sum(math.lgamma(len(rows) + 1) for rows in histories) > np.log(0.002)
    many_small = len(histories) >= 5 and len(times) <= 10 * len(histories) and not assets.is_numeric
    return not (is_sorted or by_chance or time.has("life", "between")) and (
        assets.says(_ASSET) or (many_small and (names_assets(assets) or not assets.has("kind", "item")))
    )
