"""How a log of work orders is to be read: labels and values, which are also the inputs of the work-orders template."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from xlreliability.cells.arguments import Choice, Labels, Number
from xlreliability.cells.domains import OPEN_PROBABILITY, POSITIVE, whole_numbers
from xlreliability.cells.values import CellError, Grid, is_blank, passed_on, shown
from xlreliability.errors import WrongTypeError
from xlreliability.functions.fleet import Moment

DOWNTIME_UNITS = {"h": 1.0, "min": 1 / 60, "days": 24.0, "hh:mm": 24.0}
_YES_NO = ("yes", "no")


class Settings(NamedTuple):
    """The values, with their defaults."""

    time_basis: str = "dates"
    time_unit: str = "h"
    record_start: float | None = None
    record_end: float | None = None
    new_at_start: str = "no"
    fleet_size: int | None = None
    same_parts: str | None = None
    trim_silent: str = "yes"
    downtime_unit: str = "h"
    failure_types: str | float = ""
    planned_types: str | float = ""
    other_types: str | float = ""
    confidence_level: float = 0.9
    chosen_part: str | float | None = None
    yearly_use: float | None = None
    service_level: float = 0.95


KINDS: dict[str, Number | Choice | Labels] = {
    "time_basis": Choice(
        "Dates; or ages, if each asset was new at 0; or meter readings", ("dates", "ages", "meter readings")
    ),
    "time_unit": Labels("That of the ages or readings. Dates are converted to it"),
    "record_start": Moment("Empty: the first order"),
    "record_end": Moment("The day of the export. Empty: the last order"),
    "new_at_start": Choice("yes only if every part of every asset was new when the record started", _YES_NO),
    "fleet_size": Number("All the assets, with those that have no order", whole_numbers(1, 100_000)),
    "same_parts": Choice("no: an asset has only the parts that its orders name. Empty: judged from the log", _YES_NO),
    "trim_silent": Choice("yes: an asset that is long silent at either end was not in the fleet then", _YES_NO),
    "downtime_unit": Choice("hh:mm is for cells that show a time, such as 2:30", tuple(DOWNTIME_UNITS)),
    "failure_types": Labels("Codes, with commas between them, such as PM01, PM03"),
    "planned_types": Labels("Codes for replacing a part before it fails"),
    "other_types": Labels("Codes for inspections and such work: only their cost counts"),
    "confidence_level": Number("Two-sided, for every pair of bounds", OPEN_PROBABILITY),
    "chosen_part": Labels("Empty: the part with the most failures"),
    "yearly_use": Number("How far an asset's age or meter advances in a year. Empty: round the clock", POSITIVE),
    "service_level": Number("The chance that the spares outlast a delivery", OPEN_PROBABILITY),
}


def read_settings(grid: Grid | None) -> Settings:
    """From two columns, or from Python a mapping. A blank value takes its default."""
    rows: Any = grid or []
    if rows and isinstance(rows[0][0], Mapping):
        rows = list(rows[0][0].items())
    values = {}
    for row in rows:
        if all(map(is_blank, row)):
            continue
        if len(row) != 2:
            raise WrongTypeError("settings is not two columns wide; give labels with a value beside each")
        label, cell = row
        if isinstance(label, CellError):
            raise passed_on(label, "settings")
        if (name := str(label).strip().casefold()) not in KINDS:
            raise WrongTypeError(f"settings has the label {shown(label)}; give one that ORDERS_SUMMARY's page lists")
        if not is_blank(cell):
            values[name] = KINDS[name].read(cell, name)
    return Settings(**values)  # type: ignore[arg-type]
