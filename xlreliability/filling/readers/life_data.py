"""Reads a log of lives."""

from xlreliability.filling.layouts.running_totals import note_on_running_total
from xlreliability.filling.lives.groups import groups_of, modes_of
from xlreliability.filling.lives.log import Log
from xlreliability.filling.lives.matching import match_log
from xlreliability.filling.lives.meanings import log_meanings
from xlreliability.filling.lives.unused import doubts_over_unused
from xlreliability.filling.options import Options
from xlreliability.filling.reading import Reading
from xlreliability.filling.source import Source
from xlreliability.tabular.cells import Grid
from xlreliability.tabular.doubts import Answer, Doubt, UnclearFileError
from xlreliability.templates.kit import DataTable
from xlreliability.templates.kit.inputs import Entry


def read(table: DataTable, grids: list[Grid], options: Options) -> Reading:
    """The lives as rows of `table`, which may lack the columns after the counts."""
    source = Source(grids, log_meanings(table), options, match_log)
    log = Log(source, table)
    source.doubts += doubts_over_unused(log)
    source.complete(source.rows)
    if not log.lives:
        raise UnclearFileError(Doubt("every count is 0", "give the numbers of units"))
    if not log.has_status:
        source.notes.append("No status is given: every unit was taken as failed.")
    source.notes += note_on_running_total(log.contents)
    _, times, failed, counts, entry, last_good = zip(*log.lives, strict=True)
    statuses = [("failed" if flag else "suspended") if log.has_status else None for flag in failed]
    entries: dict[str, list[Entry]] = {
        "times": [*times],
        "failed": [*statuses],
        "counts": [*counts],
        "entry": [*entry],
        "last_good": [*last_good],
        "modes": [*modes_of(log)],
        "groups": [*groups_of(log)],
    }
    names = [column.name for column in table.columns]
    if "entry" not in names and (any(entry) or any(age is not None for age in last_good)):
        problem = "the log has late entries or inspections, which this template cannot take"
        raise UnclearFileError(Doubt(problem, "import it into life-data", [Answer("", template="life-data")]))
    if unshown := [name for name in ("modes", "groups") if name in source.used and name not in names]:
        source.notes.append(f"This template fits all rows together; life-data fits the {' and '.join(unshown)} apart.")
    rows = list(zip(*(entries[name] for name in names), strict=True))
    return source.reading(rows, **log.inputs)
