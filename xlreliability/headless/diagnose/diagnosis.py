"""Turns a settled calculation into its report."""

from collections.abc import Iterable
from typing import NamedTuple

from xlreliability.cells.values import CellError, Grid
from xlreliability.headless.addresses import Place
from xlreliability.headless.diagnose import compatibility, witness
from xlreliability.headless.diagnose.errors import Errors
from xlreliability.headless.diagnose.witness import Disputes
from xlreliability.headless.engine.calculator import as_result
from xlreliability.headless.report import Report, SheetValues
from xlreliability.headless.runtime.calculation import Calculation


class Diagnosis(NamedTuple):
    """The report, and what saving and further cases need besides."""

    report: Report
    sheets: list[SheetValues]
    uncalculated: set[Place]
    changed: list[Iterable[int]]  # by sheet, the formulas whose stored result is to be replaced
    calls_ours: bool
    disputes: Disputes


def diagnose(calculation: Calculation, disputes: Disputes | None = None) -> Diagnosis:
    """Where inputs were set, give the `disputes` of the untouched workbook."""
    book, calls = calculation.copy.workbook.book, calculation.calls
    dependents, names_sheet = calculation.calculator.dependents, len(book.sheets)
    errors = Errors(
        _errors_found(calculation), calls, calculation.layout.blocked, dependents, book.label, book.iterates
    )
    in_cells = {place: error for place, error in errors.by_cell.items() if place[0] < names_sheet}
    sheets = _sheet_values(calculation, in_cells)
    names = {
        name: _name_value((names_sheet, row, 1), calculation, errors) for row, name in enumerate(book.formula_names, 1)
    }
    disputes = witness.disputes(calculation, errors.uncalculated) if disputes is None else disputes
    warnings = compatibility.warnings(calculation, errors, disputes)
    report = Report(book.directory, sheets, names, {book.label(at): error for at, error in in_cells.items()}, warnings)
    # A cell that was not calculated shows an error, though the calculator may have come to its stored number.
    changed: list[Iterable[int]] = [
        range(len(results.values)) if errors.uncalculated else results.changed for results in calculation.sheets
    ]
    return Diagnosis(report, sheets, errors.uncalculated, changed, calculation.copy.found.calls_ours, disputes)


def _errors_found(calculation: Calculation) -> dict[Place, CellError]:
    book = calculation.copy.workbook.book
    places = [(len(book.sheets), row + 1, 1) for row in range(len(book.formula_names))]
    named = zip(places, calculation.calculator.values(len(book.sheets), [place[1:] for place in places]), strict=True)
    return dict(calculation.results(CellError)) | {place: value for place, value in named if type(value) is CellError}


def _sheet_values(calculation: Calculation, errors: dict[Place, CellError]) -> list[SheetValues]:
    book = calculation.copy.workbook.book
    sheets = []
    for sheet, results, old in zip(book.sheets, calculation.sheets, book.old_array_cells, strict=True):
        cells = sheet.formulas.rows, sheet.formulas.columns, list(results.values), dict.fromkeys(old) | results.further
        sheets.append(SheetValues(*cells, sheet.rows, book.strings, book.date1904))
    for (index, row, column), error in errors.items():
        if (row, column) in calculation.sheets[index].further:
            sheets[index].further[row, column] = error
        else:
            sheets[index].values[book.sheets[index].formulas.index[row, column]] = error
    return sheets


def _name_value(place: Place, calculation: Calculation, errors: Errors) -> Grid:
    if place in errors.uncalculated or place not in calculation.calls.arrays:
        return [[errors.by_cell[place]]]
    values = [[errors.explained(as_result(cell)) for cell in cells] for cells in calculation.calls.arrays[place]]
    values[0][0] = errors.by_cell.get(place, values[0][0])
    return values
