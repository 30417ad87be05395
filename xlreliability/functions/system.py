"""Systems with redundancy and shared parts"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from xlreliability.arrays import FloatArray, Floats
from xlreliability.cells.arguments import Argument, Block, Categories, Labels, Numbers, Text
from xlreliability.cells.domains import POSITIVE, PROBABILITY
from xlreliability.cells.records import read_records
from xlreliability.cells.results import Result, Table
from xlreliability.cells.values import CellError, Grid, is_blank, shown
from xlreliability.errors import RowError, WrongTypeError
from xlreliability.functions.declaration import worksheet_function
from xlreliability.functions.example import Example
from xlreliability.models.system import reliability
from xlreliability.models.system.diagram import Diagram, compile_structure
from xlreliability.models.system.structure import parse

_STRUCTURE = Text("When the system works, such as: motor AND (fan1 OR fan2) AND 2 OF (a, b, c)")
_NAMES = Labels("Each part's name, as the structure spells it")
_PROBABILITIES = Numbers("Each part's probability of working, or its availability", PROBABILITY, repeats=True)
_BLOCKS = (Block(_NAMES.help), Block(f"{_PROBABILITIES.help}. For several times, a column for each"))
_NEVER_FAILS = CellError("#NUM!", "the system cannot fail, so no part is critical; give probabilities below 1")

_COOLER = ("motor AND (fan1 OR fan2)", ["motor", "fan1", "fan2"])


def _diagram(structure: str, names: Categories) -> Diagram:
    repeated = np.flatnonzero(names.codes != np.arange(len(names.codes)))
    if len(repeated):
        name = shown(names.names[names.codes[repeated[0]]]).replace("{row}", "{ row }")
        raise RowError(int(repeated[0]), f"names in {{row}} repeats {name}; give each part one row and its own name")
    return compile_structure(parse(structure, [name if isinstance(name, str) else shown(name) for name in names.names]))


def _chances(structure: str, names: Grid, probabilities: Grid) -> tuple[Floats, Floats]:
    """The system's chances of working and of having failed: numbers, or arrays for a block of probabilities."""
    is_block = len(names[0]) == 1 and len(probabilities[0]) > 1 and (len(probabilities) > 1 or len(names) == 1)
    first = [row[:1] for row in probabilities] if is_block else probabilities
    records = read_records([(Argument("names", _NAMES), names), (Argument("probabilities", _PROBABILITIES), first)])
    try:
        diagram = _diagram(structure, records.columns["names"])
    except RowError as fault:
        raise records.placed(fault) from None
    if is_block:
        working = _block([probabilities[row] for row in records.positions], records.positions)
    else:
        working = records.columns["probabilities"][:, np.newaxis]
    up, down = reliability.chances(diagram, working, 1 - working)
    return (up, down) if len(up) > 1 else (float(up[0]), float(down[0]))


def _block(rows: Grid, positions: Sequence[int]) -> FloatArray:
    """The probabilities of these parts, without any empty columns on the right."""
    width = len(rows[0])
    while all(is_blank(row[width - 1]) for row in rows):
        width -= 1
    rows = [row[:width] for row in rows]
    if all(set(map(type, row)) <= {float, int} for row in rows):
        numbers = np.array(rows, dtype=float)
        if PROBABILITY.mask(numbers).all():
            return numbers

    def read(cell: Any, where: str) -> float:
        if is_blank(cell):
            raise WrongTypeError(f"{where} is blank; fill it in, or clear the whole column")
        return _PROBABILITIES.read(cell, where)

    return np.array(
        [
            [read(cell, f"probabilities in row {position + 1}, column {across}") for across, cell in enumerate(row, 1)]
            for row, position in zip(rows, positions, strict=True)
        ]
    )


@worksheet_function(
    _STRUCTURE,
    *_BLOCKS,
    result=Result.NUMBERS,
    example=Example((*_COOLER, [0.95, 0.8, 0.8]), 0.912, "A cooler that needs its motor and either fan."),
)
def system_p(structure: str, names: Grid, probabilities: Grid) -> Floats:
    """Probability that a system of independent parts works. Give the parts' availabilities to get its availability.

    In `structure`, AND binds before OR, `2 OF (a, b, c)` needs any two, case is ignored, and a name with spaces goes
    in square brackets. A name may recur and is then the same part, so a bridge or a shared supply is exact. A block
    of `probabilities`, with a row for each part and a column for each time, gives a row of results.
    [Systems](systems.md) has the method.
    """
    return _chances(structure, names, probabilities)[0]


@worksheet_function(
    _STRUCTURE,
    *_BLOCKS,
    result=Result.NUMBERS,
    example=Example(
        ("a OR b OR c", ["a", "b", "c"], [0.9999, 0.9999, 0.9999]), 1e-12, "All three supplies are down at once."
    ),
)
def system_q(structure: str, names: Grid, probabilities: Grid) -> Floats:
    """Probability that a system has failed, from its parts' probabilities of working. Takes what SYSTEM_P takes.

    It equals 1 − `SYSTEM_P`, but keeps every digit of a tiny probability, which that subtraction loses.
    """
    return _chances(structure, names, probabilities)[1]


@worksheet_function(
    _STRUCTURE,
    _NAMES,
    Numbers("Each part's Weibull scale; with a shape of 1, its MTBF", POSITIVE),
    Numbers("Each part's Weibull shape, or one shape for all", POSITIVE, repeats=True),
    example=Example(
        (*_COOLER, [20000, 5000, 5000], 1), 2 / 0.00025 - 1 / 0.00045, "The cooler's mean life, with no fan replaced."
    ),
)
def system_mean(structure: str, names: Categories, scales: FloatArray, shapes: FloatArray) -> float:
    """Mean life of a system of Weibull parts that is not repaired.

    The integral of `SYSTEM_P` from 0 to infinity. The parts are independent and new at time 0, and a redundant part
    runs and ages from the start.
    """
    return reliability.mean_life(_diagram(structure, names), scales, shapes)


@worksheet_function(
    _STRUCTURE,
    _NAMES,
    _PROBABILITIES,
    result=Result.TABLE,
    example=Example(
        (*_COOLER, [0.95, 0.8, 0.8]), 0.96 * 0.05 / 0.088, "The motor causes 55% of the cooler's failures.", at=(2, 3)
    ),
)
def system_importance(structure: str, names: Categories, probabilities: FloatArray) -> Table:
    """How much each part matters to a system: its Birnbaum and its criticality importance.

    `birnbaum` is the system's probability of working if the part works, less that if it has failed: raising the
    part's probability by d raises the system's by d·birnbaum. `criticality` is birnbaum·q/Q, with q and Q the part's
    and the system's probabilities of failure: the share of Q that a perfect part would remove. Both are 0 for a part
    that the structure does not need.
    """
    birnbaum, criticality = reliability.importance(_diagram(structure, names), probabilities)
    shares = [_NEVER_FAILS if math.isnan(share) else share for share in criticality.tolist()]
    return Table.from_columns(part=names.names, birnbaum=birnbaum, criticality=shares)
