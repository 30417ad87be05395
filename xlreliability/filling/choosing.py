"""Chooses the template for a file from what it holds, and says why."""

from collections.abc import Iterator
from contextlib import suppress
from importlib import import_module
from importlib.util import find_spec

from xlreliability.errors import InputError
from xlreliability.filling import layouts, readers
from xlreliability.filling.columns.header import find_header
from xlreliability.filling.columns.matching import Columns, chosen_columns
from xlreliability.filling.columns.meanings import meanings_for
from xlreliability.filling.options import Options
from xlreliability.tabular.cells import Grid
from xlreliability.tabular.doubts import UnclearFileError
from xlreliability.templates import TEMPLATES, Template

_LIVES = "life-data"


def choose(grids: list[Grid], options: Options) -> tuple[str, str]:
    """The template's name, and the reason, which goes on from "because". A file that is nothing else is of lives."""
    return next(_candidates(grids, options), (_LIVES, "nothing shows the file to be other than a list of lives"))


def _candidates(grids: list[Grid], options: Options) -> Iterator[tuple[str, str]]:
    """From the surest evidence to the weakest."""
    templates = sorted(
        TEMPLATES.values(), key=lambda template: (template.name != "work-orders", template.name != _LIVES)
    )
    names = {name for grid in grids for name in grid.names}
    filled = [t for t in templates if {column.name for column in t.table.columns if not column.optional} <= names]
    if filled:
        fullest = max(filled, key=lambda t: len(names & {column.name for column in t.table.columns}))
        yield fullest.name, "the file is a workbook made from it"
    for name in options.columns:
        owners = [t.name for t in templates if name in _column_names(t)]
        if len(owners) == 1 and owners != [_LIVES]:
            yield owners[0], f"only it has the column {name}"
    yield from _recognised(templates, grids, options)
    yield from _registers(templates, grids, options)
    if layout := layouts.recognise(grids, options):
        if layout.possible or layout.template not in TEMPLATES:
            raise UnclearFileError(layout.doubt)
        yield layout.template, layout.why


def _reader_has(template: Template, name: str) -> object:
    module = f"{readers.__name__}.{template.name.replace('-', '_')}"
    return getattr(import_module(module), name, None) if find_spec(module) else None


def _column_names(template: Template) -> set[str]:
    meanings = _reader_has(template, "MEANINGS")
    return {*(meanings if isinstance(meanings, dict) else ()), *(column.name for column in template.table.columns)}


def _recognised(templates: list[Template], grids: list[Grid], options: Options) -> Iterator[tuple[str, str]]:
    """The templates whose readers know the file for theirs."""
    for template in templates:
        with suppress(InputError):
            if callable(recognise := _reader_has(template, "recognise")) and (why := recognise(grids, options)):
                yield template.name, why


def _registers(templates: list[Template], grids: list[Grid], options: Options) -> Iterator[tuple[str, str]]:
    """The template for a list of parts or of groups of units, whose headers give the most of its columns."""
    found = []
    for template in (t for t in templates if not _reader_has(t, "read")):
        meanings = meanings_for(template.table)
        with suppress(InputError):
            header = find_header(grids, meanings, chosen_columns(options.columns, meanings))
            columns = Columns(header, meanings, options, [])
            found.append(
                (len(columns.used), template.name, [f'"{columns.title(n)}"' for n in sorted(columns.used.values())])
            )
    if found:
        _, name, titles = max(found)
        yield name, f"the headers {', '.join(titles)} give its columns"
