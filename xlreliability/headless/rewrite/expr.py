"""A rewritten expression, and the kinds by which it is described."""

from enum import Enum, IntEnum
from typing import NamedTuple

from xlreliability.headless.addresses import Area

# Marks in a rewritten formula that plans.py fills in for each cell. XML cannot hold them, so no formula does.
OWN_ROW = "\x02"
COPY = "\x01"  # stands on both sides of "start:end", a stretch of the formula's own text


class Mode(IntEnum):
    """Whether a range is cut to one cell where a single value is expected."""

    PLAIN = 0  # it is
    AGGREGATED = 1  # it is, inside a function that takes ranges, where that is seldom meant
    FORCED = 2  # it is not, inside a function such as SUMPRODUCT
    ARRAY = 3  # it is not: an array formula, a spill or a defined name


class Entry(Enum):
    """How a formula was entered."""

    PLAIN = "plain"
    FIXED = "fixed array"
    SPILL = "spill"


class Shape(IntEnum):
    SINGLE = 0
    PROBABLY_SINGLE = 1  # a function of ranges, such as SUM
    REFERENCE = 2  # to cells that may be several
    ARRAY = 3


class Expr(NamedTuple):
    """A rewritten expression. `sheet`, with its `!`, and `area` are set for a range that is written out.

    `variants` counts the different ranges that the formula's family has here, and `cost` the cells that the family
    would hand to Python again and again for this argument. `last_row` is set for a range that grows from row to row,
    as `A$1:A9` does, and `key` for a calculated reference: they are formulas for its last row, and for where it lies.
    """

    text: str
    shape: Shape = Shape.SINGLE
    sheet: str = ""
    area: Area | None = None
    variants: int = 1
    cost: int = 0
    last_row: str = ""
    key: str = ""


class ConstantRange(NamedTuple):
    """A range with no formula in it, which Python can therefore read before the calculation."""

    sheet: int
    area: Area
    empty_rows: int
