"""Whether each unit failed: from words that say so, or from marks whose meaning the header gives."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from xlreliability.cells.statuses import parse_flag
from xlreliability.cells.values import CellError
from xlreliability.cells.words import phrase
from xlreliability.errors import InputError
from xlreliability.tabular.cells import Cell, Grid, shown

_FAILED = (
    r"fail|fails|failed|failures?|broke|broken|breakdown|fault|faulty|dead|event|uncensored"
    r"|відмов(?:а|и|ив|ила|ило|или)|зламан\w+|зламав\w*|поломка|несправ\w+|аварія|вийш\w+ з ладу"
    r"|отказ|отказал[аои]?|отказавш\w+|слома\w+|неисправ\w+|авария|выш\w+ из строя"
)
_RUNNING = (
    r"(?:right )?censored|suspend|suspended|suspension|susp|surviv(?:ed|or|ing)|unfailed|alive|ok|good|healthy|active"
    r"|(?:still )?(?:running|working|operating|operational|in service|in operation|in use)"
    r"|(?:ще |еще )?(?:працю\w+|работает|работают|[ву] роботі|в работе|в експлуатації|в эксплуатации)"
    r"|робоч\w+|рабоч\w+|справн\w+|исправ(?:ен|н\w+)|працездатн\w+|работоспособ\w+|призупин\w+|приостанов\w+"
    r"|цензур(?:ован|ирован|уван)\w*"
)
_NOT = re.compile(r"(?:not|no|non|не|без|немає|нет) (.*)|(.*) (?:немає|нет)")
_YES = frozenset(("1", "true", "t", "yes", "y", "так", "да", "істина", "истина", "x", "х", "✓", "✔"))
_NO = frozenset(("0", "false", "no", "n", "ні", "нет", "хибність", "хибно", "ложь"))
_TICKS = frozenset(("x", "х", "✓", "✔"))
_ONE_OR_ZERO = re.compile(r"([01])(?:[.,]0*)?(?:e[+-]?0+)?", re.IGNORECASE)
_CODE_EXPLAINED = re.compile(r"\b[01]\s*[=:–—-]\s*[^\W\d]|=\s*[01]\b")
_LEGEND = re.compile(r"(?<!\w)(\w+)\s*(?:=|:|[-–—]|\sif\s)\s*([^\W\d]+(?: [^\W\d]+(?!\w|\s*[=:–—-]))*)")


class StatusHeader(NamedTuple):
    """`of_yes` is whether a 1 under this header is a failure; None where it could go either way."""

    text: str
    of_yes: bool | None
    remarks: Sequence[str]


@lru_cache(maxsize=4096, typed=True)
def mark(cell: Cell) -> str:
    """A cell as a status is compared: 1, "1.0" and " 1" are the same."""
    if isinstance(cell, str) and (digit := _ONE_OR_ZERO.fullmatch(cell)):
        return digit[1]
    text = cell if isinstance(cell, str) else "" if cell is None else shown(cell)
    return phrase(text) if any(map(str.isalpha, text)) else text.strip()


@lru_cache(maxsize=4096)
def told(word: str) -> bool | None:
    """True for a word that means a failure under any header, False for a unit that has not failed, else None."""
    if re.fullmatch(_FAILED, word):
        return True
    if re.fullmatch(_RUNNING, word):
        return False
    negated = _NOT.fullmatch(word)
    opposite = told(negated[1] or negated[2]) if negated else None
    return None if opposite is None else not opposite


def is_status(cell: Cell) -> bool:
    word = mark(cell)
    return word in _YES or word in _NO or word in ("f", "s") or told(word) is not None


def read_statuses(
    grid: Grid, rows: Sequence[int], column: int, name: StatusHeader, given: Mapping[str, str], notes: list[str]
) -> list[bool]:
    """True for each failure. The user's word on a mark comes before a legend's, and that before the header's."""
    marks = [mark(grid.at(row, column)) for row in rows]
    found, header = dict.fromkeys(marks), name.text
    stated = _legend(header, name.of_yes)
    for text in name.remarks:
        legend = _legend(text, name.of_yes)
        if not stated and ("=" in text or {"0", "1"} <= legend.keys()):  # "Shop 1 - failures" is only a title
            stated = legend
    # A legend that is not understood may say the opposite of the name.
    yes = _meaning_of_yes(stated, None if _CODE_EXPLAINED.search(header) else name.of_yes)
    yes = _meaning_of_yes(_given(given), yes)
    stated = {word: failed for word, failed in stated.items() if word not in _YES | _NO} | _given(given)
    key = {word: stated.get(word, _read(word, yes, set(found))) for word in found}
    for row, word in zip(rows, marks, strict=True):
        if isinstance(cell := grid.at(row, column), CellError):
            raise grid.fault(row, column, f"; {cell.reason or 'give a status'}")
        if key[word] is None:
            raise grid.fault(row, column, _complaint(word, header))
    if codes := sorted(word for word in found if told(word) is None):
        read = ", ".join(
            f"{word or 'empty'} is {'a failure' if key[word] else 'a unit still running'}" for word in codes
        )
        notes.append(f'In "{header}", {read}.')
    return [bool(key[word]) for word in marks]


def _read(word: str, yes: bool | None, found: set[str]) -> bool | None:
    # F is false beside T, and C is censored only beside F: alone it may be "complete".
    is_no = word in _NO or (word == "f" and "t" in found) or (not word and found - {""} <= _TICKS)
    if word in _YES or is_no:
        return None if yes is None else yes != is_no
    if word in ("f", "s") or (word == "c" and "f" in found):
        return word == "f"
    return told(word)


def _meaning_of_yes(stated: Mapping[str, bool], otherwise: bool | None) -> bool | None:
    """Saying what 1 means says what 0 means, and the other way round."""
    implied = [failed == (word in _YES) for word, failed in stated.items() if word in _YES or word in _NO]
    return implied[0] if implied else otherwise


def _legend(header: str, of_yes: bool | None) -> dict[str, bool]:
    """What a header such as "Status (0 = failed, 1 = running)" says of its marks."""
    pairs = [(mark(left), mark(right)) for left, right in _LEGEND.findall(header)]
    pairs += [(mark(code), mark(word)) for word, code in re.findall(r"([^\W\d]+)\s*[=:]\s*(\d)", header)]
    answers = dict.fromkeys(("yes", "так", "да"), of_yes) | dict.fromkeys(("no", "ні", "нет"), of_yes is False)
    meant = [
        (code, answers.get(word) if word in answers and of_yes is not None else told(word)) for code, word in pairs
    ]
    return {code: failed for code, failed in reversed(meant) if failed is not None}


def _given(statuses: Mapping[str, str]) -> dict[str, bool]:
    found = {}
    for word, meaning in statuses.items():
        if (failed := parse_flag(meaning) if told(mark(meaning)) is None else told(mark(meaning))) is None:
            raise InputError(f"--status {word}={meaning} is not understood; give {word}=failed or {word}=suspended")
        found[mark(str(word))] = failed
    return found


def _complaint(word: str, header: str) -> str:
    if not word:
        return '; give every row a status, or add --status "=failed" or --status "=suspended" for the empty ones'
    if word in _YES or word in _NO:
        return (
            f', which under "{header}" means a failure in some programs and a unit still running in others; '
            f"add --status {word}=failed or --status {word}=suspended"
        )
    other = (
        f'--column counts="{header}" if these are counts' if word.isdecimal() else f'--ignore "{header}" if all failed'
    )
    return f', which is not a known status; add --status "{word}=failed" or --status "{word}=suspended", or {other}'
