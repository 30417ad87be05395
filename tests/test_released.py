"""What has been released keeps working. released.txt only ever gains lines."""

import inspect
from importlib import import_module
from pathlib import Path

import openpyxl

import xlreliability
from xlreliability.cells.results import Result
from xlreliability.cli import build_parser
from xlreliability.functions import FUNCTIONS, example_cells
from xlreliability.templates import TEMPLATES, shipped

RELEASED = Path(__file__).with_name("released.txt").read_text(encoding="utf-8").splitlines()


def function_lines():
    """A list's line may grow at its end, so lists end with no bracket."""
    for name, function in FUNCTIONS.items():
        arguments = (f"[{a.name}={a.default}]" if a.optional else a.name for a in function.arguments)
        yield f"function {name}: {' '.join(arguments)}"
        example = function.evaluate(*example_cells(function))
        if function.result is Result.TABLE:
            yield f"columns {name}: {' '.join(example[0])}"
        if function.result is Result.PAIRS or name.startswith("LIFE_FIT"):
            yield f"rows {name}: {' '.join(row[0] for row in example)}"


def other_lines():
    for template in TEMPLATES:
        for name in openpyxl.load_workbook(shipped(template), read_only=True).defined_names:
            yield f"template {template}: {name}"
    [commands] = (action.choices for action in build_parser()._actions if action.choices)
    for command, parser in commands.items():
        yield from (f"command {command}: {flag}" for action in parser._actions for flag in action.option_strings)
    for call in ("recalc", "recalc_many", "recalc_cases", "fill"):
        yield f"python {call}: {' '.join(inspect.signature(getattr(xlreliability, call)).parameters)}"


def import_lines():
    """The paths that the manual or a stored pickle names, as far as they can still be imported."""
    for line in RELEASED:
        kind, module, *names = line.replace(":", "").split()
        if kind == "import" and hasattr(import_module(module), names[0]):
            yield line


def test_nothing_released_is_gone_and_nothing_new_is_unlisted():
    today = [*function_lines(), *other_lines(), *import_lines()]
    assert [line for line in RELEASED if not any(f"{now} ".startswith(f"{line} ") for now in today)] == []
    assert [line for line in today if line not in RELEASED] == [], "add these lines to tests/released.txt"
