"""Binds the calls in a workbook that Calc has just loaded.

Calc reads a plain `NAME(` in an .xlsx, and each of Excel's spellings of it, as an unknown word. Such formulas are
entered again as text: Calc's token interface is slower, and drops table references and error constants.
"""

from __future__ import annotations

import contextlib
import re
from itertools import product
from typing import Any, Callable, Iterable, Iterator, List, Tuple

from .formulas import ERRORS, PREFIX, calls, formula_cells, members

_Cells = List[Tuple[int, int, str]]  # column, row and formula, column by column

_RUN = 200
_WORKBOOK = r"(?:'(?:[^']|'')*'|\[\d+\]|[\w.]+\.xl\w+)!"
_ADD_IN = rf"_xll\.|_xludf\.|_xldudf_\w+?_|{re.escape(PREFIX)}"
_SKIPPED = r""""[^"]*"|'[^']*'|\[[^]]*\]"""


def speller(names: Iterable[str]) -> Callable[[str], str]:
    """A function that gives a formula with the calls to `names` in Calc's own spelling, and all else as it was."""
    choice = "|".join(sorted(names, key=len, reverse=True))
    call = re.compile(rf"(?<![\w.])(?:{_WORKBOOK})?(?:{_ADD_IN})?({choice})\(|{_SKIPPED}", re.IGNORECASE)

    def respell(formula: str) -> str:
        bound = call.sub(lambda match: f"{PREFIX}{match[1].upper()}(" if match[1] else match[0], formula)
        return _with_counted_triggers(bound) if bound != formula and ERRORS in bound else bound

    return respell


def _with_counted_triggers(formula: str) -> str:
    """Calc does not call a function whose argument holds an error, which is just when the reasons are wanted."""
    for trigger in {call.arguments[0] for call in calls(formula, ERRORS)}:
        if trigger and not trigger.startswith("COUNT("):
            formula = formula.replace(f"{PREFIX}{ERRORS}({trigger})", f"{PREFIX}{ERRORS}(COUNT({trigger}))")
    return formula


def bind(document: Any, respell: Callable[[str], str]) -> list[str]:
    """Binds the cells and names that need it, and returns the titles of the sheets whose password prevented that."""
    sheets = members(document.getSheets())
    unbound = [(sheet, cells) for sheet in sheets if (cells := _unbound_cells(sheet, respell))]
    names = [
        (name, respell(name.getContent()))
        for owner in (document, *sheets)
        for name in members(owner.NamedRanges)
        if respell(name.getContent()) != name.getContent()
    ]
    locked = []
    if unbound or names:
        with _quietly(document):
            for sheet, cells in unbound:
                with _unprotected(sheet):
                    if sheet.isProtected():
                        locked.append(sheet.getName())
                    else:
                        _enter_plain(sheet, [cell for cell in cells if not cell[2].startswith("{")])
                        _enter_arrays(sheet, [cell for cell in cells if cell[2].startswith("{")])
            # Last, because a change to a name makes Calc parse unknown words again, which garbles Excel's prefixes.
            for name, content in names:
                name.setContent(content)
            if not document.isAutomaticCalculationEnabled():  # the cells would show 0
                document.calculate()
    return locked


def array_around(sheet: Any, cell: Any) -> Any:
    """All the cells of the array formula that `cell` is part of."""
    array = sheet.createCursorByRange(cell)
    array.collapseToCurrentArray()
    return array


def calculate_again(document: Any, block: Any) -> None:
    """Calculates one formula, by entering it again. Where a password forbids that, all formulas are calculated."""
    sheet, first = block.getSpreadsheet(), block.getCellByPosition(0, 0)
    formula = first.getFormula()
    with _quietly(document), _unprotected(sheet):
        if sheet.isProtected():
            document.calculateAll()
        elif formula.startswith("{"):
            block.setArrayFormula(formula[1:-1])
        else:
            first.setFormula(formula)
    first.getValue()


def _unbound_cells(sheet: Any, respell: Callable[[str], str]) -> _Cells:
    return sorted(
        (column, row, bound) for column, row, text in formula_cells(sheet) if (bound := respell(text)) != text
    )


def _enter_plain(sheet: Any, cells: _Cells) -> None:
    """Short runs down a column go in at once. Cell by cell, or in one long run, a tall column takes minutes."""
    commented = {(place.Column, place.Row) for place in (note.getPosition() for note in members(sheet.Annotations))}
    runs: list[tuple[int, int, list[str]]] = []
    below = None
    for column, row, formula in cells:
        if (column, row) in commented:  # entering a run deletes its comments
            sheet.getCellByPosition(column, row).setFormula(formula)
            continue
        if (column, row) != below or row % _RUN == 0:
            runs.append((column, row, []))
        runs[-1][2].append(formula)
        below = column, row + 1
    for column, top, formulas in reversed(runs):
        block = sheet.getCellRangeByPosition(column, top, column, top + len(formulas) - 1)
        block.setFormulaArray(tuple((formula,) for formula in formulas))


def _enter_arrays(sheet: Any, cells: _Cells) -> None:
    entered: set[tuple[int, int]] = set()
    for column, row, formula in cells:
        if (column, row) not in entered:
            array = array_around(sheet, sheet.getCellByPosition(column, row))
            array.setArrayFormula(formula[1:-1])
            end = array.getRangeAddress()
            entered.update(product(range(column, end.EndColumn + 1), range(row, end.EndRow + 1)))


@contextlib.contextmanager
def _unprotected(sheet: Any) -> Iterator[None]:
    """Lifts a protection that has no password, and puts it back with its options."""
    protected = sheet.isProtected()
    if protected:
        with contextlib.suppress(Exception):  # LibreOffice's way to say that there is a password
            sheet.unprotect("")
    try:
        yield
    finally:
        if protected and not sheet.isProtected():
            sheet.protect("")


@contextlib.contextmanager
def _quietly(document: Any) -> Iterator[None]:
    """Allows edits, even to a file opened read-only, that leave it unmodified and with nothing to undo."""
    during = {"IsUndoEnabled": False, "IsAdjustHeightEnabled": False, "IsChangeReadOnlyEnabled": True}
    before = {name: document.getPropertyValue(name) for name in during}
    modified = document.isModified()
    for name, value in during.items():
        document.setPropertyValue(name, value)
    document.addActionLock()
    try:
        yield
    finally:
        document.removeActionLock()
        for name, value in before.items():
            document.setPropertyValue(name, value)
        if document.isModified() != modified:
            document.setModified(modified)
