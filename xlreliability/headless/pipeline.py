"""The stages of a recalculation, each of which can be called alone.

book = read(data, inputs)
layout = Layout(book)
calculation = calculate(rewrite(book, layout), layout)  # `settle` repeats this until the spills keep their size
diagnosis = diagnose(calculation)
data = saved(book, layout, diagnosis)
"""

import gc
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from xlreliability.errors import InputError
from xlreliability.functions import error_log
from xlreliability.headless import limits
from xlreliability.headless.diagnose.diagnosis import diagnose
from xlreliability.headless.diagnose.witness import Disputes
from xlreliability.headless.names import Name
from xlreliability.headless.optimisations import DisabledOptimisations
from xlreliability.headless.report import Report
from xlreliability.headless.rewrite.expr import Entry
from xlreliability.headless.rewrite.sheets import RewrittenSheets
from xlreliability.headless.rewrite.text_operands import holds_text_to_coerce
from xlreliability.headless.rewrite.workbook_context import WorkbookContext
from xlreliability.headless.rewrite.working_copy import WorkingCopy, working_copy
from xlreliability.headless.runtime.calculation import Calculation, calculate
from xlreliability.headless.runtime.callbacks import Memory
from xlreliability.headless.runtime.spills import Layout
from xlreliability.headless.save.workbook import saved
from xlreliability.headless.xlsx.book import Book
from xlreliability.headless.xlsx.inputs import set_inputs

_SELDOM = 500_000  # new objects between searches
_ERROR_LOG = threading.Lock()  # there is one log for the process, and each workbook must see only its own


@contextmanager
def _seldom_collecting() -> Iterator[None]:
    """Python's search for cycles would go over the rows of large ranges again and again, and find none."""
    usual = gc.get_threshold()
    gc.set_threshold(_SELDOM)
    try:
        yield
    finally:
        if usual[0] != _SELDOM:  # else another thread set it, and puts it back
            gc.set_threshold(*usual)


def recalc_bytes(
    data: bytes, inputs: Mapping[str, Any] | None = None, *, save: bool = False, portable: bool = False
) -> tuple[Report, bytes | None]:
    """`recalc` with no disk: the report, and with `save` the recalculated file."""
    return recalculated(data, inputs, save, portable)


@_seldom_collecting()
def recalculated(
    data: bytes,
    inputs: Mapping[str, Any] | None,
    save: bool,
    portable: bool,
    disputes: Disputes | None = None,
    disabled: DisabledOptimisations = DisabledOptimisations.NONE,
) -> tuple[Report, bytes | None]:
    """All the stages. `disputes` spares the cases of one workbook from each checking it again."""
    book = read(data, inputs)
    if inputs and disputes is None:
        disputes = disputes_in(data, disabled) if book.has_spreadsheet_results else {}
    layout = Layout(book)
    diagnosis = diagnose(settle(book, layout, disabled), disputes)
    return diagnosis.report, saved(book, layout, diagnosis, portable) if save else None


def disputes_in(data: bytes, disabled: DisabledOptimisations = DisabledOptimisations.NONE) -> Disputes:
    """The stored results of the untouched workbook that are not reproduced."""
    book = read(data)
    try:
        return diagnose(settle(book, Layout(book), disabled)).disputes if book.has_spreadsheet_results else {}
    except InputError:  # over a limit, which the inputs may be there to mend
        return {}


def explained(data: bytes, ref: str, inputs: Mapping[str, Any] | None = None) -> dict[str, tuple[str, str]]:
    """By cell, each formula of a range or name as the file has it, and as the calculator is given it."""
    book = read(data, inputs)
    target = book.directory.find(ref)
    rewritten = RewrittenSheets(settle(book, Layout(book)).copy.workbook)
    if isinstance(target, Name):
        place = len(book.sheets), 1, 1
        return {ref: (target.formula, rewritten.one(target.formula, place, Entry.FIXED, target.sheet))}
    formulas, texts = book.sheets[target.sheet].formulas, rewritten.sheet(target.sheet)
    cells = ((at, number) for at, number in formulas.index.items() if target.area.holds(*at))
    return {book.label((target.sheet, *at)): (formulas.texts[number], texts[number]) for at, number in cells}


def read(data: bytes, inputs: Mapping[str, Any] | None = None) -> Book:
    book = Book(data)
    set_inputs(book, inputs or {})
    return book


def rewrite(book: Book, layout: Layout, disabled: DisabledOptimisations = DisabledOptimisations.NONE) -> WorkingCopy:
    last_rows = [sheet.last_row for sheet in book.sheets] + [area.bottom for area in layout.areas.values()]
    return working_copy(WorkbookContext(book, dict(layout.areas), max(last_rows, default=0), disabled))


def settle(book: Book, layout: Layout, disabled: DisabledOptimisations = DisabledOptimisations.NONE) -> Calculation:
    """Rewrites and calculates until every spill has its area in `layout`, and no optimisation has proved wrong."""
    memory = Memory()
    if holds_text_to_coerce(book):
        disabled |= DisabledOptimisations.NATIVE_COERCION
    with _ERROR_LOG:
        for _ in range(limits.PASSES):
            error_log.clear()
            calculation = calculate(rewrite(book, layout, disabled), layout, memory)
            listed, memory.error_log = memory.error_log, error_log.recent()
            log_is_stale = calculation.calls.lists_errors and set(listed) != set(memory.error_log)
            if calculation.settle_spills() and not log_is_stale:
                if not (wrong := calculation.wrong_optimisations()):
                    return calculation
                disabled |= wrong
            del calculation  # before the next pass takes as much memory again
    raise InputError(
        f"the workbook's spills still change size after {limits.PASSES} passes; "
        "look for one whose size depends on its own cells"
    )
