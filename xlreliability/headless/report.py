"""What a recalculation found: values, errors and warnings by cell."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from xlreliability.cells.values import Cell, CellError, Grid
from xlreliability.errors import InputError
from xlreliability.headless import limits
from xlreliability.headless.addresses import LAST_COLUMN, LAST_ROW, Area, Position
from xlreliability.headless.names import Directory, Name, Range
from xlreliability.headless.xlsx import grid

Item = TypeVar("Item")

# Spreadsheets differ in their last digits, and Calc saves only 15.
_SAME_WITHIN = 1e-11


class Difference(NamedTuple):
    """A cell whose value in the file is not what its formula gives. None means that there is no value."""

    stored: Cell
    calculated: Cell


@dataclass
class SheetValues:
    """One sheet's results. Its other cells stay as XML until someone asks for one."""

    rows: list[int]
    columns: list[int]
    values: list[Cell]
    further: dict[Position, Cell]  # of arrays; None where a spill has shrunk
    xml: str
    strings: str
    date1904: bool

    @cached_property
    def calculated(self) -> dict[Position, Cell]:
        return dict(zip(zip(self.rows, self.columns, strict=True), self.values, strict=True)) | self.further

    @cached_property
    def stored(self) -> dict[Position, Cell]:
        return grid.read_cells(grid.with_serial_dates(self.xml, self.date1904), grid.read_strings(self.strings))

    @cached_property
    def filled(self) -> list[Position]:
        return sorted(position for position, value in (self.stored | self.calculated).items() if value is not None)

    def at(self, position: Position) -> Cell:
        return self.calculated[position] if position in self.calculated else self.stored.get(position)

    def within(self, area: Area) -> Grid:
        """The rows of an area. Whole columns and rows end at the last cell in use."""
        if area.height == LAST_ROW or area.width == LAST_COLUMN:
            used = [position for position in self.filled if area.holds(*position)] or [(area.top, area.left)]
            bottom = used[-1][0] if area.height == LAST_ROW else area.bottom
            right = max(column for _, column in used) if area.width == LAST_COLUMN else area.right
            area = area._replace(bottom=bottom, right=right)
        if area.size > limits.RANGE_CELLS:
            raise InputError(f"{area} is over the limit of {limits.RANGE_CELLS:,} cells; ask for a smaller range")
        columns = range(area.left, area.right + 1)
        return [[self.at((row, column)) for column in columns] for row in range(area.top, area.bottom + 1)]


class ByCell(dict[str, Item]):
    """A dict with keys like `Pump 2!A1`, which also answers to `'pump 2'!$a$1` and to the cell's defined name."""

    def __init__(self, items: Mapping[str, Item], directory: Directory) -> None:
        super().__init__(items)
        self._directory = directory

    def _key(self, ref: Any) -> Any:
        if super().__contains__(ref):
            return ref
        try:
            target = self._directory.find(ref)
        except InputError:
            return ref
        if isinstance(target, Name):
            return self._directory.label_name(target)
        return self._directory.label((target.sheet, *target.area[:2])) if target.area.size == 1 else ref

    def __getitem__(self, ref: str) -> Item:
        return super().__getitem__(self._key(ref))

    def __contains__(self, ref: object) -> bool:
        return super().__contains__(self._key(ref))

    def get(self, ref: str, default: Any = None) -> Any:
        return super().get(self._key(ref), default)


class Values(Mapping[str, Cell]):
    """Every filled cell by `Sheet!A1`, typed in or calculated. Asking for an empty cell gives None."""

    def __init__(self, sheets: list[SheetValues], directory: Directory) -> None:
        self._sheets = sheets
        self._directory = directory

    def __getitem__(self, ref: str) -> Cell:
        try:
            target = self._directory.find(ref)
        except InputError as fault:
            raise KeyError(str(fault)) from None
        if isinstance(target, Name) or target.area.size > 1:
            raise KeyError(f"{ref} is not one cell; use report[{ref!r}]")
        return self._sheets[target.sheet].at(target.area[:2])

    def __contains__(self, ref: object) -> bool:
        return isinstance(ref, str) and self.get(ref) is not None

    def __iter__(self) -> Iterator[str]:
        for index, sheet in enumerate(self._sheets):
            yield from (self._directory.label((index, *position)) for position in sheet.filled)

    def __len__(self) -> int:
        return sum(len(sheet.filled) for sheet in self._sheets)

    def __repr__(self) -> str:
        return repr(dict(self))


class Report:
    """The outcome of recalculating one workbook.

    A value is a float, text, a bool, None for an empty cell, or a `CellError` with its `code` and `reason`.
    `errors` lists causes before consequences. `warnings` holds sentences about values that may not be what was meant.
    """

    def __init__(
        self,
        directory: Directory,
        sheets: list[SheetValues],
        names: Mapping[Name, Grid],
        errors: Mapping[str, CellError],
        warnings: Mapping[str, list[str]],
    ) -> None:
        self._directory = directory
        self._sheets = sheets
        self._names = dict(names)
        self.values = Values(sheets, directory)
        self.errors = ByCell(errors, directory)
        self.warnings = ByCell(warnings, directory)

    @property
    def names(self) -> list[str]:
        """The workbook's defined names. One that belongs to a sheet is `Sheet!name`."""
        names = self._directory.names.values()
        return [self._directory.label_name(name) for name in names if not name.name.lower().startswith("_xl")]

    @property
    def formulas(self) -> int:
        """How many formulas the workbook has."""
        return sum(len(sheet.values) for sheet in self._sheets)

    def get(self, ref: str) -> Any:
        """The value of a defined name or a cell, or the rows of a range or table. An unknown one raises InputError."""
        target = self._directory.find(ref)
        if isinstance(target, Range):
            rows = self._sheets[target.sheet].within(target.area)
            return rows[0][0] if target.area.size == 1 else rows
        if target not in self._names:
            raise InputError(f"{ref} is one of Excel's own settings, and has no value; give another name")
        rows = self._names[target]
        return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows

    __getitem__ = get

    def differences(self) -> ByCell[Difference]:
        """The calculated cells for which the file held another value, or none."""
        found = {
            self._directory.label((index, *position)): Difference(sheet.stored.get(position), value)
            for index, sheet in enumerate(self._sheets)
            for position, value in sorted(sheet.calculated.items())
            if not same_value(sheet.stored.get(position), value)
        }
        return ByCell(found, self._directory)

    def __repr__(self) -> str:
        return f"<Report: {self.formulas:,} formulas, {len(self.errors):,} errors, {len(self.warnings):,} warnings>"


def same_value(stored: Cell, calculated: Cell) -> bool:
    if isinstance(stored, CellError) and isinstance(calculated, CellError):
        return grid.result_content(stored) == grid.result_content(calculated)
    if isinstance(stored, float) and isinstance(calculated, float):
        return math.isclose(stored, calculated, rel_tol=_SAME_WITHIN)
    return type(stored) is type(calculated) and stored == calculated
