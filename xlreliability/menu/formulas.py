"""The calls and references in a formula, as Excel or Calc spells it."""

import re

from xlreliability.functions import FUNCTIONS

_QUOTED = r"'(?:[^']|'')*'"
_TOKEN = re.compile(
    rf"""
      "(?:[^"]|"")*"                                                       # text
    | \#[A-Z/0]+[!?]?                                                      # an error
    | (?P<word>(?:{_QUOTED}|\[(?:\[(?:'.|[^][])*\]|'.|[^][])*\]|[\w.$!:])+)(?P<call>\()?
    | [()]
    """,
    re.VERBOSE,
)
_AREA = r"\$?[A-Z]{1,3}\$?\d+(?::.+)?|\$?[A-Z]{1,3}:.+|\$?\d+:.+"
_ON_SHEET = re.compile(rf"\$?(?P<sheet>{_QUOTED}|\w[\w.]*?)(?:!|\.(?=(?:{_AREA})$))(?P<rest>.+)")
_CONSTANT = re.compile(r"[\d.]+E?\d*|TRUE|FALSE")


def called(formula: str) -> list[str]:
    """The functions called, outermost first, in capitals and with no add-in's prefix."""
    return [re.split("[.!:]", token["word"])[-1].upper() for token in _TOKEN.finditer(formula) if token["call"]]


def is_one_call(formula: str) -> bool:
    """Whether the formula's result is that of a call of ours, with nothing done to it."""
    text = formula.strip("{}").removeprefix("=").lstrip("+")
    depth = 0
    for token in _TOKEN.finditer(text):
        if depth == 0 and not (token.start() == 0 and token["call"] and called(text)[0] in FUNCTIONS):
            return False
        depth += 1 if token["call"] or token[0] == "(" else -(token[0] == ")")
    return text.endswith(")")


def references(formula: str, sheet: str) -> list[tuple[str, str]]:
    """The sheet and the text of each range, name and table column, where the formula stands on `sheet`."""
    found = []
    for token in _TOKEN.finditer(formula):
        word = token["word"]
        if not word or token["call"] or _CONSTANT.fullmatch(word):
            continue
        if match := _ON_SHEET.fullmatch(word):
            title = match["sheet"]
            found.append((title[1:-1].replace("''", "'") if title[0] == "'" else title, match["rest"]))
        else:
            found.append((sheet, word))
    return list(dict.fromkeys(found))
