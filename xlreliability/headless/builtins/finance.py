"""Interest, return and depreciation. Money paid out is negative."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from xlreliability.arrays import FloatArray
from xlreliability.headless.builtins.arguments import (
    integer,
    number,
    require,
    sound_table,
    strict_integer,
    strict_number,
    table,
)
from xlreliability.headless.builtins.context import CallContext
from xlreliability.headless.builtins.declaration import supply
from xlreliability.headless.builtins.table import Table

_ITERATED = "Excel stops its search for XIRR at about 8 digits, so the later ones differ here; round the result"
_SEVERAL_RATES = "these cash flows have more than one rate of return, and Excel may find another; compare NPV instead"


def _annuity(rate: float, periods: float) -> float:
    """What 1 a period has grown to: ((1 + rate)^periods - 1) / rate."""
    return math.expm1(periods * math.log1p(rate)) / rate if rate else periods


def _payment(rate: float, periods: float, present: float, future: float, in_advance: bool) -> float:
    return -((present + future) / _annuity(rate, periods) + present * rate) / (1 + rate * in_advance)


@supply("PMT", number, number, number, number, number)
def pmt(rate: float, periods: float, present: float, future: float = 0, due: float = 0) -> float:
    require(rate > -1 and periods)
    return _payment(rate, periods, present, future, bool(due))


@supply("PPMT", number, number, number, number, number, number)
def ppmt(rate: float, period: float, periods: float, present: float, future: float = 0, due: float = 0) -> float:
    require(1 <= period < periods + 1)
    if due and period == 1:
        return _payment(rate, periods, present, future, True)
    return -(present + future) * math.pow(1 + rate, period - 1 - bool(due)) / _annuity(rate, periods)


@supply("IPMT", number, number, number, number, number, number)
def ipmt(rate: float, period: float, periods: float, present: float, future: float = 0, due: float = 0) -> float:
    return _payment(rate, periods, present, future, bool(due)) - ppmt(rate, period, periods, present, future, due)


def _over_periods(names: str, part: Callable[..., float]) -> None:
    @supply(names, strict_number, strict_number, strict_number, strict_number, strict_integer, strict_number)
    def total(rate: float, periods: float, present: float, first: float, last: int, due: float) -> float:
        require(min(rate, present) > 0 and 1 <= first <= last <= min(periods, 1e6) and due in (0, 1))
        return sum(part(rate, period, periods, present, 0, due) for period in range(math.ceil(first), last + 1))


_over_periods("CUMIPMT", ipmt)
_over_periods("CUMPRINC", ppmt)


@supply("FVSCHEDULE", strict_number, table)
def fvschedule(context: CallContext, principal: float, rates: Table) -> float:
    return principal * math.prod(1 + strict_number(context, rate) for rate in rates.cells)


@supply("DB", number, number, number, integer, integer, gaps_are_defaults=True)
def declining_balance(cost: float, salvage: float, life: float, period: int, months: int = 12) -> float:
    require(cost > 0 and salvage >= 0 and 1 <= months <= 12 and 1 <= period <= life + (months < 12))
    rate = round(1 - (salvage / cost) ** (1 / life), 3)
    first = cost * rate * months / 12
    if period == 1:
        return float(first)
    return float((cost - first) * (1 - rate) ** (period - 2) * rate * ((12 - months) / 12 if period > life else 1))


@supply("DDB", number, number, number, number, number, gaps_are_defaults=True)
def double_declining_balance(cost: float, salvage: float, life: float, period: float, factor: float = 2) -> float:
    require(min(cost, salvage) >= 0 and factor > 0 and 0 < period <= life)
    rate = min(factor / life, 1)
    before = cost * math.pow(1 - rate, max(period - 1, 0))
    return max(min(before * rate, before - salvage), 0)


@supply("MIRR", sound_table, number, number)
def mirr(cells: Table, paid: float, earned: float) -> float:
    flows = cells.checked().values[~np.isnan(cells.values)].tolist()
    gains = sum(flow * (1 + earned) ** (len(flows) - 1 - period) for period, flow in enumerate(flows) if flow > 0)
    costs = sum(flow / (1 + paid) ** period for period, flow in enumerate(flows) if flow < 0)
    return math.pow(-gains / costs, 1 / (len(flows) - 1)) - 1


def _rate_of_return(context: CallContext, flows: FloatArray, years: FloatArray, guess: float) -> float:
    """The root of the present value that lies nearest to the guess."""
    from scipy.optimize import brentq

    def present_value(force: float) -> float:
        exponents = -force * years
        return float(flows @ np.exp(exponents - exponents.max()))  # scaled, which moves no root

    require(guess > -1 and len(flows) and flows.min() < 0 < flows.max())
    forces = np.sinh(np.linspace(-7, 7, 280)) / 50
    signs = np.sign([present_value(force) for force in forces])
    brackets = np.flatnonzero(signs[:-1] != signs[1:])
    rates = [math.expm1(brentq(present_value, forces[i], forces[i + 1], xtol=1e-16)) for i in brackets]
    require(rates)
    if sum(rate > -0.5 for rate in rates) > 1:
        context.warn(_SEVERAL_RATES)
    return min(rates, key=lambda rate: abs(rate - guess))


@supply("IRR", sound_table, number, gaps_are_defaults=True)
def irr(context: CallContext, cells: Table, guess: float = 0.1) -> float:
    require(not cells.errors, "#VALUE!")
    flows = cells.values[~np.isnan(cells.values)]
    return _rate_of_return(context, flows, np.arange(float(len(flows))), guess)


def _dated(context: CallContext, flows: Table, dates: Table) -> tuple[FloatArray, FloatArray]:
    """The flows, and their years since the first."""
    require(flows.height * flows.width == dates.height * dates.width)
    amounts, days = (np.array(list(map(partial(strict_number, context), cells.cells))) for cells in (flows, dates))
    require(days.min() >= 0)
    return amounts, (np.floor(days) - math.floor(days[0])) / 365


@supply("XNPV", strict_number, table, table)
def xnpv(context: CallContext, rate: float, flows: Table, dates: Table) -> float:
    require(len(flows.ascending) == len(flows.cells) and rate > 0)
    amounts, years = _dated(context, flows, dates)
    require(years.min() >= 0)
    return float((amounts / (1 + rate) ** years).sum())


@supply("XIRR", table, table, strict_number, gaps_are_defaults=True)
def xirr(context: CallContext, flows: Table, dates: Table, guess: float = 0.1) -> float:
    amounts, years = _dated(context, flows, dates)
    require(guess >= 0 and not amounts[years < 0].any())
    rate = _rate_of_return(context, amounts, years, guess)
    context.warn(_ITERATED)
    return rate
