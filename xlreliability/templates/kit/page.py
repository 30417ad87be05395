"""A worksheet that is filled from the top down, and prints one page wide with no block split."""

import math
from collections.abc import Sequence
from typing import Any

from xlsxwriter.utility import quote_sheetname, xl_range

from xlreliability.templates.kit.content import Content
from xlreliability.templates.kit.inputs import Entry
from xlreliability.templates.kit.layout import Layout
from xlreliability.templates.kit.places import Place
from xlreliability.templates.kit.style import LETTER_WIDTH, LINE_HEIGHT, PAGE_SHAPE, ROW_HEIGHT
from xlreliability.templates.kit.words import UNIT, quoted

_GAP, _HEADING_HEIGHT = 16, 26
_A4 = 9
_MANY_ROWS = 20
_MOST_SHRUNK = 1.5  # pages that may be printed on one


class Page:
    """Rows, page breaks and cells: what the blocks of a `Sheet` are made of."""

    def __init__(self, book: Layout, name: str, widths: Sequence[int]) -> None:
        self.book, self.name, self.widths = book, name, widths
        self.worksheet = book.workbook.add_worksheet(name)
        self._row = 0
        self._filled = 0
        self._page_height = int(sum(widths) * PAGE_SHAPE)
        self._breaks: list[int] = []
        self._length = 0
        self._spare: Place | None = None
        self.printed: int | None = None
        self._open_ended = False
        # Calc applies only the first rule that holds. So these come last, and any other rule includes them.
        self._plain_looks: list[tuple[Place, str, dict[str, Any]]] = []
        self.worksheet.set_default_row(0.75 * ROW_HEIGHT)
        for column, width in enumerate(widths):
            self.worksheet.set_column_pixels(column, column, width)
        self.worksheet.hide_gridlines(2)
        self.worksheet.set_paper(_A4)
        self.worksheet.set_margins(left=0.5, right=0.5, top=0.5, bottom=0.7)
        self.worksheet.fit_to_pages(1, 0)
        self.worksheet.set_footer("&L&8&F: &A&R&8&P / &N")

    def finish(self, with_print_area: bool) -> None:
        """Sets what depends on the sheet's final length.

        A formula that shows nothing is printed all the same. So a sheet that ends with many such rows is shrunk to
        one page where it nearly fits. A log has no formulas, and prints as far as its entries go.
        """
        spare = self._spare.height if self._spare and self._spare.corners[2] == self._row - 1 else 0
        if spare >= _MANY_ROWS and not self.printed and self._length <= _MOST_SHRUNK * self._page_height:
            self.worksheet.fit_to_pages(1, 1)
            self._breaks.clear()
        if with_print_area and not self.worksheet.hidden:  # Calc prints a hidden sheet that has one
            rows = self.worksheet.xls_rowmax if self._open_ended else self.printed or self._row
            # With its last row spelt out, since openpyxl cannot read a print area such as $A:$G.
            area, sheet = Place(self.name, 0, 0, rows, len(self.widths)), quote_sheetname(self.name)
            self.book.workbook.define_name(f"{sheet}!_xlnm.Print_Area", f"={area.address()}")
        for place, condition, look in self._plain_looks:
            self._mark(place, condition, **look)
        self.worksheet.ignore_errors({"formula_differs": xl_range(0, 0, self._row - 1, len(self.widths) - 1)})
        self.worksheet.set_h_pagebreaks(self._breaks)

    def _rows(self, count: int = 1, height: int = ROW_HEIGHT) -> Place:
        """The next rows, across the whole page."""
        place = Place(self.name, self._row, 0, count, len(self.widths))
        for row in range(self._row, self._row + count):
            if height != ROW_HEIGHT:
                self.worksheet.set_row_pixels(row, height)
            self._filled = height + (self._filled if self._filled + height <= self._page_height else 0)
        self._row += count
        self._length += count * height
        return place

    def _section(self, title: str, note: str, height: int) -> None:
        """Starts a block of this height, on a new page if it fits there and not here."""
        note_height = self._height(note) if note else 0
        height += _HEADING_HEIGHT * bool(title) + note_height
        self._rows(height=_GAP)
        if self._filled + (height if height < 0.8 * self._page_height else 6 * ROW_HEIGHT) > self._page_height:
            self._breaks.append(self._row)
            self._filled = 0
        if title:
            self._put(self._rows(height=_HEADING_HEIGHT), title, "heading")
        if note:
            self._put(self._rows(height=note_height), note, "note")

    def _height(self, text: str, columns: slice = slice(None)) -> int:
        """The height of a row in which `text` wraps over these columns. A formula's result must fit one line."""
        text = text.replace(UNIT, "cycles")
        lines = 1 if text.startswith("=") else math.ceil(len(text) * LETTER_WIDTH / (sum(self.widths[columns]) - 12))
        return ROW_HEIGHT + LINE_HEIGHT * max(lines - 1, 0)

    def _put(self, place: Place, content: Content, style: str, table: str = "", index: int = 0, **extra: Any) -> None:
        """Writes the template's own text, number or formula. Only an array formula is not merged over `place`."""
        look = self.book.format(style, **extra)
        if isinstance(content, str) and UNIT in content and not content.startswith(("=", "{=")):
            content = f"={quoted(content)}"
        array = isinstance(content, str) and content.startswith("{=")
        if place.width > 1 and not array:
            self.worksheet.merge_range(*place.corners, "", look)
        if not (isinstance(content, str) and content.startswith(("=", "{="))):
            self._put_entry(place, content, look)
            return

        def write() -> None:
            formula = self.book.places.resolve(content, self.name, table, index)
            if array:
                self.worksheet.write_array_formula(*place.corners, formula, look)
            else:
                self.worksheet.write_formula(place.row, place.column, formula, look)

        self.book.later(write)

    def _put_entry(self, place: Place, entry: Entry, look: Any) -> None:
        """Writes a constant: text stays text, whatever it starts with."""
        if isinstance(entry, str) and entry:
            self.worksheet.write_string(place.row, place.column, entry, look)
        else:
            self.worksheet.write(place.row, place.column, entry, look)

    def _mark(self, place: Place, condition: str, **look: object) -> None:
        for under, _, plain in self._plain_looks:
            if under.row <= place.row <= under.corners[2] and under.column <= place.column <= under.corners[3]:
                look = plain | look
        rule = {"type": "formula", "criteria": f"={condition}", "format": self.book.workbook.add_format(look)}
        self.worksheet.conditional_format(*place.corners, rule)
