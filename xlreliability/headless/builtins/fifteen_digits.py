"""Where Excel hides the rounding of doubles: it compares and joins numbers at 15 digits, and zeroes a last residue."""

import math
from collections.abc import Callable, Iterable
from decimal import Context, Decimal
from typing import Any

from xlreliability.headless.builtins.arguments import number_as_text
from xlreliability.headless.builtins.collation import in_order
from xlreliability.headless.engine.lifting import stretched

_DIGITS = Context(prec=15)


def functions() -> dict[str, Callable[..., Any]]:
    return {
        "_TEXT": _by_element(lambda x: number_as_text(x) if math.isfinite(x) else x),
        "_COMPARABLE": _compared,
        "_IS_NON_ASCII": lambda x: type(x) is str and not x.isascii(),
        "_LOW": _by_element(lowest),
        "_HIGH": _by_element(highest),
        "_SNAP": _snapped,
    }


def _by_element(change: Callable[[float], Any]) -> Callable[[Any], Any]:
    def call(value: Any) -> Any:
        if type(value) is list:
            return [[change(cell) if type(cell) is float else cell for cell in row] for row in value]
        return change(value) if type(value) is float else value

    return call


def _compared(value: Any) -> Any:
    """The value in a form that the calculator compares as Excel would the value itself."""
    if type(value) is float:
        return _short(value)
    if type(value) is list:
        return [[cell and _compared(cell) for cell in row] for row in value]
    return in_order(value) if type(value) is str else value


def _short(x: float) -> float:
    return x if x.is_integer() and -1e15 < x < 1e15 else float(f"{x:.15g}")


def lowest(x: float) -> float:
    """The least double that has the same 15 digits."""
    if not x or not math.isfinite(x):
        return x
    digits = Decimal(f"{x:.15g}")
    edge = float((digits + _DIGITS.next_minus(digits)) / 2)
    return edge if _short(edge) == _short(x) else math.nextafter(edge, math.inf)


def highest(x: float) -> float:
    return -lowest(-x)


def _snapped(result: Any, term: Any) -> Any:
    """The result of a formula's last addition or subtraction, or 0 where only a term's last three bits are left."""
    if type(result) is list:
        terms = iter(stretched(term if type(term) is list else [[term]], len(result), len(result[0])))
        return [[_snapped(cell, next(terms)) for cell in row] for row in result]
    return 0.0 if type(result) is float and type(term) is float and abs(result) < 8 * math.ulp(term) else result


def holds_residue(values: Iterable[object]) -> bool:
    """Whether `_SNAP` might make one 0: it has three bits at most, and is small, as from terms below 10¹²."""
    return any((math.frexp(x)[0] * 8).is_integer() for x in values if type(x) is float and -1e-3 < x < 1e-3 and x)
