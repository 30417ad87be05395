"""A system with redundancy and shared parts: its reliability and availability, and the parts that matter most."""

from xlreliability.templates.kit import Book, Rows, Template
from xlreliability.templates.system import parts, ranking, summary, workings


def _lay_out(book: Book, rows: Rows | None) -> None:
    listed = parts.EXAMPLE if rows is None else rows
    room = parts.TABLE.room_for(listed)
    summary.add(book, example=rows is None)
    parts.add(book, listed, example=rows is None)
    ranking.add(book, room)
    workings.add(book, room)


TEMPLATE = Template(
    "system", "Reliability and availability of a system with redundancy, and its weakest parts", parts.TABLE, _lay_out
)
