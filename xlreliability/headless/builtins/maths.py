"""Rounding to a multiple, and a few other functions of numbers. ROUND itself is right in the calculator."""

import math
from collections.abc import Callable
from decimal import Decimal
from functools import partial
from typing import Any

from xlreliability.cells.values import CellError, Grid
from xlreliability.headless.builtins.arguments import (
    grid,
    integer,
    logical,
    number,
    require,
    require_room,
    strict_integer,
    strict_number,
    table,
)
from xlreliability.headless.builtins.context import CallContext
from xlreliability.headless.builtins.declaration import supply
from xlreliability.headless.builtins.table import Table


def _multiple(x: float, step: float, whole: Callable[[float], int]) -> float:
    """A multiple of `step`. At Excel's 15 digits 0.3 holds 0.1 three times, although the doubles say 2.999…"""
    if not x or not step:
        return 0.0
    return float(whole(float(f"{x / step:.15g}")) * Decimal(repr(step)))


@supply("INT", number)
def int_(x: float) -> float:
    """At 15 digits, so that INT(0.7/0.1) is 7."""
    return float(math.floor(x if abs(x) >= 1e14 else float(f"{x:.15g}")))


@supply("CEILING", number, number)
def ceiling(x: float, step: float) -> float:
    require(x <= 0 or step >= 0)
    return _multiple(x, step, math.ceil)


@supply("FLOOR", number, number)
def floor(x: float, step: float) -> float:
    require(x <= 0 or step >= 0)
    require(step or not x, "#DIV/0!")
    return _multiple(x, step, math.floor)


@supply("CEILING.MATH CEILING.PRECISE ISO.CEILING", number, number, number, gaps_are_defaults=True)
def ceiling_math(x: float, step: float = 1, away_from_zero: float = 0) -> float:
    return _multiple(x, abs(step), math.floor if away_from_zero and x < 0 else math.ceil)


@supply("FLOOR.MATH FLOOR.PRECISE", number, number, number, gaps_are_defaults=True)
def floor_math(x: float, step: float = 1, toward_zero: float = 0) -> float:
    return _multiple(x, abs(step), math.ceil if toward_zero and x < 0 else math.floor)


@supply("MROUND", strict_number, strict_number)
def mround(x: float, step: float) -> float:
    require(x * step >= 0)
    return _multiple(x, step, lambda times: math.floor(times + 0.5))


@supply("POWER", number, number)
def power(base: float, exponent: float) -> float:
    require(base or exponent)
    require(base or exponent > 0, "#DIV/0!")
    if base < 0 and exponent % 1 and (1 / exponent) % 2 == 1:  # an odd root
        return -math.pow(-base, exponent)
    return math.pow(base, exponent)


@supply("FACTDOUBLE", strict_number)
def factdouble(n: float) -> int:
    require(-1 <= n <= 300)
    return math.prod(range(int(n), 0, -2))


def _whole_numbers(context: CallContext, tables: tuple[Table, ...]) -> list[int]:
    cells = [cell for each in tables for cell in each.cells if cell is not None]
    require(cells, "#VALUE!")
    figures = list(map(partial(strict_number, context), cells))
    require(0 <= min(figures) <= max(figures) < 2**53)
    return list(map(int, figures))


supply("GCD", table, repeat=1)(lambda context, *tables: math.gcd(*_whole_numbers(context, tables)))
supply("LCM", table, repeat=1)(lambda context, *tables: math.lcm(*_whole_numbers(context, tables)))


@supply("PERMUTATIONA", integer, integer)
def permutationa(items: int, chosen: int) -> float:
    require(items >= 0 and chosen >= 0)
    return math.pow(items, chosen)


@supply("RANDBETWEEN", strict_number, strict_number)
def randbetween(context: CallContext, low: float, high: float) -> int:
    require(low <= high)
    return context.random.randint(math.ceil(low), max(math.ceil(low), math.floor(high)))


supply("RAND")(lambda context: context.random.random())  # Fault: random.


@supply("RANDARRAY", integer, integer, number, number, logical, gaps_are_defaults=True)
def randarray(
    context: CallContext, rows: int = 1, columns: int = 1, low: float = 0, high: float = 1, whole: bool = False
) -> Grid:
    require(min(rows, columns) >= 0 and low <= high and not (whole and (low % 1 or high % 1)), "#VALUE!")
    require(rows and columns, "#CALC!")
    require_room(rows * columns)
    draw = partial(randbetween, context) if whole else context.random.uniform
    return [[draw(low, high) for _ in range(columns)] for _ in range(rows)]


@supply("SERIESSUM", strict_number, strict_number, strict_number, table)
def seriessum(context: CallContext, x: float, first: float, step: float, coefficients: Table) -> float:
    factors = [strict_number(context, cell) for cell in coefficients.cells if cell is not None]
    return sum(factor * power(x, first + index * step) for index, factor in enumerate(factors))


@supply("BITLSHIFT", number, integer)
def shifted_left(bits: float, places: int) -> int:
    require(0 <= bits < 2**48 and bits.is_integer() and abs(places) <= 53 and bits * 2.0**places < 2**48)
    return int(bits * 2.0**places)


@supply("ERF ERF.PRECISE", strict_number, strict_number)
def erf(lower: float, upper: float | None = None) -> float:
    return math.erf(lower) if upper is None else math.erf(upper) - math.erf(lower)


@supply("GAMMALN GAMMALN.PRECISE", number)
def gammaln(x: float) -> float:
    require(x > 0)
    return math.lgamma(x)


@supply("TYPE", grid)
def type_of(rows: Any) -> int:
    return 64 if len(rows) * len(rows[0]) > 1 else {str: 2, bool: 4, CellError: 16}.get(type(rows[0][0]), 1)


supply("BITRSHIFT", number, integer)(lambda bits, places: shifted_left(bits, -places))
supply("QUOTIENT", strict_number, strict_number)(lambda x, divisor: math.trunc(x / divisor))
supply("GAMMA", number)(lambda x: math.gamma(x))
supply("ERFC ERFC.PRECISE", strict_number)(lambda x: math.erfc(x))
supply("SQRTPI", strict_number)(lambda x: math.sqrt(x * math.pi))
supply("DELTA", strict_number, strict_number)(lambda x, other=0: int(x == other))
supply("GESTEP", strict_number, strict_number)(lambda x, step=0: int(x >= step))
supply("ISEVEN", strict_integer)(lambda n: n % 2 == 0)
supply("ISODD", strict_integer)(lambda n: n % 2 == 1)
