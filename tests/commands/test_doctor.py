import os
import re
import subprocess
import sys
import sysconfig
from dataclasses import replace
from pathlib import Path

import pytest

from tests.excel.windows import pretend_windows
from xlreliability import calc
from xlreliability.cli import main
from xlreliability.excel import addin, diagnosis, machine, source
from xlreliability.findings import Finding
from xlreliability.functions import FUNCTIONS
from xlreliability.templates import TEMPLATES


@pytest.fixture
def installed(monkeypatch, tmp_path):
    path = pretend_windows(monkeypatch, tmp_path)
    addin.write(path)
    return path


@pytest.fixture
def problems(installed, monkeypatch, capsys):
    """Runs doctor, without its slow sample calculation, and gives its lines about problems."""

    def run():
        monkeypatch.setattr(diagnosis, "_check_sample", lambda runtime: Finding("sample calculation", True, ""))
        assert main(["doctor"]) == 1
        lines = capsys.readouterr().out.splitlines()
        assert all("Remedy: " in lines[index + 1] for index, line in enumerate(lines) if "PROBLEM" in line)
        return "\n".join(line for line in lines if "problem" in line.lower())

    return run


def test_all_is_well(installed, capsys):
    assert main(["doctor"]) == 0
    report = capsys.readouterr().out
    assert "=WEIBULL_P(50000,105000,2.87) gives 0.8878847302137" in report
    assert report.endswith("All is well.\n")


def test_modules_beside_a_workbook_are_never_loaded(tmp_path, monkeypatch):
    for name in ("xlreliability", "xlwings", "numpy", "sitecustomize"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit('the wrong module')")
    monkeypatch.setenv("PYTHONPATH", ".")
    run = subprocess.run([sys.executable, *machine.SERVER_ARGUMENTS], cwd=tmp_path, capture_output=True, text=True)
    assert run.stdout.startswith("0.8878847302137"), run.stderr


def test_a_python_that_cannot_calculate(installed, monkeypatch, capsys):
    monkeypatch.setattr(machine, "SERVER_ARGUMENTS", ("-c", "import lost_package"))
    assert main(["doctor", "excel"]) == 1
    assert "No module named 'lost_package'" in capsys.readouterr().out


def test_the_users_packages_are_found_whatever_letters_their_folder_has(tmp_path):
    base = tmp_path / "Олена's $(x) 100% 𝜆"
    packages = Path(sysconfig.get_path("purelib", f"{os.name}_user", {"userbase": str(base)}))
    packages.mkdir(parents=True)
    (packages / "found.pth").write_text("import os; print('found', flush=True); os._exit(0)")
    runtime = replace(machine.current_runtime(), user_base=str(base))
    assert runtime.command_line().isascii()
    assert runtime.command_line().count("$(") == 1
    python = sys._base_executable  # a virtual environment has no user's packages
    assert subprocess.run([python, *runtime.server_arguments()], capture_output=True).stdout.strip() == b"found"


def test_a_failure_of_the_dll_or_com_is_a_problem(problems, monkeypatch):
    monkeypatch.setattr(machine, "can_load_dll", lambda: True)  # those of pretend_windows are empty files
    assert "call through the DLL and COM" in problems()


def test_defenders_rule_is_named(problems, monkeypatch):
    monkeypatch.setattr(machine, "_registry_value", lambda key, name: "1")
    assert "Block all Office applications from creating child processes" in problems()


def test_an_addin_built_before_a_template_was_added(problems, monkeypatch):
    monkeypatch.setitem(TEMPLATES, "another", TEMPLATES["life-data"])
    assert "stale" in problems()


def test_an_addin_of_the_first_release_is_ours(installed):
    sources = addin.read(installed)
    older = re.sub("' Built for user_base.*\n", "", sources["PythonServer"])
    assert older != sources["PythonServer"]
    assert source.recorded_runtime({"PythonServer": older}) == replace(machine.current_runtime(), user_base="")


def test_a_python_that_is_gone(installed, tmp_path, capsys):
    addin.write(installed, replace(machine.current_runtime(), interpreter=str(tmp_path / "old" / "python.exe")))
    assert main(["doctor"]) == 1
    assert "python.exe, which is gone" in capsys.readouterr().out


def test_another_python(installed, tmp_path, problems):
    (other := tmp_path / "python.exe").touch()
    addin.write(installed, replace(machine.current_runtime(), interpreter=str(other)))
    assert f"starts {other}, but this is" in problems()


def test_no_addin(installed, problems):
    installed.unlink()
    assert "there is no" in problems()


def test_a_damaged_addin(installed, problems):
    installed.write_bytes(b"not a workbook")
    assert "damaged" in problems()


def test_an_addin_built_before_a_function_was_added(installed, problems, monkeypatch):
    monkeypatch.setitem(FUNCTIONS, "LIFE_NEW", FUNCTIONS["WEIBULL_P"])
    assert "stale: it lacks LIFE_NEW" in problems()


@pytest.mark.parametrize("change", ["an argument is added", "help is reworded"])
def test_an_addin_built_before_a_function_changed(problems, monkeypatch, change):
    *first, last = FUNCTIONS["WEIBULL_P"].arguments
    ending = [last, replace(last, name="extra")] if "added" in change else [replace(last, kind=first[0].kind)]
    monkeypatch.setattr(FUNCTIONS["WEIBULL_P"], "arguments", (*first, *ending))
    assert "stale" in problems()


def test_xlwings_was_upgraded(installed, problems):
    addin.write(installed, replace(machine.current_runtime(), xlwings_version="0.36.0"))
    assert "built for xlwings 0.36.0" in problems()


@pytest.mark.parametrize("bits", [32, 64])
def test_a_missing_dll(problems, bits):
    runtime = machine.current_runtime()
    Path(runtime.dll_folder, runtime.dll_name(bits)).unlink()
    assert runtime.dll_name(bits) in problems()


def test_excel_from_the_store(installed, problems, monkeypatch):
    monkeypatch.setattr(machine, "_registered_excel", lambda: None)
    (installed.parents[4] / "Local" / "Packages" / "Microsoft.Office.Desktop_8wekyb3d8bbwe").mkdir(parents=True)
    assert "Excel is from the Microsoft Store" in problems()


def test_python_from_the_store(problems, monkeypatch):
    monkeypatch.setattr(sys, "base_prefix", r"C:\Program Files\WindowsApps\PythonSoftwareFoundation.Python.3.12")
    assert "Python is from the Microsoft Store" in problems()


def test_no_spreadsheet(problems, monkeypatch):
    monkeypatch.setattr(machine, "is_windows", lambda: False)
    assert "xlwings Lite" in problems()


def test_calcs_problems_count_too(problems, monkeypatch):
    monkeypatch.setattr(calc, "is_present", lambda: True)
    monkeypatch.setattr(calc, "diagnose", lambda: [Finding("extension", False, "not installed", "install it")])
    assert problems().endswith("extension: not installed\n1 problem found.")
