"""The shipments, and the triangle of returns."""

import datetime
import math
import random
from dataclasses import replace

from xlreliability.cells.arguments import Labels, Number
from xlreliability.cells.dates import day_number
from xlreliability.cells.domains import COUNT
from xlreliability.templates.kit import Book, Column, DataTable, Rows
from xlreliability.templates.kit.inputs import Entry

LOT_FORMAT = "[>=20000]yyyy-mm;0"
_ROOM = 36
TABLE = DataTable(
    "triangle",
    (
        Column("lots", "Lot", Labels("The lot's month, or its name"), format=LOT_FORMAT, optional=True),
        Column("shipped", "Shipped", Number("Units shipped in that period", COUNT)),
        Column("returns", "Returns", Number("First returns from that lot in that period", COUNT)),
    ),
    room=_ROOM,
    reader="INDEX(WARRANTY_TABLE(shipped,returns,IF([warranty_length.ok],warranty_length,1)),2,1)",
    read_by="WARRANTY_TABLE",
)
_LOTS, _SCALE, _SHAPE, _BAD_LOT, _SEED = 14, 110, 1.5, 6, 3


def simulated() -> Rows:
    """Monthly lots with Weibull lives under a 12-month warranty. One lot's scale is 0.6 of the others'."""
    chance, rows = random.Random(_SEED), []
    for lot in range(_LOTS):
        size = 10 * round(chance.uniform(70, 110))
        scale = _SCALE * (0.6 if lot == _BAD_LOT else 1)
        ages = [math.ceil(chance.weibullvariate(scale, _SHAPE)) for _ in range(size)]
        returns: list[Entry] = [ages.count(age) for age in range(1, min(_LOTS - lot, 12) + 1)]
        rows.append((day_number(datetime.datetime(2025 + lot // 12, 1 + lot % 12, 1)), size, *[None] * lot, *returns))
    return rows


def table_for(rows: Rows) -> DataTable:
    """The table, wide enough for these rows. Each period is headed by the lot that was shipped in it."""
    width = max(_ROOM, max(map(len, rows), default=0) + _ROOM // 4)
    last = min(width, TABLE.room_for(rows) - 1)
    headings = [f'=IF(ISBLANK([lots:{n + 1}]),"+{n}",[lots:{n + 1}])' for n in range(1, last + 1)]
    headings += [f"+{n}" for n in range(last + 1, width + 1)]
    returns = replace(TABLE.columns[-1], headings=tuple(headings), heading_format=LOT_FORMAT)
    return replace(TABLE, columns=(*TABLE.columns[:-1], returns))


def add(book: Book, table: DataTable, rows: Rows, example: bool) -> None:
    about = "One row for each month's lot, with no month left out: type 0 if nothing was shipped."
    sheet = book.sheet("Data", "Shipments and returns", about, (90, 70, *[58] * table.columns[-1].width))
    sheet.worksheet.set_landscape()
    # A note runs across the whole sheet, so each is kept short enough for a screen.
    for note in (
        "Each column is a calendar month, from the one after the first shipment, so each lot starts further right.",
        "Count a return in the month of shipping with the next month's, and leave out a month that is not over.",
    ):
        sheet.values("", [], note)
    simulation = (
        f"The grey rows are simulated: Weibull lives with scale {_SCALE} months and shape {_SHAPE}, and one bad lot. "
        "Clear them all before you paste your own."
    )
    sheet.data_table(table, rows, "Returns in each month", simulation * example, example=example)
    book.ask_for_data(
        "[triangle.entries]=0", "There are no data yet: paste your shipments and returns on the Data sheet."
    )
    book.check(
        "COUNT(shipped)<>[lot_count]",
        '"Sheet Data needs a number under Shipped in every row from the first: no heading, text or empty row."',
    )
