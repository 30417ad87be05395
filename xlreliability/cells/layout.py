"""Runs a call and lays its results out: as cells for a sheet, or as numbers and arrays for Python."""

import math
from typing import Any

import numpy as np

from xlreliability.arrays import FloatArray
from xlreliability.cells.broadcast import Elements, broadcast_arrays, broadcast_cells, read_single
from xlreliability.cells.call import Call, only_cell
from xlreliability.cells.results import Pairs, Result
from xlreliability.cells.values import Cell, CellError, Grid, as_grid, is_range
from xlreliability.errors import ReliabilityError, WrongTypeError

_NOT_FINITE = CellError("#NUM!", "this part of the result is infinite or too large for a cell; the rest of it holds")
_BEYOND = CellError("#N/A", "this column is shorter than the one beside it; read only the rows above")


def error_cell(fault: ReliabilityError) -> CellError:
    """The cell that shows `fault`."""
    return CellError(fault.code, str(fault))


def for_sheet(call: Call, result: Result, vectorised: frozenset[str]) -> Cell | Grid:
    """The result as one cell or a grid. A bad element is an error in its own place."""
    grids = [as_grid(value) for _, value in call.numbers]
    if result is Result.TABLE or all(len(grid) == 1 == len(grid[0]) for grid in grids):
        value = _run_once(call, result, vectorised)
        return value if isinstance(value, float) else [[_cell(item) for item in row] for row in _rows(value, result)]

    elements = broadcast_cells([(argument, grid) for (argument, _), grid in zip(call.numbers, grids, strict=True)])
    if result is Result.NUMBER:
        cells = _numbers(call, elements, vectorised).astype(object)
        shown: dict[int, CellError] = {}
        for place in np.flatnonzero(elements.faults.astype(bool)):
            fault = elements.faults[place]
            cells[place] = shown.get(id(fault)) or shown.setdefault(id(fault), error_cell(fault))
        return cells.reshape(elements.shape).tolist()

    if min(elements.shape) > 1:
        names = " and ".join(a.name for (a, _), g in zip(call.numbers, grids, strict=True) if len(g) * len(g[0]) > 1)
        raise WrongTypeError(f"the cells of {names} form a grid, but each needs {result.value}; give one row or column")
    values = _each(call, elements, result, vectorised)
    first = next((value for value in values if value is not None), None)
    if first is None:
        raise elements.faults[0]
    length = max(len(value) for value in values if value is not None)
    lines: Grid = [
        [error_cell(fault)] * length
        if value is None
        else [*map(_cell, value.values() if result is Result.PAIRS else value), *[_BEYOND] * (length - len(value))]
        for value, fault in zip(values, elements.faults, strict=True)
    ]
    if result is Result.ROW:
        return lines
    return [list(row) for row in zip(*([list(first)] if result is Result.PAIRS else []), *lines, strict=True)]


def for_python(call: Call, result: Result, vectorised: frozenset[str]) -> Any:
    """The result in numpy's shapes. The first bad element raises its reason."""
    if result is Result.TABLE or not any(is_range(value) for _, value in call.numbers):
        return _run_once(call, result, vectorised)
    elements = broadcast_arrays(call.numbers)
    _raise_first(elements)
    if result is Result.NUMBER:
        numbers = _numbers(call, elements, vectorised)
        _raise_first(elements)
        return numbers.reshape(elements.shape)

    values = _each(call, elements, result, vectorised)
    _raise_first(elements)
    if len({len(value) for value in values}) != 1:
        raise WrongTypeError("these arrays are empty, or give results of different lengths; make one call for each")
    if result is Result.ROW:
        return type(values[0])(*(np.reshape(part, elements.shape) for part in zip(*values, strict=True)))
    if result is Result.COLUMN:
        return np.stack(values, axis=1).reshape(-1, *elements.shape)
    return Pairs({label: _array([value[label] for value in values]).reshape(elements.shape) for label in values[0]})


def _run_once(call: Call, result: Result, vectorised: frozenset[str]) -> Any:
    numbers = {argument.name: read_single(argument, only_cell(argument, value)) for argument, value in call.numbers}
    value = call.run(numbers | {name: np.array([numbers[name]], dtype=float) for name in vectorised})
    if result is Result.ROW:
        return type(value)(*(np.asarray(part, dtype=float).item() for part in value))
    if result is not Result.NUMBER and (result is not Result.NUMBERS or np.ndim(value)):
        return value
    number = np.asarray(value, dtype=float).item()
    if not math.isfinite(number):
        raise call.too_extreme()
    return number


def _numbers(call: Call, elements: Elements, vectorised: frozenset[str]) -> FloatArray:
    numbers = np.zeros(elements.faults.size)
    for places, value in call.sweep(elements, vectorised):
        numbers[places] = value
    elements.faults[~np.isfinite(numbers)] = call.too_extreme()
    return numbers


def _each(call: Call, elements: Elements, result: Result, vectorised: frozenset[str]) -> list[Any]:
    """A result for each element, or None where it is at fault."""
    values: list[Any] = [None] * elements.faults.size
    for places, value in call.sweep(elements, vectorised):
        if result is Result.ROW:
            parts = [np.broadcast_to(part, places.shape).tolist() for part in value]
            for place, *row in zip(places, *parts, strict=True):
                values[place] = type(value)(*row)
        else:
            values[places[0]] = value
    return values


def _raise_first(elements: Elements) -> None:
    for place in np.flatnonzero(elements.faults.astype(bool))[:1]:
        fault = elements.faults[place]
        fault.add_note(f"at element {[int(index) for index in np.unravel_index(place, elements.shape)]}")
        raise fault


def _array(items: list[Any]) -> Any:
    return np.array(items, dtype=None if all(isinstance(item, int | float) for item in items) else object)


def _rows(value: Any, result: Result) -> Any:
    if result in (Result.ROW, Result.NUMBERS):
        return [value]
    if result is Result.COLUMN:
        return value[:, np.newaxis].tolist()
    return value.items() if result is Result.PAIRS else value


def _cell(item: Any) -> Cell:
    if item is None:
        return ""  # a spreadsheet would show an empty element as 0
    if isinstance(item, str | CellError):
        return item
    return float(item) if math.isfinite(item) else _NOT_FINITE
