"""The process that calculates for Calc, in the user's own Python. It ends when Calc closes its input."""

import os
import sys
from typing import IO, Any

from xlreliability.calc.extension import wire
from xlreliability.cells.values import CellError
from xlreliability.functions import FUNCTIONS, error_log


def _from_calc(value: Any) -> Any:
    """Calc gives a range as rows with "" for a blank, and a nested call's number as a range of one cell."""
    if type(value) is not tuple:
        return value
    rows = [[None if cell == "" else cell for cell in row] for row in value]
    return rows[0][0] if len(rows) == 1 == len(rows[0]) else rows


def _to_calc(cell: Any) -> Any:
    return wire.error_value(cell.code) if type(cell) is CellError else cell


def answer(name: str, values: tuple[Any, ...]) -> tuple[Any, list[tuple[str, str, str]]]:
    """The result as rows for Calc, and the errors in it with their reasons, oldest first."""
    if name not in FUNCTIONS:
        reason = "the installed xlreliability lacks this function; run `xlreliability install calc` again"
        return ((wire.error_value("#NAME?"),),), [(name, "#NAME?", reason)]
    result = FUNCTIONS[name].evaluate(*map(_from_calc, values))
    if type(result) is float:
        return ((result,),), []
    errors = error_log.recent()[::-1]
    error_log.clear()
    rows = result if isinstance(result, list) else [[result]]
    return tuple(tuple(map(_to_calc, row)) for row in rows), errors


def menu_step(name: str, values: tuple[Any, ...]) -> tuple[str, ...]:
    """The next request of a menu item. In a reply, a range is a list of rows, and an error is {"error": code}."""
    from xlreliability import menu

    def cell(value: Any) -> Any:
        if isinstance(value, list):
            return list(map(cell, value))
        return CellError(value["error"]) if isinstance(value, dict) else value

    return tuple(menu.start(*values) if name == wire.START_ITEM else menu.resume(cell(list(values))))


def _private_output() -> IO[bytes]:
    """Standard output for the answers alone: whatever a library prints goes to standard error instead."""
    sys.stdout.flush()
    output = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    return output


def serve() -> None:
    """Answers calls until there are no more."""
    output = _private_output()
    output.write(b"\n" + wire.READY)
    output.flush()
    while True:
        try:
            name, values = wire.receive(sys.stdin.buffer)
            wire.send(output, (menu_step if name in (wire.START_ITEM, wire.RESUME_ITEM) else answer)(name, values))
        except (EOFError, BrokenPipeError):
            return


if __name__ == "__main__":
    serve()
