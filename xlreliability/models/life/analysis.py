"""Fits any law: with two parameters, with a failure-free period, or a mixture."""

import math
from typing import TypeAlias

from xlreliability.errors import DomainError
from xlreliability.models.life.adjusted import why_not_adjusted
from xlreliability.models.life.fit import Fit
from xlreliability.models.life.laws import LAWS
from xlreliability.models.life.laws.base import Curve, Law
from xlreliability.models.life.location import LocationProfile
from xlreliability.models.life.location_fit import LocationFit
from xlreliability.models.life.maximum import Maximum, maximise
from xlreliability.models.life.mixture import MIXTURES, MixtureLaw
from xlreliability.models.life.mixture.fit import MixtureFit
from xlreliability.models.life.mixture.maximum import MixtureMaximum, maximise_mixture
from xlreliability.models.life.recent import cached
from xlreliability.models.life.sample import Sample

AnyLaw: TypeAlias = Law | MixtureLaw
AnyFit: TypeAlias = Fit | MixtureFit
ALL_LAWS: dict[str, AnyLaw] = {**LAWS, **MIXTURES}

_ROUGH = 1e-2


@cached
def best_fit(sample: Sample, law: Law) -> Maximum:
    """The maximum-likelihood curve alone."""
    return _location_profile(sample, law).maximum() if law.has_location else maximise(sample, law)


@cached
def best_mixture(sample: Sample, law: MixtureLaw) -> MixtureMaximum:
    """The maximum-likelihood mixture alone."""
    return maximise_mixture(sample, law)


@cached
def _location_profile(sample: Sample, law: Law) -> LocationProfile:
    return LocationProfile(sample, law)


def best_loglik(sample: Sample, law: AnyLaw) -> float:
    """The log-likelihood of the fit."""
    return (best_mixture(sample, law) if isinstance(law, MixtureLaw) else best_fit(sample, law)).loglik


def quick_refit(sample: Sample, near: Curve) -> Curve:
    """The fit of a sample that was drawn from `near`, to about four digits."""
    if near.law.has_location:
        return LocationProfile(sample, near.law, _ROUGH).maximum().curve
    return maximise(sample, near.law, axis=near.axis, start=(near.a, near.b), tolerance=_ROUGH).curve


@cached
def fit_with_bounds(sample: Sample, law: Law, confidence: float, bounds: str) -> Fit:
    """The fit, ready to give "likelihood", "adjusted" or "fisher" bounds."""
    _require_method(sample, law, bounds)
    if law.has_location:
        return LocationFit(_location_profile(sample, law), confidence, bounds)
    return Fit(sample, best_fit(sample, law), confidence, bounds)


def fit_any_law(sample: Sample, law: AnyLaw, confidence: float, bounds: str) -> AnyFit:
    """As `fit_with_bounds`, for a mixture too."""
    if isinstance(law, MixtureLaw):
        return _mixture_with_bounds(sample, law, confidence, bounds)
    return fit_with_bounds(sample, law, confidence, bounds)


@cached
def _mixture_with_bounds(sample: Sample, law: MixtureLaw, confidence: float, bounds: str) -> MixtureFit:
    _require_method(sample, law, bounds)
    return MixtureFit(sample, best_mixture(sample, law), confidence, bounds)


def _require_method(sample: Sample, law: AnyLaw, bounds: str) -> None:
    if bounds == "adjusted" and sample.failures and (reason := why_not_adjusted(sample, law)):
        raise DomainError(reason)


def aicc(sample: Sample, parameters: int, loglik: float) -> float:
    """Akaike's criterion, corrected for the number of units. NaN where they are too few for the correction."""
    spare = sample.failures + sample.suspensions - sample.unobserved - parameters - 1
    return 2 * parameters - 2 * loglik + 2 * parameters * (parameters + 1) / spare if spare > 0 else math.nan
