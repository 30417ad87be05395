"""A template's declaration, and how it becomes a calculated workbook."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from xlreliability.templates.kit.book import Book
from xlreliability.templates.kit.inputs import DataTable, Entry, Rows


@dataclass(frozen=True)
class Template:
    """A workbook built by code. `lay_out` fills a book, with a user's rows for `table` or, given None, the example."""

    name: str
    description: str
    table: DataTable
    lay_out: Callable[[Book, Rows | None], None]

    def draft(
        self, rows: Rows | None = None, inputs: Mapping[str, Entry] | None = None, notes: Sequence[str] = ()
    ) -> bytes:
        """The .xlsx file with its formulas, not yet calculated.

        Each row has an entry for each of the table's columns, or for the first few; None is a blank. `inputs` holds
        values for single inputs, by name. `notes` say how the rows were read, and stand above them.
        """
        book = Book(self.description, inputs)
        book.notes[self.table.key] = notes
        if rows is not None:
            width = len(self.table.columns)
            rows = [row if len(row) == width else (*row, *[None] * (width - len(row))) for row in rows]
        self.lay_out(book, rows)
        return book.close()

    def build(self, rows: Rows | None = None, inputs: Mapping[str, Entry] | None = None) -> bytes:
        """The file of `draft`, calculated."""
        from xlreliability.headless import recalc_bytes

        _, file = recalc_bytes(self.draft(rows, inputs), save=True)
        assert file is not None
        return file
