"""What the extension and its worker say to each other. Their Python versions may differ."""

from __future__ import annotations

import pickle
import struct
from typing import IO, Any

# The worker's first line. Whatever a chatty environment prints before it is skipped.
READY = b"xlreliability is ready\n"

# In place of a function's name, these ask for a step of the menu.
START_ITEM, RESUME_ITEM = "start item", "resume item"

_LENGTH = struct.Struct("<Q")
_PROTOCOL = 4

# Calc reads a NaN as an error, whose number stands in the low bits.
ERROR_NUMBERS = {
    "#NUM!": 503,
    "#VALUE!": 519,
    "#NULL!": 521,
    "#REF!": 524,
    "#NAME?": 525,
    "#DIV/0!": 532,
    "#N/A": 32767,
}


def error_value(code: str) -> float:
    """The number that Calc shows as this error."""
    number = ERROR_NUMBERS.get(code, ERROR_NUMBERS["#VALUE!"])
    return struct.unpack("<d", _LENGTH.pack(0x7FF8000000000000 | number))[0]


def send(stream: IO[bytes], message: Any) -> None:
    body = pickle.dumps(message, _PROTOCOL)
    stream.write(_LENGTH.pack(len(body)) + body)
    stream.flush()


def receive(stream: IO[bytes]) -> Any:
    """The next message. Raises EOFError where the other side has gone."""
    head = stream.read(_LENGTH.size)
    if len(head) == _LENGTH.size:
        (length,) = _LENGTH.unpack(head)
        body = stream.read(length)
        if len(body) == length:
            return pickle.loads(body)
    raise EOFError
