"""The cells of a log of work orders, of its settings and of a list of assets, read into a `Plant`."""

import datetime
import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from xlreliability.arrays import FloatArray, IntArray
from xlreliability.cells.arguments import Argument, Categories, Labels, Numbers
from xlreliability.cells.dates import day_number
from xlreliability.cells.domains import NON_NEGATIVE
from xlreliability.cells.event_kinds import kind_named
from xlreliability.cells.records import Records, read_records
from xlreliability.cells.units import unit_named
from xlreliability.cells.values import Grid, is_blank, shown
from xlreliability.errors import DomainError, RowError, WrongTypeError, refuse_rows
from xlreliability.functions.fleet import ASSETS, KINDS, PARTS, Moments
from xlreliability.functions.orders.settings import DOWNTIME_UNITS, Settings
from xlreliability.models.fleet.log import EventLog, Kind
from xlreliability.models.plant.analysis import Plant
from xlreliability.models.plant.record import Clock, Record

Name: TypeAlias = str | float

_NO_PART, _WHOLE_ASSET, _NO_ASSET = "(no part named)", "(whole asset)", "(the one asset)"
_FIRST_DATE, _LAST_DATE = (day_number(datetime.datetime(year, 1, 1)) for year in (1930, 2100))
_DOTTED_DATE = re.compile(r"^(\d\d)\.(\d\d)\.(\d{4})(?=$| )")
_LONGEST_LIST = 110  # letters, since Excel cuts a reason at 255


class Dates(Moments):
    """Dates or readings. A date that was pasted as text counts, where it can be read in only one way."""

    def read(self, cell: Any, where: str) -> float:
        if isinstance(cell, str) and re.match(r"\s*\d{1,4}([-./])\w{1,3}\1\d", cell):
            try:
                return day_number(datetime.datetime.fromisoformat(_DOTTED_DATE.sub(r"\3-\2-\1", cell.strip())))
            except ValueError:
                raise WrongTypeError(
                    f"{where} is the text {shown(cell)}; make that column dates with Data > Text to Columns, and see "
                    "that no day and month have changed places"
                ) from None
        return super().read(cell, where)


_COLUMNS = (
    Argument("the asset", ASSETS, True),
    Argument("the time", Dates("")),
    Argument("the order type", KINDS, True),
    Argument("the part", PARTS, True),
    Argument("the restoration", Dates("", blank=math.nan), True),
    Argument("the downtime", Numbers("", NON_NEGATIVE, blank=math.nan), True),
    Argument("the cost", Numbers("", blank=math.nan), True),
)


class Orders(NamedTuple):
    """A plant with the names of its assets and parts. `per_day` turns a date into the plant's time, and else is 1."""

    plant: Plant
    assets: list[Name]
    parts: list[Name]
    per_day: float


_last: list[tuple[Any, Orders]] = []


def read_orders(orders: Grid, settings: Settings, other_assets: Grid | None) -> Orders:
    """A workbook asks several things of one log, so the last one is kept."""
    columns = list(zip(*orders, strict=True))
    listed = [cell for row in other_assets or [] for cell in row if not is_blank(cell)]
    key = columns, settings._replace(chosen_part=None, yearly_use=None, service_level=0), listed
    if not (kept := _last[:]) or kept[0][0] != key:
        _last[:] = kept = [(key, _read(columns, settings, listed))]
    return kept[0][1]


def read_columns(name: str, arguments: Sequence[Argument], columns: Sequence[Sequence[Any]], least: int) -> Records:
    """The records of a block whose columns are these arguments, of which the last may be left off."""
    if not least <= len(columns) <= len(arguments):
        listed = ", ".join(argument.name.removeprefix("the ") for argument in arguments)
        raise WrongTypeError(f"{name} is {len(columns)} cells wide; give the columns {listed}, or the first few")
    given = [list(column) for column in columns] + [None] * (len(arguments) - len(columns))
    return read_records(list(zip(arguments, given, strict=True)))


def place_among(name: Name, names: list[Name]) -> int | None:
    """Where a name stands among distinct ones, whatever its case and spacing."""
    code = int(Labels.categories([*names, name]).codes[-1])
    return code if 0 <= code < len(names) else None


@contextmanager
def _naming_rows(records: Records) -> Iterator[None]:
    try:
        yield
    except RowError as fault:
        raise records.placed(fault) from None


