"""How much of a large range a function is given, and the limits on that."""

from xlreliability.headless import limits
from xlreliability.headless.addresses import LAST_ROW, column_letters
from xlreliability.headless.errors import NotCalculatedError
from xlreliability.headless.rewrite.context import RewriteContext
from xlreliability.headless.rewrite.expr import Expr


def without_empty_rows(context: RewriteContext, expr: Expr) -> Expr:
    """Whole columns cut to one common length, which ends in a blank row as they do."""
    if expr.area is None or expr.area.height < LAST_ROW:
        return expr
    return context.written(expr.sheet, expr.area._replace(bottom=min(context.workbook.last_row + 1, LAST_ROW)))


def rows_in_use(context: RewriteContext, expr: Expr) -> Expr:
    """A range cut to a height beyond which every sheet is empty. Ranges of one height stay so."""
    if expr.area is None or expr.area.height <= context.workbook.last_row + 1:
        return expr
    area = expr.area._replace(bottom=expr.area.top + context.workbook.last_row)
    return expr._replace(text=expr.sheet + area.absolute, area=area)


def as_whole_columns(context: RewriteContext, expr: Expr) -> Expr:
    if expr.area is None or expr.area.height < LAST_ROW:
        return expr
    return expr._replace(text=f"{expr.sheet}${column_letters(expr.area.left)}:${column_letters(expr.area.right)}")


def in_memory(context: RewriteContext, expr: Expr) -> Expr:
    """The expr, unless it is a range too large to be made an array."""
    return _within(context, expr, expr.area.size, limits.RANGE_CELLS) if expr.area else expr


def read_in_place(context: RewriteContext, expr: Expr) -> Expr:
    """The expr, unless it is a range too large for a function such as SUM, which skips the rows not in use."""
    if expr.area is None:
        return expr
    return _within(context, expr, expr.area.width * min(expr.area.height, context.workbook.last_row), limits.READ_CELLS)


def _within(context: RewriteContext, expr: Expr, cells: int, limit: int) -> Expr:
    if cells <= limit:
        return expr
    reason = f"a range here is over the limit of {limit:,} cells; select only the cells in use"
    return context.failure(NotCalculatedError(reason))
