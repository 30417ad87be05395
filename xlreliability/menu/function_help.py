"""Function help: the reference as a workbook, so that it opens in the spreadsheet and needs no network."""

import io
import math
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from xlreliability.cells.arguments import Argument
from xlreliability.cells.results import Result
from xlreliability.functions import FUNCTIONS, Function, example_formula
from xlreliability.generate.reference import accepts, default_text, family
from xlreliability.menu import formulas, requests
from xlreliability.menu.requests import Steps

_WIDTHS = (30, 100)  # of the two columns, in characters
_LINE = 15  # points
_BLUE = "#1F4E79"
_INTRODUCTION = (
    "Click a name for its arguments and an example. [x] is optional. Times are in any one unit, and probabilities are "
    "fractions. Where your spreadsheet separates arguments with semicolons, type those in place of the commas."
)


def show_help() -> Steps[None]:
    """Opens the reference, at the function in the selected cell if it has one."""
    names: list[str] = []
    for place in (yield from requests.read()):
        formula, _ = yield from requests.formula_at(place)
        names += formulas.called(formula)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder, "Function help.xlsx")
        path.write_bytes(help_workbook(next((name for name in names if name in FUNCTIONS), None)))
        yield from requests.open_copy(path)


def help_workbook(opened_at: str | None = None) -> bytes:
    """An index, and a sheet with an entry for each function. It holds only text."""
    import xlsxwriter

    file = io.BytesIO()
    book = xlsxwriter.Workbook(file, {"in_memory": True})
    text = book.add_format({"text_wrap": True, "valign": "top"})
    label = book.add_format({"bold": True, "valign": "top"})
    link = book.add_format({"font_color": _BLUE, "underline": True, "valign": "top"})
    title = book.add_format({"bold": True, "font_color": "white", "bg_color": _BLUE})
    index, reference = book.add_worksheet("Functions"), book.add_worksheet("Reference")
    for sheet in (index, reference):
        sheet.hide_gridlines(2)
        sheet.fit_to_pages(1, 0)
        for column, width in enumerate(_WIDTHS):
            sheet.set_column(column, column, width)
    rows = {index: 0, reference: 0}

    def add(sheet: Any, left: str, right: str, heading: bool = False) -> int:
        """Writes a row, tall enough for its text, and returns its number counted from 0."""
        row = rows[sheet] = rows[sheet] + heading * (rows[sheet] > 0)
        sheet.write_string(row, 0, left, title if heading else label)
        sheet.write_string(row, 1, right, title if heading else text)
        sheet.set_row(row, _LINE * max(1, math.ceil(len(right) / _WIDTHS[1])) + 3)
        rows[sheet] += 1
        return row

    add(index, "Function help", _INTRODUCTION)
    subject = ""
    for name, function in FUNCTIONS.items():
        if subject != (subject := family(function)):
            add(index, "", subject, heading=True)
        top = add(reference, name, "", heading=True)
        for left, right in _entry(function):
            add(reference, left, right)
        target = f"internal:Reference!A{top + 1}:B{rows[reference]}"
        index.write_url(add(index, name, function.summary), 0, target, link, name)
        if name == opened_at:
            reference.activate()
            reference.set_top_left_cell(top, 0)
            reference.set_selection(top, 0, top, 0)
    book.close()
    return file.getvalue()


def _entry(function: Function) -> Iterator[tuple[str, str]]:
    yield "Type", f"={function.syntax}"
    yield "Result", function.summary
    if function.result is not Result.NUMBER:
        yield "", f"It is {function.result.value}. Where results do not spill, enter it with Ctrl+Shift+Enter."
    for paragraph in filter(None, function.notes.split("\n\n")):
        yield "", " ".join(paragraph.replace("`", "").split())
    yield from ((f"    {argument.name}", _described(argument)) for argument in function.arguments)
    example = function.example
    value = example.expected if isinstance(example.expected, str) else f"{example.expected:.6g}"
    where = "" if function.result is Result.NUMBER else " in row {}, column {}".format(*example.at)
    yield "Example", example_formula(function)
    yield "", f"This gives {value}{where}. {example.meaning.replace('`', '')}"


def _described(argument: Argument) -> str:
    default = f" Default: {text}." if (text := default_text(argument)) else " Optional." * argument.optional
    return f"{argument.help}. Takes {accepts(argument)}.{default}"
