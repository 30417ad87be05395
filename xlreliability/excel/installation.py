"""Installs the add-in for the current user. It is one file: there are no settings and no registry keys."""

from pathlib import Path

from xlreliability.errors import InputError
from xlreliability.excel import USE_LITE, addin, diagnosis, machine, source


def install() -> str:
    """Builds the add-in in XLSTART. The message warns of whatever would keep it from working."""
    if not machine.is_windows():
        raise InputError(f"the add-in is for Excel on Windows; {USE_LITE}")
    path = machine.addin_path()
    _refuse_foreign(path)
    runtime = machine.current_runtime()
    addin.write(path, runtime)
    findings = [diagnosis.check_excel(), diagnosis.check_interpreter(runtime), diagnosis.check_dll(runtime)]
    findings.append(diagnosis.check_defender())
    warnings = [f"Warning: {finding.detail}; {finding.remedy}." for finding in findings if not finding.ok]
    first_step = "Restart Excel, then open its Reliability tab, or type =RESERVE_PROB(24,2,0.01) in a cell."
    return "\n".join([f"Installed {path}. {first_step}", *warnings])


def uninstall() -> str:
    """Deletes the add-in from XLSTART."""
    path = machine.addin_path()
    if not path.exists():
        return "The Excel add-in is not installed."
    _refuse_foreign(path)
    try:
        path.unlink()
    except PermissionError:
        raise InputError(f"cannot delete {path}, which Excel may have open; close Excel and try again") from None
    return f"Removed {path}."


def _refuse_foreign(path: Path) -> None:
    if path.exists() and (sources := addin.read(path)) is not None and source.recorded_runtime(sources) is None:
        raise InputError(f"{path} was not built by xlreliability, so it is left alone; move it out of that folder")
