"""Which of the names in a column of failure modes stand for a unit that has not failed."""

from collections.abc import Sequence

from xlreliability.cells.statuses import is_suspension, status_mark
from xlreliability.cells.values import shown

# C is censored and N is no, except among modes that are lettered: each with the letter before it.
_LETTERED = {"c": "b", "n": "m"}


def suspensions_among(names: Sequence[str | float]) -> list[bool]:
    """For each of a column's different names, whether it marks a suspension. In A, B, C, none does."""
    texts = [name if isinstance(name, str) else shown(name) for name in names]
    marks = list(map(status_mark, texts))
    return [is_suspension(text) and _LETTERED.get(mark) not in marks for text, mark in zip(texts, marks, strict=True)]
