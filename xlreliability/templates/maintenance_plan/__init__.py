"""From an asset register to a year's failures, replacement ages, spares and availability."""

from xlreliability.templates.kit import Book, Rows, Template
from xlreliability.templates.maintenance_plan import plan, register, spares, summary


def _lay_out(book: Book, rows: Rows | None) -> None:
    room = register.TABLE.room_for(register.EXAMPLE if rows is None else rows)
    summary.add(book, example=rows is None)
    register.add(book, rows)
    plan.add(book, room)
    spares.add(book, room)
    workings = book.workings((220, 116, *[92] * 14))
    summary.add_workings(workings)
    for part in (plan, spares):
        part.add_workings(workings, room)


TEMPLATE = Template(
    "maintenance-plan", "Failures, replacement ages, spares and costs for a register of parts", register.TABLE, _lay_out
)
