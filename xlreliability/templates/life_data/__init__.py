"""Life data analysis of a failure log: the distributions ranked, the Weibull fit with its bounds, and the plots."""

from xlreliability.templates.kit import Book, Rows, Template
from xlreliability.templates.life_data import (
    data,
    fit,
    kaplan_meier,
    probability_plot,
    ranking,
    sentence,
    subsets,
    summary,
)


def _lay_out(book: Book, rows: Rows | None) -> None:
    summary.add(book, example=rows is None)
    data.add(book, rows)
    kaplan_meier.add(book)
    widths = (220, *[110] * 12)
    workings = book.workings(widths)
    for part in (fit, ranking, subsets, sentence, probability_plot, kaplan_meier):
        part.add_workings(workings)


TEMPLATE = Template("life-data", "Weibull analysis of a failure log, with bounds, B10 and plots", data.TABLE, _lay_out)
