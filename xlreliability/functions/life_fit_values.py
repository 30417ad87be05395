"""Life data: what a fit implies"""

from xlreliability.arrays import FloatArray, Floats
from xlreliability.cells.values import Grid
from xlreliability.functions.common import SURVIVAL, TIME
from xlreliability.functions.declaration import worksheet_function
from xlreliability.functions.example import Example, Formula
from xlreliability.functions.fit_table import FIT, read_fit
from xlreliability.functions.life_arguments import (
    SEAL_FAILED,
    SEAL_HOURS,
)

_SEAL_FIT = Formula("LIFE_FIT", SEAL_HOURS, SEAL_FAILED)


@worksheet_function(
    TIME, FIT, vectorised=("t",), example=Example((500, _SEAL_FIT), 0.9107181056827, "91% of seals last 500 h.")
)
def life_p(t: FloatArray, fit: Grid) -> Floats:
    """Probability of no failure by time t, under a fitted law.

    The law and its parameters are found by their labels, so a table typed by hand serves too, and so do the first two
    columns of `LIFE_FIT`, which lists the formulas. A table of failure modes gives the whole unit.
    """
    return read_fit(fit).survival(t)


@worksheet_function(
    TIME,
    FIT,
    vectorised=("t",),
    example=Example((500, _SEAL_FIT), 0.0003491200187916, "Failures per hour of a seal that has run 500 h."),
)
def life_hazard(t: FloatArray, fit: Grid) -> Floats:
    """Failure rate at time t among the units that still work, under a fitted law.

    λ(t) = f(t)/P(t).
    """
    return read_fit(fit).hazard(t)


@worksheet_function(
    SURVIVAL,
    FIT,
    vectorised=("survival",),
    example=Example((0.9, _SEAL_FIT), 532.9707292601, "B10: the hours by which one seal in ten has failed."),
)
def life_at(survival: FloatArray, fit: Grid) -> Floats:
    """The age that a given share of units reaches, under a fitted law. A survival of 0.9 gives B10.

    The t at which P(t) = survival. The normal law can give a negative age, which shows that it does not suit the data.
    """
    return read_fit(fit).life(survival)


@worksheet_function(FIT, example=Example((_SEAL_FIT,), 1580.081992458, "The seals' mean life, in hours."))
def life_mean(fit: Grid) -> float:
    """Mean life under a fitted law.

    ∫ t·f(t) dt. Where most units are still running, it rests on the law far beyond the data, and B10 is safer.
    A defective subpopulation has no mean, since some units never fail.
    """
    return read_fit(fit).mean()
