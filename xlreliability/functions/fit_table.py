"""Writes a fit as a table, and reads the law back from one."""

import math
import re
from typing import Any

from xlreliability.cells.arguments import Block, Number, read_number
from xlreliability.cells.domains import NON_NEGATIVE, POSITIVE, POSITIVE_PROBABILITY, REAL
from xlreliability.cells.results import Table
from xlreliability.cells.values import CellError, Grid, is_blank, shown
from xlreliability.errors import NoSolutionError, WrongTypeError
from xlreliability.functions.life_arguments import LAW, law_choice
from xlreliability.models.life.analysis import ALL_LAWS, AnyFit, aicc
from xlreliability.models.life.competing import CompetingRisks
from xlreliability.models.life.distribution import Distribution, Parametric
from xlreliability.models.life.fit import Estimate
from xlreliability.models.life.laws import LAWS
from xlreliability.models.life.mixture import MixtureLaw
from xlreliability.models.life.mixture.distribution import Mixture
from xlreliability.models.life.sample import Sample

FIT = Block("The table that LIFE_FIT, LIFE_FIT_GROUPED or LIFE_FIT_MODES gives")
MODE_LAW = law_choice([name for name, law in LAWS.items() if len(law.parameters) <= 2], "Life law of every mode")

_DOMAINS = {"mu": REAL, "location": NON_NEGATIVE, "fraction": POSITIVE_PROBABILITY}
_NO_AICC = CellError(
    "#NUM!", "aicc needs at least two more units than the law has parameters; the rest of the fit holds"
)
_NO_STD_ERROR = {
    name: CellError(
        "#NUM!",
        f"the {name} lies at {where}, where it has no standard error, and the other standard errors take it as known; "
        'rely on the "likelihood" bounds',
    )
    for name, where in (("location", "0, an inspection or an entry"), ("fraction", "1"))
}


def write_fit(fit: AnyFit) -> Table:
    """A row for each parameter, then the facts of the fit."""
    estimates = dict(zip(fit.law.parameters, fit.parameters(), strict=True))
    return write_estimates(estimates, fit.law.name, fit.loglik, fit.sample)


def write_estimates(estimates: dict[str, Estimate], law: str, loglik: float, sample: Sample) -> Table:
    """The same table for any model, from its parameters by name."""
    criterion = aicc(sample, len(estimates), loglik)
    facts = {
        "law": law,
        "loglik": loglik,
        "aicc": _NO_AICC if math.isnan(criterion) else criterion,
        "failures": sample.failures,
        "suspensions": sample.suspensions,
    }
    rows = [_parameter_row(name, estimate) for name, estimate in estimates.items()]
    rows += [[label, value, None, None, None] for label, value in facts.items()]
    return Table(["parameter", "estimate", "std_error", "lower", "upper"], rows)


def _parameter_row(name: str, estimate: Estimate) -> list[Any]:
    std_error = _NO_STD_ERROR[name] if name in _NO_STD_ERROR and math.isnan(estimate.std_error) else estimate.std_error
    return [name, estimate.value, std_error, *bound_cells(name, estimate)]


def bound_cells(name: str, estimate: Estimate) -> list[float | CellError]:
    """The lower and the upper bound, or for one that does not exist an error that says so."""
    reason = "the data set no {} bound on {} that a cell can hold; add data, or lower the confidence"
    return [
        value if math.isfinite(value) else CellError("#NUM!", reason.format(side, name))
        for side, value in (("lower", estimate.lower), ("upper", estimate.upper))
    ]


def mode_parameters(law: str) -> tuple[str, ...]:
    """The headings of a law's two parameters in a table of modes."""
    return LAWS["weibull" if law == "exponential" else law].parameters


def law_note(law: str, note: str | None) -> str | None:
    """A mode's note. It names the law, which the headings alone do not tell."""
    return note if law == "weibull" else "; ".join(filter(None, (f"{law} distribution", note)))


def read_fit(table: Grid) -> Distribution:
    """The distribution in a table, whose values are found by their labels."""
    rows = [row for row in table if not all(map(is_blank, row))]
    if _word(rows[0][0]) == "mode":
        return _read_modes(list(map(_word, rows[0])), rows[1:])
    law = ALL_LAWS[LAW.read(_beside("law", table), "law in fit")]
    values = [_parameter(name, _beside(name, table), "in fit") for name in law.parameters]
    return Mixture(values) if isinstance(law, MixtureLaw) else Parametric(law, values)


def _read_modes(header: list[str], rows: Grid) -> CompetingRisks:
    # An array formula that is taller than its result is padded with #N/A.
    rows = [row for row in rows if not all(isinstance(cell, CellError) and cell.code == "#N/A" for cell in row)]
    modes = [dict(zip(header, row, strict=True)) for row in rows]
    named = {match[1] for mode in modes if (match := re.match(r"(\w+) distribution\b", _word(mode.get("note"))))}
    law = MODE_LAW.read(" and ".join(sorted(named)) or "weibull", "the law in the notes of fit")
    names = mode_parameters(law)
    if not modes or not {*names, "note"} <= set(header):
        raise WrongTypeError("fit is part of a table of modes; select all that LIFE_FIT_MODES gives, with its notes")
    parts = []
    for mode in modes:
        if any(is_blank(mode[name]) for name in names):
            raise NoSolutionError(
                f"the mode {shown(mode['mode'])} has no fit, so the whole unit has none; merge it with a like mode, "
                'or use the law "exponential"'
            )
        values = [_parameter(name, mode[name], f"of the mode {shown(mode['mode'])}") for name in names]
        parts.append(Parametric(LAWS["weibull" if law == "exponential" else law], values))
    shares = [read_number(mode["share"], "a share in fit") for mode in modes if not is_blank(mode.get("share"))]
    if len(shares) == len(modes) and sum(shares) < 0.999:
        raise WrongTypeError(
            f"the shares in fit add up to {sum(shares):.3g}, so a mode is missing; select the whole table, "
            "or clear the shares to leave a mode out on purpose"
        )
    return CompetingRisks(parts)


def _parameter(name: str, cell: Any, where: str) -> float:
    return Number("", _DOMAINS.get(name, POSITIVE)).read(cell, f"{name} {where}")


def _word(cell: Any) -> str:
    return cell.strip().casefold() if isinstance(cell, str) else ""


def _beside(label: str, table: Grid) -> Any:
    rows = [row for row in table if _word(row[0]) == label]
    if len(rows) > 1:
        raise WrongTypeError(f'fit has {len(rows)} rows labelled "{label}"; select the table of one fit only')
    if not rows or len(rows[0]) < 2 or is_blank(rows[0][1]):
        raise WrongTypeError(
            f'fit has no value labelled "{label}"; select the whole table that LIFE_FIT gives, with its first column'
        )
    return rows[0][1]
