"""The range cache: ranges that are handed to Python once, however many formulas use them.

A formula names such a range by a key, and hands it over only if nothing is cached under that key. It still refers to
the range, so the calculator works the range out first.
"""

from collections import OrderedDict
from collections.abc import Callable, Mapping
from typing import Any

from xlreliability.cells.values import CellError
from xlreliability.headless.addresses import Area
from xlreliability.headless.builtins.table import Table, Top
from xlreliability.headless.engine.calculator import UNSUPPORTED, Calculator, as_result, from_engine, to_engine
from xlreliability.headless.names import Range
from xlreliability.headless.rewrite.expr import ConstantRange
from xlreliability.headless.rewrite.helpers import RANGE_KEY
from xlreliability.headless.rewrite.workbook_context import WorkbookContext

_TOP = "\x7f^"  # goes on with a number of rows, and the key of the range whose top they are
_MOST_CELLS = 3_000_000
_ALWAYS_KEPT = 32  # the latest ranges, which a formula may be about to use
_NOT_CACHED = to_engine(CellError("#N/A"))


def key_of(sheet: int, area: Area) -> str:
    return f"{RANGE_KEY}{sheet}!{area}"


def range_of(key: str) -> Range:
    """The reverse of `key_of`."""
    sheet, _, cells = key.removeprefix(RANGE_KEY).partition("!")
    area = Area.parse(cells)
    assert area is not None
    return Range(int(sheet), area)


class RangeCache:
    """With `reuse` off, every formula hands its ranges over afresh. Those that are `constant` are read at once."""

    def __init__(self, calculator: Calculator, constant: Mapping[str, ConstantRange], reuse: bool) -> None:
        self.reuse = reuse
        self._calculator = calculator
        self.constant = {key: Table(calculator.cells(at.sheet, at.area), at.empty_rows) for key, at in constant.items()}
        self._tables: OrderedDict[str, Table] = OrderedDict()
        self._reused: set[str] = set()
        self._cells = 0

    def functions(self) -> dict[str, Callable[..., Any]]:
        return {"_CACHED": self._cached, "_CACHE": self._cache, "_TOP": lambda key, rows: f"{_TOP}{rows:.0f}{key}"}

    def _cached(self, key: str) -> Any:
        if not self.reuse or key not in self._tables:
            return _NOT_CACHED
        self._tables.move_to_end(key)
        self._reused.add(key)
        return key

    def _cache(self, key: str, empty_rows: float, cells: Any) -> Any:
        self._drop(key)
        self._tables[key] = table = Table(from_engine(cells if type(cells) is list else [[cells]]), int(empty_rows))
        self._cells += len(table.rows) * table.width
        while self._cells > _MOST_CELLS and len(self._tables) > _ALWAYS_KEPT:
            self._drop(next(iter(self._tables)))
        return key

    def _drop(self, key: str) -> None:
        if table := self._tables.pop(key, None):
            self._cells -= len(table.rows) * table.width

    def argument(self, given: Any) -> Any:
        """An argument as a supplied function takes it."""
        if type(given) is str and given.startswith(RANGE_KEY):
            return self.constant.get(given) or self._tables.get(given) or CellError(UNSUPPORTED)
        if type(given) is str and given.startswith(_TOP):
            rows, mark, key = given.removeprefix(_TOP).partition(RANGE_KEY)
            return Top(whole, int(rows)) if type(whole := self.argument(mark + key)) is Table else whole
        return from_engine(given)

    def any_stale(self, workbook: WorkbookContext) -> bool:
        """Whether a range changed after it was cached. Behind INDIRECT, the calculator may work a cell out twice."""
        for key in self._reused & self._tables.keys():
            sheet, _, cells = key.removeprefix(RANGE_KEY).rpartition("!")
            if not sheet.isdecimal() or not (area := Area.parse(cells)):
                continue
            rows = self._tables[key].rows
            for column in workbook.calculated_columns[int(sheet)].intersection(range(area.left, area.right + 1)):
                inside = [
                    row for row in workbook.calculated_rows[int(sheet), column] if 0 <= row - area.top < len(rows)
                ]
                final = self._calculator.values(int(sheet), [(row, column) for row in inside])
                were = (as_result(rows[row - area.top][column - area.left]) for row in inside)
                if any(a != b and str(a) != str(b) for a, b in zip(were, final, strict=True)):
                    return True
        return False
