"""Text. A number that is used as text has Excel's 15 digits, where the calculator would write 17."""

import math
import re
from itertools import chain

from xlreliability.cells.values import Cell, CellError, Grid
from xlreliability.headless.builtins import wildcards
from xlreliability.headless.builtins.arguments import (
    anything,
    grid,
    integer,
    logical,
    number,
    require,
    strict_number,
    table,
    text,
    value,
)
from xlreliability.headless.builtins.coercion import coerced_number
from xlreliability.headless.builtins.context import CallContext
from xlreliability.headless.builtins.declaration import supply
from xlreliability.headless.builtins.number_format import formatted, rounded
from xlreliability.headless.builtins.table import Table
from xlreliability.headless.errors import FormulaError

_LONGEST = 32_767
_MISSING = CellError("#N/A")
_CODE_PAGE = "characters beyond code 127 differ between computers in CHAR and CODE; use UNICHAR or UNICODE"


def _count(context: CallContext, cell: Cell) -> int:
    require((count := number(context, cell)) >= 0, "#VALUE!")
    return int(count)


def _place(context: CallContext, cell: Cell) -> int:
    """A place that is counted from 1, as one counted from 0."""
    require((place := integer(context, cell)) >= 1, "#VALUE!")
    return place - 1


def _switch(context: CallContext, cell: Cell) -> bool:
    require((setting := integer(context, cell)) in (0, 1), "#VALUE!")
    return bool(setting)


def _fitting(result: str) -> str:
    require(len(result) <= _LONGEST, "#VALUE!")
    return result


