"""Writes OFFSET and INDIRECT so that they tell runtime/dynamic_refs.py where they lead."""

from xlreliability.headless.rewrite.builtin_calls import builtin_call
from xlreliability.headless.rewrite.context import RewriteContext
from xlreliability.headless.rewrite.expr import Expr, Shape


def call(context: RewriteContext, name: str, exprs: list[Expr], classes: list[str], is_read: bool) -> Expr:
    """A call of INDIRECT or OFFSET, with the key of the cells that it leads to where that can be told."""
    arguments = _watched(context, name, exprs, is_read)
    expr = builtin_call(context, name, arguments, classes[: len(arguments)])
    if expr.shape is not Shape.REFERENCE or not exprs:
        return expr
    if name == "OFFSET":
        return located(context, expr, exprs[0])
    return expr._replace(key=f"_TEXT_KEY({arguments[0].text})")


def located(context: RewriteContext, expr: Expr, corner: Expr) -> Expr:
    """A calculated reference on the same sheet as `corner`, with its key."""
    if corner.area is None or (sheet := context.sheet_index(corner.sheet)) is None:
        return expr
    where = ",".join(f"{measure}({expr.text})" for measure in ("ROW", "COLUMN", "ROWS", "COLUMNS"))
    return expr._replace(key=f"_KEY({sheet},{where})")


def in_use(context: RewriteContext, expr: Expr) -> Expr:
    """Whole columns from INDIRECT, cut to one common length. The calculator would cut each to its own."""
    if not expr.key.startswith("_TEXT_KEY"):
        return expr
    key = context.new_variable()
    cut = f"IF(_IS_COLUMNS({key}),INDIRECT(_IN_USE({key})),{expr.text})"
    return Expr(f"LET({key},{expr.key},{cut})", expr.shape)


def _watched(context: RewriteContext, name: str, exprs: list[Expr], is_read: bool) -> list[Expr]:
    """The arguments, of which one passes through Python. A reference that is only located makes no cycle."""
    exprs = _downward(exprs)
    texts, caller = [expr.text or "_BLANK()" for expr in exprs], f"{context.caller},{is_read:d}"
    if name == "INDIRECT" and exprs:
        return [exprs[0]._replace(text=f"_INDIRECT({caller},{','.join(texts[:2])})")]
    if len(exprs) < 3:
        return exprs
    area, sheet = exprs[0].area, context.sheet_index(exprs[0].sheet)
    if area is None or sheet is None:
        down = f"_ANYWHERE({context.caller},{texts[1]})"
    else:
        if area.size > 1 and exprs[0].variants > 1 and len(exprs) < 5:
            context.only_here()
        where = f"{sheet},ROW({texts[0]}),{area.left},{area.height},{area.width}"
        down = f"_OFFSET({caller},{where},{','.join(texts[1:])})"
    return [exprs[0], exprs[1]._replace(text=down), *exprs[2:]]


def _downward(exprs: list[Expr]) -> list[Expr]:
    """A negative height or width counts back from the corner, which the calculator does not allow.

    Fault: negative-offset.
    """
    exprs = list(exprs)
    for shift, size in ((1, 3), (2, 4)):
        if size < len(exprs) and (text := exprs[size].text):
            exprs[shift] = exprs[shift]._replace(text=f"({exprs[shift].text or 0})+MIN(({text})+1,0)")
            exprs[size] = exprs[size]._replace(text=f"ABS({text})")
    return exprs
