"""One worksheet: its XML, and the formulas in it.

A sheet may hold millions of formulas, so they are kept as parallel lists, cut from the XML in one pass.
Other cells are read only when something asks for them.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import count, groupby, islice, repeat

import numpy as np

from xlreliability.cells.values import Cell
from xlreliability.headless import limits
from xlreliability.headless.addresses import Area, Position
from xlreliability.headless.formula import syntax
from xlreliability.headless.xlsx import grid, markup

# Excel leaves an empty <f> in the further cells of a volatile array formula: that is not a formula.
_FORMULA_CELL = re.compile(
    r'(<c r="[A-Z]++[0-9]++")([^>]*+)>\s*+'
    r'(<f(?:>|\s[^>]*+(?<!/)>)[^<]++</f>|<f\s[^>]*t="(?:shared|dataTable)"[^>]*>(?:</f>)?)'
    r"(<v>[^<]*+</v>|.*?)</c>",
    re.DOTALL,
)
_BATCH = 10_000
_TAG = re.compile(r"<[^>]*>")
_HIDDEN_ROW = re.compile(r'<row r="(\d+)"[^>]*\shidden="(?:1|true)"')


@dataclass(frozen=True)
class ArrayFormula:
    """A formula that fills an area: a spill (`dynamic`), a fixed array formula, or a what-if data table."""

    area: Area
    dynamic: bool = False
    data_table: bool = False


def _positions(starts: list[str]) -> tuple[list[int], list[int]]:
    """The rows and columns of cells that start like `<c r="B7"`, worked out all at once."""
    characters = np.array(starts, "S17").view(np.uint8).reshape(-1, 17)
    rows, columns = np.zeros((2, len(starts)), np.int64)
    for codes in characters.T[len('<c r="') :]:
        rows = np.where((codes >= ord("0")) & (codes <= ord("9")), rows * 10 + codes - ord("0"), rows)
        columns = np.where(codes >= ord("A"), columns * 26 + codes - ord("@"), columns)
    return rows.tolist(), columns.tolist()


class Formulas:
    """The formula cells of a sheet, in the file's order."""

    def __init__(self, rows: str) -> None:
        pieces = _FORMULA_CELL.split(rows)
        # `results` are as stored: usually a <v> element.
        self._between, self._addresses, self.settings, self.elements, self.results = (pieces[i::5] for i in range(5))
        del pieces
        self.rows, self.columns = _positions(self._addresses)
        self.arrays: dict[int, ArrayFormula] = {}
        self.shared: dict[str, list[int]] = {}  # each group's cells, the one that holds its text first
        if not all(map(str.startswith, self.elements, repeat("<f>"))):
            self._read_kinds()

    def __len__(self) -> int:
        return len(self.rows)

    @cached_property
    def texts(self) -> list[str]:
        """Each cell's formula, with shared formulas written out."""
        # Working on all the elements as one text is several times faster than one by one.
        joined = "\0".join(self.elements).replace("<f>", "").replace("</f>", "")
        joined = joined.replace("\r\n", "\n") if "\r" in joined else joined
        joined = _TAG.sub("", joined) if "<" in joined else joined
        texts = markup.uncoded_formula(markup.unescape(joined)).split("\0")[: len(self.rows)]
        for first, *others in self.shared.values():
            copy, row, column = syntax.copier(texts[first]), self.rows[first], self.columns[first]
            for at, members in groupby(sorted(others, key=self.columns.__getitem__), self.columns.__getitem__):
                cells = list(members)
                for index, text in zip(cells, copy([self.rows[i] - row for i in cells], at - column), strict=True):
                    texts[index] = texts[index] or text
        return texts

    @cached_property
    def index(self) -> dict[Position, int]:
        return {position: index for index, position in enumerate(zip(self.rows, self.columns, strict=True))}

    def changed(self, values: list[Cell]) -> list[int]:
        """A quick look at every stored result, which passes over the numbers that equal these values."""
        numeric, found = {given for given in set(self.settings) if grid.cell_type(given) == "n"}, []
        for number, settings, stored, value in zip(count(), self.settings, self.results, values):
            try:
                if float(stored[3:-4]) != value or type(value) is not float or settings not in numeric:
                    found.append(number)
            except ValueError:
                found.append(number)
        return found

    def pieces(self, settings: Iterable[str], elements: Iterable[str], results: Iterable[str]) -> Iterator[str]:
        """The sheet's rows with other formula cells, in pieces, so that a large sheet need not be copied whole."""
        cells = zip(self._between, self._addresses, settings, elements, results, strict=False)
        while piece := "".join([f"{a}{b}{c}>{d}{e}</c>" for a, b, c, d, e in islice(cells, _BATCH)]):
            yield piece
        yield self._between[-1]

    def _read_kinds(self) -> None:
        groups: dict[str, list[int]] = {}
        for index, element in enumerate(self.elements):
            if 't="' not in element:
                continue
            if group := groups.get(element):  # most cells of a shared formula are spelled alike
                group.append(index)
                continue
            given = markup.attributes(element[: element.index(">")])
            if given.get("t") == "shared":
                groups[element] = group = self.shared.setdefault(given.get("si", ""), [])
                group.insert(0 if "ref" in given else len(group), index)
            elif given.get("t") in ("array", "dataTable"):
                written = Area.parse(given.get("ref", "")) or Area.at(1, 1)
                area = Area.at(self.rows[index], self.columns[index], written.height, written.width)
                dynamic = "cm" in markup.attributes(self.settings[index])
                self.arrays[index] = ArrayFormula(area, dynamic, given["t"] == "dataTable")


