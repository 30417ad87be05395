"""Builds the extension, an .oxt file, from the declarations of the functions."""

import json
import sys
import zipfile
from collections.abc import Sequence
from importlib.resources import files
from pathlib import Path
from typing import Any

from xlreliability.calc import menu_bar
from xlreliability.calc.extension.formulas import ERRORS
from xlreliability.cells.arguments import Argument, Block, Data, Trigger
from xlreliability.cells.results import Result
from xlreliability.errors import ReliabilityError
from xlreliability.functions import FUNCTIONS, Function, error_log
from xlreliability.version import __version__

IDENTIFIER = "org.xlreliability"
FILE_NAME = "xlreliability.oxt"
_CODE = "pythonpath/xlreliability_calc"
SETTINGS = f"{_CODE}/settings.json"

_MANIFEST = """<?xml version="1.0" encoding="UTF-8"?>
<m:manifest xmlns:m="http://openoffice.org/2001/manifest">
  <m:file-entry m:full-path="functions.idl" m:media-type="application/vnd.sun.star.uno-typelibrary;type=RDB"/>
  <m:file-entry m:full-path="component.py" m:media-type="application/vnd.sun.star.uno-component;type=Python"/>
  <m:file-entry m:full-path="Jobs.xcu" m:media-type="application/vnd.sun.star.configuration-data"/>
  <m:file-entry m:full-path="Addons.xcu" m:media-type="application/vnd.sun.star.configuration-data"/>
</m:manifest>
"""

_DESCRIPTION = f"""<?xml version="1.0" encoding="UTF-8"?>
<description xmlns="http://openoffice.org/extensions/description/2006">
  <identifier value="{IDENTIFIER}"/>
  <version value="{__version__}"/>
  <display-name><name lang="en">xlreliability</name></display-name>
</description>
"""

_JOBS = """<?xml version="1.0" encoding="UTF-8"?>
<oor:component-data xmlns:oor="http://openoffice.org/2001/registry" oor:name="Jobs" oor:package="org.openoffice.Office">
  <node oor:name="Jobs">
    <node oor:name="xlreliability" oor:op="replace">
      <prop oor:name="Service"><value>org.xlreliability.OnLoad</value></prop>
      <prop oor:name="Context"><value>com.sun.star.sheet.SpreadsheetDocument</value></prop>
    </node>
  </node>
  <node oor:name="Events">
    <node oor:name="OnLoadFinished" oor:op="fuse">
      <node oor:name="JobList"><node oor:name="xlreliability" oor:op="replace"/></node>
    </node>
  </node>
</oor:component-data>
"""


def worker_command() -> list[str]:
    """How the extension starts its worker. -E and -P shut out LibreOffice's Python settings and the current folder."""
    return [sys.executable, "-E", "-P", "-m", "xlreliability.calc.worker"]


def contents(command: Sequence[str]) -> dict[str, str]:
    """The text of each file in an extension whose worker is started by `command`."""
    code = [file for file in files("xlreliability.calc.extension").iterdir() if file.name.endswith(".py")]
    settings = {
        "version": __version__,
        "command": list(command),
        "functions": {name: _described(function) for name, function in sorted(FUNCTIONS.items())},
        "error_header": FUNCTIONS[ERRORS].body()[0],
        "errors_kept": error_log.KEPT,
    }
    return {
        "META-INF/manifest.xml": _MANIFEST,
        "description.xml": _DESCRIPTION,
        "Jobs.xcu": _JOBS,
        "Addons.xcu": menu_bar.configuration(),
        "functions.idl": _interface(),
        "component.py": "from xlreliability_calc.component import g_ImplementationHelper\n",
        SETTINGS: json.dumps(settings, indent=1),
        **{f"{_CODE}/{file.name}": file.read_text(encoding="utf-8") for file in code},
    }


def write(path: Path, command: Sequence[str]) -> None:
    """Writes an extension whose worker is started by `command`."""
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in sorted(contents(command).items()):
            archive.writestr(name, text)


def build(path: Path) -> None:
    """Writes the extension for this Python environment, and installs nothing."""
    write(path, worker_command())


def _interface() -> str:
    """The functions in IDL, whose rules for names exclude many of ours. Calc fills in `document` and hides it."""
    methods = []
    for name, function in sorted(FUNCTIONS.items()):
        parameters = [f"[in] any p{place}" for place in range(len(function.arguments))]
        parameters.append("[in] com::sun::star::beans::XPropertySet document")
        methods.append(f"  sequence< sequence< any > > {name}({', '.join(parameters)});\n")
    return f"module org {{ module xlreliability {{ interface XFunctions {{\n{''.join(methods)}}}; }}; }};\n"


def _described(function: Function) -> dict[str, Any]:
    hint = "" if function.result is Result.NUMBER else " Enter it with Ctrl+Shift+Enter to see the whole result."
    arguments = [
        {"name": a.name, "help": _help(a), "data": isinstance(a.kind, Data | Block), "zero": _meaning_of_zero(a)}
        for a in function.arguments
    ]
    return {"help": function.summary + hint, "arguments": arguments}


def _help(argument: Argument) -> str:
    """Calc's wizard calls every argument optional, so the help says which are not."""
    if isinstance(argument.kind, Trigger):
        return f"{argument.help}. In Calc, give them as COUNT(cells)"
    return argument.help if argument.optional else f"Required. {argument.help}"


def _meaning_of_zero(argument: Argument) -> str:
    """Whether 0 is "refused", is taken "as blank" would be, or is "a value" of its own."""
    if isinstance(argument.kind, Block | Trigger):
        return "refused"
    try:
        zero = argument.kind.read(0.0, argument.name)
    except ReliabilityError:
        return "refused"
    return "as blank" if argument.optional and argument.default == zero else "a value"
