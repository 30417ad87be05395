"""A workbook's sheets as grids. The headless host's reader opens it, so the same limits and refusals hold."""

import datetime
import re
from contextlib import suppress
from xml.etree.ElementTree import Element

from xlreliability.cells.dates import DAY_ZERO, DAY_ZERO_1904
from xlreliability.cells.values import CellError
from xlreliability.headless import Book, Report, limits, recalc_bytes
from xlreliability.headless.addresses import Area, Position, column_number, unquoted
from xlreliability.tabular.cells import MERGED, Cell, Grid, trimmed

_STYLED = re.compile(r'<c r="([A-Z]+)(\d+)"[^>]*?\ss="(\d+)"')
_LITERAL = re.compile(r'"[^"]*"|\\.|\[[^\]]*\]')
_UNTRUSTED = CellError("a formula with no trusted value", "open the workbook in Excel or Calc and save it")


def read_sheets(data: bytes) -> list[Grid]:
    """Every worksheet. A formula gives its saved value; a workbook that was never calculated is calculated first."""
    book = Book(data)
    root = book.package.tree(book.part)
    hidden = {tab.get("name") for tab in root.iter("sheet") if tab.get("state", "visible") != "visible"}
    day_zero = DAY_ZERO_1904 if book.date1904 else DAY_ZERO
    report = recalc_bytes(data)[0] if _is_uncalculated(book, root) else None
    formats = _time_formats(book)
    grids = []
    for index, sheet in enumerate(book.sheets):
        cells: dict[Position, Cell] = dict(book.stored(index).items())
        notes = []
        if report and len(sheet.formulas):
            notes.append("The workbook was saved uncalculated, so its formulas were calculated first.")
            cells |= _results(book, index, report)
        for letters, row, style in _STYLED.findall(sheet.rows) if formats else ():
            if style in formats and isinstance(days := cells.get(at := (int(row), column_number(letters))), float):
                cells[at] = _moment(days, None if formats[style] else day_zero)
        rows = as_rows(cells, sheet.merged)
        if concealed := len(rows.keys() & sheet.hidden_rows):
            notes.append(f"Hidden or filtered rows are read like the others; the sheet has {concealed:,}.")
        names = _names(book, sheet.name)
        grids.append(Grid([*rows.values()], [*rows], "", sheet.name, sheet.name in hidden, (*notes,), names, day_zero))
    return grids


def _is_uncalculated(book: Book, root: Element) -> bool:
    """Libraries save a formula with no value, or with a 0 and a request to calculate on opening."""
    requested = any(setting.get("fullCalcOnLoad") in ("1", "true") for setting in root.iter("calcPr"))
    formulas = ((index, at) for index, sheet in enumerate(book.sheets) for at in sheet.formulas.index)
    return any(requested or at not in book.stored(index) for index, at in formulas)


def _results(book: Book, sheet: int, report: Report) -> dict[Position, Cell]:
    labels = {at: book.directory.label((sheet, *at)) for at in book.sheets[sheet].formulas.index}
    return {at: _UNTRUSTED if label in report.warnings else report.values[label] for at, label in labels.items()}


def _time_formats(book: Book) -> dict[str, bool]:
    """The styles that show a number as a date (False) or as a length of time (True)."""
    from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format  # slow to import

    found = {}
    for part in book.package.related(book.part, "styles"):
        root = book.package.tree(part)
        codes = {str(number): code for number, code in BUILTIN_FORMATS.items()}
        codes |= {code.get("numFmtId", ""): code.get("formatCode", "") for code in root.iterfind("numFmts/numFmt")}
        for index, style in enumerate(root.iterfind("cellXfs/xf")):
            code = codes.get(style.get("numFmtId", ""), "").lower()
            if is_date_format(code) or is_timedelta_format(code):
                found[str(index)] = is_timedelta_format(code) or not re.search("[dy]|mmm", _LITERAL.sub("", code))
    return found


def _moment(days: float, day_zero: datetime.datetime | None) -> Cell:
    with suppress(OverflowError, ValueError):
        length = datetime.timedelta(milliseconds=round(days * 86_400_000))
        return day_zero + length if day_zero else length
    return days


def as_rows(cells: dict[Position, Cell], merged: list[Area]) -> dict[int, list[Cell]]:
    """The rows that are not blank, by their numbers."""
    cells = {at: trimmed(cell) if isinstance(cell, str) else cell for at, cell in cells.items()}
    cells = {at: cell for at, cell in cells.items() if cell is not None}
    used = {row for row, _ in cells}
    for area in merged:
        if area.height > 1 and (area.top, area.left) in cells:
            cells |= {(row, area.left): MERGED for row in range(area.top + 1, area.bottom + 1) if row in used}
    widths = dict(sorted(cells))
    limits.check(sum(widths.values()), limits.CELLS, "cells in the rows of one sheet")
    return {row: [cells.get((row, column)) for column in range(1, width + 1)] for row, width in widths.items()}


def _names(book: Book, sheet: str) -> dict[str, Area]:
    found = {}
    for name in book.directory.names.values():
        owner, _, address = name.formula.rpartition("!")
        if unquoted(owner) == sheet and (area := Area.parse(address)):
            found[name.name] = area
    return found
