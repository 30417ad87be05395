"""Each worksheet function as a Python function, under its lower-case name. `api.pyi` holds the generated types."""

import inspect
from collections.abc import Callable
from typing import Any

from numpy.typing import ArrayLike

from xlreliability.arrays import Cells, Floats
from xlreliability.cells.arguments import Argument, Choice, Number, Text
from xlreliability.cells.results import Result
from xlreliability.functions import FUNCTIONS, Function


def _parameter(argument: Argument) -> inspect.Parameter:
    annotation: Any = {Number: ArrayLike, Choice: str, Text: str}.get(type(argument.kind), Cells)
    return inspect.Parameter(
        argument.name,
        inspect.Parameter.POSITIONAL_OR_KEYWORD,
        default=argument.default if argument.optional else inspect.Parameter.empty,
        annotation=annotation | None if argument.optional else annotation,
    )


def _python_function(function: Function) -> Callable[..., Any]:
    returns = Floats if function.result in (Result.NUMBER, Result.NUMBERS) else function.body.__annotations__["return"]
    parameters = [_parameter(argument) for argument in function.arguments]
    signature = inspect.Signature(parameters, return_annotation=returns)
    required = sum(not argument.optional for argument in function.arguments)

    def call(*values: Any, **named: Any) -> Any:
        if named or not required <= len(values) <= len(parameters):
            given = signature.bind(*values, **named).arguments
            values = tuple(given.get(parameter.name) for parameter in parameters)
        return function.compute(*values, *(None,) * (len(parameters) - len(values)))

    call.__name__ = call.__qualname__ = function.body.__name__
    helps = "\n".join(f"{argument.name}: {argument.help}" for argument in function.arguments)
    call.__doc__ = f"{function.summary}\n\n{function.notes}\n\n{helps}"
    call.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters} | {"return": returns}
    call.__signature__ = signature  # type: ignore[attr-defined]
    return call


__all__ = [name.lower() for name in FUNCTIONS]
globals().update({name.lower(): _python_function(function) for name, function in FUNCTIONS.items()})
