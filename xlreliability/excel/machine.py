"""Where Excel, Python and xlwings are on this machine.

xlwings is found without importing it: on Windows, a process that has done so ends every windowless Excel as it exits.
"""

import os
import re
import site
import sys
import sysconfig
from contextlib import suppress
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path, PureWindowsPath
from subprocess import list2cmdline

from xlreliability.errors import InputError

_SERVER = "xlreliability.excel.server"
# -P keeps the current folder off the module path, and -E the folders in PYTHONPATH.
SERVER_ARGUMENTS = ("-E", "-P", "-m", _SERVER)
# The function whose example `doctor` has the server calculate.
SAMPLE = "WEIBULL_P"
DEFENDER_RULE = 'Microsoft Defender\'s rule "Block all Office applications from creating child processes"'

_APP_PATH = r"SOFTWARE\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"
_STORE_PACKAGE = "Microsoft.Office.Desktop_8wekyb3d8bbwe"
_CHILD_PROCESS_RULE = "d4f940ab-401b-4efc-aadc-ad5f3c50688a"
_DEFENDER_RULES = [
    rf"{root}\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"
    for root in (r"SOFTWARE\Policies", "SOFTWARE")
]
_INTUNE_RULES = r"SOFTWARE\Policies\Microsoft\Windows Defender\Policy Manager"


@dataclass(frozen=True)
class Runtime:
    """The Python that an add-in starts, and the xlwings DLL that starts it.

    `user_base` is the folder of `pip install --user`, where Python could not find that by itself.
    """

    interpreter: str
    xlwings_version: str
    dll_folder: str
    user_base: str = ""

    def server_arguments(self) -> tuple[str, ...]:
        """Python's arguments, in ASCII and with no double quote.

        The DLL passes the environment in the ANSI code page, which may lack the letters of APPDATA. So the user's
        packages are named here, and added to the module path (which -S puts off) as Python itself would add them.
        """
        if not self.user_base:
            return SERVER_ARGUMENTS
        folder = re.sub(r"[^ :.0-9A-Za-z]", _escaped, self.user_base)
        set_up = f"import runpy, site; site.USER_BASE = '{folder}'; site.main()"
        return "-E", "-P", "-S", "-c", f"{set_up}; runpy.run_module('{_SERVER}', run_name='__main__')"

    def command_line(self) -> str:
        """What the DLL runs in the interpreter's folder, with the server's class in place of $(CLSID)."""
        return f'".\\{PureWindowsPath(self.interpreter).name}" {list2cmdline(self.server_arguments())} $(CLSID)'

    def dll_name(self, bits: int) -> str:
        """The DLL for Excel of 32 or 64 bits."""
        return f"xlwings{bits}-{self.xlwings_version}.dll"


def current_runtime() -> Runtime:
    """The Python that is running now, with its xlwings."""
    xlwings = _xlwings()
    # pip records where it put the DLLs, which `pip install --user` puts far from the interpreter.
    recorded = [file for file in xlwings.files or () if file.match("xlwings64-*.dll")]
    folder = Path(os.path.normpath(str(recorded[0].locate()))).parent if recorded else sys.prefix
    user_base = site.getuserbase() if site.ENABLE_USER_SITE and os.path.isdir(site.getusersitepackages()) else ""
    return Runtime(sys.executable, xlwings.version, str(folder), "" if user_base.isascii() else user_base)


def xlwings_template() -> Path:
    """The empty add-in that xlwings supplies."""
    return Path(str(_xlwings().locate_file("xlwings/quickstart_addin.xlam")))


def is_windows() -> bool:
    """Only there can Excel call Python through xlwings."""
    return sys.platform == "win32"


def can_load_dll() -> bool:
    """Whether this Python can load xlwings' DLL, which is built for Intel processors only."""
    return sysconfig.get_platform() in ("win-amd64", "win32")


def addin_path() -> Path:
    """The installed add-in. Excel loads and trusts whatever is in XLSTART."""
    roaming = os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming"
    return Path(roaming, "Microsoft", "Excel", "XLSTART", "xlreliability.xlam")


def excel_program() -> str | None:
    """The path of Excel for Windows, or None."""
    if not is_windows():
        return None
    package = Path(os.environ.get("LOCALAPPDATA") or Path.home() / "AppData" / "Local", "Packages", _STORE_PACKAGE)
    return _registered_excel() or (str(package) if package.is_dir() else None)


def is_from_store(path: str) -> bool:
    """Whether a program came from the Microsoft Store, which keeps it from reaching another's COM server."""
    return "\\windowsapps\\" in path.casefold() or path.endswith(_STORE_PACKAGE)


def blocks_child_processes() -> bool:
    """Whether Microsoft Defender's rule against Office's child processes is set to block (1) or to warn (6)."""
    for key in _DEFENDER_RULES:  # from Group Policy, then from PowerShell
        if (mode := _registry_value(key, _CHILD_PROCESS_RULE)) is not None:
            return mode in ("1", "6")
    return bool(re.search(f"(?i){_CHILD_PROCESS_RULE}=[16]", _registry_value(_INTUNE_RULES, "ASRRules") or ""))


def _registered_excel() -> str | None:
    return _registry_value(_APP_PATH, "")


def _registry_value(key: str, name: str) -> str | None:
    if sys.platform == "win32":
        import winreg

        for root in (winreg.HKEY_LOCAL_MACHINE, winreg.HKEY_CURRENT_USER):
            with suppress(OSError), winreg.OpenKey(root, key) as opened:
                return str(winreg.QueryValueEx(opened, name)[0])
    return None


def _escaped(character: re.Match[str]) -> str:
    code = ord(character[0])
    return f"\\u{code:04x}" if code <= 0xFFFF else f"\\U{code:08x}"


def _xlwings() -> metadata.Distribution:
    try:
        return metadata.distribution("xlwings")
    except metadata.PackageNotFoundError:
        raise InputError("xlwings is not installed; run `pip install xlreliability` again, which brings it") from None
