"""Stress tests and degradation"""

import re
from typing import Any

import numpy as np

from xlreliability.arrays import BoolArray, FloatArray
from xlreliability.cells.arguments import Block, Categories, Choice, Labels, Number, Numbers
from xlreliability.cells.domains import NON_NEGATIVE
from xlreliability.cells.results import Pairs, Result, Table
from xlreliability.cells.values import CellError, Grid, is_blank
from xlreliability.cells.variables import Coordinates, Variables
from xlreliability.errors import WrongTypeError
from xlreliability.functions.common import CONFIDENCE, COUNTS, FAILED, SURVIVAL, TIMES
from xlreliability.functions.declaration import worksheet_function
from xlreliability.functions.example import Example
from xlreliability.functions.fit_table import write_estimates
from xlreliability.functions.life_fit import LifeBounds
from xlreliability.models.degradation import PATHS, threshold_lives
from xlreliability.models.life.laws import LAWS
from xlreliability.models.life.regression import Regression
from xlreliability.models.life.stress_levels import Level, RatioTest, common_shape_test, levels_of, relation_test
from xlreliability.models.life.stresses import RELATIONS, Relation

STRESSES = Variables("Each unit's stresses, with a column for each, such as its temperature in Celsius")
RELATION = Choice("How life depends on a stress", tuple(RELATIONS))
_RELATIONS = Block('For each stress, "linear" (the default), "power" or "arrhenius": in a row, or with commas')
LAW = Choice('Life distribution: "weibull", "lognormal" or "loglogistic"', ("weibull", "lognormal", "loglogistic"))

# Made-up data for the examples: four units at each of three temperatures, on a test that stopped at 5,000 h.
_HOURS = [2900, 4100, 5000, 5000, 950, 1400, 1900, 2600, 260, 410, 530, 780]
_ARRHENIUS = (_HOURS, [80] * 4 + [100] * 4 + [120] * 4, [int(hours < 5000) for hours in _HOURS], None, "arrhenius")


def _relations(cells: Grid | None, count: int) -> list[Relation]:
    """A word for each of `count` stresses. A blank one is linear."""
    words: list[Any] = []
    for cell in (cell for row in cells or () for cell in row):
        words += re.split("[,;]", cell) if isinstance(cell, str) else [cell]
    while len(words) > count and is_blank(words[-1]):
        words.pop()
    names = ["linear" if is_blank(word) else RELATION.read(word, "a word in relations") for word in words]
    if names and len(names) != count:
        raise WrongTypeError(
            f"relations has {len(names)} word{'s' * (len(names) > 1)} but stresses has {count} "
            f'column{"s" * (count > 1)}; give a word for each column, as in "arrhenius,power" for two'
        )
    return [RELATIONS[name] for name in names or ["linear"] * count]


def _regression(
    times: FloatArray,
    stresses: FloatArray,
    failed: BoolArray | None,
    counts: FloatArray | None,
    relations: Grid | None,
    law: str,
) -> Regression:
    return Regression(times, stresses, failed, counts, _relations(relations, stresses.shape[1]), LAWS[law])


@worksheet_function(
    *(TIMES, STRESSES, FAILED, COUNTS, _RELATIONS, LAW, CONFIDENCE),
    result=Result.TABLE,
    example=Example(_ARRHENIUS, 0.7017943939967, "The activation energy, in eV.", at=(3, 2)),
)
def life_regression(
    times: FloatArray,
    stresses: FloatArray,
    failed: BoolArray | None = None,
    counts: FloatArray | None = None,
    relations: Grid | None = None,
    law: str = "weibull",
    confidence: float = 0.9,
) -> Table:
    """Fits lives against one or more stresses by maximum likelihood, with one shape for all levels.

    ln(scale), or mu, is b0 + b1·x1 + b2·x2 + …, where each x comes from a column of `stresses`:

    | relation | x | b is |
    |---|---|---|
    | linear | the stress | the change in ln(life) for one unit of stress |
    | power | ln(stress) | the exponent: life is proportional to stress^b |
    | arrhenius | 11604.518/(°C + 273.15) | the activation energy, in eV |

    The table has the columns of `LIFE_FIT`, with likelihood bounds. Its rows are b0, b1, …, then shape or sigma, then
    law, loglik, aicc, failures and suspensions. Each stress needs failures at two levels or more.
    """
    regression = _regression(times, stresses, failed, counts, relations, law)
    names = [*(f"b{index}" for index in range(stresses.shape[1] + 1)), regression.law.parameters[1]]
    estimates = dict(zip(names, regression.parameters(confidence), strict=True))
    return write_estimates(estimates, law, regression.loglik, regression.sample)


@worksheet_function(
    SURVIVAL,
    Coordinates("The stresses in use: one for each column of stresses, side by side. More rows give more results"),
    *(TIMES, STRESSES, FAILED, COUNTS, _RELATIONS, LAW, CONFIDENCE),
    result=Result.ROW,
    vectorised=("survival",),
    example=Example((0.9, 50, *_ARRHENIUS), 23706.28720631, "B10 at 50 °C, in hours."),
)
def life_regression_at(
    survival: FloatArray,
    at: list[float],
    times: FloatArray,
    stresses: FloatArray,
    failed: BoolArray | None = None,
    counts: FloatArray | None = None,
    relations: Grid | None = None,
    law: str = "weibull",
    confidence: float = 0.9,
) -> LifeBounds:
    """The age that a given share of units reaches at given stresses. Gives a row for each: life, lower, upper.

    The fit is that of `LIFE_REGRESSION`, and the bounds are likelihood bounds. They take the relations as true, which
    no test can show beyond its own levels. The ratio of the lives at two stresses is the acceleration factor.
    """
    regression = _regression(times, stresses, failed, counts, relations, law)
    return LifeBounds(*regression.lives(survival, at, confidence))


