"""One column's header: what it names, and in which unit."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property

from xlreliability.cells.units import MULTIPLES, WEAR, Unit, is_measure, unit_named, wear_named
from xlreliability.cells.words import unaccented, words
from xlreliability.filling.columns.vocabulary import notion, parsed

NO, WEAK, FIRM = range(3)

_NOTE = re.compile(r"[(\[{,;:]|\s[-–—]\s")
# Phrases that do not mean what their words mean apart.
_IDIOMS = {
    r"кол-во|кіл-ть|к-ть|к-сть|к-во": "count",
    r"(?:вих\w+|вых\w+) (?:з ладу|из строя)": "failure",
    r"f ?(?:/|or) ?s": "failed or suspended",
    r"^observed$": "event",
    r"^data(?= \w)": "date",
    r"(?:failure|fault)(?:type|mode|cause|code|reason)": "failure mode",
    r"(?:time|zeit) bis": "time",
    r"^no(?= fail)": "not",
    r"(?:min|second)(?=\.? \w)": "other",
    r"since (?:install\w*|commission\w*|start|(?:last )?overhaul)|(?:з початку|с начала) [еэ]кспл\w+": "",
}
# Chinese and Japanese put no spaces between words.
_UNSPACED = {"小时|小時": "hours", "时间|時間": "time", "故障|失效": "failure", "状态|状態": "status", "数量": "count"}
_UNSPACED |= {"寿命": "life", "删失|截尾|打ち切り": "censored", "日期": "date", "维修|修理": "repair"}
_UNSPACED |= {"分钟|分鐘": "minutes", "天数|日数|(?<=[(（])[天日]": "days"}
_PLURAL = re.compile(r"(?<=[a-z])\(s\)", re.IGNORECASE)
# In figures, a multiple ends the header or stands before its unit: "h ×1000" and "(10³ h)", but not "(max 1000)".
_MULTIPLE = re.compile(
    r"(?:[×*·(\[,]|\b[xх]|\bin)\s*(10\^?[³⁶]|10\^\d|1(?:[ ,.]?0)+|'?000)s?\s*(?:of )?\w*\.?[)\]]?$", re.IGNORECASE
)
_OTHER_MULTIPLE = re.compile(r"(?:[×*·/]|\b[xх]) ?10|\b10[\^⁻²³⁴⁵⁶]|hundreds|сотн", re.IGNORECASE)
# A note in brackets cannot be passed over if it has one of these: "Time (repair)" is no life.
_TELLING = frozenset(("repair", "lead", "idle", "cost", "planned", "date", "mean"))
_TIMED_BY_A_UNIT = frozenset(("item", "total", "run", "failure", "suspended", "between", "start", "end"))
_LONE_DURATION = re.compile(
    WEAR.pattern
    + r"|dias|tage|jours|giorni|meses|anos|jahre"
    + r"|days|weeks|months|years|minutes|seconds|дні|днів|діб|дни|дней|сутки|суток|років|лет"
)
_CALENDAR = re.compile(r"[^hч]|second|min|minute|day|week|month|year|день|тиждень|неделя|місяць|месяц|рік|год|ms|мг")


@dataclass(frozen=True)
class Heading:
    """`text` is the header as typed, with the entry of a row of units in brackets after it."""

    text: str

    def strength(self, readings: tuple[str, ...]) -> int:
        """How well the header fits one of these readings: NO, WEAK or FIRM."""
        by_name = _strength(self._notions(self.name), readings) if self.is_plain else NO
        strength = _strength(self.notions, readings) or by_name
        # "Days" beside "Hours" is more often the same life over again than a rival to it.
        return min(strength, WEAK) if _LONE_DURATION.fullmatch(" ".join(self.words)) else strength

    def resembles(self, readings: tuple[str, ...]) -> bool:
        """Whether the header has the words of a firm reading, whatever else it has."""
        return any(parsed(text)[0] <= self.notions for text in readings if text[0] != "~")

    def matches(self, pattern: str) -> bool:
        """Whether a regular expression fits all the words, or those before any note."""
        texts = (" ".join(part) for part in (self.words, self.name))
        return bool(pattern) and any(re.fullmatch(pattern, x) for text in texts for x in (text, unaccented(text)))

    @property
    def name(self) -> list[str]:
        """The words before any note."""
        return self._parts[0]

    @cached_property
    def is_plain(self) -> bool:
        """Whether the notes leave the name's meaning as it is."""
        return not (self.notions - self._notions(self.name)) & _TELLING

    @cached_property
    def notions(self) -> frozenset[str]:
        return self._notions(self.words)

    @cached_property
    def words(self) -> list[str]:
        return [word for part in self._parts for word in part]

    @cached_property
    def units(self) -> list[Unit]:
        """The units of time that the header names, in order."""
        found = []
        for index, part in enumerate(self._parts):
            for place, word in enumerate(part):
                # "Час" is Ukrainian for time, and Russian for hour, as which it ends a phrase.
                is_name = word == "час" and index == 0 and (part[0] in ("час", "середній") or place < len(part) - 1)
                # Inside a phrase, a single letter is a preposition; and alone, a variable's name.
                is_stray = len(word) == 1 and word != "h" and (place < len(part) - 1 or self.words == [word] != ["ч"])
                if (unit := unit_named(word)) and not is_name and not is_stray:
                    found.append(unit)
        return found

    @property
    def unknown_unit(self) -> str:
        """A note that can only be a unit, but is not one of ours: "m" may be minutes or months.

        After a name in an unknown language, so may a longer word be.
        """
        foreign = bool(self.name) and all(notion(word).startswith('"') for word in self.name)
        notes = (part[0] for part in self._parts[1:] if len(part) == 1 and part[0].isalpha())
        unknown = (word for word in notes if len(word) < 3 or (foreign and notion(word).startswith('"')))
        return next((word for word in unknown if word not in "tαβη" and not is_measure(word)), "")

    @property
    def wear(self) -> str:
        """The word for kilometres, cycles or the like, where the header has one."""
        return next((word for word in reversed(self.words) if wear_named(word)), "")

    @property
    def multiple(self) -> float | None:
        """1000 for "тис. год" or "h ×1000"; None for a multiple that is not understood."""
        for multiple, spelling in MULTIPLES.items():
            if any(re.fullmatch(spelling, word) for word in self.words):
                return multiple
        if match := _MULTIPLE.search(self.text):
            figures = match[1].replace("^", "")
            return 10.0 ** (figures.count("0") if figures.endswith("0") else unicodedata.digit(figures[-1]))
        return None if _OTHER_MULTIPLE.search(self.text) else 1.0

    @cached_property
    def _parts(self) -> list[list[str]]:
        """The words of the name, then those of each note."""
        text = self.text.replace("_", " ")
        for signs, word in _UNSPACED.items() if not text.isascii() else ():
            text = re.sub(signs, f" {word} ", text)
        for idiom, word in _IDIOMS.items():
            text = re.sub(rf"\b(?:{idiom})\b", word, text, flags=re.IGNORECASE)
        text = _PLURAL.sub(lambda plural: plural[0] if text.lower().startswith("time(") else "s", text)
        return [part for part in map(words, _NOTE.split(text)) if part] or [[]]

    def _notions(self, part: list[str]) -> frozenset[str]:
        found = {notion(word) for word in part if not is_measure(word) or word == "час"} - {""}
        # "Hours" and "Days to failure" name a time, but "Day" and "Год" head the parts of a date.
        timed = any(unit_named(word) and not _CALENDAR.fullmatch(word) for word in part)
        if timed and found <= {"count", "number", "run"}:
            is_rate = len(set(filter(None, map(unit_named, part)))) > 1 and "час" not in part  # "Hours per year"
            return frozenset({"time", "run"} if is_rate or "run" in found else {"time"})
        if (timed or any(map(wear_named, part))) and found <= _TIMED_BY_A_UNIT:
            found.add("time")
        return frozenset(found)


def _strength(notions: frozenset[str], readings: tuple[str, ...]) -> int:
    fitting = (text for text in readings if parsed(text)[0] <= notions <= parsed(text)[1])
    return max((WEAK if text[0] == "~" else FIRM for text in fitting), default=NO)
