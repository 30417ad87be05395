"""An event log's records as arrays: a mask picks some out, to name them or to reject them."""

import re
from collections import Counter
from functools import cached_property

import numpy as np

from xlreliability.arrays import BoolArray, IntArray
from xlreliability.cells.arguments import Labels
from xlreliability.filling.events.choice import Choice
from xlreliability.filling.events.vocabulary import CANCELLED, plain
from xlreliability.filling.source import Source
from xlreliability.tabular.cells import as_text
from xlreliability.tabular.values.dates import is_no_date

_IN_A_TAG = re.compile(r"(?<=[^\W\d_])[\s_-]+(?=\d)")


class Records:
    """The rows of a source whose columns are chosen, less the orders that were cancelled."""

    def __init__(self, source: Source, choice: Choice) -> None:
        self.source, self.choice = source, choice
        for status in (p for p in choice.free("text") if p.says("status")):
            words = {cell for cell in status.counts if CANCELLED.search(plain(as_text(cell)))}
            cancelled = np.array([cell in words for cell in source.grid.column(status.index, source.rows)])
            self.leave_out(cancelled, f"as cancelled under {choice.title(status)}")

    def leave_out(self, mask: BoolArray, reason: str) -> None:
        """Drops records before anything is read from them, unless that would leave none."""
        if mask.any() and not mask.all():
            self.source.notes.append(f"Left out, {reason}: {self.places(mask)}.")
            self.source.rows = self._rows(~mask)

    @cached_property
    def assets(self) -> list[str | None]:
        """Each record's asset, after its site where the sites have their own."""
        names = self._spelt_alike(self.names("assets"))
        if "assets" in self.choice:
            self.reject(np.array([name is None for name in names]), "assets", "name the asset")
        if "sites" in self.choice:
            return [" / ".join(filter(None, pair)) for pair in zip(self.names("sites"), names, strict=True)]
        return names

    @cached_property
    def asset_codes(self) -> IntArray:
        """The assets as numbers from 0, as the workbook will tell them apart."""
        return Labels.categories([name or "\0" for name in self.assets]).codes

    def names(self, name: str) -> list[str | None]:
        """A meaning's cells as text, with None for a dash or a word such as "none"."""
        names = self.source.names(name)
        empty = {text for text in set(names) if is_no_date(text)}
        return [None if text in empty else text for text in names] if empty - {None} else names

    @property
    def sound(self) -> BoolArray:
        """Which records are not rejected so far."""
        return ~np.isin(self.source.rows, list(self.source.rejected))

    def reject(self, mask: BoolArray, name: str, remedy: str) -> None:
        """Marks these records as incomplete, for their value under a meaning."""
        for row in self._rows(mask):
            self.source.reject(row, self.source.used[name], remedy)

    def title(self, name: str) -> str:
        return self.choice.title(self.choice[name])

    def places(self, mask: BoolArray) -> str:
        """These records as their owner would find them, the first twenty runs of them."""
        count = int(mask.sum())
        return self.source.grid.places(self._rows(mask), 20) + f" ({count:,} in all)" * (count > 20)

    def lines(self, mask: BoolArray) -> list[int]:
        return [self.source.grid.lines[row] for row in self._rows(mask)]

    def _spelt_alike(self, names: list[str | None]) -> list[str | None]:
        """P-101, P 101 and P101 by the commonest spelling. As three assets, they would have thrice the MTBF."""
        usual: dict[str, str] = {}
        counts = Counter(filter(None, names)).most_common()
        spelt = {name: usual.setdefault(_IN_A_TAG.sub("", name).casefold(), name) for name, _ in counts}
        if not (changed := [name for name in spelt if spelt[name].casefold() != name.casefold()]):
            return names
        listed = ", ".join(f'"{name}" as "{spelt[name]}"' for name in changed[:5]) + ", and so on" * (len(changed) > 5)
        self.source.notes.append(f"Names that differ only by a space or a hyphen were taken for one asset: {listed}.")
        return [name and spelt[name] for name in names]

    def _rows(self, mask: BoolArray) -> list[int]:
        return [self.source.rows[n] for n in np.flatnonzero(mask)]
