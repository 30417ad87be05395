"""Formulas that differ in their digits alone, as those that were filled down do."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import NamedTuple, TypeVar

Key = TypeVar("Key", bound=Hashable)

_MASK = bytes.maketrans(b"123456789", b"000000000")


def grouped(numbers: Iterable[int], keys: Iterable[Key]) -> dict[Key, list[int]]:
    groups: dict[Key, list[int]] = defaultdict(list)
    for number, key in zip(numbers, keys, strict=True):
        groups[key].append(number)
    return groups


class Families:
    """A sheet's formulas. Those with the same entry in `masks` are one family."""

    def __init__(self, texts: list[str]) -> None:
        self.texts = texts
        self.masks = "\0".join(texts).encode().translate(_MASK).split(b"\0")[: len(texts)]
        self._variants: dict[tuple[bytes, int, int], tuple[int, str]] = {}

    @cached_property
    def members(self) -> dict[bytes, list[int]]:
        return grouped(range(len(self.masks)), self.masks)

    def variants(self, mask: bytes, start: int, end: int) -> tuple[int, str]:
        if (mask, start, end) not in self._variants:
            texts, members = self.texts, self.members[mask]
            self._variants[mask, start, end] = (
                len({texts[i][start:end] for i in members}),
                texts[members[-1]][start:end],
            )
        return self._variants[mask, start, end]


class Family(NamedTuple):
    """What the rewriting of one formula may know of its kin, to choose what is fast for them all."""

    among: Families
    mask: bytes

    @classmethod
    def of_one(cls, text: str) -> "Family":
        alone = Families([text])
        return cls(alone, alone.masks[0])

    @property
    def size(self) -> int:
        return len(self.among.members[self.mask])

    def sample(self, size: int) -> list[str]:
        """About this many of the formulas, from all along the family."""
        return [self.among.texts[i] for i in self.among.members[self.mask][:: max(self.size // size, 1)]]

    def variants(self, start: int, end: int) -> tuple[int, str]:
        """In how many ways this stretch of the formula reads, and how it reads in the last of the family."""
        return self.among.variants(self.mask, start, end)
