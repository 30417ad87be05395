"""One formula on its own, with no workbook."""

import re

from xlreliability.cells.values import Cell, Grid
from xlreliability.errors import InputError
from xlreliability.headless.formula import syntax
from xlreliability.headless.pipeline import recalc_bytes
from xlreliability.headless.xlsx.minimal import minimal_workbook

_NAME = "the formula"  # no formula can refer to a name with a space


def evaluate(formula: str) -> Cell | Grid:
    """The value of a formula, or its rows. An error is a `CellError`; text that is no formula raises `InputError`."""
    return evaluate_with_warnings(formula)[0]


def evaluate_with_warnings(formula: str) -> tuple[Cell | Grid, list[str]]:
    text = formula.strip().removeprefix("=")
    if re.search(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]", text):
        raise InputError("the formula has a character that no cell can hold; type it again")
    try:
        syntax.parse(text)
    except syntax.FormulaSyntaxError as fault:
        raise InputError(f"the formula cannot be read: {fault}") from None
    for token in syntax.tokens(text):
        if token.kind in ("area", "table"):
            raise InputError(f"there are no cells such as {token.text} here; type the values in, like {{10;20;30}}")
    report = recalc_bytes(minimal_workbook([], "", [(_NAME, None, text)], False)[1])[0]
    return report[_NAME], report.warnings.get(_NAME, [])
