"""Which records of a log are failures: by its status column, its failure modes or its failure dates."""

import re

import numpy as np

from xlreliability.cells.event_kinds import kind_named
from xlreliability.cells.statuses import NO, YES, is_suspension, told
from xlreliability.cells.values import CellError
from xlreliability.filling.columns.contents import Content, Contents
from xlreliability.filling.lives.calendar import has_dates
from xlreliability.filling.rows.statuses import mark, status_key
from xlreliability.filling.source import Source
from xlreliability.tabular.cells import shown
from xlreliability.tabular.doubts import Answer, Doubt

MEANINGS = {
    "failed": "a failure",
    "suspended": "a unit still running",
    "left": "a failure at some time before then",
    "interval": "a failure between two ages",
}
_MOST_ASKED = 12
_PLANNED_END = re.compile(r"(?:m?end|revis(?:ion|ao|ione)|wartung|upgraded?|retrofit)(?: .*)?")


def read_kinds(source: Source, contents: Contents) -> list[str] | None:
    """A key of `MEANINGS` for each record, or "" for one that is in doubt. None where the log tells nothing."""
    status = contents.of("failed", "suspended", "censor")
    if status and any(cell is not None for cell in status.levels):
        return _stated(source, contents, status)
    if modes := contents.of("modes"):
        running = dict(zip(modes.levels, modes.no_mode, strict=True))
        if any(running.values()):
            source.notes.append(
                f"No status is given: units with a mode under {modes.name} failed, and the others still run."
            )
            return ["suspended" if running[cell] else "failed" for cell in modes.cells]
    dates = contents.of("failure_date", "last_seen")
    if dates and not all(dated := has_dates(source, "failure_date" if "failure_date" in source.used else "last_seen")):
        source.notes.append(
            f"No status is given: units with a date under {dates.name} failed, and the others still run."
        )
        return ["failed" if has_date else "suspended" for has_date in dated]
    return None


def is_planned_end(word: str) -> bool:
    """Whether a mark says that a unit was taken out, or its record ended, with no failure."""
    return kind_named(word) == "planned" or bool(_PLANNED_END.fullmatch(word))


def likelier_running(content: Content, contents: Contents) -> list[str]:
    """A column's marks, the likeliest for survivors first: by the word, the longest time, the code or the mean."""
    time = contents.of("times")
    times = np.nan_to_num(time.numbers, posinf=0) if time else np.zeros(len(content.cells))
    at_top = times == times.max()
    usual = "0" if "2" in content.marks and "0" in content.marks else "1" if "2" in content.marks else None
    marks = list(map(mark, content.levels))
    # Another column, such as the modes, may say so in words.
    others = (c for c in contents.free if c is not content)
    said = [np.isin(c.codes, [n for n, word in enumerate(c.marks) if told(word) is False]) for c in others]
    merits = [
        (
            is_planned_end(word) or any(np.array_equal(np.flatnonzero(own), rows) for own in said),
            bool(at_top[rows].sum() == at_top.sum() > 1),
            word == usual,
            times[rows].mean(),
        )
        for word, rows in zip(marks, content.rows_by_level(), strict=True)
    ]
    ranked = sorted(zip(merits, marks, strict=True), reverse=True)
    return list(dict.fromkeys(word for _, word in ranked))


