"""Finds the sheet and the row that head the data."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from xlreliability.cells.units import is_unit
from xlreliability.cells.words import phrase, words
from xlreliability.errors import InputError
from xlreliability.filling.columns.headings import Heading
from xlreliability.filling.columns.meanings import Meaning, is_amount, missing
from xlreliability.filling.rows.statuses import is_status
from xlreliability.headless.addresses import column_letters
from xlreliability.tabular.cells import MERGED, Cell, Grid, shown
from xlreliability.tabular.grids import several_sheets
from xlreliability.tabular.values.dates import is_date

_ROWS_SEARCHED = 200
_HEADING_NOTIONS = frozenset(
    ("time", "life", "worked", "status", "failure", "suspended", "count", "item", "name", "id")
)


class _Merit(NamedTuple):
    """How well a row would do as the header, weightiest first."""

    complete: bool = False
    known: bool = False
    only_words: bool = False
    above_figures: bool = False
    meanings: int = 0


@dataclass(frozen=True)
class Header:
    """`rows` are the header's own rows in the grid: none, one, or two with a row of units.

    `named` has the columns that a filled template marks with its defined names, and `unit` its unit of time.
    """

    grid: Grid
    rows: range
    named: dict[str, int] = field(default_factory=dict)
    unit: str = ""

    @property
    def below(self) -> range:
        return range(self.rows.stop, len(self.grid.rows))

    def headings(self) -> list[Heading]:
        """One for each column that has anything in it."""
        width = max(map(len, self.grid.rows[self.rows.start :]), default=0)
        texts = ([_text(self.grid.at(row, column)) for row in self.rows] for column in range(width))
        return [Heading(_joined([text for text in parts if text.strip("-–—[]()")])) for parts in texts]

    def remarks(self, records: list[int]) -> list[str]:
        """The titles and footnotes, which may give a unit or explain a code."""
        others = sorted({*self.below} - {*records}) if len(records) < len(self.below) else []
        rows = [*range(self.rows.start), *(row for row in others if not has_figures(self.grid.rows[row]))]
        return [", ".join(cell for cell in self.grid.rows[row] if isinstance(cell, str)) for row in rows]

    def column(self, name: str) -> int:
        """The column that an option names: by its header, its letter or its number."""
        headings = self.headings()
        typed = [_text(self.grid.at(self.rows.start, n)) if self.rows else "" for n in range(len(headings))]
        spellings = (
            [heading.text for heading in headings],
            [phrase(heading.text) for heading in headings],
            [phrase(text) for text in typed],
            [" ".join(heading.name) for heading in headings],
            [column_letters(n + 1).lower() for n in range(len(headings))],
            [str(n + 1) for n in range(len(headings))],
        )
        for texts in spellings:
            found = [n for n, text in enumerate(texts) if text and text in (name.strip(), phrase(name))]
            if len(found) > 1:
                letters = " or ".join(column_letters(n + 1) for n in found)
                raise InputError(f'several columns are headed "{name}"; name one by its letter, {letters}')
            if found:
                return found[0]
        listed = ", ".join(f'"{heading.text}"' for heading in headings if heading.text) or "no header"
        raise InputError(f'there is no column "{name}" (the file has {listed}); give its header or its letter')


def find_header(grids: list[Grid], meanings: dict[str, Meaning], chosen: dict[str, str]) -> Header:
    """The header of the one table that has the required columns; failing that, the likeliest one."""
    for grid in grids:
        if header := _of_filled_template(grid, meanings):
            return replace(header, unit=_time_unit(grids))
    found = [(*_likeliest_row(grid, meanings, chosen), grid) for grid in grids]
    complete = [grid for merit, _, grid in found if merit.complete]
    if len(visible := [grid for grid in complete if not grid.hidden] or complete) > 1:
        raise several_sheets(visible)
    merit, row, grid = max(found, key=lambda entry: (entry[0].complete, not entry[2].hidden, entry[0]))
    return _starting_at(grid, row) if merit.known else _above_the_figures(grid)


def has_figures(cells: Iterable[Cell]) -> bool:
    return any(is_amount(cell) or is_date(cell) for cell in cells)


def _starting_at(grid: Grid, row: int) -> Header:
    has_units = row + 1 < len(grid.rows) and _is_units_row(grid.rows[row + 1])
    return Header(grid, range(row, row + 1 + has_units))


def _above_the_figures(grid: Grid) -> Header:
    """Where no word is known, the header is the row above the first record, unless that is only a title."""
    sizes = [sum(cell is not None for cell in cells) for cells in grid.rows]
    records = (
        row
        for row, cells in enumerate(grid.rows)
        if has_figures(cells) and 2 * len(cells) > sizes[-1] and not str(cells[0]).endswith(":")
    )
    first = next(records, None)
    if first is None:
        return _starting_at(grid, 0)
    if first == 0 or sizes[first - 1] == 1 < sizes[first]:
        return Header(grid, range(first, first))
    return _starting_at(grid, first - 1 - (first > 1 and _is_units_row(grid.rows[first - 1])))


def _of_filled_template(grid: Grid, meanings: dict[str, Meaning]) -> Header | None:
    named, rows = {}, set()
    for name, area in grid.names.items():
        if name in meanings and area.top - 1 in grid.lines:
            row = grid.lines.index(area.top - 1)
            if Heading(_text(grid.at(row, area.left - 1))).name == Heading(meanings[name].label).name:
                named[name] = area.left - 1
                rows.add(row)
    if len(rows) != 1 or missing(meanings, set(named)):
        return None
    return Header(grid, range(min(rows), min(rows) + 1), named)


def _time_unit(grids: list[Grid]) -> str:
    """What a filled template has in its input `time_unit`."""
    for grid in grids:
        if (area := grid.names.get("time_unit")) and area.top in grid.lines:
            return _text(grid.at(grid.lines.index(area.top), area.left - 1))
    return ""


def _likeliest_row(grid: Grid, meanings: dict[str, Meaning], chosen: dict[str, str]) -> tuple[_Merit, int]:
    merits = [_merit(grid, row, meanings, chosen) for row in range(min(len(grid.rows), _ROWS_SEARCHED))]
    row = merits.index(max(merits))
    # A row of units such as "hours" names a column as well as the header above it does.
    if row > 0 and merits[row - 1].complete and _is_units_row(grid.rows[row]):
        row -= 1
    return merits[row], row


def _merit(grid: Grid, row: int, meanings: dict[str, Meaning], chosen: dict[str, str]) -> _Merit:
    cells = grid.rows[row]
    if has_figures(cells) and any(
        len(above) >= len(cells) and all(above) and not has_figures(above) for above in grid.rows[:row]
    ):
        return _Merit()  # a record, even if it has a known word
    headings = [Heading(cell) for cell in cells if isinstance(cell, str) and not is_amount(cell)]
    spelt = {spelling for heading in headings for spelling in (phrase(heading.text), " ".join(heading.name))}
    found = {name for name, meaning in meanings.items() if any(map(meaning.strength, headings))}
    found |= {name for name, header in chosen.items() if phrase(header) in spelt}
    complete = not missing(meanings, found)
    if has_figures(cells) and not (complete and len(headings) > 1):  # such as a record whose status is "failed"
        return _Merit()
    following = next((cells for cells in grid.rows[row + 1 : row + 3] if not _is_units_row(cells)), [])
    return _Merit(complete, bool(found), not has_figures(cells), has_figures(following), len(found))


def _is_units_row(cells: list[Cell]) -> bool:
    """Some cell is a unit, and none is a figure, a status or a word that heads a column."""
    texts = [cell for cell in cells if isinstance(cell, str)]
    if has_figures(cells) or "S" in texts or "Час" in texts:  # suspended and time, not seconds and hour
        return False
    others = [text for text in texts if not is_unit(text) and text[0] + text[-1] not in ("()", "[]")]
    if any(is_status(text) or Heading(text).notions & _HEADING_NOTIONS for text in others):
        return False
    only_signs = all(len(text) < 3 and not words(text) for text in texts)  # such as "-" and "$"
    return len(others) < len(texts) or MERGED in cells or (bool(texts) and only_signs)


def _text(cell: Cell) -> str:
    return " ".join(cell.split()) if isinstance(cell, str) else "" if cell in (None, MERGED) else shown(cell)


def _joined(parts: list[str]) -> str:
    return f"{parts[0]} ({parts[1].strip('()[]')})" if len(parts) > 1 else "".join(parts)
