"""The most recent errors and their reasons, which a cell cannot show by itself."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TypeAlias

from xlreliability.cells.values import Cell, Grid, errors_in

KEPT = 50

Entry: TypeAlias = tuple[str, str, str]  # function, error, reason
Results: TypeAlias = list[tuple[str, Cell | Grid]]

# Oldest first. The list is replaced and never changed, so an earlier state can be kept and put back.
_recent: list[Entry] = []
_before_last_call = _recent
_listeners: list[Results] = []


def record(function: str, value: Cell | Grid) -> None:
    """Notes the errors in a function's result. A repeated error moves to the front instead of crowding out others."""
    global _recent, _before_last_call
    _before_last_call = _recent
    for results in _listeners:
        results.append((function, value))
    if entries := dict.fromkeys((function, error.code, error.reason) for error in errors_in(value)):
        _recent = [*(entry for entry in _recent if entry not in entries), *entries][-KEPT:]


def retract() -> None:
    """Forgets the last result that was noted, which the spreadsheet is going to discard."""
    global _recent
    _recent = _before_last_call


def recent() -> list[Entry]:
    """Function, error and reason, newest first."""
    return _recent[::-1]


def clear() -> None:
    """Forgets them all, as a host does before it starts on another workbook."""
    global _recent, _before_last_call
    _recent = _before_last_call = []


@contextmanager
def set_aside() -> Iterator[None]:
    """Keeps the list for the open workbooks while another is calculated in the same process."""
    global _recent, _before_last_call
    kept = _recent
    try:
        yield
    finally:
        _recent = _before_last_call = kept


@contextmanager
def overheard() -> Iterator[Results]:
    """Gathers each function and result that is noted meanwhile."""
    _listeners.append([])
    try:
        yield _listeners[-1]
    finally:
        _listeners.pop()
