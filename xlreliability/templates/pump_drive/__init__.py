"""The life law of pump drive motors, from counts or raw times, and the life of their stator winding."""

from xlreliability.templates.kit import Book, Rows, Template
from xlreliability.templates.pump_drive import data, fit, histograms, paper, probability_paper, summary, winding


def _lay_out(book: Book, rows: Rows | None) -> None:
    summary.add(book, example=rows is None)
    workings = book.workings()
    data.add(book, workings, rows)
    histograms.add(book)
    probability_paper.add(book)
    fit.add(book, example=rows is None)
    winding.add(book)
    paper.add(book)
    for part in (data, fit, probability_paper, histograms):
        part.add_workings(workings)


TEMPLATE = Template(
    "pump-drive",
    "The Weibull distribution of motors from failure times or counts, with the classical tests",
    data.TIMES,
    _lay_out,
)
