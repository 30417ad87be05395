"""What supplied functions know of the workbook, and what they have to say about the cell being calculated."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, partial
from random import Random
from typing import Any

_SHARED_RANDOM = Random()  # for the many contexts that draw nothing; making one is slow


@dataclass
class CallContext:
    """A body or a reader whose first parameter is named `context` is given this one."""

    date1904: bool = False
    random: Random = _SHARED_RANDOM
    warnings: list[str] = field(default_factory=list)

    def warn(self, sentence: str) -> None:
        """Has the report warn of this cell, and of those that depend on it."""
        self.warnings.append(sentence)

    def bound(self, function: Callable[..., Any]) -> Callable[..., Any]:
        return partial(function, self) if _takes_context(function) else function


@cache
def _takes_context(function: Callable[..., Any]) -> bool:
    return next(iter(inspect.signature(function).parameters), "") == "context"
