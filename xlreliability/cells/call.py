"""One call of a function's body: reads the arguments, then runs it once or over broadcast elements."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from xlreliability.arrays import IntArray
from xlreliability.cells.arguments import Argument, Block, Choice, Number, Text, Trigger
from xlreliability.cells.broadcast import Elements, read_single
from xlreliability.cells.records import Records, read_records
from xlreliability.cells.values import CellError, as_grid, is_blank, is_range, passed_on
from xlreliability.cells.variables import Columns
from xlreliability.errors import DomainError, ReliabilityError, RowError, WrongTypeError


class Call:
    """The arguments of one call. Single numbers wait in `numbers`, since each caller broadcasts in its own way."""

    def __init__(self, body: Callable[..., Any], arguments: Sequence[Argument], values: Sequence[Any]) -> None:
        self._body = body
        self._fixed: dict[str, Any] = {}
        self._records: Records | None = None
        self.numbers: list[tuple[Argument, Any]] = []
        data = []
        self._variables = Columns(arguments, values)
        for argument, value in self._variables.split:
            if isinstance(argument.kind, Number):
                self.numbers.append((argument, value))
            elif isinstance(argument.kind, Choice | Text):
                self._fixed[argument.name] = read_single(argument, only_cell(argument, value))
            elif isinstance(argument.kind, Block):
                self._fixed[argument.name] = _read_block(argument, value)
            elif not isinstance(argument.kind, Trigger):
                data.append((argument, value))
        if data:
            self._records = read_records(data)
            self._fixed.update(self._records.columns)

    def run(self, numbers: dict[str, Any]) -> Any:
        """The body's result for these numbers."""
        try:
            return self._body(**self._variables.joined(self._fixed | numbers))
        except RowError as fault:
            if self._records is None:
                raise
            raise self._records.placed(fault) from None
        except ArithmeticError:
            raise self.too_extreme() from None

    def too_extreme(self) -> DomainError:
        """The exception for a result that is infinite, or beyond what a cell can hold."""
        names = ", ".join([argument.name for argument, _ in self.numbers] or self._fixed)
        return DomainError(f"the result is infinite or too large for a cell; check {names}")

    def sweep(self, elements: Elements, vectorised: frozenset[str]) -> Iterator[tuple[IntArray, Any]]:
        """Yields the places of some elements with their result, and records faults in `elements`.

        Elements that differ only in vectorised arguments share one run of the body.
        """
        pending = _groups(elements, vectorised)[::-1]
        while pending:
            places = pending.pop()
            numbers = {
                argument.name: elements.numbers[argument.name][places]
                if argument.name in vectorised
                else _single(argument, elements.numbers[argument.name][places[0]])
                for argument, _ in self.numbers
            }
            try:
                yield places, self.run(numbers)
            except ReliabilityError as fault:
                if len(places) == 1:
                    elements.faults[places[0]] = fault
                else:  # halve the group until the bad elements stand alone
                    pending += np.array_split(places, 2)[::-1]


def only_cell(argument: Argument, value: Any) -> Any:
    """The one cell of an argument that cannot broadcast."""
    if not is_range(value):
        return value
    grid = as_grid(value)
    if len(grid) > 1 or len(grid[0]) > 1:
        raise WrongTypeError(f"{argument.name} is a range of {len(grid)}×{len(grid[0])} cells; give one value here")
    return grid[0][0]


def _read_block(argument: Argument, value: Any) -> Any:
    grid = as_grid(value)
    first = next((cell for row in grid for cell in row if not is_blank(cell)), None)
    if first is None:
        return argument.when_blank()
    # An error further in, such as a bound that does not exist, is for the body to judge.
    if isinstance(first, CellError):
        raise passed_on(first, argument.name)
    return grid


def _single(argument: Argument, number: float) -> float | None:
    if np.isnan(number):
        return None
    return int(number) if argument.kind.domain.whole else float(number)


def _groups(elements: Elements, vectorised: frozenset[str]) -> list[IntArray]:
    sound = np.flatnonzero(~elements.faults.astype(bool))
    if not sound.size:
        return []
    if not vectorised:
        return list(sound[:, np.newaxis])
    # Compared by their bits, because NaN (a default of None) must equal itself.
    keys = [column[sound].view(np.int64) for name, column in elements.numbers.items() if name not in vectorised]
    keys = [key for key in keys if (key != key[0]).any()]
    if not keys:
        return [sound]
    order = np.lexsort(keys)
    starts = np.flatnonzero(np.diff(np.array(keys)[:, order]).any(axis=0)) + 1
    return np.split(sound[order], starts)