def _read(columns: list[tuple[Any, ...]], settings: Settings, listed: list[Any]) -> Orders:
    records = read_columns("orders", _COLUMNS, columns, 2)
    assets, times, kinds, parts, *numbers = records.columns.values()
    restored, downtimes, costs = (np.full(len(times), np.nan) if column is None else column for column in numbers)
    assets = assets or Categories(np.zeros(len(times), dtype=np.intp), [_NO_ASSET])
    parts = parts or Categories(np.full(len(times), -1, dtype=np.intp), [])
    names = _fleet(assets.names, listed, settings.fleet_size)
    with _naming_rows(records):
        clock, per_day = _clock(times, restored, settings)
        log = EventLog(
            assets.codes, parts.codes, _kinds(kinds, len(times), settings), times * per_day, restored * per_day
        )
        record = Record.of(log, downtimes * DOWNTIME_UNITS[settings.downtime_unit], costs, clock, len(names))
        if record.outside == len(times):
            raise DomainError("no order lies between record_start and record_end; correct those, or clear them")
        if not record.exposure.any():
            raise DomainError("the record has no length; add more orders, or give record_start and record_end")
        record.lives  # noqa: B018 (its faults are named by row here)
    plant = Plant(record, settings.confidence_level, settings.same_parts == "yes" if settings.same_parts else None)
    part_names = [*parts.names, _NO_PART if parts.names else _WHOLE_ASSET]
    return Orders(plant, names, [part_names[part.code] for part in plant.parts], per_day)


def _fleet(logged: list[Name], listed: list[Any], size: int | None) -> list[Name]:
    """The assets of the log, the others that are listed, and as many more as make up the fleet's size."""
    names = Labels.categories([*logged, *(ASSETS.read(cell, "other_assets") for cell in listed)]).names
    if size is not None and size < len(names):
        raise DomainError(f"fleet_size is {size:,}, but {len(names):,} assets are named; raise it, or clear it")
    return names + [f"(unnamed {number + 1})" for number in range((size or 0) - len(names))]


def _clock(times: FloatArray, restored: FloatArray, settings: Settings) -> tuple[Clock, float]:
    """What the times are, and the factor that turns them into `time_unit`."""
    unit = unit_named(str(settings.time_unit))
    start, end, new = settings.record_start, settings.record_end, settings.new_at_start == "yes"
    calendar, per_day = settings.time_basis == "dates", 1.0
    if calendar:
        for name, column in (("time", times), ("restoration", restored)):
            refuse_rows(
                (column < _FIRST_DATE) | (column > _LAST_DATE),
                f"the {name} in {{row}} is no date from 1930 to 2099; correct it, or if the times are ages or meter "
                "readings, say so in time_basis",
            )
        for name, limit in (("record_start", start), ("record_end", end)):
            if limit is not None and not _FIRST_DATE <= limit <= _LAST_DATE:
                raise DomainError(f"{name} is {shown(limit)}, but the times are dates; give a date, or clear it")
        if unit is None:
            raise DomainError(
                f"time_unit is {shown(settings.time_unit)}, but the times are dates; give h, days or such"
            )
        if new and start is None:
            raise DomainError("new_at_start is yes, but record_start is empty; give the date when everything was new")
        if end is not None and end == int(end):  # a day's own orders belong to a record that ends on it
            end = max(end, float(times[times < end + 1].max(initial=end)))
        per_day = 24 / unit.hours
    else:
        refuse_rows(times < 0, "the time in {row} is below 0; give an age or a meter reading")
        if start is not None and start < 0:
            raise DomainError(f"record_start is {shown(start)}; give an age or a meter reading, or clear it")
        if not start and (new or settings.time_basis == "ages"):
            start, new = 0.0, True
    if start is not None and end is not None and end <= start:
        raise DomainError("record_end is not after record_start; correct the one or the other")
    start, end = (None if limit is None else limit * per_day for limit in (start, end))
    return Clock(calendar, unit.hours if unit else math.nan, start, end, new, settings.trim_silent == "yes"), per_day


def _kinds(kinds: Categories | None, rows: int, settings: Settings) -> IntArray:
    """What each order does: as the settings list its type, or else as its plain words say."""
    if kinds is None:
        return np.full(rows, Kind.FAILURE, dtype=np.intp)
    lists = {"failure": settings.failure_types, "planned": settings.planned_types, "other": settings.other_types}
    meanings: list[str | None] = []
    for name in kinds.names:
        listed = [kind for kind, types in lists.items() if _spaced(name) in _spaced(types)]
        if len(listed) > 1:
            raise DomainError(f"{shown(name)} is in both {listed[0]}_types and {listed[1]}_types; keep it in one")
        meanings.append(listed[0] if listed else kind_named(str(name)))
    if None in meanings:
        counts = np.bincount(kinds.codes[kinds.codes >= 0])
        unknown = [f"{_text(kinds.names[n])[:30]} ({counts[n]:,})" for n in np.argsort(-counts) if not meanings[n]]
        fitting = int(np.sum(np.cumsum([len(text) + 2 for text in unknown]) <= _LONGEST_LIST))
        more = f" and {len(unknown) - fitting:,} more" * (fitting < len(unknown))
        raise DomainError(
            f"plants differ in what these order types mean: {', '.join(unknown[:fitting])}{more}; "
            "list each in one of the settings failure_types, planned_types and other_types"
        )
    return np.array([Kind[str(word).upper()] for word in (*meanings, "failure")], dtype=np.intp)[kinds.codes]


def _text(name: Name) -> str:
    return name if isinstance(name, str) else shown(name)


def _spaced(types: Name) -> str:
    """A list, or one entry, with a comma round every entry, so that one is found in the other only whole."""
    return f",{','.join(' '.join(entry.casefold().split()) for entry in re.split('[,;]', _text(types)))},"
