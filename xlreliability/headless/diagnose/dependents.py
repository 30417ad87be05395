"""Follows some cells into every cell that uses them."""

from collections import deque
from collections.abc import Collection

from xlreliability.headless.addresses import Place
from xlreliability.headless.runtime.calculation import Calculation

SPARE_LINKS = 500_000  # running totals below a column refer to it billions of times; past this, no more are followed
_ROUNDS = 20


class Dependents:
    """`origins` has the cells and all that depend on them, each with the cell from which it was reached.

    `reaching` are the origins that only reach one of them, or of the `uncalculated`, through OFFSET or INDIRECT.
    `complete` is False where there were too many references to follow them all.
    """

    def __init__(
        self, calculation: Calculation, cells: Collection[Place], uncalculated: Collection[Place] = ()
    ) -> None:
        self._dependents = calculation.calculator.dependents
        self._allowance = SPARE_LINKS
        self.origins: dict[Place, Place] = {}
        self.reaching: set[Place] = set()
        self.complete = False
        for _ in range(_ROUNDS):
            self._follow(cells)
            reaching = calculation.calls.dynamic_refs.reaching([*self.origins, *uncalculated])
            cells = reaching.difference(self.origins, uncalculated)
            self.reaching |= cells
            if not cells:
                self.complete = self._allowance > 0
                break

    def _follow(self, cells: Collection[Place]) -> None:
        waiting = deque(sorted(cells))
        self.origins.update(zip(waiting, waiting, strict=True))
        while waiting and self._allowance > 0:
            place = waiting.popleft()
            readers = self._dependents(place)
            new = [reader for reader in readers if reader not in self.origins]
            self.origins.update(dict.fromkeys(new, self.origins[place]))
            waiting.extend(new)
            self._allowance -= len(readers) - len(new)
