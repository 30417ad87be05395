"""Finds the fit of a mixture among its maxima, or says why there is none.

With two components the likelihood has no highest point: one component can close in on a single failure. So the fit is
the highest local maximum in which no shape is above 20, and each component has at least three expected failures.
"""

import math
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from xlreliability.arrays import BoolArray, FloatArray
from xlreliability.errors import NoSolutionError
from xlreliability.models.life.axis import LogAxis
from xlreliability.models.life.binning import binned
from xlreliability.models.life.existence import require_enough
from xlreliability.models.life.laws import LAWS
from xlreliability.models.life.maximum import Maximum, central_axis, maximise
from xlreliability.models.life.mixture import DEFECTIVE, MixtureLaw
from xlreliability.models.life.mixture.likelihood import MixtureLikelihood, log_fractions
from xlreliability.models.life.mixture.starts import Steps, cluster_starts, defective_starts, mixture_starts
from xlreliability.models.life.newton import Ascent, Derivatives, Limits, ascend
from xlreliability.models.life.sample import Sample
from xlreliability.models.life.ties import same_time

STEEPEST, FEWEST_FAILURES = 20.0, 3
_ROUGH_NODES, _FINE_NODES = 200, 1500
_FINALISTS = 3  # maxima that are refined on the whole of a long log
_FAR_BEHIND = 25.0  # in the log-likelihood; no confidence reaches so far
_FLAT = 1e-7  # an information below this leaves some parameter undetermined


class MixtureMaximum(NamedTuple):
    """The maxima that could be a fit, the highest first, and the fit of one Weibull law if there is one."""

    law: MixtureLaw
    likelihood: MixtureLikelihood
    peaks: FloatArray
    at: Derivatives
    single: Maximum | None

    @property
    def loglik(self) -> float:
        return float(self.at.value[0]) + self.likelihood.constant

    def values(self) -> list[float]:
        """The parameters, in the order of the law's names."""
        values = [float(np.exp(log_fractions(self.peaks)[0][0]))]
        axis, slope = self.likelihood.axis, self.likelihood.slope
        for m, s in self.peaks[0, 1:].reshape(-1, 2).tolist():
            values += [float(axis.age(m / slope)), slope * math.exp(s)]
        return values


def limits_of(law: MixtureLaw, steepest: float) -> Limits:
    """Where searches stop. `steepest` is for two components, whose slope is 1."""
    if law is DEFECTIVE:
        return Limits(np.array([-50.0, -500.0, -7.0]), np.array([0.0, 500.0, 7.0]))
    return Limits(np.array([-50.0, *[-200.0, -5.0] * 2]), np.array([50.0, *[200.0, math.log(steepest)] * 2]))


def maximise_mixture(sample: Sample, law: MixtureLaw) -> MixtureMaximum:
    """The fit, or a `NoSolutionError` that says why there is none."""
    weibull = LAWS["weibull"]
    require_enough(sample, weibull)
    single = None
    with suppress(NoSolutionError):
        single = maximise(sample, weibull)
    axis = LogAxis(central_axis(sample, weibull).pivot)
    return (_defective if law is DEFECTIVE else _two_components)(sample, law, axis, single)


