"""VLOOKUP and its kin. Numbers match only when they are the same to the last bit, as in Excel."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

from xlreliability.cells.values import Cell, Grid
from xlreliability.headless.addresses import LAST_COLUMN, LAST_ROW, column_letters, quoted
from xlreliability.headless.builtins import wildcards
from xlreliability.headless.builtins.arguments import (
    anything,
    grid,
    integer,
    logical,
    number,
    require,
    sound_grid,
    sound_table,
    text,
    value,
)
from xlreliability.headless.builtins.context import CallContext
from xlreliability.headless.builtins.declaration import supply
from xlreliability.headless.builtins.table import Table, sort_key
from xlreliability.headless.errors import FormulaError, unsupported

Search: TypeAlias = Callable[[Any], Cell]

_UNSORTED = "a binary search of cells that are not sorted may find another cell than in Excel; sort them"


class _OfOneKind(NamedTuple):
    """The cells of a line that are all numbers, all text or all logical."""

    places: list[int]
    keys: list[Any]
    ascending: bool


def _of_one_kind(line: Table, rank: int) -> _OfOneKind:
    found = {place: key for place, (kind, key) in enumerate(map(sort_key, line.cells)) if kind == rank}
    return _OfOneKind(list(found), list(found.values()), all(a <= b for a, b in pairwise(found.values())))


def _places(line: Table, last: bool) -> dict[tuple[int, Any], int]:
    """Where each value first stands, or last."""
    pairs = list(zip(map(sort_key, line.cells), range(len(line.cells)), strict=True))
    return dict(pairs if last else reversed(pairs))


def _distinct(line: Table) -> list[tuple[int, Any]]:
    return sorted(key for key in line.derived(_places, False) if key[0] != 3)


def _in_order(line: Table, descending: bool) -> bool:
    keys = [sort_key(cell) for cell in line.cells if cell is not None]
    return keys == sorted(keys, reverse=descending) and None not in line.cells[: len(keys)]


def _exact(wanted: Cell, line: Table, patterns: bool = True, last: bool = False) -> int | None:
    """The older functions always take `patterns`, and never find an empty cell."""
    searched = line if last else line.whole
    place = searched.derived(_places, last).get(sort_key(wanted))
    place = place if place is not None and place < line.size else None
    if not patterns or type(wanted) is not str:
        return None if patterns and wanted is None else place
    # A pattern is compared letter by letter, so that ß is not ss as it is elsewhere.
    if not wildcards.has_wildcards(wanted) and (place is None or str(searched.cells[place]).lower() == wanted.lower()):
        return place
    matches, cells = wildcards.pattern(wanted).fullmatch, line.cells
    order = range(len(cells))[:: -1 if last else 1]
    return next((place for place in order if type(cell := cells[place]) is str and matches(cell)), None)


def _at_most(wanted: Cell, line: Table) -> int | None:
    """Excel's binary search, which passes over cells of another kind, and trusts the line to be ascending."""
    rank, key = sort_key(0.0 if wanted is None else wanted)
    places, keys, ascending = line.whole.derived(_of_one_kind, rank)
    count = bisect_left(places, line.size)
    if ascending:
        return places[found - 1] if (found := bisect_right(keys, key, 0, count)) else None
    low, high, best = 0, line.size - 1, None
    while low <= high:
        middle = (low + high) // 2
        index = bisect_left(places, middle)
        if index == len(places) or places[index] > high or keys[index] > key:
            high = middle - 1
        elif keys[index] < key:
            best, low = places[index], places[index] + 1
        else:
            while index + 1 < count and keys[index + 1] == key:
                index += 1
            return places[index]
    return best


def _at_least(wanted: Cell, line: Table) -> int | None:
    """The last of the descending cells that is not below `wanted`. Excel reads these from the start."""
    rank, key = sort_key(0.0 if wanted is None else wanted)
    places, keys, _ = line.derived(_of_one_kind, rank)
    best = None
    for place, other in zip(places, keys, strict=True):
        if other <= key:
            return place if other == key else best
        best = place
    return best


def _found(place: int | None) -> int:
    if place is None:
        raise FormulaError("#N/A", "")
    return place


@supply("MATCH", value, sound_table, number)
def match(wanted: Cell, line: Table, kind: float = 1) -> int:
    require(1 in line.shape, "#N/A")
    return _found((_exact if kind == 0 else _at_most if kind > 0 else _at_least)(wanted, line)) + 1


@supply("VLOOKUP", value, sound_table, integer, logical)
def vlookup(wanted: Cell, table: Table, column: int, approximate: bool = True) -> Cell:
    row = _found((_at_most if approximate else _exact)(wanted, table.column(0)))
    require(1 <= column <= table.width, "#VALUE!" if column < 1 else "#REF!")
    return table.at(row, column - 1)


@supply("HLOOKUP", value, sound_table, integer, logical)
def hlookup(wanted: Cell, table: Table, row: int, approximate: bool = True) -> Cell:
    column = _found((_at_most if approximate else _exact)(wanted, table.row(0)))
    require(1 <= row <= table.height, "#VALUE!" if row < 1 else "#REF!")
    return table.at(row - 1, column)


