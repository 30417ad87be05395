"""The text that INDIRECT is given, as a plain address. Fault: indirect."""

import re

from xlreliability.headless.addresses import LAST_COLUMN, LAST_ROW, Area, Place, column_letters, unquoted
from xlreliability.headless.errors import FormulaError
from xlreliability.headless.rewrite.workbook_context import WorkbookContext
from xlreliability.headless.xlsx import references

_R1C1 = re.compile(r"(?:(R)(?:(\d{1,7})|\[([+-]?\d{1,7})\])?)?(?:(C)(?:(\d{1,5})|\[([+-]?\d{1,5})\])?)?", re.IGNORECASE)


def plain_address(text: str, a1_style: bool, caller: Place, workbook: WorkbookContext) -> str:
    """The address, with the calculator's name for its sheet. Text that is no reference raises Excel's #REF!."""
    book = workbook.book
    owner, mark, cells = re.sub(r"^(.+!)(.+:)\1", r"\1\2", text.strip()).rpartition("!")  # S!A1:S!A9 is S!A1:A9
    sheet = book.directory.sheet(unquoted(owner)) if mark else caller[0]
    if sheet is None:
        raise FormulaError("#REF!", "")
    if defined := book.directory.name(cells, sheet):
        cells = defined.formula
    name, bracket, specifier = cells.partition("[")
    if table := book.tables.get(name.casefold()):
        area, this_row = references.table_part(table, bracket + specifier or "[]")
        if this_row and not area.top <= caller[1] <= area.bottom:
            raise FormulaError("#REF!", "")
        sheet, cells = table.sheet, (area._replace(top=caller[1], bottom=caller[1]) if this_row else area).absolute
    elif defined and (named := book.directory.range_of(cells)):
        sheet, cells = named.sheet, named.area.absolute
    elif cells.endswith("#") and (first := Area.parse(cells[:-1])):
        cells = spill.absolute if (spill := workbook.spills.get((sheet, first.top, first.left))) else cells
    elif not a1_style:
        corners = [_corner(corner, caller) for corner in cells.split(":")]
        cells = ":".join(corners if len(corners) > 1 or Area.parse(corners[0]) else corners * 2)
    if not Area.parse(cells) or sheet == len(book.sheets):
        raise FormulaError("#REF!", "")
    return f"{references.sheet_alias(sheet)}!{cells}"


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