def _defective(sample: Sample, law: MixtureLaw, axis: LogAxis, single: Maximum | None) -> MixtureMaximum:
    first = sample.first_failure
    latest = max(sample.failed.times.max(initial=0), sample.interval_censored.lower.max(initial=0))
    one_time = latest <= first or same_time(first, latest)
    if one_time and len(sample.failed.times):
        raise _no_spread(first)
    rough = _shortened(sample, _ROUGH_NODES // 3)
    fractions, positions, shapes = defective_starts(Steps.of(rough, axis))
    slope = float(shapes[0])
    starts = np.column_stack([np.log(fractions), positions * slope, np.log(shapes / slope)])
    if one_time:  # the likelihood has a limit as the law narrows to that time, which may be its highest
        starts = np.vstack([starts, [starts[0, 0], slope * axis.position(np.array([first]))[0], 5.0]])
    if single:
        starts = np.vstack([starts, [0.0, slope * single.curve.a / single.curve.b, math.log(single.curve.b / slope)]])
    limits, likelihood = limits_of(law, math.inf), MixtureLikelihood(sample, axis, slope)
    if rough is not sample:
        starts = _leaders(ascend(MixtureLikelihood(rough, axis, slope), starts, limits, 1e-4, 40))
    found = ascend(likelihood, starts, limits)
    whole = (found.theta[:, 0] == 0) & (found.at.gradient[:, 0] > _FLAT)
    peaks = found.converged & (whole | _curved(found.at)) & _within(found.theta[:, 1:], limits)
    best = int(found.at.value.argmax())
    if not peaks.any() or found.at.value[peaks].max() < found.at.value[best] - 1e-7:
        raise _no_spread(first) if one_time else _undetermined(sample, "fractions and shapes")
    return _highest(law, likelihood, found, peaks, single)


def _no_spread(time: float) -> NoSolutionError:
    return NoSolutionError(
        f"every failure could have come at the same time, {time:.15g}, so the spread of lives among the units that "
        'can fail has no estimate; use the law "weibull", or wait for failures at other ages'
    )


def _two_components(sample: Sample, law: MixtureLaw, axis: LogAxis, single: Maximum | None) -> MixtureMaximum:
    if sample.failures < 2 * FEWEST_FAILURES:
        raise NoSolutionError(
            f"a mixture needs {FEWEST_FAILURES} failures in each component, and the data hold {sample.failures:.0f} "
            'in all; use the law "weibull"'
        )
    limits, likelihood = limits_of(law, 1.5 * STEEPEST), MixtureLikelihood(sample, axis, 1.0)
    rough, fine = _shortened(sample, _ROUGH_NODES), _shortened(sample, _FINE_NODES)
    steps, on_rough = Steps.of(rough, axis), MixtureLikelihood(rough, axis, 1.0)
    starts = mixture_starts(steps, 0.75 * STEEPEST)
    if single:
        starts = np.vstack([starts, cluster_starts(steps, on_rough, single.curve)])
    starts = distinct(ordered(ascend(on_rough, starts, limits, 1e-3, 8).theta), 0.1)
    found = ascend(on_rough, starts, limits, 1e-5, 80)
    starts = _hopeful(on_rough, found, 1.4)
    if fine is not sample:
        on_fine = MixtureLikelihood(fine, axis, 1.0)
        starts = _hopeful(on_fine, ascend(on_fine, starts[: _FINALISTS * 3], limits, 1e-9, 30), 1.01)[:_FINALISTS]
    found = ascend(likelihood, starts, limits, steps=60 if fine is sample else 12)
    sound = _allowed(likelihood, found.theta)
    sound &= found.at.value + likelihood.constant > (single.loglik + 1e-6 if single else -np.inf)
    peaks = sound & found.converged & _curved(found.at) & _within(found.theta[:, 1:], limits)
    level = sound & (np.abs(found.at.gradient).max(axis=1) < 1e-4)
    if found.at.value[level].max(initial=-np.inf) > found.at.value[peaks].max(initial=-np.inf) + 1e-6:
        raise _undetermined(sample, "mixtures")
    if not peaks.any():
        raise _no_mixture()
    return _highest(law, likelihood, found, peaks, single)


def _hopeful(likelihood: MixtureLikelihood, found: Ascent, margin: float) -> FloatArray:
    """The points of a rough search that could, once refined, keep the rules and lie near the top; the highest first."""
    values = found.at.value
    hopeful = _allowed(likelihood, found.theta, margin) & np.isfinite(values)
    if not hopeful.any():
        raise _no_mixture()
    sure = found.converged & _allowed(likelihood, found.theta, 0.8)
    hopeful &= values >= values[sure].max(initial=-np.inf) - _FAR_BEHIND
    return distinct(ordered(found.theta[hopeful][np.argsort(-values[hopeful], kind="stable")]), 0.02)


def _undetermined(sample: Sample, what: str) -> NoSolutionError:
    if sample.observed_from:
        return NoSolutionError(
            f"no unit was seen working before the age of {sample.observed_from:.15g}, and many {what} fit the later "
            'ages equally well; add units observed from new, or use the law "weibull"'
        )
    cause = ", as when a component's failures all lie between the same two inspections" * sample.has_intervals
    return NoSolutionError(f'many {what} fit these data equally well{cause}; add data, or use the law "weibull"')


def _no_mixture() -> NoSolutionError:
    return NoSolutionError(
        f"the data show no two components, each with {FEWEST_FAILURES} failures or more and a shape of at most "
        f'{STEEPEST:.0f}; use the law "weibull" or "weibull_defective", or LIFE_FIT_MODES if the modes are known'
    )


def _shortened(sample: Sample, nodes: int) -> Sample:
    return binned(sample, nodes) if sample.rows > 3 * nodes else sample


def _allowed(likelihood: MixtureLikelihood, theta: FloatArray, margin: float = 1.0) -> BoolArray:
    """Which points keep the rules on shapes and failures, eased by a factor."""
    gentle = theta[:, 2::2].max(axis=1) <= math.log(STEEPEST * margin)
    return gentle & (likelihood.expected_failures(theta).min(axis=0) >= FEWEST_FAILURES / margin - 1e-3)


def _curved(at: Derivatives) -> BoolArray:
    curved = at.finite
    curvatures = np.linalg.eigvalsh(-at.hessian[curved])
    curved[curved] = curvatures[:, 0] > _FLAT + 1e-13 * curvatures[:, -1]
    return curved


def _within(components: FloatArray, limits: Limits) -> BoolArray:
    low, high = (np.asarray(limit)[1:] for limit in limits)
    return np.logical_and.reduce((low < components) & (components < high), axis=1)


def ordered(theta: FloatArray) -> FloatArray:
    """With the component of the smaller scale first."""
    if theta.shape[1] == 3:
        return theta
    return np.where(theta[:, [1]] <= theta[:, [3]], theta, theta[:, [0, 3, 4, 1, 2]] * [-1, 1, 1, 1, 1])


def distinct(theta: FloatArray, apart: float) -> FloatArray:
    """Without the points that lie close to an earlier one."""
    close = np.abs(theta[:, None] - theta).max(axis=2) < apart
    return theta[~np.tril(close, -1).any(axis=1)]


def _leaders(found: Ascent) -> FloatArray:
    return distinct(found.theta[found.at.value >= found.at.value.max() - _FAR_BEHIND], 0.02)


def _highest(
    law: MixtureLaw, likelihood: MixtureLikelihood, found: Ascent, peaks: BoolArray, single: Maximum | None
) -> MixtureMaximum:
    theta = distinct(ordered(found.theta[peaks][np.argsort(-found.at.value[peaks], kind="stable")]), 1e-3)
    return MixtureMaximum(law, likelihood, theta, likelihood(theta), single)
