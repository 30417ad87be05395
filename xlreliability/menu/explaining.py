"""Why this error? The cell is calculated again while its calls are overheard, so the reason is its own and current.

An error that a cell only passes on is followed back through its precedents.
"""

from collections import deque
from dataclasses import dataclass
from difflib import get_close_matches

from xlreliability.cells.values import Cell, CellError, Grid, as_grid, errors_in
from xlreliability.functions import FUNCTIONS, error_log
from xlreliability.menu import formulas, requests
from xlreliability.menu.requests import Place, Steps

_MOST_CELLS = 200
_MOST_REASONS = 4
_MEANINGS = {
    "#DIV/0!": "its formula divides by 0 or by a blank cell; check the divisor",
    "#REF!": "its formula refers to a cell that was deleted, or that lies outside a range; correct the reference",
    "#NAME?": "its formula has a word that is no function and no defined name; check the spelling, and quote any text",
    "#N/A": "its formula found no value; check what it looks up",
    "#NUM!": "its formula has a number that the calculation does not allow, or a result too large; check its inputs",
    "#VALUE!": "its formula has text where a number belongs, or ranges of different sizes; check its inputs",
    "#NULL!": "its formula has a space between two ranges; put a colon or a separator there",
    "#SPILL!": "its result needs cells that are not empty, or lies in a table; clear them, or move the formula",
    "Err:504": "a function in its formula has too many arguments, or a wrong one; see Function help",
    "Err:509": "an operator is missing, or a call decides an IF; if so, put the call in a cell of its own",
    "Err:522": "its formula depends on its own result; break the circle",
}
_UNKNOWN = "the spreadsheet itself raised the error; see its own help"
_SPARE_CELL = "the array formula covers more cells than the result has; this is harmless"


@dataclass(frozen=True)
class _Cause:
    """The cell in which an error arises. `ours` says that the reasons came from our functions."""

    place: Place
    value: Cell
    reasons: list[str]
    ours: bool = False


def explain_error() -> Steps[None]:
    """Tells why the selected cell shows an error, or which error lies behind its text."""
    selected = yield from requests.read()
    if not selected:
        yield from requests.tell("Select a cell that shows an error, then choose this command again.")
        return
    ((place, value),) = selected.items()
    search = _Search()
    cause = yield from (search.origin if isinstance(value, CellError) else search.hidden)(place, value)
    paragraphs = [_worded(place, cause)]
    if isinstance(value, CellError) and not (cause and cause.ours):
        answers = (yield from requests.read(place.sheet, "result_answer")).values()
        paragraphs += [f"The workbook says: {text}" for text in answers if str(text).startswith("No answer")]
    yield from requests.tell("\n\n".join(paragraphs))


def _worded(place: Place, cause: _Cause | None) -> str:
    if cause is None:
        return f"{place.address} shows no error."
    source = cause.place.address + ("" if cause.place.sheet == place.sheet else f" on sheet {cause.place.sheet}")
    error = f"{cause.value.code} in {source}" if isinstance(cause.value, CellError) else f"error hidden in {source}"
    opening = f"The {error} has this cause:" if cause.place == place else f"{place.address} depends on the {error}."
    more = len(cause.reasons) - _MOST_REASONS
    sentences = [f"{reason[0].upper()}{reason[1:]}." for reason in cause.reasons[:_MOST_REASONS]]
    return "\n\n".join([opening, *sentences, *[f"There are {more:,} more reasons."] * (more > 0)])


