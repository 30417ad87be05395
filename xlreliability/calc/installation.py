"""Adds the extension to the current user's LibreOffice, and removes it."""

import re
import tempfile
from pathlib import Path

from xlreliability.calc import office, package
from xlreliability.calc.extension.link import Link, WorkerError
from xlreliability.errors import InputError

ADD_PYTHON = (
    "install its Python support (Debian and Ubuntu: python3-uno and libreoffice-script-provider-python; "
    "Fedora: libreoffice-pyuno)"
)
FROM_MENU = "Start Calc from the desktop's menu: it crashes in a terminal where a Python environment is active"
AS_USER = "run this as the user who works in Calc, without sudo"


def install() -> str:
    """Builds and installs the extension, replacing an earlier one. Returns a message for the user."""
    if not office.has_python():
        raise InputError(f"LibreOffice cannot run Python extensions; {ADD_PYTHON}")
    if office.is_root():
        raise InputError(f"LibreOffice does not install a user's extension for root; {AS_USER}")
    _require_closed()
    if fault := worker_fault(package.worker_command()):
        raise InputError(f"Calc could not calculate: {fault}; install xlreliability into that Python with pip")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / package.FILE_NAME
        package.build(path)
        office.run("unopkg", "add", "--force", str(path))
    start = FROM_MENU if office.is_misled_by_path() else "Start Calc"
    first_step = "Then open its Reliability menu, or type =RESERVE_PROB(24;2;1%) in a cell."
    return f"Installed the extension for LibreOffice Calc. {start}. {first_step}"


def uninstall() -> str:
    """Removes the extension. Returns a message for the user."""
    if not office.is_present() or installed_folder() is None:
        return "The extension for LibreOffice Calc is not installed."
    _require_closed()
    office.run("unopkg", "remove", package.IDENTIFIER)
    return "Removed the extension for LibreOffice Calc."


def installed_folder() -> Path | None:
    """Where LibreOffice has unpacked the extension, if it is installed for this user."""
    cache = office.profile_folder() / "user/uno_packages/cache"
    if not cache.is_dir():
        return None
    if office.is_root():
        raise InputError(f"LibreOffice does not manage a user's extensions for root; {AS_USER}")
    # Folders of earlier versions linger, so only LibreOffice's own list tells which is in use.
    listed = rf"Identifier: {re.escape(package.IDENTIFIER)}\s.*?URL: \S*?/(uno_packages/[^/\s]+)/"
    match = re.search(listed, office.run("unopkg", "list"), re.DOTALL)
    return next((cache / match[1]).glob("*.oxt"), None) if match else None


def worker_fault(command: list[str]) -> str:
    """Why the worker that `command` starts cannot answer a call, or "" where it can."""
    link = Link(command)
    try:
        link.call("WEIBULL_MEAN", (1.0, 1.0))
    except WorkerError as fault:
        return str(fault).rpartition(";")[0]
    finally:
        link.close()
    return ""


def _require_closed() -> None:
    if office.is_running():
        raise InputError(
            "LibreOffice is running; close all its windows and its Quickstarter, then try again "
            "(after a crash, start it once and close it)"
        )
