"""One workbook, from its path to its report."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from xlreliability import files
from xlreliability.errors import InputError
from xlreliability.headless.pipeline import recalc_bytes
from xlreliability.headless.report import Report
from xlreliability.headless.xlsx.openpyxl_books import openpyxl_bytes
from xlreliability.headless.xlsx.package import Package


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


def check_suffix(data: bytes, out: files.PathLike) -> None:
    """Excel refuses to open a workbook whose name ends unlike its kind."""
    suffix = Package(data).suffix()
    if Path(out).suffix.lower() != suffix:
        raise InputError(f"it is an {suffix} workbook, so Excel would not open it as {out}; end that name in {suffix}")
