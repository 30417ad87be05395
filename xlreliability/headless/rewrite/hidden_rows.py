"""SUBTOTAL leaves out hidden and filtered rows, of which the calculator knows nothing. Fault: hidden-rows."""

from xlreliability.headless.formula.syntax import Node
from xlreliability.headless.rewrite.context import RewriteContext
from xlreliability.headless.rewrite.expr import Expr

_COUNTED = (
    "this may count hidden or filtered rows that Excel leaves out; show all rows, or use SUBTOTAL on a plain range"
)


def without_hidden_rows(context: RewriteContext, name: str, first: Node, exprs: list[Expr]) -> list[Expr]:
    """The arguments of SUBTOTAL with each range cut into its visible stretches. What cannot be cut gets a warning."""
    if not any(sheet.hidden_rows for sheet in context.book.sheets):
        return exprs
    context.only_here()
    visible = exprs[:1]
    for expr in exprs[1:]:
        if name != "SUBTOTAL" or first.kind != "number" or expr.area is None:
            context.warn_may_differ(_COUNTED)
            return exprs
        visible += _stretches(context, expr, by_hand_too=float(first.text) > 100)
    # With every row hidden there must still be a range: the last cell of a sheet stands for an empty one.
    return visible if len(visible) > 1 else [*visible, Expr("$XFD$1048576")]


def _stretches(context: RewriteContext, expr: Expr, by_hand_too: bool) -> list[Expr]:
    index, area = context.sheet_index(expr.sheet), expr.area
    if index is None or area is None:
        return [expr]
    sheet = context.book.sheets[index]
    filtered = sheet.filtered or any(table.filtered for table in context.book.tables.values() if table.sheet == index)
    hidden = [row for row in sheet.hidden_rows if area.top <= row <= area.bottom] if filtered or by_hand_too else []
    edges = zip([area.top - 1, *hidden], [*hidden, area.bottom + 1], strict=True)
    return [
        context.written(expr.sheet, area._replace(top=above + 1, bottom=below - 1))
        for above, below in edges
        if below - above > 1
    ]
