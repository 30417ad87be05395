"""Turns what was asked for into jobs. All that can be refused before any calculation is refused here."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from xlreliability import files
from xlreliability.batch import books, table_files
from xlreliability.batch.work import Job, key_results
from xlreliability.errors import InputError
from xlreliability.headless.pipeline import disputes_in
from xlreliability.headless.xlsx.book import Book
from xlreliability.headless.xlsx.inputs import set_inputs
from xlreliability.tabular.options import FileOptions

_NEVER_FOLDERS = (*books.SPREADSHEETS, ".tsv", ".txt", ".json", ".pdf")


@dataclass(frozen=True)
class Request:
    """The options that books and cases share. `out` is as the user gave it: a workbook, a folder or a table."""

    out: str | None = None
    table: str | None = None
    inputs: Mapping[str, Any] = field(default_factory=dict)
    wanted: tuple[str, ...] = ()
    in_place: bool = False
    check: bool = False
    portable: bool = False

    def job(self, book: Path, out: Path | None) -> Job:
        return Job(str(book), str(out) if out else None, self.inputs, self.wanted, self.check, self.portable)


@dataclass(frozen=True)
class Plan:
    """`several` is whether the request may stand for several jobs, however many there are today."""

    request: Request
    jobs: list[Job]
    table: Path | None
    several: bool
    data: bytes | None = None  # the one workbook of all the cases
    columns: tuple[str, ...] = ()  # the cases' inputs
    notes: tuple[str, ...] = ()  # what was assumed in reading the cases

    @property
    def noun(self) -> str:
        return "book" if self.data is None else "case"


def for_books(given: Sequence[str], request: Request) -> Plan:
    paths = books.expanded(given)
    several = len(given) != 1 or paths != [Path(given[0])] or paths[0].is_dir()
    out, table = _destinations(request, gathers=several and bool(request.wanted))
    found = books.books_in(paths, out)
    if several and table and table_files.is_ours(table):  # an earlier run's
        found = [book for book in found if books.identity(book) != books.identity(table)]
        if not found:
            raise InputError(f"there is no workbook but the table {table}; check the folder's name")
    outputs: Sequence[Path | None]
    if out is None:
        outputs = [None] * len(found)
    elif not several and not _is_folder(request.out):
        outputs = [out]
    else:
        _check_folder(request, "give a folder, or add --get to gather a table")
        outputs = [out / place for place in books.places(found, paths)]
    _protect(found, outputs, table)
    return Plan(request, list(map(request.job, found, found if request.in_place else outputs)), table, several)


def for_cases(path: str, cases: Any, request: Request, reading: FileOptions) -> Plan:
    """`cases` is a file, which `reading` may say how to read, or the cases themselves."""
    from xlreliability.batch.cases import given_cases, read_cases  # reading tables loads openpyxl

    out, table = _destinations(request, gathers=True)
    data, book = _opened(path, request)
    is_file = isinstance(cases, str | os.PathLike)
    found = read_cases(cases, book.directory, reading) if is_file else given_cases(cases, book.directory)
    source, total = Path(path), len(found.rows)
    outputs: list[Path | None] = [None] * total
    if out:
        _check_folder(request, "give a .csv or .xlsx file for the table, or a folder for a workbook of each case")
        outputs = [out / f"{source.stem}-{n:0{len(str(total))}}{source.suffix}" for n in range(1, total + 1)]
    _protect([source, Path(cases)] if is_file else [source], outputs, table)
    disputes = disputes_in(data)
    jobs = [
        replace(request.job(source, output), case=label, case_inputs=inputs, disputes=disputes)
        for output, (label, inputs) in zip(outputs, found.rows, strict=True)
    ]
    return Plan(request, jobs, table, True, data, found.columns, found.notes)


def _opened(path: str, request: Request) -> tuple[bytes, Book]:
    """The book for cases. A fault that every case would meet is raised once, here."""
    try:
        data = files.read_file(path)
        book = Book(data)
        set_inputs(book, request.inputs)
        for ref in request.wanted:
            book.directory.find(ref)
        if not request.wanted and not key_results(name.name for name in book.directory.names.values()):
            raise InputError("no name in it starts with result_; say which results to gather with --get")
    except InputError as fault:
        raise InputError(f"{path}: {fault}") from None
    return data, book


def _destinations(request: Request, gathers: bool) -> tuple[Path | None, Path | None]:
    """Where the books go, and where the table. With `gathers`, an .xlsx file can only be meant for the table."""
    out, table = request.out, request.table
    if out and not _is_folder(out) and Path(out).suffix.lower() in (table_files.SUFFIXES if gathers else (".csv",)):
        if table:
            raise InputError(f"-o {out} and --table {table} both name the table; give -o a folder, or leave one out")
        out, table = None, out
    if out and request.in_place:
        raise InputError("the books can be saved in place or in a folder, not both; leave one out")
    if request.portable and not (out or request.in_place):
        raise InputError("--portable changes how a book is saved; add -o with a workbook or folder, or --in-place")
    if table:
        table_files.check_target(Path(table))
    return Path(out) if out else None, Path(table) if table else None


def _is_folder(out: str | None) -> bool:
    return out is not None and (os.path.isdir(out) or out.endswith(("/", os.sep)))


def _check_folder(request: Request, remedy: str) -> None:
    out = Path(request.out or "")
    if out.is_file() or (out.suffix.lower() in _NEVER_FOLDERS and not _is_folder(request.out)):
        raise InputError(f"-o {out} names a file, but there may be several workbooks; {remedy}")


def _protect(inputs: Iterable[Path], outputs: Iterable[Path | None], table: Path | None) -> None:
    read = set(map(books.identity, inputs))
    written = {books.identity(output): output for output in outputs if output}
    if clash := next((output for key, output in written.items() if key in read), None):
        raise InputError(f"-o would overwrite the input {clash}; give another name, or use --in-place")
    if table and books.identity(table) in read | written.keys():
        raise InputError(f"the table would overwrite {table}, which this run also uses; give it another name")
