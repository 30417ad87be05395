"""The kinds of argument that a function can declare, and how each reads one cell."""

import math
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from xlreliability.arrays import IntArray
from xlreliability.cells.domains import REAL, Domain
from xlreliability.cells.statuses import parse_flag
from xlreliability.cells.text import AmbiguousNumberError, parse_number
from xlreliability.cells.values import CellError, passed_on, shown
from xlreliability.errors import DomainError, WrongTypeError

_TRUE_OR_FALSE = Domain("TRUE or FALSE", 0, 1, whole=True)
# What R, Minitab and people type for an open end.
_NO_VALUE = frozenset({"na", "n/a", "*"})
_INFINITIES = {
    sign + word: value
    for sign, value in (("", math.inf), ("+", math.inf), ("-", -math.inf), ("−", -math.inf))
    for word in ("inf", "infinity", "∞")
}


def read_number(cell: Any, where: str) -> float:
    """The number in a cell that is not blank. `where` names the cell in a reason."""
    if isinstance(cell, CellError):
        raise passed_on(cell, where)
    if isinstance(cell, date | timedelta | np.datetime64 | np.timedelta64):
        raise WrongTypeError(f"{where} is {shown(cell)}; give a number in one unit of time, such as the hours run")
    if isinstance(cell, np.ndarray | np.generic):
        cell = cell.item() if cell.dtype.kind in "biufU" else cell
    if isinstance(cell, str):
        try:
            number = parse_number(cell)
        except AmbiguousNumberError as readings:
            raise WrongTypeError(
                f"{where} is {shown(cell)}, which is ambiguous: it could mean {readings}; type it as a number"
            ) from None
        if number is not None:
            return number
    elif isinstance(cell, Real | Decimal) and not isinstance(cell, bool):
        try:
            return float(cell)
        except OverflowError:
            return math.inf
    raise WrongTypeError(f"{where} is {shown(cell)}; give a number")


def outside(x: float, domain: Domain, where: str) -> DomainError:
    """The exception for a number that is not in its domain."""
    return DomainError(f"{where} is {shown(float(x))}; {domain.remedy(x)}")


@dataclass(frozen=True)
class Number:
    """One number. A range broadcasts. The body receives a float, or an int where the domain is whole."""

    help: str
    domain: Domain = REAL

    def read(self, cell: Any, where: str) -> float:
        x = read_number(cell, where)
        if x not in self.domain:
            raise outside(x, self.domain, where)
        # Adding 0.0 turns -0.0 into 0.0, whose negative powers keep their sign.
        return round(x) if self.domain.whole else x + 0.0


@dataclass(frozen=True)
class Switch(Number):
    """TRUE or FALSE, or 1 or 0."""

    domain: Domain = _TRUE_OR_FALSE

    def read(self, cell: Any, where: str) -> float:
        if isinstance(cell, str) and cell.strip().casefold() in ("true", "false"):
            cell = cell.strip().casefold() == "true"
        try:
            return super().read(int(cell) if isinstance(cell, bool | np.bool_) else cell, where)
        except WrongTypeError:
            raise WrongTypeError(f"{where} is {shown(cell)}; give TRUE or FALSE") from None


@dataclass(frozen=True)
class Choice:
    """One of a few lower-case words, typed in any case."""

    help: str
    options: tuple[str, ...]

    def read(self, cell: Any, where: str) -> str:
        if isinstance(cell, CellError):
            raise passed_on(cell, where)
        if isinstance(cell, str) and (word := cell.strip().casefold()) in self.options:
            return word
        listed = ", ".join(f'"{option}"' for option in self.options)
        raise WrongTypeError(f"{where} is {shown(cell)}; give one of {listed}")


@dataclass(frozen=True)
class Text:
    """One cell of free text."""

    help: str

    def read(self, cell: Any, where: str) -> str:
        return str(cell) if isinstance(cell, str) else shown(read_number(cell, where))


@dataclass(frozen=True)
class Block:
    """A range that the body reads itself, such as a fit's table. It receives a rectangle of cells."""

    help: str


