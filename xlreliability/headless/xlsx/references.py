"""Works out the cells behind references that the calculator cannot follow: tables, other workbooks, 3-D.

Fault: across-sheets.
"""

import re
from typing import NamedTuple

from xlreliability.headless.addresses import Area
from xlreliability.headless.errors import FormulaError, NotCalculatedError
from xlreliability.headless.xlsx.book import Book, Table

_OTHER_BOOK = re.compile(r".*\[(.+)\](.*)", re.DOTALL)
_ITEM = re.compile(r"\[((?:'.|[^\[\]'])*)\]|([^\[\],:\s][^\[\],:]*)", re.DOTALL)


class TablePart(NamedTuple):
    area: Area
    this_row: bool


def table_part(table: Table, specifier: str) -> TablePart:
    """The cells of `[Hours]`, `[@Hours]`, `[[#This Row],[From]:[To]]`, `[#All]` and the like."""
    inside = specifier[1:-1]
    this_row = inside.startswith("@")
    inside = inside.removeprefix("@")
    items = _items(inside)
    bands = {item.strip().casefold() for item in items if item.startswith("#")}
    columns = [_column(table, item) for item in items if not item.startswith("#")] or [
        table.area.left,
        table.area.right,
    ]
    this_row = this_row or "#this row" in bands
    rows = {
        "#all": range(table.area.top, table.area.bottom + 1),
        "#headers": range(table.area.top, table.data.top),
        "#totals": range(table.data.bottom + 1, table.area.bottom + 1),
        **dict.fromkeys(("#data", "#this row"), range(table.data.top, table.data.bottom + 1)),
    }
    chosen = [rows[band] for band in bands or {"#data"} if rows.get(band)]
    if not chosen:
        raise FormulaError("#REF!", f"the table {table.name} has no {specifier}; correct the reference")
    top, bottom = min(band[0] for band in chosen), max(band[-1] for band in chosen)
    return TablePart(Area(top, min(columns), bottom, max(columns)), this_row)


def _items(inside: str) -> list[str]:
    """Among several items a plain column needs no brackets, and XlsxWriter gives it none: `[[#This Row],Hours]`."""
    if "[" not in re.sub(r"'.", "", inside):
        return [inside] if inside else []
    return [bracketed or bare.strip() for bracketed, bare in _ITEM.findall(inside)]


def _column(table: Table, item: str) -> int:
    name = re.sub(r"'(.)", r"\1", item)
    for simplify in (str.casefold, lambda text: " ".join(text.casefold().split())):
        if simplify(name) in (columns := [simplify(column) for column in table.columns]):
            return table.area.left + columns.index(simplify(name))
    raise FormulaError("#REF!", f"the table {table.name} has no column {name}; correct the reference")


def sheet_alias(sheet: int) -> str:
    """The calculator's name for one of the workbook's sheets. Fault: sheet-names."""
    return f"sheet_{sheet + 1}"


def aliased_sheet(prefix: str) -> int | None:
    """The sheet that an alias and its `!` stand for, or None where it is another workbook's."""
    return int(prefix[6:-1]) - 1 if prefix.startswith("sheet_") else None


def link_alias(link: int, sheet: int) -> str:
    """The calculator's name for a sheet of values cached from another workbook."""
    return f"link_{link + 1}_{sheet + 1}"


def other_book(owner: str) -> tuple[str, str] | None:
    """The workbook and the sheet of `[1]Data`, or None for a sheet of this workbook."""
    match = _OTHER_BOOK.fullmatch(owner)
    return (match[1], match[2]) if match else None


def linked_name(book: Book, link: str, name: str) -> tuple[str, str]:
    """The owner and the cells that a name in another workbook stands for."""
    sheet, _, cells = book.links[_link_index(book, link)].names.get(name.casefold(), "").rpartition("!")
    if not Area.parse(cells):
        raise _not_cached()
    return f"[{link}]" + sheet.strip("'").replace("''", "'"), cells


def sheets_of(book: Book, owner: str) -> list[str]:
    """The calculator's names for the sheets before a `!`: one, or several for `Jan:Dec`."""
    if (other := other_book(owner)) and other[0] != "0":
        index = _link_index(book, other[0])
        if other[1].casefold() not in (cached := list(book.links[index].sheets)):
            raise _not_cached()
        return [link_alias(index, cached.index(other[1].casefold()))]
    return [sheet_alias(sheet) for sheet in sheets_between(book, other[1] if other else owner)]


def sheets_between(book: Book, names: str) -> range:
    ends = []
    for name in names.split(":"):
        if (end := book.directory.sheet(name)) is None:
            raise FormulaError("#REF!", f"there is no sheet {name}; correct the reference")
        ends.append(end)
    return range(min(ends), max(ends) + 1)


def _link_index(book: Book, link: str) -> int:
    if not link.isdecimal() or not 1 <= int(link) <= len(book.links):
        raise _not_cached()
    return int(link) - 1


def _not_cached() -> NotCalculatedError:
    return NotCalculatedError(
        "it refers to another workbook, whose values this file does not hold; "
        "update the links in Excel and save, or copy the values in"
    )
