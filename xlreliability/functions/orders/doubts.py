"""Signs that a log of work orders has been misread, or holds a slip that would bend every figure."""

import datetime
from collections.abc import Iterator

import numpy as np

from xlreliability.cells.dates import DAY_ZERO, day_number
from xlreliability.cells.values import shown
from xlreliability.functions.orders.reading import Orders
from xlreliability.models.fleet.log import Kind
from xlreliability.models.fleet.spans import first_gaps

_OLD, _RECENT, _FUTURE = (day_number(datetime.datetime(year, 1, 1)) for year in (1980, 2005, 2040))
_SILENCE_CHANCE, _SILENCE_SHARE = 1e-5, 0.2
_STRAYS, _STRAY_DAYS = 3, 90  # so few days of orders, so far from the rest
_MONTH = 730  # hours


def doubts(orders: Orders) -> Iterator[str]:
    """Each as a sentence of at most 255 characters, the gravest first."""
    record = orders.plant.record
    log, failures = record.log, record.failures
    times = log.time[log.kind <= Kind.PLANNED] / orders.per_day
    if not len(times):
        return
    if record.clock.calendar:
        if np.median(times) < _OLD:
            yield f"the orders go back to {_day(times.min())}. If their times are no dates, say so in time_basis."
        yield from _silence(orders)
    elif times.min() > _RECENT and times.max() < _FUTURE:
        yield f"every time could be a date, from {_day(times.min())} on. If so, set time_basis to dates."
    elif record.clock.start == 0 and (gaps := first_gaps(log)):
        yield (
            f"the first order comes after {gaps[0]:,.4g} on average, but the later ones {gaps[1]:,.4g} apart. If the "
            "log began when the assets were already in use, set time_basis to meter readings."
        )
    if not record.clock.calendar and failures.closes.sum() > max(1, 0.1 * len(failures.time)):
        yield (
            f"the records of {record.open_ended.sum():,} assets stop at a failure, so lives look too short. "
            'Give each asset a row with its reading today and the order type "end".'
        )
    hours = np.nan_to_num(failures.downtime)
    if len(hours) >= 10 and hours.max() > max(_MONTH, hours.sum() / 2):
        worst = int(hours.argmax())
        when = _day(failures.time[worst] / orders.per_day) if record.clock.calendar else shown(failures.time[worst])
        yield (
            f"one failure, of {shown(orders.assets[failures.asset[worst]])} at {when}, has {hours.max():,.0f} h of "
            "downtime, more than all the others together. See that its order is right."
        )
    if len(orders.parts) > max(20, len(times) / 2):
        yield "most names of parts occur only once, like descriptions. Give each part one name, or clear that column."


def _silence(orders: Orders) -> Iterator[str]:
    """A mistyped year, or a limit of the record that the export does not reach, leaves a stretch with no order."""
    record = orders.plant.record
    worked = record.log.time[(record.log.kind <= Kind.PLANNED) | (record.log.kind == Kind.OTHER)]
    start = worked.min() if record.clock.start is None or record.clock.new else record.start
    times = np.unique(np.concatenate([[start, record.end], worked])) / orders.per_day
    days, gaps = np.unique(np.floor(times)), np.diff(times)
    if len(times) < 3:
        return
    shares = gaps / np.ptp(times)
    beyond = np.minimum(
        np.searchsorted(days, times[:-1], "right"), len(days) - np.searchsorted(days, times[1:] - 1, "right")
    )
    long = (shares > _SILENCE_SHARE) | ((beyond <= _STRAYS) & (gaps > _STRAY_DAYS))
    odd = long & (len(days) * (1 - shares) ** max(len(days) - 2, 0) < _SILENCE_CHANCE)
    if odd.any():
        longest = int(np.argmax(gaps * odd))
        yield (
            f"there is no order from {_day(times[longest])} to {_day(times[longest + 1])}, and that time counts as "
            "running without failure. If it was not, correct the dates, or set record_start and record_end."
        )


def _day(number: float) -> str:
    return f"{DAY_ZERO + datetime.timedelta(days=float(number) + 1e-6):%Y-%m-%d}"
