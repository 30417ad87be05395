"""What the headers of a warranty file mean."""

import re
from dataclasses import replace

from xlreliability.filling.columns.header import has_figures
from xlreliability.filling.columns.headings import Heading
from xlreliability.filling.columns.meanings import Meaning
from xlreliability.filling.options import Options
from xlreliability.tabular.cells import Cell, Grid, as_text

RETURNS_IN = "Returns in "
_PERIOD = r"(?:month|week|quarter|year|period|date|місяць|месяц|період|период|дата)"
_SHIP = r"(?:ship\w*|sale\w*|sold|deliver\w*|produc\w*|build|built|відвантаж\w*|отгру\w*|прода\w*|випу\w*|выпу\w*)"
_RETURN = r"(?:return\w*|claim\w*|fail\w*|поверн\w*|возвра\w*|рекламац\w*|відмов\w*|отказ\w*)"
_UNITS = r"(?:units?|qty|quantity|count|number|no|of|total|volume|шт|кількість|количество)"
MEANINGS = {
    "lots": Meaning(
        "lots",
        "Lot",
        "names",
        firm=rf"{_SHIP} {_PERIOD}|{_PERIOD}(?: of)? {_SHIP}|lots?|batch|cohort|партія|партия",
        weak=_PERIOD,
    ),
    "shipped": Meaning(
        "shipped",
        "Shipped",
        "numbers",
        True,
        firm=rf"(?:{_UNITS} )*(?:{_SHIP}|in service)(?: {_UNITS})*|(?:lot|batch) size",
        weak=rf"{_UNITS}(?: {_UNITS})*",
    ),
    "return_periods": Meaning(
        "return_periods", "Return period", "names", firm=rf"{_RETURN} {_PERIOD}|{_PERIOD}(?: of)? {_RETURN}"
    ),
    "ages": Meaning("ages", "Age", "numbers", firm=r"mis|(?:months?|weeks?|periods?) in service|age(?: \w+)?"),
    "returns": Meaning("returns", "Returns", "numbers", firm=rf"(?:{_UNITS} )*{_RETURN}(?: {_UNITS})*"),
}


def names_periods(heading: Heading) -> bool:
    """Whether the numbers under this header count periods, as those of a batch need not."""
    return any(re.fullmatch(_PERIOD, word) for word in heading.words)


def with_worded_header(grid: Grid, options: Options) -> Grid:
    """The grid with words for the periods in its header, which would otherwise pass for a record."""

    def heads_shipped(cell: Cell) -> bool:
        return isinstance(cell, str) and (
            cell in options.columns.values() or bool(MEANINGS["shipped"].strength(Heading(cell)))
        )

    for row, cells in enumerate(grid.rows[:200]):
        if len(cells) > 2 and any(map(heads_shipped, cells)):
            worded = [RETURNS_IN + as_text(cell) if has_figures([cell]) else cell for cell in cells]
            return replace(grid, rows=[*grid.rows[:row], worded, *grid.rows[row + 1 :]])
    return grid
