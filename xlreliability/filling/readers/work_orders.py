"""An event log as the rows and inputs of `work-orders`."""

import datetime
import math
from typing import Any

import numpy as np

from xlreliability.arrays import BoolArray, FloatArray, IntArray
from xlreliability.cells.dates import day_number
from xlreliability.errors import InputError
from xlreliability.filling.columns.header import find_header
from xlreliability.filling.columns.matching import Columns, chosen_columns
from xlreliability.filling.events import amounts, checks, dates
from xlreliability.filling.events.calendar import with_whole_dates
from xlreliability.filling.events.choice import Choice
from xlreliability.filling.events.kinds import Kinds
from xlreliability.filling.events.meanings import MEANINGS, NUMBERED, reading_rank
from xlreliability.filling.events.name_columns import choose_by_content, choose_names
from xlreliability.filling.events.readings import Readings
from xlreliability.filling.events.recognition import why_work_orders
from xlreliability.filling.events.records import Records
from xlreliability.filling.events.time_columns import choose_end_of_runs, choose_times, is_dated
from xlreliability.filling.options import Options
from xlreliability.filling.reading import Reading
from xlreliability.filling.source import Source
from xlreliability.functions.orders.settings import Settings
from xlreliability.models.fleet.log import Kind
from xlreliability.tabular.cells import Cell, Grid, as_text
from xlreliability.tabular.doubts import collected
from xlreliability.tabular.values.numbers import as_number
from xlreliability.templates.kit import DataTable
from xlreliability.templates.kit.inputs import Entry

_MOST_ROWS = 1_000_000  # a sheet has 1,048,576


def read(table: DataTable, grids: list[Grid], options: Options) -> Reading:
    """A row for each order, unmerged and in the file's order: the workbook does the rest."""
    if any("time_basis" in grid.names for grid in grids):
        return _read_back(table, grids, options)
    choices: list[Choice] = []
    grids = list(map(with_whole_dates, grids))
    source = Source(grids, dict(MEANINGS), options, lambda columns: choices.append(_choose(columns)), _MOST_ROWS)
    log = _Log(Records(source, choices[0]))
    rows = source.complete(log.rows())
    return source.reading(rows, **log.inputs)


def recognise(grids: list[Grid], options: Options) -> str:
    """Why the file is plainly a log of work orders, or ""."""
    choices: list[Choice] = []
    header = find_header(list(map(with_whole_dates, grids)), MEANINGS, chosen_columns(options.columns, MEANINGS))
    Columns(header, dict(MEANINGS), options, [], lambda columns: choices.append(_choose(columns)))
    return why_work_orders(choices[0])


def _read_back(table: DataTable, grids: list[Grid], options: Options) -> Reading:
    """A filled template's rows as they stand, with the inputs that say how to read them."""
    source = Source(grids, dict(MEANINGS), options, lambda columns: None, _MOST_ROWS)
    inputs = {
        name: _entry(grid.at(grid.lines.index(area.top), area.left - 1))
        for grid in grids
        for name, area in grid.names.items()
        if name in Settings._fields and area.top in grid.lines
    }
    if options.as_of is not None:
        inputs["record_end"] = _record_end(options.as_of, inputs["time_basis"] == "dates", np.empty(0))
    source.notes[:] = [note for note in source.notes if "start afresh" not in note]
    source.notes.append("The orders and the inputs were taken from this template, but not the parts' costs.")
    columns = (map(_entry, source.cells(column.name)) for column in table.columns)
    rows = source.complete(list(zip(*columns, strict=True)))
    return source.reading(rows, **{name: value for name, value in inputs.items() if value is not None})


def _entry(cell: Cell) -> Entry:
    if isinstance(cell, datetime.datetime):
        return day_number(cell)
    if isinstance(cell, datetime.timedelta):
        return cell / datetime.timedelta(days=1)
    return cell if cell is None or isinstance(cell, str | float) else as_text(cell)


def _record_end(as_of: str | datetime.date, dated: bool, times: FloatArray) -> float:
    if dated:
        return dates.record_end(as_of, times)
    if isinstance(end := as_number(str(as_of), "."), float):
        return end
    raise InputError(f"--as-of {as_of} is no age or reading, as the file's times are; give a number, or omit it")


