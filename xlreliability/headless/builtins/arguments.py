"""Reads arguments as Excel's own functions do. A reader raises the error that the cell is to show."""

import math
from decimal import Decimal
from typing import Any

from xlreliability.cells.values import Cell, CellError, Grid
from xlreliability.headless import limits
from xlreliability.headless.builtins.coercion import DECIMAL_COMMA, coerced_number, warn_of_region
from xlreliability.headless.builtins.context import CallContext
from xlreliability.headless.builtins.table import Table
from xlreliability.headless.errors import FormulaError


def require(condition: object, code: str = "#NUM!") -> None:
    if not condition:
        raise FormulaError(code, "")


def require_room(cells: float) -> None:
    if cells > limits.ARRAY_CELLS:
        reason = f"the result would have {cells:,.0f} cells, over the limit of {limits.ARRAY_CELLS:,}; make it smaller"
        raise FormulaError("#NUM!", reason)


def anything(cell: Cell) -> Cell:
    return cell


def value(cell: Cell) -> Cell:
    """Anything but an error."""
    if type(cell) is CellError:
        raise FormulaError(cell.code, cell.reason)
    return cell


def number(context: CallContext, cell: Any) -> float:
    if type(cell) is float:
        return cell
    if type(cell) is not str:
        return float(value(cell) is True)
    if (typed := coerced_number(context, cell)) is None:
        if DECIMAL_COMMA.fullmatch(cell):
            warn_of_region(context, cell)
        raise FormulaError("#VALUE!", "")
    return typed


def integer(context: CallContext, cell: Cell) -> int:
    return int(cell if type(cell) is float else number(context, cell))


def strict_number(context: CallContext, cell: Cell) -> float:
    """For the functions that began in the Analysis ToolPak, which refuse TRUE and FALSE."""
    require(type(cell) is not bool, "#VALUE!")
    return number(context, cell)


def strict_integer(context: CallContext, cell: Cell) -> int:
    return int(strict_number(context, cell))


def logical(cell: Cell) -> bool:
    if type(cell) is str:
        require(cell.upper() in ("TRUE", "FALSE"), "#VALUE!")
        return cell.upper() == "TRUE"
    return bool(cell if type(cell) in (bool, float) else value(cell))


def text(cell: Any) -> str:
    if type(cell) is str:
        return cell
    if type(cell) is float:
        return number_as_text(cell)
    return "" if value(cell) is None else str(cell).upper()


def number_as_text(figure: float) -> str:
    """A number as `&` writes it: 15 digits, with an exponent only where it would take over 20 characters."""
    require(math.isfinite(figure))
    short = f"{figure + 0.0:.15G}"
    plain = f"{Decimal(short):f}" if "E" in short else short
    return plain if len(plain.lstrip("-")) <= 20 else short


def table(given: Any) -> Table:
    """A range, or one value as a range of one cell."""
    return given if isinstance(given, Table) else Table(given if type(given) is list else [[given]])


def sound_table(given: Any) -> Table:
    """A range, where an error in its place is passed on. The range itself may hold errors."""
    return given if isinstance(given, Table) else table(value(given))


def grid(given: Any) -> Grid:
    return table(given).in_full()


def sound_grid(given: Any) -> Grid:
    return sound_table(given).in_full()


WHOLE = (table, sound_table, grid, sound_grid)
STRICT = (strict_number, strict_integer)
