"""Doubts over a stress test: whether its times are lives, and whether they depend on an unused column too."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from xlreliability.arrays import FloatArray
from xlreliability.errors import ReliabilityError
from xlreliability.filling.lives.log import Log
from xlreliability.filling.stresses.columns import NAMES
from xlreliability.models.life.laws import LAWS
from xlreliability.models.life.regression import Regression
from xlreliability.models.life.stresses import RELATIONS
from xlreliability.tabular.cells import as_text
from xlreliability.tabular.doubts import Answer, Doubt

_MOST_GROUPS = 12
_LEVEL = 0.005


def fit(log: Log, stresses: FloatArray, relations: list[str]) -> Regression | None:
    """The Weibull regression of the log's lives on `stresses`, which has a row for each record, if there is one."""
    records, times, failed, counts = np.array([life[:4] for life in log.lives], float).T
    with suppress(ReliabilityError), np.errstate(all="ignore"):
        rows, chosen = stresses[records.astype(np.intp)], [RELATIONS[name] for name in relations]
        return Regression(times, rows, failed > 0, np.nan_to_num(counts, nan=1), chosen, LAWS["weibull"])
    return None


def doubts_over_set_times(log: Log) -> Iterator[Doubt]:
    """With no status, many units at each of a few times are likelier measurements, or a plan, than failures."""
    times = len({life.time for life in log.lives})
    few = times <= min(_MOST_GROUPS, sum(life.units or 1 for life in log.lives) / 4)
    if few and not (log.has_status or "" in log.source.options.statuses or log.source.columns.header.named):
        yield Doubt(
            f"no status is given and the units share just {times} times, so these may be readings and not failures",
            'add a column "Status"; the function DEGRADATION_LIVES turns readings into lives',
            [Answer("every unit failed at its time", statuses={"": "failed"})],
        )


def doubts_over_factors(log: Log, stresses: FloatArray, relations: list[str]) -> Iterator[Doubt]:
    """A doubt for each column of a few recurring values that adds to the regression more than chance would."""
    from scipy import special

    free = [] if log.source.columns.header.named else log.contents.free
    factors = [c for c in free if c.is_category and len(c.levels) <= _MOST_GROUPS and not c.has("failure", "mode")]
    if not factors or not (plain := fit(log, stresses, relations)):
        return
    for content in factors:
        df = len(content.levels) - 1
        dummies = content.codes[:, None] == np.arange(df)
        fuller = fit(log, np.hstack([stresses, dummies]), [*relations, *["linear"] * df])
        spare = plain.sample.failures - len(relations) - 1 - df
        if not fuller or spare < 1:
            continue
        # The F test that this likelihood ratio is for complete lognormal lives, which allows for few failures.
        rise = np.expm1(min(2 * (fuller.loglik - plain.loglik) / plain.sample.failures, 700))
        if special.fdtrc(df, spare, rise * spare / df) < _LEVEL:
            second = content.is_numeric and NAMES[1] not in log.source.used
            first = as_text(content.levels[0])
            answers = [
                *[content.used_as(NAMES[1], "it is a second stress")] * second,
                Answer(f"each is a test of its own, starting with {first}", where={content.key: first}),
                content.ignored("the answer is wanted for all of them together"),
            ]
            problem = f"the lives differ by {content.name} as well as by the stress"
            yield Doubt(problem, 'head it "Second stress", or keep the rows of one of its values', answers)
