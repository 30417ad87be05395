"""Declares a worksheet function once. Every host, the Python API and the reference derive from the declaration."""

import inspect
import math
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import numpy as np

from xlreliability.cells.arguments import Argument, Kind, Number
from xlreliability.cells.call import Call
from xlreliability.cells.layout import error_cell, for_python, for_sheet
from xlreliability.cells.results import Result
from xlreliability.cells.values import Cell, CellError, Grid
from xlreliability.errors import ReliabilityError
from xlreliability.functions import error_log
from xlreliability.functions.example import Example
from xlreliability.models.life import recent

Body = TypeVar("Body", bound=Callable[..., Any])

FUNCTIONS: dict[str, "Function"] = {}


class Function:
    """A worksheet function.

    `summary` is the first paragraph of the body's docstring, for the function wizard; `notes` is the rest.
    """

    def __init__(
        self,
        body: Callable[..., Any],
        kinds: Sequence[Kind],
        example: Example,
        result: Result = Result.NUMBER,
        vectorised: bool | Sequence[str] = False,
    ) -> None:
        self.body = body
        self.name = body.__name__.upper()
        self.example = example
        self.result = result
        summary, _, self.notes = (inspect.getdoc(body) or "").partition("\n\n")
        self.summary = " ".join(summary.split())
        self.arguments = tuple(
            Argument(p.name, kind) if p.default is p.empty else Argument(p.name, kind, True, p.default)
            for p, kind in zip(inspect.signature(body).parameters.values(), kinds, strict=True)
        )
        numbers = [argument for argument in self.arguments if isinstance(argument.kind, Number)]
        self._vectorised = frozenset([a.name for a in numbers] if vectorised is True else vectorised or ())
        if self._vectorised and result not in (Result.NUMBER, Result.ROW):
            raise TypeError(f"{self.name}: only a function that returns a number or a row can be vectorised")
        self._required = sum(not argument.optional for argument in self.arguments)
        # Only a closed form takes plain floats where it takes arrays.
        plain = vectorised is True and result is Result.NUMBER and len(numbers) == len(self.arguments)
        plain = plain and not any(argument.kind.domain.whole for argument in numbers)
        self._bounds = [(a.kind.domain.low, a.kind.domain.high) for a in numbers] if plain else []

    @property
    def syntax(self) -> str:
        """The call as the reference writes it, with optional arguments in brackets."""
        return f"{self.name}({', '.join(f'[{a.name}]' if a.optional else a.name for a in self.arguments)})"

    @np.errstate(all="ignore")
    def evaluate(self, *cells: Any) -> Cell | Grid:
        """The result for a sheet. It never raises: a fault is a `CellError` with its reason.

        Each argument is a cell or a grid of rows; None is blank or omitted, and trailing ones may be left off.
        A result holds only floats, text and errors.
        """
        if (number := self._shortcut(cells)) is not None:
            return number
        value: Cell | Grid
        missing = len(self.arguments) - len(cells)
        if missing < 0:
            value = CellError("#VALUE!", f"there are {len(cells)} arguments, which is too many; type {self.syntax}")
        else:
            try:
                call = Call(self.body, self.arguments, cells + (None,) * missing)
                with recent.caching():
                    value = for_sheet(call, self.result, self._vectorised)
            except ReliabilityError as fault:
                value = error_cell(fault)
            except Exception as fault:  # a cell must never show a traceback
                value = CellError("#VALUE!", f"xlreliability itself failed ({fault!r}); please report this formula")
        error_log.record(self.name, value)
        return value

    @np.errstate(all="ignore")
    def compute(self, *values: Any) -> Any:
        """The result for Python, from one value for each argument. A fault raises a `ReliabilityError`."""
        if (number := self._shortcut(values)) is not None:
            return number
        return for_python(Call(self.body, self.arguments, values), self.result, self._vectorised)

    def _shortcut(self, cells: Sequence[Any]) -> float | None:
        """A closed form's value for valid floats, which is most cells of a large sheet. None means: go the long way."""
        if not self._bounds or not self._required <= len(cells) <= len(self._bounds):
            return None
        while cells[-1] is None and len(cells) > self._required:
            cells = cells[:-1]
        for cell, (low, high) in zip(cells, self._bounds):  # noqa: B905 (optional arguments may be left off)
            if type(cell) is not float or not low <= cell <= high:
                return None
        try:
            number = float(self.body(*cells))
        except (ArithmeticError, ReliabilityError):
            return None
        return number if math.isfinite(number) else None


def worksheet_function(
    *kinds: Kind, example: Example, result: Result = Result.NUMBER, vectorised: bool | Sequence[str] = False
) -> Callable[[Body], Body]:
    """Declares the decorated body as a worksheet function, under its upper-case name.

    `kinds` describes the body's parameters, in order; their names and defaults come from its signature.
    The body receives checked values, and raises a `ReliabilityError` where no answer exists.

    A range for a `Number` runs the body once for each element. The arguments named in `vectorised` arrive
    instead as 1-D arrays, one run serving all the elements that share the other arguments. `vectorised=True`
    marks a closed form, whose numbers all arrive either as arrays or as floats.
    """

    def declare(body: Body) -> Body:
        function = Function(body, kinds, example, result, vectorised)
        FUNCTIONS[function.name] = function
        return body

    return declare
