"""Reads a function's data ranges together, so that row 7 of one always meets row 7 of the others."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, compress
from types import NoneType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlreliability.arrays import BoolArray
from xlreliability.cells.arguments import Argument, Flags, Labels, Numbers
from xlreliability.cells.headings import asks_if_running, stands_for_data
from xlreliability.cells.statuses import NO, YES, parse_flag, status_mark
from xlreliability.cells.values import PLAIN_CELLS, CellError, as_grid, is_blank, passed_on, shown
from xlreliability.errors import DomainError, ReliabilityError, RowError, WrongTypeError


@dataclass(frozen=True)
class Records:
    """The clean columns by argument name, and where each record stood in the user's range."""

    columns: dict[str, Any]
    positions: Sequence[int]
    width: int = 1
    across: bool = False

    def placed(self, fault: RowError) -> DomainError:
        """The exception that names the faulty record by its place in the user's range."""
        return DomainError(fault.message.replace("{row}", self.place(fault.index)))

    def place(self, index: int) -> str:
        """Record `index` as a reason names it."""
        return _place(self.positions[index], self.width, self.across)


@dataclass
class _Range:
    argument: Argument
    cells: list[Any]
    height: int
    width: int

    @classmethod
    def of(cls, argument: Argument, value: Any) -> "_Range":
        if type(value) is np.ndarray and value.ndim == 1 and value.size and value.dtype.kind in "biufU":
            cells, height, width = value.tolist(), len(value), 1
        elif (kinds := set(map(type, value)) if type(value) in (list, tuple) else set()) and kinds <= PLAIN_CELLS:
            cells, height, width = [] if kinds == {NoneType} else list(value), len(value), 1
        elif kinds == {list} and value[0] == [None] and value.count([None]) == len(value):
            cells, height, width = [], len(value), 1  # an optional column that nobody has filled
        else:
            grid = as_grid(value)
            cells, height, width = list(chain.from_iterable(grid)), len(grid), len(grid[0])
        blanks = next((count for count, cell in enumerate(reversed(cells)) if cell is not None), len(cells))
        del cells[len(cells) - blanks :]
        while cells and is_blank(cells[-1]):
            cells.pop()
        return cls(argument, cells, height, width)

    @property
    def size(self) -> int:
        return self.height * self.width

    @property
    def stride(self) -> int:
        """How many records one row holds: more than one only in a block."""
        return self.width if self.height > 1 else 1


def read_records(given: Sequence[tuple[Argument, Any]]) -> Records:
    """The records in these ranges, without blank rows and a leading header. An empty optional range gives None."""
    return _read_clean(given) or _read_cells(given)


def _read_clean(given: Sequence[tuple[Argument, Any]]) -> Records | None:
    """The common case at numpy's speed: flat numbers of one length, all valid. Anything else gives None."""
    columns: dict[str, NDArray[Any] | None] = {}
    for argument, value in given:
        if value is None and argument.optional:
            columns[argument.name] = None
        elif (column := _clean_column(argument.kind, value)) is not None:
            columns[argument.name] = column
        else:
            return None
    lengths = {len(column) for column in columns.values() if column is not None}
    return Records(columns, range(lengths.pop())) if len(lengths) == 1 else None


def _clean_column(kind: Any, value: Any) -> NDArray[Any] | None:
    flags = isinstance(kind, Flags)
    if type(value) is list and value:
        if set(map(type, value)) == {list} and set(map(len, value)) == {1}:
            value = [row[0] for row in value]
        if not set(map(type, value)) <= ({float, int, bool} if flags else {float, int}):
            return None
        value = np.array(value)
    if isinstance(kind, Labels) or type(value) is not np.ndarray or value.ndim != 1 or not value.size:
        return None
    if value.dtype.kind not in ("biuf" if flags else "iuf"):
        return None
    if flags:
        failed = value == 1
        return failed if (failed | (value == 0)).all() else None
    numbers = np.add(value, 0.0, dtype=float)
    valid = kind.domain.mask(numbers)
    if not valid.all():
        if kind.blank is None or not (np.isnan(numbers) | (numbers == kind.blank) | valid).all():
            return None
        numbers[~valid] = kind.blank
    return np.rint(numbers) if kind.domain.whole else numbers


