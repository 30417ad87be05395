"""Warranty returns by lot and period: the lives that they show, the returns to come, and lots that are out of line."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xlreliability.arrays import BoolArray, FloatArray, IntArray
from xlreliability.models.counts import prediction_interval
from xlreliability.models.life.laws.base import Curve
from xlreliability.models.life.sample import Sample


@dataclass(frozen=True)
class Lots:
    """Lots shipped in consecutive periods. `returns` has a column for each age: k periods after shipping, from 1.

    `ages` are the lots' ages at the end of the record, and below 0 for those still to be shipped.
    Returns count up to the age `cover`, the warranty's length.
    """

    shipped: FloatArray
    returns: FloatArray
    ages: IntArray
    cover: int

    @classmethod
    def of_periods(cls, shipped: FloatArray, returns: FloatArray, cover: int | None) -> "Lots":
        """From a column of returns for each calendar period, from the one after the first shipment."""
        periods = returns.shape[1]
        cover = cover or np.iinfo(np.int32).max
        by_age = np.zeros_like(returns)
        for lot, row in enumerate(returns[:periods]):
            by_age[lot, : periods - lot] = row[lot:]
        return cls(shipped, by_age[:, :cover], periods - np.arange(len(shipped)), cover)

    @property
    def survivors(self) -> FloatArray:
        return self.shipped - self.returns.sum(axis=1)

    @property
    def at_risk(self) -> FloatArray:
        """The units in service at the start of each age that a lot has been seen through."""
        earlier = np.cumsum(self.returns, axis=1) - self.returns
        seen = np.arange(self.returns.shape[1]) < self.ages[:, np.newaxis]
        return np.where(seen, self.shipped[:, np.newaxis] - earlier, 0.0)

    def sample(self) -> Sample:
        """A return at age k failed in (k − 1, k]. The rest are suspended at their lot's age, or at the cover's end."""
        ends, started = np.arange(1.0, self.returns.shape[1] + 1), self.ages > 0
        return Sample.of_intervals(
            np.append(ends - 1, np.minimum(self.ages, self.cover)[started]),
            np.append(ends, np.full(started.sum(), np.inf)),
            np.append(self.returns.sum(axis=0), self.survivors[started]),
        )


class Forecast(NamedTuple):
    """First returns in each coming period, or up to its end, with a prediction interval."""

    expected: FloatArray
    lower: FloatArray
    upper: FloatArray


def forecast(
    lots: Lots, periods: int, best: Curve, plausible: Sequence[Curve], confidence: float, cumulative: bool
) -> Forecast:
    """The returns under the `best` curve. `plausible` are the curves on the edge of its likelihood region.

    On each side the interval adds in squares the count's own scatter and the distance to the likelihood bound on
    the expected count (the method of variance estimates recovery).
    """
    units = lots.survivors
    chances = _chances(lots, periods, best, cumulative)
    expected = units @ chances
    others = np.array([expected, *(units @ _chances(lots, periods, curve, cumulative) for curve in plausible)])
    distinct, places = np.unique(chances, axis=1, return_inverse=True)
    least, most = np.array([prediction_interval(column, units, confidence) for column in distinct.T])[places.ravel()].T
    below = np.hypot(expected - others.min(axis=0), np.maximum(expected - least, 0))
    above = np.hypot(others.max(axis=0) - expected, np.maximum(most - expected, 0))
    lower = np.clip(np.rint(expected - below), 0, least)
    return Forecast(expected, lower, np.clip(np.rint(expected + above), most, units.sum()))


def _chances(lots: Lots, periods: int, curve: Curve, cumulative: bool) -> FloatArray:
    """For a unit of each lot that has not come back, the chance of a return under cover in each coming period."""
    ages = np.clip(lots.ages[:, np.newaxis] + np.arange(periods + 1), 0, lots.cover)
    t = np.arange(1.0, ages.max() + 1)
    hazards = np.append(0.0, np.where(curve.axis.holds(t), -curve.standard.survival(curve.z(t))[0], 0.0))
    spent = np.minimum(hazards, 1e300)[ages]
    spent -= spent[:, :1]
    return -np.expm1(-spent[:, 1:]) if cumulative else np.exp(-spent[:, :-1]) * -np.expm1(-np.diff(spent))


def compare_lots(lots: Lots, significance: float) -> tuple[FloatArray, IntArray]:
    """Each lot's returns at the rates of the lots that are in line, and whether it is above (1) or below (−1) them.

    The test needs no distribution. If lots are alike, each return at an age falls to a lot with that lot's share of
    the units at risk. The level is divided among the lots (Bonferroni). The lot that is furthest out is set aside
    and the rest are tested again, so that one bad lot does not make the others look good.
    """
    at_risk, observed = lots.at_risk, lots.returns.sum(axis=1)
    in_line = at_risk[:, 0] > 0
    confidence = 1 - significance / max(in_line.sum(), 1)
    sides = np.zeros(len(observed), dtype=np.intp)
    while True:
        exposed, returned = at_risk[in_line].sum(axis=0), lots.returns[in_line].sum(axis=0)
        shares = at_risk / np.maximum(exposed, 1)
        # At ages that no lot in line has reached, a lot has only itself to go by.
        expected = shares @ returned + lots.returns[:, exposed == 0].sum(axis=1)
        for lot in _furthest_first(observed, expected, in_line):
            least, most = prediction_interval(shares[lot], returned, confidence)
            if not least <= observed[lot] <= most:
                sides[lot], in_line[lot] = np.sign(observed[lot] - expected[lot]), False
                break
        else:
            return expected, sides


def _furthest_first(observed: FloatArray, expected: FloatArray, chosen: BoolArray) -> IntArray:
    """The chosen lots by their Poisson deviance. Of two lots the high one is taken as the odd one."""
    lots = np.flatnonzero(chosen)
    o, e = observed[lots], np.maximum(expected[lots], 1e-300)
    deviance = o * np.log(np.maximum(o, 1) / e) - (o - e) if len(lots) > 2 else o - e
    return lots[np.argsort(-deviance, kind="stable")]
