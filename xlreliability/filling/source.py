"""A file's one table, ready for a reader: its header found, its columns matched and its records chosen.

source = Source(grids, meanings, options)
rows = zip(source.names("assets"), source.numbers("costs"))
return source.reading(source.complete(list(rows)))
"""

import datetime
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from xlreliability.cells.values import CellError
from xlreliability.files import PathLike
from xlreliability.filling.columns.header import find_header
from xlreliability.filling.columns.matching import Columns, chosen_columns
from xlreliability.filling.columns.meanings import Meaning
from xlreliability.filling.options import Options
from xlreliability.filling.reading import Reading
from xlreliability.filling.rows.records import find_records
from xlreliability.filling.rows.selection import selected
from xlreliability.tabular.cells import Cell, Grid, as_text, shown
from xlreliability.tabular.doubts import Answer, Doubt, UnclearFileError
from xlreliability.tabular.grids import read_grids
from xlreliability.tabular.values.dates import given_date, given_order, is_no_date, read_dates
from xlreliability.tabular.values.numbers import read_numbers
from xlreliability.templates.kit.inputs import Entry

MOST_ROWS = 100_000
_T = TypeVar("_T")


def load(path: PathLike, options: Options) -> list[Grid]:
    """The file's sheets, without the lines that the user skips."""
    given_order(options.date_order)  # a mistyped option is refused even where the file has no dates
    if options.as_of:
        given_date(options.as_of)
    grids = read_grids(path, sheet=options.sheet, encoding=options.encoding, delimiter=options.delimiter)
    if options.skip:
        grids = [kept for grid in grids if (kept := _without(grid, set(options.skip))).rows]
    if not grids:
        raise UnclearFileError(Doubt("--skip leaves no rows", "skip fewer"))
    return grids