@supply("LOOKUP", value, sound_table, sound_table)
def lookup(wanted: Cell, table: Table, results: Table | None = None) -> Cell:
    wide = table.width > table.height
    place = _found(_at_most(wanted, table.row(0) if wide else table.column(0)))
    if results is None:
        return table.at(table.height - 1, place) if wide else table.at(place, table.width - 1)
    require(1 in results.shape, "#N/A")
    if place >= results.size:
        raise unsupported("LOOKUP with fewer results than cells to search")
    return results.at(0, place) if results.height == 1 else results.at(place, 0)


def _search(context: CallContext, wanted: Cell, line: Table, mode: int, direction: int) -> int | None:
    """The search of XMATCH and XLOOKUP, whose nearest match may be of another kind, and needs no sorting."""
    if mode == 3:
        raise unsupported("a lookup by regular expression")
    require(1 in line.shape and mode in (-1, 0, 1, 2) and direction in (-2, -1, 1, 2), "#VALUE!")
    binary = abs(direction) == 2
    require(not (binary and mode == 2), "#VALUE!")
    if binary and not line.derived(_in_order, direction < 0):
        context.warn(_UNSORTED)
    place = _exact(wanted, line, mode == 2, direction in (-1, -2))
    if place is not None or mode in (0, 2):
        return place
    keys = line.derived(_distinct)
    index = bisect_left(keys, sort_key(wanted)) - (mode < 0)
    last = mode * direction < 0 if binary else direction < 0  # a binary search ends beside the gap
    return line.derived(_places, last)[keys[index]] if 0 <= index < len(keys) else None


@supply("XMATCH", value, sound_table, integer, integer, gaps_are_defaults=True)
def xmatch(context: CallContext, wanted: Cell, line: Table, mode: int = 0, direction: int = 1) -> int:
    return _found(_search(context, wanted, line, mode, direction)) + 1


@supply("XLOOKUP", value, sound_table, sound_table, grid, integer, integer, gaps_are_defaults=True)
def xlookup(
    context: CallContext,
    wanted: Cell,
    line: Table,
    results: Table,
    otherwise: Grid | None = None,
    mode: int = 0,
    direction: int = 1,
) -> Cell | Grid:
    down = line.width == 1 and line.height == results.height
    require(down or (line.height == 1 and line.width == results.width), "#VALUE!")
    place = _search(context, wanted, line, mode, direction)
    if place is None and otherwise is not None:
        found = otherwise
    elif down:
        found = [[results.at(_found(place), column) for column in range(results.width)]]
    else:
        found = results.column(_found(place)).in_full()
    return found[0][0] if len(found) == len(found[0]) == 1 else found


def _ready(line: Table, answers: list[Cell], approximate: bool) -> Search | None:
    """A search for a column of lookups. It gives None where the long way must be taken, as for a miss or a pattern."""
    plain = [answer if type(answer) in (float, str) else None for answer in answers]
    if not approximate:
        found = {
            cell: plain[place]
            for place in line.derived(_places, False).values()
            if type(cell := line.cells[place]) is float or (type(cell) is str and not wildcards.has_wildcards(cell))
        }
        return found.get
    places, keys, ascending = line.derived(_of_one_kind, 0)
    steps = [None, *(plain[place] for place in places)]
    return (lambda wanted: steps[bisect_right(keys, wanted)] if type(wanted) is float else None) if ascending else None


def _ready_vlookup(table: Table, column: int, approximate: bool = True) -> Search | None:
    return _ready(table.column(0), table.column(column - 1).cells, approximate) if 1 <= column <= table.width else None


def _ready_match(line: Table, kind: float = 1) -> Search | None:
    places: list[Cell] = [place + 1.0 for place in range(len(line.cells))]
    return _ready(line, places, kind > 0) if kind >= 0 and 1 in line.shape else None


SEARCHES: dict[str, Callable[..., Search | None]] = {"VLOOKUP": _ready_vlookup, "MATCH": _ready_match}


@supply("INDEX", sound_grid, integer)
def index_of_array(rows: Grid, place: int) -> Cell | Grid:
    """One number picks a cell from a line, but a row from a table. Other uses of INDEX stay with the calculator."""
    require(place >= 0, "#VALUE!")
    choices = [[cell] for cell in rows[0]] if len(rows) == 1 else rows
    require(place <= len(choices), "#REF!")
    return rows if place == 0 else choices[place - 1][0] if len(choices[0]) == 1 else [choices[place - 1]]


@supply("ADDRESS", integer, integer, integer, logical, anything, gaps_are_defaults=True)
def address(row: int, column: int, anchors: int = 1, a1_style: bool = True, *sheet: Cell) -> str:
    require(1 <= row <= LAST_ROW and 1 <= column <= LAST_COLUMN and 1 <= anchors <= 4, "#VALUE!")
    fixed_row, fixed_column = anchors <= 2, anchors % 2 == 1
    prefix = "".join(f"{name and quoted(name)}!" for name in map(text, sheet))
    if a1_style:
        return f"{prefix}{'$' * fixed_column}{column_letters(column)}{'$' * fixed_row}{row}"
    return f"{prefix}R{row if fixed_row else [row]}C{column if fixed_column else [column]}"
