"""What the text at the top of a data range says: whether it is a heading at all, and which way round marks are."""

import re

from xlreliability.cells.statuses import NEGATIONS, legend, meaning_of_yes, told
from xlreliability.cells.words import phrase, unaccented

_HEDGE = r"(?:about|approx[a-z]*|around|ca|circa|over|under|at least|more than|less than)\W*"
_NO_VALUE = r"n/?a|nan|none|null|unknown|missing|tbd|н/д|невідомо|неизвестно"
_LIKE_DATA = re.compile(rf"\W*(?:(?:{_HEDGE})?\d|(?:{_NO_VALUE})?\W*$)", re.IGNORECASE)
_HEADING_ALL_THE_SAME = re.compile(r"\s*(?:#\s*$|\(?[01] *= *[^\W\d])")

_NOTE = re.compile(r"[(\[:,]")
_RUNNING = re.compile(r"censored|suspended|suspension|running|working|surviv|alive|in service")
_NEGATED = re.compile(rf"\b(?:{NEGATIONS}|no(?! of)|un(?:cens|susp)\w*)\b")


def stands_for_data(text: str) -> bool:
    """Such as "120 h", "about 500", "?" or "n/a". Skipping one as a heading would drop a failure unnoticed."""
    return bool(_LIKE_DATA.match(text)) and not _HEADING_ALL_THE_SAME.match(text)


def asks_if_running(heading: str) -> bool:
    """Whether 1 or yes under this heading marks a unit that has not failed."""
    name = unaccented(phrase(_NOTE.split(heading)[0]))
    of_yes = told(name)
    if of_yes is None:
        text = unaccented(phrase(heading))
        said = {told(word) for word in text.split()} | {False if _RUNNING.search(text) else None}
        said |= {True if re.search("fail|event|stop", text) else None}
        if len(said := said - {None}) == 1:
            of_yes = said.pop() != bool(_NEGATED.search(text))
    # Under "Censor" alone a 1 is a failure as often as not, so the function's own rule holds.
    if re.search(r"\bcensor\b|\bcensura\b|цензурування|цензурирование", name):
        of_yes = None
    return meaning_of_yes(legend(heading, of_yes), of_yes) is False
