"""Gives each error its reason, puts causes before consequences, and finds the cells that were not truly calculated."""

from collections import Counter, deque
from collections.abc import Callable, Iterable, Mapping

from xlreliability.cells.values import Cell, CellError
from xlreliability.headless.addresses import Place
from xlreliability.headless.diagnose.dependents import SPARE_LINKS
from xlreliability.headless.engine.calculator import CIRCULAR, UNSUPPORTED
from xlreliability.headless.errors import unsupported
from xlreliability.headless.runtime.callbacks import Callbacks

_USUAL_REASONS = {
    "#DIV/0!": "the formula divides by zero or by an empty cell; check the divisor",
    "#VALUE!": "a value is of the wrong kind, such as text or a range where one number belongs; check the arguments",
    "#REF!": "a reference points to a deleted cell or beyond its range; correct the reference",
    "#NAME?": "a name in the formula is unknown; check its spelling",
    "#NUM!": "a number is outside what a function allows, or too large; check the arguments",
    "#N/A": "a value is not available, as when a lookup finds nothing; check what the formula looks for",
    "#NULL!": "two ranges have no cell in common; put a comma between them",
    "#SPILL!": "a result has no room; clear the cells beside and below it",
    "#CALC!": "the result is an empty array, or a function that was never called; check the arguments",
}
_CYCLE = "it is part of a circular reference; change a formula so that it no longer depends on itself"
_ITERATED_CYCLE = (
    "it is part of a circular reference, which only Excel iterates; calculate it there, or break the cycle"
)


class Errors:
    """`uncalculated` holds the cycles, what the calculator refused, and every cell that refers to those.

    `traced` is False where there were too many references to follow them all.
    """

    def __init__(
        self,
        found: Mapping[Place, CellError],
        calls: Callbacks,
        blocked: Mapping[Place, str],
        dependents: Callable[[Place], list[Place]],
        label: Callable[[Place], str],
        iterates: bool,
    ) -> None:
        self._found = {**found, **calls.hidden, **dict.fromkeys(calls.dynamic_refs.cycles, CellError(CIRCULAR))}
        self._calls, self._blocked, self._label = calls, blocked, label
        self._cycle = CellError("#REF!", _ITERATED_CYCLE if iterates else _CYCLE)
        self._readers: dict[Place, list[Place]] = {}
        self.uncalculated = {p for p, error in self._found.items() if error.code in (CIRCULAR, UNSUPPORTED)}
        self.uncalculated.update(calls.refused)
        self.traced = True
        self._link(dependents)
        self._origins: dict[Place, Place] = {}
        self._explained: dict[Place, CellError] = {}
        self._explain_all()
        gaps = {place for place in calls.gaps - self.uncalculated if place in found and found[place].code == "#N/A"}
        self.by_cell = {place: error for place, error in self._explained.items() if place not in gaps}

    def explained(self, value: Cell) -> Cell:
        """A value whose error, if it is one, has Excel's code and some reason."""
        if not isinstance(value, CellError):
            return value
        if value.code == CIRCULAR:
            return self._cycle
        if value.code == UNSUPPORTED:
            return CellError("#N/A", unsupported("this formula").reason)
        return value if value.reason else CellError(value.code, _USUAL_REASONS[value.code])

    def _link(self, dependents: Callable[[Place], list[Place]]) -> None:
        allowance = SPARE_LINKS + 4 * len(self._found)
        waiting = deque(sorted(self.uncalculated))
        while waiting:
            self.traced = self.traced and allowance > 0
            place = waiting.popleft()
            self._readers[place] = readers = dependents(place) if allowance > 0 else []
            new = [reader for reader in readers if reader not in self.uncalculated]
            self.uncalculated.update(new)
            waiting.extend(new)
            allowance -= len(readers) - len(new)
        for place in sorted(self._found.keys() - self.uncalculated):
            readers = dependents(place) if allowance > 0 else []
            self._readers[place] = [reader for reader in readers if reader in self._found]
            allowance -= len(readers)

    def _explain_all(self) -> None:
        sources: dict[Place, list[Place]] = {place: [] for place in self._readers}
        for place, readers in self._readers.items():
            for reader in readers:
                sources[reader].append(place)
        # What is left after peeling the graph from both ends lies on a cycle.
        ends = {*_in_order(self._readers), *_in_order(sources)}
        cycles = {place for place in sources.keys() - ends if self._found.get(place) == CellError(CIRCULAR)}
        ordered = _in_order(
            {place: [r for r in readers if r not in cycles] for place, readers in self._readers.items()}
        )
        for place in [*ordered, *sorted(sources.keys() - set(ordered))]:
            known = [] if place in cycles else [source for source in sources[place] if source in self._explained]
            self._explained[place] = self._explain(place, known)

    def _explain(self, place: Place, sources: list[Place]) -> CellError:
        if place in self._calls.refused:
            return self._calls.refused[place]
        error = self._found.get(place, CellError(UNSUPPORTED))
        fault = self._calls.supplied.faults.get(place)
        if place in self.uncalculated:
            if origin := self._origin(place, (source for source in sources if source in self.uncalculated)):
                reason = f"it was not calculated, because it depends on {self._label(origin)}; correct that cell first"
                return CellError(self._explained[origin].code, reason)
        elif place in self._blocked:
            return CellError("#SPILL!", self._blocked[place])
        elif reason := self._calls.reasons.get((place, error.code), ""):
            return CellError(error.code, reason)
        elif origin := self._origin(place, (s for s in sources if self._explained[s].code == error.code)):
            return CellError(error.code, f"it depends on {self._label(origin)}, which is {error}; correct that first")
        explained = self.explained(fault if fault and fault.code == error.code else error)
        assert isinstance(explained, CellError)
        return explained

    def _origin(self, place: Place, sources: Iterable[Place]) -> Place | None:
        """The cell in which the first source's error began."""
        for source in sources:
            self._origins[place] = self._origins.get(source, source)
            return self._origins[place]
        return None


def _in_order(followers: Mapping[Place, list[Place]]) -> list[Place]:
    """The places, each after all that it follows. Those on a cycle or after one are left out."""
    waiting_for = Counter(follower for found in followers.values() for follower in found)
    ordered = sorted(place for place in followers if not waiting_for[place])
    for place in ordered:
        for follower in followers[place]:
            waiting_for[follower] -= 1
            if not waiting_for[follower]:
                ordered.append(follower)
    return ordered
