"""Reads a formula into a tree. Operators of one rank stay a flat list, since only the calculator applies them."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from xlreliability.headless import limits
from xlreliability.headless.addresses import LAST_ROW, Area, moved, unquoted

_WORD = r"(?:[^\W\d]|\\|[^\x00-\x7f])(?:[\w.\\?]|[^\x00-\x7f])*"
_SHEET = r"(?:[\w.]|[^\x00-\x7f])+"
_CELL = r"\$?[A-Za-z]{1,3}\$?[0-9]{1,7}"
_TEXT = r'"(?:[^"]|"")*+"'
_ERROR = r"(?i:\#(?:NULL!|DIV/0!|VALUE!|REF!|NAME\?|NUM!|N/A|SPILL!|CALC!))"
_TOKEN = re.compile(
    rf"""
    (?P<space>\s+) | (?P<text>{_TEXT}) | (?P<array>\{{(?:{_TEXT}|[^"{{}}])*+\}})
    | (?P<owner>'(?:[^']|'')++'! | \[[^\[\]]+\](?:{_SHEET})?! | (?!{_CELL}:){_SHEET}(?::{_SHEET})?!
        | \#REF!(?=[\w$]))?
      (?: (?P<error>{_ERROR}) | (?P<call>{_WORD})\(
        | (?P<area>{_CELL}(?::{_CELL})? | \$?[A-Za-z]{{1,3}}:\$?[A-Za-z]{{1,3}} | \$?[0-9]+:\$?[0-9]+)(?![\w.(\[!\\?])
        | (?P<table>(?:{_WORD})?\[(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*+\])*+\])
        | (?P<name>{_WORD}) )
    | (?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)
    | (?P<mark><>|<=|>=|.)
    """,
    re.VERBOSE | re.DOTALL,
)
_MOVING_ROW = re.compile(r"(?<![$0-9])[0-9]+")
_OPERANDS = frozenset(("text", "array", "error", "area", "table", "name", "number"))
_RANKS = (("=", "<>", "<", ">", "<=", ">="), ("&",), ("+", "-", "*", "/", "^"))


class FormulaSyntaxError(ValueError):
    """The text is not a formula. The message completes "the formula cannot be read: "."""


class Node(NamedTuple):
    """A token, or a part of a formula.

    `owner` is the sheet or workbook before a `!`. `start` is where `text` begins in the formula.
    An operation's parts alternate between operands and marks.
    """

    kind: str
    text: str = ""
    owner: str = ""
    start: int = 0
    parts: tuple["Node", ...] = ()

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    @property
    def sheet(self) -> str:
        return unquoted(self.owner[:-1])


def tokens(formula: str) -> Iterator[Node]:
    for match in _TOKEN.finditer(formula):
        group = kind = match.lastgroup or "mark"
        if kind == "area" and Area.parse(match[group]) is None:
            kind = "name"  # such as ZZZ1, which is beyond the last column
        yield Node(kind, match[group], match["owner"] or "", match.start(group))


def copier(formula: str) -> Callable[[list[int], int], Iterable[str]]:
    """A function that gives the formula as it reads at each of some rows down, and some columns across."""
    areas = [token for token in tokens(formula) if token.kind == "area"]

    def with_gaps(across: int) -> tuple[str, list[int]]:
        """The formula in that column with a gap for each row that moves, and those rows."""
        text, done = "", 0
        rows: list[int] = []
        for area in areas:
            corners = moved(area.text, 0, across)
            rows += map(int, _MOVING_ROW.findall(corners))
            text += formula[done : area.start].replace("%", "%%") + _MOVING_ROW.sub("%d", corners)
            done = area.end
        return text + formula[done:].replace("%", "%%"), rows

    def copy(downs: list[int], across: int) -> Iterable[str]:
        text, rows = with_gaps(across)
        moves = [[(row + down - 1) % LAST_ROW + 1 for down in downs] for row in rows]
        return map(text.__mod__, zip(*moves, strict=True) if rows else [()] * len(downs))

    return copy


def parse(formula: str) -> Node:
    parser = _Parser(formula)
    tree = parser.expression()
    parser.expect("")
    return tree


class _Parser:
    def __init__(self, formula: str) -> None:
        self._tokens: list[Node] = []
        found = list(tokens(formula))
        for before, token, after in zip([None, *found], found, [*found[1:], None], strict=False):
            if token.kind != "space":
                self._tokens.append(token)
            elif before and after and _ends_reference(before) and _starts_reference(after):
                self._tokens.append(Node("mark", " "))
        self._tokens.append(Node("mark"))
        self._tokens.reverse()
        self._depth = 0

    def _take(self, *marks: str) -> Node | None:
        ahead = self._tokens[-1]
        return self._tokens.pop() if ahead.kind == "mark" and ahead.text in marks else None

    def expect(self, mark: str) -> None:
        if not self._take(mark):
            raise self._unexpected()

    def _unexpected(self) -> FormulaSyntaxError:
        ahead = self._tokens[-1]
        if ahead.text == ";":
            return FormulaSyntaxError("it has a semicolon; put commas between arguments, and points in numbers")
        if not ahead.text:
            return FormulaSyntaxError("it ends too soon; check its brackets and operators")
        return FormulaSyntaxError(f"{ahead.text[:30]} is out of place at character {ahead.start + 1}; correct it")

    def expression(self, rank: int = 0) -> Node:
        parts = []
        while True:
            parts.append(self.expression(rank + 1) if rank + 1 < len(_RANKS) else self._signed())
            if not (mark := self._take(*_RANKS[rank])):
                return Node("operation", parts=tuple(parts)) if len(parts) > 1 else parts[0]
            parts.append(mark)

    def _signed(self) -> Node:
        signs = percents = ""
        while mark := self._take("+", "-"):
            signs += mark.text
        single = self._take("@")
        node = self._operand()
        while mark := self._take(":", " "):
            node = Node("range" if mark.text == ":" else "intersection", parts=(node, self._operand()))
        if single:
            node = Node("call", "SINGLE", parts=(node,))
        while self._take("%"):
            percents += "%"
        return Node("signed", f"{signs}{{}}{percents}", parts=(node,)) if signs or percents else node

    def _operand(self) -> Node:
        if self._take("("):
            parts = self._arguments()
            if not parts or any(part.kind == "omitted" for part in parts):
                raise FormulaSyntaxError("a pair of brackets lacks a value; fill it in")
            node = Node("group" if len(parts) == 1 else "union", parts=parts)
        elif self._tokens[-1].kind == "call":
            node = self._tokens.pop()._replace(parts=self._arguments())
        elif self._tokens[-1].kind in _OPERANDS:
            node = self._tokens.pop()
        else:
            raise self._unexpected()
        if node.kind == "call" and self._take("("):
            return Node("application", parts=(node, *self._arguments()))
        return Node("call", "ANCHORARRAY", parts=(node,)) if self._take("#") else node

    def _arguments(self) -> tuple[Node, ...]:
        if self._take(")"):
            return ()
        self._depth += 1
        if self._depth > limits.NESTING + 1:
            raise FormulaSyntaxError(f"it is nested over {limits.NESTING} levels deep; spread it over several cells")
        parts = []
        while True:
            ahead = self._tokens[-1]
            parts.append(Node("omitted") if ahead.kind == "mark" and ahead.text in (",", ")") else self.expression())
            if not self._take(","):
                break
        self.expect(")")
        self._depth -= 1
        return tuple(parts)


def _ends_reference(token: Node) -> bool:
    return token.kind in ("area", "table", "name") or (token.kind == "mark" and token.text == ")")


def _starts_reference(token: Node) -> bool:
    return token.kind in ("area", "table", "name", "call") or (token.kind == "mark" and token.text == "(")
