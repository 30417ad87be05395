"""Whether failures come faster or slower as the record goes on."""

from typing import NamedTuple

import numpy as np

from xlreliability.arrays import BoolArray, FloatArray
from xlreliability.errors import NoSolutionError
from xlreliability.models.fleet import power_law
from xlreliability.models.fleet.log import is_later
from xlreliability.models.plant.dispersion import dispersion
from xlreliability.models.plant.record import Record

SIGNIFICANCE = 0.05
_FEWEST_FAILURES = 3


class Trend(NamedTuple):
    """A power-law process whose time counts from `origin`: the record's start on a calendar, or else 0.

    `clustered_p` is the test's p-value once the likelihood ratio is divided by the failures' dispersion.
    """

    law: power_law.PowerLaw
    origin: float
    clustered_p: float

    @property
    def significant(self) -> bool:
        return self.law.p_value < SIGNIFICANCE

    def expected(self, starts: FloatArray, ends: FloatArray) -> FloatArray:
        """The failures of an asset between each start and end."""
        since, until = (((times - self.origin) / self.law.scale) ** self.law.shape for times in (starts, ends))
        return np.asarray(np.maximum(until - since, 0))


def fit_trend(record: Record, rows: BoolArray, assets: BoolArray, confidence: float) -> Trend | None:
    """The trend of these failures on these assets, or None where they are too few to have one."""
    from scipy import special

    failures, (starts, ends, *_), origin = record.failures, record.spans, record.start if record.clock.calendar else 0.0
    telling = rows & ~failures.opens & ~failures.closes & is_later(failures.time, origin)
    if telling.sum() < _FEWEST_FAILURES or not (ends > starts)[assets].any():
        return None
    ages = np.repeat(failures.time[telling], failures.repeats[telling]) - origin
    try:
        law = power_law.fit(ages, ends[assets] - origin, confidence, starts[assets] - origin)
    except NoSolutionError:
        return None
    ratio = special.chdtri(1, max(law.p_value, 1e-300)) / dispersion(record, rows, to_the_limits=False)
    return Trend(law, origin, float(special.chdtrc(1, ratio)))


def lives_trend_p(start: FloatArray, life: FloatArray, failed: BoolArray, scale: float, shape: float) -> float:
    """The p-value of a score test that Weibull lives are alike whenever they start.

    Parts that were new together fail ever faster at first, though each replacement lasts as long as the one before.
    A power-law process takes that for a trend, and this test does not.
    """
    from scipy import special

    if np.ptp(start) == 0:
        return 1.0
    logs = shape * np.log(life / scale)
    hazard, when = np.exp(logs), (start - start.mean()) / start.std()
    terms = np.array([np.ones(len(life)), logs, when])
    information = np.einsum("in,jn,n->ij", terms, terms, hazard) + np.diag([0, failed.sum(), 0])
    variance = information[2, 2] - information[2, :2] @ np.linalg.solve(information[:2, :2], information[:2, 2])
    return float(special.chdtrc(1, np.sum((failed - hazard) * when) ** 2 / variance)) if variance > 1e-12 else 1.0
