"""Warranty returns as a triangle: a row for each lot, and a column for each calendar period or each age."""

from itertools import pairwise
from typing import NamedTuple

from xlreliability.filling.source import Source
from xlreliability.filling.warranty.headers import names_periods
from xlreliability.filling.warranty.lots import Lot, Record, add_returns, lot_periods, whole_numbers
from xlreliability.tabular.cells import Grid
from xlreliability.tabular.doubts import Answer, Doubt, UnclearFileError
from xlreliability.tabular.values.dates import is_no_date
from xlreliability.tabular.values.periods import is_period, read_periods


class _Entry(NamedTuple):
    """A filled cell, with its lot's period and its column's."""

    row: int
    head: int
    column: int
    start: int
    returns: int


def read_triangle(source: Source, grid: Grid) -> Record:
    """`grid` has the header as it was typed."""
    across = _columns_of_returns(source, grid)
    starts, heads, dated, unit = _timing(source, grid, across)
    lots = _lots(source, starts)
    entries = sorted(
        _Entry(row, head, column, start, count)
        for column, head in zip(across, heads, strict=True)
        for row, start, count in zip(source.rows, starts, whole_numbers(source, column, True), strict=True)
        if start is not None and start in lots and lots[start].row == row and count is not None
    )
    source.used.update({f"returns {column}": column for column in across})
    first = min(lots, default=0)
    # Numbered columns are calendar periods if each lot's returns begin one column further right, and else ages.
    shift = 0 if dated or min(heads) > first else first + 1 - min(heads)
    early = sum(bool(entry.returns) and entry.head + shift <= entry.start for entry in entries)
    by_age = not dated and min(heads) <= 1 and 2 * early >= max(len(lots) - 1, 1)
    how = "ages, in periods since shipping" if by_age else "calendar periods"
    source.notes.append(f"The {len(across)} columns of returns were read as {how}.")
    if not by_age and (older := [source.grid.lines[lot.row] for n, lot in lots.items() if n + 1 < min(heads) + shift]):
        problem = "the returns begin later than the period after the first shipment, so its first ones are unknown"
        answer = Answer("the lots from before then can be left out", skip=sorted(older))
        source.doubts.append(Doubt(problem, "add those columns, or delete those lots", [answer], sorted(older)))
    for row, head, column, start, count in entries:
        add_returns(source, lots[start], row, column, head if by_age else head + shift - start, count)
    if not by_age:
        return Record(lots, max(heads) + shift, unit)
    # Where no cell is empty, zeros also stand for ages that a lot has not reached.
    ragged = len(entries) < len(across) * len(lots)
    return Record(lots, max((e.start + e.head for e in entries if e.returns or ragged), default=first), unit)


def _columns_of_returns(source: Source, grid: Grid) -> list[int]:
    for name in ("returns", "ages", "return_periods"):
        source.used.pop(name, None)
    free, header = source.columns.free, source.columns.header
    last = max((n for n in free if not all(map(is_no_date, grid.column(n, source.rows)))), default=0)
    first = source.used["shipped"] + 1 if header.named else 0
    across = [n for n in free if first <= n <= last and (header.named or is_period(grid.at(header.rows.start, n)))]
    if not header.rows or not across:
        edit = "give a column of returns for each month, headed by that month, such as 2025-02"
        raise UnclearFileError(Doubt("no column of returns was found", edit))
    return across


def _timing(source: Source, grid: Grid, across: list[int]) -> tuple[list[int | None], list[int], bool, str]:
    """The lots' periods, the columns', whether both are dates, and their unit."""
    in_order: list[int | None] = list(range(len(source.rows)))
    if source.columns.header.named:
        return in_order, list(range(1, len(across) + 1)), True, ""
    places = [(source.columns.header.rows.start, column) for column in across]
    starts, found, unit = lot_periods(source, grid, places)
    dated = bool(unit) and None not in found
    heads = [head for head in (found if dated else read_periods(grid, [places], None, [])[0]) if head is not None]
    if len(heads) < len(across) or not _consecutive(heads):
        raise UnclearFileError(Doubt("the columns of returns are not consecutive periods", "give one column for each"))
    known = [start for start in starts if start is not None]
    if "lots" in source.used:
        counted = names_periods(source.columns.headings[source.used["lots"]]) or _consecutive(known)
        if unit or (counted and len(known) == len(starts)):
            return starts, heads, dated, unit
    source.notes.append("The rows were taken as lots of consecutive periods, the oldest first.")
    lowest = 1 if dated or min(heads) else 0  # ages may start at 0
    return in_order, [head - min(heads) + lowest for head in heads], dated, unit


def _consecutive(numbers: list[int]) -> bool:
    return all(b == a + 1 for a, b in pairwise(sorted(numbers)))


def _lots(source: Source, starts: list[int | None]) -> dict[int, Lot]:
    lots: dict[int, Lot] = {}
    for row, start, size in zip(source.rows, starts, whole_numbers(source, source.used["shipped"], False), strict=True):
        if start is None:
            source.reject(row, source.used["lots"], "give a month such as 2025-02")
        elif start in lots:
            complaint = ", a period that already has a lot; add the two rows up, or keep one product's rows"
            source.doubts += source.grid.fault(row, source.used["lots"], complaint).doubts
        elif size is not None:
            lots[start] = Lot(row, size)
    return lots
