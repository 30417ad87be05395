"""What a data file holds, once it is read and before anything in it has a meaning."""

import datetime
import unicodedata
from dataclasses import dataclass, field
from typing import TypeAlias

from xlreliability.cells import values
from xlreliability.errors import InputError
from xlreliability.headless.addresses import Area, column_letters

Cell: TypeAlias = values.Cell | datetime.datetime | datetime.timedelta

DAY_ZERO = datetime.datetime(1899, 12, 30)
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

    def fault(self, row: int, column: int, complaint: str) -> InputError:
        """The exception for one cell. The complaint goes on from its value."""
        value = shown(self.at(row, column))
        return InputError(f"{self.place(row)}, column {column_letters(column + 1)} is {value}{complaint}")


def trimmed(text: str) -> str | None:
    """The text without outer spaces and invisible marks, its accents composed; None where that leaves nothing."""
    return unicodedata.normalize("NFC", text).translate(_INVISIBLE).strip() or None


def shown(cell: Cell) -> str:
    """A cell as a message quotes it."""
    if cell is None:
        return "empty"
    if isinstance(cell, datetime.datetime):
        return f"the date {cell.isoformat(' ').removesuffix(' 00:00:00')}"
    return values.shown(cell) if isinstance(cell, str | float | bool) else str(cell)