supply("LEN", text)(lambda words: len(words.encode("utf-16-le", "surrogatepass")) // 2)
supply("LEFT", text, _count)(lambda words, count=1: words[:count])
supply("RIGHT", text, _count)(lambda words, count=1: words[max(len(words) - count, 0) :])
supply("MID", text, _place, _count)(lambda words, start, count: words[start : start + count])
supply("REPLACE", text, _place, _count, text)(lambda old, start, count, new: old[:start] + new + old[start + count :])
supply("REPT", text, _count)(lambda words, times: _fitting(words * min(times, _LONGEST // max(len(words), 1) + 1)))
supply("UPPER", text)(lambda words: "ß".join(part.upper() for part in words.split("ß")))
supply("LOWER", text)(lambda words: words.lower())
supply("PROPER", text)(lambda words: words.title())
supply("TRIM", text)(lambda words: " ".join(filter(None, words.split(" "))))
supply("CLEAN", text)(lambda words: re.sub(r"[\x00-\x1f]", "", words))
supply("EXACT", text, text)(lambda first, second: first == second)
supply("HYPERLINK", value, value)(lambda link, *shown: shown[0] if shown else link)
supply("CONCATENATE", text, repeat=1)(lambda *pieces: _fitting("".join(pieces)))
supply("CONCAT", table, repeat=1)(lambda *tables: _fitting("".join(text(x) for each in tables for x in each.cells)))


@supply("TEXTJOIN", table, logical, table, repeat=1, gaps_are_defaults=True)
def textjoin(delimiters: Table, skip_empty: bool = True, *tables: Table) -> str:
    marks = list(map(text, delimiters.cells))
    cells = chain.from_iterable(each.cells if skip_empty else chain.from_iterable(each.in_full()) for each in tables)
    pieces = [piece for piece in map(text, cells) if piece or not skip_empty]
    return _fitting("".join(marks[(i - 1) % len(marks)] + piece if i else piece for i, piece in enumerate(pieces)))


@supply("SUBSTITUTE", text, text, text, lambda context, cell: _place(context, text(cell)))
def substitute(words: str, old: str, new: str, instance: int | None = None) -> str:
    pieces = words.split(old) if old else [words]
    if instance is None:
        return _fitting(new.join(pieces))
    before, after = pieces[: instance + 1], pieces[instance + 1 :]
    return old.join(before) + new + old.join(after) if after else words


@supply("FIND", text, text, _place)
def find(wanted: str, words: str, start: int = 0) -> int:
    require((place := words.find(wanted, start)) >= 0, "#VALUE!")
    return place + 1


@supply("SEARCH", text, text, _place)
def search(wanted: str, words: str, start: int = 0) -> int:
    if start > len(words) or not (match := wildcards.pattern(wanted).search(words, start)):
        raise FormulaError("#VALUE!", "")
    return match.start() + 1


def _delimiter(marks: Grid, any_case: bool) -> re.Pattern[str]:
    return re.compile("|".join(re.escape(text(mark)) for row in marks for mark in row), re.IGNORECASE * any_case)


def _beside_delimiter(name: str, before: bool) -> None:
    @supply(
        name,
        text,
        grid,
        lambda context, cell: math.floor(number(context, cell)),
        _switch,
        _switch,
        anything,
        gaps_are_defaults=True,
    )
    def cut(
        words: str,
        marks: Grid,
        instance: int = 1,
        any_case: bool = False,
        at_end: bool = False,
        otherwise: Cell = _MISSING,
    ) -> Cell:
        require(0 < abs(instance) <= max(len(words), 1), "#VALUE!")
        spans = [match.span() for match in _delimiter(marks, any_case).finditer(words)]
        spans = spans + [(len(words), len(words))] * at_end if instance > 0 else spans[::-1] + [(0, 0)] * at_end
        if abs(instance) > len(spans):
            return otherwise
        start, end = spans[abs(instance) - 1]
        return words[:start] if before else words[end:]


_beside_delimiter("TEXTBEFORE", True)
_beside_delimiter("TEXTAFTER", False)


@supply("TEXTSPLIT", text, grid, grid, logical, _switch, anything, gaps_are_defaults=True)
def textsplit(
    words: str,
    across: Grid | None = None,
    down: Grid | None = None,
    skip_empty: bool = False,
    any_case: bool = False,
    padding: Cell = _MISSING,
) -> Grid:
    def split(whole: str, marks: Grid | None) -> list[str]:
        require(marks is None or all(text(mark) for row in marks for mark in row), "#VALUE!")
        pieces = _delimiter(marks, any_case).split(whole) if marks else [whole]
        return [piece for piece in pieces if piece or not skip_empty]

    require(words and (across or down), "#VALUE!")
    rows = [row for line in split(words, down) if (row := split(line, across))]
    require(rows, "#CALC!")
    width = max(map(len, rows))
    return [[*row, *[padding] * (width - len(row))] for row in rows]


@supply("UNICODE", text)
def unicode(words: str) -> int:
    require(words, "#VALUE!")
    return ord(words[0])


@supply("CODE", text)
def code(context: CallContext, words: str) -> int:
    if unicode(words) > 127:
        context.warn(_CODE_PAGE)
    return words[0].encode("cp1252", "replace")[0]


@supply("CHAR", integer)
def char(context: CallContext, point: int) -> str:
    require(1 <= point <= 255, "#VALUE!")
    if point > 127:
        context.warn(_CODE_PAGE)
    return bytes([point]).decode("cp1252", "ignore") or chr(point)


@supply("VALUE", value)
def to_number(context: CallContext, cell: Cell) -> float:
    return strict_number(context, cell)


@supply("NUMBERVALUE", text, text, text, gaps_are_defaults=True)
def numbervalue(context: CallContext, words: str, point: str = ".", group: str | None = None) -> float:
    group = ",".replace(point[:1], " ") if group is None else group
    require(point and group and point[0] != group[0], "#VALUE!")
    words = "".join(words.split())
    whole, mark, fraction = words.rstrip("%").partition(point[0])
    require(group[0] not in fraction and "%" not in whole + fraction, "#VALUE!")
    plain = whole.replace(group[0], "") + "." * len(mark) + fraction
    return number(context, plain or 0.0) / 100 ** (len(words) - len(words.rstrip("%")))


@supply("TEXT", value, text)
def to_text(context: CallContext, cell: Cell, format_code: str) -> str:
    figure = (
        coerced_number(context, cell) if type(cell) is str else None if type(cell) is bool else number(context, cell)
    )
    return formatted(context, text(cell) if figure is None else figure, format_code)


@supply("FIXED", number, integer, logical, gaps_are_defaults=True)
def fixed(x: float, places: int = 2, no_commas: bool = False) -> str:
    require(places <= 127, "#VALUE!")
    shown = rounded(x, max(places, -400))
    return format(shown or abs(shown), "f" if no_commas else ",f")
