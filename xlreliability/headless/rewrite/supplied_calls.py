"""Writes the call of a supplied function, so that a formula filled down a long way stays fast."""

from xlreliability.headless.addresses import LAST_ROW
from xlreliability.headless.builtins import REPLACEMENTS, trust
from xlreliability.headless.builtins.declaration import OMITTED
from xlreliability.headless.builtins.statistics import ORDER_STATISTICS
from xlreliability.headless.formula.signatures import names
from xlreliability.headless.optimisations import DisabledOptimisations
from xlreliability.headless.rewrite import extents
from xlreliability.headless.rewrite.context import RewriteContext
from xlreliability.headless.rewrite.expr import COPY, ConstantRange, Expr, Shape
from xlreliability.headless.rewrite.helpers import RANGE_KEY, SUPPLIED_PREFIX

# Cells that one family of formulas hands to Python, at about two million a second.
_CHEAP = 200_000
_BEARABLE = 10_000_000
_BEARABLE_EACH = 200  # in a family of any size
_WORTH_CUTTING = 20_000
_WORTH_CACHING = 200
_WORTH_READING = 1000  # formulas
_CONDITIONAL = names("AVERAGEIF AVERAGEIFS COUNTIF COUNTIFS MAXIFS MINIFS SUMIF SUMIFS")
_SEARCH_THE_WHOLE = _CONDITIONAL | names("LOOKUP MATCH VLOOKUP")


def is_supplied(context: RewriteContext, name: str, exprs: list[Expr]) -> bool:
    """Whether this call goes to Python. Where a rough function of the calculator's stands in, the formula is warned."""
    if name not in REPLACEMENTS:
        return False
    if name == "INDEX" and [expr.shape is Shape.ARRAY for expr in exprs] != [True, False]:
        return False
    if name == "AGGREGATE":
        return bool(exprs) and exprs[0].text in ORDER_STATISTICS
    cost = 0 if _grows(context, name, exprs) else sum(expr.cost for expr in exprs)
    if cost <= _CHEAP or DisabledOptimisations.STAND_INS in context.disabled:
        return True
    if name in trust.RIGHT_STAND_INS or _finds_a_flag(context, name, exprs):
        return False
    if name not in trust.ROUGH_STAND_INS or cost <= max(_BEARABLE, _BEARABLE_EACH * context.family.size):
        return True
    context.warn_may_differ(trust.stood_in(name))
    return False


def _finds_a_flag(context: RewriteContext, name: str, exprs: list[Expr]) -> bool:
    """Whether this is `MATCH(1,(…)*(…),0)` or `MATCH(TRUE,…,0)`, which the calculator's own gets right."""
    if name != "MATCH" or len(exprs) != 3 or exprs[1].shape is not Shape.ARRAY:
        return False
    return context.constant(exprs[0]) == 1 and context.constant(exprs[2]) == 0


def _grows(context: RewriteContext, name: str, exprs: list[Expr]) -> bool:
    """Whether the ranges that change all grow from a fixed top, so that their columns can be handed over once."""
    changing = [expr for expr in exprs if expr.cost]
    if (
        name not in _SEARCH_THE_WHOLE
        or DisabledOptimisations.GROWING_RANGES in context.disabled
        or sum(p.cost for p in changing) < _WORTH_CUTTING
    ):
        return False
    return all(expr.last_row and expr.area and not context.in_own_column(expr) for expr in changing)


def supplied_call(context: RewriteContext, name: str, exprs: list[Expr]) -> str:
    context.supplied.add(name)
    if name in ("SUMIF", "AVERAGEIF") and len(exprs) == 3:
        exprs = [*exprs[:2], _sized_like(context, exprs[2], exprs[0])]
    whole, hand_over = REPLACEMENTS[name].takes_whole, _top if _grows(context, name, exprs) else handed_over
    texts = [hand_over(context, expr) if whole(index) else expr.text for index, expr in enumerate(exprs)]
    call = context.python_call(SUPPLIED_PREFIX + name, [text or f'"{OMITTED}"' for text in texts])
    for index, expr in enumerate(exprs):
        # These pass over an error in a cell, and would take a reference that failed for one.
        if name in _CONDITIONAL and whole(index) and (expr.key or expr.text.startswith(("#", "_FAIL("))):
            call = f"IF(ISREF({expr.text}),{call},{expr.text})"
    return call


def _sized_like(context: RewriteContext, figures: Expr, cells: Expr) -> Expr:
    """SUMIF takes only the corner of its last range."""
    if not figures.area or not cells.area:
        return figures
    area = figures.area.at(figures.area.top, figures.area.left, cells.area.height, cells.area.width)
    if area == figures.area or not area.on_sheet:
        return figures
    context.only_here()
    return context.written(figures.sheet, area)._replace(variants=max(cells.variants, figures.variants))


def _top(context: RewriteContext, expr: Expr) -> str:
    """A range that grows from row to row, as the top of its columns."""
    if not (expr.last_row and expr.area):
        return handed_over(context, expr)
    context.reads_ahead = True
    columns = context.written(expr.sheet, expr.area._replace(bottom=LAST_ROW))
    return f"_TOP({handed_over(context, columns)},{expr.last_row}-{expr.area.top - 1})"


def handed_over(context: RewriteContext, expr: Expr) -> str:
    """The argument, through the range cache where it is a dynamic reference, is large or serves many formulas."""
    if expr.key:
        key = context.new_variable()
        cached = f"IFERROR(_CACHED({key}),_CACHE({key},_LEFT_OFF({key}),INDIRECT(_IN_USE({key}))))"
        return f"LET({key},{expr.key},IF(ISTEXT({key}),{cached},{expr.text}))"
    if expr.area is None or expr.area.size == 1:
        return expr.text
    used = expr if COPY in expr.text else extents.rows_in_use(context, expr)
    assert used.area is not None
    empty_rows, uses = expr.area.height - used.area.height, context.family.size // expr.variants
    worth_caching = (expr.variants == 1 or uses > 1) and used.area.size * uses >= _WORTH_CACHING
    if (allowed := extents.in_memory(context, used)) is not used or not (empty_rows or worth_caching):
        return allowed.text
    sheet = context.sheet_index(expr.sheet)
    if sheet is not None and expr.variants == 1 and uses >= _WORTH_READING and context.is_constant(sheet, used.area):
        key = f"{RANGE_KEY}={sheet}!{expr.area}"
        context.constant_ranges[key] = ConstantRange(sheet, used.area, empty_rows)
        return f'"{key}"'
    key = f'"{RANGE_KEY}{expr.sheet if sheet is None else sheet}!{expr.text.strip("()").removeprefix(expr.sheet)}"'
    return f"IFERROR(_CACHED({key}),_CACHE({key},{empty_rows},{used.text}))"
