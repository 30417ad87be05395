"""What each order type means. Plain words are read; codes are asked about once, all together."""

from collections import Counter
from collections.abc import Mapping

import numpy as np

from xlreliability.arrays import BoolArray, FloatArray, IntArray
from xlreliability.cells.event_kinds import kind_named
from xlreliability.cells.statuses import NO, YES, parse_flag, status_mark
from xlreliability.errors import InputError
from xlreliability.filling.events.readings import is_last
from xlreliability.filling.events.records import Records
from xlreliability.models.fleet.log import Kind
from xlreliability.tabular.cells import as_text
from xlreliability.tabular.doubts import Answer

_SYNONYMS = {"suspended": "planned", "ignore": "ignore", "ignored": "ignore", "skip": "ignore"}
_READ_AS = {
    "failure": "a failure",
    "planned": "a planned replacement",
    "installed": "an installation",
    "start": "the start of a record",
    "end": "the end of a record",
    "other": "work that renews nothing",
}
_LISTS = {"failure": "failure_types", "planned": "planned_types", "other": "other_types"}


class Kinds:
    """The order types of the records. Those that the user says to ignore are left out at once."""

    def __init__(self, records: Records) -> None:
        self._records, source = records, records.source
        self._given = _given(source.options.statuses)
        ignored = [mark for mark, meaning in self._given.items() if meaning == "ignore"]
        if ignored:
            records.leave_out(np.array([status_mark(text) in ignored for text in self._texts()]), "by their type")
        self.texts = self._texts()
        self.meanings: dict[str, str] = {}

    def read(self, times: FloatArray, suspect: BoolArray) -> IntArray:
        """Each record's `Kind`. A type that is only on one `suspect` record is a stray word, and rejects it."""
        records = self._records
        if "kinds" not in records.choice:
            records.source.notes.append("No column gives the order types, so every row counts as a failure.")
            self.meanings = {"": "failure"}
            return np.full(len(times), Kind.FAILURE, dtype=np.intp)
        texts = np.array(self.texts, dtype=object)
        counts = Counter(texts[records.sound])
        found = {text: self._given.get(status_mark(text)) or kind_named(text) for text in dict.fromkeys(self.texts)}
        self.meanings = {text: kind for text, kind in found.items() if kind and kind != "ignore"}
        strays = {text for text in texts[suspect] if counts[text] == 1 and text not in self.meanings}
        records.reject(np.array([text in strays for text in self.texts]), "kinds", "put its values in their columns")
        self._infer([text for text in counts if text not in self.meanings and text not in strays], texts, times)
        if unknown := [text for text, _ in counts.most_common() if text not in self.meanings and text not in strays]:
            self._ask(unknown, counts)
        read: dict[str, list[str]] = {}
        for text in (text for text, _ in counts.most_common() if text in self.meanings):
            read.setdefault(self.meanings[text], []).append(f"{text or 'empty'} ({counts[text]:,})")
        listed = "; ".join(f"{', '.join(texts)} as {_READ_AS[kind]}" for kind, texts in read.items())
        records.source.notes.append(f"{records.title('kinds')} was read so: {listed}.")
        codes = {text: Kind[self.meanings.get(text, "failure").upper()] for text in found}
        return np.array([codes[text] for text in self.texts], dtype=np.intp)

    def entries(self) -> tuple[list[str | None], dict[str, str]]:
        """The table's cells, and the inputs that list the codes. A code stays in its cells where a list can hold it."""
        cells: dict[str, str | None] = {}
        lists: dict[str, list[str]] = {}
        for text, kind in self.meanings.items():
            is_code = not kind_named(text) and text.isalnum() and not text.isdecimal() and kind in _LISTS
            if is_code := is_code and status_mark(text) not in YES | NO:
                lists.setdefault(_LISTS[kind], []).append(text)
            cells[text] = (
                text if is_code or kind_named(text) == kind else kind if "kinds" in self._records.choice else None
            )
        return list(map(cells.get, self.texts)), {name: ", ".join(codes) for name, codes in lists.items()}

    def _texts(self) -> list[str]:
        return list(map(as_text, self._records.source.cells("kinds")))

    def _infer(self, unknown: list[str], texts: np.ndarray, times: FloatArray) -> None:
        """What the header, a mark's place in each history, or the lack of any other failure leaves in no doubt."""
        records, profile = self._records, self._records.choice["kinds"]
        for text in unknown:
            mark = status_mark(text)
            yes = True if mark in YES else False if mark in NO or (not mark and profile.is_flag) else None
            if yes is not None and profile.says("planned") and not profile.says("failure"):
                self.meanings[text] = "planned" if yes else "failure"
            elif yes and profile.says("failure") and not profile.says("planned"):
                self.meanings[text] = "failure"
            elif yes is not None or parse_flag(text) is False or mark == "c":
                own = texts == text
                # In a young fleet, most rows may be the ends of assets that never failed.
                few = 3 * own.sum() < 2 * len(own) or (yes is None and "failure" in self.meanings.values())
                once = few and np.bincount(records.asset_codes[own]).max() == 1
                if once and is_last(records.asset_codes, times)[own].all() and (own.sum() > 1 or not yes):
                    self.meanings[text] = "end"
        left = [text for text in unknown if text not in self.meanings]
        known = set(self.meanings.values())
        where = {records.source.columns.header.column(str(name)) for name in records.source.options.where}
        alone = ("end" in known and known <= {"end", "start", "installed"}) or (not known and profile.index in where)
        if len(left) == 1 and "failure" not in known and (alone or not left[0]):
            self.meanings[left[0]] = "failure"

    def _ask(self, unknown: list[str], counts: Counter[str]) -> None:
        listed = ", ".join(
            f"{text or 'empty'} ({counts[text]:,} {'row' if counts[text] == 1 else 'rows'})" for text in unknown
        )
        general = (
            "you replace each MEANING with failure, planned (a replacement before failure) or other (work that renews "
            "nothing, such as an inspection)"
        )
        answers = [Answer(general, statuses=dict.fromkeys(unknown, "MEANING"))]
        if len(unknown) == 1 and (status_mark(unknown[0]) == "c" or parse_flag(unknown[0]) is False):
            answers.append(Answer("it marks the end of an asset's record", statuses={unknown[0]: "end"}))
        if "failure" in self.meanings.values():
            answers.append(
                Answer("none of these is a failure or renews a part", statuses=dict.fromkeys(unknown, "other"))
            )
        elif self.meanings:
            answers.append(Answer("all of these are failures", statuses=dict.fromkeys(unknown, "failure")))
        if not self.meanings and "kinds" not in (choice := self._records.choice).columns.chosen:
            answers.append(choice.ignoring("every row is a failure", choice["kinds"]))
            if "parts" not in choice and not choice["kinds"].says("order") and not choice["kinds"].is_flag:
                answers.append(choice.taking("they are the parts that failed", "parts", choice["kinds"]))
        self._records.choice.ask(
            f"{self._records.title('kinds')} has order types that plants use in different ways: {listed}",
            "replace each with failure, planned or other",
            *answers,
        )


def _given(statuses: Mapping[str, str]) -> dict[str, str]:
    """--status, by mark."""
    found = {}
    for mark, meaning in statuses.items():
        if not (kind := _SYNONYMS.get(meaning.strip().casefold()) or kind_named(meaning)):
            raise InputError(
                f"--status {mark}={meaning} is not understood; "
                "give failure, planned, other, installed, end or ignore as the meaning"
            )
        found[status_mark(str(mark))] = kind
    return found
