"""A mixture whose parameters are known."""

from collections.abc import Sequence

import numpy as np

from xlreliability.arrays import FloatArray, Floats
from xlreliability.errors import NoSolutionError
from xlreliability.models.bisection import crossings
from xlreliability.models.life.distribution import Parametric
from xlreliability.models.life.laws import LAWS


class Mixture:
    """From the fraction, then each component's scale and shape. With one component, the other units never fail."""

    def __init__(self, values: Sequence[float]) -> None:
        self._fraction, self._values = values[0], np.array(values[1:])
        fractions = (values[0], 1 - values[0])
        components = [Parametric(LAWS["weibull"], values[start : start + 2]) for start in range(1, len(values), 2)]
        self._parts = [(share, part) for share, part in zip(fractions, components, strict=False) if share]
        self._immune = fractions[1] if len(components) == 1 else 0.0

    def survival(self, t: FloatArray) -> Floats:
        return np.minimum(self._immune + sum(share * part.survival(t) for share, part in self._parts), 1.0)

    def hazard(self, t: FloatArray) -> Floats:
        """The components' rates, weighted by their shares of the survivors."""
        logs = [np.log(share) - np.exp(np.minimum(part.curve.z(t), 700)) for share, part in self._parts]
        logs.append(np.full(np.shape(t), np.log(self._immune)))
        weights = np.exp(logs - np.max(logs, axis=0))
        rates = (np.where(w > 0, w * part.hazard(t), 0.0) for w, (_, part) in zip(weights, self._parts, strict=False))
        return sum(rates) / weights.sum(axis=0)

    def life(self, survival: FloatArray) -> Floats:
        require_reached(survival, self._immune)
        positions, shapes = np.log(self._values[::2, None]), self._values[1::2, None]
        return np.exp(quantile(survival, self._fraction, positions, shapes))

    def mean(self) -> float:
        if self._immune:
            raise NoSolutionError(
                "some of the units in fit never fail, so the mean life is infinite; "
                "WEIBULL_MEAN(scale, shape) gives that of the units that do"
            )
        return sum(share * part.mean() for share, part in self._parts)


def require_reached(survival: FloatArray, immune: float) -> None:
    """Refuses a survival to which the curve never falls."""
    if (survival <= immune).any():
        raise NoSolutionError(
            f"only {100 * (1 - immune):.4g}% of the units can fail, so survival never falls that low; "
            f"give a survival above {immune:.6g}"
        )


def quantile(survival: FloatArray, fraction: Floats, positions: FloatArray, shapes: FloatArray) -> FloatArray:
    """The position on a logarithmic axis at this survival. `positions` and `shapes` have a row for each component."""
    failed = 1 - survival
    if len(positions) == 1:
        spent = np.where(
            failed < fraction / 2, -np.log1p(-failed / fraction), -np.log((survival - (1 - fraction)) / fraction)
        )
        return np.where(np.isnan(spent), np.inf, positions[0] + np.log(spent) / shapes[0])
    ends = positions + np.log(-np.log(survival)) / shapes
    weights = np.array([fraction, 1 - fraction]).reshape(2, -1)

    def excess(y: FloatArray) -> FloatArray:
        logs = -np.exp(shapes * (y - positions))
        early, late = -(weights * np.expm1(logs)).sum(axis=0) - failed, survival - (weights * np.exp(logs)).sum(axis=0)
        return np.where(failed < 0.5, early, late)

    return crossings(excess, ends.min(axis=0), ends.max(axis=0))
