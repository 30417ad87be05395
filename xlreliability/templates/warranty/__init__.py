"""Warranty returns by lot and month: the fit, the returns and cost to come, and lots that are out of line."""

from xlreliability.templates.kit import Book, Rows, Template
from xlreliability.templates.warranty import data, forecast, lots, summary, workings


def _lay_out(book: Book, rows: Rows | None) -> None:
    listed = data.simulated() if rows is None else rows
    table = data.table_for(listed)
    summary.add(book, example=rows is None)
    data.add(book, table, listed, example=rows is None)
    forecast.add(book)
    lots.add(book, table.room_for(listed))
    workings.add(book, table.columns[-1].width, table.room_for(listed))


TEMPLATE = Template(
    "warranty", "Returns and their cost to come, from shipments and returns by month", data.TABLE, _lay_out
)
