"""The text that INDIRECT is given, as a plain address. The calculator knows no tables, spills or R1C1."""

import re

from xlreliability.headless.addresses import LAST_COLUMN, LAST_ROW, Area, Place, column_letters, sheet_prefix, unquoted
from xlreliability.headless.errors import FormulaError
from xlreliability.headless.rewrite.workbook_context import WorkbookContext
from xlreliability.headless.xlsx import references

_R1C1 = re.compile(r"(?:(R)(?:(\d{1,7})|\[([+-]?\d{1,7})\])?)?(?:(C)(?:(\d{1,5})|\[([+-]?\d{1,5})\])?)?", re.IGNORECASE)


def plain_address(text: str, a1_style: bool, caller: Place, workbook: WorkbookContext) -> str:
    """Text that is no reference stays as it is, or raises the `FormulaError` that Excel gives."""
    book = workbook.book
    if (defined := book.directory.name(text, caller[0])) and defined.formula.endswith("]"):
        text = defined.formula  # a name for part of a table
    name, bracket, specifier = text.partition("[")
    if bracket and specifier.endswith("]") and (table := book.tables.get(name.casefold())):
        area, this_row = references.table_part(table, bracket + specifier)
        if this_row and not area.top <= caller[1] <= area.bottom:
            raise FormulaError("#REF!", "")
        area = area._replace(top=caller[1], bottom=caller[1]) if this_row else area
        return sheet_prefix(book.sheets[table.sheet].name) + area.absolute
    owner, mark, cells = text.rpartition("!")
    if cells.endswith("#") and (first := Area.parse(cells[:-1])):
        sheet = book.directory.sheet(unquoted(owner)) if mark else caller[0]
        spill = None if sheet is None else workbook.spills.get((sheet, first.top, first.left))
        return owner + mark + spill.absolute if spill else text
    if a1_style or book.directory.name(cells, caller[0]) or text.casefold() in book.tables:
        return text
    corners = [_corner(corner, caller) for corner in cells.split(":")]
    return owner + mark + ":".join(corners if len(corners) > 1 or Area.parse(corners[0]) else corners * 2)


def _corner(text: str, caller: Place) -> str:
    """`R2C[-1]`, `R2` or `C[1]` in the A1 style."""
    match = _R1C1.fullmatch(text)
    if not text or match is None:
        raise FormulaError("#REF!", "")
    has_row, row, down, has_column, column, across = match.groups()
    row = int(row) if row else (caller[1] + int(down or 0) - 1) % LAST_ROW + 1
    column = int(column) if column else (caller[2] + int(across or 0) - 1) % LAST_COLUMN + 1
    if not Area.at(row, column).on_sheet:
        raise FormulaError("#REF!", "")
    return (column_letters(column) if has_column else "") + (str(row) if has_row else "")
