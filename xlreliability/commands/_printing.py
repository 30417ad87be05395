"""Values as the commands print them, for people and as JSON."""

import json
from typing import Any

from xlreliability.cells.values import Cell, CellError, Grid


def shown(cell: Cell) -> str:
    """A cell with all its digits."""
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    return "" if cell is None else str(cell)


def table_lines(rows: Grid) -> list[str]:
    texts = [[shown(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in texts]


def plain(value: Cell | Grid) -> Any:
    """A value for JSON. An error is an object, so that it cannot be taken for text."""
    if isinstance(value, list):
        return [[plain(cell) for cell in row] for row in value]
    return {"error": value.code, "reason": value.reason} if isinstance(value, CellError) else value


def print_json(document: Any) -> None:
    print(json.dumps(document, indent=2, default=str, ensure_ascii=False))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
