"""The worker processes of this computer.

`ProcessPoolExecutor` would not do. One death breaks it for all, it cannot stop a running call, and its workers
import the user's script again and load numpy with a thread for every core.
"""

import contextlib
import os
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from functools import partial
from typing import Any

from xlreliability.batch.work import WorkerError
from xlreliability.calc.extension import wire

_START = "import sys; sys.path[:] = sys.argv[1:]; from xlreliability.batch.worker import serve; serve()"
_THREADED = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
    "RAYON_NUM_THREADS",
)


def cores() -> int:
    """How many cores this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Pool(Executor):
    """Each of `size` threads waits on a process of its own, which starts on first use and again after a death."""

    def __init__(self, size: int) -> None:
        self._threads = ThreadPoolExecutor(size, "xlreliability")
        self._processes: dict[int, subprocess.Popen[bytes]] = {}
        self._lock = threading.Lock()
        self._closed = False

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        # A bundled program has no Python to start: its executable is the program itself.
        call = partial(fn, *args, **kwargs)
        return self._threads.submit(call if getattr(sys, "frozen", False) else partial(self._ask, call))

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Ends the workers at once, whatever they are doing: they write no files."""
        with self._lock:
            self._closed = True
            for process in self._processes.values():
                process.kill()
        self._threads.shutdown(cancel_futures=True)
        while self._processes:
            _end(self._processes.popitem()[1])

    def _ask(self, call: Callable[[], Any]) -> Any:
        thread = threading.get_ident()
        with self._lock:
            if self._closed:
                raise WorkerError("the batch was stopped")
            if new := thread not in self._processes:
                self._processes[thread] = _start()
            process = self._processes[thread]
        assert process.stdin and process.stdout
        if ready := not new or any(line.endswith(wire.READY) for line in process.stdout):
            with contextlib.suppress(EOFError, OSError):
                wire.send(process.stdin, call)
                return wire.receive(process.stdout)
        with self._lock:
            del self._processes[thread]
        status = _end(process)
        if not ready:
            raise _cannot_start(f"exit status {status}")
        raise WorkerError(f"the process calculating it died (exit status {status}); if memory ran out, free some")


def _start() -> subprocess.Popen[bytes]:
    # Ctrl-C is for the caller alone, who then ends the workers.
    apart: dict[str, Any] = {"start_new_session": True}
    if sys.platform == "win32":
        apart = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW}
    command = [sys.executable, "-c", _START, *map(str, sys.path)]
    environment = os.environ | dict.fromkeys(_THREADED, "1")
    try:
        return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment, **apart)
    except OSError as fault:
        raise _cannot_start(fault.strerror) from None


def _cannot_start(cause: str | None) -> WorkerError:
    remedy = "give one book at a time, or from Python pass executor=ThreadPoolExecutor(1)"
    return WorkerError(f"{sys.executable} did not start as a worker ({cause}); {remedy}")


def _end(process: subprocess.Popen[bytes]) -> int:
    with contextlib.suppress(OSError), process:  # leaving closes its pipes and waits for it
        process.kill()
    return process.returncode
