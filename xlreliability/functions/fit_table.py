"""Writes a fit as a table, and reads the law back from one."""

import math
from typing import Any

from xlreliability.cells.arguments import Block, Number
from xlreliability.cells.domains import NON_NEGATIVE, POSITIVE, REAL
from xlreliability.cells.results import Table
from xlreliability.cells.values import CellError, Grid, is_blank
from xlreliability.errors import WrongTypeError
from xlreliability.functions.life_arguments import LAW
from xlreliability.models.life.analysis import aicc
from xlreliability.models.life.existence import require_in_range
from xlreliability.models.life.fit import Estimate, Fit
from xlreliability.models.life.laws import LAWS
from xlreliability.models.life.laws.base import Law

FIT = Block("The table that LIFE_FIT or LIFE_FIT_GROUPED gives, or just its first two columns")

_DOMAINS = {"mu": REAL, "location": NON_NEGATIVE}
_NO_AICC = CellError(
    "#NUM!", "aicc needs at least two more units than the law has parameters; the rest of the fit holds"
)
_NO_STD_ERROR = CellError(
    "#NUM!",
    "the location lies at 0 or at an inspection, where it has no standard error, and the other standard errors "
    'take it as known; rely on the "likelihood" bounds',
)


def write_fit(fit: Fit) -> Table:
    """A row for each parameter, then the facts of the fit."""
    require_in_range(fit.curve)
    law, criterion = fit.curve.law, aicc(fit.sample, fit.best)
    facts = {
        "law": law.name,
        "loglik": fit.best.loglik,
        "aicc": _NO_AICC if math.isnan(criterion) else criterion,
        "failures": fit.sample.failures,
        "suspensions": fit.sample.suspensions,
    }
    rows = [_parameter_row(name, estimate) for name, estimate in zip(law.parameters, fit.parameters(), strict=True)]
    rows += [[label, value, None, None, None] for label, value in facts.items()]
    return Table(["parameter", "estimate", "std_error", "lower", "upper"], rows)


def _parameter_row(name: str, estimate: Estimate) -> list[Any]:
    def bound(value: float, side: str) -> float | CellError:
        reason = f"the data set no {side} bound on {name} that a cell can hold; add data, or lower the confidence"
        return value if math.isfinite(value) else CellError("#NUM!", reason)

    std_error = _NO_STD_ERROR if name == "location" and math.isnan(estimate.std_error) else estimate.std_error
    return [name, estimate.value, std_error, bound(estimate.lower, "lower"), bound(estimate.upper, "upper")]


def read_fit(table: Grid) -> tuple[Law, list[float]]:
    """The law and its parameters, found by their labels in the first column."""
    law = LAWS[LAW.read(_beside("law", table), "law in fit")]
    kinds = {name: Number("", _DOMAINS.get(name, POSITIVE)) for name in law.parameters}
    return law, [kind.read(_beside(name, table), f"{name} in fit") for name, kind in kinds.items()]


def _beside(label: str, table: Grid) -> Any:
    rows = [row for row in table if isinstance(row[0], str) and row[0].strip().casefold() == label]
    if len(rows) > 1:
        raise WrongTypeError(f'fit has {len(rows)} rows labelled "{label}"; select the table of one fit only')
    if not rows or len(rows[0]) < 2 or is_blank(rows[0][1]):
        raise WrongTypeError(
            f'fit has no value labelled "{label}"; select the whole table that LIFE_FIT gives, with its first column'
        )
    return rows[0][1]