class Sheet:
    """`head`, `rows` and `tail` make up the sheet's XML. `inputs` holds the cells that inputs have set."""

    def __init__(self, name: str, part: str, xml: str) -> None:
        self.name = name
        self.part = part
        self.head, self.rows, self.tail = markup.split_at(xml, "sheetData")
        self.inputs: set[Position] = set()
        what, remedy = f"bytes of links, merges and rules on the sheet {name}", "delete those that it does not need"
        limits.check(len(self.head) + len(self.tail), limits.DESCRIPTION_BYTES, what, remedy)
        self._outline = markup.parse(self.head + self.tail)

    @cached_property
    def formulas(self) -> Formulas:
        return Formulas(self.rows)

    @cached_property
    def merged(self) -> list[Area]:
        areas = (Area.parse(element.get("ref", "")) for element in self._outline.iter("mergeCell"))
        return [area for area in areas if area]

    @cached_property
    def hidden_rows(self) -> list[int]:
        return sorted(map(int, _HIDDEN_ROW.findall(self.rows))) if "hidden=" in self.rows else []

    @property
    def filtered(self) -> bool:
        return self._outline.find("autoFilter/filterColumn") is not None

    @property
    def asks_for_recalculation(self) -> bool:
        return any(element.get("fullCalcOnLoad") in markup.TRUE for element in self._outline.iter("sheetCalcPr"))

    @property
    def last_row(self) -> int:
        start = self.rows.rfind('<c r="') + len('<c r="')
        area = Area.parse(self.rows[start : start + 11].partition('"')[0])
        return area.bottom if area else 0

    @cached_property
    def _column_style(self) -> Callable[[int], str]:
        styles: dict[int, str] = {}
        for element in self._outline.iter("col"):
            first, last, style = (element.get(name, "") for name in ("min", "max", "style"))
            if first.isdecimal() and last.isdecimal() and style.isdecimal() and int(style):
                styles |= dict.fromkeys(range(int(first), int(last[:5]) + 1), f' s="{style}"')
        return lambda column: styles.get(column, "")

    def with_cells(self, rows: Iterable[str], contents: Mapping[Position, grid.Content]) -> Iterable[str]:
        """`rows`, a version of this sheet's in pieces, with some cells replaced."""
        return [grid.put_cells("".join(rows), contents, self._column_style)] if contents else rows

    def set_inputs(self, contents: Mapping[Position, grid.Content]) -> None:
        """Replaces cells as a user would.

        A replaced spill takes its values with it. Cells that shared a replaced formula each get a copy of their own.
        """
        formulas = self.formulas
        copies: dict[Position, grid.Content] = {}
        for array in formulas.arrays.values():
            if array.area[:2] in contents:
                limits.check(array.area.size, limits.ARRAY_CELLS, "cells in one spill")
                copies |= {at: grid.EMPTY for at in array.area.positions() if at not in formulas.index}
        for group in formulas.shared.values():
            if (formulas.rows[group[0]], formulas.columns[group[0]]) in contents:
                for index in group:
                    formula = f"<f>{markup.write_string(formulas.texts[index])}</f>"
                    copies[formulas.rows[index], formulas.columns[index]] = ("", formula)
        self.rows = "".join(self.with_cells([self.rows], {**copies, **contents}))
        self.inputs.update(contents)
        del self.formulas
