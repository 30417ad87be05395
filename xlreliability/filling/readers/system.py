"""A list of parts, with the system's structure in any cell of the file."""

import re
from dataclasses import replace

from xlreliability.filling.columns.meanings import meanings_for
from xlreliability.filling.options import Options
from xlreliability.filling.reading import Reading
from xlreliability.filling.rows.table import read_table
from xlreliability.filling.source import Source
from xlreliability.tabular.cells import Cell, Grid, as_text
from xlreliability.tabular.doubts import Answer, Doubt, UnclearFileError
from xlreliability.templates.kit import DataTable

_LABEL = re.compile(r"(?:system )?(?:structure|logic)|структура", re.IGNORECASE)
_LABELLED = re.compile(rf"(?:{_LABEL.pattern})\s*[:=]\s*(.*)", re.IGNORECASE | re.DOTALL)
_OTHER_DISTRIBUTION = re.compile(r"(?:log[- ]?)?(?:normal|logistic)|gamma|gumbel|(?:лог)?нормальн\w+", re.IGNORECASE)
_LOGIC = re.compile(r"\b(?:AND|OR)\b|\d\s+OF\b", re.IGNORECASE)
_SEVERAL = {"count", "units"}


def recognise(grids: list[Grid], options: Options) -> str:
    """Why the file plainly describes a system, or ""."""
    return "it gives the structure of a system" if _LOGIC.search(_structure(grids)[0]) else ""


def read(table: DataTable, grids: list[Grid], options: Options) -> Reading:
    """The parts' columns, copied."""
    structure, grids = _structure(grids)
    _check_columns(Source(grids, meanings_for(table), options))
    reading = read_table(table, grids, options)
    if not structure:
        return replace(reading, notes=[*reading.notes, "The file gives no structure: type it on the Summary sheet."])
    return replace(reading, inputs={**reading.inputs, "structure": structure})


def _structure(grids: list[Grid]) -> tuple[str, list[Grid]]:
    """The text after, below or beside the label "Structure", and the grids without it."""
    for place, grid in enumerate(grids):
        for row, cells in enumerate(grid.rows):
            for column, cell in enumerate(cells):
                text = cell if isinstance(cell, str) else ""
                if not ((match := _LABELLED.fullmatch(text)) or _LABEL.fullmatch(text)):
                    continue
                rows: list[list[Cell]] = [list(cells) for cells in grid.rows]
                parts = [match[1] if match else None, *cells[column + 1 :]]
                in_header = not match and sum(map(bool, parts)) > 1 and not _LOGIC.search(" ".join(map(as_text, parts)))
                if not any(cells[:column]) and any(parts) and not in_header:  # a delimiter may have split its line
                    found, rows[row] = ", ".join(as_text(part) for part in parts if part), []
                else:
                    below = [n for n in range(row + 1, len(rows)) if grid.at(n, column) is not None]
                    found = " ".join(dict.fromkeys(as_text(grid.at(n, column)) for n in below))
                    for n in (row, *below):
                        rows[n][column] = None
                kept = [n for n, cells in enumerate(rows) if any(cell is not None for cell in cells)]
                rest = replace(grid, rows=[rows[n] for n in kept], lines=[grid.lines[n] for n in kept])
                return found, [*grids[:place], *[rest] * bool(kept), *grids[place + 1 :]] or grids
    return "", grids


def _check_columns(source: Source) -> None:
    """Refuses what would change the answer, but has no place in the template."""
    doubts, columns = [], source.columns
    if not source.used.keys() & {"part_mtbfs", "part_scales"}:
        doubts.append(columns.not_found(columns.meanings["part_mtbfs"]))
    for column in columns.free:
        cells, title = source.grid.column(column, source.rows), f'"{columns.title(column)}"'
        leave = [Answer("it does not matter", ignore=[columns.key(column)])]
        if other := next(filter(_OTHER_DISTRIBUTION.fullmatch, map(as_text, cells)), None):
            edit = "give the scale and shape of a Weibull distribution, or an MTBF for a constant failure rate"
            doubts.append(Doubt(f'{title} names the distribution "{other}"', edit))
        elif columns.headings[column].notions & _SEVERAL and set(map(as_text, cells)) - {"", "1"}:
            doubts.append(Doubt(f"{title} may count several parts in a row", "give each its own row and name", leave))
    if doubts:
        raise UnclearFileError(*doubts)
