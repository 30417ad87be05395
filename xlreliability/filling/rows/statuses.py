"""Whether each unit failed: from words that say so, or from marks whose meaning the header or the user gives."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache

from xlreliability.cells.statuses import (
    NO,
    TICKS,
    YES,
    censoring,
    legend,
    meaning_of_yes,
    parse_flag,
    status_mark,
    told,
)
from xlreliability.errors import InputError
from xlreliability.tabular.cells import Cell, shown

_CODE_EXPLAINED = re.compile(r"\b[01]\s*[=:–—-]\s*[^\W\d]|=\s*[01]\b")
_KINDS = {True: "failed", False: "suspended", None: ""}


@lru_cache(maxsize=4096, typed=True)
def mark(cell: Cell) -> str:
    """A cell as a status is compared: 1, "1.0" and " 1" are the same."""
    return status_mark(cell if isinstance(cell, str) else "" if cell is None else shown(cell))


def is_status(cell: Cell) -> bool:
    word = mark(cell)
    return word in YES or word in NO or word in ("f", "s") or told(word) is not None


def status_key(
    found: set[str], header: str, of_yes: bool | None, remarks: Sequence[str], statuses: Mapping[str, str]
) -> dict[str, str]:
    """What each mark found in a column means: "failed", "suspended", "left", "interval", or "" where nothing tells.

    The user's word comes before a legend's, and that before `of_yes`: whether a 1 under this header is a failure.
    """
    stated = legend(header, of_yes)
    for text in remarks:
        pairs = legend(text, of_yes)
        if not stated and ("=" in text or {"0", "1"} <= pairs.keys()):  # "Shop 1 - failures" is only a title
            stated = pairs
    given = _given(statuses)
    # A legend that is not understood may say the opposite of the name.
    yes = meaning_of_yes(stated, None if _CODE_EXPLAINED.search(header) else of_yes)
    yes = meaning_of_yes({word: kind != "suspended" for word, kind in given.items()}, yes)
    known = {word: _KINDS[failed] for word, failed in stated.items() if word not in YES | NO} | given
    key = {word: known.get(word) or _read(word, yes, found) for word in found}
    # Beside a code such as 2, nothing is known of 0 and 1: to R's `survival`, 1 is then a unit still running.
    codes = {word for word in found if re.fullmatch(r"-?\d+", word)}
    if codes - {"0", "1"} and not (len(codes) == 2 and {key[word] for word in codes} == {"failed", "suspended"}):
        key |= {word: _KINDS[stated.get(word)] for word in codes & {"0", "1"} - given.keys()}
    return key


def _read(word: str, yes: bool | None, found: set[str]) -> str:
    # F is false beside T, and C is censored only beside F: alone it may be "complete".
    is_no = word in NO or (word == "f" and "t" in found) or (not word and found - {""} <= TICKS)
    if word == "s" and "n" in found:  # sí or sim
        return _KINDS[yes]
    if word in YES or is_no:
        return _KINDS[None if yes is None else yes != is_no]
    if word in ("f", "s") or (word == "c" and "f" in found):
        return _KINDS[word == "f"]
    return censoring(word).replace("right", "suspended") or _KINDS[told(word)]


def _given(statuses: Mapping[str, str]) -> dict[str, str]:
    found = {}
    for word, meaning in statuses.items():
        if not (kind := censoring(mark(meaning)).replace("right", "suspended") or _KINDS[parse_flag(meaning)]):
            raise InputError(f"--status {word}={meaning} is not understood; give {word}=failed or {word}=suspended")
        found[mark(str(word))] = kind
    return found
