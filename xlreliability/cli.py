"""The `xlreliability` command."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pkgutil import iter_modules

from xlreliability import commands
from xlreliability.commands import DONE, INTERRUPTED, UNUSABLE_INPUT
from xlreliability.errors import ReliabilityError
from xlreliability.version import __version__


def build_parser() -> argparse.ArgumentParser:
    """The parser of every command."""
    parser = argparse.ArgumentParser(
        prog="xlreliability",
        description="Reliability engineering as spreadsheet formulas.",
        epilog="Exit status: 0 done; 1 done, but some cells hold errors; 2 an input could not be used.",
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    parsers = parser.add_subparsers(title="commands", metavar="COMMAND")
    for module in iter_modules(commands.__path__):
        if not module.name.startswith("_"):
            import_module(f"{commands.__name__}.{module.name}").add_to(parsers)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Runs one command and returns its exit status."""
    for stream in (sys.stdout, sys.stderr):
        # Left alone, a redirected stream on Windows has a code page that may lack a sheet name's letters.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")
    parser = build_parser()
    options = parser.parse_args(argv)
    if "run" not in options:
        parser.print_help()
        return DONE
    try:
        status: int = options.run(options)
        sys.stdout.flush()
    except BrokenPipeError:  # the reader, such as `head`, has all it wants
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return DONE
    except (ReliabilityError, OSError) as fault:
        print(f"xlreliability: {fault}", file=sys.stderr)
        return UNUSABLE_INPUT
    except KeyboardInterrupt:
        print("xlreliability: interrupted", file=sys.stderr)
        return INTERRUPTED
    return status
