"""How a supplied function is declared and called."""

import inspect
import math
import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias, TypeVar

import numpy as np

from xlreliability.cells.values import Cell, CellError, Grid
from xlreliability.headless.builtins import arguments
from xlreliability.headless.builtins.context import CallContext
from xlreliability.headless.engine.calculator import UNSUPPORTED
from xlreliability.headless.errors import FormulaError, NotCalculatedError

Reader: TypeAlias = Callable[..., Any]
Body = TypeVar("Body", bound=Callable[..., Any])

OMITTED = "\x7f-"  # stands for the gap in `F(1,,3)`, which the calculator would turn into 0. Fault: omitted-argument.
_MOST_ARGUMENTS = 255
_ARGUMENT_COUNT = "a function has too few or too many arguments; check its brackets and commas"


@dataclass(frozen=True)
class Replacement:
    """`readers` turn each argument into what `body` takes. `gaps` are what an omitted argument means."""

    body: Callable[..., Any]
    readers: Sequence[Reader]
    required: int
    gaps: Sequence[Any]

    @property
    def family(self) -> str:
        """The module that declares it."""
        return str(getattr(self.body, "func", self.body).__module__)

    def takes_whole(self, index: int) -> bool:
        """Whether the argument is a range, as opposed to one value that a range would repeat the function for."""
        return index < len(self.readers) and self.readers[index] in arguments.WHOLE

    def bound(self, context: CallContext) -> "Replacement":
        """The function, ready to be called for one workbook."""
        return replace(self, body=context.bound(self.body), readers=list(map(context.bound, self.readers)))

    def __call__(self, *given: Any) -> Cell | Grid:
        if not self.required <= len(given) <= len(self.readers):
            return CellError("#VALUE!", _ARGUMENT_COUNT)
        try:
            if OMITTED in given:
                values = [self._gap(i) if x == OMITTED else self.readers[i](x) for i, x in enumerate(given)]
            else:
                values = list(map(operator.call, self.readers, given))
            result = self.body(*values)
        except FormulaError as fault:
            return CellError(UNSUPPORTED if isinstance(fault, NotCalculatedError) else fault.code, fault.reason)
        except ZeroDivisionError:
            return CellError("#DIV/0!")
        except (OverflowError, ValueError):
            return CellError("#NUM!")
        if type(result) is float and result - result == 0:
            return result
        if isinstance(result, np.ndarray):
            result = result.tolist()
        return [list(map(_cell, row)) for row in result] if type(result) is list else _cell(result)

    def _gap(self, index: int) -> Any:
        if index < self.required and getattr(self.readers[index], "func", None) in arguments.STRICT:
            raise FormulaError("#N/A", "an argument is left out; fill it in")
        given_default = index < len(self.gaps) and self.gaps[index] is not inspect.Parameter.empty
        return self.gaps[index] if given_default else self.readers[index](None)


REPLACEMENTS: dict[str, Replacement] = {}


def supply(names: str, *readers: Reader, repeat: int = 0, gaps_are_defaults: bool = False) -> Callable[[Body], Body]:
    """Declares a function under each of `names`, with a reader for each argument, of which the last `repeat` recur.

    Older functions take an omitted argument for an empty cell, and newer ones for its default.
    """

    def declare(body: Body) -> Body:
        declared = inspect.signature(body).parameters.values()
        parameters = [p for p in declared if p.kind is not p.VAR_POSITIONAL and p.name != "context"]
        required = max(bool(repeat), sum(parameter.default is parameter.empty for parameter in parameters))
        gaps = [parameter.default for parameter in parameters] if gaps_are_defaults else []
        all_readers = readers + readers[-repeat:] * (_MOST_ARGUMENTS // repeat) if repeat else readers
        REPLACEMENTS.update(dict.fromkeys(names.split(), Replacement(body, all_readers, required, gaps)))
        return body

    return declare


def _cell(value: Any) -> Any:
    if type(value) is not float:
        if value is None or isinstance(value, bool | str | CellError):
            return value
        value = float(value)
    return value if math.isfinite(value) else CellError("#NUM!")
