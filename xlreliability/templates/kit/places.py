"""Where each key stands in the workbook, and formulas with their keys turned into addresses."""

import re
from dataclasses import dataclass, replace

from xlsxwriter.utility import quote_sheetname, xl_range_abs, xl_rowcol_to_cell

from xlreliability.templates.kit.words import UNIT

_STRING = re.compile(r'"(?:[^"]|"")*"')
_TOKEN = re.compile(r"\[(?:#|(?P<row>[@^]?)(?P<key>[a-z][\w.]*)(?::(?P<down>\d+))?)\]")


@dataclass(frozen=True)
class Place:
    """A rectangle of cells; rows and columns count from 0."""

    sheet: str
    row: int
    column: int
    height: int = 1
    width: int = 1

    @property
    def corners(self) -> tuple[int, int, int, int]:
        return self.row, self.column, self.row + self.height - 1, self.column + self.width - 1

    def cell(self, down: int = 0, across: int = 0) -> "Place":
        return Place(self.sheet, self.row + down, self.column + across)

    def address(self, seen_from: str | None = None) -> str:
        """The absolute address, with the sheet's name unless that is `seen_from`."""
        return self._prefix(seen_from) + xl_range_abs(*self.corners)

    def relative(self, seen_from: str) -> str:
        """The address of the first cell, as a formula that was filled down has it."""
        return self._prefix(seen_from) + xl_rowcol_to_cell(self.row, self.column)

    def _prefix(self, seen_from: str | None) -> str:
        return "" if seen_from == self.sheet else f"{quote_sheetname(self.sheet)}!"


class Places(dict[str, Place]):
    """Every key of a workbook."""

    def add(self, key: str, place: Place) -> None:
        if key in self:
            raise KeyError(f"the key {key} is used twice")
        self[key] = place

    def column(self, key: str, across: int = 0) -> Place:
        """One column of a key's cells."""
        place = self[key]
        return replace(place, column=place.column + across, width=1)

    def resolve(self, formula: str, sheet: str | None = None, table: str = "", index: int = 0) -> str:
        """`formula` as written on `sheet`, in row `index` (from 0) of `table`. The kit's docstring has the notation."""

        def address(token: re.Match[str]) -> str:
            if token["key"] is None:
                return str(index + 1)
            own = self.get(f"{table}.{token['key']}")
            if own and not token["row"] and token["key"] in self:
                raise KeyError(f"{token[0]} is both a key and a column of the table {table}")
            place = own or self[token["key"]]
            if token["row"]:
                return place.cell(index - (token["row"] == "^")).relative(sheet or "")
            if token["down"]:
                place = place.cell(int(token["down"]) - 1)
            return place.address(sheet)

        return _TOKEN.sub(address, _STRING.sub(_with_unit, formula) if UNIT in formula else formula)


def _with_unit(string: re.Match[str]) -> str:
    """A formula's string, broken where the unit of time goes."""
    if UNIT not in string[0]:
        return string[0]
    parts = re.split(f"({re.escape(UNIT)})", string[0][1:-1])
    return "&".join("time_unit" if part == UNIT else f'"{part}"' for part in parts if part)
