"""Compares what Calc shows with what another host gives."""

from tests.support import close
from xlreliability.cells.values import CellError


def as_in_calc(value, rel=1e-9):
    """What Calc's cell must equal. Calc keeps no reason with an error, and its TRUE is the number 1."""
    if isinstance(value, CellError):
        return CellError(value.code)
    return value if value is None or isinstance(value, str) else close(float(value), rel)


def differences(book, report):
    """The formula cells of a `driver.Book` that disagree with a headless report: Calc's value, then the report's."""
    found = {}
    for (sheet, address), value in book.results().items():
        ref = "'" + sheet.replace("'", "''") + f"'!{address}"
        other = report.get(ref)
        # Calc rounds any difference of near-equal numbers to 0, and Excel only the last one of a formula.
        cancelled = value == 0 and isinstance(other, float) and abs(other) < 1e-15
        if value != as_in_calc(other) and not cancelled:
            found[ref] = value, other
    return found
