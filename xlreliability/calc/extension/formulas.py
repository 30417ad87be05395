"""Finds the calls to our functions in a document, from the formulas as Calc's API spells them."""

from __future__ import annotations

import re
from typing import Any, Iterator, NamedTuple

SERVICE = "org.xlreliability.Functions"
MENU = "org.xlreliability.Menu"
PREFIX = f"{SERVICE.upper()}."
ERRORS = "RELIABILITY_ERRORS"

_FORMULA_CELLS = 16  # com.sun.star.sheet.CellFlags.FORMULA
# Text, a quoted sheet, an inline array and a table's columns are skipped whole: they may hold any mark.
_MARK = re.compile(r""""[^"]*"|'[^']*'|\{(?:"[^"]*"|[^}"])*\}|\[(?:\[[^]]*\]|[^]])*\]|(?<![\w.])([\w.]*)\(|[;)]""")


class Call(NamedTuple):
    """The text of each argument, and of the conditions of the IFs around the call."""

    arguments: list[str]
    conditions: list[str]


def formula_cells(sheet: Any) -> Iterator[tuple[int, int, str]]:
    """Column, row and formula of each formula cell. Nothing is calculated, so this is safe during a recalculation."""
    for block in sheet.queryContentCells(_FORMULA_CELLS).getRangeAddresses():
        cells = sheet.getCellRangeByPosition(block.StartColumn, block.StartRow, block.EndColumn, block.EndRow)
        for row, formulas in enumerate(cells.getFormulaArray(), block.StartRow):
            for column, formula in enumerate(formulas, block.StartColumn):
                yield column, row, formula


def members(container: Any) -> list[Any]:
    """The sheets or names in one of Calc's collections."""
    return [container.getByIndex(index) for index in range(container.getCount())]


def calls(formula: str, name: str) -> Iterator[Call]:
    """Each call to the function `name` in `formula`."""
    if formula.startswith("{"):
        formula = formula[1:-1]
    unclosed: list[tuple[str, list[str], list[int]]] = []
    for mark in _MARK.finditer(formula):
        if mark[1] is not None:
            unclosed.append((mark[1], [], [mark.end()]))
        elif mark[0] in (";", ")") and unclosed:
            function, arguments, starts = unclosed[-1]
            arguments.append(formula[starts[-1] : mark.start()].strip())
            starts.append(mark.end())
            if mark[0] == ")":
                unclosed.pop()
                if function == PREFIX + name:
                    yield Call(arguments, [before[0] for outer, before, _ in unclosed if outer == "IF" and before])
