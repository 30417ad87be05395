"""From a user's file to the rows of a template's table."""

import math

from xlreliability.cells.arguments import Labels, Number, Numbers
from xlreliability.cells.units import HOURS
from xlreliability.cells.values import CellError
from xlreliability.filling.columns.matching import Columns
from xlreliability.filling.columns.meanings import meanings_for
from xlreliability.filling.columns.overlooked import check_unused_columns
from xlreliability.filling.options import Options
from xlreliability.filling.reading import Reading
from xlreliability.filling.rows.amounts import Amounts
from xlreliability.filling.rows.lives import Lives
from xlreliability.filling.source import Source
from xlreliability.tabular.cells import Grid, shown
from xlreliability.templates.kit import Column, DataTable
from xlreliability.templates.kit.inputs import Entry

_EMPTY = {"counts": ": each row is one unit", "group_crews": ": one crew", "part_stocks": ": none in stock"}


def read_table(table: DataTable, grids: list[Grid], options: Options) -> Reading:
    """The file's columns copied into those of `table`."""
    source = Source(grids, meanings_for(table), options)
    check_unused_columns(source.columns, source.rows)
    return source.reading(source.complete(_Entries(table, source.columns, source.rows, options, source.notes).rows()))


class _Entries:
    def __init__(
        self, table: DataTable, columns: Columns, records: list[int], options: Options, notes: list[str]
    ) -> None:
        self._table, self._columns, self._records, self._notes = table, columns, records, notes
        self._used = columns.used
        durations = [column.name for column in table.columns if column.is_time]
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
