"""Life data: choosing and checking a law"""

import math
from typing import Any

import numpy as np

from xlreliability.arrays import BoolArray, FloatArray
from xlreliability.cells.arguments import Categories, Choice, Number
from xlreliability.cells.domains import whole_numbers
from xlreliability.cells.results import Pairs, Result, Table
from xlreliability.errors import DomainError, NoSolutionError, RowError
from xlreliability.functions.common import CONFIDENCE, COUNTS, FAILED, TIMES
from xlreliability.functions.declaration import worksheet_function
from xlreliability.functions.example import Example
from xlreliability.functions.life_arguments import ENTRY, GROUPS, LAST_GOOD, PLAIN_LAW, SEAL_FAILED, SEAL_HOURS, as_note
from xlreliability.models.life import nonparametric
from xlreliability.models.life.analysis import ALL_LAWS, aicc, best_loglik
from xlreliability.models.life.goodness import goodness
from xlreliability.models.life.laws import LAWS
from xlreliability.models.life.paper import thinned_rows
from xlreliability.models.life.sample import Sample
from xlreliability.models.life.ties import with_ties

_MOST_GROUPS = 100


@worksheet_function(
    TIMES,
    FAILED,
    COUNTS,
    ENTRY,
    LAST_GOOD,
    Choice('"all" adds "weibull_mixture" and "weibull_defective" to the seven "standard" laws', ("standard", "all")),
    result=Result.TABLE,
    example=Example(
        (SEAL_HOURS, SEAL_FAILED), "exponential", "Five failures cannot justify a second parameter.", at=(2, 1)
    ),
)
def life_compare(
    times: FloatArray,
    failed: BoolArray | None = None,
    counts: FloatArray | None = None,
    entry: FloatArray | None = None,
    last_good: FloatArray | None = None,
    laws: str = "standard",
) -> Table:
    """Fits every law and ranks them, best first: law, aicc, delta, loglik, note.

    aicc = 2k − 2·loglik + 2k(k + 1)/(units − k − 1), for k parameters, and delta is its distance from the best. The
    data cannot tell apart laws within about 2 of each other. The best of the laws may still fit badly, which
    `LIFE_GOODNESS` tests. A law with no fit, or with too few units for an aicc, comes last, and its note says why.

    A mixture can follow chance clusters of failures, so believe one only if it leads by about 6 or more.
    """
    sample = Sample.of_times(times, failed, counts, entry, last_good)
    ranked: list[tuple[str, float, float]] = []
    unranked: list[list[Any]] = []
    unfitted: list[list[Any]] = []
    for name, law in (ALL_LAWS if laws == "all" else LAWS).items():
        try:
            loglik = best_loglik(sample, law)
        except (NoSolutionError, RowError) as fault:
            unfitted.append([name, None, None, None, as_note(fault)])
            continue
        if math.isnan(criterion := aicc(sample, len(law.parameters), loglik)):
            reason = f"aicc needs at least {len(law.parameters) + 2} units to rank this law"
            unranked.append([name, None, None, loglik, reason])
        else:
            ranked.append((name, criterion, loglik))
    ranked.sort(key=lambda row: row[1])
    rows = [[name, criterion, criterion - ranked[0][1], loglik, None] for name, criterion, loglik in ranked]
    return Table(["law", "aicc", "delta", "loglik", "note"], rows + unranked + unfitted)


@worksheet_function(
    TIMES,
    FAILED,
    COUNTS,
    PLAIN_LAW,
    ENTRY,
    LAST_GOOD,
    result=Result.PAIRS,
    example=Example(
        ([410, 760, 980, 1350, 1620, 2300],),
        0.1427073992227,
        "The Anderson–Darling distance of six lives from their fit.",
        at=(1, 2),
    ),
)
def life_goodness(
    times: FloatArray,
    failed: BoolArray | None = None,
    counts: FloatArray | None = None,
    law: str = "weibull",
    entry: FloatArray | None = None,
    last_good: FloatArray | None = None,
) -> Pairs:
    """Tests whether a law suits the data: statistic, p_value. A p_value below 0.05 speaks against the law.

    The statistic is the Anderson–Darling distance between the fitted law and the Kaplan–Meier curve. The p_value is
    the share of simulated samples that lie further from their own fit, so it allows for the fitted parameters and for
    the suspensions. Up to 999 samples are drawn, from a fixed seed: the result is the same at every recalculation,
    and good to about 15% of itself.

    Times are taken as exact, so coarse rounding counts against every law. With few failures, a large p_value proves
    little. At most 20,000 failures and distinct suspension times together.

    With `entry`, the distance is taken on the total time on test, and there may be 20,000 units. The test cannot use
    `last_good`: check such a fit against `KAPLAN_MEIER`.
    """
    statistic, p_value = goodness(Sample.of_times(times, failed, counts, entry, last_good), LAWS[law])
    return Pairs(statistic=statistic, p_value=p_value)


