"""The work orders. The functions read them whole, so that a row costs no formula."""

from collections.abc import Mapping
from dataclasses import replace

from xlreliability.cells.arguments import Labels, Numbers
from xlreliability.cells.domains import NON_NEGATIVE
from xlreliability.templates.kit import Book, Column, DataTable, Rows
from xlreliability.templates.kit.inputs import Entry
from xlreliability.templates.work_orders.calls import DATED, Size, figure

MOMENT = "yyyy-mm-dd hh:mm"
_MOMENT_OR_AGE = f"[>=25569]{MOMENT};General"  # a date from 1970 on
TABLE = DataTable(
    "orders",
    (
        Column("assets", "Asset", Labels("The machine's name or number"), optional=True),
        Column("event_times", "Date, age or reading", Numbers("When it stopped")),
        Column("kinds", "Order type", Labels("Such as corrective, preventive or inspection"), optional=True),
        Column("parts", "Part", Labels("The part that was replaced"), optional=True),
        Column("restored", "Restored", Numbers("When it ran again"), optional=True),
        Column("downtimes", "Downtime", Numbers("How long it stood", NON_NEGATIVE), optional=True),
        Column("costs", "Cost", Numbers("What the order cost, in any currency"), optional=True),
    ),
    room=20_000,
    reader=figure("assets"),
    read_by="ORDERS_SUMMARY",
)


def size_of(rows: Rows, given: Mapping[str, Entry]) -> Size:
    """How many assets there are, and the parts with the most orders first."""
    assets = Labels.categories([row[0] or "" for row in rows]).names
    parts = Labels.categories([row[3] or "" for row in rows])
    counted = sorted(zip(parts.names, map(len, parts.rows()), strict=True), key=lambda pair: -pair[1])
    fleet = given.get("fleet_size")
    return Size(max(len(assets), int(fleet) if isinstance(fleet, int | float) else 0), [name for name, _ in counted])


def add(book: Book, rows: Rows, example: bool) -> None:
    about = "One row for each work order, in any order. Paste each column of your export under its heading, as values."
    sheet = book.sheet("Orders", "The work orders", about, (190, 150, 150, 190, 150, 90, 90))
    note = (
        "The grey rows are simulated: clear them all before you paste your own. "
        * example
        + "Only the date, age or reading is needed in every row. An order with no type is a failure; a preventive one "
        "replaces its part; an inspection renews nothing. The type end closes an asset's record, and installed makes "
        "it new. Give the time restored or the downtime, which is in hours unless sheet Settings says otherwise."
    )
    dated = book.given.get("time_basis", "dates") == "dates"
    times = ("event_times", "restored")
    columns = tuple(replace(c, format=_MOMENT_OR_AGE) if dated and c.name in times else c for c in TABLE.columns)
    sheet.data_table(replace(TABLE, columns=columns), rows, "Orders", note, example=example)
    for name in times:
        sheet.mark(name, f"NOT({DATED})" if dated else DATED, num_format="0.0#" if dated else MOMENT)
    book.ask_for_data("[orders.entries]=0", "There are no data yet: paste your work orders on the Orders sheet.")
    book.warn(f'{figure("warning")}<>""', figure("warning"))
