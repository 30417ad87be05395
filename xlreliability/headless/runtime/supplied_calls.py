"""The supplied functions as the calculator calls them, for one pass over a workbook."""

from collections.abc import Callable, Iterable
from typing import Any

from xlreliability.cells.values import Cell, CellError, Grid
from xlreliability.headless.addresses import Place
from xlreliability.headless.builtins import REPLACEMENTS, Replacement
from xlreliability.headless.builtins.arguments import table
from xlreliability.headless.builtins.coercion import PLAIN_NUMBER
from xlreliability.headless.builtins.context import CallContext
from xlreliability.headless.builtins.lookup import SEARCHES, Search
from xlreliability.headless.builtins.table import Table
from xlreliability.headless.engine.calculator import to_engine
from xlreliability.headless.engine.lifting import for_each_in_python
from xlreliability.headless.errors import FormulaError
from xlreliability.headless.formula.signatures import VOLATILE
from xlreliability.headless.rewrite.helpers import SUPPLIED_PREFIX
from xlreliability.headless.runtime.callers import also_without_caller
from xlreliability.headless.runtime.range_cache import RangeCache

_ARRAY_OF_ARRAYS = "this asks for an array of arrays, of which Excel may show another part; fill the formula down"
_LIKE_LOGICAL = frozenset((0, 1))
_REMEMBERED = 10_000


class SuppliedCalls:
    """`warnings` holds the warnings by cell, and `faults` the errors that came with a reason."""

    def __init__(self, context: CallContext, ranges: RangeCache, remembers: bool) -> None:
        self._remembers = remembers
        self._context = context
        self._value = REPLACEMENTS["VALUE"].bound(context)
        self.ranges = ranges
        self.warnings: dict[Place, dict[str, None]] = {}
        self.faults: dict[Place, CellError] = {}

    def functions(self, names: Iterable[str]) -> dict[str, Callable[..., Any]]:
        supplied = {SUPPLIED_PREFIX + name: self._callable(name) for name in names}
        return {
            **also_without_caller(supplied),
            **self.ranges.functions(),
            "_NUMBER": self._number,
            "_LOGICAL": _logical,
            "_SPELLING": self._spelling,
        }

    def _callable(self, name: str) -> Callable[..., Any]:
        function = REPLACEMENTS[name].bound(self._context)
        argument, warnings = self.ranges.argument, self._context.warnings
        reuse = self._remembers and self.ranges.reuse and name not in VOLATILE
        remembered: dict[Any, Any] = {}  # a column of SUMIF asks for the same few totals again and again
        searches: dict[tuple[Any, ...], Search | None] = {}  # by the arguments that follow what is looked for
        prepare = SEARCHES.get(name)

        def call(sheet: float, row: int, column: int, *given: Any) -> Any:
            if prepare and given and type(given[0]) in (float, str):
                try:
                    search = searches[given[1:]]
                except KeyError:
                    search = self._search(function, prepare, given[1:])
                    if len(searches) < _REMEMBERED:
                        searches[given[1:]] = search
                except TypeError:  # a range or an error came as it is
                    search = None
                if search and (found := search(given[0])) is not None:
                    return found
            try:  # TRUE equals 1, so only where such a value is given must the key tell the types too
                key = reuse and (given if _LIKE_LOGICAL.isdisjoint(given) else (given, *map(type, given)))
                if (found := remembered.get(key)) is not None:
                    return found
            except TypeError:  # a range or an error came as it is
                key = False
            cells = [cell if type(cell) is float else argument(cell) for cell in given]
            value = function(*cells) if key or list not in map(type, cells) else self._spread(name, function, cells)
            if warnings:
                self._note_warnings((int(sheet), row, column))
            elif key and type(value) in (float, str) and len(remembered) < _REMEMBERED:
                remembered[key] = value
            if type(value) is CellError and value.reason:
                self.faults[int(sheet), row, column] = value
            return value if type(value) is float else to_engine(value)

        return call

    def _spread(self, name: str, function: Replacement, cells: list[Any]) -> Cell | Grid:
        """The function of each element, where an argument that should be one value is an array."""
        several = [index for index, cell in enumerate(cells) if type(cell) is list and not function.takes_whole(index)]
        if not several:
            return function(*cells)
        if name in ("VLOOKUP", "HLOOKUP") and len(several) > 1:
            self._context.warn(_ARRAY_OF_ARRAYS)

        def first(*given: Any) -> Cell:
            value = function(*given)
            if isinstance(value, list) and len(value) * len(value[0]) > 1:
                self._context.warn(_ARRAY_OF_ARRAYS)
            return value[0][0] if isinstance(value, list) else value

        cells = [
            Table(cell) if type(cell) is list and index not in several else cell for index, cell in enumerate(cells)
        ]
        return for_each_in_python(first, cells, several, self._remembers and name not in VOLATILE)

    def _search(
        self, function: Replacement, prepare: Callable[..., Search | None], given: tuple[Any, ...]
    ) -> Search | None:
        """A lookup that is ready for any value, where its tables are constants and its options are plain."""
        plain = all(x in self.ranges.constant if type(x) is str else type(x) in (float, bool) for x in given)
        if not plain or not function.required <= len(given) + 1 <= len(function.readers):
            return None
        try:
            return prepare(
                *(read(self.ranges.argument(x)) for read, x in zip(function.readers[1:], given, strict=False))
            )
        except FormulaError:
            return None

    def _spelling(self, cells: Any, text: str) -> str | bool:
        """The text in the letter case that a range has it in, or FALSE where the range has it in several."""
        found = table(self.ranges.argument(cells)).derived(_spellings).get(text.casefold(), {text})
        return len(found) == 1 and next(iter(found))

    def _note_warnings(self, place: Place) -> None:
        self.warnings.setdefault(place, {}).update(dict.fromkeys(self._context.warnings))
        self._context.warnings.clear()

    def _number(self, sheet: float, row: int, column: int, value: Any) -> Any:
        """The value with its text read as Excel reads it. Plain numbers stay text, as WORKDAY.INTL needs them."""
        if type(value) is list:
            return [[self._number(sheet, row, column, cell) for cell in cells] for cells in value]
        if type(value) is not str or PLAIN_NUMBER.fullmatch(value):
            return value
        figure = to_engine(self._value(value))
        if self._context.warnings:
            self._note_warnings((int(sheet), row, column))
        return figure


def _spellings(cells: Table) -> dict[str, set[str]]:
    found: dict[str, set[str]] = {}
    for text in {cell for cell in cells.cells if type(cell) is str}:
        found.setdefault(text.casefold(), set()).add(text)
    return found


def _logical(value: Any) -> Any:
    if type(value) is list:
        return [list(map(_logical, cells)) for cells in value]
    return {"TRUE": True, "FALSE": False}.get(value.upper(), value) if type(value) is str else value
