"""Drives a real LibreOffice that has the extension, in a throw-away profile and over a named pipe.

with running_office() as calc, calc.open(path) as book:
    book.set("scale", 1200)
    book.recalculate()
    book.results()
"""

import contextlib
import os
import signal
import subprocess
import sys
import tempfile
import threading
import uuid
from pathlib import Path

from openpyxl.utils import get_column_letter

from xlreliability.calc import office, package
from xlreliability.calc.extension import wire
from xlreliability.cells.values import CellError, as_grid

PATIENCE = 300


def uno_python():
    """A Python that can import `uno`: LibreOffice's own, or the system's."""
    folder = office.program("soffice").parent
    for python in (folder / "python.exe", folder / "python", folder.parent / "Resources/python", "/usr/bin/python3"):
        if Path(python).exists() and not subprocess.run([python, "-c", "import uno"], capture_output=True).returncode:
            return python
    return None


def missing():
    """Why LibreOffice cannot be driven on this machine, or ""."""
    if not office.is_present():
        return "LibreOffice is not installed"
    return "" if office.has_python() and uno_python() else "LibreOffice has no Python support (python3-uno)"


def ordinary_user(home):
    """Options for `subprocess` with which unopkg can work in `home`.

    It installs for ordinary users only, so root hands the folder to `nobody`. LibreOffice itself, and so the worker,
    still run as whoever runs the tests: `nobody` need not be able to read the tests' Python.
    """
    if sys.platform == "win32" or os.geteuid():
        return {}
    import pwd

    nobody = pwd.getpwnam("nobody")
    for path in (home, *home.rglob("*")):
        os.chown(path, nobody.pw_uid, nobody.pw_gid, follow_symlinks=False)
    return {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}


def private_settings(home):
    """Environment variables that keep LibreOffice inside `home`."""
    return {"UserInstallation": (home / "profile").as_uri(), "HOME": str(home), "TMPDIR": str(home)}


@contextlib.contextmanager
def running_office(command=None, folder=None, dialogs=False, **variables):
    """An `Office` whose extension starts `command`, by default the real worker.

    LibreOffice starts in `folder`, with `variables` added to its environment. With `dialogs` it draws its windows, in
    memory; without, it is headless and cancels every dialog.
    """
    with tempfile.TemporaryDirectory(prefix="calc-", ignore_cleanup_errors=True) as name:
        home = Path(name)
        environment = office.environment() | private_settings(home)
        extension = home / package.FILE_NAME
        package.write(extension, command or package.worker_command())
        add = [office.program("unopkg"), "add", extension]
        subprocess.run(add, check=True, cwd=home, env=environment, timeout=PATIENCE, **ordinary_user(home))
        # Formulas are typed with commas and points whatever the machine's language.
        calc = Office(folder or home, environment | {"LC_ALL": "C.UTF-8"} | variables, dialogs)
        try:
            yield calc
        finally:
            calc.quit()


class Office:
    def __init__(self, folder, environment, dialogs):
        pipe = f"xlreliability{uuid.uuid4().hex}"
        options = ["--nodefault" if dialogs else "--headless", "--norestore", "--nologo"]
        options.append(f"--accept=pipe,name={pipe};urp;")
        environment = {"SAL_USE_VCLPLUGIN": "svp", **environment} if dialogs else environment
        self._hidden = not dialogs
        self._office = subprocess.Popen(
            [office.program("soffice"), *options], cwd=folder, env=environment, start_new_session=True
        )
        remote = [uno_python(), Path(__file__).with_name("remote.py"), pipe, wire.__file__]
        self._remote = subprocess.Popen(remote, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=office.environment())

    def ask(self, method, *arguments):
        """Runs a method of `remote.Office`. A LibreOffice that stops answering is ended, so that no test hangs."""
        watchdog = threading.Timer(PATIENCE, self._kill)
        watchdog.start()
        try:
            wire.send(self._remote.stdin, (method, arguments))
            done, reply = wire.receive(self._remote.stdout)
        finally:
            watchdog.cancel()
        if not done:
            raise RuntimeError(reply)
        return reply

    def open(self, path=None, read_only=False):
        """The workbook at `path`, or a new one."""
        return Book(self, self.ask("open", path and str(Path(path).resolve()), read_only, self._hidden))

    def choose(self, *labels, replies=()):
        """Chooses an item of the menu bar by its labels. Returns its messages, and the workbook that is then in front.

        Each reply is a path for the file dialog, or a button for a question: "yes", "no" or "cancel".
        """
        messages, number = self.ask("choose", labels, [str(reply) for reply in replies])
        return messages, Book(self, number)

    def wizard(self):
        """For each function that Calc knows: its description, and the name and help of each argument."""
        return self.ask("wizard")

    def reasons(self):
        """The rows of RELIABILITY_ERRORS() below its header."""
        return list(self.ask("call_function", "RELIABILITY_ERRORS", ()))[1:]

    def quit(self):
        with contextlib.suppress(OSError, EOFError, RuntimeError, subprocess.TimeoutExpired):
            self.ask("quit")
            self._office.wait(20)
        if self._office.poll() is None:
            self._kill()
        self._remote.communicate()

    def _kill(self):
        self._remote.kill()
        if sys.platform == "win32":
            self._office.kill()
        else:  # soffice is only a launcher, and heads a process group of its own
            with contextlib.suppress(ProcessLookupError):
                os.killpg(self._office.pid, signal.SIGKILL)
        self._office.wait()


class Book(contextlib.AbstractContextManager):
    """An open workbook. A `ref` is a defined name, `Sheet!A1:B2`, or `A1` on the first sheet."""

    def __init__(self, calc, number):
        self._ask = lambda *request: calc.ask("on_book", number, *request)

    def __exit__(self, *exception):
        self._ask("close")

    def type(self, ref, text):
        """Types into a cell as a user does, with Excel's separators. A range gets an array formula."""
        self._ask("type", ref, text)

    def select(self, ref):
        self._ask("select", ref)

    def fill(self, ref, formula):
        """Puts a formula in the first cell of a column, and fills it down."""
        self._ask("fill", ref, formula)

    def set(self, ref, value):
        """Clears the cells, and writes a constant, a column or rows from their corner."""
        self._ask("set", ref, as_grid(value))

    def get(self, ref):
        """A cell's value, or a range's rows. An error is a `CellError` without a reason."""
        rows = [[_value(cell) for cell in row] for row in self._ask("get", ref)]
        return rows[0][0] if len(rows) == 1 == len(rows[0]) else rows

    def formula(self, ref):
        return self._ask("formula", ref)

    def results(self):
        """The value of every formula cell, by sheet and address."""
        return {
            (sheet, f"{get_column_letter(column)}{row}"): _value(cell)
            for sheet, top, left, rows in self._ask("results")
            for row, cells in enumerate(rows, top + 1)
            for column, cell in enumerate(cells, left + 1)
        }

    def recalculate(self):
        """Recalculates everything, as Ctrl+Shift+F9 does, and returns the seconds taken."""
        return self._ask("recalculate")

    def state(self):
        """Whether it is modified or has anything to undo, and which sheets are protected or hidden."""
        return self._ask("state")

    def view(self):
        """The file's path, or "" if it has none, and the sheet and first row that are shown."""
        return self._ask("view")

    def save(self, path):
        """Saves a copy as .xlsx, .xls, .ods or .pdf."""
        self._ask("save", str(Path(path).resolve()))


def _value(cell):
    return CellError(cell["error"]) if isinstance(cell, dict) else cell
