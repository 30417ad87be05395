"""The throw-away workbook that the calculator is given."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import repeat

from xlreliability.headless.addresses import Area, Place
from xlreliability.headless.errors import unsupported
from xlreliability.headless.rewrite.context import RewriteContext
from xlreliability.headless.rewrite.expr import Entry
from xlreliability.headless.rewrite.sheets import Findings, RewrittenSheets
from xlreliability.headless.rewrite.workbook_context import WorkbookContext
from xlreliability.headless.xlsx import grid, markup, references
from xlreliability.headless.xlsx.minimal import minimal_workbook

_NAMES_SHEET = "names"  # follows the real sheets, with a row for each defined name that is a formula
_EMPTY_FORMULA = re.compile(r"<f(?:\s[^>]*)?(?:/>|></f>)")


@dataclass
class WorkingCopy:
    """`data` is an .xlsx file with the sheets named `sheets`, of which the user's come first."""

    workbook: WorkbookContext
    found: Findings
    sheets: list[str]
    data: bytes


def working_copy(workbook: WorkbookContext) -> WorkingCopy:
    book, rewritten = workbook.book, RewrittenSheets(workbook)
    sheets, data = minimal_workbook(_sheets(rewritten), book.strings, [], book.date1904)
    return WorkingCopy(workbook, rewritten.found, sheets, data)


def _sheets(rewritten: RewrittenSheets) -> Iterator[tuple[str, Iterable[str]]]:
    """Each sheet's name and rows, one at a time, so that only one is in memory as text."""
    book = rewritten.workbook.book
    for index in range(len(book.sheets)):
        yield references.sheet_alias(index), _sheet_rows(rewritten, index)
    yield _NAMES_SHEET, _name_rows(rewritten)
    for index, link in enumerate(book.links):
        yield from ((references.link_alias(index, at), [rows]) for at, rows in enumerate(link.sheets.values()))
    while rewritten.found.helper_sheets:
        yield rewritten.found.helper_sheets.popitem()


def _sheet_rows(rewritten: RewrittenSheets, index: int) -> Iterator[str]:
    workbook, book = rewritten.workbook, rewritten.workbook.book
    formulas, texts = book.sheets[index].formulas, rewritten.sheet(index)
    for number, array in formulas.arrays.items():
        if array.data_table:
            context = RewriteContext(workbook, (index, array.area.top, array.area.left), index)
            texts[number] = context.failure(unsupported("a what-if data table")).text
    rows = formulas.pieces(repeat(""), map("<f>".__add__, markup.escape_each(texts)), repeat("</f>"))
    contents = dict.fromkeys(book.old_array_cells[index], grid.EMPTY)
    parts: dict[Place, grid.Content] = {}
    for position, first in book.further_cells(index, workbook.spills).items():
        contents[position] = parts.get(first) or parts.setdefault(first, _part_of(first))
    for piece in book.sheets[index].with_cells(rows, contents):
        yield grid.with_classic_errors(grid.with_serial_dates(_EMPTY_FORMULA.sub("", piece), book.date1904))


def _name_rows(rewritten: RewrittenSheets) -> Iterator[str]:
    book = rewritten.workbook.book
    for row, name in enumerate(book.formula_names, 1):
        text = rewritten.one(name.formula, (len(book.sheets), row, 1), Entry.FIXED, name.sheet)
        yield f'<row r="{row}"><c r="A{row}"><f>{markup.escape(text)}</f></c></row>'


def _part_of(first: Place) -> grid.Content:
    sheet, row, column = first
    return "", f"<f>_PART({sheet},{row},{column},ROW(),COLUMN(),{Area.at(row, column).absolute})</f>"
