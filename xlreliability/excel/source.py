"""The add-in's VBA: the modules in vba/ with their {{blanks}} filled in, and a wrapper for each function."""

import hashlib
import json
import re
import struct
from dataclasses import asdict
from importlib.resources import files
from pathlib import PureWindowsPath

from xlreliability.excel import ribbon
from xlreliability.excel.machine import DEFENDER_RULE, Runtime
from xlreliability.excel.values import ERRORS, SEVERAL_AREAS
from xlreliability.excel.wizard import argument_help, argument_name
from xlreliability.functions import FUNCTIONS, Function

# Our category is the first after Excel's own.
BUILT_IN_CATEGORIES = 19

_RECORD = re.compile(r"^' Built for (\w+): (\".*\")\r?$", re.MULTILINE)
_COMMAND = re.compile(r"Function ServerCommand\(\)(.*?)End Function", re.DOTALL)
_WRAPPER = re.compile(r"^Public Function (\w+)\(", re.MULTILINE)


def modules(runtime: Runtime) -> dict[str, str]:
    """Each module's source by its file name. It is all ASCII, which reads the same in every code page."""
    interpreter = PureWindowsPath(runtime.interpreter)
    blanks = {
        "record": "\n".join(f"' Built for {key}: {json.dumps(value)}" for key, value in asdict(runtime).items()),
        "dll32": runtime.dll_name(32),
        "dll64": runtime.dll_name(64),
        "command": _spelt(runtime.command_line()),
        "defender_rule": _literal(DEFENDER_RULE),
        "ribbon_digest": _digest(ribbon.custom_ui()),
        "python_folder": _spelt(str(interpreter.parent)),
        "dll_folder": _spelt(runtime.dll_folder),
        "several_areas": SEVERAL_AREAS,
        "error_cases": "\n".join(f'        Case "{code}": AsCell = CVErr({number})' for code, number in ERRORS.items()),
        "marks": _literal(" ".join(["_", *(name for name in FUNCTIONS if "_" not in name)])),
        "calls": _spelt(" ".join(f"{name}(" for name in FUNCTIONS)),
    }
    sources = {
        file.name: re.sub(r"\{\{(\w+)\}\}", lambda blank: blanks[blank[1]], file.read_text(encoding="ascii"))
        for file in sorted((files(__package__) / "vba").iterdir(), key=lambda file: file.name)
        if file.name.endswith((".bas", ".cls"))
    }
    sources["Formulas.bas"] = _wrappers()
    return {name: source.replace("\n", "\r\n") for name, source in sources.items()}


def recorded_runtime(sources: dict[str, str]) -> Runtime | None:
    """The runtime that an add-in with these modules was built for, or None if the add-in is not ours."""
    record = {key: json.loads(value) for key, value in _RECORD.findall(sources.get("PythonServer", ""))}
    try:
        return Runtime(**record)
    except TypeError:
        return None


def command_line(sources: dict[str, str]) -> str:
    """The command that an add-in with these modules gives the DLL, or "" if another version built it."""
    body = _COMMAND.search(sources.get("PythonServer", ""))
    return "".join(re.findall(r'& "(.*)"', body[1] if body else "")).replace('""', '"')


def wrapped_names(sources: dict[str, str]) -> list[str]:
    """The worksheet functions of an add-in with these modules."""
    return _WRAPPER.findall(sources.get("Formulas", ""))


def _wrappers() -> str:
    # The arguments' help is stored outside the VBA. With its digest here, the VBA alone tells a stale add-in.
    helps = [argument_help(argument) for function in FUNCTIONS.values() for argument in function.arguments]
    digest = _digest(repr(helps))
    head = f"' The worksheet functions, generated from their declarations (help {digest}).\nOption Explicit\n"
    return "\n".join([head, *map(_wrapper, FUNCTIONS.values())])


def _wrapper(function: Function) -> str:
    """All arguments are Optional to VBA, so that a missing one reaches Python, which gives the reason."""
    name, names = function.name, [argument_name(argument) for argument in function.arguments]
    return (
        f"Public Function {name}({', '.join(f'Optional {each} As Variant' for each in names)}) As Variant\n"
        f"Attribute {name}.VB_Description = {_literal(function.summary)}\n"
        f'Attribute {name}.VB_ProcData.VB_Invoke_Func = " \\n{BUILT_IN_CATEGORIES + 1}"\n'
        f'    {name} = Calculated("{name}", Array({", ".join(names)}))\n'
        "End Function\n"
    )


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def _literal(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def _spelt(text: str) -> str:
    """Statements that put any text in the variable `spelt`, in short lines of ASCII."""
    pieces = []
    for plain, other in re.findall(r"([ -~]{1,80})|([^ -~]{1,6})", text):
        units = struct.iter_unpack("<H", other.encode("utf-16-le", "surrogatepass"))
        pieces.append(_literal(plain) if plain else " & ".join(f"ChrW({unit})" for (unit,) in units))
    return "\n".join(f"    spelt = spelt & {piece}" for piece in pieces)
