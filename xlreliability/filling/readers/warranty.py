"""Shipments and returns, from a triangle or a list, as the rows of the warranty template."""

import datetime
import re
from dataclasses import replace

from xlreliability.cells.dates import day_number
from xlreliability.filling.options import Options
from xlreliability.filling.reading import Reading
from xlreliability.filling.source import Source
from xlreliability.filling.warranty.headers import MEANINGS, RETURNS_IN, with_worded_header
from xlreliability.filling.warranty.listing import read_list
from xlreliability.filling.warranty.lots import Lot
from xlreliability.filling.warranty.triangle import read_triangle
from xlreliability.tabular.cells import Grid, as_text
from xlreliability.tabular.doubts import Doubt, UnclearFileError
from xlreliability.templates.kit import DataTable
from xlreliability.templates.kit.inputs import Entry

_CUMULATIVE = re.compile(r"\bcum|running total|накопи|нараста|нароста", re.IGNORECASE)
_MOST_PERIODS = 240
_USUAL_LENGTH = {"months": 12, "weeks": 52, "quarters": 4, "half-years": 2, "years": 1}


def recognise(grids: list[Grid], options: Options) -> str:
    """Why the file plainly holds warranty returns, or ""."""
    source = Source([with_worded_header(grid, options) for grid in grids], MEANINGS, options)
    shipped = source.columns.headings[source.used["shipped"]]
    periods = [n for n in source.columns.free if source.columns.headings[n].text.startswith(RETURNS_IN)]
    if shipped.matches(MEANINGS["shipped"].firm) and (len(periods) > 1 or _is_list(source)):
        return f'"{shipped.text}" stands beside returns by period'
    return ""


def _is_list(source: Source) -> bool:
    return "returns" in source.used and bool({"return_periods", "ages"} & source.used.keys())


def read(table: DataTable, grids: list[Grid], options: Options) -> Reading:
    """A row for each period from the first shipment on: the lot, its size, and its returns by calendar period."""
    typed = {grid.sheet: grid for grid in grids}
    source = Source([with_worded_header(grid, options) for grid in grids], MEANINGS, options)
    grid, columns = typed[source.grid.sheet], source.columns
    if "lots" not in source.used and 0 in columns.free and source.used["shipped"] == 1:
        source.used["lots"] = 0
    texts = [heading.text for heading in columns.headings] + columns.header.remarks(source.rows)
    if said := next(filter(_CUMULATIVE.search, texts), None):
        source.doubts.append(Doubt(f'the file says "{said}"', "give each period's returns, and not running totals"))
    is_list = _is_list(source)
    lots, end, unit = (read_list if is_list else read_triangle)(source, grid)
    source.complete(source.rows)
    lots = {period: lot for period, lot in lots.items() if is_list or lot.row not in source.rejected}
    first, oldest = min(lots), max((age for lot in lots.values() for age in lot.returns), default=0)
    if max(end, *lots) - first > _MOST_PERIODS:
        raise UnclearFileError(Doubt(f"the file spans over {_MOST_PERIODS} periods", "count by longer periods"))
    unit = unit or options.time_unit or "months"
    # Where the oldest lots have no cells beyond some age, that is where their cover ended.
    ended = not is_list and 0 < oldest < end - first
    usual = _USUAL_LENGTH.get(unit, 12)
    length = oldest if ended else usual * max(1, -(-oldest // usual))
    source.notes.append(f"The warranty was taken to last {length} {unit}: correct that on the Summary sheet if not.")
    rows = [
        _row(source, lots.get(period), period - first, min(end - period, length))
        for period in range(first, max(lots) + 1)
    ]
    if len(rows) > len(lots):
        source.notes.append(f"Nothing was taken to be shipped in the {len(rows) - len(lots)} periods with no row.")
    reading = source.reading(rows, warranty_length=length, time_unit=unit)
    across = [columns.title(n).removeprefix(RETURNS_IN) for name, n in source.used.items() if name not in MEANINGS]
    return replace(reading, columns=reading.columns | ({"returns": f"{across[0]} to {across[-1]}"} if across else {}))


def _row(source: Source, lot: Lot | None, place: int, ages: int) -> tuple[Entry, ...]:
    label = source.grid.at(lot.row, source.used["lots"]) if lot and "lots" in source.used else None
    name = day_number(label) if isinstance(label, datetime.datetime) else as_text(label)
    returns = [float(lot.returns[age]) if lot else 0.0 for age in range(1, ages + 1)]
    return name or None, lot.shipped if lot else 0.0, *[None] * (place if returns else 0), *returns
