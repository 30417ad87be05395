"""The adapter for formualizer, which does the arithmetic. No other module imports it."""

import math
import platform
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from itertools import chain
from typing import Any

from xlreliability.cells.values import Cell, CellError, Grid
from xlreliability.errors import InputError
from xlreliability.headless.addresses import Area, Place, a1, unquoted
from xlreliability.headless.xlsx import markup

# Codes for what Excel has no error for. They never leave the headless package.
CIRCULAR = "#CIRCULAR"
UNSUPPORTED = "#UNSUPPORTED"

_KINDS = {
    "#NULL!": "Null",
    "#DIV/0!": "Div",
    "#VALUE!": "Value",
    "#REF!": "Ref",
    "#NAME?": "Name",
    "#NUM!": "Num",
    "#N/A": "Na",
    "#SPILL!": "Spill",
    "#CALC!": "Calc",
    CIRCULAR: "Circ",
    UNSUPPORTED: "NImpl",
}
_CODES = {kind: code for code, kind in _KINDS.items()}
_PLAIN = frozenset((float, str, bool, type(None)))
_ON_WINDOWS_ARM = "it has no build for Windows on ARM, so calculate the workbook in Excel, or on another computer"
_ON_WINDOWS = "install Microsoft's Visual C++ Redistributable, and see that no virus scanner or policy blocks the file"
_NO_LIMIT = 2**31 - 1  # ours, in limits.py, were checked on the user's file


def _formualizer() -> Any:
    """Imported on use: there is no build of it for some systems, where the rest of the product still works."""
    try:
        import formualizer
    except ImportError as fault:
        raise InputError(f"calculating without Excel needs formualizer; {_remedy(fault)}") from None
    return formualizer


def _remedy(fault: ImportError) -> str:
    if isinstance(fault, ModuleNotFoundError) and fault.name == "formualizer":
        return _ON_WINDOWS_ARM if platform.machine() == "ARM64" else "run: pip install formualizer==0.13.0"
    remedy = _ON_WINDOWS if sys.platform == "win32" else "run: pip install --force-reinstall formualizer==0.13.0"
    return f"it is installed but cannot be loaded ({fault}), so {remedy}"


def from_engine(value: Any) -> Any:
    """A cell or grid as our functions take it."""
    if type(value) in _PLAIN:
        return value
    if type(value) is list:
        plain = _PLAIN.issuperset(map(type, chain.from_iterable(value)))
        return value if plain else [[from_engine(cell) for cell in row] for row in value]
    if type(value) is dict:
        return CellError(_CODES.get(value.get("kind", ""), UNSUPPORTED), value.get("message") or "")
    return float(value) if type(value) is int else CellError(UNSUPPORTED)


def to_engine(value: Cell | Grid) -> Any:
    if isinstance(value, list):
        plain = _PLAIN.issuperset(map(type, chain.from_iterable(value)))
        return value if plain else [[to_engine(cell) for cell in row] for row in value]
    if isinstance(value, CellError):
        return {"type": "Error", "kind": _KINDS.get(value.code, "Value"), "message": value.reason}
    return value


def as_result(value: Any) -> Cell:
    """One value as a formula's cell shows it: never blank, infinite or minus zero."""
    value = from_engine(value) if not isinstance(value, CellError) else value
    if isinstance(value, float):
        return value + 0.0 if math.isfinite(value) else CellError("#NUM!")
    return 0.0 if value is None else value


@cache
def knows(function: str) -> bool:
    """Whether the calculator has this built-in function. It has no list of them, so it is asked to call it."""
    probe = _formualizer().Workbook(config=_config(False))
    probe.add_sheet("probe")
    try:
        probe.set_formula("probe", 1, 1, f"={function}()")
        value = from_engine(probe.evaluate_cell("probe", 1, 1))
    except Exception as fault:  # the calculator raises some errors and returns others
        return "#NAME?" not in str(fault)
    return not (isinstance(value, CellError) and value.code == "#NAME?")


