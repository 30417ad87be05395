"""Collation: compares text as Excel does: in any case, and by the alphabet. The calculator does that for ASCII only.

Fault: collation.
"""

import unicodedata
from functools import lru_cache

# Letters of their own that Unicode lists out of order, as the letter before them and a mark that follows every letter.
_OUT_OF_ORDER = str.maketrans({"ґ": "г\uffff", "є": "е\uffff", "і": "и\ufffd", "ї": "и\ufffe", "й": "и\uffff"})


@lru_cache(maxsize=65536)
def in_order(text: str) -> str:
    """Text whose characters' codes give the alphabet's order. Accents count only between words otherwise alike."""
    folded = text.casefold()
    if folded.isascii():
        return folded
    letters = unicodedata.normalize("NFD", folded.translate(_OUT_OF_ORDER))
    return "".join(letter for letter in letters if not unicodedata.combining(letter)) + "\x01" + folded


class CollatedText(str):
    """Text that sorts by the alphabet."""

    __slots__ = ()

    def __lt__(self, other: str) -> bool:
        return in_order(self) < in_order(other)

    def __le__(self, other: str) -> bool:
        return in_order(self) <= in_order(other)

    def __gt__(self, other: str) -> bool:
        return in_order(self) > in_order(other)

    def __ge__(self, other: str) -> bool:
        return in_order(self) >= in_order(other)
