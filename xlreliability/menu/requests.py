"""What a menu item can ask of the spreadsheet. An item is a generator: `path = yield from choose_file(...)`."""

from collections.abc import Generator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias, TypeVar

from xlreliability.cells.values import Cell, CellError, Grid, as_grid


class Request(NamedTuple):
    """A verb and up to two texts. The functions below say what each verb does, and what the host replies."""

    verb: str
    first: str = ""
    second: str = ""


END = Request("end")

T = TypeVar("T")
Steps: TypeAlias = Generator[Request, Sequence[Any], T]


@dataclass(frozen=True)
class Place:
    """A cell of the active workbook, with its row and column counted from 1."""

    sheet: str
    row: int
    column: int

    @property
    def address(self) -> str:
        """Such as B7."""
        from openpyxl.utils import get_column_letter

        return f"{get_column_letter(self.column)}{self.row}"


def tell(text: str) -> Steps[None]:
    """Shows a message."""
    yield Request("tell", text)


def ask(question: str) -> Steps[bool | None]:
    """Shows a question with Yes, No and Cancel, which is None. No is the default."""
    (button,) = yield Request("ask", question)
    return {"yes": True, "no": False}.get(button)


def choose_file(title: str, patterns: Sequence[str]) -> Steps[str]:
    """Shows the dialog for opening a file, and gives its path, or "" where the user cancels."""
    (path,) = yield Request("choose_file", title, ";".join(patterns))
    return path or ""


def open_workbook(path: Path) -> Steps[None]:
    """Opens a workbook that we have written."""
    yield Request("open", str(path))


def open_copy(path: Path) -> Steps[None]:
    """Makes a new, unsaved workbook from one of ours."""
    yield Request("open_copy", str(path))


def connect() -> Steps[None]:
    """Binds the active workbook's calls to our functions."""
    yield Request("connect")


def read(sheet: str = "", reference: str = "") -> Steps[dict[Place, Cell]]:
    """The errors in a range or name, or its value if it is one cell. With no arguments, that of the selected cell.

    The reply is the sheet, top row, left column and values of the range's used part; or blank, if it is no range.
    """
    title, *rest = yield Request("read", sheet, reference)
    if not title:
        return {}
    grid: Grid = as_grid(rest[2])
    single = len(grid) == 1 == len(grid[0])
    return {
        Place(str(title), row, column): cell
        for row, cells in enumerate(grid, int(rest[0]))
        for column, cell in enumerate(cells, int(rest[1]))
        if single or isinstance(cell, CellError)
    }


def formula_at(place: Place) -> Steps[tuple[str, Place]]:
    """A cell's formula, or "", and the first cell of its array. The reply has that cell's row and column."""
    formula, row, column = yield Request("formula", place.sheet, place.address)
    return formula or "", Place(place.sheet, int(row), int(column))


def recalculate(place: Place) -> Steps[str]:
    """Calculates one cell's formula again, and gives the reason if the host kept a call from reaching Python."""
    (fault,) = yield Request("recalculate", place.sheet, place.address)
    return fault or ""
