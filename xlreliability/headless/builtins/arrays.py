"""Filtering, sorting and reshaping arrays."""

from collections import Counter
from functools import partial
from itertools import chain
from typing import Any

from xlreliability.cells.values import Cell, CellError, Grid
from xlreliability.headless.builtins.arguments import (
    anything,
    grid,
    integer,
    logical,
    require,
    require_room,
    sound_grid,
)
from xlreliability.headless.builtins.context import CallContext
from xlreliability.headless.builtins.declaration import supply
from xlreliability.headless.builtins.table import sort_key

_MISSING = CellError("#N/A")


def _turned(rows: Grid, turn: bool = True) -> Grid:
    return list(map(list, zip(*rows, strict=True))) if turn else rows


def _cells(rows: Grid) -> list[Cell]:
    return list(chain.from_iterable(rows))


def _not_empty(rows: Grid) -> Grid:
    require(rows and rows[0], "#CALC!")
    return rows


def _runs_across(line: Grid, rows: Grid) -> bool:
    """Whether `line` has a cell for each column of `rows`, as opposed to one for each row."""
    down = len(line[0]) == 1 and len(line) == len(rows)
    require(down or (len(line) == 1 and len(line[0]) == len(rows[0])), "#VALUE!")
    return not down


@supply("FILTER", sound_grid, grid, grid, gaps_are_defaults=True)
def filtered(rows: Grid, include: Grid, otherwise: Grid | None = None) -> Grid:
    across = _runs_across(include, rows)
    kept = [row for row, wanted in zip(_turned(rows, across), _cells(include), strict=True) if logical(wanted)]
    return _turned(kept, across) if kept else _not_empty(otherwise or [])


def _in_order(rows: Grid, keys: list[tuple[list[Cell], int]]) -> Grid:
    """Sorted by each line of cells in turn, up for 1 and down for -1. Empty cells come last either way."""
    order = list(range(len(rows)))
    for cells, direction in reversed(keys):
        require(direction in (1, -1), "#VALUE!")
        ranks = [(direction * (cell is None), sort_key(cell)) for cell in cells]
        order.sort(key=ranks.__getitem__, reverse=direction < 0)
    return [rows[index] for index in order]


@supply("SORT", sound_grid, grid, grid, logical, gaps_are_defaults=True)
def sort(
    context: CallContext, rows: Grid, by: Grid | None = None, orders: Grid | None = None, across: bool = False
) -> Grid:
    rows = _turned(rows, across)
    columns, directions = (list(map(partial(integer, context), _cells(given or [[1.0]]))) for given in (by, orders))
    directions *= len(columns) if len(directions) == 1 else 1
    require(len(directions) == len(columns) and 1 <= min(columns) <= max(columns) <= len(rows[0]), "#VALUE!")
    keys = [([row[column - 1] for row in rows], way) for column, way in zip(columns, directions, strict=True)]
    return _turned(_in_order(rows, keys), across)


@supply("SORTBY", sound_grid, grid, anything, repeat=2)
def sortby(context: CallContext, rows: Grid, *pairs: Any) -> Grid:
    ways = {_runs_across(line, rows) for line in pairs[::2]}
    require(len(ways) == 1, "#VALUE!")
    across, directions = ways.pop(), [1 if cell is None else integer(context, cell) for cell in (*pairs[1::2], None)]
    keys = list(zip(map(_cells, pairs[::2]), directions, strict=False))
    return _turned(_in_order(_turned(rows, across), keys), across)


@supply("UNIQUE", sound_grid, logical, logical)
def unique(rows: Grid, across: bool = False, only_once: bool = False) -> Grid:
    rows = _turned(rows, across)
    keys = [tuple(map(sort_key, row)) for row in rows]
    first = dict(zip(reversed(keys), reversed(rows), strict=True))
    return _turned(_not_empty([first[key] for key, n in Counter(keys).items() if n == 1 or not only_once]), across)


@supply("TAKE", sound_grid, integer, integer, gaps_are_defaults=True)
def take(rows: Grid, height: int | None = None, width: int | None = None) -> Grid:
    down, across = (slice(n, None) if n and n < 0 else slice(n) for n in (height, width))
    return _not_empty([row[across] for row in rows[down]])


@supply("DROP", sound_grid, integer, integer)
def drop(rows: Grid, height: int, width: int = 0) -> Grid:
    down, across = (slice(n) if n < 0 else slice(n, None) for n in (height, width))
    return _not_empty([row[across] for row in rows[down]])


@supply("CHOOSEROWS", sound_grid, grid, repeat=1)
def chooserows(context: CallContext, rows: Grid, *choices: Grid) -> Grid:
    places = [integer(context, cell) for choice in choices for cell in _cells(choice)]
    require(all(1 in (len(choice), len(choice[0])) for choice in choices), "#VALUE!")
    require(places and all(0 < abs(place) <= len(rows) for place in places), "#VALUE!")
    return [rows[place - (place > 0)] for place in places]


supply("CHOOSECOLS", sound_grid, grid, repeat=1)(
    lambda context, rows, *choices: _turned(chooserows(context, _turned(rows), *choices))
)


@supply("EXPAND", sound_grid, integer, integer, anything, gaps_are_defaults=True)
def expand(rows: Grid, height: int | None = None, width: int | None = None, padding: Cell = _MISSING) -> Grid:
    height, width = len(rows) if height is None else height, len(rows[0]) if width is None else width
    require(height >= len(rows) and width >= len(rows[0]), "#VALUE!")
    require_room(height * width)
    return [row + [padding] * (width - len(row)) for row in rows] + [[padding] * width] * (height - len(rows))


@supply("VSTACK", grid, repeat=1)
def vstack(*parts: Grid) -> Grid:
    width = max(len(rows[0]) for rows in parts)
    return [row + [_MISSING] * (width - len(row)) for rows in parts for row in rows]


supply("HSTACK", grid, repeat=1)(lambda *parts: _turned(vstack(*map(_turned, parts))))


@supply("WRAPROWS", sound_grid, integer, anything, gaps_are_defaults=True)
def wraprows(line: Grid, width: int, padding: Cell = _MISSING) -> Grid:
    require(1 in (len(line), len(line[0])), "#VALUE!")
    require(width >= 1)
    require_room(width)
    cells = _cells(line)
    cells += [padding] * (-len(cells) % width)
    return [cells[start : start + width] for start in range(0, len(cells), width)]


@supply("WRAPCOLS", sound_grid, integer, anything, gaps_are_defaults=True)
def wrapcols(line: Grid, height: int, padding: Cell = _MISSING) -> Grid:
    return _turned(wraprows(line, height, padding))
