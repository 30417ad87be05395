"""Import a log: `xlreliability new --data`, with dialogs in place of options."""

import re
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Any

from xlreliability.errors import InputError
from xlreliability.files import write_atomically
from xlreliability.functions import error_log
from xlreliability.menu import requests
from xlreliability.menu.requests import Steps
from xlreliability.tabular.doubts import Answer, Doubt, doubts_of

if TYPE_CHECKING:
    from xlreliability.filling import Filled

_PATTERNS = ("*.csv", "*.tsv", "*.txt", "*.xlsx", "*.xlsm", "*.xlsb", "*.xls", "*.ods")
_MOST_DOUBTS = 4
# What an answer has in place of a value that the user would have to type.
_PLACEHOLDER = re.compile(r"'(?:HEADER|MEANING)'|(?:as_of|sheet|encoding|time_unit)': '[A-Z]+'")
_OPTION = re.compile(r"(?<![^\s(])--[a-z][a-z-]+(?: \S*\w)?")


def import_log(template: str | None = None) -> Steps[None]:
    """Fills a template from the file that the user picks, saves it beside that file, and opens it."""
    chosen = yield from requests.choose_file("Import a log", _PATTERNS)
    if not chosen:
        return
    if "://" in chosen:
        raise InputError("that file is on the web; save a copy on this computer, and import the copy")
    log = Path(chosen)
    settings: dict[str, Any] | None = {"template": template}
    while settings is not None:
        try:
            filled, workbook = _filled(log, settings)
        except InputError as fault:
            settings = yield from _settled(log, doubts_of(fault), settings)
        else:
            saved = _save(workbook, log, filled.template)
            yield from requests.open_workbook(saved)
            yield from requests.tell("\n".join(_report(log, filled, saved)))
            return


def _filled(log: Path, settings: Mapping[str, Any]) -> tuple["Filled", bytes]:
    from xlreliability.filling import fill

    with tempfile.TemporaryDirectory() as folder, error_log.set_aside():
        draft = Path(folder, "filled.xlsx")
        return fill(data=log, out=draft, **settings), draft.read_bytes()


def _settled(log: Path, doubts: Sequence[Doubt], settings: dict[str, Any]) -> Steps[dict[str, Any] | None]:
    """Says what to change in the file, and offers the first doubt's answers. Gives the new settings, or None."""
    paragraphs = [f"{log.name} has not been imported."]
    for doubt in doubts[:_MOST_DOUBTS]:
        edit = _sentence(doubt.edit)
        paragraphs.append(f"{_sentence(doubt.problem)}\nWhat to do: {edit}" if edit else _sentence(doubt.problem))
    if len(doubts) > _MOST_DOUBTS:
        paragraphs.append(f"Of {len(doubts)} unclear things, these are the likeliest.")
    offers = [answer for answer in doubts[0].answers if _is_complete(answer) and answer.added_to(settings) != settings]
    if not offers:
        yield from requests.tell("\n\n".join(paragraphs))
    for answer in offers:
        template = answer.options.get("template")
        choice = f"to import it into {template}" if template and len(answer.options) == 1 else f"if {answer.when}"
        question = f"Or go on with the file as it is: choose Yes {choice}."
        question += " Choose No for another reading." * (answer is not offers[-1])
        agreed = yield from requests.ask("\n\n".join([*paragraphs, question]))
        if agreed is not False:
            return answer.added_to(settings) if agreed else None
    return None


def _is_complete(answer: Answer) -> bool:
    return bool(answer.when) and not _PLACEHOLDER.search(repr(answer.options))


def _sentence(text: str) -> str:
    """The text with a capital and a full stop. An option that it names can only stand for a button that was pressed."""
    first, *hints = text.split("; ")
    text = "; ".join([_OPTION.sub("your answer", first), *(hint for hint in hints if not _OPTION.search(hint))])
    return f"{text[0].upper()}{text[1:].removesuffix('.')}." if text else ""


def _save(workbook: bytes, log: Path, template: str) -> Path:
    """Saves under a name that no file has: beside the log or, where that is not allowed, among the user's documents."""

    def save_in(folder: Path) -> Path:
        names = (f"{log.stem[:100]} {template}{f' {n}' * (n > 1)}.xlsx" for n in count(1))
        # Excel takes square brackets in a workbook's name for its own.
        path = next(path for name in names if not (path := folder / re.sub(r"[][]", "", name)).exists())
        write_atomically(path, workbook)
        return path

    try:
        return save_in(log.parent)
    except InputError:
        documents = Path.home() / "Documents"
        return save_in(documents if documents.is_dir() else Path.home())


def _report(log: Path, filled: "Filled", saved: Path) -> Iterator[str]:
    sheet = f", sheet {filled.sheet}" if filled.sheet else ""
    yield f"Rows read from {log.name}{sheet}: {len(filled.rows):,}. Check that it was read as you meant.\n"
    yield "Columns used: " + ", ".join(f'"{header}" as {name}' for name, header in filled.columns.items())
    if filled.ignored:
        yield "Columns ignored: " + ", ".join(f'"{header}"' for header in filled.ignored)
    yield from map(_sentence, filled.plain_notes)
    yield f"\nSaved as {saved}"
