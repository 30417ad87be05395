"""Calls a built add-in's Python as its VBA does, through xlwings' DLL and COM. It runs on Windows, without Excel.

`python -m xlreliability.excel.client ADDIN.xlam` prints the result of one example, for `doctor`.
"""

import ctypes
import sys
from collections.abc import Sequence
from contextlib import chdir
from pathlib import Path
from typing import Any

from xlreliability.errors import InputError
from xlreliability.excel import addin, source
from xlreliability.excel.machine import SAMPLE
from xlreliability.functions import FUNCTIONS, example_cells

UDFS = "xlreliability.excel.udfs"
_START_IF_NEEDED = 1


class _Variant(ctypes.Structure):
    """A VARIANT that holds a pointer: to the server, or to the text of a failure."""

    _fields_ = (("kind", ctypes.c_ushort * 4), ("pointer", ctypes.c_void_p), ("rest", ctypes.c_void_p))


class Client:
    """A connection to the Python of the add-in at `path`. The DLL ends that Python when this process ends."""

    _server: Any

    def __init__(self, path: Path) -> None:
        if sys.platform != "win32":
            raise InputError("the DLL and COM are only on Windows")
        import pythoncom

        sources = addin.read(path) or {}
        if (runtime := source.recorded_runtime(sources)) is None:
            raise InputError(f"{path} is not an add-in of ours")
        dll_path = Path(runtime.dll_folder, runtime.dll_name(8 * ctypes.sizeof(ctypes.c_void_p)))
        try:
            dll = ctypes.WinDLL(str(dll_path), winmode=0)  # the search order of VBA's LoadLibraryW
        except OSError as fault:
            raise InputError(f"could not load {dll_path} ({fault})") from None
        outcome, command = _Variant(), source.command_line(sources).encode("mbcs")
        with chdir(Path(runtime.interpreter).parent):
            if dll.XLPyDLLActivateAuto(ctypes.byref(outcome), command, _START_IF_NEEDED):
                raise InputError(f"xlwings says: {ctypes.wstring_at(outcome.pointer).partition('Command:')[0]}")
        self._server = pythoncom.ObjectFromAddress(outcome.pointer, pythoncom.IID_IDispatch)

    def ask(self, module: str, name: str, values: Sequence[Any]) -> Any:
        """The result as COM gives it. Each value is a cell, a list of rows, or a VARIANT of pywin32."""
        import pythoncom
        from win32com.client import VARIANT

        array = pythoncom.VT_ARRAY | pythoncom.VT_VARIANT
        arguments = VARIANT(array, [VARIANT(array, value) if isinstance(value, list) else value for value in values])
        member = self._server.GetIDsOfNames("CallUDF")
        return self._server.Invoke(member, 0, pythoncom.DISPATCH_METHOD, True, module, name, arguments)


def main(path: str) -> None:
    """Prints the sample's result, or exits with the reason why there is none."""
    try:
        print(Client(Path(path)).ask(UDFS, SAMPLE, example_cells(FUNCTIONS[SAMPLE])))
    except Exception as fault:  # pywin32 may be the very thing that is broken, so its errors cannot be named
        sys.exit(" ".join(str(fault).split()))


if __name__ == "__main__":
    main(sys.argv[1])
