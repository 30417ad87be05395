"""Least squares and matrices. Sums are taken about the means, so that dates and other large values lose no digits."""

import math
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from xlreliability.arrays import FloatArray
from xlreliability.cells.values import CellError
from xlreliability.headless.builtins.arguments import (
    integer,
    logical,
    number,
    require,
    require_room,
    sound_table,
    table,
)
from xlreliability.headless.builtins.context import CallContext
from xlreliability.headless.builtins.declaration import supply
from xlreliability.headless.builtins.statistics import pairs
from xlreliability.headless.builtins.table import Table

_REDUNDANT = "some x columns repeat what others say, and Excel may drop another one than here; remove one of them"
_PERFECT_FIT = "the points lie exactly on the line, so its errors and F are only rounding, and differ in Excel"
_NEARLY_SINGULAR = "the matrix is nearly singular, so few digits of its inverse are right; check its rows"


def _some_pairs(first: Table, second: Table) -> tuple[FloatArray, FloatArray]:
    require(len((found := pairs(first, second))[0]), "#DIV/0!")
    return found


class _Sums(NamedTuple):
    n: int
    x_mean: float
    y_mean: float
    xx: float
    xy: float
    yy: float

    @classmethod
    def of(cls, ys: Table, xs: Table) -> "_Sums":
        y, x = _some_pairs(ys, xs)
        # Measured from the first point, equal values have a spread of exactly 0.
        dx, dy = x - x[0], y - y[0]
        dx, dy = dx - dx.mean(), dy - dy.mean()
        return cls(len(x), *map(float, (x.mean(), y.mean(), dx @ dx, dx @ dy, dy @ dy)))

    def at(self, x: float) -> float:
        return self.y_mean + self.xy / self.xx * (x - self.x_mean)


def _of_sums(names: str, formula: Any) -> None:
    supply(names, table, table)(lambda ys, xs: formula(_Sums.of(ys, xs)))


_of_sums("SLOPE", lambda s: s.xy / s.xx)
_of_sums("INTERCEPT", lambda s: s.at(0))
_of_sums("CORREL PEARSON", lambda s: s.xy / math.sqrt(s.xx * s.yy))
_of_sums("RSQ", lambda s: s.xy**2 / (s.xx * s.yy))
_of_sums("COVAR COVARIANCE.P", lambda s: s.xy / s.n)
_of_sums("COVARIANCE.S", lambda s: s.xy / (s.n - 1))
supply("FORECAST FORECAST.LINEAR", number, table, table)(lambda x, ys, xs: _Sums.of(ys, xs).at(x))
supply("SUMX2MY2", table, table)(lambda xs, ys: np.subtract(*np.square(_some_pairs(xs, ys))).sum())
supply("SUMX2PY2", table, table)(lambda xs, ys: np.square(_some_pairs(xs, ys)).sum())
supply("SUMXMY2", table, table)(lambda xs, ys: np.square(np.subtract(*_some_pairs(xs, ys))).sum())


@supply("STEYX", table, table)
def steyx(ys: Table, xs: Table) -> float:
    sums, (y, x) = _Sums.of(ys, xs), pairs(ys, xs)
    residuals = y - sums.y_mean - sums.xy / sums.xx * (x - sums.x_mean)
    return math.sqrt(float(residuals @ residuals) / (sums.n - 2))


def _matrix(cells: Table) -> FloatArray:
    require(not cells.empty_rows and not np.isnan(cells.values).any(), "#VALUE!")
    return cells.values.reshape(cells.shape)


class _Fit:
    """y = x·slopes + intercept, or the same for ln y. `x` has a column for each variable."""

    def __init__(self, context: CallContext, ys: Table, xs: Table | None, constant: bool, logarithmic: bool) -> None:
        y = _matrix(ys)
        self.given = np.arange(1.0, y.size + 1).reshape(y.shape) if xs is None else _matrix(xs)
        self.single, self.by_rows = self.given.shape == y.shape, y.shape[1] > 1
        x = self.variables(self.given)
        require(len(x) == y.size and (self.single or 1 in y.shape), "#REF!")
        require(not logarithmic or y.min() > 0)
        y = np.log(y.ravel()) if logarithmic else y.ravel()
        self.centre, self.level = x.mean(axis=0) * constant, y.mean() * constant
        x, y = x - self.centre, y - self.level
        kept = _independent(context, x)
        q, r = np.linalg.qr(x[:, kept])
        self.root = np.zeros((x.shape[1], len(kept)))  # of the inverse of x'x
        self.root[kept] = np.linalg.inv(r)
        self.slopes = self.root @ (q.T @ y)
        self.explained = float(np.square(x @ self.slopes).sum())
        self.residual = float(np.square(y - x @ self.slopes).sum())
        self.count, self.used = len(y), len(kept)

    def variables(self, x: FloatArray) -> FloatArray:
        return x.reshape(-1, 1) if self.single else x.T if self.by_rows else x


