"""Rewrites a workbook's formulas, a family at a time, and keeps what was found out on the way."""

from bisect import bisect_left
from collections import OrderedDict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from operator import itemgetter

from xlreliability.headless.addresses import Place
from xlreliability.headless.optimisations import DisabledOptimisations
from xlreliability.headless.rewrite.expr import ConstantRange, Entry
from xlreliability.headless.rewrite.families import Families, Family, grouped
from xlreliability.headless.rewrite.plans import Plan, distinguisher
from xlreliability.headless.rewrite.rewriter import Rewriter
from xlreliability.headless.rewrite.workbook_context import WorkbookContext
from xlreliability.headless.xlsx import grid

_MOST_KEPT = 100_000  # formulas


@dataclass
class Findings:
    """What the rewriting found out about some formulas."""

    warnings: dict[Place, dict[str, bool]] = field(default_factory=dict)  # as in `RewriteContext`
    volatile: set[Place] = field(default_factory=set)
    supplied: set[str] = field(default_factory=set)
    constant_ranges: dict[str, ConstantRange] = field(default_factory=dict)
    unsnapped: set[int] = field(default_factory=set)  # the sheets on which a formula may leave a residue
    helper_sheets: dict[str, list[str]] = field(default_factory=dict)  # their rows, by name; see `Plan`
    calls_ours: bool = False
    reads_ahead: bool = False  # whether some growing range is cut from its whole column

    def add(self, other: "Findings") -> None:
        for name, found in vars(other).items():
            vars(self)[name] |= found

    def note(self, rewriter: Rewriter, rows: Sequence[int], columns: Sequence[int]) -> None:
        """Takes in what one formula's rewriting noted, for all the cells that it serves."""
        sheet = rewriter.place[0]
        self.calls_ours |= rewriter.calls_ours
        self.reads_ahead |= rewriter.reads_ahead
        self.supplied |= rewriter.supplied
        self.constant_ranges |= rewriter.constant_ranges
        self.unsnapped.update([sheet] * rewriter.unsnapped)
        if rewriter.warnings or rewriter.volatile_calls:
            places = [(sheet, row, column) for row, column in zip(rows, columns, strict=True)]
            self.warnings |= dict.fromkeys(places if rewriter.warnings else (), rewriter.warnings)
            self.volatile.update(places if rewriter.volatile_calls else ())


class RewrittenSheets:
    """One workbook's rewriting. `found` grows with each sheet or formula that is asked for."""

    def __init__(self, workbook: WorkbookContext) -> None:
        self.workbook = workbook
        self.found = Findings()

    def one(self, text: str, place: Place, entry: Entry, scope: int | None) -> str:
        rewriter = Rewriter(self.workbook, place, scope, Family.of_one(text))
        [rewritten] = Plan(rewriter, text, entry).fill([text], [place[1]])
        self.found.note(rewriter, [place[1]], [place[2]])
        return rewritten

    def sheet(self, index: int) -> list[str]:
        """Every formula of a sheet, rewritten."""
        formulas = self.workbook.book.sheets[index].formulas
        kept = 0 < len(formulas) <= _MOST_KEPT // 4 and DisabledOptimisations.SHEET_CACHE not in self.workbook.disabled
        done = (_recalled if kept else _Sheet)(self.workbook, index)
        del formulas.texts  # the calculator is about to need the memory
        self.found.add(done.found)
        return list(done.texts)


class _Sheet:
    def __init__(self, workbook: WorkbookContext, index: int) -> None:
        formulas = workbook.book.sheets[index].formulas
        self.found = Findings()
        self.texts = [""] * len(formulas)
        entries = {i: Entry.SPILL if array.dynamic else Entry.FIXED for i, array in formulas.arrays.items()}
        kin = Families(formulas.texts)
        for number, entry in entries.items():
            kin.masks[number] += b"\0" + entry.name.encode()
        if DisabledOptimisations.FAMILIES in workbook.disabled:
            kin.masks = [b"%d" % number for number in range(len(formulas))]
        for mask, members in kin.members.items():
            entry, family = entries.get(members[0], Entry.PLAIN), Family(kin, mask)
            if len(members) > 1 and (distinguish := distinguisher(formulas.texts[members[0]])):
                waiting = list(grouped(members, [distinguish(formulas.texts[i]) for i in members]).values())
            else:
                waiting = [members]
            while waiting:
                waiting += self._rewrite(workbook, index, family, entry, waiting.pop())

    def _rewrite(
        self, workbook: WorkbookContext, index: int, family: Family, entry: Entry, members: list[int]
    ) -> list[list[int]]:
        """Rewrites formulas that are alike. Returns them by column instead, where each column needs its own plan."""
        formulas = workbook.book.sheets[index].formulas
        members = sorted(members, key=formulas.rows.__getitem__)
        texts = [formulas.texts[i] for i in members]
        rows, columns = [formulas.rows[i] for i in members], [formulas.columns[i] for i in members]
        start = 0
        while start < len(members):
            rewriter = Rewriter(workbook, (index, rows[start], columns[start]), index, family)
            plan = Plan(rewriter, texts[start], entry)
            part = slice(start, start := max(start + 1, bisect_left(rows, rewriter.rows.stop)))
            if plan.constants and len(set(columns[part])) > 1:
                return list(grouped(members[part.start :], columns[part.start :]).values())
            for number, text in zip(members[part], plan.fill(texts[part], rows[part]), strict=True):
                self.texts[number] = text
            for sheet, stretch in plan.constants.items():
                constants = zip(rows[part], map(itemgetter(stretch), texts[part]), strict=True)
                self.found.helper_sheets.setdefault(sheet, []).append(
                    grid.column_of_numbers(rewriter.place[2], constants)
                )
            self.found.note(rewriter, rows[part], columns[part])
        return []


_kept: OrderedDict[Hashable, _Sheet] = OrderedDict()


def _recalled(workbook: WorkbookContext, index: int) -> _Sheet:
    """The books of a batch, and the cases of one book, mostly have the same formulas in the same places."""
    formulas = workbook.book.sheets[index].formulas
    key = workbook.fingerprint, index, tuple(formulas.texts), tuple(formulas.arrays.items())
    done = _kept[key] = _kept.pop(key) if key in _kept else _Sheet(workbook, index)
    while sum(max(len(sheet.texts), 500) for sheet in _kept.values()) > _MOST_KEPT:
        _kept.popitem(last=False)
    return done