@worksheet_function(
    TIMES,
    FAILED,
    COUNTS,
    CONFIDENCE,
    ENTRY,
    LAST_GOOD,
    Number("The most rows to give, for a chart of a long log. Omitted: all", whole_numbers(2)),
    result=Result.TABLE,
    example=Example((SEAL_HOURS, SEAL_FAILED), 0.46875, "5/8 · 3/4 of the seals outlast 1,350 h.", at=(5, 4)),
)
def kaplan_meier(
    times: FloatArray,
    failed: BoolArray | None = None,
    counts: FloatArray | None = None,
    confidence: float = 0.9,
    entry: FloatArray | None = None,
    last_good: FloatArray | None = None,
    rows: int | None = None,
) -> Table:
    """Survival with no law assumed, a row for each failure time: time, at_risk, failures, survival, lower, upper.

    survival = Π(1 − failures/at_risk). A unit suspended at a failure's time counts as at risk then. The bounds use
    Greenwood's variance on the ln(−ln survival) scale. Where survival reaches 0, the upper bound is that of the row
    before. With no failures there is one row, at the longest time, with the exact binomial bound.

    A unit is at risk where entry < t ≤ time. If every unit entered late, survival is among those that reached the first
    entry. It stays at 0 once all the units at risk have failed, even if others enter later.

    With `last_good` it is Turnbull's estimate. Each row's time then ends an interval somewhere within which survival
    falls, at_risk and failures are expected numbers, and the variance comes from the observed information.
    """
    sample = Sample.of_times(times, failed, counts, entry, last_good)
    sets, *curve = nonparametric.kaplan_meier(sample, confidence)
    chosen = thinned_rows(len(sets.times), rows or len(sets.times))
    names = ("time", "at_risk", "failures", "survival", "lower", "upper")
    return Table.from_columns(**{name: column[chosen] for name, column in zip(names, (*sets, *curve), strict=True)})


@worksheet_function(
    TIMES,
    GROUPS,
    FAILED,
    COUNTS,
    ENTRY,
    LAST_GOOD,
    result=Result.PAIRS,
    example=Example(
        (SEAL_HOURS, ["A", "A", "B", "A", "A", "B", "B", "B"], SEAL_FAILED),
        0.1176815765908,
        "Eight seals are too few to show that the two suppliers differ.",
        at=(3, 2),
    ),
)
def homogeneity_test(
    times: FloatArray,
    groups: Categories,
    failed: BoolArray | None = None,
    counts: FloatArray | None = None,
    entry: FloatArray | None = None,
    last_good: FloatArray | None = None,
) -> Pairs:
    """Log-rank test of whether groups of units have the same life: chi2, df, p_value. Below 0.05, fit them apart.

    It compares each group's failures with those expected from its share of the units at risk. It is at its best where
    one group's failure rate is a steady multiple of another's, and can miss survival curves that cross. The p_value
    is from the χ² law, and is rough with fewer than about five expected failures in a group. At most 100 groups.
    It takes `entry`. For failures found at inspections, compare the groups in `LIFE_FIT_BY`.
    """
    from scipy import special

    if not Sample.of_times(times, failed, counts, entry, last_good).failures:
        raise NoSolutionError("the data hold no failures, so there is nothing to compare; wait for failures")
    names = np.unique(groups.codes if counts is None else groups.codes[counts > 0])
    if not 2 <= len(names) <= _MOST_GROUPS:
        raise DomainError(f"the number of different groups is {len(names):,}; give from 2 to {_MOST_GROUPS}")
    weights = np.ones(len(times)) if counts is None else counts
    if entry is None:
        (times,) = with_ties(times)
    else:
        times, entry = with_ties(times, entry)
    samples = [Sample.of_times(times, failed, weights * (groups.codes == name), entry, last_good) for name in names]
    chi2, df = nonparametric.log_rank(samples)
    return Pairs(chi2=chi2, df=df, p_value=special.chdtrc(df, chi2))
