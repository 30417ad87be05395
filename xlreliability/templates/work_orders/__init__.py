"""From a plant's work orders to its bad actors, its trend, its parts' lives and a maintenance plan."""

from xlreliability.cells.arguments import Choice, Labels, Number
from xlreliability.templates.kit import Book, Input, Rows, Template
from xlreliability.templates.work_orders.orders import TABLE


def _lay_out(book: Book, rows: Rows | None) -> None:
    sheet = book.sheet("Summary", "Work orders", "")
    sheet.answer('FIXED(COUNT(event_times),0)&" orders."', 1)
    inputs = [
        Input("time_basis", "Times are", "dates", Choice("", ("dates", "ages", "meter readings")), "word"),
        Input("time_unit", "Unit", "h", Labels(""), "word"),
        Input("new_at_start", "All new at the start", "no", Choice("", ("yes", "no")), "word"),
        *(
            Input(name, name, None, Number(""), "", optional=True)
            for name in ("record_start", "record_end", "fleet_size")
        ),
        *(
            Input(name, name, None, Labels(""), "", optional=True)
            for name in ("chosen_part", "failure_types", "planned_types", "other_types")
        ),
    ]
    sheet.inputs("Inputs", inputs)
    book.sheet("Orders", "The work orders", "").data_table(TABLE, rows or [], "Orders", "")


TEMPLATE = Template("work-orders", "Bad actors, trend, lives and a plan from a log of work orders", TABLE, _lay_out)
