"""The menu item that is under way. A spreadsheet runs one at a time."""

from collections.abc import Sequence
from typing import Any

from xlreliability.errors import InputError
from xlreliability.menu.items import commands
from xlreliability.menu.requests import END, Request, Steps, tell

_running: list[Steps[None]] = []


def start(key: str) -> Request:
    """Begins the item with this key, and gives its first request. A key selects an item, and can do nothing else."""
    while _running:  # the host gave it up
        _running.pop().close()
    _running.append(_guarded(key))
    return next(_running[0], END)


def resume(reply: Sequence[Any]) -> Request:
    """Takes the reply to the last request, and gives the next."""
    if not _running:
        _running.append(tell("Python was restarted before it had finished. Choose the command again."))
        return next(_running[0])
    try:
        return _running[0].send(reply)
    except StopIteration:
        _running.clear()
        return END


def _guarded(key: str) -> Steps[None]:
    try:
        action = next((item.action for item in commands() if item.key == key), None)
        if action is None:
            raise InputError("this menu is from another version of xlreliability; install the add-in again")
        yield from action()
    except (InputError, OSError) as fault:
        yield from tell(f"That did not work: {fault}.")
    except Exception as fault:  # a dialog must never show a traceback
        yield from tell(f"xlreliability itself failed ({fault!r}). Please report this.")
