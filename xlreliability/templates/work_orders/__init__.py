"""From a plant's work orders to its bad actors, its trend, its parts' lives and a maintenance plan."""

from xlreliability.templates.kit import Book, Rows, Template
from xlreliability.templates.work_orders import (
    bad_actors,
    calls,
    due,
    example,
    lives,
    log,
    plan,
    settings,
    summary,
    trend,
)


def _lay_out(book: Book, rows: Rows | None) -> None:
    shown = example.orders() if rows is None else rows
    size = log.size_of(shown, book.given)
    # A list to pick from must have its cells before the input that offers it, so the sheets are filled out of order.
    front = summary.sheet(book, example=rows is None)
    advice, units = plan.sheet(book), due.sheet(book)
    assets, parts, fits = bad_actors.assets_sheet(book), bad_actors.parts_sheet(book), lives.sheet(book)
    log.add(book, shown, example=rows is None)
    costs, options = plan.costs_sheet(book), settings.sheet(book)
    workings = book.workings((220, 116, *[84] * 24))
    calls.add(workings, size)
    part_names = book.places["parts.name"].address()
    summary.add(front, workings, part_names)
    plan.add(advice, workings, size)
    due.add(units, size)
    bad_actors.add(assets, parts, workings, size, example=rows is None)
    lives.add(fits, workings, size)
    trend.add_workings(workings)
    plan.add_costs(costs, size, part_names, example=rows is None)
    settings.add(options)


TEMPLATE = Template("work-orders", "Bad actors, trend, lives and a plan from a log of work orders", log.TABLE, _lay_out)
