"""What a law must provide, and the curve that a law and its parameters make."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import ClassVar, NamedTuple, Protocol, TypeAlias

import numpy as np

from xlreliability.arrays import FloatArray, Floats
from xlreliability.models.life.axis import Axis, LogAxis

Terms: TypeAlias = tuple[FloatArray, FloatArray, FloatArray]


class Standard(Protocol):
    """The distribution of z. The first three methods give a logarithm, with its first and second derivative."""

    def density(self, z: FloatArray) -> Terms: ...

    def survival(self, z: FloatArray) -> Terms: ...

    def failure(self, z: FloatArray) -> Terms: ...

    def quantile(self, failed: Floats, survived: Floats) -> Floats:
        """The z that splits the units into these shares. Both are given, since only the smaller has all its digits."""


class Curve(NamedTuple):
    """A law with its parameters: z = b·y − a, where y is a time's position on `axis`."""

    law: "Law"
    axis: Axis
    a: float
    b: float

    @property
    def standard(self) -> Standard:
        return self.law.standard(self.b)

    def z(self, t: FloatArray) -> FloatArray:
        return self.b * self.axis.position(t) - self.a

    def time(self, z: Floats) -> Floats:
        return self.axis.time((z + self.a) / self.b)

    def survival(self, t: FloatArray) -> FloatArray:
        return np.where(self.axis.holds(t), np.exp(self.standard.survival(self.z(t))[0]), 1.0)

    def life(self, survival: FloatArray) -> Floats:
        return self.time(self.standard.quantile(1 - survival, survival))

    def values(self) -> list[float]:
        """The parameters, in the order of the law's names."""
        return [float(each.value(each.measure(self))) for each in self.law.quantities(self.axis)]


class Quantity(NamedTuple):
    """Something that a curve determines, such as its scale or its B10 life.

    `measure` is on a scale with no ends, on which Fisher bounds are taken. It rises with a, unless it is of the
    shape only. `value` turns it into the quantity. `rate`, the derivative of `value`, gives a standard error.
    """

    measure: Callable[[Curve], float]
    value: Callable[[float], Floats]
    rate: Callable[[float], Floats] | None = None
    shape_only: bool = False


class Law(ABC):
    """A life law. The defaults suit one in ln t whose parameters are scale and shape."""

    name: ClassVar[str]
    parameters: ClassVar[tuple[str, ...]] = ("scale", "shape")
    logarithmic: ClassVar[bool] = True
    fixed_b: ClassVar[float | None] = None
    has_shape_parameter: ClassVar[bool] = False  # whether the distribution of z changes with b
    has_location: ClassVar[bool] = False
    log_linear_hazard: ClassVar[bool] = False  # whether the logarithm of the hazard is linear in y
    # The z from which the life that is left has its limiting distribution, to the digits that rounding leaves.
    far_tail: ClassVar[float] = math.inf
    power_tail: ClassVar[bool] = False  # whether b still matters in that limit

    @abstractmethod
    def standard(self, b: float) -> Standard:
        """The distribution of z."""

    @abstractmethod
    def mean(self, *values: float) -> float:
        """The mean life for these parameters."""

    def curve(self, *values: float) -> Curve:
        """The curve with these parameters."""
        return Curve(self, LogAxis(values[0]), 0.0, values[1])

    def quantities(self, axis: Axis) -> list[Quantity]:
        """The parameters of a curve near `axis`."""
        return [age_quantity(axis, lambda curve: curve.a / curve.b), shape_quantity(lambda b: b)]

    def hazard(self, t: FloatArray, *values: float) -> Floats:
        """The failure rate for these parameters."""
        curve = self.curve(*values)
        z = curve.z(t)
        log_survival, minus_rate, _ = curve.standard.survival(z)
        log_rate = np.where(z > 0, np.log(-minus_rate), curve.standard.density(z)[0] - log_survival)
        rate = np.exp(log_rate + math.log(curve.b) - curve.axis.log_stretch(curve.axis.position(t)))
        return np.where(curve.axis.holds(t), rate, self.first_hazard(*values))

    def first_hazard(self, *values: float) -> float:
        """The limit of the failure rate at age 0."""
        scale, shape = values[:2]
        return 1 / scale if shape == 1 else 0.0 if shape > 1 else math.inf

    def score(self, z: float, b: float) -> float:
        """Survival on the scale of its Fisher bounds, falling as survival rises."""
        return z

    def survival_of(self, score: float) -> float:
        """The inverse of `score`."""
        return math.exp(self.standard(1.0).survival(np.array([score]))[0][0])


def age_quantity(axis: Axis, position: Callable[[Curve], float]) -> Quantity:
    """The age at a position on a logarithmic axis. Curves with other locations are measured from `axis` too."""
    assert isinstance(axis, LogAxis)
    return Quantity(lambda curve: position(curve) + math.log(curve.axis.unit / axis.unit), axis.age, axis.age)


def shape_quantity(of_b: Callable[[float], float]) -> Quantity:
    """A positive parameter that b alone sets."""
    return Quantity(lambda curve: math.log(of_b(curve.b)), np.exp, np.exp, shape_only=True)


def tail_terms(log_tail: FloatArray, rate: FloatArray, slope: FloatArray, bend: Floats) -> Terms:
    """A tail's terms, from `rate`, the derivative of its logarithm, and the two derivatives of the log-density."""
    # Far out, slope − rate cancels to nothing, and the tail bends as the density does.
    return log_tail, rate, np.where(log_tail < -1e7, bend, np.fmin(rate * (slope - rate), 0.0))


def log_complement(log_share: FloatArray) -> FloatArray:
    """ln(1 − p) from ln p, with all its digits at either end."""
    return np.where(log_share > -0.7, np.log(-np.expm1(log_share)), np.log1p(-np.exp(log_share)))
