"""Decides whether the likelihood has a maximum, and says why not.

With the shape free, a log-concave law has no maximum in just two cases. If one time agrees with every row, the
likelihood rises as the law narrows to that time. If each unit was inspected only once, and those found failed are no
older on average than the rest, it rises as the law spreads without end. Otherwise it falls in every direction.

Left truncation adds a third case. If every unit entered late, a law can end nearly all lives before the first entry
at no cost, and the likelihood may be highest in that limit.
"""

import math

import numpy as np

from xlreliability.errors import NoSolutionError
from xlreliability.models.life.laws.base import Curve, Law
from xlreliability.models.life.likelihood import Likelihood
from xlreliability.models.life.sample import Sample
from xlreliability.models.life.ties import same_time


def require_enough(sample: Sample, law: Law, fixed_b: float | None = None) -> None:
    """Refuses data that leave the scale or the shape without a limit."""
    if not sample.failures:
        raise NoSolutionError(
            "the data hold no failures, so no law can be fitted; use WEIBAYES with a known shape for a lower bound"
        )
    at_zero_only = sample.zero_row is not None and (sample.interval_censored.upper == 0).any()
    if law.logarithmic and (fixed_b != 1 or at_zero_only):
        sample.refuse_failure_at_zero()
    if sample.longest_run <= (0 if law.logarithmic else -math.inf):
        raise NoSolutionError(
            "no unit is known to have run for any time, so the life has no lower limit; "
            "add the units that passed an inspection, or the times of the failures"
        )
    first, longest = sample.first_failure, sample.longest_run
    if fixed_b or (first < longest and not same_time(first, longest)):
        return
    if sample.has_intervals:
        raise NoSolutionError(
            f"every unit could have failed at the same time, {sample.first_failure:.15g}, so the spread of lives has "
            'no estimate; add inspections at other ages, or use the law "exponential"'
        )
    raise NoSolutionError(
        f"every failure is at {sample.first_failure:.15g} and no unit ran longer, so the spread of lives has no "
        "estimate; give WEIBULL_FIT a known shape, or use WEIBAYES"
    )


def require_in_range(curve: Curve) -> None:
    """Refuses a curve whose parameters a cell cannot hold."""
    for name, value in zip(curve.law.parameters, curve.values(), strict=False):
        if not math.isfinite(value) or (value == 0 and name != "mu"):
            raise NoSolutionError(
                f"the fitted {name} is too {'small' if value == 0 else 'large'} for a cell; "
                "check the times and counts, or give the times in another unit"
            )


def require_rising_trend(likelihood: Likelihood) -> None:
    failed, running = likelihood.failed_by, likelihood.running
    if failed is None or likelihood.spans or likelihood.exact_failures or likelihood.is_truncated:
        return
    ages = [(points.y * points.counts / points.counts.sum()) for points in (failed, running)]
    if ages[0].sum() - ages[1].sum() <= 1e-14 * sum(np.abs(part).sum() for part in ages):
        raise _no_growth_with_age()


def no_maximum_after_entry(sample: Sample, law: Law) -> NoSolutionError:
    """The exception for a truncated sample whose likelihood is highest in a limit of the law."""
    if not sample.observed_from:
        return _no_growth_with_age()
    trend = "falls too fast with age" if law.logarithmic else "does not rise enough with age"
    return NoSolutionError(
        f"no unit was seen working before the age of {sample.observed_from:.15g}, and from there the failure rate "
        f'{trend} for the law "{law.name}" to have a best fit; add units observed from new, or use the law '
        '"exponential"'
    )


def _no_growth_with_age() -> NoSolutionError:
    return NoSolutionError(
        "the units found failed are no older on average than those found running, so failures do not grow with "
        'age; check the ages at the inspections, or use the law "exponential"'
    )