@worksheet_function(
    *(TIMES, STRESSES, FAILED, COUNTS, _RELATIONS, LAW),
    result=Result.TABLE,
    example=Example(_ARRHENIUS, 2.853348543215, "The shape of the units at 120 °C alone.", at=(4, 4)),
)
def life_regression_levels(
    times: FloatArray,
    stresses: FloatArray,
    failed: BoolArray | None = None,
    counts: FloatArray | None = None,
    relations: Grid | None = None,
    law: str = "weibull",
) -> Table:
    """Compares each level of a stress test with the fit of LIFE_REGRESSION. Gives a row for each level.

    The columns are level, failures, suspensions, shape (or sigma), b10, fitted_b10, stress1, stress2 (blank for
    one stress), and any further stresses. The levels are numbered in rising order of their stresses. The shape is the
    level's own, and needs two failures. `b10` is from the level's own scale with the regression's shape, and needs
    one. `fitted_b10` is the regression's.
    """
    regression = _regression(times, stresses, failed, counts, relations, law)
    model, spare = regression.law, [None] * (stresses.shape[1] == 1)

    def row(number: int, level: Level) -> list[Any]:
        shape = level.fit(model).curve.values()[1] if level.has_spread else None
        own = level.fit(model, regression.b).curve if level.sample.failures else None
        lives = [curve and float(curve.life(np.array(0.9))) for curve in (own, regression.curve(level.stresses))]
        return [number, level.sample.failures, level.sample.suspensions, shape, *lives, *level.stresses, *spare]

    header = ["level", "failures", "suspensions", model.parameters[1], "b10", "fitted_b10"]
    header += [f"stress{index + 1}" for index in range(stresses.shape[1] + len(spare))]
    return Table(header, (row(*each) for each in enumerate(levels_of(times, stresses, failed, counts), 1)))


@worksheet_function(
    *(TIMES, STRESSES, FAILED, COUNTS, _RELATIONS, LAW),
    result=Result.PAIRS,
    example=Example(_ARRHENIUS, 0.04815218661383, "Nothing speaks against one shape for all three levels.", (1, 2)),
)
def life_regression_test(
    times: FloatArray,
    stresses: FloatArray,
    failed: BoolArray | None = None,
    counts: FloatArray | None = None,
    relations: Grid | None = None,
    law: str = "weibull",
) -> Pairs:
    """Tests what LIFE_REGRESSION assumes: that all levels share one shape, and that their lives follow the relations.

    The labels are shape_chi2, shape_df, shape_p_value, relation_chi2, relation_df and relation_p_value. A p-value
    below 0.05 speaks against the assumption. Each chi2 is a likelihood-ratio statistic: one shape against a shape for
    each level with two failures or more, and the relations against a scale for each level. The p-values have
    Bartlett's correction, without which they are too small for few failures.
    """
    regression = _regression(times, stresses, failed, counts, relations, law)
    levels = levels_of(times, stresses, failed, counts)
    no_shape = "the test of the shape needs two levels with two failures each; add units at the levels that you have"
    no_relation = (
        "the test of the relations needs failures at more levels than there are coefficients, and two failures at one "
        "of them; add a level"
    )
    tests = {
        "shape": common_shape_test(levels, regression.law) or [CellError("#NUM!", no_shape)] * 3,
        "relation": relation_test(levels, regression) or [CellError("#NUM!", no_relation)] * 3,
    }
    return Pairs(
        (f"{name}_{label}", value)
        for name, test in tests.items()
        for label, value in zip(RatioTest._fields, test, strict=True)
    )


@worksheet_function(
    Labels("The unit that each reading is of: its name or number"),
    Numbers("The unit's age at each reading", NON_NEGATIVE),
    Numbers("What was measured, such as wear or drift"),
    Number("The value at which a unit counts as failed"),
    Choice('How the value changes with age: "linear", "proportional" or "exponential"', PATHS),
    result=Result.TABLE,
    example=Example(
        (["A", "A", "A", "B", "B", "B"], [0, 100, 200] * 2, [0.1, 0.3, 0.5, 0.1, 0.2, 0.4], 2),
        950,
        "Unit A wears 0.2 mm in 100 h, so it will reach 2 mm at 950 h.",
        at=(2, 2),
    ),
)
def degradation_lives(
    units: Categories, times: FloatArray, values: FloatArray, threshold: float, path: str = "linear"
) -> Table:
    """Turns readings of wear or drift into lives, a row for each unit: unit, life, failed.

    A path is fitted to each unit by least squares, and its life is the time at which the path reaches the threshold,
    from above or from below. `"linear"` is a + b·t, `"proportional"` is b·t, and `"exponential"` is a line through
    ln(value). A path that never gets there is a suspension at the unit's last reading, with a `failed` of 0.

    Give `life` and `failed` to `LIFE_FIT` or `LIFE_REGRESSION`. Their bounds take these lives as measured, and do not
    allow for the error of extending each path.
    """
    lives, failed = threshold_lives(units.codes, times, values, threshold, path)
    return Table.from_columns(unit=units.names, life=lives, failed=failed.astype(int))