class Source:
    """`rows` are the records' indices in `grid`, and every list that a method returns has an entry for each.

    A reader adds to `notes` what it assumes, and to `doubts` what it cannot. `complete` raises them together.
    """

    def __init__(
        self,
        grids: list[Grid],
        meanings: dict[str, Meaning],
        options: Options,
        match: Callable[[Columns], None] | None = None,
        most_rows: int | None = None,
    ) -> None:
        header = find_header(grids, meanings, chosen_columns(options.columns, meanings))
        self.grid, self.options = header.grid, options
        self.notes = list(header.grid.notes)
        self._faults: dict[tuple[int, str, bool], list[int]] = {}
        if header.named:
            self.notes.append("Only the data table was taken from this template; its other inputs start afresh.")
        elif unread := [f'"{grid.sheet}"' for grid in grids if grid is not header.grid]:
            self.notes.append(f"Sheets that were not read: {', '.join(unread)}.")
        self.columns = Columns(header, meanings, options, self.notes, match)
        self.doubts = self.columns.doubts
        self.used = self.columns.used
        self.rows = selected(self.columns, find_records(self.columns, self.notes), options, self.notes)
        if len(self.rows) > (most_rows := most_rows or MOST_ROWS):
            problem = f"the file has {len(self.rows):,} rows, over the limit of {most_rows:,}"
            raise UnclearFileError(Doubt(problem, "split it, or use counts"))

    @property
    def rejected(self) -> set[int]:
        """The rows of the records that are incomplete."""
        return {row for rows in self._faults.values() for row in rows}

    def cells(self, name: str) -> list[Cell]:
        """A meaning's cells; blanks where the file has no column for it."""
        return self.grid.column(self.used[name], self.rows) if name in self.used else [None] * len(self.rows)

    def names(self, name: str) -> list[str | None]:
        """A meaning's cells as text. A blank where the meaning is required makes its record incomplete."""
        cells = self.cells(name)
        for row, cell in zip(self.rows, cells, strict=True):
            if isinstance(cell, CellError) or (cell is None and self.columns.meanings[name].required):
                self.reject(row, self.used[name], "give a name")
        return [None if cell is None else as_text(cell) for cell in cells]

    def numbers(self, name: str) -> list[float | None]:
        """A meaning's plain numbers, with no unit converted. Any other text makes its record incomplete."""
        if name not in self.used:
            return [None] * len(self.rows)
        beside = [n for other, n in self.used.items() if self.columns.meanings[other].holds == "numbers"]
        cells = read_numbers(self.grid, self.rows, self.used[name], beside=beside, decimal=self.options.decimal)
        for row, cell in zip(self.rows, cells, strict=True):
            if not isinstance(cell, float) and (self.columns.meanings[name].required or not is_no_date(cell)):
                self.reject(row, self.used[name], "give a number")
        return [cell if isinstance(cell, float) else None for cell in cells]

    def dates(self, *names: str) -> list[list[datetime.datetime | None]]:
        """A list for each meaning, all in one order of day and month. Other text makes its record incomplete."""
        held = [(self.used[name], self.columns.meanings[name].required) for name in names if name in self.used]
        places = [(row, column) for column, _ in held for row in self.rows]
        found = read_dates(self.grid, places, given_order(self.options.date_order), self.notes, strict=False)
        required = dict(held)
        for row, column in (place for place in places if place not in found):
            if required[column] or not is_no_date(self.grid.at(row, column)):
                self.reject(row, column, "give a date such as 2024-03-31")
        return [[found.get((row, self.used.get(name, -1))) for row in self.rows] for name in names]

    def reject(self, row: int, column: int, remedy: str, offer: bool = True) -> None:
        """Marks a record as incomplete, for a missing or impossible value at this place in the grid.

        `remedy` may begin with a reason and a colon. Without `offer`, the message does not suggest leaving the
        record out, because that would bias the result.
        """
        self._faults.setdefault((column, remedy, offer), []).append(row)

    def complete(self, values: Sequence[_T]) -> list[_T]:
        """Those of the values whose records are complete. It raises all doubts, and so ends the checks."""
        drop = self.options.drop_incomplete
        doubts = [*self.doubts, *(self._incomplete(*fault, rows) for fault, rows in self._faults.items() if not drop)]
        if doubts:
            raise UnclearFileError(*{str(doubt): doubt for doubt in doubts}.values())
        dropped = self.rejected
        if len(dropped) == len(self.rows):
            doubts = [replace(self._incomplete(*fault, rows), answers=()) for fault, rows in self._faults.items()]
            raise UnclearFileError(*doubts)
        if (
            dropped
            and (note := f"Left out, as incomplete: {self.grid.places(sorted(dropped), None)}.") not in self.notes
        ):
            self.notes.append(note)
        return [value for row, value in zip(self.rows, values, strict=True) if row not in dropped]

    def reading(self, rows: list[tuple[Entry, ...]], **inputs: Any) -> Reading:
        """The result, from the template's rows and its single inputs."""
        used = {
            name.replace("censor", "failed"): self.columns.title(self.used[name])
            for name in self.columns.meanings
            if name in self.used
        }
        return Reading(rows, used, self.columns.ignored, self.notes, self.grid.sheet, inputs=inputs)

    def _incomplete(self, column: int, remedy: str, offer: bool, rows: list[int]) -> Doubt:
        rows, title = sorted(set(rows)), f'"{self.columns.title(column)}"'
        lines = [self.grid.lines[row] for row in rows]
        if len(rows) == 1:
            problem = f"{self.grid.cell(rows[0], column)} under {title}"
        else:
            values = list(dict.fromkeys(map(shown, self.grid.column(column, rows))))
            problem = (
                f"{title} is {' or '.join(values[:3])}{' and so on' * (len(values) > 3)} in {self.grid.places(rows)}"
            )
        why, _, remedy = remedy.rpartition(": ")
        problem += f", and {why}" if why else ""
        answer = Answer(f"{'that row' if len(rows) == 1 else 'those rows'} can be left out", drop_incomplete=True)
        return Doubt(problem, remedy, [answer] * offer, lines)


def _without(grid: Grid, lines: set[int]) -> Grid:
    kept = [row for row, line in enumerate(grid.lines) if line not in lines]
    return replace(grid, rows=[grid.rows[row] for row in kept], lines=[grid.lines[row] for row in kept])