class _Search:
    """A walk through precedents that visits no cell twice."""

    def __init__(self) -> None:
        self._seen: set[Place] = set()

    def origin(self, place: Place, value: Cell) -> Steps[_Cause]:
        """Where the error that a cell shows arises."""
        assert isinstance(value, CellError)
        formula, reasons = yield from self._own_reasons(place, value)
        if reasons:
            return _Cause(place, value, reasons, ours=True)
        if not formula:
            return _Cause(place, value, ["the error was typed or pasted there, with no formula; replace it"])
        inputs = yield from self._precedents(place, formula)
        errors = [(other, cell) for other, cell in inputs.items() if isinstance(cell, CellError)]
        # Calc gives an error of its own for a range that holds any.
        passed = [each for each in errors if each[1].code == value.code or value.code == "Err:504"]
        if passed and len(self._seen) < _MOST_CELLS:
            return (yield from self.origin(*passed[0]))
        return _Cause(place, value, [(yield from _other_reason(place, value, formula))])

    def hidden(self, place: Place, value: Cell) -> Steps[_Cause | None]:
        """The nearest error behind a cell that shows none. Only text, such as "No answer", is followed back."""
        waiting, other_cause = deque([(place, value)]), None
        while waiting and len(self._seen) < _MOST_CELLS:
            here, cell = waiting.popleft()
            if here in self._seen:
                continue
            if isinstance(cell, CellError):
                cause = yield from self.origin(here, cell)
                if cause.ours:
                    return cause
                other_cause = other_cause or cause
                continue
            formula, reasons = yield from self._own_reasons(here, cell)
            if reasons:
                return _Cause(here, cell, reasons, ours=True)
            if not isinstance(value, float):
                waiting += (yield from self._precedents(here, formula)).items()
        return other_cause

    def _own_reasons(self, place: Place, value: Cell) -> Steps[tuple[str, list[str]]]:
        """The cell's formula, and the reasons that its calls give, but for errors that they only pass on."""
        self._seen.add(place)
        formula, first = yield from requests.formula_at(place)
        if not formula or not (isinstance(value, CellError) or FUNCTIONS.keys() & formulas.called(formula)):
            return formula, []
        with error_log.overheard() as results:
            fault = yield from requests.recalculate(place)
        if fault:
            return formula, [fault]
        if not isinstance(value, CellError):  # a table may hold errors that do no harm
            results = [(name, result) for name, result in results if isinstance(result, CellError)]
        elif results and formulas.is_one_call(formula) and isinstance(results[-1][1], list):
            grid: Grid = results[-1][1]
            row = place.row - first.row if len(grid) > 1 else 0  # a single row or column is repeated
            column = place.column - first.column if len(grid[0]) > 1 else 0
            if row >= len(grid) or column >= len(grid[0]):
                return formula, [_SPARE_CELL]
            name, element = results[-1][0], grid[row][column]
            results = results[:-1] if _is_passed_on(element) else [(name, as_grid(element))]
        reasons = [
            f"{name}: {error.reason}"
            for name, result in results
            for error in errors_in(result)
            if not _is_passed_on(error) and (not isinstance(value, CellError) or value.code in (error.code, "Err:504"))
        ]
        return formula, list(dict.fromkeys(reasons))

    def _precedents(self, place: Place, formula: str) -> Steps[dict[Place, Cell]]:
        found: dict[Place, Cell] = {}
        for sheet, reference in formulas.references(formula, place.sheet):
            found |= yield from requests.read(sheet, reference)
        return {other: cell for other, cell in found.items() if other not in self._seen}


def _is_passed_on(cell: Cell) -> bool:
    return isinstance(cell, CellError) and f" holds {cell.code};" in cell.reason


def _other_reason(place: Place, error: CellError, formula: str) -> Steps[str]:
    """The reason for an error that no call of ours gave. A call that is merely not bound is mended."""
    names = formulas.called(formula)
    if error.code == "#N/A" and "NA" in names:
        return "its formula gives #N/A on purpose, where there is no value to show"
    if error.code == "#NAME?":
        if FUNCTIONS.keys() & names:
            yield from requests.connect()
            if (yield from requests.read(place.sheet, place.address)).get(place) != error:
                return "its formula was not connected to xlreliability; that has been mended in the whole workbook"
        for name in names:
            if "_" in name and name not in FUNCTIONS and (close := get_close_matches(name, FUNCTIONS, 1, 0.8)):
                return f"there is no function {name}; the nearest is {close[0]}"
    return _MEANINGS.get(error.code, _UNKNOWN)
