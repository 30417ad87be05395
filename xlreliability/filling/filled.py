"""A new workbook from a template: as it is shipped, or filled and calculated."""

import datetime
import gc
import os
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from xlreliability.errors import InputError
from xlreliability.files import PathLike, write_atomically
from xlreliability.filling.options import Options
from xlreliability.filling.readers import read_for
from xlreliability.filling.reading import Reading
from xlreliability.filling.source import load
from xlreliability.headless import Report, recalc_bytes
from xlreliability.tabular.doubts import UnclearFileError, doubts_of
from xlreliability.templates import TEMPLATES, Template


@dataclass(frozen=True)
class Filled(Reading):
    """What was made of the data file, the report of the recalculation, and where the workbook was saved."""

    report: Report
    path: Path | None
    template: str

    @property
    def answer(self) -> str:
        """The sentence at the top of the workbook."""
        return str(self.report["result_answer"])

    @property
    def answered(self) -> bool:
        """False where the sentence gives the reason why there is no answer."""
        return not self.answer.startswith(("No answer", "#"))


def fill(
    template: str | None,
    data: PathLike,
    out: PathLike | None = None,
    *,
    columns: Mapping[str, str] | None = None,
    ignore: Collection[str] = (),
    skip: Collection[int] = (),
    statuses: Mapping[str, str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    as_of: str | datetime.date | None = None,
    time_unit: str | None = None,
    where: Mapping[str, str | Collection[str]] | None = None,
    drop_incomplete: bool = False,
) -> Filled:
    """Fills a template's data table from a CSV, TSV or workbook, and calculates it.

    A `template` of None is chosen from what the file holds. The workbook is saved only if
    `out` is given: an .xlsx file that does not exist yet, or a folder. The other
    arguments settle what the file leaves ambiguous, as the options of `xlreliability new` do. A file that cannot
    be read with certainty raises `InputError`, whose `doubts` has each reason with the ways to settle it.
    """
    chosen = None if template is None else template_named(template)
    if not isinstance(data, str | os.PathLike):
        raise InputError(f"the data are a {type(data).__name__}; give the path of a CSV, TSV or .xlsx file")
    if chosen and out is not None:
        new_path(out, chosen)
    options = Options(
        columns=columns or {},
        ignore=[ignore] if isinstance(ignore, str) else ignore,
        skip=skip,
        statuses=statuses or {},
        sheet=sheet,
        encoding=encoding,
        delimiter=delimiter,
        decimal=decimal,
        date_order=date_order,
        as_of=as_of,
        time_unit=time_unit,
        where=where or {},
        drop_incomplete=drop_incomplete,
    )
    with _naming(data), _uncollected():
        grids, notes = load(data, options), []
        if chosen is None:
            from xlreliability.filling.choosing import choose

            name, why = choose(grids, options)
            chosen, notes = TEMPLATES[name], [f"The template is {name}, because {why}."]
        reading = read_for(chosen, grids, options)
        del grids
    target = None if out is None else new_path(out, chosen)
    with _naming(data):
        draft = chosen.draft(reading.rows, reading.inputs, reading.plain_notes)
        gc.collect()  # the book that was drafted refers to itself, and would stay in memory through the calculation
        report, workbook = recalc_bytes(draft, save=target is not None)
    if target and workbook:
        write_atomically(new_path(target, chosen), workbook)  # a long calculation leaves time for the name to be taken
    reading = replace(reading, notes=notes + reading.notes)
    return Filled(**vars(reading), report=report, path=target, template=chosen.name)


@contextmanager
def _uncollected() -> Iterator[None]:
    """Holds off the garbage collector, which would walk a long file's rows again and again as they are made."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@contextmanager
def _naming(data: PathLike) -> Iterator[None]:
    try:
        yield
    except InputError as fault:
        raise UnclearFileError(*doubts_of(fault), file=os.fspath(data)) from None


def template_named(name: str) -> Template:
    key = name.lower().removesuffix(".xlsx").replace("_", "-")
    if key not in TEMPLATES:
        raise InputError(f"there is no template {name!r}; name one of {', '.join(TEMPLATES)}")
    return TEMPLATES[key]


def new_path(out: PathLike, template: Template) -> Path:
    """The file to write, which must not exist: it may hold the user's work."""
    target = Path(out)
    if target.is_dir() or os.fspath(out).endswith(("/", os.sep)):
        target /= f"{template.name}.xlsx"
    elif target.suffix.lower() != ".xlsx":
        raise InputError(f"{target} is neither a folder nor an .xlsx file; end its name with .xlsx")
    # Through a folder that is yet to be made, such as new/../log.xlsx, only the resolved path shows the file.
    if os.path.lexists(target) or os.path.lexists(os.path.realpath(target)):
        raise InputError(f"{target} already exists; give another name with -o, or delete it first")
    return target
