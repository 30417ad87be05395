"""A life distribution with known parameters, as the functions that read a fit's table need it."""

import math
from collections.abc import Sequence
from typing import NamedTuple, Protocol

from xlreliability.arrays import FloatArray, Floats
from xlreliability.errors import DomainError
from xlreliability.models.life.laws.base import Curve, Law


class Distribution(Protocol):
    """What a single law, a mixture and a set of competing risks all give."""

    def survival(self, t: FloatArray) -> Floats: ...

    def hazard(self, t: FloatArray) -> Floats: ...

    def life(self, survival: FloatArray) -> Floats: ...

    def mean(self) -> float: ...


class Parametric(NamedTuple):
    """One law with its parameters."""

    law: Law
    values: Sequence[float]

    @property
    def curve(self) -> Curve:
        return self.law.curve(*self.values)

    def survival(self, t: FloatArray) -> Floats:
        return self.curve.survival(t)

    def hazard(self, t: FloatArray) -> Floats:
        if (t == self.curve.time(-math.inf)).any() and math.isinf(self.law.first_hazard(*self.values)):
            raise DomainError(
                "t is at the start of life, where the rate is infinite for a shape below 1; give a later t"
            )
        return self.law.hazard(t, *self.values)

    def life(self, survival: FloatArray) -> Floats:
        return self.curve.life(survival)

    def mean(self) -> float:
        return self.law.mean(*self.values)
