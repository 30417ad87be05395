"""The rewriting of one formula, made to serve its whole family.

Formulas that were filled down differ in their digits alone. The first one's rewriting becomes a plan with gaps for
its numbers, texts and addresses, and the others only fill the gaps. Digits that change the meaning, as in
`Sheet2!` or `rate_2`, keep their formulas apart.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import lru_cache
from itertools import repeat
from operator import itemgetter
from typing import Any

from xlreliability.headless.addresses import column_letters
from xlreliability.headless.formula import syntax
from xlreliability.headless.rewrite.context import is_copied
from xlreliability.headless.rewrite.expr import COPY, OWN_ROW, Entry
from xlreliability.headless.rewrite.families import Family
from xlreliability.headless.rewrite.rewriter import Rewriter

_WORTH_SHARING = 200  # formulas
_FEW_CONSTANTS = 50


class Plan:
    """One rewritten formula for a whole filled-down column.

    Constants that vary by row move to a helper sheet, so `=A1*3` and `=A2*5` share it. `constants` has their places in
    the formula, by that sheet's name. Each lies there at the formula's own address, so such a plan serves one column.
    """

    def __init__(self, rewriter: Rewriter, text: str, entry: Entry) -> None:
        first, *pieces = rewriter.formula(text, entry).split(COPY)
        self.constants: dict[str, slice] = {}
        between: list[str] = [first]
        stretches: list[slice] = []
        for piece, after in zip(pieces[::2], pieces[1::2], strict=True):
            stretch = slice(*map(int, piece.split(":")))
            if _varies_by_row(rewriter.family, text, stretch):
                sheet = f"constants_{rewriter.place[0] + 1}_{len(self.constants) + 1}"
                self.constants[sheet] = stretch
                between[-1] += f"{sheet}!{column_letters(rewriter.place[2])}{OWN_ROW}{after}"
            elif stretches and _follows(stretches[-1], between[-1], stretch, text):
                stretches[-1], between[-1] = slice(stretches[-1].start, stretch.stop), after
            else:
                stretches.append(stretch)
                between.append(after)
        self._cut = _cutter(stretches)
        self._template = "%s".join(piece.replace("%", "%%") for piece in between)

    def fill(self, texts: Iterable[str], rows: Iterable[int]) -> Iterable[str]:
        filled = map(self._template.__mod__, map(self._cut, texts))
        return map(str.replace, filled, repeat(OWN_ROW), map(str, rows)) if OWN_ROW in self._template else filled


def _follows(first: slice, between: str, second: slice, text: str) -> bool:
    """Whether the two stretches can be copied as one."""
    unchanged = first.stop <= second.start and between == text[first.stop : second.start]
    return unchanged and not any(map(str.isdigit, between))


def _varies_by_row(family: Family, text: str, stretch: slice) -> bool:
    """The calculator reads a filled formula once, but one that has a number of its own each time, five times slower."""
    if family.size < _WORTH_SHARING or not text[stretch].replace(".", "", 1).isdecimal():
        return False
    return len({other[stretch] for other in family.sample(_WORTH_SHARING)}) > _FEW_CONSTANTS


def _cutter(slices: Sequence[slice]) -> Callable[[str], Any]:
    return itemgetter(*slices) if slices else lambda _: ()


@lru_cache(maxsize=4096)
def distinguisher(text: str) -> Callable[[str], Hashable] | None:
    """A function that tells apart the formulas with this one's mask that need plans of their own, if any can."""
    meaningful, ranges = [], []
    for token in syntax.tokens(text):
        end = token.start if is_copied(token) else token.end
        if any(map(str.isdigit, text[token.start - len(token.owner) : end])):
            meaningful.append(slice(token.start - len(token.owner), end))
        if token.kind == "area" and is_copied(token) and ":" in token.text:
            first, last = token.text.split(":")
            ends = (token.start + len(first), first), (token.end, last)
            top, bottom = (slice(end - len(cell) + len(cell.rstrip("0123456789")), end) for end, cell in ends)
            if top.stop - top.start == bottom.stop - bottom.start:  # else their order is the same in the whole family
                ranges.append((top, bottom))
    cut = _cutter(meaningful)
    if not ranges:
        return cut if meaningful else None
    return lambda other: (cut(other), *[other[top] < other[bottom] for top, bottom in ranges])
