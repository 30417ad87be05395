"""The unit of bare times that another column gives over again in a unit of its own."""

from collections.abc import Sequence

import numpy as np

from xlreliability.cells.units import Unit, unit_named
from xlreliability.filling.columns.contents import Content
from xlreliability.filling.columns.matching import Columns
from xlreliability.filling.columns.patterns import is_proportional

_UNITS = [unit for name in ("seconds", "minutes", "days", "weeks", "months", "years") if (unit := unit_named(name))]
_ROWS_JUDGED = 200


def implied_unit(columns: Columns, column: int, rows: Sequence[int]) -> tuple[str, Unit] | None:
    """That column's name and the times' unit, unless it is hours: times 86,400 times the "Days" are in seconds."""
    rows = rows[:_ROWS_JUDGED]
    for other in (Content(columns, n, rows) for n in columns.free if columns.headings[n].units):
        times = Content(columns, column, rows).numbers
        known = (times > 0) & (other.numbers > 0) & np.isfinite(times + other.numbers)
        if len(set(other.numbers[known])) > 2 and is_proportional(times, other.numbers):
            hours = other.heading.units[0].hours * other.numbers[known].sum() / times[known].sum()
            if unit := next((unit for unit in _UNITS if abs(hours / unit.hours - 1) < 0.03), None):
                return other.name, unit
    return None
