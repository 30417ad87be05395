"""Turns a settled calculation into its report."""

from collections.abc import Iterator
from typing import NamedTuple

from xlreliability.cells.values import CellError, Grid
from xlreliability.headless.addresses import Area, Place
from xlreliability.headless.diagnose.compatibility import Compatibility
from xlreliability.headless.diagnose.errors import Errors
from xlreliability.headless.engine.calculator import as_result
from xlreliability.headless.report import Report, SheetValues
from xlreliability.headless.runtime.calculation import Calculation

_FORMULA_REPLACED = "an input has replaced this cell's formula; if that was not meant, set the cells that it used"
_AS_DISPLAYED = "it is set to round values to the precision displayed, which was not done; turn that off in Excel"
_NOT_TRACED = "too many cells depend on those not calculated to name them all; rely on no result until those are mended"
_NOT_FOLLOWED = "too many cells depend on those warned of to name them all; check the results in Excel"


class Diagnosis(NamedTuple):
    """The report, and what saving needs besides."""

    report: Report
    sheets: list[SheetValues]
    uncalculated: set[Place]
    calls_ours: bool


def diagnose(calculation: Calculation) -> Diagnosis:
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
    warnings = _warnings(calculation, errors)
    report = Report(book.directory, sheets, names, {book.label(at): error for at, error in in_cells.items()}, warnings)
    return Diagnosis(report, sheets, errors.uncalculated, calculation.copy.found.calls_ours)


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


def _warnings(calculation: Calculation, errors: Errors) -> dict[str, list[str]]:
    book, calls = calculation.copy.workbook.book, calculation.calls
    may_differ = {*calculation.copy.found.may_differ, *calls.supplied.warnings}
    followed = Compatibility(may_differ, errors.uncalculated, calculation.calculator.dependents, calls.dynamic_refs)
    general = [_AS_DISPLAYED] * book.precision_as_displayed
    general += [_NOT_TRACED] * (not errors.traced) + [_NOT_FOLLOWED] * (not followed.followed)
    warnings = {book.label(place): [_FORMULA_REPLACED] for place in book.replaced}
    warnings |= {"workbook": general} if general else {}
    for place, warning in sorted([*_own_warnings(calculation), *followed.warnings(book.label)]):
        warnings.setdefault(book.label(place), []).append(warning)
    return warnings


def _own_warnings(calculation: Calculation) -> Iterator[tuple[Place, str]]:
    calls, layout = calculation.calls, calculation.layout
    yield from ((place, warning) for place, found in calculation.copy.found.warnings.items() for warning in found)
    yield from ((place, warning) for place, found in calls.supplied.warnings.items() for warning in found)
    for place, (height, width) in calls.cut_short.items():
        if height * width > 1:
            remedy = "pick a value with INDEX, or enter it as an array formula or a spill"
            yield place, f"this plain formula shows only the first of {height:,}×{width:,} values; {remedy}"
    for place, area in layout.written.items():
        result = calls.arrays.get(place, [[None]])
        if place not in layout.dynamic and (len(result) > area.height or len(result[0]) > area.width):
            needed = Area.at(area.top, area.left, len(result), len(result[0]))
            yield place, f"the array formula in {area} shows only part of its result; enter it over {needed}"
