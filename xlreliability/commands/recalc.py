"""`xlreliability recalc`: recalculates workbooks without Excel."""

import argparse
import re
from typing import Any

from xlreliability.cells.text import AmbiguousNumberError
from xlreliability.commands import DONE
from xlreliability.commands._printing import print_json
from xlreliability.commands._reading import FILE_SETTINGS, add_settings
from xlreliability.errors import InputError

_SETTING = re.compile(r"((?:'(?:[^']|'')*'!)?[^=]+)=(.*)", re.DOTALL)


def add_to(commands: Any) -> None:
    parser = commands.add_parser(
        "recalc",
        help="recalculate workbooks without Excel",
        description="Recalculates workbooks, and prints their key results and every error with its reason. "
        "REF is a defined name, a cell such as Sheet1!B2, or a range.",
        epilog="Examples: xlreliability recalc pumps.xlsx --set repair_time=12 -o pumps-12h.xlsx; "
        "xlreliability recalc plant/ --get result_scale -o results.csv",
    )
    parser.add_argument("books", metavar="BOOK", nargs="+", help="an .xlsx or .xlsm file, or a folder of them")
    saving = parser.add_mutually_exclusive_group()
    saving.add_argument("-o", "--out", help="a file for one book, else a folder; or .csv or .xlsx for a results table")
    saving.add_argument("--in-place", action="store_true", help="save each book over itself")
    saving.add_argument("--check", action="store_true", help="save nothing; list stored values that are out of date")
    saving.add_argument("--explain", metavar="REF", help="print what this cell's formula is rewritten to, and no more")
    parser.add_argument("--set", metavar="REF=VALUE", action="append", default=[], help="type a value in first")
    parser.add_argument("--get", metavar="REF", action="append", default=[], help="give this, not the key results")
    parser.add_argument("--cases", metavar="FILE", help="run the book for each row of this table, headed by REFs")
    parser.add_argument(
        "--table", metavar="FILE", help="a .csv or .xlsx for the results, where the books are saved too"
    )
    parser.add_argument("-j", "--jobs", metavar="N", type=int, help="how many at once (default: one for each core)")
    parser.add_argument("--portable", action="store_true", help="save our functions with no add-in's prefix")
    parser.add_argument("--json", action="store_true", help="print the report as JSON")
    add_settings(parser.add_argument_group("where the cases file leaves a doubt"), FILE_SETTINGS)
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    from xlreliability.batch import plans
    from xlreliability.commands._batch_printing import run_and_print
    from xlreliability.tabular.options import FileOptions

    inputs, wanted = dict(map(_setting, options.set)), tuple(options.get)
    if options.explain:
        return _explain(options, inputs)
    request = plans.Request(
        options.out, options.table, inputs, wanted, options.in_place, options.check, options.portable
    )
    reading = {name: value for name in FILE_SETTINGS if (value := getattr(options, name)) is not None}
    if options.cases is None:
        if reading:
            raise InputError("an option for reading cases was given with no cases; add --cases FILE, or leave it out")
        plan = plans.for_books(options.books, request)
    elif len(options.books) > 1:
        raise InputError(f"--cases runs one workbook, and {len(options.books)} were given; run them one at a time")
    elif options.in_place or options.check:
        raise InputError("--cases leaves the workbook as it is; leave out --in-place and --check")
    else:
        plan = plans.for_cases(options.books[0], options.cases, request, FileOptions(**reading))
    return run_and_print(plan, options.jobs, options.json)


def _explain(options: argparse.Namespace, inputs: dict[str, Any]) -> int:
    from xlreliability.files import read_file
    from xlreliability.headless.pipeline import explained
    from xlreliability.headless.rewrite.helpers import contracts_in

    if len(options.books) > 1 or options.cases or options.get or options.table or options.portable:
        raise InputError("--explain takes one workbook, and no option but --set and --json; leave the rest out")
    try:
        found = explained(read_file(options.books[0]), options.explain, inputs)
    except InputError as fault:
        raise InputError(f"{options.books[0]}: {fault}") from None
    if not found:
        raise InputError(f"{options.explain} holds no formula; for an array or a spill, give its first cell")
    if options.json:
        print_json([{"cell": cell, "formula": text, "rewritten": new} for cell, (text, new) in found.items()])
        return DONE
    for cell, (text, new) in found.items():
        print(cell, f"  formula:   ={text}", f"  rewritten: ={new}".replace("\x7f", ""), sep="\n")
    for line in contracts_in(" ".join(new for _, new in found.values())):
        print(line)
    return DONE


def _setting(text: str) -> tuple[str, Any]:
    from xlreliability.batch.typed import typed_value

    if (match := _SETTING.fullmatch(text)) is None:
        raise InputError(f"--set {text} lacks a name or a value; write it like --set repair_time=12")
    try:
        return match[1], typed_value(match[2])
    except AmbiguousNumberError as readings:
        raise InputError(f"--set {text} is ambiguous: it could mean {readings}; type one of those") from None
    except ValueError:
        raise InputError(f"--set {text} is no valid date or number; correct it, or put ' first for text") from None