def _choose(columns: Columns) -> Choice:
    """Gives each meaning its column."""
    choice = Choice(columns)
    choose_names(choice)
    choose_end_of_runs(choice)
    amounts.choose_amounts(choice)
    choose_times(choice)
    choose_by_content(choice)
    return choice


class _Log:
    """Reads every column even after one has raised a doubt, so that all doubts come in one message."""

    def __init__(self, records: Records) -> None:
        self.records, self.source, self.choice = records, records.source, records.choice
        self.kinds = Kinds(records)
        self.inputs: dict[str, Any] = {}
        self.times = self.restored = self.downtimes = self.costs = np.full(len(self.source.rows), np.nan)
        self.dated = is_dated(self.choice)
        self.numbered = not self.dated or any(name in self.choice for name in NUMBERED)

    def rows(self) -> list[tuple[Any, ...]]:
        records, doubts = self.records, self.source.doubts
        assets, parts, readings = records.assets, records.names("parts"), None
        unpriced = np.zeros(len(assets), dtype=bool)
        with collected(doubts):
            if self.dated:
                self.times, self.restored = dates.read_moments(records)
                checks.check_restorations(records, self.times, self.restored)
        with collected(doubts):
            if "downtimes" in self.choice:
                self.downtimes = amounts.read_downtimes(records, 24 * (self.restored - self.times), not self.numbered)
        with collected(doubts):
            if "costs" in self.choice:
                self.costs, unpriced = amounts.read_costs(records)
        days = self.times
        with collected(doubts):
            if self.numbered:
                readings = self._read_readings()
        kinds = self.kinds.read(self.times, unpriced)
        self._note_unpriced(unpriced & records.sound)
        checks.check_ends(records, self.times, kinds)
        if readings:
            self.inputs |= {
                "time_basis": readings.basis(kinds, days if self.dated else None),
                "time_unit": readings.unit,
            }
        elif not self.numbered:
            self._check_dates(kinds)
        with collected(doubts):
            if (as_of := self.source.options.as_of) is not None:
                self.inputs["record_end"] = _record_end(as_of, not self.numbered, self.times)
        self._note_what_is_lacking()
        cells, lists = self.kinds.entries()
        self.inputs |= lists
        times, restored, downtimes, costs = map(_entries, (self.times, self.restored, self.downtimes, self.costs))
        return list(zip(assets, times, cells, parts, restored, downtimes, costs, strict=True))

    def _read_readings(self) -> Readings:
        """Where there are dates too, they give only the order of the rows and the downtimes."""
        readings = Readings(self.records, self.dated)
        if "downtimes" not in self.choice:
            self.downtimes = np.round(24 * (self.restored - self.times), 6)
        self.times, self.restored = readings.times, readings.restored
        checks.check_restorations(self.records, self.times, self.restored)
        return readings

    def _check_dates(self, kinds: IntArray) -> None:
        is_order = (kinds <= Kind.PLANNED) | (kinds == Kind.OTHER)
        dates.check_stray_dates(self.records, np.where(is_order & self.records.sound, self.times, np.nan))
        checks.check_outages(self.records, self.times, self.restored, kinds)

    def _note_unpriced(self, unpriced: BoolArray) -> None:
        """A failure is not to be lost for want of its cost."""
        if unpriced.any():
            self.source.notes.append(f"The cost is no number, and is left empty, in {self.records.places(unpriced)}.")

    def _note_what_is_lacking(self) -> None:
        choice, notes = self.choice, self.source.notes
        if "assets" not in choice:
            notes.append("No column names the assets, so the log is taken to be of one machine.")
        if "parts" not in choice:
            notes.append("No column names the parts; --column parts=HEADER takes one, such as that of failure codes.")
        meter = next((p for p in choice.free("numbers") if p.says("meter", "age") and reading_rank(p.heading)), None)
        if meter and not self.numbered:
            option = f"--column meter_readings={choice.columns.option(meter.index)}"
            notes.append(f"Lives are in calendar time, not by {choice.title(meter)}; {option} counts them by that.")


def _entries(numbers: FloatArray) -> list[float | None]:
    return [None if math.isnan(number) else number for number in numbers.tolist()]
