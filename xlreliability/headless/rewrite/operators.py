"""Writes operators, once their operands are rewritten, so that they see 15 digits as Excel's do."""

from xlreliability.headless.builtins.fifteen_digits import highest, lowest
from xlreliability.headless.formula.syntax import Node
from xlreliability.headless.rewrite import extents
from xlreliability.headless.rewrite.builtin_calls import computed_shape
from xlreliability.headless.rewrite.context import RewriteContext
from xlreliability.headless.rewrite.expr import Expr, Shape
from xlreliability.headless.rewrite.supplied_calls import handed_over, supplied_call

_LONGEST_STAGE = 200
ARITHMETIC = frozenset("+-*/^")
_MIRRORED = {"=": "=", "<>": "<>", "<": ">", ">": "<", "<=": ">=", ">=": "<="}
_AGAINST_EDGES = {
    "=": "(({0}>=_LOW({1}))=({0}<=_HIGH({1})))",
    "<>": "(({0}>=_LOW({1}))<>({0}<=_HIGH({1})))",
    "<": "{0}<_LOW({1})",
    ">=": "{0}>=_LOW({1})",
    ">": "{0}>_HIGH({1})",
    "<=": "{0}<=_HIGH({1})",
}


def operation(context: RewriteContext, node: Node, operands: list[Expr]) -> Expr:
    # Fault: fifteen-digits.
    """Excel joins and compares numbers at 15 digits, so that 0.1+0.2=0.3. The calculator uses all 17.

    `_COMPARABLE` also puts text in the form of collation.py.
    """
    texts = [part.text for part in node.parts]
    texts[::2] = (operand.text for operand in operands)
    if "^" in texts[1::2]:
        texts = _with_powers(context, texts[1::2], operands)
    kinds = [part.kind for part in node.parts[::2]]
    sign = node.parts[1].text
    if sign == "&":
        texts[::2] = (x if kind == "text" else f"_TEXT({x})" for kind, x in zip(kinds, texts[::2], strict=True))
    elif sign in _MIRRORED and not (context.native_operators and _compares_plain_text(node)):
        if (
            context.native_operators
            and len(operands) == 2
            and (text := _against_one_value(context, sign, node, *operands))
        ):
            return Expr(text, computed_shape(*operands))
        texts[::2] = (
            x if _is_short(part) else f"_COMPARABLE({x})" for part, x in zip(node.parts[::2], texts[::2], strict=True)
        )
    return Expr(_in_stages(context, texts), computed_shape(*operands))


def _with_powers(context: RewriteContext, marks: list[str], operands: list[Expr]) -> list[str]:
    """The operands and operators of some arithmetic, with each power as one operand."""
    texts, base = [], operands[0]
    for mark, operand in zip(marks, operands[1:], strict=True):
        texts += [] if mark == "^" else [base.text, mark]
        base = _power(context, base, operand) if mark == "^" else operand
    return [*texts, base.text]


def _power(context: RewriteContext, base: Expr, exponent: Expr) -> Expr:
    """The calculator's `^` gives 1 for 0^0, the wrong error for 0^-1, and no odd root of a negative number.

    Fault: power.
    """
    shape = computed_shape(base, exponent)
    harmless = context.constant(base) or (context.constant(exponent) or 0) >= 0.5  # none of those can happen
    if harmless and context.native_operators:
        return Expr(f"{base.text}^{exponent.text}", shape)
    if shape is not Shape.ARRAY or not context.native_operators:
        return Expr(supplied_call(context, "POWER", [base, exponent]), shape)
    x, y = context.new_variable(), context.new_variable()
    careful = supplied_call(context, "POWER", [Expr(x), Expr(y)])
    in_doubt = f"ISERROR(SUM({x}^{y}/({x}*{x}+{y}*{y})))"  # else the array need not pass through Python
    return Expr(f"LET({x},{base.text},{y},{exponent.text},IF({in_doubt},{careful},{x}^{y}))", shape)


def _is_short(node: Node) -> bool:
    """Whether this is a number that has at most 15 digits, in every formula of its family."""
    return node.kind == "number" and len(node.text) <= 15


def _compares_plain_text(node: Node) -> bool:
    """Whether one side is text that the calculator compares rightly with anything."""
    texts = [part.text for part in node.parts[::2] if part.kind == "text"]
    return any(text == '""' or (text.isascii() and node.parts[1].text in ("=", "<>")) for text in texts)


