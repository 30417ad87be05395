"""What a data file holds, once it is read and before anything in it has a meaning."""

import datetime
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from xlreliability.cells import values
from xlreliability.cells.dates import DAY_ZERO
from xlreliability.headless.addresses import Area, column_letters
from xlreliability.tabular.doubts import Answer, Doubt, UnclearFileError, runs

Cell: TypeAlias = values.Cell | datetime.datetime | datetime.timedelta

MERGED = values.CellError("merged with the cell above", "unmerge it and give each row its own value")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u202a\u202c\u2060\ufeff\u00ad\x1a")) | {0xA0: " "}


@dataclass(frozen=True)
class Grid:
    """The rows of a text file or of one sheet, without the blank ones. Rows may differ in length.

    Every cell of a text file is text or None. `lines` has each row's line or row number in the file.
    `notes` say what had to be assumed in reading it, and `names` are a sheet's named ranges.
    Day numbers count from `day_zero`.
    """

    rows: list[list[Cell]]
    lines: list[int]
    delimiter: str = ""
    sheet: str = ""
    hidden: bool = False
    notes: tuple[str, ...] = ()
    names: dict[str, Area] = field(default_factory=dict)
    day_zero: datetime.datetime = DAY_ZERO

    def at(self, row: int, column: int) -> Cell:
        """A cell by its indices in `rows`; None beyond the end of a short row."""
        cells = self.rows[row]
        return cells[column] if column < len(cells) else None

    def place(self, row: int) -> str:
        """A row as its owner would find it."""
        return f"sheet {self.sheet}, row {self.lines[row]}" if self.sheet else f"line {self.lines[row]}"

    def column(self, column: int, rows: Sequence[int]) -> list[Cell]:
        """A column's cells in these rows."""
        whole = self.rows
        try:
            return [whole[row][column] for row in rows]
        except IndexError:
            return [self.at(row, column) for row in rows]

    def places(self, rows: Sequence[int], most: int | None = 200) -> str:
        """Several rows as their owner would find them, such as "lines 3, 7-12"."""
        lines = runs([self.lines[row] for row in rows], most=most)
        return f"{'row' if self.sheet else 'line'}{'s' * (len(rows) > 1)} {lines}"

    def cell(self, row: int, column: int) -> str:
        """Where a cell is and what it holds, as a message begins."""
        return f"{self.place(row)}, column {column_letters(column + 1)} is {shown(self.at(row, column))}"

    def fault(self, row: int, column: int, complaint: str, *answers: Answer) -> UnclearFileError:
        """The exception for one cell. The complaint goes on from its value; after its last "; " is what to change."""
        problem, _, edit = complaint.rpartition("; ") if "; " in complaint else (complaint, "", "")
        return UnclearFileError(Doubt(self.cell(row, column) + problem, edit, answers, [self.lines[row]]))


def as_text(cell: Cell) -> str:
    """A cell as a name."""
    return cell if isinstance(cell, str) else "" if cell is None else shown(cell).removeprefix("the date ")


def trimmed(text: str) -> str | None:
    """The text without outer spaces and invisible marks, its accents composed; None where that leaves nothing."""
    if text.isascii() and "\x1a" not in text:
        return text.strip() or None
    return unicodedata.normalize("NFC", text).translate(_INVISIBLE).strip() or None


def shown(cell: Cell) -> str:
    """A cell as a message quotes it."""
    if cell is None:
        return "empty"
    if isinstance(cell, datetime.datetime):
        return f"the date {cell.isoformat(' ').removesuffix(' 00:00:00')}"
    return values.shown(cell) if isinstance(cell, str | float | bool) else str(cell)
