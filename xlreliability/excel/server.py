"""The process that the add-in starts: `python -m xlreliability.excel.server CLSID`.

Without a CLSID it prints the result of one calculation instead, for `doctor`.
"""

import os
import sys
import tempfile
from contextlib import suppress

from xlreliability.excel.machine import SAMPLE
from xlreliability.functions import FUNCTIONS, example_cells


def main(arguments: list[str]) -> None:
    """Serves Excel until it closes."""
    _restore_environment()
    # pywin32 writes to this folder, and does not check it as tempfile does.
    os.environ["TMP"] = os.environ["TEMP"] = tempfile.gettempdir()
    import xlwings

    from xlreliability.excel import udfs

    if arguments:
        xlwings.serve(arguments[0])  # type: ignore[call-arg,unused-ignore]  # typed as its stand-in for other systems
        return
    if sys.platform == "win32":
        import xlwings.com_server  # xlwings itself says nothing where pywin32 is broken
    print(getattr(udfs, SAMPLE)(*([[cell]] for cell in example_cells(FUNCTIONS[SAMPLE]))), flush=True)
    os._exit(0)  # at a normal exit, xlwings ends every Excel that has no window


def _restore_environment() -> None:
    """Mends the user's variables, such as TEMP, that xlwings' DLL garbled by passing them in the ANSI code page."""
    if sys.platform == "win32":
        import win32api
        import win32profile
        import win32security

        with suppress(win32api.error):
            rights = win32security.TOKEN_QUERY | win32security.TOKEN_DUPLICATE | win32security.TOKEN_IMPERSONATE
            token = win32security.OpenProcessToken(win32api.GetCurrentProcess(), rights)
            for name, value in win32profile.CreateEnvironmentBlock(token, False).items():
                if os.environ.get(name) == value.encode("mbcs", "replace").decode("mbcs"):
                    os.environ[name] = value


if __name__ == "__main__":
    main(sys.argv[1:])