def _read_cells(given: Sequence[tuple[Argument, Any]]) -> Records:
    ranges = [_Range.of(argument, value) for argument, value in given]
    columns: dict[str, Any] = dict.fromkeys(part.argument.name for part in ranges)
    ranges = [part for part in ranges if part.cells or not part.argument.optional]
    repeated = [part for part in ranges if part.size == 1 and part.cells and _repeats(part)]
    if len(repeated) == len(ranges):
        repeated = []
    ranges = [part for part in ranges if part not in repeated]
    _align(ranges)
    width, across = ranges[0].stride, ranges[0].height == 1 and ranges[0].width > 1

    filled = [_filled(part.cells) for part in ranges]
    positions = np.logical_or.reduce(filled).nonzero()[0].tolist()
    header = [position for position in positions[:width] if position // width == positions[0] // width]
    if header and all(_is_heading(ranges, position) for position in header):
        positions = positions[len(header) :]
        _refuse_inverted_flags(ranges, header[0], positions)
    if not positions:
        raise WrongTypeError(f"{ranges[0].argument.name} holds no numbers; select the cells with the data")

    rows = np.array(positions, dtype=np.intp)
    for part, has_value in zip(ranges, filled, strict=True):
        if has_value[rows].any() or not part.argument.optional:
            columns[part.argument.name] = _read_column(part, positions, has_value[rows], width, across)
    for part in repeated:
        name = part.argument.name
        columns[name] = np.full(len(positions), part.argument.kind.read(part.cells[0], name), dtype=float)
    return Records(columns, positions, width, across)


def _filled(cells: list[Any]) -> BoolArray:
    types = set(map(type, cells))
    if types <= {float, int, bool}:
        return np.ones(len(cells), dtype=bool)
    if types <= {float, int, bool, str, type(None)}:
        blanks = {None, *filter(is_blank, set(cells) if str in types else ())}
        return ~np.fromiter(map(blanks.__contains__, cells), bool, len(cells))
    return ~np.fromiter(map(is_blank, cells), bool, len(cells))


def _repeats(part: _Range) -> bool:
    return isinstance(part.argument.kind, Numbers) and part.argument.kind.repeats


def _align(ranges: list[_Range]) -> None:
    """Pads the ranges to one length, or refuses ranges whose rows cannot be matched."""
    longest = max(ranges, key=lambda part: len(part.cells))
    for part in ranges:
        if part.size == 1 and not part.cells and not _allows_blank(part):
            part.argument.when_blank()
        if part.size == 1 and part.cells and isinstance(part.cells[0], CellError):  # such as a deleted range's #REF!
            raise passed_on(part.cells[0], part.argument.name)
    for part in ranges:
        if part.size < len(longest.cells) or part.stride != longest.stride:
            raise WrongTypeError(
                f"{longest.argument.name} is {longest.height}×{longest.width} cells but {part.argument.name} is "
                f"{part.height}×{part.width}; select ranges of the same size"
            )
        part.cells.extend([None] * (len(longest.cells) - len(part.cells)))


def _allows_blank(part: _Range) -> bool:
    return part.argument.kind.blank is not None


def _is_heading(ranges: list[_Range], position: int) -> bool:
    """Whether a record holds only words, one of them above numbers, and no mark that only data would carry."""
    words = [(part.argument.kind, part.cells[position]) for part in ranges if not is_blank(part.cells[position])]
    if not all(isinstance(cell, str) and not stands_for_data(cell) for _, cell in words):
        return False
    marks = [cell.strip().casefold() for kind, cell in words if isinstance(kind, Flags)]
    if any(mark in ("f", "s", "yes", "no", "true", "false") for mark in marks):
        return False
    return any(isinstance(kind, Numbers) for kind, _ in words) or any(parse_flag(mark) is None for mark in marks)


def _refuse_inverted_flags(ranges: list[_Range], header: int, positions: list[int]) -> None:
    """Under the heading "censored", 1 and yes mean the opposite of what they mean here."""
    for part in ranges:
        heading = part.cells[header]
        if isinstance(part.argument.kind, Flags) and asks_if_running(heading or ""):
            marks = {status_mark(text) for text in {str(part.cells[position]) for position in positions}}
            if marks & (YES | NO):
                raise WrongTypeError(
                    f"{part.argument.name} is headed {shown(heading)}, but here 1 or yes means a failure; "
                    "give a column that marks the failures, or leave the heading out if this one does"
                )


def _read_column(part: _Range, positions: list[int], filled: BoolArray, width: int, across: bool) -> Any:
    name, kind = part.argument.name, part.argument.kind
    unbroken = positions[-1] - positions[0] == len(positions) - 1
    cells = part.cells[positions[0] : positions[-1] + 1] if unbroken else [part.cells[place] for place in positions]
    complete = bool(filled.all())
    given = cells if complete else list(compress(cells, filled.tolist()))
    if (complete or _allows_blank(part)) and (clean := _clean_column(kind, given)) is not None:
        column = np.full(len(cells), kind.blank or 0, dtype=clean.dtype)
        column[filled] = clean
        return column

    def read(cell: Any, where: str) -> Any:
        if not is_blank(cell):
            return kind.read(cell, where)
        if _allows_blank(part):
            return kind.blank
        raise WrongTypeError(f"{where} is blank; fill it in, or clear the whole row")

    values = None
    if set(map(type, cells)) <= {float, int, str, type(None)}:  # a long column of words holds few different ones
        with suppress(ReliabilityError):  # it is raised again below, with its row
            known = {cell: read(cell, name) for cell in dict.fromkeys(cells)}
            values = list(map(known.__getitem__, cells))
    if values is None:
        places = (f"{name} in {_place(position, width, across)}" for position in positions)
        values = list(map(read, cells, places))
    if isinstance(kind, Labels):
        return kind.categories(values)
    return np.array(values, dtype=float if isinstance(kind, Numbers) else bool)


def _place(position: int, width: int, across: bool) -> str:
    if width > 1:
        return f"row {position // width + 1}, column {position % width + 1}"
    return f"{'column' if across else 'row'} {position + 1}"
