"""The types of the Python API, for editors and type checkers."""

from xlreliability.cells.arguments import Argument, Choice, Number, Switch, Text
from xlreliability.cells.results import Result
from xlreliability.functions import FUNCTIONS, Function

_HEAD = """\
# Written by `python -m xlreliability.generate` from the declarations in xlreliability/functions.
# ruff: noqa: E501, I001
# fmt: off
# mypy: disable-error-code="overload-overlap"
from typing import overload

from numpy.typing import ArrayLike

from xlreliability.arrays import Cells, FloatArray
"""


def stub() -> str:
    """The text of `api.pyi`."""
    functions = [FUNCTIONS[name] for name in sorted(FUNCTIONS)]
    plain = (Result.NUMBER, Result.NUMBERS, Result.COLUMN)
    classes = {f.body.__annotations__["return"] for f in functions if f.result not in plain}
    imports = sorted(f"from {kind.__module__} import {kind.__name__}\n" for kind in classes)
    return "".join([_HEAD, *imports, "\n", *map(_definitions, functions)])


def _definitions(function: Function) -> str:
    if function.result is Result.COLUMN:
        return _definition(function, "ArrayLike", "FloatArray")
    if function.result is Result.NUMBERS:
        return _definition(function, "float", "float | FloatArray")
    if function.result is not Result.NUMBER:
        return _definition(function, "ArrayLike", function.body.__annotations__["return"].__name__)
    if not any(isinstance(argument.kind, Number) for argument in function.arguments):
        return _definition(function, "float", "float")
    overloads = (("float", "float"), ("ArrayLike", "FloatArray"))
    return "".join(f"@overload\n{_definition(function, *types)}" for types in overloads)


def _definition(function: Function, number: str, returns: str) -> str:
    parameters = ", ".join(_parameter(argument, number) for argument in function.arguments)
    return f"def {function.name.lower()}({parameters}) -> {returns}: ...\n"


def _parameter(argument: Argument, number: str) -> str:
    kind = {Number: number, Choice: "str", Switch: number, Text: "str"}.get(type(argument.kind), "Cells")
    return f"{argument.name}: {kind} | None = {argument.default!r}" if argument.optional else f"{argument.name}: {kind}"
