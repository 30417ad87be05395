"""The sheets of an .xls, .xlsb or .ods workbook as grids. python-calamine gives their saved values."""

import datetime
import io
import zipfile
from contextlib import suppress
from typing import Any

from xlreliability.errors import InputError
from xlreliability.headless import SAVE_AS_XLSX, limits
from xlreliability.headless.addresses import Area
from xlreliability.tabular.cells import Cell, Grid
from xlreliability.tabular.sheets import as_rows

COMPOUND_FILE = bytes.fromhex("d0cf11e0")


def is_other_workbook(data: bytes) -> bool:
    """Whether the bytes are a workbook of one of these kinds."""
    sizes = {}
    with suppress(zipfile.BadZipFile, NotImplementedError, ValueError), zipfile.ZipFile(io.BytesIO(data)) as archive:
        sizes = {part.filename: part.file_size for part in archive.infolist()}
    if "content.xml" in sizes or "xl/workbook.bin" in sizes:
        limits.check(sum(sizes.values()), limits.UNPACKED_BYTES, "bytes unpacked")
        return True
    return data.startswith(COMPOUND_FILE)


def read_other_sheets(data: bytes) -> list[Grid]:
    """Every worksheet. An error value reads as an empty cell."""
    import python_calamine as calamine

    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        tabs = [tab for tab in book.sheets_metadata if tab.typ == calamine.SheetTypeEnum.WorkSheet]
        sheets = [(book.get_sheet_by_name(tab.name), tab.visible != calamine.SheetVisibleEnum.Visible) for tab in tabs]
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic in the library's Rust code is no Exception
        raise InputError(
            f"the .xls or .ods workbook is damaged or encrypted; {SAVE_AS_XLSX} with no password"
        ) from None
    return [_grid(sheet, hidden) for sheet, hidden in sheets]


def _grid(sheet: Any, hidden: bool) -> Grid:
    limits.check((sheet.total_height + 1) * (sheet.total_width + 1), limits.CELLS, "cells in one sheet")
    cells = {
        (row, column): _cell(value)
        for row, values in enumerate(sheet.to_python(skip_empty_area=False), 1)
        for column, value in enumerate(values, 1)
        if value != ""
    }
    merged = [Area(a[0] + 1, a[1] + 1, b[0] + 1, b[1] + 1) for a, b in sheet.merged_cell_ranges or ()]
    rows = as_rows(cells, merged)
    return Grid([*rows.values()], [*rows], sheet=sheet.name, hidden=hidden)


def _cell(value: Any) -> Cell:
    if isinstance(value, datetime.time):
        return datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if type(value) is datetime.date:
        return datetime.datetime.combine(value, datetime.time())
    return float(value) if type(value) is int else value
