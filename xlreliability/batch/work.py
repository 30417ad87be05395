"""The work on one workbook, and what comes of it. Both cross between machines, so paths are text and only labels."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from xlreliability.cells.values import Cell, CellError, Grid, errors_in
from xlreliability.errors import InputError
from xlreliability.headless import Report
from xlreliability.headless.diagnose.witness import Disputes
from xlreliability.headless.pipeline import recalculated

KEY_RESULT = "result_"


class WorkerError(Exception):
    """A worker process ended, or never started."""


@dataclass(frozen=True)
class Job:
    """`inputs` go into every job of a batch. `case` is the number or name of a case, and `case_inputs` its own."""

    book: str
    out: str | None = None
    inputs: Mapping[str, Any] = field(default_factory=dict)
    wanted: tuple[str, ...] = ()
    check: bool = False
    portable: bool = False
    case: int | str | None = None
    case_inputs: Mapping[str, Any] = field(default_factory=dict)
    disputes: Disputes | None = None  # of the untouched workbook, where that was checked once for all its cases


@dataclass
class Outcome:
    """What came of one book or case. `failure` says why it could not be used; nothing was saved then."""

    book: str
    case: int | str | None = None
    inputs: Mapping[str, Any] = field(default_factory=dict)
    failure: str = ""
    saved: str | None = None
    formulas: int = 0
    values: dict[str, Cell | Grid] = field(default_factory=dict)
    errors: dict[str, CellError] = field(default_factory=dict)
    warnings: dict[str, list[str]] = field(default_factory=dict)
    differences: dict[str, tuple[Cell, Cell]] = field(default_factory=dict)

    def __getitem__(self, ref: str) -> Cell | Grid:
        if ref not in self.values:
            raise KeyError(f"{self.book}: {self.failure or f'{ref} was not gathered; name it in get='}")
        return self.values[ref]


Done = tuple[Outcome, bytes | None]  # with the recalculated file, where it is to be saved


def failed(job: Job, reason: str) -> Done:
    return Outcome(job.book, job.case, job.case_inputs, reason), None


def work(job: Job, data: bytes) -> Done:
    """Recalculates one workbook. Whatever goes wrong with it is its own failure, and does not stop a batch."""
    try:
        inputs = {**job.inputs, **job.case_inputs}
        report, result = recalculated(data, inputs, job.out is not None, job.portable, job.disputes)
        outcome = _outcome(job, report)
    except InputError as fault:
        return failed(job, str(fault))
    except MemoryError:
        return failed(job, "there is not enough memory for it; close other programs, or lower --jobs")
    except Exception as fault:
        return failed(job, f"xlreliability failed on it ({fault!r}); please report this, with the workbook")
    return outcome, None if outcome.failure else result


def key_results(names: Iterable[str]) -> list[str]:
    return [name for name in names if name.rpartition("!")[2].lower().startswith(KEY_RESULT)]


def _outcome(job: Job, report: Report) -> Outcome:
    outcome = Outcome(job.book, job.case, job.case_inputs, formulas=report.formulas, errors=dict(report.errors))
    for ref in job.wanted or key_results(report.names):
        try:
            outcome.values[ref] = report[ref]
        except InputError as fault:
            outcome.failure = outcome.failure or str(fault)
    listed = set(report.errors.values())
    for ref, value in outcome.values.items():  # a name that is a formula has no cell to be listed under
        errors = errors_in(value)
        if error := next((error for error in errors if error.reason and error not in listed), None):
            outcome.errors[ref] = error
    # Old workbooks carry many forgotten names, and warnings about those would bury the rest.
    unasked = set(map(str.casefold, report.names)) - set(map(str.casefold, outcome.values))
    outcome.warnings = {ref: texts for ref, texts in report.warnings.items() if ref.casefold() not in unasked}
    if job.check:
        outcome.differences = {**report.differences()}
    return outcome
