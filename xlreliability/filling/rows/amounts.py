"""A column of numbers, in the unit that the template wants."""

import re
from dataclasses import replace

from xlreliability.cells.units import HOURS, YEARS, Unit, chosen_unit, unit_named
from xlreliability.cells.values import CellError
from xlreliability.errors import InputError
from xlreliability.filling.columns.headings import Heading
from xlreliability.filling.columns.matching import Columns
from xlreliability.filling.columns.meanings import is_clock_time
from xlreliability.filling.options import Options
from xlreliability.tabular.cells import Cell
from xlreliability.tabular.values.numbers import read_numbers, without_unit
from xlreliability.templates.kit import Column

_RUSSIAN = re.compile(r"[ыэъ]|наработ|врем|возраст|срок|отказ|состоян|наименован|количеств|оборудован")
_UKRAINIAN = re.compile(r"[іїєґ]|напрацюв|^час")
# "Times in days" and "Unit: days", but not "Log for 5 years" or "Annual report".
_UNIT_IN_TEXT = re.compile(r"(?:^|\b(?:in|are|[ув])\s+|[,:=(\[–—-]\s*)([^\W\d]{2,})\b(?!\s*:?\s*\d)", re.IGNORECASE)
_PERIOD = re.compile(r"second|day|week|month|year|yearly|annual|річн\w*|годов\w+|день|рік|місяць|месяц", re.IGNORECASE)
_UNIT_DECLARED = re.compile(r"(?:units?|одиниц\w+|единиц\w+)\s*[:=,][\s,]*(\w+)", re.IGNORECASE)
_NOTHING = re.compile(r"[-–—]+|n/?a", re.IGNORECASE)


