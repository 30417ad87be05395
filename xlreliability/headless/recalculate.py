"""One workbook, from its bytes or its path to its report."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from xlreliability import files
from xlreliability.errors import InputError
from xlreliability.headless.book import Book
from xlreliability.headless.calculation import Calculation
from xlreliability.headless.inputs import type_in
from xlreliability.headless.openpyxl_books import openpyxl_bytes
from xlreliability.headless.package import Package
from xlreliability.headless.report import Report, SheetValues
from xlreliability.headless.save import saved

_FORMULA_REPLACED = "an input has replaced this cell's formula; if that was not meant, set the cells that it used"


def recalc(
    path: files.PathLike | Any,
    out: files.PathLike | None = None,
    inputs: Mapping[str, Any] | None = None,
    *,
    portable: bool = False,
) -> Report:
    """Recalculates an .xlsx or .xlsm file, or an `openpyxl.Workbook`, which stays as it is.

    `inputs` maps a defined name, `Sheet!A1` or a range to a value or to rows of values; None clears a cell.
    The workbook is saved, with those inputs and fresh results, only if `out` is given. `portable` saves our
    functions under their plain names. A file or input that cannot be used raises `InputError`.
    """
    is_path = isinstance(path, str | os.PathLike)
    try:
        data = files.read_file(path) if is_path else openpyxl_bytes(path)
        if out is not None:
            check_suffix(data, out)
        report, result = recalc_bytes(data, inputs, save=out is not None, portable=portable)
    except InputError as fault:
        raise InputError(f"{os.fspath(path)}: {fault}" if is_path else str(fault)) from None
    if out is not None and result is not None:
        files.write_atomically(out, result)
    return report


def recalc_bytes(
    data: bytes, inputs: Mapping[str, Any] | None = None, *, save: bool = False, portable: bool = False
) -> tuple[Report, bytes | None]:
    """`recalc` with no disk: the report, and with `save` the recalculated file."""
    book = Book(data)
    replaced = type_in(book, inputs or {})
    calculation = Calculation(book)
    report = _report(calculation, replaced)
    return report, saved(calculation, report, bool(replaced), portable) if save else None


def check_suffix(data: bytes, out: files.PathLike) -> None:
    """Excel refuses to open a workbook whose name ends unlike its kind."""
    suffix = Package(data).suffix()
    if Path(out).suffix.lower() != suffix:
        raise InputError(f"it is an {suffix} workbook, so Excel would not open it as {out}; end that name in {suffix}")


def _report(calculation: Calculation, replaced: list[str]) -> Report:
    book = calculation.book
    sheets = [
        SheetValues(
            sheet.formulas.rows,
            sheet.formulas.columns,
            results.values,
            dict.fromkeys(calculation.layout.old_cells(index)) | results.further,
            sheet.rows,
            book.strings,
            book.date1904,
        )
        for index, (sheet, results) in enumerate(zip(book.sheets, calculation.sheets, strict=True))
    ]
    warnings = {label: [_FORMULA_REPLACED] for label in replaced} | calculation.warnings
    errors = {book.directory.label(place): error for place, error in calculation.errors.items()}
    return Report(book.directory, sheets, calculation.names, errors, warnings)
