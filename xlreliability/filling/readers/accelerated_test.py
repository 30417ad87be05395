"""Reads a log of lives with one or two columns of stresses."""

from dataclasses import replace
from typing import Any

import numpy as np

from xlreliability.filling.columns.headings import Heading
from xlreliability.filling.lives.log import Log
from xlreliability.filling.lives.meanings import log_meanings
from xlreliability.filling.lives.unused import doubts_over_unused
from xlreliability.filling.options import Options
from xlreliability.filling.reading import Reading
from xlreliability.filling.source import Source
from xlreliability.filling.stresses.columns import NAMES, match_test, read_levels
from xlreliability.filling.stresses.doubts import doubts_over_factors, doubts_over_set_times, fit
from xlreliability.filling.stresses.kinds import kind_of
from xlreliability.tabular.cells import Grid
from xlreliability.tabular.doubts import Answer, Doubt, UnclearFileError
from xlreliability.templates.accelerated_test.data import TABLE
from xlreliability.templates.accelerated_test.stresses import BOTH
from xlreliability.templates.kit import DataTable

_MOST_LEVELS = 12  # with more, the column is likelier a reading from the field than a setting of a test
_HEADER_ROWS = 30


def read(table: DataTable, grids: list[Grid], options: Options) -> Reading:
    """The lives with their stresses, and for each stress the likeliest relation."""
    return _read(table, grids, options)[0]


def recognise(grids: list[Grid], options: Options) -> str:
    """Why the file is plainly a stress test: a few levels of a named stress, which fix its effect on life."""
    cells = {cell for grid in grids for row in grid.rows[:_HEADER_ROWS] for cell in row if isinstance(cell, str)}
    if not any(kind_of(Heading(cell)).named for cell in cells):
        return ""
    reading, fitted = _read(TABLE, grids, options)
    levels = len({row[3:] for row in reading.rows})
    if not fitted or levels > min(_MOST_LEVELS, sum(float(row[2] or 1) for row in reading.rows) / 2):
        return ""
    headers = " and ".join(f'"{reading.columns[name]}"' for name in NAMES if name in reading.columns)
    return f"its lives were run at {levels} levels of {headers}"


def _read(table: DataTable, grids: list[Grid], options: Options) -> tuple[Reading, bool]:
    """Also whether the regression has a fit."""
    meanings = log_meanings(table)
    meanings |= {name: replace(meanings[name], required=False, by_content=True) for name in NAMES}
    source = Source(grids, meanings, options, match_test)
    names = [name for name in NAMES if name == NAMES[0] or any(cell is not None for cell in source.cells(name))]
    levels, kinds = zip(*(read_levels(source, name) for name in names), strict=True)
    log = Log(source, table)
    source.doubts += doubts_over_unused(log)
    if any(life.entry or life.last_good is not None for life in log.lives):
        problem = "the log has late entries or failures found at inspections, which this template cannot take"
        answer = Answer("a fit for each level will do", template="life-data")
        raise UnclearFileError(Doubt(problem, "give each failure its exact time", [answer]))
    stresses, relations = np.array(levels, float).T, [kind.relation for kind in kinds]
    if log.lives:
        source.doubts += [*doubts_over_set_times(log), *doubts_over_factors(log, stresses, relations)]
    source.complete(source.rows)
    if not log.lives:
        raise UnclearFileError(Doubt("every count is 0", "give the numbers of units"))
    if not log.has_status:
        source.notes.append("No status is given: every unit was taken as failed.")

    inputs: dict[str, Any] = dict(log.inputs)
    for stress, kind in zip(BOTH, kinds, strict=False):
        inputs |= {stress.relation: kind.relation, stress.unit: kind.unit or None}
    if source.columns.header.named:
        inputs |= _inputs_of(grids)
        source.notes.append("The stresses keep their relations and units.")
    source.notes.append("A file does not say the stress in use: type it on the Summary.")
    rows = [
        (time, ("failed" if failed else "suspended") if log.has_status else None, units, *(c[record] for c in levels))
        for record, time, failed, units, *_ in log.lives
    ]
    return source.reading(rows, **inputs), fit(log, stresses, relations) is not None


def _inputs_of(grids: list[Grid]) -> dict[str, Any]:
    """The relations and units in a filled template, whose columns' headers tell neither."""
    names = {name for stress in BOTH for name in (stress.relation, stress.unit)}
    return {
        name: grid.at(grid.lines.index(area.top), area.left - 1)
        for grid in grids
        for name, area in grid.names.items()
        if name in names and area.top in grid.lines
    }
