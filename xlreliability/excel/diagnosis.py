"""The checks of `doctor`, in the order in which a formula meets the things checked."""

import math
import os
import subprocess
import sys
from pathlib import Path

from xlreliability.excel import USE_LITE, addin, machine, source
from xlreliability.excel.machine import Runtime
from xlreliability.findings import Finding
from xlreliability.functions import FUNCTIONS, example_formula

_REINSTALL = "close Excel and run `xlreliability install excel`"
_PATIENCE = 150  # seconds: xlwings' DLL waits 120 for Python


def diagnose() -> list[Finding]:
    """All the findings. The add-in's own Python and DLL are checked, which need not be the ones running now."""
    findings = [check_excel()]
    if not machine.is_windows():
        return findings
    path = machine.addin_path()
    if not path.exists():
        return [*findings, Finding("add-in", False, f"there is no {path}", _REINSTALL)]
    sources = addin.read(path) or {}
    if (runtime := source.recorded_runtime(sources)) is None:
        return [*findings, Finding("add-in", False, f"{path} is damaged or not ours", f"delete it, then {_REINSTALL}")]
    return [
        *findings,
        _check_addin(path, sources, runtime),
        check_dll(runtime),
        check_interpreter(runtime),
        check_defender(),
        _check_sample(runtime),
        *([_check_connection(path)] if machine.can_load_dll() else []),
    ]


def check_excel() -> Finding:
    """Excel for Windows is there, and not from the Microsoft Store."""
    program = machine.excel_program()
    if program is None:
        return Finding("Excel", False, "Excel for Windows was not found", f"install it; or, {USE_LITE}")
    if machine.is_from_store(program):
        remedy = "uninstall Office and install it from office.com, or use xlwings Lite"
        return Finding("Excel", False, "this Excel is from the Microsoft Store, and cannot start Python", remedy)
    return Finding("Excel", True, program)


def check_interpreter(runtime: Runtime) -> Finding:
    """The add-in's Python exists, is this one, and is not from the Microsoft Store."""
    python = runtime.interpreter
    if not Path(python).is_file():
        return Finding("interpreter", False, f"the add-in starts {python}, which is gone", _REINSTALL)
    if os.path.normcase(python) != os.path.normcase(sys.executable):
        remedy = f"run doctor with that Python; or, to use this one, {_REINSTALL}"
        return Finding("interpreter", False, f"the add-in starts {python}, but this is {sys.executable}", remedy)
    if machine.is_from_store(sys.base_prefix):
        remedy = "install Python from python.org, and xlreliability in it"
        return Finding("interpreter", False, "this Python is from the Microsoft Store, and cannot serve Excel", remedy)
    return Finding("interpreter", True, python)


def check_dll(runtime: Runtime) -> Finding:
    """The add-in names the DLLs of the installed xlwings, and they are where it looks."""
    built, installed = runtime.xlwings_version, machine.current_runtime().xlwings_version
    if built != installed:
        detail = f"the add-in was built for xlwings {built}, but {installed} is installed"
        return Finding("xlwings DLL", False, detail, _REINSTALL)
    for bits in (64, 32):
        if not (dll := Path(runtime.dll_folder, runtime.dll_name(bits))).is_file():
            remedy = f"run `pip install --force-reinstall --no-deps xlwings=={installed}`, then {_REINSTALL}"
            return Finding("xlwings DLL", False, f"there is no {dll}", remedy)
    return Finding("xlwings DLL", True, f"version {built}, in {runtime.dll_folder}")


def _check_addin(path: Path, sources: dict[str, str], runtime: Runtime) -> Finding:
    wrapped = source.wrapped_names(sources)
    if missing := [name for name in FUNCTIONS if name not in wrapped]:
        more = f" and {len(missing) - 1} more" if len(missing) > 1 else ""
        return Finding("add-in", False, f"{path} is stale: it lacks {missing[0]}{more}", _REINSTALL)
    if any(text not in sources.get(Path(name).stem, "") for name, text in source.modules(runtime).items()):
        return Finding("add-in", False, f"{path} is stale: another version of xlreliability built it", _REINSTALL)
    return Finding("add-in", True, f"{path}, with all {len(FUNCTIONS)} functions")


def check_defender() -> Finding:
    """Defender lets Excel start Python. Its rule stops only Office, so no trial from here could show it."""
    if machine.blocks_child_processes():
        remedy = "ask your administrator to exclude the add-in's Python from the rule, if that is not done; or use "
        return Finding("Defender", False, f"{machine.DEFENDER_RULE} is on", f"{remedy}xlwings Lite")
    return Finding("Defender", True, "no rule was found against Excel starting Python")


def _check_sample(runtime: Runtime) -> Finding:
    """Starts the add-in's Python directly, which shows its complaints."""
    command = [runtime.interpreter, "-X", "utf8", *runtime.server_arguments()]
    remedy = f"install xlreliability again with `pip install --force-reinstall`, then {_REINSTALL}"
    return _calculated("sample calculation", command, Path(runtime.interpreter).parent, remedy)


def _check_connection(path: Path) -> Finding:
    """Calls a function as Excel does: the add-in's own command line, xlwings' DLL and COM."""
    command = [sys.executable, "-X", "utf8", "-P", "-m", "xlreliability.excel.client", str(path)]
    remedy = (
        f"mend any problem above, then {_REINSTALL}. If that does not help, a virus scanner or a policy may be "
        f"stopping the DLL or Python, as {machine.DEFENDER_RULE} does: ask your administrator, or use xlwings Lite"
    )
    return _calculated("call through the DLL and COM", command, None, remedy)


def _calculated(check: str, command: list[str], folder: Path | None, remedy: str) -> Finding:
    """Runs a command whose last line should be the result of the sample's example."""
    function = FUNCTIONS[machine.SAMPLE]
    formula = example_formula(function)
    try:
        run = subprocess.run(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=_PATIENCE,
        )
        answer = ((run.stderr if run.returncode else run.stdout).strip().splitlines() or ["nothing"])[-1]
    except (OSError, subprocess.TimeoutExpired) as fault:
        answer = str(fault)
    if _is_close(answer, float(function.example.expected)):
        return Finding(check, True, f"{formula} gives {answer}")
    return Finding(check, False, f"{formula} gives: {answer}", remedy)


def _is_close(answer: str, expected: float) -> bool:
    try:
        return math.isclose(float(answer), expected)
    except ValueError:
        return False
