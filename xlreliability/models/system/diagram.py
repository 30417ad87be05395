"""A structure compiled to a binary decision diagram, which is exact where parts recur.

Two standard reductions keep it small. A module, a group whose parts occur nowhere else, becomes one variable of the
diagram above it. And where a few parts are shared widely, as supplies are, the system is conditioned on their states
(pivotal decomposition), so that the diagram may treat each mention of one as a part of its own.
"""

import math
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from xlreliability.errors import DomainError
from xlreliability.models.system.structure import Gate, Structure

FAILED, WORKING = 0, 1
MOST_NODES = 100_000  # counting those that are made on the way
MOST_PIVOTS = 12
_QUICK = 5_000  # a diagram this small gains nothing from pivots
_MOST_CONDITIONED = 2_000_000  # nodes, each counted once for every state of the pivots that it depends on


class Node(NamedTuple):
    """The event that is `high` where `test` holds, and `low` otherwise. Neither depends on `test`."""

    test: int
    high: int
    low: int


class Diagram(NamedTuple):
    """Events by number. 0 and 1 are FAILED and WORKING; a node refers only to events before it.

    `parts` has the event that each part works, and `pivots` the parts on whose states every event is conditioned.
    """

    parts: dict[int, int]
    nodes: dict[int, Node]
    root: int
    pivots: tuple[int, ...]


class _TooLargeError(Exception):
    pass


def compile_structure(structure: Structure) -> Diagram:
    """The diagram of a structure, or an error if it would be too large."""
    ranked = [*Counter(_mentions(structure)).most_common(MOST_PIVOTS + 1), (-1, 1)]
    bar = ranked[min(MOST_PIVOTS, len(ranked) - 1)][1]
    pivots = tuple(part for part, mentions in ranked if mentions > bar)
    attempts = [((), _QUICK), (pivots, MOST_NODES // 4)] if pivots else []
    for chosen, most in [*attempts, ((), MOST_NODES)]:
        try:
            return _Builder(structure, chosen, most).diagram()
        except _TooLargeError:
            continue
    raise DomainError(
        f"structure needs a decision diagram of over {MOST_NODES:,} nodes; write each shared part once, outside the "
        "brackets of the parts that it serves, or work out an independent subsystem first and enter it as one part"
    )


def _mentions(structure: Structure) -> Iterator[int]:
    if isinstance(structure, Gate):
        for member in structure.members:
            yield from _mentions(member)
    else:
        yield structure


class _Builder:
    """Bryant's if-then-else algorithm, with the variables in the order of their first mention."""

    def __init__(self, structure: Structure, pivots: tuple[int, ...], most: int) -> None:
        self._structure, self._pivots, self._most = structure, pivots, most
        mentions = list(_mentions(structure))
        self._last = {part: place for place, part in enumerate(mentions)}
        self._first = {part: place for place, part in reversed(list(enumerate(mentions)))}
        self._seen = 0
        self._parts = {part: event for event, part in enumerate(self._last, 2)}
        # For each event: its variable's place in the order, and its two branches.
        self._branches: list[tuple[float, int, int]] = [(math.inf, 0, 0)] * (2 + len(self._parts))
        self._tests: list[int] = []
        self._variables: dict[int, int] = {}
        self._unique: dict[tuple[float, int, int], int] = {}
        self._computed: dict[tuple[int, int, int], int] = {}

    def diagram(self) -> Diagram:
        root = self._build(self._structure)[0]
        needed, nodes = {root}, {}
        for event in range(root, 1 + len(self._parts), -1):
            if event in needed:
                level, high, low = self._branches[event]
                nodes[event] = Node(self._tests[int(level)], high, low)
                needed.update(nodes[event])
        nodes = dict(reversed(nodes.items()))
        depends = Counter({self._parts[part]: 1 << place for place, part in enumerate(self._pivots)})
        for event, (test, high, low) in nodes.items():
            depends[event] = depends[test] | depends[high] | depends[low]
        if sum(1 << bits.bit_count() for bits in depends.values()) > _MOST_CONDITIONED:
            raise _TooLargeError
        return Diagram(self._parts, nodes, root, self._pivots)

    def _build(self, structure: Structure) -> tuple[int, int, int]:
        """The structure's event, and the places of the first and last mentions of its parts in the whole text."""
        start = self._seen
        if not isinstance(structure, Gate):
            self._seen += 1
            if structure in self._pivots:
                return self._variable(self._parts[structure]), start, start
            if structure not in self._variables:
                self._variables[structure] = self._variable(self._parts[structure])
            return self._variables[structure], self._first[structure], self._last[structure]
        members, firsts, lasts = zip(*map(self._build, structure.members), strict=True)
        event, first, last = self._at_least(structure.k, members), min(firsts), max(lasts)
        is_module = start <= first and last < self._seen
        return self._variable(event) if is_module else event, first, last

    def _at_least(self, k: int, members: tuple[int, ...]) -> int:
        enough = [WORKING] + [FAILED] * k  # enough[j]: at least j of the members from here on work
        for before in reversed(range(len(members))):
            for j in range(min(k, len(members) - before), max(k - before, 1) - 1, -1):
                enough[j] = self._if_then_else(members[before], enough[j - 1], enough[j])
        return enough[k]

    def _variable(self, test: int) -> int:
        self._tests.append(test)
        return self._node(len(self._tests) - 1, WORKING, FAILED)

    def _node(self, level: float, high: int, low: int) -> int:
        if high == low:
            return high
        event = self._unique.setdefault((level, high, low), len(self._branches))
        if event == len(self._branches):
            self._branches.append((level, high, low))
        return event

    def _if_then_else(self, condition: int, then: int, otherwise: int) -> int:
        """A loop and not a recursion, since a diagram can be thousands of variables deep."""
        branches, computed = self._branches, self._computed
        pending: list[tuple[tuple[int, int, int], float | None]] = [((condition, then, otherwise), None)]
        done: list[int] = []
        while pending:
            key, level = pending.pop()
            f, g, h = key
            if level is not None:
                low = done.pop()
                done[-1] = computed[key] = self._node(level, done[-1], low)
                if len(computed) > self._most:
                    raise _TooLargeError
            elif f <= WORKING or g == h:
                done.append(g if f else h)
            elif g == WORKING and h == FAILED:
                done.append(f)
            elif key in computed:
                done.append(computed[key])
            else:
                a, b, c = branches[f], branches[g], branches[h]
                level = min(a[0], b[0], c[0])
                a = a if a[0] == level else (level, f, f)
                b = b if b[0] == level else (level, g, g)
                c = c if c[0] == level else (level, h, h)
                pending += (key, level), ((a[2], b[2], c[2]), None), ((a[1], b[1], c[1]), None)
        return done[0]