def _against_one_value(context: RewriteContext, sign: str, node: Node, left: Expr, right: Expr) -> str | None:
    """Widens one value to all that share its 15 digits, so that the other side need not pass through Python."""
    for cells, one, part, mark in ((left, right, node.parts[2], sign), (right, left, node.parts[0], _MIRRORED[sign])):
        if part.kind == "number" and mark not in ("=", "<>") and (fixed := context.constant(one)) is not None:
            return f"{cells.text}{mark}{lowest(fixed) if mark in ('<', '>=') else highest(fixed)!r}"
        if cells.area and cells.area.size > 1 and one.shape <= Shape.PROBABLY_SINGLE:
            quick = _AGAINST_EDGES[mark].format(cells.text, one.text)
            # Plain text equals no accented text, but its order against the range's does depend on their accents.
            in_doubt = "_IS_NON_ASCII" if mark in ("=", "<>") else "ISTEXT"
            return f"IF({in_doubt}({one.text}),{_against_non_ascii(context, cells, mark, one)},{quick})"
    return None


def _against_non_ascii(context: RewriteContext, cells: Expr, mark: str, text: Expr) -> str:
    """The calculator can still find the equal cells, where the range spells the text in one way only."""
    careful = f"_COMPARABLE({cells.text}){mark}_COMPARABLE({text.text})"
    if mark not in ("=", "<>"):
        return careful
    found = context.new_variable()
    spelling = f"_SPELLING({handed_over(context, cells)},{text.text})"
    return f"LET({found},{spelling},IF(ISTEXT({found}),{cells.text}{mark}{found},{careful}))"


def _in_stages(context: RewriteContext, texts: list[str]) -> str:
    """Joins operands and operators. The calculator gives up on a very long sum, so that is carried in variables.

    Fault: long-sum.
    """
    bindings: list[str] = []
    stage: list[str] = []
    for index, text in enumerate(texts):
        if index % 2 and text in "+-&" and len(stage) > _LONGEST_STAGE:
            bindings += [context.new_variable(), "".join(stage)]
            stage = [bindings[-2]]
        stage.append(text)
    return f"LET({','.join(bindings)},{''.join(stage)})" if bindings else "".join(stage)


def last_terms(tree: Node) -> tuple[Node, Node, Node] | None:
    """Where the last step is an addition or subtraction: what stands before its sign, the sign, and what follows."""
    if tree.kind != "operation":
        return None
    signs = [index for index in range(1, len(tree.parts), 2) if tree.parts[index].text in ("+", "-")]
    if not signs:
        return None
    before, after = tree.parts[: signs[-1]], tree.parts[signs[-1] + 1 :]
    first, last = (parts[0] if len(parts) == 1 else tree._replace(parts=parts) for parts in (before, after))
    return first, tree.parts[signs[-1]], last


def snapped(context: RewriteContext, first: Expr, sign: str, last: Expr) -> Expr:  # Fault: residue.
    if "(" in last.text:  # so that it is worked out only once
        variable = context.new_variable()
        text = f"LET({variable},{last.text},_SNAP({first.text}{sign}{variable},{variable}))"
    else:
        text = f"_SNAP({first.text}{sign}{last.text},{last.text})"
    return Expr(text, computed_shape(first, last))


def sumproduct(context: RewriteContext, nodes: tuple[Node, ...], arrays: list[Expr]) -> Expr:
    """Arrays of unequal size are #VALUE!, and TRUE and text such as "2" count as 0. Fault: sumproduct."""
    bindings: list[str] = []
    texts, sizes = [], []
    for node, array in zip(nodes, arrays, strict=True):
        text = extents.read_in_place(context, array).text or "0"
        if not array.area:
            bindings += [context.new_variable(), text]
            text = bindings[-2]
        sizes.append(f"ROWS({text})+COLUMNS({text})/16385")
        while node.kind == "group":
            node = node.parts[0]
        if node.kind != "signed" and not (node.kind == "operation" and node.parts[1].text in ARITHMETIC):
            numbers = f'IF({text}<"",{text},0)'  # only a number comes before empty text
            text = f"IF(COUNT({text})=COUNTA({text}),{text},{numbers})" if array.area else numbers
        texts.append(text)
    call = f"SUMPRODUCT({','.join(texts)})"
    if alike := ",".join(f"{sizes[0]}={size}" for size in sizes[1:]):
        call = f"{call}+IF(IFERROR(AND({alike}),TRUE),0,#VALUE!)"
    return Expr(f"LET({','.join(bindings)},{call})" if bindings else f"({call})", Shape.PROBABLY_SINGLE)
