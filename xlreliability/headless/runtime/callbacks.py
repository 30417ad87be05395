"""Every Python function that the calculator calls, and what they note about the cells that called them."""

import hashlib
import inspect
import marshal
import re
import secrets
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field
from functools import partial
from random import Random
from typing import Any

from xlreliability.cells.arguments import Number
from xlreliability.cells.values import Cell, CellError, Grid, errors_in
from xlreliability.functions import FUNCTIONS, Function, error_log
from xlreliability.headless import limits
from xlreliability.headless.addresses import Area, Place
from xlreliability.headless.builtins import fifteen_digits
from xlreliability.headless.builtins.context import CallContext
from xlreliability.headless.builtins.table import Table
from xlreliability.headless.engine.calculator import CIRCULAR, UNSUPPORTED, from_engine, to_engine
from xlreliability.headless.engine.lifting import for_each
from xlreliability.headless.optimisations import DisabledOptimisations
from xlreliability.headless.rewrite.workbook_context import WorkbookContext
from xlreliability.headless.runtime.callers import UNKNOWN_CALLER, also_without_caller
from xlreliability.headless.runtime.dynamic_refs import DynamicRefs
from xlreliability.headless.runtime.range_cache import RangeCache, range_of
from xlreliability.headless.runtime.supplied_calls import SuppliedCalls

_ERROR_LIST = "RELIABILITY_ERRORS"
_REMEMBERED = 1024
_TOO_MANY = "a column against a row would make {:,} results, over the limit of {:,}; select smaller ranges"
_SHOWN_OTHERWISE = "Excel shows tables, links, spills and @ in a formula otherwise than the file holds them"
_BEYOND = CellError("#N/A", "the array formula covers more cells than its result has; select fewer, or ignore them")


@dataclass
class Memory:
    """What one pass leaves for the next: the results of our functions, and the errors that they logged.

    RELIABILITY_ERRORS shows the log of the pass before, since it must see cells that come after it.
    """

    results: dict[tuple[str, bytes], Cell | Grid] = field(default_factory=dict)
    error_log: list[tuple[str, str, str]] = field(default_factory=list)
    seed: int = field(default_factory=lambda: secrets.randbits(64))  # each pass draws the same, so that spills settle


