"""What the add-in asks as it binds a workbook's calls. It is apart from `udfs`: these are no worksheet functions."""

import re
from pathlib import Path

import xlwings as xw

from xlreliability.functions import FUNCTIONS

_TOKEN = re.compile(
    r"""
      "(?:[^"]|"")*"                                             # text
    | (?:(?P<book>'(?:[^']|'')*'|[\w.]+)!)?(?P<name>[\w.]+)\(    # a call
    | '(?:[^']|'')*'                                             # a sheet's name
    | \[(?:'.|[^][])*\]                                          # a table's column, where ' is an escape
    | [\w.]+
    """,
    re.VERBOSE,
)
# A function of the same name in any other add-in is not ours.
_OUR_ADDIN = re.compile(r"'?(?:.*[\\/])?xlreliability[^\\/]*\.xlam'?", re.IGNORECASE)
# Calc's; Excel's for a function that it does not know; and xlwings Lite's, with no namespace or with xlwings' own.
_PREFIX = re.compile(r"^(?:ORG\.XLRELIABILITY\.FUNCTIONS\.|_XLUDF\.|_XLDUDF_(?:XLWINGS_|XLRELIABILITY_)?)")
_DEFINITION = re.compile(r"^[ \t]*(?:Public +)?(?:Static +)?(?:Declare +(?:PtrSafe +)?)?Function +(\w+)", re.I | re.M)


@xw.func
def bare_formula(formula: str) -> str:
    """`formula` with our calls freed of an add-in's path and of any prefix, or "" if it has no call of ours."""
    pieces, end = [], 0
    for token in _TOKEN.finditer(formula):
        name = _PREFIX.sub("", (token["name"] or "").upper())
        if name in FUNCTIONS and (token["book"] is None or _OUR_ADDIN.fullmatch(token["book"])):
            pieces += [formula[end : token.start()], name, "("]
            end = token.end()
    return "".join([*pieces, formula[end:]]) if pieces else ""


@xw.func
def calls_defined_in(path: str) -> str:
    """Those of our functions that a loaded add-in has too, as "NAME( NAME(": all of them, if it cannot be read.

    The file is only read. Nothing in it runs.
    """
    from xlreliability.excel import addin

    try:
        sources = addin.read(Path(path))
    except OSError:
        sources = None
    defined = FUNCTIONS if sources is None else set(map(str.upper, _DEFINITION.findall("\n".join(sources.values()))))
    return " ".join(f"{name}(" for name in FUNCTIONS if name in defined)
