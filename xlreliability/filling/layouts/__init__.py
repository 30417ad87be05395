"""Tables that are no lists of lives, known by what their columns hold: event logs, warranty tables and summaries."""

from contextlib import suppress

from xlreliability.errors import InputError
from xlreliability.filling.layouts.layout import Layout, OtherLayoutError
from xlreliability.filling.options import Options
from xlreliability.tabular.cells import Grid

__all__ = ["Layout", "recognise"]


def recognise(grids: list[Grid], options: Options) -> Layout | None:
    """What the file is, where the reader of lives would stop at it as a table of another kind."""
    from xlreliability.filling.columns.header import find_header
    from xlreliability.filling.columns.matching import Columns
    from xlreliability.filling.lives.matching import match_log
    from xlreliability.filling.lives.meanings import log_meanings
    from xlreliability.templates import TEMPLATES

    meanings = log_meanings(TEMPLATES["life-data"].table)
    with suppress(InputError):
        try:
            Columns(find_header(grids, meanings, dict(options.columns)), meanings, options, [], match_log)
        except OtherLayoutError as other:
            return other.layout
    return None
