"""The many ways in which files spell one function's name."""

import difflib
import re

from xlreliability.functions import FUNCTIONS
from xlreliability.headless.formula import syntax

_NEWER_BUILTIN = re.compile(r"^(?:_XLFN\.|_XLWS\.)+")


def our_function(spelled: str) -> str | None:
    """The name of our function that a call means, or None.

    Excel writes `_xll.NAME`, `_xludf.NAME` or `_xldudf_NAMESPACE_NAME`, and Calc `service.name.NAME`.
    """
    name = spelled.upper().rpartition(".")[2]
    if name.startswith("_XLDUDF_"):
        words = name.split("_")[2:]
        return next((tail for start in range(len(words)) if (tail := "_".join(words[start:])) in FUNCTIONS), None)
    return name if name in FUNCTIONS else None


def builtin(spelled: str) -> str:
    """A built-in function's name without the `_xlfn.` that marks the newer ones."""
    return _NEWER_BUILTIN.sub("", spelled.upper())


def portable(formula: str) -> str:
    """The formula with our functions under their plain names, as in `WEIBULL_P(` for `[1]!WEIBULL_P(`."""
    pieces, done = [], 0
    for token in syntax.tokens(formula):
        if token.kind == "call" and (name := our_function(token.text)):
            pieces += [formula[done : token.start - len(token.owner)], name]
            done = token.end
    return "".join(pieces) + formula[done:]


def unknown_function(name: str) -> str:
    """The reason for a call that nothing here can answer."""
    if close := difflib.get_close_matches(name.rpartition(".")[2], FUNCTIONS, 1, cutoff=0.8):
        return f"there is no function {name}; did you mean {close[0]}?"
    return f"the function {name} is unknown here; check its spelling, or if it is a macro or new, calculate it in Excel"


def as_shown(formula: str) -> str:
    """A file's formula as Excel's formula bar shows it, apart from tables, spills and implicit intersection."""
    pieces = re.split(r'("[^"]*")', portable(formula))
    pieces[::2] = (re.sub(r"(?i)\b_xl(?:fn|ws|pm|udf|l)\.", "", piece) for piece in pieces[::2])
    return "=" + "".join(pieces)
