"""Follows a value that may differ from Excel's into every cell that uses it."""

from collections import deque
from collections.abc import Callable, Collection, Iterator

from xlreliability.headless.addresses import Place
from xlreliability.headless.runtime.dynamic_refs import DynamicRefs

_SPARE_LINKS = 500_000  # as for errors, running totals would otherwise make this take hours
_ROUNDS = 20
_REACHES = "INDIRECT or OFFSET may reach a cell that is warned of or was not calculated; see to those cells first"


class Compatibility:
    """`followed` is False where there were too many references to follow them all."""

    def __init__(
        self,
        may_differ: Collection[Place],
        uncalculated: Collection[Place],
        dependents: Callable[[Place], list[Place]],
        dynamic_refs: DynamicRefs,
    ) -> None:
        self._dependents = dependents
        self._allowance = _SPARE_LINKS
        self._origins: dict[Place, Place] = {}
        self._reaching: set[Place] = set()
        self.followed = False
        for _ in range(_ROUNDS):
            self._follow(may_differ)
            may_differ = dynamic_refs.reaching([*self._origins, *uncalculated]).difference(self._origins, uncalculated)
            self._reaching |= may_differ
            if not may_differ:
                self.followed = self._allowance > 0
                break

    def _follow(self, may_differ: Collection[Place]) -> None:
        waiting = deque(sorted(may_differ))
        self._origins.update(zip(waiting, waiting, strict=True))
        while waiting and self._allowance > 0:
            place = waiting.popleft()
            readers = self._dependents(place)
            new = [reader for reader in readers if reader not in self._origins]
            self._origins.update(dict.fromkeys(new, self._origins[place]))
            waiting.extend(new)
            self._allowance -= len(readers) - len(new)

    def warnings(self, label: Callable[[Place], str]) -> Iterator[tuple[Place, str]]:
        """For the cells that may differ only through others."""
        yield from ((place, _REACHES) for place in self._reaching)
        for place, origin in self._origins.items():
            if place != origin:
                yield place, f"it depends on {label(origin)}, which may differ from Excel's value; see that warning"
