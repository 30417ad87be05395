"""Reads a CSV, TSV or workbook, as people save them, into a grid of cells."""

from xlreliability.errors import InputError
from xlreliability.files import PathLike, read_file
from xlreliability.headless import SAVE_AS_XLSX
from xlreliability.tabular import delimited
from xlreliability.tabular.cells import Grid
from xlreliability.tabular.decoding import decode
from xlreliability.tabular.doubts import Answer, Doubt, UnclearFileError
from xlreliability.tabular.other_workbooks import COMPOUND_FILE, is_other_workbook, read_other_sheets
from xlreliability.tabular.sheets import read_sheets

# The workbook reader names a zip or a PDF that it cannot read.
_NOT_TEXT = (b"PK\x03\x04", b"PK\x05\x06", COMPOUND_FILE, b"%PDF")
_MARKUP = ("<?xml", "<html", "<!doctype", "<table")


def read_grid(
    path: PathLike, *, sheet: str | None = None, encoding: str | None = None, delimiter: str | None = None
) -> Grid:
    """The file's one table. Its `rows` hold the cells. An `InputError` from here does not name the file."""
    grids = read_grids(path, sheet=sheet, encoding=encoding, delimiter=delimiter)
    grids = [grid for grid in grids if not grid.hidden] or grids
    if len(grids) > 1:
        raise several_sheets(grids)
    return grids[0]


def read_grids(
    path: PathLike, *, sheet: str | None = None, encoding: str | None = None, delimiter: str | None = None
) -> list[Grid]:
    """A grid for a text file, or for each sheet that is not empty. The content tells which, not the file's name."""
    data = read_file(path)
    if data.startswith(_NOT_TEXT):
        grids = read_other_sheets(data) if is_other_workbook(data) else read_sheets(data)
        grids = grids if sheet is None else [_named(grids, sheet)]
    elif sheet is not None:
        raise InputError("the file is text and has no sheets; leave out --sheet")
    else:
        grids = [_text_grid(data, encoding, delimiter)]
    if not any(grid.rows for grid in grids):
        raise InputError(f"the {'file' if sheet is None else 'sheet'} is empty; give one with a header and rows")
    return [grid for grid in grids if grid.rows]


def several_sheets(grids: list[Grid]) -> InputError:
    """The question of which sheet to read."""
    answers = [Answer(f"it is {grid.sheet}", sheet=grid.sheet) for grid in grids]
    problem = f"the sheets {_listed(grids)} could each hold the data"
    return UnclearFileError(Doubt(problem, "save the right one in a file of its own", answers))


def _text_grid(data: bytes, encoding: str | None, delimiter: str | None) -> Grid:
    text, code_page = decode(data, encoding)
    if text[:100].lstrip().lower().startswith(_MARKUP):
        raise InputError(f"the file is a web page or XML text, not a table; {SAVE_AS_XLSX}")
    notes = (f"The text was read as {code_page.title()}; --encoding names another code page.",) if code_page else ()
    return delimited.split(text, delimiter, notes)


def _named(grids: list[Grid], sheet: str) -> Grid:
    for grid in grids:
        if grid.sheet.strip().casefold() == sheet.strip().casefold():
            return grid
    raise InputError(f'there is no sheet "{sheet}"; give --sheet one of {_listed(grids)}')


def _listed(grids: list[Grid]) -> str:
    return ", ".join(f'"{grid.sheet}"' for grid in grids)
