"""The cases for one workbook: a header of its inputs, and a row of values for each case."""

import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from xlreliability.batch.typed import typed_value
from xlreliability.cells.values import CellError, is_blank, shown
from xlreliability.errors import InputError
from xlreliability.files import PathLike
from xlreliability.headless.addresses import column_letters
from xlreliability.headless.names import Directory, Name, Range
from xlreliability.tabular.cells import Cell, Grid
from xlreliability.tabular.grids import read_grid
from xlreliability.tabular.options import FileOptions
from xlreliability.tabular.values.dates import is_date, read_dates
from xlreliability.tabular.values.numbers import is_number, read_numbers

_LABEL = "case"
_TITLE_ROWS = 20


class Cases(NamedTuple):
    """Each row is a case's number or name, and the inputs that it sets."""

    columns: tuple[str, ...]
    rows: list[tuple[int | str, dict[str, Any]]]
    notes: tuple[str, ...] = ()


def given_cases(cases: Any, directory: Directory) -> Cases:
    """From mappings like the `inputs` of `recalc`, or from a data frame, whose blanks are like a file's."""
    if hasattr(cases, "notna"):
        rows = zip(cases.to_dict("records"), cases.notna().to_dict("records"), strict=True)
        cases = [{ref: value for ref, value in row.items() if filled[ref]} for row, filled in rows]
    records = list(cases) if isinstance(cases, Iterable) else [cases]
    if not all(isinstance(record, Mapping) for record in records):
        raise InputError('the cases are not rows of inputs; give a file, or a list like [{"repair_time": 12}]')
    return _cases(list(dict.fromkeys(ref for record in records for ref in record)), records, directory)


def read_cases(path: PathLike, directory: Directory, options: FileOptions) -> Cases:
    """From a CSV, TSV or workbook. A blank cell sets nothing."""
    try:
        grid = read_grid(path, sheet=options.sheet, encoding=options.encoding, delimiter=options.delimiter)
        top = _header_row(grid, directory)
        notes = [*grid.notes, *[f"The header was taken from {grid.place(top)}."] * (top > 0)]
        rows = range(top + 1, len(grid.rows))
        headings = _headings(grid, top)
        _check_columns(list(headings.values()), directory)
        if not rows:
            raise InputError("there is a header but no case; add a row of values for each")
        inputs = [column for column, heading in headings.items() if not _is_label(heading, directory)]
        cells = _values(grid, rows, inputs, options, notes)
    except InputError as fault:
        raise InputError(f"{os.fspath(path)}: {fault}") from None
    records = [
        {ref: cells.get((row, at), grid.at(row, at)) for at, ref in headings.items() if grid.at(row, at) is not None}
        for row in rows
    ]
    return _cases(list(headings.values()), records, directory)._replace(notes=tuple(notes))


def _cases(headings: list[str], records: Iterable[Mapping[str, Any]], directory: Directory) -> Cases:
    label = next((heading for heading in headings if _is_label(heading, directory)), "")
    columns = tuple(heading for heading in headings if heading != label)
    for ref in columns:
        _cells(ref, directory)
    rows = [
        (_name(record.get(label), number), {ref: record[ref] for ref in columns if ref in record})
        for number, record in enumerate(records, 1)
    ]
    return Cases(columns, rows)


def _name(label: Any, number: int) -> int | str:
    return number if is_blank(label) else shown(label) if isinstance(label, float) else str(label)


def _is_label(heading: str, directory: Directory) -> bool:
    return str(heading).casefold() == _LABEL and not _is_known(heading, directory)


def _is_known(heading: object, directory: Directory) -> bool:
    with suppress(InputError):
        return isinstance(heading, str) and bool(directory.find(heading))
    return False


def _cells(ref: str, directory: Directory) -> Range:
    try:
        target = directory.find(ref)
    except InputError as fault:
        raise InputError(f"the column {ref} is no input: {fault}") from None
    if isinstance(target, Name):
        raise InputError(f"the column {ref} stands for ={target.formula}, not for cells; set the cells that it uses")
    return target


def _check_columns(headings: list[str], directory: Directory) -> None:
    seen: dict[Range | None, str] = {}
    for heading in headings:
        target = None if _is_label(heading, directory) else _cells(heading, directory)
        if target in seen:
            raise InputError(f"the columns {seen[target]} and {heading} set the same thing; remove one")
        seen[target] = heading
    if set(seen) == {None}:
        raise InputError("no column is an input; head each with a defined name, or a cell like Sheet1!A1")


def _header_row(grid: Grid, directory: Directory) -> int:
    """The first of the rows of text that name most inputs, or where none names any, the first of the widest."""
    rows = [[cell for cell in row if cell is not None] for row in grid.rows[:_TITLE_ROWS]]
    known = [0 if any(map(is_number, row)) else sum(_is_known(cell, directory) for cell in row) for row in rows]
    merits = known if any(known) else list(map(len, rows))
    return merits.index(max(merits))


def _headings(grid: Grid, top: int) -> dict[int, str]:
    """By column. A value under no heading may be half of a number that was split at its comma."""
    headings = {column: str(cell) for column, cell in enumerate(grid.rows[top]) if cell is not None}
    for row in range(top + 1, len(grid.rows)):
        for column, cell in enumerate(grid.rows[row]):
            if cell is not None and column not in headings:
                remedy = f"name its input in column {column_letters(column + 1)} of {grid.place(top)}, or remove it"
                raise grid.fault(row, column, f", under no heading; {remedy}")
    return headings


def _values(
    grid: Grid, rows: range, columns: list[int], options: FileOptions, notes: list[str]
) -> dict[tuple[int, int], Any]:
    """By row and column, what each cell would be if it were typed in."""
    cells: dict[tuple[int, int], Any] = {}
    for column in columns:
        numbers = read_numbers(grid, rows, column, beside=columns, decimal=options.decimal)
        cells |= {(row, column): cell for row, cell in zip(rows, numbers, strict=True)}
    dates = [at for at, cell in cells.items() if is_date(cell) and not isinstance(cell, float)]
    cells |= read_dates(grid, dates, options.date_order, notes)
    cells = {at: _typed(grid, *at, cell) for at, cell in cells.items()}
    for column in columns:
        texts = [row for row in rows if isinstance(cells[row, column], str) and cells[row, column]]
        if texts and any(isinstance(cells[row, column], float) for row in rows):
            notes.append(f"Text among numbers was typed in as text: {grid.fault(texts[0], column, '.')}")
    return cells


def _typed(grid: Grid, row: int, column: int, cell: Cell) -> Any:
    if isinstance(cell, CellError):
        raise grid.fault(row, column, f"; {cell.reason or 'correct it'}")
    if isinstance(text := grid.at(row, column), str) and text.startswith("'"):
        cell = text  # the reader of numbers takes an apostrophe for a space
    try:
        return typed_value(cell) if isinstance(cell, str) else cell
    except ValueError:
        raise grid.fault(row, column, ", no valid date or number; correct it, or put ' first for text") from None
