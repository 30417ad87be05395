"""The statistic and the resamples of the goodness-of-fit test for left-truncated data.

The Kaplan–Meier curve of such data is unsteady, since few units are at risk at the first ages. So the test takes the
total time on test instead, measured in the fitted law's cumulative hazard: under that law, it puts the failures
uniformly between its start and its end.
"""

import numpy as np

from xlreliability.arrays import FloatArray
from xlreliability.models.life.laws.base import Curve
from xlreliability.models.life.sample import Sample, Times


def truncated_distance(sample: Sample, curve: Curve) -> float:
    """Anderson and Darling's A² for the failures' shares of the total time on test."""
    ages = np.unique(np.concatenate([sample.failed.times, sample.suspended.times, sample.entered.times]))
    on_test = np.cumsum(sample.at_risk(ages) * np.diff(_cumulative_hazard(curve, ages), prepend=0.0))
    reached = np.sort(
        np.repeat(on_test[np.searchsorted(ages, sample.failed.times)], sample.failed.counts.astype(np.intp))
    )
    count = len(reached)
    # Half a failure's time more keeps a failure at the very end from being infinitely far out.
    shares = np.maximum(reached / (on_test[-1] * (1 + 0.5 / count)), 1e-300)
    return float(-count - np.mean((2 * np.arange(count) + 1) * (np.log(shares) + np.log1p(-shares[::-1]))))


class TruncatedResampler:
    """Lets each unit enter at its own age, and draws its life from the fitted curve given that it got so far.

    Its suspension is drawn likewise, from the Kaplan–Meier curve of the suspensions.
    """

    def __init__(self, sample: Sample, curve: Curve, random: np.random.Generator) -> None:
        self._curve, self._random, self._entered = curve, random, sample.entered
        from_new = sample.failures + sample.suspended.counts.sum() - sample.entered.counts.sum()
        entries = np.repeat([0.0, *sample.entered.times], np.array([from_new, *sample.entered.counts], dtype=np.intp))
        ends, leaving = sample.suspended.merged()
        outlasting = sample.at_risk(ends) - (
            sample.failed.reaching(ends) - sample.failed.reaching(np.nextafter(ends, np.inf))
        )
        self._ends = np.append(ends, np.inf)
        self._spent = np.cumsum(np.minimum(-np.log1p(-leaving / outlasting), 50.0))
        self._spent_at_entry = np.append(0.0, self._spent)[np.searchsorted(ends, entries, side="right")]
        self._hazard_at_entry = np.where(entries > 0, _cumulative_hazard(curve, entries), 0.0)
        self._earliest, self._observed_from = np.nextafter(entries, np.inf), sample.observed_from

    def draw(self) -> Sample:
        for_life, for_end = self._random.standard_exponential((2, len(self._earliest)))
        spent, curve = self._hazard_at_entry + for_life, self._curve
        lives = np.clip(curve.time(curve.standard.quantile(-np.expm1(-spent), np.exp(-spent))), self._earliest, 1e307)
        ends = self._ends[np.searchsorted(self._spent, self._spent_at_entry + for_end)]
        rows, failed = Times(np.minimum(lives, ends), np.ones(len(lives))), lives <= ends
        return Sample(rows.where(failed), rows.where(~failed), entered=self._entered, observed_from=self._observed_from)


def _cumulative_hazard(curve: Curve, ages: FloatArray) -> FloatArray:
    return np.where(curve.axis.holds(ages), -curve.standard.survival(curve.z(ages))[0], 0.0)
