"""Types the user's inputs into a workbook before it is calculated."""

import contextlib
import datetime
import math
from collections.abc import Iterator, Mapping
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from xlreliability.cells.values import Cell, CellError, as_grid, is_range
from xlreliability.errors import InputError
from xlreliability.headless import limits
from xlreliability.headless.addresses import Area, Position, a1
from xlreliability.headless.names import Name
from xlreliability.headless.xlsx import grid
from xlreliability.headless.xlsx.book import Book

_LONGEST_TEXT = 32_767


def set_inputs(book: Book, inputs: Mapping[str, Any]) -> None:
    by_sheet: dict[int, dict[Position, grid.Content]] = {}
    for ref, value in inputs.items():
        target = book.directory.find(ref)
        if isinstance(target, Name):
            raise InputError(f"the name {ref} stands for ={target.formula}, not for cells; set the cells that it uses")
        contents = by_sheet.setdefault(target.sheet, {})
        for position, cell in _spread(ref, value, target.area):
            contents[position] = grid.constant_content(_as_cell(ref, cell, book.date1904))
    for index, contents in by_sheet.items():
        _refuse_protected_cells(book, index, contents)
        sheet = book.sheets[index]
        book.replaced += [(index, *at) for at in contents if at in sheet.formulas.index]
        sheet.set_inputs(contents)


def _spread(ref: str, value: Any, area: Area) -> Iterator[tuple[Position, Any]]:
    """One value fills the range. Rows start at its top left, and the rest is cleared, so no old data stays below."""
    if area.size > limits.ARRAY_CELLS:
        raise InputError(f"{ref} has {area.size:,} cells, over the limit of {limits.ARRAY_CELLS:,}; give fewer")
    if not is_range(value):
        return ((position, value) for position in area.positions())
    if getattr(getattr(value, "dtype", None), "kind", "") in ("M", "m"):  # as a list these would be nanoseconds
        value = np.asarray(value).astype(f"{value.dtype.kind}8[us]")
    rows = as_grid(value)
    if area.height == 1 and len(rows[0]) == 1:
        rows = [[row[0] for row in rows]]
    if len(rows) > area.height or len(rows[0]) > area.width:
        raise InputError(
            f"{ref} is {area.height:,}×{area.width:,} cells but was given {len(rows):,}×{len(rows[0]):,} values; "
            "give a larger range"
        )
    given = Area.at(area.top, area.left, len(rows), len(rows[0]))
    return (((r, c), rows[r - area.top][c - area.left] if given.holds(r, c) else None) for r, c in area.positions())


def _as_cell(ref: str, value: Any, date1904: bool) -> Cell:
    if isinstance(value, np.datetime64 | np.timedelta64):
        value = value.astype(f"{value.dtype.kind}8[us]")
    if isinstance(value, np.generic | np.ndarray):
        value = value.item()
    if isinstance(value, str) and len(value) > _LONGEST_TEXT:
        raise InputError(f"the text for {ref} is over a cell's {_LONGEST_TEXT:,} characters; shorten it")
    if value is None or isinstance(value, str | bool | CellError):
        return value
    if value != value:  # NaN and NaT are how numpy and pandas spell a blank
        return None
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return grid.serial(value, date1904)
    with contextlib.suppress(OverflowError):
        if isinstance(value, Real | Decimal) and math.isfinite(value):
            return float(value)
    raise InputError(f"{ref} was given {value!r:.40}; give a finite number, text, a date, True, False or None")


def _refuse_protected_cells(book: Book, index: int, contents: Mapping[Position, grid.Content]) -> None:
    """Excel allows neither change as a plain edit, and would call the saved file damaged."""
    sheet = book.sheets[index]
    areas = [
        (array.area, f"is part of the array formula in {array.area}; set the cells that it uses")
        for array in sheet.formulas.arrays.values()
        if array.area.size > 1 and not array.dynamic
    ] + [
        (table.area._replace(bottom=table.area.top), f"is a heading of the table {table.name}; set the cells below it")
        for table in book.tables.values()
        if table.sheet == index and table.header_rows
    ]
    for area, reason in areas:
        for position in area.positions() if area.size < len(contents) else contents:
            if position in contents and area.holds(*position):
                raise InputError(f"{sheet.name}!{a1(*position)} {reason}")
