"""Warranty returns as a list, with a row for each lot and period."""

from xlreliability.filling.source import Source
from xlreliability.filling.warranty.headers import MEANINGS
from xlreliability.filling.warranty.lots import Lot, Record, add_returns, lot_periods, whole_numbers
from xlreliability.tabular.cells import Grid
from xlreliability.tabular.doubts import UnclearFileError


def read_list(source: Source, grid: Grid) -> Record:
    """Each row gives a lot's period and size, the period or the age of some returns, and their number."""
    if "lots" not in source.used:
        raise UnclearFileError(source.columns.not_found(MEANINGS["lots"]))
    by_age, column = "return_periods" not in source.used, source.used["returns"]
    when = source.used["ages" if by_age else "return_periods"]
    starts, ends, unit = lot_periods(source, grid, [] if by_age else [(row, when) for row in source.rows])
    ends = whole_numbers(source, when, True) if by_age else ends
    sizes, counts = whole_numbers(source, source.used["shipped"], False), whole_numbers(source, column, True)
    lots: dict[int, Lot] = {}
    for row, start, end, size, count in zip(source.rows, starts, ends, sizes, counts, strict=True):
        if start is None or (end is None and count):
            source.reject(row, source.used["lots"] if start is None else when, "give a month such as 2025-02")
        if start is None or size is None or row in source.rejected:
            continue
        lot = lots.setdefault(start, Lot(row, size))
        if size != lot.shipped:
            complaint = f", but {source.grid.place(lot.row)} has {lot.shipped:,.0f} for that lot; give one size for it"
            source.doubts += source.grid.fault(row, source.used["shipped"], complaint).doubts
        if end is not None:
            add_returns(source, lot, row, column, end if by_age else end - start, count or 0)
    source.notes.append("The record was taken to end with its last return, and to list every lot.")
    last = max((start + max(lot.returns, default=0) for start, lot in lots.items()), default=0)
    return Record(lots, last, unit)
