"""Finds what a user means by `scale`, `Data!A1` or `'Pump 2'!$B$2:$B$9`."""

import difflib
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from xlreliability.errors import InputError
from xlreliability.headless.addresses import Area, Place, a1, quoted, unquoted
from xlreliability.headless.formula import syntax


class Name(NamedTuple):
    """A defined name. `sheet` is None where the whole workbook sees it."""

    name: str
    sheet: int | None
    formula: str


class Range(NamedTuple):
    sheet: int
    area: Area


class Directory:
    """The names of a workbook's sheets, defined names and tables. Case makes no difference, as in Excel."""

    def __init__(self, sheets: Sequence[str], names: Iterable[Name], tables: Mapping[str, tuple[int, Area]]) -> None:
        self.sheets = list(sheets)
        self.names = {(name.sheet, name.name.casefold()): name for name in names}
        self._indices = {sheet.casefold(): index for index, sheet in enumerate(sheets)}
        self._tables = dict(tables)

    def sheet(self, name: str) -> int | None:
        return self._indices.get(name.casefold())

    def name(self, name: str, sheet: int | None) -> Name | None:
        """The name as a formula on `sheet` sees it: the sheet's own comes before the workbook's."""
        return self.names.get((sheet, name.casefold())) or self.names.get((None, name.casefold()))

    def label(self, place: Place) -> str:
        """A cell as reports name it."""
        return f"{self.sheets[place[0]]}!{a1(place[1], place[2])}"

    def label_name(self, name: Name) -> str:
        return name.name if name.sheet is None else f"{self.sheets[name.sheet]}!{name.name}"

    def range_of(self, formula: str) -> Range | None:
        """The cells of a formula that is nothing but a reference to a sheet of this workbook."""
        found = list(syntax.tokens(formula.strip()))
        if len(found) != 1:
            return None
        if found[0].text.casefold().removesuffix("[]") in self._tables:
            return Range(*self._tables[found[0].text.casefold().removesuffix("[]")])
        sheet, area = self.sheet(found[0].sheet), Area.parse(found[0].text)
        return Range(sheet, area) if found[0].kind == "area" and sheet is not None and area else None

    def find(self, ref: str) -> Range | Name:
        """The cells that `ref` means, or the defined name where that is a formula or a constant."""
        owner, _, target = str(ref).strip().rpartition("!")
        sheet = self.sheet(owner) if self.sheet(owner) is not None else self.sheet(unquoted(owner))
        if owner and sheet is None:
            raise InputError(f"there is no sheet {owner}; the sheets are {', '.join(self.sheets)}")
        if name := self.name(target, sheet) or (None if owner else self._only_local(target)):
            return self.range_of(name.formula) or name
        if area := Area.parse(target):
            if sheet is None and len(self.sheets) != 1:
                example = f"{quoted(next(iter(self.sheets), 'Sheet1'))}!{target}"
                raise InputError(f"{ref} does not say which sheet; write it like {example}")
            return Range(sheet or 0, area)
        if target.casefold() in self._tables:
            return Range(*self._tables[target.casefold()])
        known = {key: name.name for (_, key), name in self.names.items()}
        close = difflib.get_close_matches(target.casefold(), known, 1)
        remedy = f"did you mean {known[close[0]]}?" if close else "give a defined name, or a cell like Sheet1!A1"
        raise InputError(f"the workbook has no name or cell {ref}; {remedy}")

    def _only_local(self, target: str) -> Name | None:
        found = [name for (_, key), name in self.names.items() if key == target.casefold()]
        if len(found) > 1:
            raise InputError(f"several sheets define {target}; give one of {', '.join(map(self.label_name, found))}")
        return found[0] if found else None
