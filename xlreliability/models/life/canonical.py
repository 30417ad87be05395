"""The local canonical parameter φ(a, b), in which the r* correction measures the distance between two curves.

φ says how the log-likelihood would change with the data, so it depends on how the data could have been different.
Fraser and Reid's form suits a test in which every time moves with location and scale. Skovgaard's suits suspensions at
ages that do not. With five failures, the wrong one of the two errs twice as often as the bounds claim.
"""

from typing import NamedTuple, Protocol

import numpy as np
from numpy.polynomial import legendre

from xlreliability.arrays import FloatArray
from xlreliability.models.life.laws.base import Curve, Standard
from xlreliability.models.life.likelihood import Point
from xlreliability.models.life.sample import Sample, Times

_PANELS, _ORDER = 32, 8
_NODES, _WEIGHTS = legendre.leggauss(_ORDER)
# Column k holds the Legendre coefficients of the polynomial that is 1 at node k and 0 at the others, and its integral.
_BASIS = np.linalg.inv(legendre.legvander(_NODES, _ORDER - 1))
_BASIS_INTEGRAL = legendre.legint(_BASIS, lbnd=-1)
_EARLY_TAIL, _LATE_TAIL = 1e-11, 1e-20  # the shares of the failures that the quadrature leaves out
_TIED = 1e-9
# Where the oldest unit failed, the data do not say how long it would have been watched. "For ever" would let one
# imagined failure outweigh those of a fleet that is far down the tail, and "no longer" errs 8% of the time.
_WATCHED_ON = 2.0  # in z


class Phi(NamedTuple):
    """The two components of φ, and their derivatives in a and b."""

    value: FloatArray
    a: FloatArray
    b: FloatArray


class Canonical(Protocol):
    def at(self, a: float, b: float, point: Point) -> Phi:
        """φ at (a, b), where the log-likelihood is `point`."""


def canonical_parameter(sample: Sample, curve: Curve) -> Canonical:
    """The form that suits the way in which the units were suspended. `curve` is the fit."""
    ages = sample.suspended.times
    ages = ages[ages > 0]  # a unit that never ran was not on test
    last = sample.failed.times.max()
    stopped_at_a_failure = np.abs(ages - last) <= _TIED * min(last, last - sample.first_failure)
    return FraserReid() if stopped_at_a_failure.all() else Skovgaard(sample, curve)


class FraserReid:
    """The derivatives of the log-likelihood as all the times shift, and as they stretch. They come to b × the score."""

    def at(self, a: float, b: float, point: Point) -> Phi:
        score = np.array([point.a, point.b])
        return Phi(b * score, b * np.array([point.aa, point.ab]), score + b * np.array([point.ab, point.bb]))


class Skovgaard:
    """The covariance, under the fit, of a unit's log-likelihood at (a, b) with its score at the fit.

    The expectation is a weighted sum over fixed nodes in z, so its cost does not grow with the data.
    """

    def __init__(self, sample: Sample, curve: Curve) -> None:
        self._standard = curve.standard
        ages, shares = suspension_ages(sample)
        last = curve.z(np.array([sample.longest_run])) + _WATCHED_ON
        z, exposed, suspended = _nodes(self._standard, np.minimum(curve.z(ages), last), shares)
        self._y = (z + curve.a) / curve.b
        log_density, slope, _ = self._standard.density(z)
        self._failing = exposed * np.exp(log_density) * np.array([slope, slope * z + 1])
        log_survival, slope, _ = self._standard.survival(z)
        self._running = suspended * np.exp(log_survival) * np.array([slope, slope * z])

    def at(self, a: float, b: float, point: Point) -> Phi:
        z = b * self._y - a
        density, survival = self._standard.density(z), self._standard.survival(z)
        slopes = self._failing * density[1] + self._running * survival[1]
        return Phi(
            self._failing @ (density[0] + np.log(b)) + self._running @ survival[0],
            -slopes.sum(axis=1),
            slopes @ self._y + self._failing.sum(axis=1) / b,
        )


def suspension_ages(sample: Sample) -> Times:
    """The reverse Kaplan–Meier curve: each age of suspension with its probability. What is left over is at infinity."""
    ages, leaving = sample.suspended.merged()
    at_risk = sample.failed.reaching(np.nextafter(ages, np.inf)) + Times(ages, leaving).reaching(ages)
    staying = np.append(1.0, np.cumprod((at_risk - leaving) / at_risk))
    shares = staying * np.append(leaving / at_risk, 1.0)
    return Times(np.append(ages, np.inf), shares).where(shares > 0)


def _nodes(standard: Standard, ages: FloatArray, shares: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Gauss nodes in z, with two sets of weights for a smooth function g.

    Over `ages`, which are values of z with these `shares`, the first gives the mean of ∫ g dz up to the age, and the
    second the mean of g at the age. Both come from the polynomial through g's values in the age's panel.
    """
    z = np.minimum(ages, standard.quantile(1.0, _LATE_TAIL))
    early = _EARLY_TAIL * -float(np.sum(shares * np.expm1(standard.survival(z)[0])))
    low = float(standard.quantile(early, 1 - early))
    half_width = (z.max() - low) / _PANELS / 2
    place = np.maximum(z - low, 0) / half_width / 2
    panel = np.minimum(place.astype(np.intp), _PANELS - 1)
    terms = legendre.legvander(2 * (place - panel) - 1, _ORDER).T * shares
    moments = np.array([np.bincount(panel, term, _PANELS) for term in terms]).T
    beyond = np.append(np.cumsum(moments[:0:-1, 0])[::-1], 0.0)
    exposed = half_width * (moments @ _BASIS_INTEGRAL + np.outer(beyond, _WEIGHTS))
    nodes = low + half_width * (2 * np.arange(_PANELS)[:, None] + 1 + _NODES)
    return nodes.ravel(), exposed.ravel(), (moments[:, :_ORDER] @ _BASIS).ravel()
