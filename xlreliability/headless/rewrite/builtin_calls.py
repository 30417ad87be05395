"""Writes the call of a built-in function, once its arguments are rewritten, so that it behaves as in Excel."""

from xlreliability.headless.addresses import LAST_ROW
from xlreliability.headless.builtins import REPLACEMENTS, trust
from xlreliability.headless.errors import FormulaError, unsupported
from xlreliability.headless.formula import signatures
from xlreliability.headless.rewrite import extents
from xlreliability.headless.rewrite.context import RewriteContext
from xlreliability.headless.rewrite.expr import Expr, Shape
from xlreliability.headless.rewrite.supplied_calls import is_supplied, supplied_call


def builtin_call(context: RewriteContext, name: str, exprs: list[Expr], classes: list[str]) -> Expr:
    """`classes` is V, R or A for each argument, as in signatures.py."""
    if name == "SUBTOTAL" and len(exprs) > 1 and context.constant(exprs[0]) in (2, 102, None):
        return _subtotal([extents.read_in_place(context, expr).text for expr in exprs])
    exprs, classes = _mended(name, exprs, classes)
    shape = _shape(name, exprs, classes)
    if is_supplied(context, name, exprs):
        return Expr(supplied_call(context, name, exprs), shape)
    if (name not in trust.MEASURED and name not in REPLACEMENTS) or (name == "ROMAN" and len(exprs) > 1):
        context.warn_may_differ(trust.unmeasured(name))
    exprs = [p if kind == "V" else _in_place(context, name, p) for p, kind in zip(exprs, classes, strict=True)]
    table = signatures.READ_TABLES.get(name, len(exprs))
    if table >= len(exprs) or exprs[table].area or exprs[table].shape not in (Shape.ARRAY, Shape.SINGLE):
        return Expr(_by_element(context, name, exprs, classes), shape)
    variable = context.new_variable()
    call = _by_element(context, name, [*exprs[:table], Expr(variable), *exprs[table + 1 :]], classes)
    return Expr(f"LET({variable},{exprs[table].text},IF(TYPE({variable})=16,{variable},{call}))", shape)


def _mended(name: str, exprs: list[Expr], classes: list[str]) -> tuple[list[Expr], list[str]]:
    """The arguments, for those functions that the calculator gets right only with some help."""
    if name in signatures.CHOOSE_BY_ELEMENT and any(
        _may_be_many(p) for p, c in zip(exprs, classes, strict=True) if c == "V"
    ):
        classes = ["V"] * len(classes)
    if name in ("N", "T") and exprs and exprs[0].shape is Shape.ARRAY:
        classes = ["V"] * len(classes)
    elif name in ("N", "T") and exprs and exprs[0].shape is Shape.REFERENCE:
        exprs = [Expr(f"INDEX({exprs[0].text},1,1)")]
    if name == "INDEX" and len(exprs) == 2 and (area := exprs[0].area) and min(area.height, area.width) > 1:
        raise FormulaError("#REF!", "INDEX of several rows and columns needs both numbers; give 0 for a whole row")
    # Fault: count-of-error.
    if name == "COUNT":  # it passes over an error that is worked out, as it does over one in a cell
        exprs = [p if p.area or not p.text or p.shape > Shape.PROBABLY_SINGLE else _or_text(p) for p in exprs]
    if name == "SWITCH":  # it compares its first argument with every second one, as = does
        compared = {0, *range(1, len(exprs) - 1, 2)}
        exprs = [
            Expr(f"_COMPARABLE({p.text})", p.shape) if i in compared and p.text else p for i, p in enumerate(exprs)
        ]
    if name == "SEQUENCE":
        exprs = [expr if expr.text else Expr("1") for expr in exprs]
    return exprs, classes


def _subtotal(texts: list[str]) -> Expr:
    """The calculator's SUBTOTAL fails to count numbers among errors. Fault: subtotal."""
    own, count = _plain("SUBTOTAL", texts), _plain("COUNT", texts[1:])
    return Expr(f"IFERROR({own},IF(MOD({texts[0]},100)=2,{count},{own}))", Shape.PROBABLY_SINGLE)


def _or_text(expr: Expr) -> Expr:
    return Expr(f'IFERROR({expr.text},"")', expr.shape)


def _in_place(context: RewriteContext, name: str, expr: Expr) -> Expr:
    expr = extents.read_in_place(context, expr)
    return extents.as_whole_columns(context, expr) if name in signatures.SEARCH_COLUMNS else expr


def computed_shape(*operands: Expr) -> Shape:
    """The shape of a value that is worked out element by element."""
    shape = max((operand.shape for operand in operands), default=Shape.SINGLE)
    return Shape.ARRAY if shape is Shape.REFERENCE else shape


def _may_be_many(expr: Expr) -> bool:
    return expr.shape >= Shape.REFERENCE


def _shape(name: str, exprs: list[Expr], classes: list[str]) -> Shape:
    values = computed_shape(*(expr for expr, kind in zip(exprs, classes, strict=True) if kind == "V"))
    widest = max((expr.shape for expr, kind in zip(exprs, classes, strict=True) if kind != "V"), default=Shape.SINGLE)
    if name in signatures.RETURN_ARRAYS or values is Shape.ARRAY:
        return Shape.ARRAY
    if name in signatures.RETURN_REFERENCES:
        return max(widest, Shape.REFERENCE)
    if name in signatures.CHOOSERS:
        return max(values, widest)
    return values if widest is Shape.SINGLE else Shape.PROBABLY_SINGLE


def _plain(name: str, texts: list[str]) -> str:
    return f"{name}({','.join(texts)})"


def _by_element(context: RewriteContext, name: str, exprs: list[Expr], classes: list[str]) -> str:
    """Goes through lifting.py where an argument that should be one value turns out to be several.

    Fault: element-by-element.
    """
    texts = [expr.text for expr in exprs]
    doubtful = [index for index, expr in enumerate(exprs) if classes[index] == "V" and _may_be_many(expr)]
    if not doubtful or name in signatures.TAKE_ARRAYS_AS_VALUES:
        return _plain(name, texts)
    bindings = []
    if name not in signatures.RETURN_REFERENCES:  # LET would turn their reference into values
        for index in doubtful:
            bindings += [context.new_variable(), texts[index]]
            texts[index] = bindings[-2]
    if name in ("INDIRECT", "OFFSET"):
        each = context.failure(unsupported(f"{name} of an array")).text
    else:
        arguments = [expr._replace(text=text) for expr, text in zip(exprs, texts, strict=True)]
        kinds, given = zip(
            *(_handed_over(context, *pair) for pair in zip(arguments, classes, strict=True)), strict=True
        )
        each = f'_EACH("{name}","{"".join(kinds)}",{",".join(given)})'
    size = "*".join(f"ROWS({texts[index]})*COLUMNS({texts[index]})" for index in doubtful)
    choice = f"IF({size}>1,{each},{_plain(name, texts)})"
    return f"LET({','.join(bindings)},{choice})" if bindings else choice


def _handed_over(context: RewriteContext, expr: Expr, kind: str) -> tuple[str, str]:
    """An argument's class and text for lifting.py."""
    if not expr.text:
        return "-", "_BLANK()"
    if kind != "V" and expr.area and expr.area.height == LAST_ROW:
        kind, expr = "C", extents.without_empty_rows(context, expr)
    return kind, extents.in_memory(context, expr).text
