"""Keeps one worker running, and turns its crashes and hangs into reasons."""

from __future__ import annotations

import contextlib
import math
import os
import subprocess
import tempfile
import threading
import time
from collections import Counter
from typing import Any, Sequence

from . import wire

TIMEOUT = 60.0
TIMEOUT_VARIABLE = "XLRELIABILITY_TIMEOUT"

# Calls that follow each other within this many seconds count as one recalculation.
PAUSE = 1.0
_TRIES = 2
_START = "start"
_DOCTOR = "run `xlreliability doctor`"
_SEARCH_PATHS = ("PATH", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH")


class WorkerError(Exception):
    """The worker gave no answer. The message is the reason."""


def clean_environment(office_folder: str = "") -> dict[str, str]:
    """This process's environment, without what would lead another Python to LibreOffice's modules and libraries."""
    kept = {k: v for k, v in os.environ.items() if not k.upper().startswith(("PYTHON", "__PYVENV"))}
    inside = os.path.join(os.path.normcase(office_folder), "")
    for name in _SEARCH_PATHS:
        if name in kept:
            kept[name] = os.pathsep.join(
                folder
                for folder in kept[name].split(os.pathsep)
                if os.path.isabs(folder)
                and not (office_folder and os.path.join(os.path.normcase(folder), "").startswith(inside))
            )
    return kept


def _timeout() -> float:
    with contextlib.suppress(KeyError, ValueError):
        if (seconds := float(os.environ[TIMEOUT_VARIABLE])) > 0:
            return seconds
    return TIMEOUT


class _Worker:
    """One process. Pipes cannot time out on Windows, so a thread ends the process when it overruns."""

    def __init__(self, command: Sequence[str], environment: dict[str, str]) -> None:
        # Started without a locale, LibreOffice's Python could not encode a Cyrillic path by itself.
        words: list[Any] = [word if os.name == "nt" else word.encode("utf-8", "surrogateescape") for word in command]
        self._complaints = tempfile.TemporaryFile()  # noqa: SIM115 (open for as long as the process lives)
        try:
            self.process: Any = subprocess.Popen(
                words,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._complaints,
                cwd=os.path.dirname(words[0]),
                env=environment,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError:
            self._complaints.close()
            raise
        self.overran = False
        self._deadline = math.inf
        threading.Thread(target=self._watch, daemon=True).start()

    def _watch(self) -> None:
        while self.process.poll() is None:
            if time.monotonic() > self._deadline:
                self.overran = True
                self.process.kill()
            time.sleep(0.25)

    def await_ready(self, seconds: float) -> None:
        self._deadline = time.monotonic() + seconds
        if wire.READY not in iter(self.process.stdout.readline, b""):
            raise EOFError
        self._deadline = math.inf

    def ask(self, message: Any, seconds: float) -> Any:
        self._deadline = time.monotonic() + seconds
        wire.send(self.process.stdin, message)
        reply = wire.receive(self.process.stdout)
        self._deadline = math.inf
        return reply

    def end(self) -> str:
        """Ends the process, and returns its last words or its exit status."""
        with contextlib.suppress(OSError):
            self.process.stdin.close()
        with contextlib.suppress(subprocess.TimeoutExpired):
            self.process.wait(0.5)
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()
        with self._complaints as complaints:
            complaints.seek(0)
            lines = complaints.read().decode("utf-8", "replace").strip().splitlines()
        return lines[-1][:200] if lines else f"exit status {self.process.returncode}"


class Link:
    """Calls functions in a worker, which is started at the first call and again after a failure.

    A function that has failed twice is not tried again in the same recalculation, and neither is a worker that
    would not start. Otherwise 10,000 cells would wait out 10,000 timeouts.
    """

    def __init__(self, command: Sequence[str], office_folder: str = "") -> None:
        self._command = command
        self._environment = clean_environment(office_folder)
        self._timeout = _timeout()
        self._worker: _Worker | None = None
        self._failures: Counter[str] = Counter()
        self._start_fault = ""
        self._last_call = 0.0

    def call(self, name: str, values: Sequence[Any], patience: float = 0.0) -> Any:
        """The worker's answer, for which `patience` may allow more seconds. Raises WorkerError where there is none."""
        try:
            if self._failures:
                self._refuse_repeat(name)
            return self._ask(name, values, max(patience, self._timeout))
        finally:
            self._last_call = time.monotonic()

    def close(self) -> str:
        """Ends the worker, if there is one, and returns its last words."""
        worker, self._worker = self._worker, None
        return worker.end() if worker else ""

    def _refuse_repeat(self, name: str) -> None:
        if time.monotonic() - self._last_call > PAUSE:
            self._failures.clear()
        elif self._failures[_START]:
            raise WorkerError(self._start_fault)
        elif self._failures[name] >= _TRIES:
            raise WorkerError(
                "not calculated, because this function had just stopped Python twice; "
                "correct that, then recalculate with Ctrl+Shift+F9"
            )

    def _ask(self, name: str, values: Sequence[Any], seconds: float) -> Any:
        worker = self._worker
        if worker is None or worker.process.returncode is not None:
            worker = self._start()
        try:
            return worker.ask((name, values), seconds)
        except (OSError, EOFError):
            self._failures[name] += 1
            last_words = self.close()
        if worker.overran:
            raise WorkerError(
                f"Python gave no answer in {seconds:g} seconds and was restarted; give less data, "
                f"or allow more seconds with the environment variable {TIMEOUT_VARIABLE}"
            )
        raise WorkerError(
            f"Python crashed ({last_words}) and was restarted; recalculate with Ctrl+Shift+F9, "
            f"and if it happens again {_DOCTOR}"
        )

    def _start(self) -> _Worker:
        self.close()
        try:
            self._worker = _Worker(self._command, self._environment)
            # The first start after a reboot reads numpy from a cold disk, past a virus scanner.
            self._worker.await_ready(max(self._timeout, TIMEOUT))
            return self._worker
        except OSError as fault:
            cause = fault.strerror
        except EOFError:
            cause = self.close()
        self._failures[_START] += 1
        self._start_fault = f"Python at {self._command[0]} did not start ({cause}); {_DOCTOR}"
        raise WorkerError(self._start_fault)
