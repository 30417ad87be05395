"""Answers a cell's call: mends what Calc does to the arguments, asks the worker, and keeps the reasons for errors."""

from __future__ import annotations

from typing import Any, Callable, Sequence

from . import wire
from .blanks import AmbiguousZeroError
from .formulas import ERRORS
from .link import Link, WorkerError

_TALL = 10_000
_STEP = 4096


class Calculator:
    """The list of errors is kept here, not in the worker, so that it outlives a crash and can report one."""

    def __init__(self, settings: dict[str, Any], link: Link, is_blank: Callable[..., bool]) -> None:
        self._settings = settings
        self._link = link
        self._is_blank = is_blank
        self._errors: dict[tuple[str, str, str], None] = {}
        self.refusal = ""  # why the last call that did not reach the worker did not

    def call(self, name: str, values: Sequence[Any], document: Any) -> Any:
        """The result as rows."""
        if name == ERRORS:
            return (tuple(self._settings["error_header"]), *reversed(list(self._errors)))
        arguments = self._settings["functions"][name]["arguments"]
        try:
            if 0.0 in values:
                values = self._with_blanks(name, values, arguments, document)
            if tuple in map(type, values):
                values = without_blank_tails(values, arguments)
            rows, errors = self._link.call(name, values)
        except (AmbiguousZeroError, WorkerError) as fault:
            return self._refuse(name, str(fault))
        except Exception as fault:  # Calc would show #VALUE! and lose the reason
            return self._refuse(name, f"xlreliability itself failed ({fault!r}); please report this formula")
        for error in errors:
            self.record(*error)
        return rows

    def record(self, name: str, code: str, reason: str) -> None:
        """Puts an error at the top of the list."""
        self._errors.pop((name, code, reason), None)
        self._errors[name, code, reason] = None
        if len(self._errors) > self._settings["errors_kept"]:
            del self._errors[next(iter(self._errors))]

    def _refuse(self, name: str, reason: str) -> Any:
        self.refusal = f"{name}: {reason}"
        self.record(name, "#VALUE!", reason)
        return ((wire.error_value("#VALUE!"),),)

    def _with_blanks(self, name: str, values: Sequence[Any], arguments: list[Any], document: Any) -> Sequence[Any]:
        return [
            None
            if value == 0.0
            and argument["zero"] != "as blank"
            and self._is_blank(document, name, values, place, argument)
            else value
            for place, (value, argument) in enumerate(zip(values, arguments))
        ]


def without_blank_tails(values: Sequence[Any], arguments: list[Any]) -> Sequence[Any]:
    """The values, with whole columns of data cut below the last row that any of the data ranges uses."""
    data = [place for place, value in enumerate(values) if arguments[place]["data"] and type(value) is tuple]
    if all(len(values[place]) < _TALL for place in data):
        return values
    # Two rows at least, or a column would pass for a single cell and a block for a row.
    height = max(2, *(_used_height(values[place]) for place in data))
    return [value[:height] if place in data else value for place, value in enumerate(values)]


def _used_height(rows: tuple[Any, ...]) -> int:
    blank = ("",) * len(rows[0])
    height = len(rows)
    while height > _STEP and rows[height - _STEP : height].count(blank) == _STEP:
        height -= _STEP
    while height and rows[height - 1] == blank:
        height -= 1
    return height
