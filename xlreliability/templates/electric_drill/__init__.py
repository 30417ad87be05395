"""Downtime of an electric drill's power supply, or of any string of Weibull parts in series."""

from xlreliability.templates.electric_drill import downtime, figures, paper, parts, summary
from xlreliability.templates.kit import Book, Rows, Template


def _lay_out(book: Book, rows: Rows | None) -> None:
    listed = parts.EXAMPLE if rows is None else rows
    room = parts.TABLE.room_for(listed)
    summary.add(book, example=rows is None)
    parts.add(book, listed, example=rows is None)
    downtime.add(book, room)
    figures.add(book, len(listed))
    paper.add(book)
    workings = book.workings((220, 116, *[84] * 14))
    parts.add_workings(workings, room)
    downtime.add_workings(workings, room)
    figures.add_curves(workings, len(listed))


TEMPLATE = Template(
    "electric-drill", "Downtime of a string of parts in series, and the part that costs the most", parts.TABLE, _lay_out
)