class Amounts:
    """Reads the numbers of a file's records. `durations` are the meanings whose template column is in hours."""

    def __init__(
        self, columns: Columns, rows: list[int], durations: list[str], options: Options, notes: list[str]
    ) -> None:
        self._columns, self._rows, self._options, self._notes = columns, rows, options, notes
        self._durations = [columns.used[name] for name in durations if name in columns.used]
        self.assumed_hours: list[str] = []
        self._chosen = chosen_unit(options.time_unit)
        self._numeric = [n for name, n in columns.used.items() if columns.meanings[name].holds == "numbers"]
        self._bare = replace(columns.grid, rows=[list(cells) for cells in columns.grid.rows])
        self._typed_units: dict[tuple[int, int], Unit | str] = {}
        for row, column in ((row, column) for row in rows for column in self._numeric):
            bare, unit = without_unit(columns.grid.at(row, column))
            if unit:
                self._bare.rows[row][column], self._typed_units[row, column] = bare, unit

    def read(self, name: str, wanted: Column) -> list[float | None]:
        """The numbers of one meaning, for the template's column `wanted`."""
        column = self._columns.used[name]
        cells = read_numbers(self._bare, self._rows, column, beside=self._numeric, decimal=self._options.decimal)
        numbers = [self._number(row, column, cell, wanted) for row, cell in zip(self._rows, cells, strict=True)]
        multiple = self._multiple(column)
        if column in self._durations:
            factors = [unit.hours for unit in self._units(column)]
        else:
            self._check_no_other_unit(column, wanted.unit)
            factors = [1] * len(numbers)
        return [None if x is None else _product(x, multiple * f) for x, f in zip(numbers, factors, strict=True)]

    def _units(self, column: int) -> list[Unit]:
        """The unit of each record's duration: the cell's own, its row's, or the column's."""
        self._check_not_clock_times(column)
        beside = self._unit_column()
        own = {row: self._own_unit(row, column, beside) for row in self._rows if self._bare.at(row, column) is not None}
        common = self.unit(column, set(filter(None, own.values()))) if None in own.values() else HOURS
        units = [own.get(row) or common for row in self._rows]
        for unit in sorted(set(units) - {HOURS}):
            rate = f"{unit.hours:,.0f} h each" if unit.hours > 1 else f"{1 / unit.hours:,.0f} to the hour"
            self._notes.append(f"{self._title(column)} was turned from {unit.name} into hours, at {rate}.")
        return units

    def unit(self, column: int, typed: set[Unit] | None = None) -> Unit:
        """The unit of a column's bare numbers. Hours are assumed only while nothing in the file suggests another."""
        heading, name = self._columns.headings[column], self._title(column)
        if heading.wear and not heading.units:
            if len(self._durations) > 1:
                raise InputError(f"{name} is in {heading.wear}, which cannot be set against times; give it in hours")
            self._notes.append(
                f'{name} is not a time and was not converted: read "{heading.wear}" for "h" in the results.'
            )
            return HOURS
        stated = set(heading.units)
        doubt = ""
        if len(stated) > 1:
            doubt = "names two units"
        elif self._may_be_years(heading):
            doubt = 'has "год", which is hours in Ukrainian but years in Russian'
        elif stated:
            if self._chosen not in (None, *stated):
                self._notes.append(f"{name} names its own unit, so --time-unit does not apply to it.")
            return stated.pop()
        elif heading.unknown_unit:
            doubt = f'has the unit "{heading.unknown_unit}", which is not known'
        elif other := self._other_units(typed or set()):
            doubt = f"names no unit, and the file speaks of {other.name} elsewhere"
        if self._chosen:
            return self._chosen
        if doubt:
            raise InputError(f"the header {name} {doubt}; add --time-unit with its unit, such as --time-unit hours")
        self.assumed_hours.append(name)
        return HOURS

    def _own_unit(self, row: int, column: int, beside: int | None) -> Unit | None:
        unit = self._typed_units.get((row, column))
        if isinstance(unit, str):
            raise self._columns.grid.fault(row, column, ", which is money; give a time")
        return unit or (None if beside is None else unit_named(str(self._bare.at(row, beside))))

    def _number(self, row: int, column: int, cell: Cell, wanted: Column) -> float | None:
        grid = self._columns.grid
        if isinstance(cell, float) and not str(grid.at(row, column)).endswith("%"):
            return cell
        # Among counts a dash may mean none, where an empty cell means one.
        if wanted.optional and (cell is None or (wanted.name != "counts" and _NOTHING.fullmatch(str(cell)))):
            return None
        remedy = cell.reason if isinstance(cell, CellError) and cell.reason else "give a number"
        name = self._title(column)
        raise grid.fault(row, column, f" under {name}; {remedy}, or add --skip {grid.lines[row]}")

    def _multiple(self, column: int) -> float:
        multiple = self._columns.headings[column].multiple
        if multiple is None:
            raise InputError(f"the header {self._title(column)} has a multiplier that is not known; give plain values")
        if multiple != 1:
            self._notes.append(f"{self._title(column)} was multiplied by {multiple:,.0f}, as its header says.")
        return multiple

    def _check_no_other_unit(self, column: int, wanted: str) -> None:
        """For what is not a duration: a cost per hour is no cost per year, and dollars are not euros."""
        typed = {row: unit for row in self._rows if (unit := self._typed_units.get((row, column)))}
        currency = next((unit for unit in typed.values() if isinstance(unit, str)), None)
        for row, unit in typed.items():
            if unit != (HOURS if wanted.startswith("h ") else currency):
                raise self._columns.grid.fault(row, column, ", whose unit does not suit the column; give a bare number")
        heading = self._columns.headings[column]
        stated = {YEARS} if self._may_be_years(heading) and wanted == "per year" else set(heading.units)
        # "р." after a cost is roubles, and alpha is converted with its shape.
        if stated - set(Heading(wanted).units) and heading.words[-1] != "р" and wanted != "h^b":
            as_wanted = f'"{wanted}"' if wanted else "a plain number"
            raise InputError(f"{self._title(column)} is not given as {as_wanted}; convert it, and change its header")

    def _unit_column(self) -> int | None:
        """A column that gives each row's unit of time."""
        for column in self._columns.free:
            cells = [self._bare.at(row, column) for row in self._rows]
            units = {unit_named(cell) if isinstance(cell, str) else None for cell in cells if cell is not None}
            # Single letters may as well be statuses or the names of units.
            if (
                units
                and None not in units
                and any(len(cell) > 1 or cell.islower() for cell in map(str, filter(None, cells)))
            ):
                if len(self._durations) > 1 and units != {HOURS}:
                    raise InputError(
                        f"the column {self._title(column)} gives units, but not of which times; "
                        f"put the units in the headers, and add --ignore {self._title(column)}"
                    )
                return column if len(self._durations) == 1 else None
        return None

    def _other_units(self, typed: set[Unit]) -> Unit | None:
        """A unit other than hours in the column's cells, another duration's header, a title or a footnote."""
        found = [*typed, *(unit for column in self._durations for unit in self._columns.headings[column].units)]
        for text in self._columns.header.remarks(self._rows):
            named = (word for word in _UNIT_IN_TEXT.findall(text) if not _PERIOD.fullmatch(word))
            found += filter(None, map(unit_named, [*named, *_UNIT_DECLARED.findall(text)]))
        return next((unit for unit in found if unit != HOURS), None)

    def _may_be_years(self, heading: Heading) -> bool:
        return "год" in heading.words and not _UKRAINIAN.search(" ".join(heading.words)) and self._is_russian()

    def _is_russian(self) -> bool:
        return any(_RUSSIAN.search(" ".join(heading.words)) for heading in self._columns.headings)

    def _check_not_clock_times(self, column: int) -> None:
        heading, grid = self._columns.headings[column], self._columns.grid
        bare = column == self._columns.used.get("times") and not heading.units and not self._chosen
        if bare and all(is_clock_time(grid.at(row, column)) for row in self._rows):
            remedy = "name the column of lives with --column times=HEADER, or add --time-unit hours if it is one"
            raise grid.fault(self._rows[0], column, f", which may be a time of day; {remedy}")

    def _title(self, column: int) -> str:
        return f'"{self._columns.title(column)}"'


def _product(x: float, factor: float) -> float:
    """Rounded to a spreadsheet's digits, so that 1.1 days are 26.4 hours and not 26.400000000000002."""
    return x if factor == 1 else float(f"{x * factor:.15g}")
