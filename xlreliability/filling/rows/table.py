"""From a user's file to the rows of a template's table."""

import math
from dataclasses import dataclass, replace

from xlreliability.cells.arguments import Labels, Number, Numbers
from xlreliability.cells.values import CellError
from xlreliability.errors import InputError
from xlreliability.files import PathLike
from xlreliability.filling.columns.header import find_header
from xlreliability.filling.columns.matching import Columns, chosen_columns
from xlreliability.filling.columns.meanings import meanings_for
from xlreliability.filling.columns.overlooked import check_unused_columns
from xlreliability.filling.options import Options
from xlreliability.filling.rows.amounts import Amounts
from xlreliability.filling.rows.lives import Lives
from xlreliability.filling.rows.records import find_records
from xlreliability.filling.values.units import HOURS
from xlreliability.tabular.cells import Grid, shown
from xlreliability.tabular.grids import read_grids
from xlreliability.templates.kit import Column, DataTable
from xlreliability.templates.kit.inputs import Entry

MOST_ROWS = 100_000
_EMPTY = {"counts": ": each row is one unit", "group_crews": ": one crew", "part_stocks": ": none in stock"}


@dataclass(frozen=True)
class Reading:
    """What was made of a file.

    `columns` gives the file's header for each meaning that was found, and `ignored` its other headers.
    `notes` are sentences on all that was assumed, converted or left out.
    """

    rows: list[tuple[Entry, ...]]
    columns: dict[str, str]
    ignored: list[str]
    notes: list[str]
    sheet: str


def read_table(table: DataTable, path: PathLike, options: Options) -> Reading:
    """The file's records as rows of `table`. What cannot be read with certainty raises `InputError`."""
    meanings = meanings_for(table)
    grids = read_grids(path, sheet=options.sheet, encoding=options.encoding, delimiter=options.delimiter)
    grids = [kept for grid in grids if (kept := _without(grid, set(options.skip))).rows]
    if not grids:
        raise InputError("--skip leaves no rows; skip fewer")
    header = find_header(grids, meanings, chosen_columns(options.columns, meanings))
    notes = list(header.grid.notes)
    if header.named:
        notes.append("Only the data table was taken from this template; its other inputs start afresh.")
    elif unread := [f'"{grid.sheet}"' for grid in grids if grid is not header.grid]:
        notes.append(f"Sheets that were not read: {', '.join(unread)}.")
    columns = Columns(header, meanings, options, notes)
    records = find_records(columns, notes)
    if len(records) > MOST_ROWS:
        raise InputError(
            f"the file has {len(records):,} rows, over the limit of {MOST_ROWS:,}; split it, or use counts"
        )
    check_unused_columns(columns, records)
    rows = _Entries(table, columns, records, options, notes).rows()
    used = {
        name.replace("censor", "failed"): columns.title(columns.used[name]) for name in meanings if name in columns.used
    }
    return Reading(rows, used, columns.ignored, notes, header.grid.sheet)


def _without(grid: Grid, lines: set[int]) -> Grid:
    kept = [row for row, line in enumerate(grid.lines) if line not in lines]
    return replace(grid, rows=[grid.rows[row] for row in kept], lines=[grid.lines[row] for row in kept])


class _Entries:
    def __init__(
        self, table: DataTable, columns: Columns, records: list[int], options: Options, notes: list[str]
    ) -> None:
        self._table, self._columns, self._records, self._notes = table, columns, records, notes
        self._used = columns.used
        durations = [column.name for column in table.columns if column.unit == "h"]
        durations += ["part_scales"] * ("part_alphas" in columns.meanings)
        self._amounts = Amounts(columns, records, durations, options, notes)
        self._lives = Lives(columns, records, options, notes) if "times" in columns.meanings else None

    def rows(self) -> list[tuple[Entry, ...]]:
        entries = {column.name: self._entries(column) for column in self._table.columns}
        if "part_alphas" in entries:
            entries["part_alphas"] = self._alphas(entries["part_alphas"], entries["part_shapes"])
        if assumed := self._amounts.assumed_hours:
            self._notes.append(f"No unit is given for {', '.join(assumed)}: taken as hours; --time-unit names another.")
        return list(zip(*entries.values(), strict=True))

    def _entries(self, column: Column) -> list[Entry]:
        blanks: list[Entry] = [None] * len(self._records)
        if self._lives and column.name == "failed":
            return ["failed" if failed else "suspended" for failed in self._lives.failed or ()] or blanks
        if self._lives and column.name == "times" and "times" not in self._used:
            return self._within(column, self._used["installed"], [*self._lives.hours()], "a life of {} h")
        name = "part_scales" if column.name == "part_alphas" and column.name not in self._used else column.name
        if name not in self._used:
            self._notes.append(f'No column was found for "{column.label}", so it is left empty{_EMPTY.get(name, "")}.')
            return blanks
        if isinstance(column.kind, Labels):
            return [self._name(row, self._used[name]) for row in self._records]
        return self._within(column, self._used[name], self._amounts.read(name, column))

    def _name(self, row: int, column: int) -> str:
        grid = self._columns.grid
        cell = grid.at(row, column)
        if cell is None or isinstance(cell, CellError):
            raise grid.fault(row, column, f" where the name belongs; give one, or add --skip {grid.lines[row]}")
        return cell if isinstance(cell, str) else shown(cell).removeprefix("the date ")

    def _within(self, column: Column, source: int, numbers: list[float | None], made: str = "") -> list[Entry]:
        """The numbers, once each is known to be one that the template takes."""
        assert isinstance(column.kind, Number | Numbers)
        grid, domain = self._columns.grid, column.kind.domain
        for row, number in zip(self._records, numbers, strict=True):
            if number is not None and number not in domain:
                what = f", which gives {made.format(shown(number))}" if made else ""
                remedy = (
                    f"the {column.label.lower()} must be {domain.wording}: correct it, or add --skip {grid.lines[row]}"
                )
                raise grid.fault(row, source, f"{what}; {remedy}")
        return [float(round(x)) if x is not None and domain.whole else x for x in numbers]

    def _alphas(self, given: list[Entry], shapes: list[Entry]) -> list[Entry]:
        """Alpha is scale^shape, so its unit is the time's to the power of the shape."""
        column = self._used.get("part_alphas")
        unit = HOURS if column is None else self._amounts.unit(column)
        if column is not None and unit == HOURS:
            return given
        how = "worked out as scale^shape" if column is None else f"turned from {unit.name} into hours"
        self._notes.append(f"Alpha was {how}.")
        alphas: list[Entry] = []
        for row, value, shape in zip(self._records, given, shapes, strict=True):
            assert isinstance(value, float) and isinstance(shape, float)
            try:
                alphas.append(value**shape if column is None else value * unit.hours**shape)
            except OverflowError:
                alphas.append(math.inf)
            if alphas[-1] in (0, math.inf):
                raise self._columns.grid.fault(
                    row, self._used["part_shapes"], ", which puts alpha out of range; check it"
                )
        return alphas
