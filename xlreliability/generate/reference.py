"""The function reference of the manual."""

import sys
from collections.abc import Iterable, Sequence
from itertools import groupby

from xlreliability.cells.arguments import Argument, Choice, Number, Numbers, Text
from xlreliability.cells.domains import REAL
from xlreliability.cells.results import Result
from xlreliability.cells.values import Cell, as_grid
from xlreliability.functions import FUNCTIONS, Function, error_log, example_cells, example_formula

_HEAD = """\
<!-- Written by `python -m xlreliability.generate` from the declarations in xlreliability/functions. -->
# Function reference

`[x]` is optional. Times are in any one unit, and probabilities are fractions. [Cells and errors](cells.md) holds
the rules that all functions share. The tests run every example; results are shown here to six digits.
Where your spreadsheet separates arguments with semicolons, type those in place of the commas.
"""
_ROWS_SHOWN = 9


def reference() -> str:
    """The text of `udf_docs/functions.md`."""
    families = [(title, list(members)) for title, members in groupby(FUNCTIONS.values(), family)]
    index = [(title, ", ".join(f"[{f.name}](#{f.name.lower()})" for f in members)) for title, members in families]
    parts = [_HEAD, _table(("Subject", "Functions"), index)]
    for title, members in families:
        parts += [f"## {title}\n", *map(_entry, members)]
    return "\n".join(parts)


def family(function: Function) -> str:
    """The title of the function's section."""
    return (sys.modules[function.body.__module__].__doc__ or "").splitlines()[0].rstrip(".")


def _entry(function: Function) -> str:
    returns = "" if function.result is Result.NUMBER else f" Returns {function.result.value}."
    arguments = [(f"`{a.name}`", a.help, accepts(a), default_text(a)) for a in function.arguments]
    return "\n".join(
        [
            f"### {function.name}\n",
            f"`={function.syntax}`\n",
            f"{function.summary}{returns}\n",
            f"{function.notes}\n",
            _table(("Argument", "Meaning", "Takes", "Default"), arguments),
            _example(function),
        ]
    )


def accepts(argument: Argument) -> str:
    """What an argument takes, in words."""
    kind = argument.kind
    if isinstance(kind, Number):
        return kind.domain.wording
    if isinstance(kind, Text):
        return "text"
    if isinstance(kind, Choice):
        return ", ".join(f'"{option}"' for option in kind.options)
    return (
        f"a range; each {kind.domain.wording}" if isinstance(kind, Numbers) and kind.domain is not REAL else "a range"
    )


def default_text(argument: Argument) -> str:
    """An argument's default as a user would type it."""
    return f'"{argument.default}"' if isinstance(argument.default, str) else _shown(argument.default)


def _example(function: Function) -> str:
    error_log.clear()
    grid = [list(map(_shown, row)) for row in as_grid(function.evaluate(*example_cells(function)))]
    typed = f"Example: `{example_formula(function)}` gives"
    if len(grid) == 1 == len(grid[0]) and function.result in (Result.NUMBER, Result.NUMBERS):
        return f"{typed} **{grid[0][0]}**. {function.example.meaning}\n"
    row, column = function.example.at
    grid[row - 1][column - 1] = f"**{grid[row - 1][column - 1]}**"
    shown = max(_ROWS_SHOWN, row)
    if len(grid) > shown + 1:
        grid[shown:] = [["…"] * len(grid[0])]
    if function.result is Result.TABLE:
        header = grid.pop(0)
    elif function.result is Result.ROW:
        header = list(function.body.__annotations__["return"]._fields)
    else:
        header = [""] * len(grid[0])
    return f"{typed}\n\n{_table(header, grid)}\n{function.example.meaning}\n"


def _shown(cell: Cell) -> str:
    return "" if cell is None else f"{cell:.6g}" if isinstance(cell, float) else str(cell)


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "".join("| " + " | ".join(cell.replace("|", r"\|") for cell in line) + " |\n" for line in lines)
