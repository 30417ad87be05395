"""The parser of a system's structure, such as `motor AND (fan1 OR fan2) AND 2 OF (a, b, [pump c])`."""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from typing import NamedTuple, NoReturn, TypeAlias

from xlreliability.errors import DomainError, WrongTypeError

LONGEST = 32_767  # characters: all that a cell holds
DEEPEST = 64

_TOKEN = re.compile(r"\[(?P<quoted>(?:[^\]]|\]\])*)\]|(?P<word>[^\s()\[\],;]+)|\S")
_KEYWORDS = ("and", "or", "of")
_SYMBOLS = re.compile(r"[&|*+!~]")


class Gate(NamedTuple):
    """A group that works while at least `k` of its members do. AND needs all of them, and OR one."""

    k: int
    members: tuple["Structure", ...]


Structure: TypeAlias = Gate | int  # an int is a part's place among the names


class _Token(NamedTuple):
    kind: str  # "name", a keyword, a punctuation mark, or "" at the end
    text: str
    position: int


def parse(text: str, names: Sequence[str]) -> Structure:
    """The structure that `text` describes. A mistake is named by its position, counted from 1."""
    if len(text) > LONGEST:
        raise DomainError(f"structure has {len(text):,} characters; give at most {LONGEST:,}")
    parser = _Parser(text, names)
    structure = parser.either(0)
    parser.expect("", "AND, OR or the end")
    return structure


def _key(name: str) -> str:
    return " ".join(name.split()).casefold()


def _token(match: re.Match[str]) -> _Token:
    text, position = match[0], match.start() + 1
    if match["quoted"] is not None:
        return _Token("name", match["quoted"].replace("]]", "]"), position)
    if match["word"] is None:
        return _Token("," if text == ";" else text, text, position)
    return _Token(text.casefold() if text.casefold() in _KEYWORDS else "name", text, position)


def _gate(k: int, members: list[Structure]) -> Structure:
    return members[0] if len(members) == 1 else Gate(k, tuple(members))


class _Parser:
    """Recursive descent, with a method for each level of precedence."""

    def __init__(self, text: str, names: Sequence[str]) -> None:
        self._tokens = [*map(_token, _TOKEN.finditer(text)), _Token("", "", len(text.rstrip()) + 1)]
        self._next = 0
        self._names = names
        self._places = {_key(name): place for place, name in enumerate(names)}

    def either(self, depth: int) -> Structure:
        members = [self._both(depth)]
        while self._take("or"):
            members.append(self._both(depth))
        return _gate(1, members)

    def expect(self, kind: str, wanted: str) -> _Token:
        token = self._tokens[self._next]
        if self._take(kind):
            return token
        if not token.kind:
            raise WrongTypeError(f"structure ends too soon, at character {token.position}; add {wanted}")
        if token.kind == "[":
            self._refuse(token, ", which is never closed; put ] after the name")
        hint = ", and a name with spaces in square brackets" if token.kind == "name" else ""
        self._refuse(token, f"; put {wanted} there{hint}")

    def _both(self, depth: int) -> Structure:
        members = [self._member(depth)]
        while self._take("and"):
            members.append(self._member(depth))
        return _gate(len(members), members)

    def _member(self, depth: int) -> Structure:
        if depth > DEEPEST:
            position = self._tokens[self._next].position
            raise DomainError(f"structure is nested over {DEEPEST} deep at character {position}; use fewer brackets")
        opening = self._tokens[self._next]
        if self._take("("):
            inner = self.either(depth + 1)
            self.expect(")", f"AND, OR or the ) that closes character {opening.position}")
            return inner
        token = self.expect("name", "a part's name or a (")
        return self._k_of(token, depth) if self._take("of") else self._part(token)

    def _k_of(self, count: _Token, depth: int) -> Structure:
        opening = self.expect("(", "a list in brackets, as in 2 OF (a, b, c),")
        members = [self.either(depth + 1)]
        while self._take(","):
            members.append(self.either(depth + 1))
        self.expect(")", f"a comma or the ) that closes character {opening.position}")
        if not (re.fullmatch(r"[0-9]{1,9}", count.text) and 1 <= int(count.text) <= len(members)):
            self._refuse(count, f"; put before OF how many of the list must work, from 1 to {len(members)}")
        return _gate(int(count.text), members)

    def _part(self, token: _Token) -> int:
        key = _key(token.text)
        if key in self._places:
            return self._places[key]
        if key == "not":
            self._refuse(token, "; say when the system works, with AND, OR and OF alone")
        if _SYMBOLS.search(key) and not any(map(_SYMBOLS.search, self._places)):
            self._refuse(token, "; join the parts with the words AND and OR")
        if (after := self._tokens[self._next]).kind == "name":
            key = f"{key} {_key(after.text)}"
        nearest = self._names[self._places[get_close_matches(key[:100], self._places, 1, 0.0)[0]]]
        typed = nearest if re.fullmatch(r"[^\s()\[\],;]+", nearest) else f"[{nearest.replace(']', ']]')}]"
        self._refuse(token, f", which is not in names; the nearest name is {typed}")

    def _take(self, kind: str) -> bool:
        taken = self._tokens[self._next].kind == kind
        self._next += taken
        return taken

    @staticmethod
    def _refuse(token: _Token, rest: str) -> NoReturn:
        text = token.text if len(token.text) <= 40 else f"{token.text[:37]}..."
        raise WrongTypeError(f'structure has "{text}" at character {token.position}{rest}')
