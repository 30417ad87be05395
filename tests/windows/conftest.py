"""These tests install the add-in and write to the registry, so they run only in the profile that .ci/windows makes."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

EXCEL = r"SOFTWARE\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"


@pytest.fixture(scope="session")
def windows():
    if sys.platform != "win32" or not os.environ.get("XLRELIABILITY_DISPOSABLE_WINDOWS"):
        pytest.skip("needs the disposable Windows profile of .ci/windows")


@pytest.fixture(scope="session")
def command(windows):
    """Runs `xlreliability` with its output redirected, and gives its exit status and that output."""

    def run(*words):
        line = [sys.executable, "-m", "xlreliability", *map(str, words)]
        done = subprocess.run(line, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=200)
        return done.returncode, done.stdout.decode("utf-8")

    return run


@pytest.fixture(scope="session")
def keep(windows):
    """Hands a file to .ci/windows, which validates it."""
    return lambda path: shutil.copy(path, os.environ["XLRELIABILITY_MADE"])


@pytest.fixture(scope="session")
def installed(command, keep):
    """The add-in, installed on a machine whose registry says that it has Excel."""
    import winreg

    winreg.SetValue(winreg.HKEY_CURRENT_USER, EXCEL, winreg.REG_SZ, r"C:\Office\EXCEL.EXE")
    status, output = command("install", "excel")
    assert (status, "Warning" in output) == (0, False), output
    path = Path(os.environ["APPDATA"], "Microsoft", "Excel", "XLSTART", "xlreliability.xlam")
    keep(path)
    return path
