"""`xlreliability new`: lists the templates, or writes one, with its example or with a user's data."""

import argparse
import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from xlreliability.commands import CELL_ERRORS, DONE
from xlreliability.commands._printing import counted, print_json
from xlreliability.commands._reading import FILE_SETTINGS, add_settings, flag
from xlreliability.errors import InputError

if TYPE_CHECKING:
    from xlreliability.filling import Filled

_LISTS = {
    "column": ("NAME=HEADER", "take this column, by its header or letter, for the template's NAME"),
    "ignore": ("HEADER", "do not use this column"),
    "skip": ("LINES", "leave out these lines or rows, such as 7 or 1-3,40"),
    "status": (
        "MARK=MEANING",
        "failed or suspended; in work orders, failure, planned, installed, end or ignore",
    ),
    "where": ("HEADER=VALUE", "keep only these rows; repeat it for more values or more columns"),
}
_SETTINGS = {
    **FILE_SETTINGS,
    "as_of": ("DATE", "when the log ends, for units with no failure date: 2024-12-31, or today"),
    "time_unit": ("UNIT", "of the times whose header names none: minutes, hours, days, years and so on"),
}
_LINES = re.compile(r"\s*(\d{1,7})(?:-(\d{1,7}))?\s*")


def add_to(commands: Any) -> None:
    """Adds the command's parser."""
    parser = commands.add_parser(
        "new",
        help="list the templates, or write one, filled with your data",
        description="Writes a calculated template workbook. It never replaces a file.",
        epilog="Example: xlreliability new life-data --data failures.csv -o pumps.xlsx",
    )
    parser.add_argument(
        "template",
        nargs="?",
        metavar="TEMPLATE",
        help="the template; without it, --data chooses one, or they are listed",
    )
    parser.add_argument("--data", metavar="FILE", help="a CSV, TSV or workbook to fill the data table from")
    parser.add_argument("-o", "--out", metavar="OUT", help="an .xlsx file or a folder (default: TEMPLATE.xlsx here)")
    parser.add_argument("--json", action="store_true", help="with --data, print the report as JSON")
    group = parser.add_argument_group("where the data file is ambiguous", "A message says which of these is needed.")
    for name, (metavar, text) in _LISTS.items():
        group.add_argument(flag(name), metavar=metavar, action="append", default=[], help=text)
    add_settings(group, _SETTINGS)
    group.add_argument(
        "--drop-incomplete", action="store_true", help="leave out rows with a missing or impossible value"
    )
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    """Lists the templates, copies one, or fills one."""
    from xlreliability.files import write_atomically
    from xlreliability.filling.filled import new_path, template_named
    from xlreliability.templates import TEMPLATES, shipped

    if options.data is None:
        for name in (*_LISTS, *_SETTINGS, "drop_incomplete", "json"):
            if getattr(options, name):
                raise InputError(f"{flag(name)} is for a template filled from a file; add --data FILE")
    else:
        return _fill(options)
    if options.template is None:
        if options.out is not None:
            raise InputError(f"-o needs a template to write; name one of {', '.join(TEMPLATES)}")
        width = max(map(len, TEMPLATES))
        for template in TEMPLATES.values():
            print(f"{template.name:{width}}  {template.description}")
        print("\nWrite one with: xlreliability new TEMPLATE [--data FILE]")
        return DONE

    template = template_named(options.template)
    target = new_path(options.out or ".", template)
    write_atomically(target, shipped(template.name).read_bytes())
    print(f"Wrote {target}")
    return DONE


def _fill(options: argparse.Namespace) -> int:
    from xlreliability.filling import fill

    filled = fill(
        options.template,
        options.data,
        options.out or ".",
        columns=_pairs("column", options.column, "times=Hours"),
        ignore=options.ignore,
        skip={line for text in options.skip for line in _lines(text)},
        statuses=_pairs("status", options.status, "replaced=suspended"),
        where=_conditions(options.where),
        drop_incomplete=options.drop_incomplete,
        **{name: getattr(options, name) for name in _SETTINGS},
    )
    _report(filled, options)
    return DONE if filled.answered and not filled.report.errors else CELL_ERRORS


def _report(filled: "Filled", options: argparse.Namespace) -> None:
    from xlreliability.batch.work import Job, Outcome, key_results
    from xlreliability.commands._outcome_printing import as_json, as_lines

    report, book = filled.report, str(filled.path)
    # With no answer the sentence names the cause, and a list of results that are all #N/A would bury it.
    values = {name: report[name] for name in (key_results(report.names) if filled.answered else ["result_answer"])}
    outcome = Outcome(
        book, saved=book, formulas=report.formulas, values=values, errors=report.errors, warnings=report.warnings
    )
    if options.json:
        reading = {name: getattr(filled, name) for name in ("sheet", "columns", "ignored", "notes", "template")}
        print_json({"data": options.data, "rows": len(filled.rows), **reading, **as_json(outcome, Job(book))})
    else:
        print(*_reading_lines(options.data, filled), *as_lines(outcome, Job(book)), sep="\n")


def _reading_lines(data: str, filled: "Filled") -> Iterator[str]:
    yield f"{data}: {counted(len(filled.rows), 'row')}" + (f" from sheet {filled.sheet}" if filled.sheet else "")
    yield "  Columns used: " + ", ".join(f'{name} = "{header}"' for name, header in filled.columns.items())
    if filled.ignored:
        yield "  Columns ignored: " + ", ".join(f'"{header}"' for header in filled.ignored)
    yield from (f"  {note}" for note in filled.notes)


def _pairs(name: str, texts: list[str], example: str) -> dict[str, str]:
    pairs = {}
    for text in texts:
        key, sign, value = (part.strip() for part in text.partition("="))
        if not sign or not value or key in pairs:
            raise InputError(f"--{name} {text} is incomplete or repeated; give it once, like --{name} {example}")
        pairs[key] = value
    return pairs


def _conditions(texts: list[str]) -> dict[str, list[str]]:
    conditions: dict[str, list[str]] = {}
    for text in texts:
        header, sign, value = (part.strip() for part in text.partition("="))
        if not sign or not header:
            raise InputError(f"--where {text} is incomplete; write it like --where Part=seal")
        conditions.setdefault(header, []).append(value)
    return conditions


def _lines(text: str) -> Iterator[int]:
    for part in text.split(","):
        match = _LINES.fullmatch(part)
        if not (lines := match and range(int(match[1]), int(match[2] or match[1]) + 1)):
            raise InputError(f"--skip {text} is not a list of lines; write it like --skip 7 or --skip 1-3,40")
        yield from lines