def _stated(source: Source, contents: Contents, status: Content) -> list[str]:
    marks = [mark(cell) for cell in status.levels]
    title, remarks = source.columns.title(status.column), source.columns.header.remarks(source.rows)
    of_yes = {"failed": True, "suspended": False}.get(source.columns.status or "")
    key = status_key(set(marks), title, of_yes, remarks, source.options.statuses)
    kinds = [key[marks[code]] for code in status.codes.tolist()]
    unknown: dict[str, list[int]] = {}
    rejected = source.rejected
    for row, cell, kind in zip(source.rows, status.cells, kinds, strict=True):
        if isinstance(cell, CellError):
            source.reject(row, status.column, cell.reason or "give a status", offer=False)
        elif not kind and row not in rejected:
            unknown.setdefault(mark(cell), []).append(row)
    if unknown:
        source.doubts += _doubts(source, contents, status, unknown, key)
    elif codes := sorted(word for word in key if told(word) is None and key[word]):
        read = ", ".join(f"{word or 'empty'} is {MEANINGS[key[word]]}" for word in codes)
        source.notes.append(f'In "{title}", {read}.')
    # Where every row has a date, that of a running unit is when it was last seen.
    if "failure_date" in source.used and not all(dated := has_dates(source, "failure_date")):
        for row, kind, has_date in zip(source.rows, kinds, dated, strict=True):
            if has_date and kind == "suspended":
                source.reject(
                    row, status.column, "the row has a failure date too: correct the one or the other", offer=False
                )
    return kinds


def _are_inspections(contents: Contents) -> bool:
    """Whether each time has two rows with counts, as when units are inspected once at that age."""
    time = contents.of("times")
    return bool(time and contents.of("counts") and len(time.cells) >= 1.8 * len(time.levels) > 4)


def _doubts(
    source: Source, contents: Contents, status: Content, unknown: dict[str, list[int]], key: dict[str, str]
) -> list[Doubt]:
    grid, edit = source.grid, 'write "failed" or "suspended" in every row'
    words = [word for word in likelier_running(status, contents) if word in unknown]
    lines = sorted(grid.lines[row] for rows in unknown.values() for row in rows)
    if len(words) == len(key) == 2 and not (contents.of("last_good") or "" in words):
        answers = []
        for running, failed in (words, words[::-1]):
            pair = {failed: "failed", running: "suspended"}
            given = {word: pair[word] for word in pair if word in YES} if {*words} <= YES | NO else pair
            answers.append(Answer(f"{failed} is a failure and {running} a unit still running", statuses=given or pair))
        if _are_inspections(contents):
            found = [
                Answer(f"{a} had failed by then and {b} had not", statuses={a: "left", b: "suspended"})
                for b, a in (words, words[::-1])
            ]
            answers = found + answers
        problem = f"nothing says which of {' and '.join(sorted(words))} is a failure under {status.name}"
        return [Doubt(problem, edit, answers, lines)]
    named = [word for word in words if word and not is_suspension(word) and not word.lstrip("-").isdecimal()]
    if len(named) > 1 and (len(words) > _MOST_ASKED or {*key.values()} == {"", "suspended"}):
        listed = ", ".join(f'"{word}"' for word in named[:_MOST_ASKED]) + ", ..." * (len(named) > _MOST_ASKED)
        answers = [status.used_as("modes", "each of them is a way of failing")]
        answers += [Answer(f"{word} is a unit still running", statuses={word: "suspended"}) for word in named[:3]]
        return [Doubt(f"{status.name} holds {listed}, which are no known statuses", edit, answers, lines)]
    doubts = []
    for word in words[:_MOST_ASKED]:
        rows = unknown[word]
        kinds = ["suspended", "failed"][:: 1 if word == words[0] and "suspended" not in key.values() else -1]
        low, high = contents.of("last_good"), contents.of("times")
        if low and high:
            own = np.array([mark(cell) == word for cell in status.cells])
            if np.all(low.numbers[own] < high.numbers[own]) and np.all(np.isfinite(high.numbers[own])):
                kinds = ["interval", "suspended"]
            else:
                kinds.insert(0 if np.all(high.numbers[own] <= np.nanmin(high.numbers)) else 2, "left")
        elif word == "l" or (word.lstrip("-").isdecimal() and len(key) > 2):
            kinds.append("left")
        answers = [Answer(f"that is {MEANINGS[kind]}", statuses={word: kind}) for kind in kinds]
        where = (
            grid.cell(rows[0], status.column)
            if len(rows) == 1
            else f"{status.name} is {shown(grid.at(rows[0], status.column))} in {grid.places(rows, 12)}"
        )
        doubts.append(Doubt(f"{where}, which is not a known status", edit, answers, [grid.lines[row] for row in rows]))
    return doubts
