"""Lots with their returns, and what both layouts need to gather them."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from xlreliability.filling.source import Source
from xlreliability.tabular.cells import Grid
from xlreliability.tabular.values.dates import given_order, is_no_date
from xlreliability.tabular.values.numbers import read_numbers
from xlreliability.tabular.values.periods import read_periods


@dataclass
class Lot:
    """`returns` are by age. `row` is where the lot first stands in the grid."""

    row: int
    shipped: float
    returns: Counter[int] = field(default_factory=Counter)


class Record(NamedTuple):
    """The lots by period, the last period of returns, and the periods' unit where the file shows it."""

    lots: dict[int, Lot]
    end: int
    unit: str


def whole_numbers(source: Source, column: int, blank: bool) -> list[int | None]:
    """A column of whole numbers of units."""
    cells = read_numbers(source.grid, source.rows, column, beside=source.columns.free, decimal=source.options.decimal)
    counts = [int(cell) if isinstance(cell, float) and cell >= 0 and cell.is_integer() else None for cell in cells]
    for row, cell, count in zip(source.rows, cells, counts, strict=True):
        if count is None and not (blank and is_no_date(cell)):
            source.reject(row, column, "give a whole number of units")
    return counts


def lot_periods(
    source: Source, grid: Grid, others: list[tuple[int, int]]
) -> tuple[list[int | None], list[int | None], str]:
    """The periods of the lots, those at the `others` places, and their unit."""
    own = [(row, source.used["lots"]) for row in source.rows] if "lots" in source.used else []
    numbers, unit = read_periods(grid, [own, others], given_order(source.options.date_order), source.notes)
    return numbers[: len(own)] or [None] * len(source.rows), numbers[len(own) :], unit


def add_returns(source: Source, lot: Lot, row: int, column: int, age: int, count: int) -> None:
    """Books a cell's returns, or says why they cannot be."""
    if age < 0 and count:
        source.doubts += source.grid.fault(row, column, ", before that lot was shipped; correct it").doubts
    elif age >= 0 and (age or count):
        if (
            not age
            and (note := "Returns in the period of shipping were counted with the next period's.") not in source.notes
        ):
            source.notes.append(note)
        lot.returns[max(age, 1)] += count
        if lot.returns.total() > lot.shipped >= lot.returns.total() - count:
            complaint = (
                f", which brings that lot's returns to {lot.returns.total():,}, but {lot.shipped:,.0f} were shipped"
            )
            source.doubts += source.grid.fault(row, column, f"{complaint}; correct the one or the other").doubts
