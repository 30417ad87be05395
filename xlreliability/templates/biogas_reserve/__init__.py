"""Spares and repair crews for the flow lines of biogas plants."""

from xlreliability.templates.biogas_reserve import groups, paper, spares, states, summary
from xlreliability.templates.kit import Book, Rows, Template


def _lay_out(book: Book, rows: Rows | None) -> None:
    empty = [None] * len(groups.TABLE.columns)
    summary.add(book, groups.EXAMPLE[1] if rows is None else next(iter(rows), empty))
    workings = book.workings((220, 116, *[84] * 10))
    spares.add(book, workings)
    states.add(book, workings)
    groups.add(book, workings, groups.EXAMPLE if rows is None else rows)
    paper.add(book)


TEMPLATE = Template(
    "biogas-reserve", "Spares and repair crews for lines that run on like, repairable units", groups.TABLE, _lay_out
)
