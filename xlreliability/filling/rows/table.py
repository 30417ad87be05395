"""A register of parts or of equipment, copied column by column into a template's table."""

import math

from xlreliability.cells.arguments import Number, Numbers
from xlreliability.cells.units import HOURS
from xlreliability.filling.columns.contents import Contents
from xlreliability.filling.columns.meanings import meanings_for
from xlreliability.filling.columns.overlooked import overlooked
from xlreliability.filling.options import Options
from xlreliability.filling.reading import Reading
from xlreliability.filling.rows.amounts import Amounts
from xlreliability.filling.source import Source
from xlreliability.tabular.cells import Grid
from xlreliability.templates.kit import Column, DataTable
from xlreliability.templates.kit.inputs import Entry

_EMPTY = {"group_crews": ": one crew", "part_stocks": ": none in stock"}


def read_table(table: DataTable, grids: list[Grid], options: Options) -> Reading:
    """The file's columns copied into those of `table`."""
    source = Source(grids, meanings_for(table), options)
    source.doubts += overlooked(Contents(source.columns, source.rows))
    entries = _Entries(table, source)
    return source.reading(entries.rows(), **entries.amounts.inputs)


class _Entries:
    def __init__(self, table: DataTable, source: Source) -> None:
        self._table, self._source, self._used, self._notes = table, source, source.used, source.notes
        durations = [column.name for column in table.columns if column.is_time]
        durations += ["part_scales"] * ("part_alphas" in source.columns.meanings)
        self.amounts = Amounts(
            source, durations, in_hours=[column.name for column in table.columns if column.unit == "h"]
        )

    def rows(self) -> list[tuple[Entry, ...]]:
        entries = {column.name: self._entries(column) for column in self._table.columns}
        if "part_alphas" in entries:
            entries["part_alphas"] = self._alphas(entries["part_alphas"], entries["part_shapes"])
        self.amounts.note_assumptions()
        return self._source.complete(list(zip(*entries.values(), strict=True)))

    def _entries(self, column: Column) -> list[Entry]:
        source = self._source
        name = "part_scales" if column.name == "part_alphas" and column.name not in self._used else column.name
        if name not in self._used:
            self._notes.append(f'No column was found for "{column.label}", so it is left empty{_EMPTY.get(name, "")}.')
            return [None] * len(source.rows)
        if not isinstance(column.kind, Number | Numbers):
            return [*source.names(name)]
        numbers, domain = self.amounts.read(name, column.unit), column.kind.domain
        rejected = source.rejected
        for row, number in zip(source.rows, numbers, strict=True):
            if number is None and not column.optional and row not in rejected:
                source.reject(row, self._used[name], "give a number")
            elif number is not None and number not in domain:
                source.reject(row, self._used[name], f"the {column.label.lower()} must be {domain.wording}: correct it")
        return [float(round(x)) if x is not None and domain.whole else x for x in numbers]

    def _alphas(self, given: list[Entry], shapes: list[Entry]) -> list[Entry]:
        """Alpha is scale^shape, so its unit is the time's to the power of the shape."""
        column = self._used.get("part_alphas")
        unit = HOURS if column is None else self.amounts.unit(column)
        if column is not None and unit == HOURS:
            return given
        how = "worked out as scale^shape" if column is None else f"turned from {unit.name} into hours"
        self._notes.append(f"Alpha was {how}.")
        alphas: list[Entry] = []
        rejected = self._source.rejected
        for row, value, shape in zip(self._source.rows, given, shapes, strict=True):
            if row in rejected:
                alphas.append(None)
                continue
            assert isinstance(value, float) and isinstance(shape, float)
            try:
                alphas.append(value**shape if column is None else value * unit.hours**shape)
            except OverflowError:
                alphas.append(math.inf)
            if alphas[-1] in (0, math.inf):
                self._source.reject(row, self._used["part_shapes"], "that puts alpha out of range: check it")
        return alphas
