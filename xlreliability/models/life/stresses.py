"""Life–stress relations, and the design matrix of a regression on them.

The design is centred and whitened on the failures. So neither the unit of a stress, nor a large common part such as
1/kT has, nor a strong correlation between two stresses costs the fit any digits.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from xlreliability.arrays import BoolArray, FloatArray
from xlreliability.errors import DomainError, NoSolutionError, RowError

MOST_STRESSES = 20
_KELVINS_PER_EV, _ZERO_CELSIUS = 11604.518, 273.15
_TIED = 1e-13  # stresses this close, as a share of their size, differ only by rounding
_COLLINEAR = 1e-7


class Relation(NamedTuple):
    """How a stress becomes a variable x. `change(s, s0)` is x(s) − x(s0), with all its digits."""

    x: Callable[[float], float]
    change: Callable[[FloatArray, float], FloatArray]
    above: float = -np.inf
    wording: str = ""


def _log_ratio(stress: FloatArray, pivot: float) -> FloatArray:
    near = np.abs(stress - pivot) < pivot / 2
    return np.where(near, np.log1p((stress - pivot) / pivot), np.log(stress) - np.log(pivot))


def _inverse_temperature(celsius: float) -> float:
    return _KELVINS_PER_EV / (celsius + _ZERO_CELSIUS)


RELATIONS = {
    "linear": Relation(float, lambda stress, pivot: stress - pivot),
    "power": Relation(np.log, _log_ratio, 0.0, 'the relation "power" needs a stress above 0'),
    "arrhenius": Relation(
        _inverse_temperature,
        lambda celsius, pivot: _inverse_temperature(pivot) * ((pivot - celsius) / (celsius + _ZERO_CELSIUS)),
        -_ZERO_CELSIUS,
        'the relation "arrhenius" needs a temperature in °C, above −273.15',
    ),
}


def column_name(index: int, count: int, name: str = "stresses") -> str:
    """A column as a reason names it."""
    return name if count == 1 else f"column {index + 1} of {name}"


class Design:
    """Turns stresses into the rows (1, w1, w2, …) of a design matrix, where w is uncorrelated among the failures.

    `stresses` has a row for each record. `used` marks those that tell something, and `failed` the failures among them.
    """

    def __init__(self, stresses: FloatArray, relations: Sequence[Relation], used: BoolArray, failed: BoolArray) -> None:
        if len(relations) > MOST_STRESSES:
            raise DomainError(f"stresses has {len(relations):,} columns; select at most {MOST_STRESSES}")
        self._relations = relations
        for index, (relation, column) in enumerate(zip(relations, stresses.T, strict=True)):
            name = column_name(index, len(relations))
            if (wrong := column <= relation.above).any():
                row = int(wrong.argmax())
                raise RowError(row, f"{name} in {{row}} is {column[row]:.15g}; {relation.wording}")
            _require_two_levels(column[used], column[failed], name)
        self._pivots = stresses[failed.argmax()].tolist()
        changes = self._changes(stresses[failed])
        self._units = np.abs(changes).max(axis=0)
        changes /= self._units
        self._centre = changes.mean(axis=0)
        _, spreads, directions = np.linalg.svd(changes - self._centre, full_matrices=False)
        if len(changes) <= len(relations) or spreads[-1] <= _COLLINEAR * spreads[0]:
            raise NoSolutionError(
                "among the failures, the columns of stresses change together (they are collinear), so their effects "
                "cannot be told apart; leave one column out, or add failures at a level where one alone is changed"
            )
        self._whitening = directions.T / spreads * np.sqrt(len(changes))

    def rows(self, stresses: FloatArray) -> FloatArray:
        whitened = (self._changes(stresses) / self._units - self._centre) @ self._whitening
        return np.column_stack([np.ones(len(stresses)), whitened])

    def row_at(self, stresses: Sequence[float]) -> FloatArray:
        """The row for the argument `at`."""
        for index, (relation, stress) in enumerate(zip(self._relations, stresses, strict=True)):
            if stress <= relation.above:
                raise DomainError(f"{column_name(index, len(stresses), 'at')} is {stress:.15g}; {relation.wording}")
        return self.rows(np.array([stresses]))[0]

    def coefficients(self) -> tuple[FloatArray, FloatArray]:
        """For b0, b1, …: the rows whose fitted ln(scale) is each coefficient times a unit, and those units."""
        origin = -np.array([each.x(pivot) for each, pivot in zip(self._relations, self._pivots, strict=True)])
        at_zero = np.append(1.0, (origin / self._units - self._centre) @ self._whitening)
        return np.vstack([at_zero, np.pad(self._whitening, ((0, 0), (1, 0)))]), np.append(1.0, self._units)

    def _changes(self, stresses: FloatArray) -> FloatArray:
        columns = zip(self._relations, stresses.T, self._pivots, strict=True)
        return np.column_stack([relation.change(column, pivot) for relation, column, pivot in columns])


def _require_two_levels(tested: FloatArray, failed: FloatArray, name: str) -> None:
    def one_level(stresses: FloatArray) -> bool:
        return bool(np.ptp(stresses) <= _TIED * np.abs(stresses).max())

    if one_level(tested):
        raise NoSolutionError(
            f"{name} has only one level, {tested[0]:.15g}, so its effect on life has no estimate; "
            "add units at another level, or fit the lives without it (LIFE_FIT takes no stresses)"
        )
    if one_level(failed):
        raise NoSolutionError(
            f"there are failures at only one level of {name}, {failed[0]:.15g}, so its effect on life has no "
            "estimate; run another level until units fail there too"
        )
