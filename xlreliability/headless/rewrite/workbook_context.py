"""What the rewriting of any formula may know of its workbook."""

import hashlib
import marshal
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

from xlreliability.headless.addresses import Area, Place
from xlreliability.headless.optimisations import DisabledOptimisations
from xlreliability.headless.xlsx.book import Book


@dataclass(frozen=True)
class WorkbookContext:
    """The workbook, where its spills are taken to lie, and the last row that any sheet uses."""

    book: Book
    spills: Mapping[Place, Area]
    last_row: int
    disabled: DisabledOptimisations = DisabledOptimisations.NONE

    @cached_property
    def fingerprint(self) -> bytes:
        """Covers all that a formula's rewriting depends on, but for the formulas of its own sheet."""
        book = self.book
        hidden = [(sheet.hidden_rows, sheet.filtered) for sheet in book.sheets]
        links = [(list(link.sheets), link.names) for link in book.links]
        named = book.directory.sheets, book.directory.names, book.tables, links
        facts = named, hidden, self.spills, self.last_row, self.disabled, self.calculated_columns
        places = marshal.dumps([(sheet.formulas.rows, sheet.formulas.columns) for sheet in book.sheets], 2)
        return hashlib.blake2b(ascii(facts).encode() + places).digest()

    @cached_property
    def calculated_columns(self) -> list[set[int]]:
        """By sheet, the columns that have a formula or part of an array."""
        columns = [set(sheet.formulas.columns) for sheet in self.book.sheets]
        for place, area in self.spills.items():
            columns[place[0]].update(range(area.left, area.right + 1))
        return columns

    @cached_property
    def calculated_rows(self) -> dict[tuple[int, int], list[int]]:
        """By sheet and column, the rows of those cells."""
        rows = defaultdict(list)
        for index, sheet in enumerate(self.book.sheets):
            formulas = zip(sheet.formulas.rows, sheet.formulas.columns, strict=True)
            for row, column in chain(formulas, self.book.further_cells(index, self.spills)):
                rows[index, column].append(row)
        return rows
