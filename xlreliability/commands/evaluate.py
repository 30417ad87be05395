"""`xlreliability eval`: prints one formula's result."""

import argparse
import sys
from typing import Any

from xlreliability.cells.values import errors_in
from xlreliability.commands import CELL_ERRORS, DONE
from xlreliability.commands._printing import plain, print_json, shown, table_lines


def add_to(commands: Any) -> None:
    parser = commands.add_parser(
        "eval",
        help="print one formula's result",
        description="Prints one formula's result, with all its digits. Put commas between arguments.",
        epilog='Example: xlreliability eval "=WEIBULL_FIT({410;780;1150;1600})"',
    )
    parser.add_argument("formula", metavar="FORMULA", help="a formula as in a cell, in quotes")
    parser.add_argument("--json", action="store_true", help="print the value, errors and warnings as JSON")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    from xlreliability.headless.evaluation import evaluate_with_warnings

    value, warnings = evaluate_with_warnings(options.formula)
    errors = list(dict.fromkeys(errors_in(value)))
    if options.json:
        print_json({"value": plain(value), "errors": list(map(plain, errors)), "warnings": warnings})
    else:
        print(*(table_lines(value) if isinstance(value, list) else [shown(value)]), sep="\n", flush=True)
        for line in [f"{error.code}: {error.reason}" for error in errors] + [f"warning: {text}" for text in warnings]:
            print(line, file=sys.stderr)
    return CELL_ERRORS if errors else DONE
