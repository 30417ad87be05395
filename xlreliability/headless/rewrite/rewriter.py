"""Rewrites a formula so that the calculator gives what Excel gives. The user's file never sees the result.

`=A1:A9&"h"` becomes `_TEXT(@(IF(ROW(),A1:A9)))&"h"`: one cell of the range, joined at 15 digits.
helpers.py has the names that start with `_`.
"""

import re

from xlreliability.cells.arguments import Number
from xlreliability.cells.results import Result
from xlreliability.functions import FUNCTIONS
from xlreliability.headless import builtins, limits
from xlreliability.headless.builtins.statistics import ORDER_STATISTICS
from xlreliability.headless.builtins.trust import MEASURED
from xlreliability.headless.engine import calculator
from xlreliability.headless.errors import FormulaError, NotCalculatedError, unsupported
from xlreliability.headless.formula import signatures, spelling
from xlreliability.headless.formula.syntax import Node
from xlreliability.headless.optimisations import DisabledOptimisations
from xlreliability.headless.rewrite import dynamic_refs, extents, operators, text_operands
from xlreliability.headless.rewrite.builtin_calls import builtin_call, computed_shape
from xlreliability.headless.rewrite.context import RewriteContext
from xlreliability.headless.rewrite.expr import Entry, Expr, Mode, Shape
from xlreliability.headless.rewrite.helpers import RANGE_KEY
from xlreliability.headless.rewrite.hidden_rows import without_hidden_rows
from xlreliability.headless.rewrite.supplied_calls import handed_over

ONE_CELL_TAKEN = (
    "an operator or function takes one cell from a range here, as Excel does outside an array formula; "
    "to use the whole range, enter it as an array formula"
)
_MOST_SNAPPED = 1000
_WORTH_CACHING = 500  # cells in a range for one of our functions
_RANGE_REFUSED = "{} takes no range where one value belongs; give one cell, or put + before the range"


