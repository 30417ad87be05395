"""What a file leaves open, as data: a terminal shows it with options, and a dialog with buttons.

doubt = Doubt(
    'the column "Flag" may hold the status',
    'head it "Failed" or "Suspended"',
    (Answer("1 is a failure", columns={"failed": "Flag"}), Answer("it does not", ignore=["Flag"])),
)
raise UnclearFileError(doubt)
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from xlreliability.errors import InputError

_FLAGS = {"columns": "column", "statuses": "status"}
_BARE = re.compile(r"[\w.:/+-]+")
_MOST_RUNS = 200


class Answer:
    """One way to settle a doubt. `when` goes on from "if", and `options` are keywords for `fill`, `template` too."""

    def __init__(self, when: str, **options: Any) -> None:
        self.when, self.options = when, options

    def __repr__(self) -> str:
        return f"Answer({self.when!r}, **{self.options!r})"

    def __str__(self) -> str:
        flags = " ".join(_flags(self.options))
        template = self.options.get("template")
        action = f"run xlreliability new {template} --data FILE {flags}".strip() if template else flags
        obvious = self.when.startswith("it is ") and flags.replace('"', "").endswith(self.when[6:].strip('"'))
        return f"{action} if {self.when}" if self.when and not obvious else action

    def added_to(self, options: Mapping[str, Any]) -> dict[str, Any]:
        """The keywords of a call of `fill`, with this answer among them."""
        merged = dict(options)
        for name, value in self.options.items():
            if isinstance(value, Mapping):
                value = {**(merged.get(name) or {}), **value}
            elif isinstance(value, list):
                value = [*(merged.get(name) or ()), *value]
            merged[name] = value
        return merged


@dataclass(frozen=True)
class Doubt:
    """`problem` is what was seen, and `edit` what to change in the file. Neither names an option.

    `answers` settle it with no change to the file, the likeliest first. `lines` are all the lines that it concerns.
    """

    problem: str
    edit: str
    answers: Sequence[Answer] = ()
    lines: Sequence[int] = ()

    def __str__(self) -> str:
        if not self.answers:
            return f"{self.problem}; {self.edit}" if self.edit else self.problem
        verb = "" if "template" in self.answers[0].options else "add "
        edit = f"; or {self.edit}" if self.edit else ""
        ways = list(map(str, self.answers))
        return f"{self.problem}; {verb}{(', or ' if ' if ' in ways[0] else ' or ').join(ways)}{edit}"


class UnclearFileError(InputError):
    """A file cannot be read with certainty. `doubts` has all the reasons, the likeliest first."""

    def __init__(self, *doubts: Doubt, file: str = "") -> None:
        super().__init__(*doubts)
        self.doubts, self.file = doubts, file

    def __str__(self) -> str:
        start = f"{self.file}: " if self.file else ""
        if len(self.doubts) == 1:
            return f"{start}{self.doubts[0]}"
        listed = "".join(f"\n  {n}. {doubt}" for n, doubt in enumerate(self.doubts, 1))
        return f"{start}{len(self.doubts)} things are unclear, the likeliest first:{listed}"


def doubts_of(fault: InputError) -> Sequence[Doubt]:
    """The doubts of any refusal. A plain message is the cause, a semicolon and the remedy."""
    if isinstance(fault, UnclearFileError):
        return fault.doubts
    problem, _, edit = str(fault).rpartition("; ")
    return [Doubt(problem, edit) if problem else Doubt(edit, "")]


@contextmanager
def collected(doubts: list[Doubt]) -> Iterator[None]:
    """Adds what a step refuses to `doubts`, so that the next step can still be checked."""
    try:
        yield
    except InputError as fault:
        doubts += doubts_of(fault)


def runs(lines: Sequence[int], between: str = ", ", most: int | None = _MOST_RUNS) -> str:
    """Rising line numbers, such as "3, 7-12, 40"."""
    found = []
    for _, pairs in groupby(enumerate(lines), lambda pair: pair[1] - pair[0]):
        run = [str(line) for _, line in pairs]
        found += run if len(run) < 3 else [f"{run[0]}-{run[-1]}"]
    return between.join(found[:most]) + (" and more" if most and len(found) > most else "")


def _flags(options: Mapping[str, Any]) -> Iterator[str]:
    for name, value in options.items():
        flag = "--" + _FLAGS.get(name, name).replace("_", "-")
        if name == "skip":
            yield f"{flag} {runs(value, ',', None)}"
        elif isinstance(value, Mapping):
            pairs = ((key, x) for key, xs in value.items() for x in ([xs] if isinstance(xs, str) else xs))
            for key, x in pairs:
                plain = _BARE.fullmatch(key) and key[0] != "-"
                header = f'"{x}"' if name == "columns" and not re.fullmatch("[A-Z]{1,2}", x) else _quoted(x)
                yield f"{flag} {key}={header}" if plain else f'{flag}{"=" if key[:1] == "-" else " "}"{key}={x}"'
        elif isinstance(value, list):
            yield from (f'{flag} "{x}"' for x in value)
        elif name != "template":
            yield flag if value is True else f"{flag} {_quoted(value)}"


def _quoted(text: str) -> str:
    return text if _BARE.fullmatch(text) else f'"{text}"'
