"""Which cells meet a criterion such as `">=100"` or `"pump*"`."""

import operator
import re
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from xlreliability.cells.values import Cell, CellError
from xlreliability.headless.builtins import wildcards
from xlreliability.headless.builtins.coercion import coerced_number
from xlreliability.headless.builtins.context import CallContext
from xlreliability.headless.builtins.table import Table, sort_key
from xlreliability.headless.xlsx.grid import STORABLE_ERRORS

Places: TypeAlias = NDArray[np.intp]
Key: TypeAlias = tuple[int, Any]

_SIGN = re.compile(r"<>|<=|>=|[<>=]|")
_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_EMPTY, _NO_TEXT = sort_key(None), sort_key("")
_NOTHING = -1, None  # of no cell's kind, as after a bare ">"


class Criterion(NamedTuple):
    """`sign` is empty for a bare value. `key` is the `sort_key` of what follows the sign."""

    sign: str
    key: Key

    @classmethod
    def read(cls, context: CallContext, cell: Cell) -> "Criterion":
        if type(cell) is not str:
            return cls("=", sort_key(0.0 if cell is None else cell))
        sign = match[0] if (match := _SIGN.match(cell)) else ""
        rest = cell[len(sign) :]
        if not rest:
            return cls(sign, _NOTHING if sign in _ORDERS else _EMPTY)
        operand: Cell = coerced_number(context, rest)
        if operand is None:
            word = rest.upper()
            operand = CellError(word) if word in STORABLE_ERRORS else {"TRUE": True, "FALSE": False}.get(word, rest)
        return cls(sign or "=", sort_key(operand))

    @property
    def is_pattern(self) -> bool:
        return self.key[0] == 1 and wildcards.has_wildcards(self.key[1])

    @property
    def is_one_value(self) -> bool:
        return self.sign == "=" and not self.is_pattern

    def test(self) -> Callable[[Key], bool]:
        """Whether a cell with this key meets it. Only cells of the same kind are greater or less."""
        sign, wanted = self
        if not sign:
            return lambda key: key in (_EMPTY, _NO_TEXT)
        if sign in _ORDERS:
            return lambda key: key[0] == wanted[0] and _ORDERS[sign](key[1], wanted[1])
        if self.is_pattern:
            matches = wildcards.pattern(wanted[1]).fullmatch
            return lambda key: (key[0] == 1 and matches(key[1]) is not None) == (sign == "=")
        return lambda key: (key == wanted) == (sign == "=")

    @property
    def takes_empty_cells(self) -> bool:
        return self.test()(_EMPTY)

    def met(self, context: CallContext, table: Table, among: Places | None) -> Places:
        """The places of the cells that meet it, out of all or of those `among`."""
        part = slice(None) if among is None else among
        if self.is_one_value:
            groups = table.derived(_Groups, True, context.date1904)
            if among is None:
                return groups.places(self.key)
            meets = groups.codes[among] == groups.code_of.get(self.key, -1)
        elif self.key[0] == 0:
            meets = _ORDERS.get(self.sign, operator.ne)(table.values[part], self.key[1])
        else:
            groups = table.derived(_Groups, False, context.date1904)
            meets = np.array(list(map(self.test(), groups.code_of)))[groups.codes[part]]
        return np.flatnonzero(meets) if among is None else among[meets]


class _Groups:
    """A code for each distinct value. A test for equality takes the text "2" for the number, and no other test does."""

    def __init__(self, table: Table, text_as_numbers: bool, date1904: bool) -> None:
        keys = list(map(sort_key, table.cells))
        if text_as_numbers:
            unheard = CallContext(date1904)  # a criterion that could match such text raises the same warning
            numbers = {key: coerced_number(unheard, key[1]) for key in set(keys) if key[0] == 1}
            keys = [key if numbers.get(key) is None else (0, numbers[key]) for key in keys]
        self.code_of: dict[Key, int] = {}
        self.codes = np.array([self.code_of.setdefault(key, len(self.code_of)) for key in keys])
        self._order = np.argsort(self.codes, kind="stable")
        self._starts = [0, *np.cumsum(np.bincount(self.codes)).tolist()]

    def places(self, key: Key) -> Places:
        code = self.code_of.get(key)
        return self._order[:0] if code is None else self._order[self._starts[code] : self._starts[code + 1]]
