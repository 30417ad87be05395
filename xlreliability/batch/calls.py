"""The Python calls."""

import os
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from xlreliability.batch import plans, table_files
from xlreliability.batch.run import outcomes
from xlreliability.batch.table import gathered
from xlreliability.batch.work import Outcome
from xlreliability.files import PathLike
from xlreliability.tabular.options import FileOptions


class Results(list[Outcome]):
    """An `Outcome` for each book or case, in the order given."""

    def __init__(self, found: Iterable[Outcome], plan: plans.Plan) -> None:
        super().__init__(found)
        self._layout = plan.noun, plan.columns, plan.request.wanted

    def table(self) -> list[list[Any]]:
        """A header, then a row for each book or case."""
        return gathered(self, *self._layout)

    def save(self, path: PathLike) -> None:
        """Writes the table as a .csv or .xlsx file."""
        table_files.save(self.table(), Path(path))


def recalc_many(
    books: PathLike | Iterable[PathLike],
    out: PathLike | None = None,
    inputs: Mapping[str, Any] | None = None,
    get: str | Iterable[str] = (),
    executor: Any = None,
    jobs: int | None = None,
    *,
    table: PathLike | None = None,
    in_place: bool = False,
    portable: bool = False,
    progress: bool = False,
) -> Results:
    """Recalculates files, folders and patterns, and gathers what `get` names, or else their `result_` names.

    `out` is a folder for the recalculated books, or a file for the table; `table` serves to have both. The work is
    shared among `jobs` new processes, one a core by default, or given to `executor`: a `concurrent.futures.Executor`
    or a Dask `Client`, whose workers need not see the files. A book that cannot be used raises nothing, and has a
    `failure` in its outcome. An option that cannot be used raises `InputError` before any work.
    """
    given = [books] if isinstance(books, str | os.PathLike) else books
    request = plans.Request(_text(out), _text(table), dict(inputs or {}), _refs(get), in_place, portable=portable)
    return _results(plans.for_books([os.fspath(book) for book in given], request), executor, jobs, progress)


def recalc_cases(
    book: PathLike,
    cases: PathLike | Iterable[Mapping[str, Any]],
    out: PathLike | None = None,
    inputs: Mapping[str, Any] | None = None,
    get: str | Iterable[str] = (),
    executor: Any = None,
    jobs: int | None = None,
    *,
    table: PathLike | None = None,
    portable: bool = False,
    progress: bool = False,
    sheet: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
) -> Results:
    """Recalculates one book for each case, always from the file as it is plus `inputs`.

    `cases` is a CSV, TSV or workbook with a header of inputs, a data frame, or mappings like `inputs`. The last five
    options say how to read such a file where it leaves a doubt. The others are as for `recalc_many`.
    """
    request = plans.Request(_text(out), _text(table), dict(inputs or {}), _refs(get), portable=portable)
    reading = FileOptions(sheet=sheet, encoding=encoding, delimiter=delimiter, decimal=decimal, date_order=date_order)
    plan = plans.for_cases(os.fspath(book), cases, request, reading)
    for note in plan.notes:
        warnings.warn(note, stacklevel=2)
    return _results(plan, executor, jobs, progress)


def _results(plan: plans.Plan, executor: Any, jobs: int | None, progress: bool) -> Results:
    results = Results(outcomes(plan, executor, jobs, progress), plan)
    if plan.table:
        results.save(plan.table)
    return results


def _text(path: PathLike | None) -> str | None:
    return None if path is None else os.fspath(path)


def _refs(get: str | Iterable[str] | None) -> tuple[str, ...]:
    return (get,) if isinstance(get, str) else tuple(get or ())
