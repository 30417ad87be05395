"""An accelerated life test: life against one or two stresses, and B10 at the stresses in use."""

from xlreliability.templates.accelerated_test import data, fit, life_stress_plot, probability_plot, summary
from xlreliability.templates.kit import Book, Rows, Template


def _lay_out(book: Book, rows: Rows | None) -> None:
    summary.add(book, example=rows is None)
    data.add(book, rows)
    workings = book.workings((220, *[110] * 15))
    for part in (fit, probability_plot, life_stress_plot):
        part.add_workings(workings)


TEMPLATE = Template(
    "accelerated-test", "Life in use from a test at raised temperature, voltage or load", data.TABLE, _lay_out
)
