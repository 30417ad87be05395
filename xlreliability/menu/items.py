"""The menu's items, and what each does."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from xlreliability.menu.explaining import explain_error
from xlreliability.menu.function_help import show_help
from xlreliability.menu.importing import import_log
from xlreliability.menu.requests import Steps, open_copy

TITLE = "Reliability"


@dataclass(frozen=True)
class Item:
    """A command with its `action`, or a submenu with its `children`. `icon` is one of Office's own (an imageMso)."""

    key: str
    label: str
    tip: str
    action: Callable[[], Steps[None]] | None = None
    children: Sequence["Item"] = ()
    icon: str = ""


def items() -> list[Item]:
    """The top level of the menu."""
    from xlreliability.templates import TEMPLATES, shipped

    def for_each_template(verb: str, action: Callable[[str], Steps[None]]) -> list[Item]:
        return [
            Item(f"{verb}.{name}", name.replace("-", " ").capitalize(), template.description, partial(action, name))
            for name, template in TEMPLATES.items()
        ]

    return [
        Item(
            "new",
            "New from template",
            "Start a workbook from a template, with an example that you replace.",
            children=for_each_template("new", lambda name: open_copy(shipped(name))),
            icon="FileNew",
        ),
        Item(
            "import",
            "Import a log",
            "Read a CSV file or a workbook into the template that suits it. Your file is not changed.",
            import_log,
            icon="ImportTextFile",
        ),
        Item(
            "import_into",
            "Import into template",
            "Read a CSV file or a workbook into the template that you choose.",
            children=for_each_template("import", import_log),
            icon="ImportTextFile",
        ),
        Item(
            "why",
            "Why this error?",
            "Give the reason for the error in the selected cell, and the remedy.",
            explain_error,
            icon="ErrorChecking",
        ),
        Item(
            "help",
            "Function help",
            "Open the reference of every function, at the one in the selected cell.",
            show_help,
            icon="FunctionWizard",
        ),
    ]


def commands() -> Iterator[Item]:
    """Every item that does something."""
    for item in items():
        yield from item.children or [item]