def _config(date1904: bool) -> Any:
    settings = _formualizer().EvaluationConfig()
    settings.enable_parallel = False  # threads only queue for Python's lock
    settings.cycle_detection = "runtime"  # as in Excel, a branch that is not taken makes no cycle
    settings.date_system = "1904" if date1904 else "1900"
    return _formualizer().WorkbookConfig(eval_config=settings, enable_changelog=False)


class Calculator:
    """One throw-away workbook, from what `minimal_workbook` gives. Its sheets' names need no quotes."""

    def __init__(self, sheets: list[str], data: bytes, date1904: bool) -> None:
        self._places: dict[str, Place] = {}
        self._failure: BaseException | None = None
        self._sheets = sheets
        self._indices = {name: index for index, name in enumerate(self._sheets)}
        sizes = dict.fromkeys(("max_input_bytes", "max_expanded_bytes", "max_part_bytes", "max_entries"), _NO_LIMIT)
        config = _config(date1904)
        with self._translating_failures():
            self._engine = _formualizer().Workbook.from_bytes(data, config=config, load_limits=sizes)
        self._engine.set_temporal_egress("serial")

    def calculate(self, functions: Mapping[str, Callable[..., Any]]) -> None:
        """Calculates every cell, with these Python functions added or in place of the built-in ones."""
        # The calculator never lets go of a function, so it gets only a way into this list, which is emptied after.
        lent = [*functions.values(), self._stop]
        for index, name in enumerate(functions):
            self._engine.register_function(name, _guarded(lent, index), allow_override_builtin=True)
        try:
            with self._translating_failures(), self._noticing_interrupts():
                self._engine.evaluate_all()
        finally:
            lent.clear()

    def values(self, sheet: int, positions: Iterable[tuple[int, int]]) -> list[Cell]:
        name, read = self._sheets[sheet], self._engine.get_value
        values = [read(name, row, column) for row, column in positions]
        return [x + 0.0 if type(x) is float and x - x == 0 else as_result(x) for x in values]

    def cells(self, sheet: int, area: Area) -> Grid:
        """The rows of an area, with None for an empty cell."""
        name, read, columns = self._sheets[sheet], self._engine.get_value, range(area.left, area.right + 1)
        rows: Grid = from_engine([[read(name, row, at) for at in columns] for row in range(area.top, area.bottom + 1)])
        return rows

    def dependents(self, place: Place) -> list[Place]:
        """The formulas that refer to a cell. Those that reach it through INDIRECT or OFFSET may be missing."""
        address = f"{self._sheets[place[0]]}!{a1(place[1], place[2])}"
        found = self._engine.dependents(address, max_results=_NO_LIMIT, max_work=_NO_LIMIT).dependents
        cells = [dependent.cell for dependent in found]
        return [self._places.get(cell) or self._places.setdefault(cell, self._place(cell)) for cell in cells]

    def _place(self, address: str) -> Place:
        sheet, _, cell = address.rpartition("!")
        area = Area.parse(cell)
        assert area is not None
        return self._indices[unquoted(sheet)], area.top, area.left

    def _stop(self, fault: BaseException) -> None:
        self._failure = self._failure or fault
        self._engine.cancel()

    @contextmanager
    def _noticing_interrupts(self) -> Iterator[None]:
        """Ctrl-C can strike just outside a guard, or inside a function that catches it."""
        main = threading.current_thread() is threading.main_thread()
        if not main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
            yield
            return
        signal.signal(signal.SIGINT, lambda *_: self._stop(KeyboardInterrupt()))
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, signal.default_int_handler)

    @contextmanager
    def _translating_failures(self) -> Iterator[None]:
        try:
            yield
        except (KeyboardInterrupt, SystemExit, MemoryError):
            raise
        except BaseException as fault:  # a panic in the calculator is not an Exception
            if self._failure is None:
                raise markup.damaged(f"the calculator says: {fault}") from None
        if self._failure is not None:
            raise self._failure


def _guarded(functions: list[Callable[..., Any]], index: int) -> Callable[..., Any]:
    """One of the functions. The last is told of an exception, which the calculator would turn into #VALUE!."""

    def call(*arguments: Any) -> Any:
        try:
            return functions[index](*arguments)
        except BaseException as fault:
            functions[-1](fault)

    return call
