"""The test's log. The functions read it whole, so that a row costs no formula."""

import math
import random

from xlreliability.cells.arguments import Flags, Number
from xlreliability.cells.domains import COUNT, NON_NEGATIVE
from xlreliability.models.life.stresses import RELATIONS
from xlreliability.templates.accelerated_test.stresses import name_pair
from xlreliability.templates.kit import UNIT, Book, Column, DataTable, Rows

TABLE = DataTable(
    "log",
    (
        Column("times", "Time", Number("Time on test to the failure, or until it was taken off", NON_NEGATIVE), UNIT),
        Column("failed", "Status", Flags("failed, or suspended for a unit that did not fail"), optional=True),
        Column("counts", "Count", Number("How many units the row stands for", COUNT), optional=True),
        Column("stresses", "Stress", Number("Its level throughout the test; a temperature in °C")),
        Column("second_stresses", "Second stress", Number("Empty if the test had one stress"), optional=True),
    ),
    room=2000,
    reader="[fit.estimate:1]",
    read_by="LIFE_REGRESSION",
)
_LEVELS, _UNITS, _END, _SEED = (85, 105, 125), 15, 4000, 3
_B0, _ENERGY, _SHAPE = -14.2, 0.7, 2.2


def simulated() -> Rows:
    """Weibull lives under the Arrhenius relation. Python keeps this stream the same in every version."""
    chance = random.Random(_SEED)
    rows: list[tuple[float, str, int, float, None]] = []
    for celsius in _LEVELS:
        scale = math.exp(_B0 + _ENERGY * RELATIONS["arrhenius"].x(celsius))
        lives = sorted(round(chance.weibullvariate(scale, _SHAPE)) for _ in range(_UNITS))
        rows += [(life, "failed", 1, celsius, None) for life in lives if life <= _END]
        if running := sum(life > _END for life in lives):
            rows.append((_END, "suspended", running, celsius, None))
    return rows


def add(book: Book, rows: Rows | None) -> None:
    about = "One row for each unit on test, or for each batch of like units. Each stays at one level throughout."
    sheet = book.sheet("Data", "The test's log", about, (*[130] * 5, 358))
    note = (
        "List the units that did not fail too, marked suspended. If Status is empty in every row, all are failures; "
        "if Count is, each row is one unit. If you measured wear or drift, first turn the readings into lives with "
        f"DEGRADATION_LIVES, and paste those. There is room for {TABLE.room_for(rows or []):,} rows."
    )
    if rows is None:
        note = (
            f"The grey rows are simulated: {_UNITS} units at each of three temperatures, with an activation energy of "
            f"{_ENERGY} eV and a Weibull shape of {_SHAPE}. Clear them all before you paste your own. {note}"
        )
    sheet.data_table(TABLE, simulated() if rows is None else rows, "Lives", note, example=rows is None)
    name_pair(book, "log.stresses", "stresses")
    book.ask_for_data("[log.entries]=0", "There are no data yet: paste your times and stresses on the Data sheet.")
