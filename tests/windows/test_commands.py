"""The commands on Windows, with Cyrillic names and code page 1252."""

import csv
import locale
import shutil
from dataclasses import replace

import pytest

import xlreliability
from tests.menu.logs import LOG
from tests.support import close
from xlreliability.errors import InputError
from xlreliability.excel import addin, diagnosis, machine
from xlreliability.files import write_atomically
from xlreliability.templates import TEMPLATES, shipped

pytestmark = pytest.mark.usefixtures("windows")

DEFENDER = r"SOFTWARE\Policies\Microsoft\Windows Defender"
RULE = "D4F940AB-401B-4EFC-AADC-AD5F3C50688A"


def test_the_package_is_in_a_folder_that_the_code_page_cannot_spell():
    assert locale.getencoding() == "cp1252"
    assert "Олена\\AppData" in xlreliability.__file__


def test_doctor_calls_through_the_dll_and_com(installed, command):
    status, output = command("doctor", "excel")
    assert status == 0, output
    assert "ok       call through the DLL and COM: =WEIBULL_P(50000,105000,2.87) gives 0.8878847302137" in output
    assert str(installed) in output


def test_doctor_sees_an_addin_that_only_the_dll_cannot_start(installed, tmp_path, monkeypatch):
    """Python finds the user's packages when doctor starts it, but not with the environment that the DLL garbles."""
    monkeypatch.setattr(machine, "addin_path", lambda: tmp_path / "xlreliability.xlam")
    addin.write(machine.addin_path(), replace(machine.current_runtime(), user_base=""))
    (problem,) = (finding for finding in diagnosis.diagnose() if not finding.ok)
    assert problem.check == "call through the DLL and COM"
    assert "creating child processes" in problem.remedy


@pytest.mark.parametrize(
    ("key", "name", "value", "ok"),
    [
        (r"Windows Defender Exploit Guard\ASR\Rules", RULE, "1", False),
        (r"Windows Defender Exploit Guard\ASR\Rules", RULE, "2", True),  # it only audits
        ("Policy Manager", "ASRRules", f"26190899-1602-49e8-8b27-eb1d0a1ce869=2|{RULE.lower()}=1", False),
    ],
)
def test_doctor_finds_defenders_rule(key, name, value, ok):
    import winreg

    with winreg.CreateKey(winreg.HKEY_LOCAL_MACHINE, rf"{DEFENDER}\{key}") as opened:
        winreg.SetValueEx(opened, name, 0, winreg.REG_SZ, value)
        finding = diagnosis.check_defender()
        winreg.DeleteValue(opened, name)
    assert finding.ok == ok


def test_a_batch_of_every_template_gives_the_stored_results(command, tmp_path):
    (plant := tmp_path / "цех №1").mkdir()
    for name in TEMPLATES:
        shutil.copy(shipped(name), plant / f"насос {name}.xlsx")
    status, output = command("recalc", plant, "--check", "--jobs", "2")
    assert status == 0, output
    assert all(f"насос {name}.xlsx" in output for name in TEMPLATES)


def test_a_fill_and_a_recalculation(command, keep, tmp_path):
    log, filled, changed = (tmp_path / name for name in ("журнал.csv", "заповнена.xlsx", "перерахована.xlsx"))
    log.write_text(LOG, encoding="cp1251")
    status, output = command("new", "life-data", "--data", log, "-o", filled)
    assert (status, '"Напрацювання, год"' in output) == (0, True), output
    table = tmp_path / "підсумок.csv"
    wanted = ("--set", "mission_time=500", "--get", "result_scale", "--table", table)
    status, output = command("recalc", filled, "-o", changed, *wanted)
    assert status == 0, output
    (row,) = csv.DictReader(table.read_text(encoding="utf-8-sig").splitlines())
    assert float(row["result_scale"]) == close(xlreliability.weibull_fit([410, 780, 1150, 1600], [1, 1, 0, 1])[0], 1e-9)
    keep(filled)
    keep(changed)


def test_each_failure_to_write_has_its_remedy(tmp_path):
    with pytest.raises(InputError, match=r"connect Q:\\"):
        write_atomically(r"Q:\plant\pumps.xlsx", b"")
    with pytest.raises(InputError, match="none of < >"):
        write_atomically(tmp_path / "why?.xlsx", b"")
    with open(tmp_path / "open.xlsx", "w"), pytest.raises(InputError, match="close it"):
        write_atomically(tmp_path / "open.xlsx", b"")
