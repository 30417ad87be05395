"""The state of one formula's rewriting, and the references and defined names that it resolves."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache

from xlreliability.headless import limits
from xlreliability.headless.addresses import LAST_ROW, Area, Place, column_letters, moved, sheet_prefix
from xlreliability.headless.errors import FormulaError, NotCalculatedError, unsupported
from xlreliability.headless.formula import syntax
from xlreliability.headless.formula.syntax import Node
from xlreliability.headless.names import Name
from xlreliability.headless.optimisations import DisabledOptimisations
from xlreliability.headless.rewrite.expr import COPY, OWN_ROW, ConstantRange, Expr, Shape
from xlreliability.headless.rewrite.families import Family
from xlreliability.headless.rewrite.helpers import NO_CALLER_SUFFIX
from xlreliability.headless.rewrite.workbook_context import WorkbookContext
from xlreliability.headless.xlsx import references

CACHED_LINK = (
    "it uses values saved from another workbook, which was not opened; update the links in Excel if it changed"
)

_WORTH_NO_CALLER = 5000  # formulas
_STRETCH = re.compile(rf"{COPY}(\d+):(\d+){COPY}")
_parse = lru_cache(maxsize=4096)(syntax.parse)


def is_copied(token: Node) -> bool:
    """Whether the token passes through the rewriting unchanged, whatever its digits."""
    if token.kind != "area":
        return token.kind in ("number", "text", "array")
    area = Area.parse(token.text)
    assert area is not None
    return ":" not in token.text or (area.bottom < 100_000 and area.width <= limits.RANGE_CELLS // 100_000)


class RewriteContext:
    """Where the formula stands, and what its rewriting has noted so far.

    `rows` are the rows in which the result also serves formulas that differ only in their copied tokens.
    `scope` is the sheet whose own names the formula sees.
    """

    def __init__(
        self, workbook: WorkbookContext, place: Place, scope: int | None, family: Family | None = None
    ) -> None:
        self.workbook = workbook
        self.family = family or Family.of_one("")
        self.book = workbook.book
        self.disabled = workbook.disabled
        self.place = place
        self._scope = scope
        self._names: list[Name] = []
        self._count = 0
        self._unnamed_sheet = ""
        self.caller = f"{place[0]},ROW(),COLUMN()"
        self.rows = range(1, LAST_ROW + 1)
        self.variables: dict[str, Expr] = {}
        self.warnings: dict[str, bool] = {}  # each with whether it says that the value may differ from Excel's
        self.supplied: set[str] = set()
        self.constant_ranges: dict[str, ConstantRange] = {}
        self.calls_ours = self.unsnapped = self.reads_ahead = False
        self.builtin_calls = self.volatile_calls = self.terms = self.cells_read = 0

    def warn_may_differ(self, sentence: str) -> None:
        """Warns of this cell, and of those that depend on it."""
        self.warnings[sentence] = True

    @property
    def native_operators(self) -> bool:
        """The quick ways write an operand twice, which would draw a random number twice."""
        return not self.volatile_calls and DisabledOptimisations.NATIVE_OPERATORS not in self.disabled

    def sheet_index(self, prefix: str) -> int | None:
        """The sheet of an expr, or None where it is not one of this workbook's."""
        if prefix:
            return references.aliased_sheet(prefix)
        return self.place[0] if self.place[0] < len(self.book.sheets) else None

    def is_constant(self, sheet: int, area: Area) -> bool:
        return self.workbook.calculated_columns[sheet].isdisjoint(range(area.left, area.right + 1))

    def in_own_column(self, expr: Expr) -> bool:
        on_own_sheet = self.sheet_index(expr.sheet) == self.place[0]
        return on_own_sheet and expr.area is not None and expr.area.left <= self.place[2] <= expr.area.right

    def only_here(self) -> None:
        """Notes that the rewriting holds for this cell alone."""
        self.rows = range(0)

    def parsed(self, text: str) -> Node:
        try:
            return _parse(text)
        except syntax.FormulaSyntaxError as fault:
            raise NotCalculatedError(f"the formula cannot be read: {fault}", "#NAME?") from None

    def failure(self, fault: FormulaError) -> Expr:
        """A call that gives the error, and notes its reason, only if the calculation comes that way."""
        helper = "_REFUSE" if isinstance(fault, NotCalculatedError) else "_FAIL"
        reason = fault.reason.replace('"', '""')
        return Expr(f'{helper}({self.caller},"{fault.code}","{reason}")')

    def python_call(self, name: str, arguments: list[str]) -> str:
        """Saying which cell calls takes a tenth of a long column's time, and is needed only where there is a fault."""
        if self.family.size < _WORTH_NO_CALLER or DisabledOptimisations.NO_CALLERS in self.disabled:
            return f"{name}({','.join([self.caller, *arguments])})"
        return f"{name}{NO_CALLER_SUFFIX}({','.join(arguments)})"

    def new_variable(self) -> str:
        self._count += 1
        return f"_variable_{self._count}"

    def copied(self, token: Node) -> str:
        return token.text if self._names else f"{COPY}{token.start}:{token.end}{COPY}"

    def constant(self, expr: Expr) -> float | None:
        """The number that is typed as this operand, where every formula of the family has the same."""
        text = expr.text
        if stretch := _STRETCH.fullmatch(text):
            variants, text = self.family.variants(int(stretch[1]), int(stretch[2]))
            text = text if variants == 1 else ""
        return float(text) if text.replace(".", "", 1).isdecimal() else {"FALSE": 0, "TRUE": 1}.get(text)

    def defined(self, node: Node) -> Name | None:
        if not node.owner:
            return self.book.directory.name(node.text, self._scope)
        if (other := references.other_book(node.sheet)) and other[0] != "0":
            return None
        return self.book.directory.name(node.text, self.book.directory.sheet(other[1] if other else node.sheet))

    @contextmanager
    def inside(self, name: Name) -> Iterator[Node]:
        """The tree of a defined name, to be written out where it is used: the calculator knows only plain ranges.

        Fault: named-formula.
        """
        if name in self._names or len(self._names) > limits.NESTING:
            raise unsupported(f"the name {name.name}, which refers to itself,")
        outer = self.variables, self._scope
        self._names.append(name)
        self.variables, self._scope = {}, self._scope if name.sheet is None else name.sheet
        try:
            yield self.parsed(name.formula)
        finally:
            self._names.pop()
            self.variables, self._scope = outer

    @contextmanager
    def naming_sheets(self) -> Iterator[None]:
        """Gives every reference its sheet: the calculator cannot join `A1` and `Data!A9` into a range."""
        outer = self._unnamed_sheet
        if self.place[0] < len(self.book.sheets):
            self._unnamed_sheet = references.sheet_alias(self.place[0]) + "!"
        try:
            yield
        finally:
            self._unnamed_sheet = outer

    def reference(self, node: Node) -> Expr:
        """A range, a table or part of one, an intersection, or a name that this workbook does not define."""
        if node.kind == "intersection":
            return self._intersection(node)
        if node.kind == "area":
            return self._area(node)
        if (other := references.other_book(node.sheet)) and other[0] != "0":
            owner, cells = references.linked_name(self.book, other[0], node.text)
            return self.written(self._sheet(owner), _area(cells))
        return self._table(node)

    def _sheet(self, owner: str) -> str:
        if owner == "#REF":
            raise FormulaError("#REF!", "it refers to a sheet that was deleted; correct the reference")
        sheets = references.sheets_of(self.book, owner)
        if len(sheets) > 1:
            raise unsupported("a reference across sheets, outside a function such as SUM,")
        if references.aliased_sheet(prefix := sheets[0] + "!") is None:
            self.warnings[CACHED_LINK] = False
        return prefix

    def _area(self, node: Node) -> Expr:
        sheet = self._sheet(node.sheet) if node.owner else self._unnamed_sheet
        if self._names:  # a name's relative references are stored as seen from A1
            text = moved(node.text, self.place[1] - 1, self.place[2] - 1)
            expr = self.written(sheet, _area(text))
            if moved(node.text, 1, 1) == node.text:
                return expr
            self.only_here()
            return expr._replace(variants=self.family.size)
        area = _area(node.text)
        expr = self.written(sheet, area)
        if ":" in node.text and self.family.size > 1:
            variants, last = self.family.variants(node.start, node.end)
            expr = expr._replace(variants=variants)
            self.cells_read += max((Area.parse(last) or area).size - area.size, 0)
        if not is_copied(node):
            return expr
        # The calculator stops at a range written from the bottom up, and misreads A1:A1. Fault: upside-down-range.
        if node.text.replace("$", "").upper() != str(area):
            self.only_here()
            return expr
        expr = expr._replace(text=sheet + self.copied(node))
        first, _, last = node.text.partition(":")
        if expr.variants > 1 and self.family.variants(node.start, node.start + len(first))[0] == 1:
            digits = last[len(last.rstrip("0123456789")) :]
            return expr._replace(last_row=self.copied(node._replace(text=digits, start=node.end - len(digits))))
        return expr

    def written(self, sheet: str, area: Area) -> Expr:
        """Whole columns are spelled with their rows, or the calculator would cut each to its own length.

        Fault: whole-columns.
        """
        self.cells_read += area.width * min(area.height, self.workbook.last_row)
        return Expr(sheet + area.absolute, Shape.REFERENCE if area.size > 1 else Shape.SINGLE, sheet, area)

    def _table(self, node: Node) -> Expr:
        name, bracket, specifier = node.text.partition("[")
        table = self.book.tables.get(name.casefold())
        if not name:
            self.only_here()
            here = (t for t in self.book.tables.values() if t.sheet == self.place[0] and t.area.holds(*self.place[1:]))
            table = next(here, None)
        if table is None:
            what = "table" if bracket else "name"
            raise FormulaError("#NAME?", f"there is no {what} {name or 'here'}; define it, or correct its spelling")
        area, this_row = references.table_part(table, bracket + specifier or "[]")
        sheet = references.sheet_alias(table.sheet) + "!"
        if not this_row:
            return self.written(sheet, area)
        if not area.top <= self.place[1] <= area.bottom:
            self.only_here()
            raise FormulaError("#VALUE!", f"this row is outside the table {table.name}; refer to a cell instead")
        self.rows = range(max(self.rows.start, area.top), min(self.rows.stop, area.bottom + 1))
        ends = [f"${column_letters(column)}{OWN_ROW}" for column in dict.fromkeys((area.left, area.right))]
        return Expr(sheet + ":".join(ends), Shape.REFERENCE if area.width > 1 else Shape.SINGLE)

    def _located(self, node: Node, purpose: str) -> tuple[str, Area]:
        """The sheet and cells of a reference that must be known before the calculation."""
        self.only_here()
        if node.kind == "group":
            return self._located(node.parts[0], purpose)
        if node.kind == "name" and (name := self.defined(node)):
            with self.inside(name) as tree:
                return self._located(tree, purpose)
        if node.kind in ("area", "table", "name", "intersection"):
            with self.naming_sheets():
                expr = self.reference(node)
            if expr.sheet and expr.area:
                return expr.sheet, expr.area
        raise unsupported(f"{purpose} of a calculated reference")

    def _intersection(self, node: Node) -> Expr:  # Fault: intersection-operator.
        (sheet, first), (other_sheet, second) = (self._located(part, "an intersection") for part in node.parts)
        if sheet != other_sheet or (common := first.overlap(second)) is None:
            raise FormulaError("#NULL!", "two ranges with a space between them have no cell in common; add a comma")
        return self.written(sheet, common)

    def spill_of(self, node: Node) -> Expr:
        """`A1#` as a plain range."""
        sheet, cell = self._located(node, "the spill")
        index = self.sheet_index(sheet)
        if index is None:
            raise unsupported("a spill in another workbook")
        if area := self.workbook.spills.get((index, cell.top, cell.left)):
            return self.written(sheet, area)
        if (cell.top, cell.left) not in self.book.sheets[index].formulas.index:
            raise FormulaError("#REF!", "the cell before # holds no formula; refer to the first cell of a spill")
        return self.written(sheet, Area.at(cell.top, cell.left))

    def size_of(self, node: Node, direction: str) -> Expr:
        """ROWS or COLUMNS of a range, which the calculator takes for a cycle where the range holds the formula.

        Fault: size-is-cycle.
        """
        expr = self.reference(node)
        assert expr.area is not None
        if direction == "COLUMN" or COPY not in expr.text or ":" not in node.text:
            return Expr(str(expr.area.width if direction == "COLUMN" else expr.area.height))
        first, last = node.text.split(":")
        ends = node._replace(text=last, start=node.end - len(last)), node._replace(text=first)
        return Expr("(ROW({})-ROW({})+1)".format(*map(self.copied, ends)))

    def listed(self, node: Node) -> list[Node]:
        """A union, or a reference across sheets, as its separate ranges. Fault: union."""
        if node.kind == "union":
            return [single for part in node.parts for single in self.listed(part)]
        if node.kind == "area" and ":" in node.sheet and not references.other_book(node.sheet):
            sheets = [self.book.sheets[index] for index in references.sheets_between(self.book, node.sheet)]
            return [node._replace(owner=sheet_prefix(sheet.name)) for sheet in sheets]
        return [node]


def _area(text: str) -> Area:
    area = Area.parse(text)
    assert area is not None
    return area
