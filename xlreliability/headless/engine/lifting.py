"""Applies a built-in function to each element of an array, as in `LN(A1:A9)` or `COUNTIF(A:A,{1,2})`.

The calculator does that for operators and IF only; other functions would give an error or look at the first
element alone. So each element becomes a formula of its own, in a scratch workbook.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import chain, repeat, starmap
from typing import Any

from xlreliability.cells.values import Cell, CellError, Grid
from xlreliability.headless import limits
from xlreliability.headless.addresses import LAST_ROW, Area, a1, column_letters
from xlreliability.headless.engine.calculator import UNSUPPORTED, Calculator
from xlreliability.headless.xlsx import grid
from xlreliability.headless.xlsx.minimal import minimal_workbook

_MISSING = CellError("#N/A")


def for_each(function: str, classes: str, date1904: bool, arguments: Sequence[Any], once: bool) -> Cell | Grid:
    """`classes` has a letter for each argument.

    V is taken element by element, - was omitted, and C is whole columns, of which only the rows in use are given.
    """
    grids = [argument if isinstance(argument, list) else [[argument]] for argument in arguments]
    spread = [rows for rows, kind in zip(grids, classes, strict=True) if kind == "V"]
    return _for_each_case(spread, lambda cases: _in_calculator(function, classes, date1904, grids, cases), once)


def for_each_in_python(
    function: Callable[..., Cell], arguments: list[Any], several: list[int], once: bool
) -> Cell | Grid:
    """The same for a supplied function, of whose `arguments` those at the places `several` are taken by element."""

    def solve(case: Sequence[Cell]) -> Cell:
        given = list(arguments)
        for index, cell in zip(several, case, strict=True):
            given[index] = cell
        return function(*given)

    return _for_each_case([arguments[index] for index in several], lambda cases: list(map(solve, cases)), once)


def _for_each_case(spread: list[Grid], solve: Callable[[list[Any]], list[Cell]], once: bool) -> Cell | Grid:
    """With `once`, equal elements are worked out once: whole columns are mostly blank."""
    height, width = max(map(len, spread)), max(len(rows[0]) for rows in spread)
    if height * width > max(limits.ARRAY_CELLS, *(len(rows) * len(rows[0]) for rows in spread)):
        return CellError(UNSUPPORTED)
    distinct: dict[tuple[Any, ...], int] = {}  # the types keep TRUE apart from 1
    elements = zip(*(stretched(rows, height, width) for rows in spread), strict=True)
    order = [distinct.setdefault((cells, once or object(), *map(type, cells)), len(distinct)) for cells in elements]
    if len(distinct) > LAST_ROW:
        return CellError(UNSUPPORTED)
    values = solve([key[0] for key in distinct])
    return [[values[case] for case in order[start : start + width]] for start in range(0, len(order), width)]


def stretched(rows: Grid, height: int, width: int) -> Iterable[Cell]:
    """As in Excel: a single row or column repeats, and what lies beyond a smaller array is #N/A."""
    if len(rows[0]) != width:
        rows = [row * width if len(row) == 1 else row + [_MISSING] * (width - len(row)) for row in rows]
    further = repeat(rows[0] if len(rows) == 1 else [_MISSING] * width, height - len(rows))
    return chain.from_iterable(chain(rows, further))


def _in_calculator(function: str, classes: str, date1904: bool, grids: list[Grid], cases: list[Any]) -> list[Cell]:
    """The first sheet has a row for each case. Each argument that is taken whole has a sheet to itself."""
    whole: dict[str, Grid] = {}
    texts = []
    for index, (rows, kind) in enumerate(zip(grids, classes, strict=True)):
        if kind == "V":
            texts.append(column_letters(classes[:index].count("V") + 1) + "{0}")
        elif kind == "-":
            texts.append("")
        else:
            whole[f"whole{index}"] = rows
            area = Area.at(1, 1, LAST_ROW if kind == "C" else len(rows), len(rows[0]))
            texts.append(f"whole{index}!{area.absolute}")
    formula, column = f"<f>@({function}({','.join(texts)}))</f>", len(cases[0]) + 1
    first = (
        _row(row, case, f'<c r="{a1(row, column)}">{formula.format(row)}</c>') for row, case in enumerate(cases, 1)
    )
    others = (starmap(_row, enumerate(rows, 1)) for rows in whole.values())
    sheets = zip(["cases", *whole], [first, *others], strict=True)
    calculator = Calculator(*minimal_workbook(sheets, "", [], date1904), date1904)
    calculator.calculate({})
    return calculator.values(0, [(row + 1, column) for row in range(len(cases))])


def _row(row: int, cells: Sequence[Cell], last: str = "") -> str:
    contents = [(column, *grid.constant_content(cell)) for column, cell in enumerate(cells, 1) if cell is not None]
    xml = "".join(f'<c r="{a1(row, column)}"{kind}>{inside}</c>' for column, kind, inside in contents) + last
    return f'<row r="{row}">{xml}</row>' if xml else ""
