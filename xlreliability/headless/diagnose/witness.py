"""The file as its own witness: compares our results with those that a spreadsheet stored in it."""

import math
from collections.abc import Collection
from typing import NamedTuple, TypeAlias

from xlreliability.cells.values import Cell, CellError
from xlreliability.headless.addresses import Place
from xlreliability.headless.diagnose.dependents import SPARE_LINKS, Dependents
from xlreliability.headless.formula import spelling, syntax
from xlreliability.headless.report import Difference, same_value
from xlreliability.headless.runtime.calculation import Calculation
from xlreliability.headless.xlsx import grid
from xlreliability.headless.xlsx.book import Book

_DIFFERS = "the file holds {}, but its own inputs give {} here; {}"
_BY_EXCEL = "unless the file was out of date, check this formula in Excel"
_BY_US = "the file was out of date, or calculated by another release of xlreliability; recalculate it in Excel"


class Dispute(NamedTuple):
    """A stored result that was not reproduced. One that is `slight` casts no doubt on the cells that use it."""

    warning: str
    slight: bool


Disputes: TypeAlias = dict[Place, Dispute]


def differences(calculation: Calculation) -> dict[Place, Difference]:
    """The calculated cells whose stored result is another, or None."""
    book, found = calculation.copy.workbook.book, {}
    for index, results in enumerate(calculation.sheets):
        formulas = book.sheets[index].formulas
        for number in results.changed:
            at, stored = (formulas.rows[number], formulas.columns[number]), formulas.results[number]
            value = grid.stored_result(formulas.settings[number], stored)
            value = book.stored(index).get(at) if value is None and stored else value
            if not _agree(book, value, results.values[number]):
                found[index, *at] = Difference(value, results.values[number])
        for at, value in (dict.fromkeys(book.old_array_cells[index]) | results.further).items():
            if not _agree(book, book.stored(index).get(at), value):
                found[index, *at] = Difference(book.stored(index).get(at), value)
    return found


def _agree(book: Book, stored: Cell, calculated: Cell) -> bool:
    return same_value(stored, calculated) or (book.from_calc and stored == calculated)  # to Calc, TRUE is 1


def disputes(calculation: Calculation, uncalculated: Collection[Place]) -> Disputes:
    """The cells in which a difference from the file begins. The workbook must be as it was saved."""
    book, layout = calculation.copy.workbook.book, calculation.layout
    differing = differences(calculation) if book.has_spreadsheet_results else {}
    first_cells = {
        (index, *at): first
        for index in {place[0] for place in differing}
        for areas in (layout.written, layout.areas)
        for at, first in book.further_cells(index, areas).items()
    }
    # A cell with no stored result is no witness, unless a spill has grown into it.
    grown = {at for at, first in first_cells.items() if not layout.written[first].holds(*at[1:])}
    differing = {
        at: pair for at, pair in differing.items() if (pair.stored is not None or at in grown) and not _rounding(*pair)
    }
    if not differing:
        return {}
    ours = {at for at in _beginnings(calculation, differing) if _calls_ours(book, first_cells.get(at, at))}
    # A later release may add rows, or end a search a little further on. Without the add-in, Excel stores #NAME?.
    excused = {at for at in ours if at in grown or str(differing[at].stored) == "#NAME?" or _near(*differing[at], 1e-6)}
    left_out = Dependents(calculation, calculation.copy.found.volatile | excused, uncalculated).origins
    differing = {at: pair for at, pair in differing.items() if at not in left_out and at not in uncalculated}
    slight = {at for at, pair in differing.items() if _near(*pair, 1e-9)}
    first = _beginnings(calculation, differing.keys() - slight)
    # Cells that refer to each other in a branch not taken have no beginning.
    others = differing.keys() - Dependents(calculation, first).origins.keys()
    return {
        at: Dispute(_DIFFERS.format(*map(_quoted, differing[at]), _BY_US if at in ours else _BY_EXCEL), at in slight)
        for at in [*first, *others]
    }


def _beginnings(calculation: Calculation, cells: Collection[Place]) -> list[Place]:
    """Those that use none of the others directly."""
    left, allowance = set(cells), SPARE_LINKS + 4 * len(cells)
    for place in sorted(cells):
        if allowance > 0:
            left.difference_update(readers := calculation.calculator.dependents(place))
            allowance -= len(readers)
    return sorted(left)


def _calls_ours(book: Book, place: Place) -> bool:
    formulas = book.sheets[place[0]].formulas
    tokens = syntax.tokens(formulas.texts[formulas.index[place[1:]]])
    return any(token.kind == "call" and spelling.our_function(token.text) for token in tokens)


def _rounding(stored: Cell, calculated: Cell) -> bool:
    """Whether they differ as `1-P` does where one computer's exponential ends in another bit than the next one's."""
    return (
        type(stored) is float
        and type(calculated) is float
        and abs(stored - calculated) <= min(1e-12, abs(stored) / 1e6)
    )


def _near(stored: Cell, calculated: Cell, within: float) -> bool:
    if type(stored) is float and type(calculated) is float:
        return math.isclose(stored, calculated, rel_tol=within, abs_tol=1e-15)
    return type(stored) is type(calculated) is CellError


def _quoted(cell: Cell) -> str:
    if type(cell) is str:
        return f'"{cell:.60}"'
    return "nothing" if cell is None else f"{cell:.15g}" if type(cell) is float else str(cell).upper()


def confirmed(calculation: Calculation, cells: Collection[Place]) -> set[Place]:
    """Those of the cells whose stored result was reproduced, and that depend on no input which was set."""
    book = calculation.copy.workbook.book
    if not cells or not book.has_spreadsheet_results:
        return set()
    changed = Dependents(calculation, [(index, *at) for index, sheet in enumerate(book.sheets) for at in sheet.inputs])
    differing = differences(calculation).keys()
    arrays = {index: book.further_cells(index, calculation.layout.areas) for index in {at[0] for at in differing}}
    unconfirmed = {arrays[at[0]].get(at[1:], at) for at in differing} | changed.origins.keys()
    return {place for place in cells if place not in unconfirmed} if changed.complete else set()
