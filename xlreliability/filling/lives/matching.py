"""Chooses the columns of a log of lives. A header is believed only where the cells bear it out."""

from itertools import permutations

import numpy as np

from xlreliability.cells.statuses import censoring, told
from xlreliability.filling.columns.contents import Content, Contents
from xlreliability.filling.columns.header import has_figures
from xlreliability.filling.columns.matching import Columns
from xlreliability.filling.columns.meanings import DATES, is_clock_time, missing
from xlreliability.filling.columns.patterns import is_proportional
from xlreliability.filling.layouts import event_logs, summaries
from xlreliability.filling.layouts.layout import Layout, OtherLayoutError
from xlreliability.filling.layouts.running_totals import running_total
from xlreliability.filling.lives.groups import MOST_LEVELS, match_modes
from xlreliability.filling.lives.intervals import LAST_GOOD, match_intervals, may_be_ages, names_entry
from xlreliability.filling.lives.tallies import failure_counts, match_tallies
from xlreliability.filling.rows.records import is_summary_label
from xlreliability.filling.rows.selection import selected
from xlreliability.tabular.doubts import Answer, Doubt, UnclearFileError
from xlreliability.tabular.values.dates import is_date

_SAMPLE = 2500
_LOGARITHM = r"ln|lg|log ?(?:10|2|e)"
_NO_LIFE = r"key|code|codigo|rate|taxa|tasa|taux|availability|disponib\w+|verfugbarkeit"


def match_log(columns: Columns) -> None:
    """Fills `columns.used`, and adds to `columns.doubts` what stays open. A table of another kind raises."""
    if columns.header.named:
        return
    columns.match_headers()
    contents = Contents(columns, _likely_records(columns))
    if not columns.header.below and columns.headings[1:]:
        raise UnclearFileError(Doubt("the file has a header but no rows below it", "give a file with the data"))
    if not contents.rows:
        return
    _release_misfits(contents)
    _stop_at(summaries.warranty_table(contents))
    match_intervals(contents)
    _match_side_by_side(contents)
    candidates = _time_candidates(contents) if (guessed := bool(missing(columns.meanings, set(columns.used)))) else []
    if candidates:
        columns.used["times"] = candidates[0].column
    _stop_at(event_logs.dated_events(contents, guessed))
    if guessed:
        _ask_for_times(contents, candidates)
    _match_others(contents)
    match_modes(contents)
    if rivalries := columns.rivalries() + _rivals_of_age(contents):
        columns.doubts[:0] = rivalries
        match_tallies(contents)
        return
    _stop_at(summaries.degradation(contents) or summaries.periods(contents) or event_logs.cumulative_ages(contents))
    if not match_tallies(contents):
        _stop_at(running_total(contents) or summaries.survival_curve(contents))


def _stop_at(layout: Layout | None) -> None:
    if layout:
        raise OtherLayoutError(layout)


def _likely_records(columns: Columns) -> list[int]:
    """The rows with figures, before it is known which columns to judge them by. Of many, the first and the last."""
    rows = list(columns.header.below)
    rows = selected(columns, rows, columns.options, []) if rows and columns.options.where else rows
    rows = rows if len(rows) <= 2 * _SAMPLE else [*rows[:_SAMPLE], *rows[-_SAMPLE:]]
    cells = columns.grid.rows
    return [
        row for row in rows if has_figures(cells[row]) and not is_summary_label(next(filter(None, cells[row]), None))
    ]


def _release_misfits(contents: Contents) -> None:
    """Frees a "Start" that holds no dates, an "Age" that is often negative, and a "Failed" that holds counts."""
    columns = contents.columns
    time = None if "times" in columns.chosen else contents.of("times")
    if time and np.sum(time.finite < -1) > max(2, 0.2 * len(time.cells)):
        del columns.used["times"]
    for name in set(columns.used) - columns.chosen:
        content = contents[columns.used[name]]
        if name in DATES and content.is_numeric:
            filled = [cell for cell in content.levels if cell is not None][:50]
            if sum(is_date(cell, serial=True) for cell in filled) < 0.8 * len(filled):
                del columns.used[name]
        elif name in ("failed", "suspended") and not columns.options.statuses and _are_no_codes(content):
            del columns.used[name]


def _are_no_codes(content: Content) -> bool:
    if not content.is_numeric or content.has("status"):
        return False
    return content.finite.max() > 3 or (content.has("failure") and failure_counts(content) and len(content.levels) > 2)


def _match_side_by_side(contents: Contents) -> None:
    """A column of failure times, and beside it one of suspension times."""
    columns, time = contents.columns, contents.of("times")
    if columns.status or contents.of("suspension_times", "last_good"):
        return
    ages = [content for content in (time, *contents.free) if content and may_be_ages(content)]
    running = [
        c
        for c in ages
        if c.has("suspended", "censor") or (c.has("not") and c.has("failure")) or c.heading.notions >= {"right", "run"}
    ]
    failed = [c for c in ages if c.has("failure") and c not in running]
    if len(failed) == len(running) == 1 and (time is None or time in (*failed, *running)):
        if time is running[0] and "times" in columns.chosen:
            return
        if time or not any(
            c.is_whole and c.has("time", "life", "worked", "age") for c in ages if c not in (*failed, *running)
        ):
            columns.used |= {"times": failed[0].column, "suspension_times": running[0].column}