class Rewriter(RewriteContext):
    """Rewrites one formula."""

    def formula(self, text: str, entry: Entry) -> str:
        self._spills = entry is Entry.SPILL
        self._located_only: Node | None = None
        try:
            expr = self._whole(self.parsed(text), Mode.PLAIN if entry is Entry.PLAIN else Mode.ARRAY)
        except (RecursionError, OverflowError):
            reason = "with its names written out, the formula is too long or deep; spread it over several cells"
            expr = self.failure(NotCalculatedError(reason))
        except FormulaError as fault:
            expr = self.failure(fault)
        if entry is not Entry.PLAIN:
            return f"_KEEP({self.caller},{expr.text})"
        if expr.shape is Shape.ARRAY:
            return f"_FIRST({self.caller},{expr.text})"
        return expr.text if expr.shape is Shape.SINGLE else f"@({expr.text})"  # Fault: plain-formulas-spill.

    def _whole(self, tree: Node, mode: Mode) -> Expr:
        """Excel gives 0 where a formula's last step is a subtraction that leaves only rounding, as in =1-0.9-0.1."""
        if terms := operators.last_terms(tree):
            # A scan knows a residue by its smallness, which only a term that is known to be small ensures.
            is_small = any(term.kind == "number" and re.fullmatch(r"\d{0,10}(\.\d*)?", term.text) for term in terms)
            if not is_small or self.family.size <= _MOST_SNAPPED or DisabledOptimisations.RESIDUE_SCAN in self.disabled:
                first, last = self._number(terms[0], mode), self._number(terms[2], mode)
                return operators.snapped(self, first, terms[1].text, last)
            self.unsnapped = True  # the check is slow and seldom needed, so the results are looked at first
        return self._visit(tree, mode)

    def _visit(self, node: Node, mode: Mode) -> Expr:
        try:
            expr = self._dispatch(node, mode)
        except FormulaError as fault:
            return self.failure(fault)
        self.terms += 1
        if self.terms > limits.FORMULA_TERMS or len(expr.text) > limits.FORMULA_LENGTH:
            raise OverflowError  # not a FormulaError, after which the rest of the formula would still be written out
        return expr

    def _dispatch(self, node: Node, mode: Mode) -> Expr:
        match node.kind:
            case "number" | "text":
                return Expr(self.copied(node))
            case "array":
                return Expr(self.copied(node), Shape.ARRAY)
            case "error":
                return Expr(node.text.upper())
            case "omitted":
                return Expr("")
            case "area" | "table" | "intersection":
                return self.reference(node)
            case "name":
                return self._name(node)
            case "group":
                inner = self._visit(node.parts[0], mode)
                return inner._replace(text=f"({inner.text})")
            case "signed":
                inner = (self._value if set(node.text) <= set("+{}") else self._number)(node.parts[0], mode)
                return Expr(node.text.format(inner.text), computed_shape(inner))
            case "operation":
                operand = self._number if node.parts[1].text in operators.ARITHMETIC else self._value
                return operators.operation(self, node, [operand(part, mode) for part in node.parts[::2]])
            case "coerced":
                inner = self._visit(node.parts[0], mode)
                return Expr(f"(0+_NUMBER({self.caller},{inner.text}))") if inner.shape < Shape.REFERENCE else inner
            case "range":
                if any(part.kind == "call" and spelling.builtin(part.text) == "XLOOKUP" for part in node.parts):
                    raise unsupported("a range that starts or ends at an XLOOKUP")
                with self.naming_sheets():
                    first, last = (self._visit(part, mode) for part in node.parts)
                # The calculator accepts such a range only as an argument. Fault: calculated-range.
                return dynamic_refs.located(self, Expr(f"INDEX({first.text}:{last.text},0,0)", Shape.REFERENCE), first)
            case "call":
                return self._call(node, mode)
            case "application":
                return self._apply(self._visit(node.parts[0], Mode.ARRAY), node.parts[1:])
        raise unsupported("a list of ranges in brackets")

    def _value(self, node: Node, mode: Mode) -> Expr:
        """An operand where one value is expected."""
        return self._as_value(self._visit(node, mode), mode)

    def _number(self, node: Node, mode: Mode) -> Expr:
        return text_operands.as_number(self, node, self._value(node, mode))

    def _as_value(self, expr: Expr, mode: Mode) -> Expr:
        if mode >= Mode.FORCED or expr.shape is not Shape.REFERENCE:
            return extents.in_memory(self, expr)
        if mode is Mode.AGGREGATED and expr.area:
            self.warnings[ONE_CELL_TAKEN] = False
        return _intersected(expr)

    def _name(self, node: Node) -> Expr:
        if not node.owner and (node.text.upper() in ("TRUE", "FALSE")):
            return Expr(node.text.upper())
        if not node.owner and (variable := self.variables.get(_variable(node))):
            return variable
        if node.text.lower().startswith("_xleta."):
            raise unsupported("a function passed as a value")
        if (name := self.defined(node)) is None:
            return self.reference(node)
        with self.inside(name) as tree:
            expr = self._visit(tree, Mode.ARRAY)
        return expr if tree.kind in ("area", "table", "name", "call") else expr._replace(text=f"({expr.text})")

    def _call(self, node: Node, mode: Mode) -> Expr:
        if ours := spelling.our_function(node.text):
            return self._our_call(ours, node.parts, mode)
        name = spelling.builtin(node.text)
        if variable := self.variables.get(_variable(node)):
            return Expr(f"{variable.text}({self._arrays(node.parts)})", Shape.ARRAY)
        if special := self._special(name, node.parts, mode):
            return special
        if not node.owner and (name in builtins.REPLACEMENTS or name in MEASURED or calculator.knows(name)):
            return self._builtin(name, node, mode)
        if self.defined(node):
            return self._apply(self._name(node), node.parts)
        raise NotCalculatedError(spelling.unknown_function(name), "#NAME?")

    def _special(self, name: str, parts: tuple[Node, ...], mode: Mode) -> Expr | None:
        if name in ("LET", "LAMBDA") and parts:
            return self._binding(name, parts)
        if name == "AGGREGATE" and len(parts) in (3, 4):
            return self._aggregate(parts, mode)
        if len(parts) != 1:
            return None
        if name == "SINGLE":
            expr = self._visit(parts[0], mode)
            # The calculator's @ does not see the variables of LET. Fault: let-loses-reference.
            return Expr(f"INDEX({expr.text},1,1)") if self.variables and not expr.area else _intersected(expr)
        if name == "ANCHORARRAY":
            return self.spill_of(parts[0])
        if name in ("ROWS", "COLUMNS") and parts[0].kind == "area":
            return self.size_of(parts[0], name[:-1])
        if name in ("FORMULATEXT", "ISFORMULA"):
            return self._formula_of(parts[0], name, mode)
        if name == "SHEET" and parts[0].kind == "text":  # the calculator has other names for the sheets
            self.only_here()
            index = self.book.directory.sheet(parts[0].text[1:-1])
            return Expr("#N/A" if index is None else str(self.book.tabs[index] + 1))
        if name in ("ROW", "COLUMN"):
            return self._numbers_of(parts[0], name, mode)
        return None

    def _formula_of(self, node: Node, name: str, mode: Mode) -> Expr | None:
        """The calculator would show the rewritten formula, and find one in each cell of a spill. Fault: formulatext."""
        cells = self._visit(node, mode)
        if cells.area and (sheet := self.sheet_index(cells.sheet)) is not None:
            self.only_here()  # a reference would make the formula depend on the cell's value
            cells = cells._replace(key=f'"{RANGE_KEY}{sheet}!{cells.area}"')
        if not cells.key:
            if name == "ISFORMULA":
                return None
            raise unsupported("FORMULATEXT of such a reference")
        is_array = mode >= Mode.FORCED and cells.shape is not Shape.SINGLE
        text = f"_FORMULA({self.caller},{cells.key},{is_array:d},{name == 'ISFORMULA':d})"
        return Expr(text, Shape.ARRAY if is_array else Shape.SINGLE)

    def _numbers_of(self, node: Node, direction: str, mode: Mode) -> Expr:
        """ROW or COLUMN, of which the calculator gives only the first. Fault: row-of-range."""
        if direction == "ROW" and mode >= Mode.FORCED and _is_counting(node):
            self.only_here()
            return Expr(f"_ROWS({self._value(node.parts[0], mode).text})", Shape.ARRAY)
        self._located_only = node
        expr = self._visit(node, mode)
        first = f"{direction}({expr.text})"
        if expr.key:  # Fault: row-of-error
            first = f"IF(ISREF({expr.text}),{first},{expr.text})"
        if expr.shape is Shape.SINGLE or mode < Mode.FORCED:
            return Expr(first)
        count = self.size_of(node, direction).text if node.kind == "area" else f"{direction}S({expr.text})"
        return Expr(f"SEQUENCE({count + ',1' if direction == 'ROW' else '1,' + count},{first})", Shape.ARRAY)

    def _our_call(self, name: str, parts: tuple[Node, ...], mode: Mode) -> Expr:
        """Ranges reach an add-in's function whole, however the formula was entered."""
        self.calls_ours = True
        function = FUNCTIONS[name]
        texts, many = [], function.result is not Result.NUMBER
        kinds = [argument.kind for argument in function.arguments]
        for part, kind in zip(parts, kinds + [None] * len(parts), strict=False):
            expr = self._visit(part, max(mode, Mode.AGGREGATED))
            broadcasts = isinstance(kind, Number)
            many = many or (broadcasts and expr.shape is not Shape.SINGLE)
            if not (broadcasts and self._spills):
                expr = dynamic_refs.in_use(self, extents.without_empty_rows(self, expr))
            is_large = expr.area and _WORTH_CACHING <= expr.area.size <= limits.RANGE_CELLS
            texts.append(handed_over(self, expr) if is_large else extents.in_memory(self, expr).text or "_BLANK()")
        return Expr(self.python_call(name, texts), Shape.ARRAY if many else Shape.SINGLE)

    def _builtin(self, name: str, node: Node, mode: Mode) -> Expr:
        parts, is_read = node.parts, node is not self._located_only
        self._located_only = parts[0] if parts and name in signatures.LOCATE else None
        if name in signatures.TAKE_LISTS:
            parts = tuple(single for part in parts for single in self.listed(part))
        if name == "SUBTOTAL" and (error := next((part for part in parts if part.kind == "error"), None)):
            return self._visit(error, mode)  # Fault: subtotal
        if name.startswith("MODE") and any(part.kind == "text" for part in parts):
            self.warn_may_differ(f"Excel may refuse the text that {name} is given; give numbers, or a range")
        if name == "IF" and mode is Mode.FORCED:  # not even SUMPRODUCT makes IF work on arrays
            mode = Mode.AGGREGATED
        classes = signatures.argument_classes(name, len(parts))
        calls = self.builtin_calls
        exprs = [self._argument(name, part, kind, mode) for part, kind in zip(parts, classes, strict=True)]
        if name in signatures.CATCH_ERRORS and self.builtin_calls > calls:
            exprs[0] = Expr(f"_WATCH({self.caller},{exprs[0].text})", exprs[0].shape)
        self.builtin_calls += 1
        self.volatile_calls += name in signatures.VOLATILE
        if name == "SUMPRODUCT":
            return operators.sumproduct(self, parts, exprs)
        if name in ("INDIRECT", "OFFSET"):
            self.cells_read += self.workbook.last_row  # as far as it may reach
            return dynamic_refs.call(self, name, exprs, classes, is_read)
        if name in ("SUBTOTAL", "AGGREGATE") and exprs:
            exprs = without_hidden_rows(self, name, parts[0], exprs)
            classes = signatures.argument_classes(name, len(exprs))
        return builtin_call(self, name, exprs, classes)

    def _aggregate(self, parts: tuple[Node, ...], mode: Mode) -> Expr | None:
        """AGGREGATE as SMALL, MEDIAN or the like, which the calculator's own cannot be. Fault: aggregate."""
        if self.family.variants(parts[0].start, parts[0].end)[0] > 1:
            self.only_here()
        if parts[0].text not in ORDER_STATISTICS:
            return None
        classes = list("VVAV"[: len(parts)])
        exprs = [self._argument("AGGREGATE", part, kind, mode) for part, kind in zip(parts, classes, strict=True)]
        exprs = without_hidden_rows(self, "AGGREGATE", parts[0], [Expr(parts[0].text), *exprs[1:]])
        self.builtin_calls += 1
        return builtin_call(self, "AGGREGATE", exprs, classes)

    def _argument(self, function: str, node: Node, kind: str, mode: Mode) -> Expr:
        chooses = function in signatures.CHOOSERS
        if node.kind == "call" and node.text.upper() == "NA" and (chooses or function in ("IFERROR", "IFNA")):
            return Expr(f"_GAP({self.caller})")
        if kind == "V":
            expr = self._visit(node, mode)
            if function in signatures.REFUSE_RANGES and expr.area and expr.area.size > 1:
                raise FormulaError("#VALUE!", _RANGE_REFUSED.format(function))
            expr = self._as_value(expr, mode)
            return text_operands.as_argument(self, function, node, expr) if function in MEASURED else expr
        before = self.cells_read
        mode = mode if chooses else max(mode, Mode.FORCED if kind == "A" else Mode.AGGREGATED)
        expr = self._visit(node, mode)
        if function in signatures.TAKE_NUMBERS and expr.shape is not Shape.ARRAY:
            coerced = text_operands.as_listed_number(node)
            expr = expr if coerced == node else self._visit(coerced, mode)
        repeats = expr.variants - 1 if expr.area else self.family.size
        return expr._replace(cost=0 if expr.key else (self.cells_read - before) * repeats)

    def _arrays(self, parts: tuple[Node, ...]) -> str:
        return ",".join(self._visit(part, Mode.ARRAY).text for part in parts)

    def _apply(self, function: Expr, parts: tuple[Node, ...]) -> Expr:
        """The calculator can call a LAMBDA only through a variable. Fault: lambda-call."""
        variable = self.new_variable()
        return Expr(f"LET({variable},{function.text},{variable}({self._arrays(parts)}))", Shape.ARRAY)

    def _binding(self, name: str, parts: tuple[Node, ...]) -> Expr:
        """LET or LAMBDA. Variables are renamed, so that those of a defined name cannot clash with the formula's."""
        outer = self.variables
        texts: list[str] = []
        self.variables = dict(outer)
        try:
            for index in range(0, len(parts) - 1, 2 if name == "LET" else 1):
                volatile_calls = self.volatile_calls
                value = self._visit(parts[index + 1], Mode.ARRAY) if name == "LET" else Expr("", Shape.ARRAY)
                # A variable would lose its reference, which ROW and OFFSET need, so that is written out instead.
                if (not value.area and value.shape is not Shape.REFERENCE) or self.volatile_calls > volatile_calls:
                    texts += filter(None, (variable := self.new_variable(), value.text))
                    value = Expr(variable, value.shape)
                self.variables[_variable(parts[index])] = value
            body = self._arrays(parts[-1:])
            return Expr(f"{name}({','.join([*texts, body])})" if texts or name != "LET" else f"({body})", Shape.ARRAY)
        finally:
            self.variables = outer


def _intersected(expr: Expr) -> Expr:
    """Implicit intersection. Fault: intersection-of-blank. Fault: intersection-hoisted."""
    return Expr(f"@(IF(ROW(),{expr.text}))")


def _is_counting(node: Node) -> bool:
    """Whether this is `INDIRECT("1:"&n)`, the old way to count, whose rows the calculator would take for a cycle."""
    if node.kind != "call" or node.text.upper() != "INDIRECT" or len(node.parts) != 1:
        return False
    first = node.parts[0].parts[0] if node.parts[0].kind == "operation" else node.parts[0]
    return first.kind == "text" and re.match(r'"\d+:', first.text) is not None


def _variable(node: Node) -> str:
    return node.text.casefold().removeprefix("_xlpm.")