@dataclass(frozen=True)
class Trigger:
    """Cells that only make the spreadsheet recalculate the function. They are never read, so errors in them stay."""

    help: str


@dataclass(frozen=True)
class Numbers:
    """A data range of numbers. All the data ranges of one function are read together, row by row.

    `blank` is what an empty cell stands for, where one is allowed: an open end, a default, or NaN for "none".
    `NA` and `*` then count as empty, and so does `inf` where that is what `blank` is.
    With `repeats`, a single number serves every row. The body receives a float array.
    """

    help: str
    domain: Domain = REAL
    blank: float | None = None
    repeats: bool = False

    def read(self, cell: Any, where: str) -> float:
        if self.blank is not None and isinstance(cell, str):
            word = cell.strip().casefold()
            if word in _NO_VALUE or _INFINITIES.get(word) == self.blank:
                return self.blank
        x = read_number(cell, where)
        if self.blank is not None and (x == self.blank or math.isnan(x)):
            return self.blank
        if x not in self.domain:
            raise outside(x, self.domain, where)
        return round(x) if self.domain.whole else x + 0.0


@dataclass(frozen=True)
class Flags:
    """A data range that says whether each unit failed. The body receives a bool array.

    `blank` is what an empty cell stands for, where one is allowed.
    """

    help: str
    blank: bool | None = None

    def read(self, cell: Any, where: str) -> bool:
        if isinstance(cell, bool | np.bool_):
            return bool(cell)
        if isinstance(cell, str) and (flag := parse_flag(cell)) is not None:
            return flag
        remedy = "give 1, F or failed for a failure, and 0, S or suspended for a unit still running"
        try:
            x = read_number(cell, where)
        except WrongTypeError:
            raise WrongTypeError(f"{where} is {shown(cell)}; {remedy}") from None
        if x not in (0, 1):
            raise DomainError(f"{where} is {shown(x)}; {remedy}")
        return x == 1


class Categories(NamedTuple):
    """A column of names: the distinct ones in order of first appearance, and each row's place among them.

    A name is as it was first typed, so a number stays a number and a lookup finds it. A blank row has the code −1.
    """

    codes: IntArray
    names: list[str | float]

    def rows(self) -> list[IntArray]:
        """For each name, its rows in order."""
        order = np.argsort(self.codes, kind="stable")
        return np.split(order, np.searchsorted(self.codes[order], np.arange(len(self.names))))[1:]


@dataclass(frozen=True)
class Labels:
    """A data range of names, in which case and spacing make no difference. The body receives `Categories`.

    With `blank=""`, a cell may be empty.
    """

    help: str
    blank: str | None = None

    def read(self, cell: Any, where: str) -> str | float:
        if isinstance(cell, str):
            return str(cell)
        if isinstance(cell, bool | np.bool_):
            return shown(bool(cell))
        x = read_number(cell, where)
        if not math.isnan(x):
            return x
        if self.blank is None:
            raise WrongTypeError(f"{where} is blank; fill it in, or clear the whole row")
        return self.blank

    @staticmethod
    def categories(labels: list[str | float]) -> Categories:
        """The categories of labels that `read` gave."""
        names: list[str | float] = []
        by_key: dict[str, int] = {"": -1}
        codes = dict.fromkeys(labels, -1)
        for label in codes:
            key = " ".join(label.split()).casefold() if isinstance(label, str) else shown(label)
            codes[label] = by_key.setdefault(key, len(names))
            if codes[label] == len(names):
                names.append(label)
        return Categories(np.fromiter(map(codes.__getitem__, labels), np.intp, len(labels)), names)


Data: TypeAlias = Numbers | Flags | Labels
Kind: TypeAlias = Number | Choice | Text | Block | Trigger | Data


@dataclass(frozen=True, slots=True)
class Argument:
    """One argument of a worksheet function."""

    name: str
    kind: Any
    optional: bool = False
    default: Any = None

    @property
    def help(self) -> str:
        return str(self.kind.help)

    def when_blank(self) -> Any:
        """The value of an argument that was omitted or left blank."""
        if not self.optional:
            raise WrongTypeError(f"{self.name} is blank; it has no default, so fill it in")
        return self.default