def _independent(context: CallContext, x: FloatArray) -> list[int]:
    """The columns that add something to those before them. Excel gives the others a coefficient of 0."""
    scaled = x / np.maximum(np.linalg.norm(x, axis=0), np.finfo(float).tiny)
    kept: list[int] = []
    for column in range(x.shape[1]):
        if np.linalg.matrix_rank(scaled[:, [*kept, column]], tol=1e-13) > len(kept):
            kept.append(column)
    if 0 < len(kept) < x.shape[1]:
        context.warn(_REDUNDANT)
    return kept


def _estimates(
    logarithmic: bool,
    context: CallContext,
    ys: Table,
    xs: Table | None = None,
    constant: bool = True,
    full: bool = False,
) -> Any:
    fit = _Fit(context, ys, xs, constant, logarithmic)
    first = np.append(fit.slopes[::-1], fit.level - fit.centre @ fit.slopes).tolist()
    first = list(map(math.exp, first)) if logarithmic else first
    if not full:
        return [first]
    missing, freedom = CellError("#N/A"), fit.count - fit.used - constant
    sigma = math.sqrt(fit.residual / freedom) if freedom else 0.0
    of_intercept = sigma * math.sqrt(1 / fit.count + np.square(fit.centre @ fit.root).sum()) if constant else missing
    total = fit.explained + fit.residual
    if fit.residual <= 1e-26 * total:
        context.warn(_PERFECT_FIT)
    rest: list[list[Any]] = [
        [fit.explained / total if total else 1.0, sigma],
        [fit.explained / fit.used / sigma**2 if sigma and fit.used else CellError("#NUM!"), freedom],
        [fit.explained, fit.residual],
    ]
    errors = [*(sigma * np.linalg.norm(fit.root, axis=1)).tolist()[::-1], of_intercept]
    return [first, errors, *([*row, *[missing] * (len(first) - 2)] for row in rest)]


def _forecasts(
    logarithmic: bool,
    context: CallContext,
    ys: Table,
    xs: Table | None = None,
    new: Table | None = None,
    constant: bool = True,
) -> FloatArray:
    fit = _Fit(context, ys, xs, constant, logarithmic)
    given = fit.given if new is None else _matrix(new)
    x = fit.variables(given)
    require(x.shape[1] == len(fit.slopes), "#REF!")
    y = (fit.level + (x - fit.centre) @ fit.slopes).reshape(
        given.shape if fit.single else (1, -1) if fit.by_rows else (-1, 1)
    )
    return np.exp(y) if logarithmic else y


for _name, _logarithmic in (("LINEST", False), ("LOGEST", True)):
    supply(_name, table, table, logical, logical, gaps_are_defaults=True)(partial(_estimates, _logarithmic))
for _name, _logarithmic in (("TREND", False), ("GROWTH", True)):
    supply(_name, table, table, table, logical, gaps_are_defaults=True)(partial(_forecasts, _logarithmic))


def _square(cells: Table) -> FloatArray:
    require(cells.height == cells.width, "#VALUE!")
    return _matrix(cells.checked())


@supply("MMULT", sound_table, sound_table)
def mmult(left: Table, right: Table) -> FloatArray:
    require(left.width == right.height, "#VALUE!")
    require_room(left.height * right.width)
    return _matrix(left.checked()) @ _matrix(right.checked())


@supply("MINVERSE", sound_table)
def minverse(context: CallContext, cells: Table) -> FloatArray:
    matrix = _square(cells)
    inverse = np.linalg.inv(matrix)
    if np.linalg.norm(np.abs(inverse) @ np.abs(matrix), np.inf) > 1e13:  # Skeel's condition, which ignores row scales
        context.warn(_NEARLY_SINGULAR)
    return inverse.astype(float)


@supply("MDETERM", sound_table)
def mdeterm(cells: Table) -> float:
    from scipy.linalg import det  # numpy's goes through logarithms, which turns 6 into 6.000000000000001

    return float(det(_square(cells)))


@supply("MUNIT", integer)
def munit(size: int) -> FloatArray:
    require(size >= 1, "#VALUE!")
    require_room(size * size)
    return np.eye(size)
