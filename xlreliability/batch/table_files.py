"""A table as a CSV file or a workbook. Numbers keep every digit, and text stays text."""

import csv
import datetime
import io
import sys
import zipfile
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from xlreliability import files
from xlreliability.cells.values import CellError
from xlreliability.errors import InputError
from xlreliability.headless.addresses import LAST_COLUMN, LAST_ROW

SUFFIXES = (".csv", ".xlsx")

_MARK = "Results gathered by xlreliability recalc"
_FORMULA_STARTS = ("=", "+", "-", "@")
_STORED_ERRORS = ("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A")
_WIDTHS = 12, 50


def check_target(path: Path) -> None:
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(f"a table cannot be saved as {path}; end that name in .csv or .xlsx")
    files.check_writable(path, path)


def is_ours(path: Path) -> bool:
    """Whether this workbook is a table from `save`, and so not one of the user's own."""
    with suppress(OSError, KeyError, zipfile.BadZipFile), zipfile.ZipFile(path) as archive:
        return _MARK.encode() in archive.open("docProps/core.xml").read(100_000)
    return False


def save(rows: list[list[Any]], path: Path) -> None:
    check_target(path)
    # Without the mark, Excel reads a CSV file in the computer's own code page.
    data = csv_text(rows, "\r\n").encode("utf-8-sig") if path.suffix.lower() == ".csv" else _workbook(rows)
    files.write_atomically(path, data)


def csv_text(rows: list[list[Any]], line_end: str) -> str:
    """Text that a spreadsheet would take for a formula gets a leading apostrophe."""
    stream = io.StringIO()
    csv.writer(stream, lineterminator=line_end).writerows(
        ["'" * (isinstance(cell, str) and cell.lstrip().startswith(_FORMULA_STARTS)) + text(cell) for cell in row]
        for row in rows
    )
    return stream.getvalue()


def text(cell: Any) -> str:
    """A result or an input with all its digits."""
    cell = _plain(cell)
    if isinstance(cell, datetime.datetime):
        return cell.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    # A file's name may hold bytes that are no letters.
    return "" if cell is None else str(cell).encode(errors="backslashreplace").decode()


def _plain(cell: Any) -> Any:
    """An input from Python may be one of numpy's scalars, or NaN for a blank."""
    cell = cell.item() if isinstance(cell, np.number | np.bool_) else cell
    return cell if cell == cell else None


class _Exact(float):
    """XlsxWriter formats numbers to 16 digits, one too few to tell all floats apart."""

    def __format__(self, _: str) -> str:
        return repr(float(self)).removesuffix(".0")


def _workbook(rows: list[list[Any]]) -> bytes:
    import xlsxwriter

    if len(rows) > LAST_ROW or len(rows[0]) > LAST_COLUMN:
        raise InputError(f"the table is {len(rows):,}×{len(rows[0]):,} cells, too large for a sheet; save it as .csv")
    buffer = io.BytesIO()
    options = {"in_memory": True, "default_date_format": "yyyy-mm-dd hh:mm", "remove_timezone": True}
    with xlsxwriter.Workbook(buffer, options) as book:
        book.set_properties({"comments": _MARK})
        sheet = book.add_worksheet("Results")
        sheet.set_row(0, None, book.add_format({"bold": True}))
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, len(rows) - 1, len(rows[0]) - 1)
        for column, cells in enumerate(zip(*rows, strict=True)):
            width = max(len(text(cell)) + 4 for cell in cells if not isinstance(cell, float))
            dates = any(isinstance(cell, datetime.date) for cell in cells)
            sheet.set_column(column, column, min(max(width + 6 * dates, _WIDTHS[0]), _WIDTHS[1]))
            for row, cell in enumerate(cells):
                _write(sheet, row, column, _plain(cell))
    return buffer.getvalue()


def _write(sheet: Any, row: int, column: int, cell: Any) -> None:
    if isinstance(cell, CellError):  # a real error, which a sum over the column cannot pass over
        code = cell.code if cell.code in _STORED_ERRORS else "#VALUE!"
        sheet.write_formula(row, column, f"={code}", None, code)
    elif isinstance(cell, bool | datetime.date):
        sheet.write(row, column, cell)
    elif isinstance(cell, int | float) and abs(cell) <= sys.float_info.max:
        sheet.write_number(row, column, _Exact(cell))
    elif (words := text(cell)).startswith("<r>"):  # XlsxWriter would take this for its own markup
        sheet.write_rich_string(row, column, "<", "r", words[2:])
    elif words:
        sheet.write_string(row, column, words)
