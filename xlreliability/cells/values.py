"""The values that hosts and functions exchange."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, TypeAlias

from xlreliability.errors import ReliabilityError


@dataclass(frozen=True, slots=True)
class CellError:
    """A spreadsheet error such as `#NUM!`. The reason is empty where the error came from the host."""

    code: str
    reason: str = ""

    def __str__(self) -> str:
        return self.code


Cell: TypeAlias = float | str | bool | CellError | None
Grid: TypeAlias = list[list[Cell]]
PLAIN_CELLS = frozenset({float, int, str, bool, type(None)})


class PassedError(ReliabilityError):
    """An argument holds an error, which becomes the result."""

    def __init__(self, code: str, reason: str) -> None:
        super().__init__(code, reason)
        self.code = code

    def __str__(self) -> str:
        return str(self.args[1])


def passed_on(error: CellError, where: str) -> PassedError:
    """The exception for `error`, found in the argument or row that `where` names."""
    return PassedError(error.code, error.reason or f"{where} holds {error.code}; correct that input first")


def is_blank(cell: object) -> bool:
    """An empty cell, or text with nothing to see, such as a formula's `""`."""
    return cell is None or (isinstance(cell, str) and not cell.strip())


def errors_in(value: Cell | Grid) -> Iterator[CellError]:
    """The errors in one cell or a grid, row by row."""
    rows = value if isinstance(value, list) else [[value]]
    return (cell for row in rows for cell in row if isinstance(cell, CellError))


def is_range(value: object) -> bool:
    """Whether `value` holds cells, as opposed to being one."""
    return isinstance(value, list | tuple) or (hasattr(value, "__len__") and _has_items(value))


def _has_items(value: Any) -> bool:
    return not isinstance(value, str | bytes | dict) and getattr(value, "ndim", 1) > 0


def as_grid(value: Any) -> list[list[Any]]:
    """`value` as a rectangle of rows: one cell is 1×1, a flat sequence is a column, and short rows get blanks."""
    if not is_range(value):
        return [[value]]
    if hasattr(value, "to_numpy"):
        value = value.to_numpy()
    # tolist would turn numpy's dates and durations into plain counts of nanoseconds.
    dated = hasattr(value, "dtype") and getattr(value.dtype, "kind", "") in ("m", "M")
    rows = value.tolist() if hasattr(value, "tolist") and not dated else value
    if set(map(type, rows)) <= PLAIN_CELLS:
        return [[cell] for cell in rows] or [[None]]
    grid = [row if type(row) is list else list(row) if is_range(row) else [row] for row in rows]
    widths = set(map(len, grid))
    if widths <= {0}:
        return [[None]]
    if len(widths) > 1:
        width = max(widths)
        return [row + [None] * (width - len(row)) for row in grid]
    return grid


def shown(cell: object) -> str:
    """A cell as a reason quotes it."""
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return f"{cell + 0.0:.15g}"  # the sum turns -0.0 into 0.0
    if isinstance(cell, str):
        text = " ".join(cell.split())
        return f'"{text}"' if len(text) <= 30 else f'"{text[:27]}..."'
    return f"a {type(cell).__name__}"
