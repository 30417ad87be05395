"""Reads shipments and a triangle of returns (a Nevada chart) from their ranges."""

from typing import Any

import numpy as np

from xlreliability.cells.arguments import Block, Number
from xlreliability.cells.domains import COUNT
from xlreliability.cells.headings import stands_for_data
from xlreliability.cells.values import Grid, is_blank, shown
from xlreliability.errors import DomainError, WrongTypeError
from xlreliability.models.warranty import Lots

MOST_PERIODS = 1200
SHIPPED = Block("Units shipped: a row for each lot, in consecutive periods")
RETURNS = Block("Returns: a row for each lot, and a column for each period from the one after the first shipment")

_UNITS = Number("", COUNT)
# With this many returns due at the last rate seen, none at all has a chance of 5e-5.
_TELLING_RETURNS = 10


def read_lots(shipped: Grid, returns: Grid, warranty_length: int | None) -> Lots:
    """The lots. A blank among the returns is 0, but empty columns on the right are periods still to come."""
    if len(shipped) > 1 and len(shipped[0]) > 1:
        raise WrongTypeError(f"shipped is {len(shipped)}×{len(shipped[0])} cells; select the one column of shipments")
    if len(shipped) == len(shipped[0]) == len(returns[0]) == 1:  # one lot's returns, as a flat list
        returns = [[row[0] for row in returns]]
    sizes = [cell for row in shipped for cell in row]
    rows = _rows_of_lots(sizes, returns)
    cells = [returns[row] if row < len(returns) else [] for row in rows]
    periods = max(_filled_width(row) for row in cells)
    if not periods:
        raise WrongTypeError("returns holds no numbers; select the cells with the returns")
    if max(periods, len(rows)) > MOST_PERIODS:
        raise DomainError(f"there are over {MOST_PERIODS:,} lots or periods; count by longer periods")

    units, counts = np.zeros(len(rows)), np.full((len(rows), periods), np.nan)
    for lot, (row, returned) in enumerate(zip(rows, cells, strict=True)):
        if row >= len(sizes) or is_blank(sizes[row]):
            raise WrongTypeError(f"shipped in row {row + 1} is blank; give the number of units in that lot")
        units[lot] = _UNITS.read(sizes[row], f"shipped in row {row + 1}")
        total = 0.0
        for period, cell in enumerate(returned[:periods]):
            if not _is_empty(cell):
                where = f"returns in row {row + 1}, column {period + 1}"
                counts[lot, period] = count = _UNITS.read(cell, where)
                total += count
                _check(where, count, total, units[lot], lot - period)
    lots = Lots.of_periods(units, np.nan_to_num(counts), warranty_length)
    _refuse_unrecorded_ages(lots, counts)
    return lots


def _is_empty(cell: Any) -> bool:
    """A blank, or what is typed to say that a cell does not apply."""
    return is_blank(cell) or cell != cell or (isinstance(cell, str) and cell.strip() in ("-", "–", "—"))


def _filled_width(row: list[Any]) -> int:
    return next((width for width in range(len(row), 0, -1) if not _is_empty(row[width - 1])), 0)


def _is_heading(cell: Any) -> bool:
    return isinstance(cell, str) and not is_blank(cell) and not stands_for_data(cell)


def _rows_of_lots(sizes: list[Any], returns: Grid) -> list[int]:
    """The rows that hold lots. A blank row between lots might be a period with no shipment, which shifts every age."""
    rows = sorted(
        {row for row, cell in enumerate(sizes) if not is_blank(cell)}
        | {row for row, cells in enumerate(returns) if _filled_width(cells)}
    )
    if rows and rows[0] < min(len(sizes), len(returns)):
        size, cells = sizes[rows[0]], returns[rows[0]]
        if _is_heading(size) or (is_blank(size) and any(map(_is_heading, cells))):
            del rows[0]
    if not rows:
        raise WrongTypeError("shipped holds no numbers; select the cells with the shipments")
    for lot, row in enumerate(rows[1:], 1):
        own = returns[row][lot : lot + 1] if row < len(returns) else []
        if row > rows[lot - 1] + 1 and not _filled_width(own):
            raise WrongTypeError(
                f"shipped in row {row} is blank; type 0 if nothing was shipped in that period, or delete the row"
            )
    return rows


def _check(where: str, count: float, total: float, units: float, early: int) -> None:
    if count and early > 0:
        raise DomainError(
            f"{where} is {shown(float(count))}, before or in the period when that lot was shipped; each column is one "
            "calendar period, so each lot's returns start one column further right than those of the lot above"
        )
    if total > units:
        raise DomainError(
            f"{where} brings that lot's returns to {total:,.0f}, but only {units:,.0f} were shipped; "
            "give each period's first returns, not running totals"
        )


def _refuse_unrecorded_ages(lots: Lots, counts: Any) -> None:
    """Blanks from some age on, where many returns are due, mark the warranty's end and not a lack of failures."""
    lot, period = np.nonzero(~np.isnan(counts))
    oldest = int(np.max(period - lot + 1))
    if 0 < oldest < lots.returns.shape[1]:
        at_risk, recent = lots.at_risk, slice(max(oldest - 3, 0), oldest)
        if lots.returns[:, recent].sum() * at_risk[:, oldest:].sum() > _TELLING_RETURNS * at_risk[:, recent].sum():
            raise DomainError(
                f"returns is blank for every lot from {oldest + 1} periods after shipping; if the warranty ends there, "
                f"give {oldest} as warranty_length, and if none came back, type 0 in those cells"
            )
