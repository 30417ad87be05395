"""SUMIF and its kin."""

from typing import Any

import numpy as np

from xlreliability.arrays import FloatArray
from xlreliability.cells.values import Cell
from xlreliability.headless.builtins.arguments import anything, require, table, value
from xlreliability.headless.builtins.context import CallContext
from xlreliability.headless.builtins.criteria import Criterion, Places
from xlreliability.headless.builtins.declaration import supply
from xlreliability.headless.builtins.table import Table, Top
from xlreliability.headless.errors import unsupported


def _meeting(context: CallContext, pairs: tuple[Any, ...]) -> tuple[Places, list[Criterion]]:
    """The places at which each range meets the criterion that follows it."""
    tables, criteria = pairs[::2], [Criterion.read(context, cell) for cell in pairs[1::2]]
    require(len(tables) == len(criteria) and len({cells.shape for cells in tables}) == 1, "#VALUE!")
    places, size = None, tables[0].size
    if all(type(cells) is Top for cells in tables) and len({cells.whole.shape for cells in tables}) == 1:
        tables = tuple(cells.whole for cells in tables)
    # Equality comes first, since an index finds its few cells at once.
    for criterion, cells in sorted(zip(criteria, _alike(*tables), strict=True), key=lambda x: not x[0].is_one_value):
        places = criterion.met(context, cells, places)
    assert places is not None
    return places[: places.searchsorted(size)], criteria


def _alike(*tables: Table) -> tuple[Table, ...]:
    """Tables of one shape, with their empty rows either all left off or all there."""
    same = len({cells.empty_rows for cells in tables}) == 1
    return tables if same else tuple(Table(cells.in_full()) for cells in tables)


def _numbers(context: CallContext, figures: Table, pairs: tuple[Any, ...]) -> FloatArray:
    require(pairs and figures.shape == pairs[0].shape, "#VALUE!")
    places, figures = _meeting(context, pairs)[0], figures.whole
    places = places[places < len(figures.cells)] if figures.empty_rows else places
    chosen = figures.values[places]
    others = np.isnan(chosen)
    if figures.errors:
        for place in places[others].tolist():
            value(figures.cells[place])
    return chosen[~others]


def _sized_like(figures: Table | None, cells: Table) -> Table:
    """SUMIF and AVERAGEIF take only the corner of their last range, and give it the size of their first."""
    if figures is None or figures.shape == cells.shape:
        return figures or cells
    if figures.height < cells.height or figures.width < cells.width:
        raise unsupported("a conditional sum over a smaller range than it tests")
    rows = [row[: cells.width] for row in figures.rows[: cells.height]]
    return Table(rows, cells.height - len(rows))


@supply("COUNTIF COUNTIFS", table, anything, repeat=2)
def countifs(context: CallContext, *pairs: Any) -> int:
    places, criteria = _meeting(context, pairs)
    left_off = min(cells.empty_rows for cells in pairs[::2]) * pairs[0].width
    return len(places) + (left_off if left_off and all(each.takes_empty_cells for each in criteria) else 0)


@supply("SUMIFS", table, table, anything, repeat=2)
def sumifs(context: CallContext, figures: Table, *pairs: Any) -> float:
    return _total(_numbers(context, figures, pairs))


@supply("AVERAGEIFS", table, table, anything, repeat=2)
def averageifs(context: CallContext, figures: Table, *pairs: Any) -> float:
    chosen = _numbers(context, figures, pairs)
    return _total(chosen) / len(chosen)


def _total(figures: FloatArray) -> float:
    """Added from the top down, which rounds as Excel does."""
    return float(figures.cumsum()[-1]) if len(figures) else 0.0


@supply("MAXIFS", table, table, anything, repeat=2)
def maxifs(context: CallContext, figures: Table, *pairs: Any) -> float:
    return chosen.max() if len(chosen := _numbers(context, figures, pairs)) else 0.0


@supply("MINIFS", table, table, anything, repeat=2)
def minifs(context: CallContext, figures: Table, *pairs: Any) -> float:
    return chosen.min() if len(chosen := _numbers(context, figures, pairs)) else 0.0


@supply("SUMIF", table, anything, table, gaps_are_defaults=True)
def sumif(context: CallContext, cells: Table, criterion: Cell, figures: Table | None = None) -> float:
    return sumifs(context, _sized_like(figures, cells), cells, criterion)


@supply("AVERAGEIF", table, anything, table, gaps_are_defaults=True)
def averageif(context: CallContext, cells: Table, criterion: Cell, figures: Table | None = None) -> float:
    return averageifs(context, _sized_like(figures, cells), cells, criterion)