def _time_candidates(contents: Contents) -> list[Content]:
    """The columns that could be lives, the likeliest first."""
    times = contents.columns.meanings["times"]
    found = [
        c
        for c in contents.free
        if may_be_ages(c) and not c.is_dates and (len(c.cells) < 4 or not set(c.finite) <= {0, 1, 2})
    ]
    found = [c for c in found if (c.names_a_unit or not c.says(_NO_LIFE)) and not c.says(_LOGARITHM)]
    if any(c.is_dates for c in contents.free):
        found = [c for c in found if not _are_times_of_day(c)]
    shares = [c for c in found if c.finite.max() <= 1 and summaries.moves_one_way(c)]
    if shares and found != shares:
        return [content for content in found if content not in shares]
    named = [c for c in found if c.names_a_unit or times.resembles(c.heading) or c.has("life")]
    return sorted(
        named or [c for c in found if not c.is_numbering and not failure_counts(c)], key=lambda c: -len(c.levels)
    )


def _are_times_of_day(content: Content) -> bool:
    return sum(map(is_clock_time, content.cells)) > 0.8 * int(np.sum(~content.blank))


def _ask_for_times(contents: Contents, candidates: list[Content]) -> None:
    """The likeliest column stands in for the times meanwhile, so that the other doubts come in the same message."""
    columns = contents.columns
    doubt = columns.not_found(columns.meanings["times"], [])
    dates = [
        c
        for c in (contents.of("installed"), *contents.free, contents.of("failure_date", "last_seen"))
        if c and c.is_dates
    ]
    spans = [
        Answer(f"a life runs from {start.name} to {end.name}", columns={"installed": start.key, "last_seen": end.key})
        for start, end in permutations(dates, 2)
        if np.sum(end.days > start.days) > 9 * np.sum(end.days < start.days)
    ]
    lives = [content.used_as("times", "that is how long each unit ran") for content in candidates[:6]]
    sizes = [np.median(content.finite) for content in candidates]
    if (
        not columns.header.rows
        and len(columns.headings) == len(sizes) > 2
        and max(sizes) < (5 if contents.rows[1:] else 100) * min(sizes)
    ):
        edit = f"{doubt.edit}; if every number is a life, put them all in one column"
        raise UnclearFileError(Doubt(doubt.problem, edit, lives))
    columns.doubts.insert(0, Doubt(doubt.problem, doubt.edit, [*spans[:3], *lives]))
    if not candidates:
        raise UnclearFileError(*columns.doubts)


def _rivals_of_age(contents: Contents) -> list[Doubt]:
    """An "Age" may be only something known of each unit, where another column is the time for which it was watched."""
    time = contents.of("times")
    if time is None or time.heading.notions != {"age"} or "times" in contents.columns.chosen or contents.of("entry"):
        return []
    rivals = [
        content
        for content in contents.free
        if content.says(r"(?!down|lead)\w+time|weeks?|days?|follow ?up")
        and may_be_ages(content)
        and not content.blank.any()
        and not is_proportional(content.numbers, time.numbers)
    ]
    return [contents.columns.which_of("times", [("times", c.column) for c in (*rivals, time)])] if rivals else []


def _match_others(contents: Contents) -> None:
    """The optional columns that a header and the cells agree on."""
    columns = contents.columns
    if not (columns.status or contents.of("modes")) and (status := next(filter(_spells_statuses, contents.free), None)):
        columns.used["failed"] = status.column
    for content in contents.free:
        is_age = _is_earlier(content, time) if (time := contents.of("times")) else _is_between(contents, content)
        counted = content.heading.notions - {"item", "units"} in ({"number", "event"}, {"count", "event"})
        if is_age and content.says(LAST_GOOD):
            columns.used.setdefault("last_good", content.column)
        elif is_age and names_entry(content):
            columns.used.setdefault("entry", content.column)
        elif counted and content.is_whole and columns.status and content.finite.min() > 0:
            columns.used.setdefault("counts", content.column)
        elif (
            content.heading.words in (["group"], ["groups"])
            and content.is_category
            and len(content.levels) <= MOST_LEVELS
        ):
            columns.used.setdefault("groups", content.column)


def _spells_statuses(content: Content) -> bool:
    """Whether each cell says in so many words that its unit failed or did not."""
    failed = {censoring(word) != "right" if censoring(word) else told(word) for word in content.marks}
    return failed == {True, False} and not {"left", "right"} >= set(content.marks) and not names_entry(content)


def _is_earlier(content: Content, time: Content) -> bool:
    if not len(time.finite):
        return False
    is_code = len(content.cells) > 3 and set(content.finite) <= {1, 2, 3} and np.median(time.finite) > 20
    is_row_number = content.is_numbering and len(content.heading.words) == 1
    later = int(np.sum(content.numbers > time.numbers))
    return may_be_ages(content) and not is_row_number and not is_code and later <= 0.1 * len(content.finite)


def _is_between(contents: Contents, content: Content) -> bool:
    """Whether a column's dates come before the ends of the lives. An "Entry date" may be when a row was typed."""
    end = contents.of("failure_date", "last_seen")
    return bool(end and content.is_dates and np.sum(content.days < end.days) > 9 * np.sum(content.days > end.days))
