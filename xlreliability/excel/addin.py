"""Builds the .xlam from xlwings' empty add-in, and reads one back."""

import io
import tempfile
import zipfile
import zlib
from itertools import takewhile
from pathlib import Path
from xml.sax.saxutils import escape

from pyopenvba import ExcelFile, VBAModuleKind
from pyopenvba.exceptions import PyOpenVBAError

from xlreliability.errors import InputError
from xlreliability.excel import ribbon, source
from xlreliability.excel.machine import Runtime, current_runtime, xlwings_template
from xlreliability.excel.wizard import CATEGORY, argument_help
from xlreliability.files import write_atomically
from xlreliability.functions import FUNCTIONS, Function

_HELP_EXTENSION = (
    '<ext uri="{8193D73E-4604-4355-AFF4-8A2333D13BE4}" '
    'xmlns:x14="http://schemas.microsoft.com/office/spreadsheetml/2009/9/main">'
)


def write(path: Path, runtime: Runtime | None = None) -> None:
    """Writes an add-in that starts `runtime`, or else this Python. A failure leaves an older file as it was."""
    if path.suffix.lower() != ".xlam":
        raise InputError(f"{path} does not end in .xlam, so Excel would not load it; give a name such as addin.xlam")
    with tempfile.TemporaryDirectory() as folder:
        draft = Path(folder, "draft.xlam")
        _write_vba(draft, runtime or current_runtime())
        write_atomically(path, _with_help_and_ribbon(draft))


def read(path: Path) -> dict[str, str] | None:
    """The VBA of the add-in at `path` by module, or None if the file is damaged."""
    try:
        with ExcelFile(path) as book:
            return book.vba_modules()
    except (PyOpenVBAError, zipfile.BadZipFile, zlib.error, NotImplementedError):  # the last is from zipfile
        return None


def _write_vba(path: Path, runtime: Runtime) -> None:
    with ExcelFile(xlwings_template()) as book:
        project = book.vba_project()
        # Only the licence of xlwings' module stays. Its code takes the interpreter from the active workbook and
        # its folder, and would let any cell run Python through =RunPython(...).
        lines = project.get_module("xlwings").body.splitlines(keepends=True)
        notice = takewhile(lambda line: not line.startswith("#If"), lines)
        book.set_module("xlwings", "".join(line for line in notice if line.startswith("'")))
        project.delete_module("Dictionary")
        project.delete_module("Module1")
        for file_name, text in source.modules(runtime).items():
            name, _, suffix = file_name.partition(".")
            if name in book.module_names():
                book.set_module(name, text)
            else:
                project.add_module(name, text, kind=VBAModuleKind.standard if suffix == "bas" else VBAModuleKind.other)
        book.save(path)


def _with_help_and_ribbon(path: Path) -> bytes:
    """The add-in with its tab, and with the wizard's category and help as `Application.MacroOptions` saves them."""
    category = (
        f'<functionGroups builtInGroupCount="{source.BUILT_IN_CATEGORIES}">'
        f'<functionGroup name="{CATEGORY}"/></functionGroups>'
    )
    helps = f"{_HELP_EXTENSION}<x14:definedNames>{''.join(map(_help, FUNCTIONS.values()))}</x14:definedNames></ext>"
    content = io.BytesIO()
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as new:
        for entry in old.infolist():
            part = old.read(entry)
            if entry.filename == "xl/workbook.xml":
                part = part.replace(b"</sheets>", f"</sheets>{category}".encode())
                part = part.replace(b"<extLst>", f"<extLst>{helps}".encode())
            elif entry.filename == "_rels/.rels":
                part = part.replace(b"</Relationships>", f"{ribbon.RELATIONSHIP}</Relationships>".encode())
            new.writestr(entry, part)
        new.writestr(ribbon.PART, ribbon.custom_ui())
    return content.getvalue()


def _help(function: Function) -> str:
    descriptions = "".join(
        f'<x14:argumentDescription index="{index}">{escape(argument_help(argument))}</x14:argumentDescription>'
        for index, argument in enumerate(function.arguments)
    )
    return (
        f'<x14:definedName name="{function.name}"><x14:argumentDescriptions count="{len(function.arguments)}">'
        f"{descriptions}</x14:argumentDescriptions></x14:definedName>"
    )
