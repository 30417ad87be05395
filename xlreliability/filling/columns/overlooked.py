"""Stops at a column that is not used but may matter: an absent column has a default, which would then be wrong."""

from collections.abc import Sequence

from xlreliability.errors import InputError
from xlreliability.filling.columns.headings import Heading
from xlreliability.filling.columns.matching import Columns, is_numbering
from xlreliability.filling.columns.meanings import STATUSES, Meaning, is_amount
from xlreliability.filling.columns.vocabulary import READINGS
from xlreliability.filling.rows.statuses import is_status, mark, told
from xlreliability.tabular.cells import Cell
from xlreliability.tabular.values.dates import is_no_date

_COUNT_HEADERS = ("", "n", "weight", "weights", "amount")
_EVERYDAY_WORDS = frozenset(("ok", "good", "active"))


def check_unused_columns(columns: Columns, rows: list[int]) -> None:
    if columns.header.named:  # a template's other columns are its own workings
        return
    absent = [meaning for meaning in columns.meanings.values() if not meaning.required and columns.lacks(meaning.name)]
    for column in columns.free:
        heading, name = columns.headings[column], columns.option(column)
        cells = [columns.grid.at(row, column) for row in rows]
        if all(cell is None for cell in cells):
            continue
        for meaning in absent:
            if _may_hold(meaning, heading, cells, "failure_date" in columns.used):
                raise InputError(
                    f"the column {name} is not used, but may hold the {meaning.label.lower()}; "
                    f"add --column {meaning.name}={name} if it does, or --ignore {name}"
                )
        if "times" in columns.used and _is_first_reading(heading, cells):
            raise InputError(
                f"the column {name} suggests that {columns.option(columns.used['times'])} holds meter readings "
                f"and not lives; give their differences, or add --ignore {name}"
            )


def _may_hold(meaning: Meaning, heading: Heading, cells: Sequence[Cell], has_failure_dates: bool) -> bool:
    filled = [cell for cell in cells if cell is not None]
    if meaning.name == "failed":
        return not has_failure_dates and _may_be_statuses(heading, cells)
    if meaning.holds != "numbers" or not all(map(is_amount, filled)):
        return False
    return _may_be_counts(heading, filled) if meaning.name == "counts" else meaning.resembles(heading)


def _may_be_statuses(heading: Heading, cells: Sequence[Cell]) -> bool:
    marks = set(map(mark, cells))
    filled = [cell for cell in cells if cell is not None]
    named = bool(heading.notions & {*STATUSES, "status"})
    only_some_have_a_failure_mode = "failure" in heading.notions and any(map(is_no_date, cells))
    some_run = any(told(word) is False for word in marks - _EVERYDAY_WORDS)
    kinds = {mark(cell) for cell in filled if is_status(cell)}
    mostly = 2 * sum(map(is_status, filled)) > len(filled) + 1
    coded = mostly and len(marks) > 1 and (kinds != {"1"} or marks == {"1", ""})  # ones beside other numbers are counts
    return named or only_some_have_a_failure_mode or some_run or coded


def _may_be_counts(heading: Heading, cells: Sequence[Cell]) -> bool:
    marks = list(map(mark, cells))
    if not all(map(str.isdecimal, marks)) or is_numbering(cells):
        return False
    # Failures come one at a time, and survivors in batches.
    mostly_ones = len(marks) > 3 and marks.count("1") >= 0.6 * len(marks) and not {*marks} <= {"0", "1", "2"}
    return mostly_ones or " ".join(heading.words) in _COUNT_HEADERS or heading.resembles(READINGS["counts"])


def _is_first_reading(heading: Heading, cells: Sequence[Cell]) -> bool:
    """Such as "Hours at install"."""
    return heading.notions >= {"start", "time"} and "date" not in heading.notions and all(map(is_amount, cells))
