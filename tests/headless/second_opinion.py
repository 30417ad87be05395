"""Formulas of the kinds that engineers write, on seeded data, for comparison with formulon, another calculator."""

import math
import random
import re
from itertools import chain

import formulon

from tests.headless.books import calculated, written
from xlreliability import CellError
from xlreliability.headless.addresses import Area
from xlreliability.headless.formula import syntax

ROWS = 24
PARTS = ["Pump", "pump", "Valve", "Seal 2", "seal 10", "Motor", "Насос", "bearing", "P-101", "a*b"]


def sample(rng):
    """A: hours, B: a small whole number, C: a part, D: a date, E: ascending, F: untidy, G: a cost, H: descending."""
    untidy = [None, None, 0, 1, 2, 2.5, -3, "2", "n/a", "Pump", True, False]
    steps = sorted(rng.randrange(1, 60) * 50 for _ in range(ROWS))
    columns = {
        "A": [round(rng.weibullvariate(1000, 1.5), 1) for _ in range(ROWS)],
        "B": [rng.randint(1, 5) for _ in range(ROWS)],
        "C": rng.choices(PARTS, k=ROWS),
        "D": [rng.randint(43000, 46000) for _ in range(ROWS)],
        "E": steps,
        "F": rng.choices(untidy, k=ROWS),
        "G": [round(rng.uniform(-200, 900), 3) for _ in range(ROWS)],
        "H": steps[::-1],
    }
    return {f"{c}{row}": x for c, cells in columns.items() for row, x in enumerate(cells, 1) if x is not None}


def filled(pattern, rng):
    """`A?` is some cell of column A and `A*` all of them, `%p` a probability, and `‹a|b›` one of the two."""
    text = re.sub("‹(.*?)›", lambda match: rng.choice(match[1].split("|")), pattern)
    text = re.sub(r"\b([A-H])\?", lambda match: f"{match[1]}{rng.randint(1, ROWS)}", text)
    text = re.sub(r"\b([A-H])\*(?![\w(])", rf"$\1$1:$\1${ROWS}", text)
    return re.sub("%p", lambda _: f"{rng.uniform(0.01, 0.99):.3f}", text)


def disagreements(patterns, seed, each):
    """(formula, ours, formulon's) wherever the two differ, and the report's warnings by formula."""
    rng = random.Random(seed)
    cells = sample(rng)
    formulas = list(dict.fromkeys("=" + filled(pattern, rng) for pattern in patterns for _ in range(each)))
    other = formulon.Workbook.create_default()
    other.rename_sheet(0, "S")
    for address, value in cells.items():
        put = {str: other.set_text, bool: other.set_bool}.get(type(value), other.set_number)
        put(0, int(address[1:]) - 1, ord(address[0]) - ord("A"), value)
    report = calculated(written(cells, {f"formula_{index}": _anchored(text) for index, text in enumerate(formulas)}))
    found = []
    for index, text in enumerate(formulas):
        ours = report[f"formula_{index}"]
        ours = ours if isinstance(ours, list) else [[ours]]
        theirs = [list(map(_cell, row)) for row in other.evaluate_formula_array(0, 99, 25, text)]
        if list(map(len, ours)) != list(map(len, theirs)) or not all(map(_same, chain(*ours), chain(*theirs))):
            found.append((text, ours, theirs))
    return found, {formulas[int(name.partition("_")[2])]: texts for name, texts in report.warnings.items()}


def _anchored(formula):
    """The formula as a defined name must spell it. A name's result may have any size."""
    for area in reversed([token for token in syntax.tokens(formula) if token.kind == "area"]):
        formula = formula[: area.start] + "S!" + Area.parse(area.text).absolute + formula[area.end :]
    return formula


def _cell(value):
    if value.error_code is not None:
        return CellError(formulon.error_display_name(value.error_code))
    return 0.0 if value.to_python() is None else value.to_python()


def _same(ours, theirs):
    if type(ours) is type(theirs) is float:
        return math.isclose(ours, theirs, rel_tol=1e-10)
    return type(ours) is type(theirs) and str(ours) == str(theirs)
