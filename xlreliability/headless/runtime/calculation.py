"""One pass of the calculator over a working copy, and its results."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np

from xlreliability.cells.values import Cell, CellError
from xlreliability.headless.addresses import Place, Position
from xlreliability.headless.builtins.coercion import needs_coercion
from xlreliability.headless.builtins.fifteen_digits import holds_residue
from xlreliability.headless.engine.calculator import CIRCULAR, UNSUPPORTED, Calculator
from xlreliability.headless.optimisations import DisabledOptimisations
from xlreliability.headless.rewrite.working_copy import WorkingCopy
from xlreliability.headless.runtime.callbacks import Callbacks, Memory
from xlreliability.headless.runtime.range_cache import RangeCache
from xlreliability.headless.runtime.spills import Layout

Kind = TypeVar("Kind")


@dataclass
class SheetResults:
    """The value of each formula in the order of `Formulas`, and of the further cells of arrays."""

    values: list[Cell]
    further: dict[Position, Cell]
    changed: Sequence[int]  # every formula but those whose stored result is the same number, to the last bit

    @cached_property
    def kinds(self) -> set[type]:
        return set(map(type, self.values))


@dataclass
class Calculation:
    """A calculator that has run, and what its calls to Python noted. Errors still have the calculator's codes."""

    copy: WorkingCopy
    layout: Layout
    calculator: Calculator
    calls: Callbacks

    @cached_property
    def sheets(self) -> list[SheetResults]:
        book, read, results = self.copy.workbook.book, self.calculator.values, []
        for index, sheet in enumerate(book.sheets):
            further = book.further_cells(index, self.copy.workbook.spills)
            values = read(index, zip(sheet.formulas.rows, sheet.formulas.columns, strict=True))
            changed = sheet.formulas.changed(values) if book.has_spreadsheet_results else range(len(values))
            results.append(SheetResults(values, dict(zip(further, read(index, further), strict=True)), changed))
        return results

    def results(self, kind: type[Kind]) -> Iterator[tuple[Place, Kind]]:
        """The cells whose result is of this type."""
        for index, (sheet, results) in enumerate(zip(self.copy.workbook.book.sheets, self.sheets, strict=True)):
            if kind in results.kinds:
                cells = zip(sheet.formulas.rows, sheet.formulas.columns, results.values, strict=True)
                yield from (((index, row, column), value) for row, column, value in cells if type(value) is kind)
            yield from (((index, *at), value) for at, value in results.further.items() if type(value) is kind)

    def settle_spills(self) -> bool:
        """Gives each spill in `layout` the area that its result asks for. True where they all had it already."""
        read, arrays = self.calculator.values, self.calls.arrays
        circular = {place for place in self.layout.dynamic if read(place[0], [place[1:]]) == [CellError(CIRCULAR)]}
        refused = {place for place, rows in arrays.items() if str(rows[0][0]) == UNSUPPORTED}
        return self.layout.settle(arrays, circular, refused)

    def wrong_optimisations(self) -> DisabledOptimisations:
        """Those that this pass took, and that its results show to have been wrong."""
        workbook, found, wrong = self.copy.workbook, self.copy.found, DisabledOptimisations.NONE
        if any(holds_residue(self.sheets[index].values) for index in found.unsnapped):
            wrong |= DisabledOptimisations.RESIDUE_SCAN
        if self.calls.supplied.ranges.any_stale(workbook):
            wrong |= DisabledOptimisations.RANGE_CACHE
        if self.calls.needs_callers:
            wrong |= DisabledOptimisations.NO_CALLERS
        if found.reads_ahead:
            errors = [*self.calls.hidden.values(), *(error for _, error in self.results(CellError))]
            if any(error.code == CIRCULAR for error in errors):
                wrong |= DisabledOptimisations.GROWING_RANGES
        if DisabledOptimisations.NATIVE_COERCION not in workbook.disabled:
            texts = (place for place, text in self.results(str) if needs_coercion(text))
            if any(map(self.calculator.dependents, texts)):
                wrong |= DisabledOptimisations.NATIVE_COERCION
        return wrong & ~workbook.disabled


def calculate(copy: WorkingCopy, layout: Layout, memory: Memory | None = None) -> Calculation:
    """One pass. It uses up the copy's `data`. `memory` is what the passes before have left."""
    workbook = copy.workbook
    calculator = Calculator(copy.sheets, copy.data, workbook.book.date1904)
    copy.data = b""
    reuse = DisabledOptimisations.RANGE_CACHE not in workbook.disabled
    ranges = RangeCache(calculator, copy.found.constant_ranges, reuse)
    calls = Callbacks(memory or Memory(), layout.blocked, workbook, ranges)
    with np.errstate(all="ignore"):  # a result that overflows shows #NUM!
        calculator.calculate(calls.functions(copy.found.supplied))
    return Calculation(copy, layout, calculator, calls)
