"""Functions that are called with the calling cell as their first three arguments, or for speed without it."""

from collections.abc import Callable
from functools import partial
from typing import Any

from xlreliability.headless.rewrite.helpers import NO_CALLER_SUFFIX

UNKNOWN_CALLER = -1, 0, 0


def also_without_caller(functions: dict[str, Callable[..., Any]]) -> dict[str, Callable[..., Any]]:
    return functions | {name + NO_CALLER_SUFFIX: partial(call, *UNKNOWN_CALLER) for name, call in functions.items()}
