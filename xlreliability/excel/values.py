"""Cells as xlwings hands them over, and as it takes them back."""

import sys
from datetime import datetime
from decimal import Decimal
from typing import Any

from xlreliability.cells.dates import day_number
from xlreliability.cells.values import Cell, CellError, Grid

# Each error's number in VBA. xlwings knows only the first seven by name.
CLASSIC_ERRORS = {
    "#NULL!": 2000,
    "#DIV/0!": 2007,
    "#VALUE!": 2015,
    "#REF!": 2023,
    "#NAME?": 2029,
    "#NUM!": 2036,
    "#N/A": 2042,
}
ERRORS = CLASSIC_ERRORS | {
    "#GETTING_DATA": 2043,
    "#SPILL!": 2045,
    "#CONNECT!": 2046,
    "#BLOCKED!": 2047,
    "#UNKNOWN!": 2048,
    "#FIELD!": 2049,
    "#CALC!": 2050,
}
# What the add-in sends for a reference such as (A1:A5,C1:C5).
SEVERAL_AREAS = "#AREAS!"
# Excel refuses a whole array that holds a longer text, and cuts a help text there.
LONGEST_TEXT = 255

_COM_ERROR_BASE = -2146828288
_ERROR_NUMBERS = range(2000, 2100)
_CODES = {number: code for code, number in ERRORS.items()}
_FROM_TEXT = {code: CellError(code) for code in ERRORS} | {
    SEVERAL_AREAS: CellError("#VALUE!", "an argument is made of separate areas; select one block of cells")
}


def from_excel(rows: list[list[Any]] | None) -> Cell | Grid:
    """One argument, which xlwings gives as rows, or as None where it was omitted."""
    if rows is None:
        return None
    grid = [[cell if type(cell) is float else _read(cell) for cell in row] for row in rows]
    return grid[0][0] if len(grid) == 1 == len(grid[0]) else grid


def to_excel(result: Cell | Grid) -> Any:
    """A result. An error travels as its code, which the add-in and xlwings Lite turn into a real error."""
    if isinstance(result, list):
        return [[_written(cell) for cell in row] for row in result]
    return _written(result)


def _read(cell: Any) -> Cell:
    if isinstance(cell, str):
        return _FROM_TEXT.get(cell, cell)
    if type(cell) is int and cell - _COM_ERROR_BASE in _ERROR_NUMBERS:
        return CellError(_CODES.get(cell - _COM_ERROR_BASE, "#VALUE!"))
    # xlwings Lite gives whole numbers as ints; xlwings' own wrappers give currency and dates their own types.
    if type(cell) in (int, Decimal):
        return float(cell)
    if isinstance(cell, datetime):
        return day_number(cell)
    return cell


def _written(cell: Cell) -> Cell:
    if isinstance(cell, CellError):
        return cell.code if cell.code in (CLASSIC_ERRORS if sys.platform == "emscripten" else ERRORS) else "#VALUE!"
    if not isinstance(cell, str):
        return cell
    if cell in ERRORS:  # RELIABILITY_ERRORS lists codes as text; the space keeps them text
        return f"{cell} "
    return cell if len(cell) <= LONGEST_TEXT else f"{cell[: LONGEST_TEXT - 1]}…"