class Callbacks:
    """The functions for one pass over a workbook. `blocked` holds the spills that have no room."""

    def __init__(
        self, memory: Memory, blocked: Collection[Place], workbook: WorkbookContext, ranges: RangeCache
    ) -> None:
        self._book, self._last_row = workbook.book, workbook.last_row
        self._remembers = DisabledOptimisations.RESULT_CACHE not in workbook.disabled
        self.supplied = SuppliedCalls(CallContext(self._book.date1904, Random(memory.seed)), ranges, self._remembers)
        self.dynamic_refs = DynamicRefs(workbook)
        self._memory = memory.results
        self._blocked = blocked
        self._error_list = memory.error_log
        self.lists_errors = False
        self.arrays: dict[Place, Grid] = {}  # the whole result of each array formula and spill
        self.cut_short: dict[Place, tuple[int, int]] = {}  # the size of a result of which a plain formula shows one
        self.reasons: dict[tuple[Place, str], str] = {}  # by cell and error code
        self.refused: dict[Place, CellError] = {}
        self.hidden: dict[Place, CellError] = {}  # the calculator's failures that IFERROR caught
        self.gaps: set[Place] = set()

    def functions(self, supplied: Iterable[str]) -> dict[str, Callable[..., Any]]:
        """All that is registered with the calculator. `supplied` names the built-in functions that are needed."""
        ours = {name: self._ours(function) for name, function in FUNCTIONS.items()}
        return {
            **also_without_caller(ours | {_ERROR_LIST: self._list_errors}),
            **self.supplied.functions(supplied),
            **self.dynamic_refs.functions(),
            **fifteen_digits.functions(),
            "_BLANK": lambda: None,
            "_ROWS": _row_numbers,
            "_FORMULA": self._formula,
            "_EACH": self._each,
            "_KEEP": self._keep,
            "_PART": self._part,
            "_FIRST": self._first,
            "_FAIL": self._fail,
            "_REFUSE": self._refuse,
            "_WATCH": self._watch,
            "_GAP": self._gap,
        }

    @property
    def needs_callers(self) -> bool:
        """Whether a function that was not told its caller had something to say about that cell."""
        noted = (place for place, _ in self.reasons), self.refused, self.supplied.warnings, self.supplied.faults
        return any(UNKNOWN_CALLER in places for places in noted)

    def _ours(self, function: Function) -> Callable[..., Any]:
        # The whole calculation runs with numpy's warnings off, so no call need turn them off again.
        evaluate = partial(inspect.unwrap(Function.evaluate), function)

        def call(sheet: float, row: int, column: int, *given: Any) -> Any:
            for cell in given:
                if type(cell) is not float:
                    ranges = list(map(self.supplied.ranges.argument, given))
                    cells = [each.in_full() if type(each) is Table else each for each in ranges]
                    if (size := _spread_size(function, cells)) > limits.ARRAY_CELLS:
                        return self._refuse(sheet, row, column, "#NUM!", _TOO_MANY.format(size, limits.ARRAY_CELLS))
                    value = self._remembered(function, given, ranges, cells)
                    break
            else:
                value = evaluate(*given)
                if type(value) is float:
                    return value
                cells = []
            errors = list(errors_in(value))
            passed = {error.code for cell in cells if errors for error in errors_in(cell) if not error.reason}
            for error in errors:
                if error.code not in passed:  # else the cause is in another cell, which the report will find
                    self.reasons.setdefault((_place(sheet, row, column), error.code), error.reason)
            return to_engine(value)

        return call

    def _remembered(
        self, function: Function, given: tuple[Any, ...], ranges: list[Any], cells: list[Any]
    ) -> Cell | Grid:
        """A sheet often picks a dozen figures out of one fit, each with its own call."""
        if list not in map(type, cells) or not self._remembers:
            return function.evaluate(*cells)
        contents = [x.derived(_digest) if type(x) is Table else raw for raw, x in zip(given, ranges, strict=True)]
        key = function.name, hashlib.blake2b(marshal.dumps(contents, 2)).digest()
        if key in self._memory:
            error_log.record(function.name, self._memory[key])
        else:
            if len(self._memory) >= _REMEMBERED:
                del self._memory[next(iter(self._memory))]
            self._memory[key] = function.evaluate(*cells)
        return self._memory[key]

    def _list_errors(self, *_: Any) -> Any:
        self.lists_errors = True
        table = FUNCTIONS[_ERROR_LIST].evaluate()
        assert isinstance(table, list)
        return [table[0], *map(list, self._error_list)]

    def _each(self, function: str, classes: str, *given: Any) -> Any:
        return to_engine(
            for_each(function, classes, self._book.date1904, list(map(from_engine, given)), self._remembers)
        )

    def _formula(self, sheet: float, row: int, column: int, key: str | bool, each: float, whether: float) -> Any:
        if type(key) is not str:
            return to_engine(CellError("#REF!"))
        index, area = range_of(key)
        rows = range(area.top, min(area.bottom, area.top + self._last_row) + 1 if each else area.top + 1)
        columns = range(area.left, (area.right if each else area.left) + 1)
        texts = [[self._book.shown_formula((index, down, across)) for across in columns] for down in rows]
        if not whether and re.search(r"\[|SINGLE\(|ANCHORARRAY\(", "".join(map("".join, texts))):
            self.supplied.warnings.setdefault(_place(sheet, row, column), {})[_SHOWN_OTHERWISE] = None
        found: Grid = [[bool(text) if whether else text or CellError("#N/A") for text in line] for line in texts]
        return to_engine(found if each else found[0][0])

    def _keep(self, sheet: float, row: int, column: int, value: Any) -> Any:
        """Keeps an array, whose further cells each fetch their own value. The calculator itself never spills.

        Fault: spill-size.
        """
        place = _place(sheet, row, column)
        grid = from_engine(value if type(value) is list else [[value]])
        self.arrays[place] = grid = grid if grid and grid[0] else [[CellError("#CALC!")]]
        return to_engine(CellError("#SPILL!") if place in self._blocked else grid[0][0])

    def _part(self, sheet: float, top: float, left: float, row: int, column: int, first: Any) -> Any:
        """One further cell of an array. `first`, its first cell, makes the calculator work that out before."""
        if (grid := self.arrays.get(_place(sheet, top, left))) is None:
            return first
        down = row - int(top) if len(grid) > 1 else 0
        across = column - int(left) if len(grid[0]) > 1 else 0
        value = grid[down][across] if down < len(grid) and across < len(grid[0]) else _BEYOND
        if isinstance(value, CellError) and value.reason:
            self.reasons[_place(sheet, row, column), value.code] = value.reason
        elif isinstance(value, CellError) and _place(sheet, top, left) in self.gaps:
            self.gaps.add(_place(sheet, row, column))
        return to_engine(value)

    def _first(self, sheet: float, row: int, column: int, value: Any) -> Any:
        if type(value) is not list:
            return value
        self.cut_short[_place(sheet, row, column)] = len(value), len(value[0])
        return value[0][0]

    def _fail(self, sheet: float, row: int, column: int, code: str, reason: str) -> Any:
        self.reasons[_place(sheet, row, column), code] = reason
        return to_engine(CellError(code, reason))

    def _refuse(self, sheet: float, row: int, column: int, code: str, reason: str) -> Any:
        self.refused.setdefault(_place(sheet, row, column), CellError(code, reason))
        return to_engine(CellError(UNSUPPORTED))

    def _watch(self, sheet: float, row: int, column: int, value: Any) -> Any:
        """Notes what IFERROR is about to hide, where that is the calculator's failure and not the formula's."""
        if type(value) in (dict, list):
            for error in errors_in(from_engine(value)):
                if error.code in (UNSUPPORTED, CIRCULAR):
                    self.hidden.setdefault(_place(sheet, row, column), CellError(error.code))
        return value

    def _gap(self, sheet: float, row: int, column: int) -> Any:
        """NA() as a branch of IF: the usual way to leave a point out of a chart, and no fault."""
        self.gaps.add(_place(sheet, row, column))
        return to_engine(CellError("#N/A"))


def _place(sheet: float, row: float, column: float) -> Place:
    return int(sheet), int(row), int(column)


def _digest(table: Table) -> bytes:
    return hashlib.blake2b(marshal.dumps((table.shape, to_engine(table.rows)), 2)).digest()


def _spread_size(function: Function, given: list[Any]) -> int:
    """The number of results, where it is more than any one argument has cells, as for a column against a row."""
    pairs = zip(function.arguments, given, strict=False)
    shapes = [(len(x), len(x[0])) for argument, x in pairs if type(x) is list and isinstance(argument.kind, Number)]
    height, width = max((shape[0] for shape in shapes), default=1), max((shape[1] for shape in shapes), default=1)
    return 0 if (height, width) in shapes else height * width


def _row_numbers(text: Any) -> Any:
    if type(text) is dict:
        return text
    area = Area.parse(str(text))
    return [[float(row)] for row in range(area.top, area.bottom + 1)] if area else to_engine(CellError("#REF!"))
