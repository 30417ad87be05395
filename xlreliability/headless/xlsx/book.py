"""What a workbook consists of: sheets, defined names, tables, and the values it has cached from other workbooks."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from xml.etree.ElementTree import Element

from xlreliability.cells.values import Cell
from xlreliability.errors import InputError
from xlreliability.headless import limits
from xlreliability.headless.addresses import Area, Place, Position
from xlreliability.headless.formula import spelling
from xlreliability.headless.names import Directory, Name
from xlreliability.headless.xlsx import grid, markup
from xlreliability.headless.xlsx.package import Package
from xlreliability.headless.xlsx.sheet import ArrayFormula, Sheet


@dataclass(frozen=True)
class Table:
    name: str
    sheet: int
    area: Area
    columns: tuple[str, ...]
    header_rows: int
    totals_rows: int
    filtered: bool

    @property
    def data(self) -> Area:
        return self.area._replace(top=self.area.top + self.header_rows, bottom=self.area.bottom - self.totals_rows)


@dataclass
class Link:
    """Another workbook, as far as this one remembers it: rows of XML by sheet, and what its names refer to."""

    sheets: dict[str, str] = field(default_factory=dict)
    names: dict[str, str] = field(default_factory=dict)
    part: str = ""


class Book:
    """A workbook read from its bytes. `sheets` holds the worksheets only."""

    def __init__(self, data: bytes) -> None:
        self.package = Package(data)
        self.part = self.package.workbook_part()
        root = self.package.tree(self.part)
        if root.tag != "workbook":
            raise InputError("the file is an Office document but not a workbook; give an .xlsx or .xlsm file")
        self.date1904 = _setting(root, "workbookPr", "date1904") in markup.TRUE
        self.precision_as_displayed = _setting(root, "calcPr", "fullPrecision") in ("0", "false")
        self.iterates = _setting(root, "calcPr", "iterate") in markup.TRUE
        self.from_calc = _setting(root, "fileVersion", "appName") == "Calc"
        self._build = _setting(root, "fileVersion", "rupBuild")
        self._calculation = next((element.attrib for element in root.iter("calcPr")), {})
        self.sheets: list[Sheet] = []
        self.replaced: list[Place] = []  # the formulas that inputs have replaced
        self._stored: dict[int, dict[Position, Cell]] = {}
        self._related = self.package.relationships(self.part)
        scopes = self._read_sheets(root)
        self.tabs = [int(tab or 0) for tab in scopes]  # where each worksheet stands among all the tabs
        self.tables = {table.name.casefold(): table for table in self._read_tables()}
        self.links = [self._read_link(element.get("id", "")) for element in root.iter("externalReference")]
        names = [
            Name(element.get("name", ""), scopes.get(element.get("localSheetId")), _formula(element))
            for element in root.iter("definedName")
            if element.get("localSheetId") in (None, *scopes)
        ]
        tables = {key: (table.sheet, table.data) for key, table in self.tables.items()}
        self.directory = Directory([sheet.name for sheet in self.sheets], names, tables)

    @cached_property
    def strings(self) -> str:
        """The items of the shared strings, as XML."""
        parts = self.package.related(self.part, "sharedStrings")
        return markup.split_at(self.package.text(parts[0]), "sst")[1] if parts else ""

    @cached_property
    def arrays(self) -> dict[Place, ArrayFormula]:
        """Every array formula and spill, by its first cell. Ask only once the inputs are set."""
        found = ((index, array) for index, sheet in enumerate(self.sheets) for array in sheet.formulas.arrays.values())
        return {(index, array.area.top, array.area.left): array for index, array in found}

    def further_cells(self, sheet: int, areas: Mapping[Place, Area]) -> dict[Position, Place]:
        """The cells that arrays over these areas fill beyond their first, each with that first cell."""
        own = self.sheets[sheet]
        return {
            position: place
            for place, area in areas.items()
            if place[0] == sheet and area.size > 1
            for position in area.positions()
            if position not in own.formulas.index and position not in own.inputs
        }

    @cached_property
    def old_array_cells(self) -> list[set[Position]]:
        """By sheet, the cells in which the file holds the further values of arrays."""
        areas = {place: array.area for place, array in self.arrays.items()}
        return [set(self.further_cells(index, areas)) for index in range(len(self.sheets))]

    @cached_property
    def formula_names(self) -> list[Name]:
        """The defined names that are calculated. Each is a cell of column A, on a sheet after the real ones."""
        names = self.directory.names.values()  # those that start with _xl are print areas and the like
        return [n for n in names if not n.name.lower().startswith("_xl") and self.directory.range_of(n.formula) is None]

    def shown_formula(self, place: Place) -> str:
        """What the formula bar shows for a cell, or "" where that is no formula."""
        arrays = (at for at, array in self.arrays.items() if not array.dynamic and array.area.holds(*place[1:]))
        first, formulas = next((at for at in arrays if at[0] == place[0]), None), self.sheets[place[0]].formulas
        if (number := formulas.index.get((first or place)[1:])) is None:
            return ""
        return ("{%s}" if first else "%s") % spelling.as_shown(formulas.texts[number])

    def label(self, place: Place) -> str:
        """A cell, or one of `formula_names`, as reports name it."""
        if place[0] < len(self.sheets):
            return self.directory.label(place)
        return self.directory.label_name(self.formula_names[place[1] - 1])

    @cached_property
    def has_spreadsheet_results(self) -> bool:
        """Whether the stored results are a spreadsheet's, and neither ours nor a library's placeholders."""
        given = self._calculation
        asks = given.get("fullCalcOnLoad") in markup.TRUE or given.get("calcCompleted") in ("0", "false")
        if asks or self.package.saved_by_us or any(sheet.asks_for_recalculation for sheet in self.sheets):
            return False
        # XlsxWriter, which signs as the first Excel 2007, can be told to write its zeros without asking.
        placeholders = {"", "<v></v>", "<v/>", "<v />", "<v>0</v>" if self._build in (None, "4505") else ""}
        return not all(placeholders.issuperset(sheet.formulas.results) for sheet in self.sheets)

    def stored(self, sheet: int) -> dict[Position, Cell]:
        """The values that the file holds for one sheet. Ask only once the inputs are set."""
        if sheet not in self._stored:
            rows = grid.with_serial_dates(self.sheets[sheet].rows, self.date1904)
            self._stored[sheet] = grid.read_cells(rows, grid.read_strings(self.strings))
        return self._stored[sheet]

    def _read_sheets(self, root: Element) -> dict[str | None, int]:
        """Fills `sheets`, and returns the index there of each tab that is a worksheet."""
        scopes: dict[str | None, int] = {}
        cells = formulas = 0
        for tab, element in enumerate(root.iterfind("sheets/sheet")):
            related = self._related.get(element.get("id", ""))
            if related is None and element.get("id"):
                raise markup.damaged(f"the sheet {element.get('name')} is missing")
            if related is None or related.kind != "worksheet":
                continue
            data = self.package.read(related.part)
            if self.package.size > min(len("<c/>") * limits.CELLS, len("<c><f/></c>") * limits.FORMULAS):
                prefix = match[1] if (match := re.search(rb"<([\w.-]+:)sheetData\b", data[:100_000])) else b""
                cells += data.count(b"<%bc" % prefix) - data.count(b"<%bcol" % prefix)
                formulas += data.count(b"<%bf>" % prefix) + data.count(b"<%bf " % prefix)
                limits.check(cells, limits.CELLS, "cells, filled or formatted")
                limits.check(formulas, limits.FORMULAS, "formulas")
            scopes[str(tab)] = len(self.sheets)
            self.sheets.append(Sheet(markup.uncoded(element.get("name", "")), related.part, markup.decode(data)))
        return scopes

    def _read_tables(self) -> list[Table]:
        tables = []
        for index, sheet in enumerate(self.sheets):
            for part in self.package.related(sheet.part, "table"):
                root = self.package.tree(part)
                if (area := Area.parse(root.get("ref", ""))) is None:
                    raise markup.damaged(f"{part} has no range")
                columns = tuple(markup.uncoded(column.get("name", "")) for column in root.iter("tableColumn"))
                header, totals = root.get("headerRowCount", "1") != "0", root.get("totalsRowCount", "0") != "0"
                name = root.get("displayName") or root.get("name", "")
                filtered = root.find("autoFilter/filterColumn") is not None
                tables.append(Table(name, index, area, columns, header, totals, filtered))
        return tables

    def _read_link(self, identifier: str) -> Link:
        link = Link()
        if identifier not in self._related or self._related[identifier].part not in self.package:
            return link
        link.part = self._related[identifier].part
        root = self.package.tree(link.part)
        names = {str(index): element.get("val", "") for index, element in enumerate(root.iter("sheetName"))}
        for element in root.iter("sheetData"):
            if element.get("sheetId") in names and len(element):
                link.sheets[names[element.attrib["sheetId"]].casefold()] = "".join(map(_cached_row, element))
        for element in root.iter("definedName"):
            link.names[element.get("name", "").casefold()] = element.get("refersTo", "").lstrip("=")
        return link


def _formula(element: Element) -> str:
    return markup.uncoded_formula(element.text or "").lstrip("=")


def _setting(root: Element, tag: str, attribute: str) -> str | None:
    element = root.find(tag)
    return None if element is None else element.get(attribute)


def _cached_row(row: Element) -> str:
    quote = markup.escape_attribute
    cells = (
        f'<c r="{quote(cell.get("r", ""))}" t="{quote(cell.get("t", "n"))}"><v>{markup.escape(value)}</v></c>'
        for cell in row
        if (value := cell.findtext("v"))
    )
    return f'<row r="{quote(row.get("r", ""))}">{"".join(cells)}</row>'
