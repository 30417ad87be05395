"""A column of numbers, in the unit that the template wants."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

from xlreliability.cells.units import HOURS, YEARS, Unit, chosen_unit, unit_named, wear_named
from xlreliability.cells.values import CellError
from xlreliability.errors import InputError
from xlreliability.filling.columns.headings import Heading
from xlreliability.filling.columns.meanings import is_clock_time
from xlreliability.filling.rows.implied_unit import implied_unit
from xlreliability.filling.source import Source
from xlreliability.tabular.cells import Cell
from xlreliability.tabular.doubts import Answer, Doubt
from xlreliability.tabular.values.numbers import is_open_end, plain_numbers, read_numbers, without_unit
from xlreliability.templates.kit import UNIT

_RUSSIAN = re.compile(r"[ыэъ]|наработ|врем|возраст|срок|отказ|состоян|наименован|количеств|оборудован")
_UKRAINIAN = re.compile(r"[іїєґ]|напрацюв|^час")
# "Times in days" and "Unit: days", but not "Log for 5 years" or "Annual report".
_UNIT_IN_TEXT = re.compile(r"(?:^|\b(?:in|are|[ув])\s+|[,:=(\[–—-]\s*)([^\W\d]{2,})\b(?!\s*:?\s*\d)", re.IGNORECASE)
_PERIOD = re.compile(r"second|day|week|month|year|yearly|annual|річн\w*|годов\w+|день|рік|місяць|месяц", re.IGNORECASE)
_UNIT_DECLARED = re.compile(r"(?:units?|одиниц\w+|единиц\w+)\s*[:=,][\s,]*(\w+)", re.IGNORECASE)
_WEAR_IN_TEXT = re.compile(r"(?:\b(?:in|are|[ув])\s+|\(|\bunits?\s*[:=,]\s*)([^\W\d]{2,})", re.IGNORECASE)
_NOTHING = re.compile(r"[-–—*]+|n/?a|nan|null", re.IGNORECASE)
_STATUS_APART = 'give the number alone, and "suspended" in a column "Status" if it still ran'
_LOWER_BOUND = re.compile(r"[>≥].*\d|\d.*[+*]")


class Amounts:
    """Reads the numbers of a source's records. `durations` are the meanings that are turned into hours.

    With `alike` they are all ages of one unit, so that one header's unit serves for all. That may be a unit of wear
    such as cycles, which is not converted, and becomes `label`. It never applies to those `in_hours`.
    """

    def __init__(
        self, source: Source, durations: Sequence[str], alike: bool = False, in_hours: Sequence[str] = ()
    ) -> None:
        columns = source.columns
        self._source, self._columns, self._rows, self._notes = source, columns, source.rows, source.notes
        self._durations = [columns.used[name] for name in durations if name in columns.used]
        self._labelled = [columns.used[name] for name in durations if name in columns.used and name not in in_hours]
        self._alike, self._assumed = alike, list[str]()
        self.label = self._label() if self._labelled else ""
        self._chosen = HOURS if self.label and alike else chosen_unit(source.options.time_unit)
        self._numeric = [n for name, n in columns.used.items() if columns.meanings[name].holds == "numbers"]
        self._bare = replace(columns.grid, rows=list(columns.grid.rows))
        self._typed_units: dict[tuple[int, int], Unit | str] = {}
        for column in self._numeric:
            cells = columns.grid.column(column, self._rows)
            parted = map(without_unit, cells) if plain_numbers(cells) is None else ()
            for row, (bare, unit) in zip(self._rows, parted, strict=False):
                if unit:
                    self._bare.rows[row] = [
                        bare if n == column else cell for n, cell in enumerate(self._bare.rows[row])
                    ]
                    self._typed_units[row, column] = unit

    def read(self, name: str, unit: str = "", open_ends: bool = False) -> list[float | None]:
        """The numbers of one meaning, None for a blank. Other text makes its record incomplete.

        `unit` is the template's, for what is no duration. With `open_ends`, "inf" and -1 are infinite.
        """
        column, decimal = self._columns.used[name], self._source.options.decimal
        cells = read_numbers(self._bare, self._rows, column, beside=self._numeric, decimal=decimal)
        typed = self._columns.grid.column(column, self._rows)
        numbers = [
            cell
            if type(cell) is float and (type(text) is not str or text[-1] != "%") and cell != -1
            else self._other(row, column, cell, open_ends)
            for row, cell, text in zip(self._rows, cells, typed, strict=True)
        ]
        multiple = self._multiple(column)
        if self._alike:
            self._reject_marked_suspensions(column, typed, cells)
        if column in self._durations:
            factors = [unit.hours for unit in self._units(column)]
        else:
            self._check_no_other_unit(column, unit)
            factors = [1] * len(numbers)
        if multiple == 1 and set(factors) == {1}:
            return numbers
        return [None if x is None else _product(x, multiple * f) for x, f in zip(numbers, factors, strict=True)]

    @property
    def inputs(self) -> dict[str, str]:
        """The template's `time_unit`, where that is not hours."""
        return {"time_unit": self.label} if self.label else {}

    def note_assumptions(self) -> None:
        """Adds the note on the unit, once all columns are read."""
        if self.label:
            self._notes.append(f"The times are in {self.label}, and so are the results.")
        elif self._assumed:
            self._notes.append(
                f"No unit is given for {', '.join(self._assumed)}: taken as hours; --time-unit names another."
            )

    def _reject_marked_suspensions(self, column: int, typed: list[Cell], numbers: Sequence[Cell]) -> None:
        """Among bare times, "1200s" is a suspension as textbooks mark one, and not 1200 seconds."""
        if not self._typed_units:
            return
        rows = [row for row, number in zip(self._rows, numbers, strict=True) if number is not None]
        in_seconds = unit_named("seconds") in (self._chosen, *self._columns.headings[column].units)
        if not in_seconds and any((row, column) not in self._typed_units for row in rows):
            for row, cell in zip(self._rows, typed, strict=True):
                if (row, column) in self._typed_units and re.search(r"\d ?[sS]$", str(cell)):
                    self._source.reject(row, column, _STATUS_APART, offer=False)

    def _other(self, row: int, column: int, cell: Cell, open_ends: bool) -> float | None:
        """What stands for a cell that is no plain number."""
        if open_ends and (cell == -1 or is_open_end(cell)):
            return math.inf
        if cell == -1:
            return -1.0
        if isinstance(cell, str) and _LOWER_BOUND.fullmatch(cell):
            self._source.reject(row, column, _STATUS_APART, offer=False)
        elif cell is not None and not _NOTHING.fullmatch(str(cell)):
            self._source.reject(
                row, column, cell.reason if isinstance(cell, CellError) and cell.reason else "give a number"
            )
        return None

    def _label(self) -> str:
        """The unit of wear that the headers, the option, a column of units or a title names, if any."""
        headings = [self._columns.headings[column] for column in self._labelled]
        if self._columns.header.unit:
            return "" if unit_named(self._columns.header.unit) == HOURS else self._columns.header.unit
        if any(heading.units for heading in headings):
            return ""
        if not self._alike:
            labels = {wear_named(heading.wear) for heading in headings}
            return labels.pop() if len(labels) == 1 else ""
        named = next((heading.wear for heading in headings if heading.wear), "")
        if (
            (option := (self._source.options.time_unit or "").strip())
            and not unit_named(option)
            and wear_named(named) in ("", "distance units")
        ):
            return wear_named(option) or option
        if named or option:
            return wear_named(named)
        for column in self._columns.free:
            first = self._columns.grid.at(self._rows[0], column)
            if (
                isinstance(first, str)
                and wear_named(first)
                and {*self._columns.grid.column(column, self._rows)} == {first}
            ):
                return wear_named(first)
        texts = self._columns.header.remarks(self._rows)
        return next(filter(None, (wear_named(word) for text in texts for word in _WEAR_IN_TEXT.findall(text))), "")

    def _units(self, column: int) -> list[Unit]:
        """The unit of each record's duration: the cell's own, its row's, or the column's."""
        self._check_not_clock_times(column)
        beside = self._unit_column()
        if beside is None and not self._typed_units:
            units = [self.unit(column)] * len(self._rows)
        else:
            own = {
                row: self._own_unit(row, column, beside) for row in self._rows if self._bare.at(row, column) is not None
            }
            common = self.unit(column, set(filter(None, own.values()))) if None in own.values() else HOURS
            units = [own.get(row) or common for row in self._rows]
        for unit in sorted(set(units) - {HOURS}):
            rate = f"{unit.hours:,.0f} h each" if unit.hours > 1 else f"{1 / unit.hours:,.0f} to the hour"
            self._notes.append(f"{self._title(column)} was turned from {unit.name} into hours, at {rate}.")
        return units

    def unit(self, column: int, typed: set[Unit] | None = None) -> Unit:
        """The unit of a column's bare numbers. Hours are assumed only while nothing in the file suggests another."""
        heading, name = self._columns.headings[column], self._title(column)
        if self.label and column in self._labelled:
            return HOURS
        if heading.wear and not heading.units:
            raise InputError(f"{name} is in {heading.wear}, which cannot be set against times; give it in hours")
        if self._alike and not heading.units:
            heading = next(
                (self._columns.headings[n] for n in self._durations if self._columns.headings[n].units), heading
            )
        if "min" in heading.words and any(
            other.words == ["max" if word == "min" else word for word in heading.words]
            for other in self._columns.headings
        ):  # beside "t_max", "t_min" is in no minutes
            heading = Heading(" ".join(word for word in heading.words if word != "min"))
        stated = list(dict.fromkeys(heading.units))
        doubt = ""
        if len(stated) > 1:
            doubt = "names two units"
        elif self._may_be_years(heading):
            doubt, stated = 'has "год", which is hours in Ukrainian but years in Russian', [YEARS]
        elif stated:
            if self._chosen not in (None, *stated):
                self._notes.append(f"{name} names its own unit; --time-unit does not apply to it.")
            return stated[0]
        elif heading.unknown_unit:
            doubt = f'has the unit "{heading.unknown_unit}", which is not known'
        elif self._alike and (implied := implied_unit(self._columns, column, self._rows)):
            doubt, stated = f"names no unit, and beside {implied[0]} it is in {implied[1].name}", [implied[1]]
        elif other := self._other_units(typed or set()):
            doubt, stated = f"names no unit, and the file speaks of {other.name} elsewhere", [other]
        if self._chosen:
            return self._chosen
        if doubt:
            words = dict.fromkeys([*([unit.name for unit in stated] or ["minutes", "months", "days"]), "hours"])
            answers = [Answer(f"it is in {word}", time_unit=word) for word in words if unit_named(word)]
            self._source.doubts.append(
                Doubt(f"the header {name} {doubt}", 'write the unit in full in the header, as in "Time, days"', answers)
            )
        self._assumed.append(name)
        return HOURS

    def _own_unit(self, row: int, column: int, beside: int | None) -> Unit | None:
        unit = self._typed_units.get((row, column))
        if isinstance(unit, str):
            raise self._columns.grid.fault(row, column, ", which is money; give a time")
        return unit or (None if beside is None else unit_named(str(self._bare.at(row, beside))))

    def _multiple(self, column: int) -> float:
        multiple = self._columns.headings[column].multiple
        if multiple is None:
            raise InputError(f"the header {self._title(column)} has a multiplier that is not known; give plain values")
        if multiple != 1:
            self._notes.append(f"{self._title(column)} was multiplied by {multiple:,.0f}, as its header says.")
        return multiple

    def _check_no_other_unit(self, column: int, wanted: str) -> None:
        """For what is not a duration: a cost per hour is no cost per year, and dollars are not euros."""
        if self._alike or self._columns.header.named:  # a log's other numbers are counts
            return
        wanted = wanted.replace(UNIT, self.label or "h")
        typed = {row: unit for row in self._rows if (unit := self._typed_units.get((row, column)))}
        currency = next((unit for unit in typed.values() if isinstance(unit, str)), None)
        for row, unit in typed.items():
            if unit != (HOURS if wanted.startswith("h ") else currency):
                raise self._columns.grid.fault(row, column, ", whose unit does not suit the column; give a bare number")
        heading = self._columns.headings[column]
        stated = {YEARS} if self._may_be_years(heading) and wanted == "per year" else set(heading.units)
        # "р." after a cost is roubles, and alpha is converted with its shape.
        if stated - set(Heading(wanted).units) and heading.words[-1] != "р" and "^" not in wanted:
            as_wanted = f'"{wanted}"' if wanted else "a plain number"
            raise InputError(f"{self._title(column)} is not given as {as_wanted}; convert it, and change its header")

    def _unit_column(self) -> int | None:
        """A column that gives each row's unit of time."""
        for column in self._columns.free:
            cells = set(self._bare.column(column, self._rows))
            if len(cells) > 20:
                continue
            units = {unit_named(cell) if isinstance(cell, str) else None for cell in cells if cell is not None}
            # Single letters may as well be statuses or the names of units.
            if (
                units
                and None not in units
                and any(len(cell) > 1 or cell.islower() for cell in map(str, filter(None, cells)))
            ):
                if self._alike or len(self._durations) == 1:
                    return column
                if units != {HOURS}:
                    raise InputError(
                        f"the column {self._title(column)} gives units, but not of which times; "
                        "put the units in the headers, and delete that column"
                    )
        return None

    def _other_units(self, typed: set[Unit]) -> Unit | None:
        """A unit other than hours in the column's cells, another duration's header, a title or a footnote."""
        if self._columns.header.named:
            return None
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
            complaint = ', which may be a time of day; head the column of lives "Running hours"'
            raise grid.fault(self._rows[0], column, complaint, Answer("it is a length of time", time_unit="hours"))

    def _title(self, column: int) -> str:
        return f'"{self._columns.title(column)}"'


def _product(x: float, factor: float) -> float:
    """Rounded to a spreadsheet's digits, so that 1.1 days are 26.4 hours and not 26.400000000000002."""
    return x if factor == 1 else float(f"{x * factor:.15g}")
