"""The calls that read the log. Every other cell of the workbook is drawn from their results."""

from dataclasses import replace
from functools import cache
from typing import NamedTuple

from xlreliability.cells.values import as_grid
from xlreliability.functions import FUNCTIONS, example_cells
from xlreliability.functions.orders.settings import Settings
from xlreliability.templates.kit import Field, Sheet, rows_of
from xlreliability.templates.kit.style import TEXT
from xlreliability.templates.kit.words import typed_percent

FIGURE = "[>=100]#,##0;[=0]0;#,##0.0"
LIFE = "[>=100]#,##0;[>=10]0.0;0.00"

DATED = 'TRIM(time_basis)="dates"'
READ = "[orders.readable]=1"
PRICED = "[orders.readable]*[terms.readable]=1"
SHOWN = '[problem]=""'
# The orders that name no part may be no more than inspections.
PART_SHOWN = f'AND({SHOWN},OR([@parts.pattern]<>"no part named",N([@parts.failures])>0,[#]=1))'
BAND = f'={typed_percent("confidence_level")}&" bounds"'
_LOG = "[orders.body],[settings.both],other_assets"
_LEAST_ASSETS, _LEAST_PARTS, _TO_SPARE = 300, 40, 20


class Size(NamedTuple):
    """What a log holds, by which its tables are sized."""

    assets: int
    parts: list[str | float]

    @property
    def asset_rows(self) -> int:
        return max(_LEAST_ASSETS, self.assets + _TO_SPARE)

    @property
    def part_rows(self) -> int:
        return max(_LEAST_PARTS, len(self.parts) + _TO_SPARE)


@cache
def labels(function: str) -> tuple[str, ...]:
    """The headings of a function's table, or the labels of its pairs."""
    grid = as_grid(FUNCTIONS[function].evaluate(*example_cells(FUNCTIONS[function])))
    return tuple(row[0] for row in grid) if function == "ORDERS_SUMMARY" else tuple(grid[0])


def figure(label: str) -> str:
    """The cell of one of the summary's figures. It is empty where the log does not give that one."""
    return f"[figure.{label}]"


def call(function: str, rows: int, more: str = "", when: str = READ) -> str:
    """The array formula that shows so many rows of a function's table."""
    return rows_of(f"{function}({_LOG},{rows}{more})", rows, when)


def whole(function: str, rows: int, more: str = "", when: str = READ) -> Field:
    """A function's table under its own headings, which are also the columns' keys."""
    return Field("all", labels(function), call(function, rows, more, when), "General", columns=labels(function))


def add(sheet: Sheet, size: Size) -> None:
    values = [f'=IF(ISBLANK({name}),"",{name})' for name in Settings._fields]
    fields = [Field("label", "Setting", Settings._fields, TEXT), Field("value", "Value", values, "General")]
    sheet.table("settings", "The settings", len(values), fields)
    sheet.book.places.add("settings.both", replace(sheet.book.places["settings.label"], width=2))
    pairs = f'{{=IF([orders.entries]>0,IFERROR(ORDERS_SUMMARY({_LOG}),""),"")}}'
    fields = [Field("all", ("Figure", "Value"), pairs, "General", columns=("label", "value"))]
    sheet.table("summary", "The log in sum", len(labels("ORDERS_SUMMARY")), fields)
    for down, label in enumerate(labels("ORDERS_SUMMARY")):
        sheet.book.places.add(f"figure.{label}", sheet.book.places["summary.value"].cell(down))
    fields = [whole("ORDERS_BY_PART", size.part_rows), Field("name", "Name", '=[@part]&""', TEXT)]
    sheet.table("parts", "By part", size.part_rows, fields)
