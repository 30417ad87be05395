"""Where OFFSET and INDIRECT lead. The calculator does not say, and reads a formula's own cell there as empty."""

from bisect import bisect_left
from collections.abc import Callable, Iterable
from typing import Any

from xlreliability.cells.values import CellError
from xlreliability.headless.addresses import LAST_ROW, Area, Place
from xlreliability.headless.builtins.arguments import logical
from xlreliability.headless.engine.calculator import CIRCULAR, from_engine, to_engine
from xlreliability.headless.errors import FormulaError
from xlreliability.headless.names import Range
from xlreliability.headless.rewrite.workbook_context import WorkbookContext
from xlreliability.headless.runtime.indirect import plain_address
from xlreliability.headless.runtime.range_cache import key_of, range_of
from xlreliability.headless.xlsx import references


def _range(address: Any) -> Range | None:
    """The cells of what `plain_address` gave, or None for anything else."""
    alias, mark, cells = address.partition("!") if type(address) is str else ("", "", "")
    sheet, area = references.aliased_sheet(alias + mark), Area.parse(cells)
    return Range(sheet, area) if sheet is not None and area else None


def _key(sheet: float, *where: Any) -> str | bool:
    """FALSE where the reference is an error."""
    return all(type(x) in (int, float) for x in where) and key_of(int(sheet), Area.at(*map(int, where)))


class DynamicRefs:
    """`cycles` gathers the formulas that reach themselves. Fault: dynamic-cycle."""

    def __init__(self, workbook: WorkbookContext) -> None:
        self._workbook = workbook
        self._last_row = workbook.last_row
        self._reached: set[tuple[Place, Range | None]] = set()  # None where it could be anywhere
        self.cycles: set[Place] = set()

    def functions(self) -> dict[str, Callable[..., Any]]:
        return {
            "_INDIRECT": self._indirect,
            "_OFFSET": self._offset,
            "_ANYWHERE": lambda sheet, row, column, value: self._note((int(sheet), row, column), None, False, value),
            "_KEY": _key,
            "_TEXT_KEY": lambda address: key_of(*cells) if (cells := _range(address)) else False,
            "_IN_USE": self._in_use,
            "_LEFT_OFF": lambda key: float(max(range_of(key).area.height - self._last_row - 1, 0)),
            "_IS_COLUMNS": lambda key: type(key) is str and range_of(key).area.height == LAST_ROW,
        }

    def reaching(self, places: Iterable[Place]) -> set[Place]:
        """The formulas that reach one of these cells, or may."""
        rows: dict[int, dict[int, list[int]]] = {}
        for sheet, row, column in sorted(places):
            rows.setdefault(sheet, {}).setdefault(column, []).append(row)

        def holds_one(sheet: int, area: Area) -> bool:
            inside = (found for column, found in rows.get(sheet, {}).items() if area.left <= column <= area.right)
            return any(bisect_left(found, area.top) < bisect_left(found, area.bottom + 1) for found in inside)

        return {place for place, cells in self._reached if rows and (cells is None or holds_one(*cells))}

    def _note(self, place: Place, cells: Range | None, is_read: float, value: Any) -> Any:
        self._reached.add((place, cells))
        if not (is_read and cells and cells.sheet == place[0] and cells.area.holds(*place[1:])):
            return value
        self.cycles.add(place)
        return to_engine(CellError(CIRCULAR))

    def _in_use(self, key: str) -> str:
        """The address of a key's cells, down to a height beyond which every sheet is empty."""
        sheet, area = range_of(key)
        cut = area._replace(bottom=min(area.bottom, area.top + self._last_row))
        return f"{references.sheet_alias(sheet)}!{cut.absolute}"

    def _indirect(self, sheet: float, row: int, column: int, is_read: float, text: Any, a1_style: Any = True) -> Any:
        place = int(sheet), row, column
        try:
            text = (
                plain_address(text, logical(from_engine(a1_style)), place, self._workbook)
                if type(text) is str
                else text
            )
        except FormulaError:
            return "none!A1"  # gives #REF!, where an error in its place would give #VALUE!
        return self._note(place, _range(text), is_read, text)

    def _offset(self, sheet: float, row: int, column: int, is_read: float, *given: Any) -> Any:
        """`given` is the reference's sheet, top, left, height and width, and then the other arguments of OFFSET."""
        cells = None
        if all(type(x) in (int, float, type(None)) for x in given):
            at, top, left, height, width, down, across, tall, wide = (int(x or 0) for x in (*given, 0, 0)[:9])
            cells = Range(at, Area.at(top + down, left + across, tall or height, wide or width))
        return self._note((int(sheet), row, column), cells, is_read, given[5])
