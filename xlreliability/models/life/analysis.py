"""Fits any law, with or without a failure-free period."""

import math

from xlreliability.errors import DomainError
from xlreliability.models.life.adjusted import why_not_adjusted
from xlreliability.models.life.fit import Fit
from xlreliability.models.life.laws.base import Curve, Law
from xlreliability.models.life.location import LocationProfile
from xlreliability.models.life.location_fit import LocationFit
from xlreliability.models.life.maximum import Maximum, maximise
from xlreliability.models.life.sample import Sample

_ROUGH = 1e-2


def best_fit(sample: Sample, law: Law) -> Maximum:
    """The maximum-likelihood curve alone."""
    return LocationProfile(sample, law).maximum() if law.has_location else maximise(sample, law)


def quick_refit(sample: Sample, near: Curve) -> Curve:
    """The fit of a sample that was drawn from `near`, to about four digits."""
    if near.law.has_location:
        return LocationProfile(sample, near.law, _ROUGH).maximum().curve
    return maximise(sample, near.law, axis=near.axis, start=(near.a, near.b), tolerance=_ROUGH).curve


def fit_with_bounds(sample: Sample, law: Law, confidence: float, bounds: str) -> Fit:
    """The fit, ready to give "likelihood", "adjusted" or "fisher" bounds."""
    if bounds == "adjusted" and sample.failures and (reason := why_not_adjusted(sample, law)):
        raise DomainError(reason)
    if law.has_location:
        return LocationFit(LocationProfile(sample, law), confidence, bounds)
    return Fit(sample, best_fit(sample, law), confidence, bounds)


def aicc(sample: Sample, parameters: int, loglik: float) -> float:
    """Akaike's criterion, corrected for the number of units. NaN where they are too few for the correction."""
    spare = sample.failures + sample.suspensions - sample.unobserved - parameters - 1
    return 2 * parameters - 2 * loglik + 2 * parameters * (parameters + 1) / spare if spare > 0 else math.nan
