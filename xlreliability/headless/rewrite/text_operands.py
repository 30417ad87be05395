"""Text where a number or a condition belongs, as in `="1/2/2024"+1` or `="$5"*2`.

The calculator reads plain numbers only as Excel does. Other text goes through Python, which also warns where Excel
would follow the regional settings. That is slower, so cells are sent that way only in a workbook that has such text.
"""

import re
from collections.abc import Iterable, Iterator

from xlreliability.headless.builtins.coercion import MONTHS, needs_coercion
from xlreliability.headless.formula import signatures, spelling
from xlreliability.headless.formula.syntax import Node
from xlreliability.headless.optimisations import DisabledOptimisations
from xlreliability.headless.rewrite.context import RewriteContext
from xlreliability.headless.rewrite.expr import Expr, Shape
from xlreliability.headless.xlsx.book import Book

_START = "|".join([r"[-+$€(.]* *\d", "true", "false", *(month[:3] for month in MONTHS)])
_CANDIDATE = rf"( *(?i:{_START})[^<]{{0,30}})<"
_STRING = re.compile(rf'<t(?: xml:space="preserve")?>{_CANDIDATE}')
_BARE_STRING = re.compile(rf' t="str"><v>{_CANDIDATE}')


def holds_text_to_coerce(book: Book) -> bool:
    """Whether any cell that is a constant holds text which the calculator would misread."""

    def candidates() -> Iterator[str]:
        yield from _STRING.findall(book.strings)
        for rows in (*(s.rows for s in book.sheets), *(rows for link in book.links for rows in link.sheets.values())):
            yield from _STRING.findall(rows) if "<is>" in rows else ()
            yield from _BARE_STRING.findall(rows)

    return any(map(needs_coercion, set(candidates())))


def as_number(context: RewriteContext, node: Node, expr: Expr) -> Expr:  # Fault: coercion.
    if not _may_be_text(node, DisabledOptimisations.NATIVE_COERCION in context.disabled):
        return expr
    text = f"_NUMBER({context.caller},{expr.text})"
    if expr.area and expr.area.size > 1 and context.native_operators:  # a range of numbers need not pass through Python
        text = f"IF(COUNT({expr.text})=COUNTA({expr.text}),{expr.text},{text})"
    return Expr(text, Shape.ARRAY if expr.shape is Shape.REFERENCE else expr.shape)


def as_argument(context: RewriteContext, function: str, node: Node, expr: Expr) -> Expr:
    """One value for a function of the calculator's own."""
    if function in signatures.TAKE_CONDITIONS and _may_be_text(
        node, DisabledOptimisations.NATIVE_COERCION in context.disabled
    ):
        return Expr(f"_LOGICAL({expr.text})", Shape.ARRAY if expr.shape is Shape.REFERENCE else expr.shape)
    if function in signatures.TAKE_ANY_VALUE:
        return expr
    expr = as_number(context, node, expr)
    return Expr(f"0+({expr.text})", expr.shape) if function == "CHOOSE" and expr.shape < Shape.REFERENCE else expr


def as_listed_number(node: Node) -> Node:
    """An argument of MAX or its kin, which read text, or fail on it, unless it comes in a range or an array."""
    if node.kind == "group":
        return node._replace(parts=(as_listed_number(node.parts[0]),))
    if node.kind == "call" and (name := spelling.builtin(node.text)) in signatures.CHOOSERS:
        kinds = signatures.argument_classes(name, len(node.parts))
        parts = (part if kind == "V" else as_listed_number(part) for part, kind in zip(node.parts, kinds, strict=True))
        return node._replace(parts=tuple(parts))
    is_lookup = node.kind == "call" and spelling.builtin(node.text) in ("HLOOKUP", "LOOKUP", "VLOOKUP")
    return Node("coerced", parts=(node,)) if is_lookup or _may_be_text(node, False) else node


def _may_be_text(node: Node, from_cells: bool) -> bool:
    def any_of(parts: Iterable[Node]) -> bool:
        return any(_may_be_text(part, from_cells) for part in parts)

    match node.kind:
        case "text":
            return True
        case "array":
            return '"' in node.text
        case "operation":
            return node.parts[1].text == "&"
        case "group":
            return any_of(node.parts)
        case "signed":
            return set(node.text) <= set("+{}") and any_of(node.parts)
        case "call":
            name = spelling.builtin(node.text)
            if name in signatures.PASS_ON:
                return any_of(node.parts[name in ("CHOOSE", "IF", "SWITCH") :])
            return name in signatures.RETURN_TEXT or (from_cells and name in signatures.RETURN_CELLS)
    return from_cells and node.kind in ("area", "table", "name", "intersection", "range")
