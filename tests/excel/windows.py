"""A user's profile on Windows, in a temporary folder, for the tests of install and doctor."""

from dataclasses import replace
from pathlib import Path

from xlreliability import calc
from xlreliability.excel import addin, machine

EXCEL = r"C:\Program Files\Microsoft Office\root\Office16\EXCEL.EXE"


def pretend_windows(monkeypatch, folder):
    """Makes this a Windows machine with Excel and xlwings' DLLs, but no Calc. Returns XLSTART's add-in."""
    profile = folder / "Олена Їжак"
    runtime = replace(machine.current_runtime(), dll_folder=str(profile))
    profile.mkdir()
    for bits in (32, 64):
        Path(profile, runtime.dll_name(bits)).touch()
    monkeypatch.setenv("APPDATA", str(profile / "Roaming"))
    monkeypatch.setenv("LOCALAPPDATA", str(profile / "Local"))
    monkeypatch.setattr(machine, "is_windows", lambda: True)
    monkeypatch.setattr(machine, "can_load_dll", lambda: False)
    monkeypatch.setattr(machine, "_registry_value", lambda key, name: None)
    monkeypatch.setattr(machine, "_registered_excel", lambda: EXCEL)
    for module in (machine, addin):
        monkeypatch.setattr(module, "current_runtime", lambda: runtime)
    monkeypatch.setattr(calc, "is_present", lambda: False)
    return profile / "Roaming" / "Microsoft" / "Excel" / "XLSTART" / "xlreliability.xlam"
