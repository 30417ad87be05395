"""The columns that split a log's lives: by the way in which they failed, and into groups that differ."""

from itertools import compress

import numpy as np

from xlreliability.cells.statuses import told
from xlreliability.filling.columns.contents import Content, Contents
from xlreliability.filling.lives.log import Log
from xlreliability.models.life import subsets
from xlreliability.tabular.cells import as_text

MOST_LEVELS = 40
_LEVEL, _LEVEL_OF_ALL = 0.01, 0.05


def names_modes(content: Content) -> bool:
    """Whether a header is one of failure modes, as "Mode", "Cause of failure" and "Failure type" are."""
    return content.has("mode") or (content.has("failure") and content.has("kind")) or content.says("failure code")


def match_modes(contents: Contents) -> None:
    """In a log with no status, takes a column of modes that calls some units suspended in so many words."""
    columns = contents.columns
    for content in contents.free if not columns.status and "modes" not in columns.used else ():
        running = list(compress(content.marks, content.no_mode)) if content.marks else []
        if names_modes(content) and running and all(told(word) is False or word == "s" for word in running):
            columns.used["modes"] = content.column
            return


def modes_of(log: Log) -> list[str | None]:
    """Each life's failure mode; all None where the log gives fewer than two, or too many to fit."""
    source, failed = log.source, np.zeros(len(log.source.rows), bool)
    failed[[life.record for life in log.lives if life.failed]] = True
    chosen, named = log.contents.of("modes"), source.columns.header.named
    for content in [chosen] if chosen else [] if named else sorted(log.contents.free, key=lambda c: not names_modes(c)):
        if not (content.marks or named) or content.is_dates:
            continue
        names = [None if none else as_text(cell) for cell, none in zip(content.levels, content.no_mode, strict=True)]
        none = np.array([name is None for name in names])[content.codes]
        found = len({(names[code] or "").casefold() for code in np.unique(content.codes[failed])} - {""})
        # Under another header, only blanks for the survivors and for no others show a column to be of modes.
        lined_up = names_modes(content) or (np.array_equal(none, ~failed) and none.sum() > 2 and not content.is_numeric)
        if named or (
            found <= MOST_LEVELS and (chosen or (lined_up and none[~failed].all() and 2 <= found < failed.sum()))
        ):
            source.used["modes"] = content.column
            return [names[content.codes[life.record]] if life.failed else None for life in log.lives]
    return [None] * len(log.lives)


def groups_of(log: Log) -> list[str | None]:
    """Each life's group, by the column that the user names, or else by the one whose groups differ most clearly."""
    source = log.source
    if content := log.contents.of("groups"):
        return [as_text(content.cells[life.record]) or None for life in log.lives]
    units = sum(1 if life.units is None else life.units for life in log.lives)
    splits = (
        [] if source.columns.header.named else [(c, names) for c in log.contents.free if (names := _split(c, units))]
    )
    tested = sorted((_p_value(log, names), n) for n, (_, names) in enumerate(splits))
    # With several columns to try, one would differ by chance more often than the level says.
    differing = [splits[n] for p, n in tested if p < min(_LEVEL, _LEVEL_OF_ALL / len(splits))]
    if not differing:
        return [None] * len(log.lives)
    (content, names), *others = differing
    source.used["groups"] = content.column
    also = f" They also differ by {', '.join(other.name for other, _ in others)}." if others else ""
    source.notes.append(f"The lives differ by {content.name}, so it was taken as their groups.{also}")
    return [names[life.record] or None for life in log.lives]


def _split(content: Content, units: float) -> list[str]:
    """The group of each record, or none where the column cannot be one. A stress with many values is cut in two."""
    if content.has("cost", "repair", "idle", "failure", "mode", "end", "time", "life", "status") and not content.has(
        "stress"
    ):
        return []  # what follows from a life, or from its end, differs with it anyway
    if content.says("notes?|comments?|remarks?"):
        return []
    if 1 < len(content.levels) <= min(MOST_LEVELS, (units + 2) / 3) and not content.is_dates:
        names = [as_text(cell) for cell in content.levels]
        if content.is_numeric:
            names = [
                f"{content.heading.text} {x:g}" if x == x else ""
                for x in content.numbers[np.unique(content.codes, return_index=True)[1]]
            ]
        return [names[code] for code in content.codes.tolist()]
    if content.has("stress") and len(content.finite) == len(content.cells) > 5:
        middle = np.median(content.finite)
        return [f"{content.heading.text} {'over' if x > middle else 'up to'} {middle:g}" for x in content.finite]
    return []


def _p_value(log: Log, names: list[str]) -> float:
    """That of the template's own tests: of equal Weibull scales, and of equal shapes."""
    records, times, failed, counts, entry, last_good = (np.array(part, float) for part in zip(*log.lives, strict=True))
    places: dict[str, int] = {}
    codes = np.array([places.setdefault(name.casefold(), len(places)) for name in names])[records.astype(np.intp)]
    failed, counts, entry = failed > 0, np.nan_to_num(counts, nan=1), np.nan_to_num(entry)
    groups = [codes == code for code in np.unique(codes)]
    if len(groups) < 2 or (not failed.all() and all(failed[rows].all() or not failed[rows].any() for rows in groups)):
        return 1.0  # the status over again
    if all(np.ptp(times[rows]) == 0 for rows in groups):
        return 1.0  # the time over again
    inspected = np.where(np.isnan(last_good), times, last_good) if np.any(last_good >= 0) else None
    whole = subsets.Log(times, failed, counts, entry if entry.any() else None, inspected)
    with np.errstate(all="ignore"):
        scales = subsets.equal_scales_p(whole, np.unique(codes, return_inverse=True)[1])
        shapes = subsets.equal_shapes_p(whole.of_group(rows).sample() for rows in groups)
    found = [p for p in (scales, shapes) if p is not None]
    return min(found, default=1.0) * max(len(found), 1)
