"""Merges the events that overlap into outages, since several orders are often raised for one stop."""

from typing import NamedTuple

import numpy as np

from xlreliability.arrays import BoolArray, FloatArray, IntArray
from xlreliability.models.fleet.log import EventLog, is_later


class Outages(NamedTuple):
    """The stops in order of asset, part and time.

    `row` is each one's first row in the log. `of_row` is the outage of each row, or −1 for a row that renews nothing.
    """

    asset: IntArray
    part: IntArray
    start: FloatArray
    restored: FloatArray
    kind: IntArray
    row: IntArray
    of_row: IntArray


def merge(log: EventLog, by_part: bool = True) -> Outages:
    """An event that begins no later than the restoration of those before it joins their outage.

    Each part has its own outages, unless `by_part` is false.
    """
    part = log.part if by_part else np.full_like(log.part, -1)
    rows = np.flatnonzero(log.renews)
    rows = rows[np.lexsort((log.time[rows], part[rows], log.asset[rows]))]
    opens = opens_history(log.asset[rows], part[rows])
    back = _running_maximum(log.restored[rows], opens)
    opens[1:] |= is_later(log.time[rows[1:]], back[:-1])
    of_row = np.full(len(part), -1, dtype=np.intp)
    of_row[rows] = np.cumsum(opens) - 1
    first = rows[opens]
    kind = np.minimum.reduceat(log.kind[rows], np.flatnonzero(opens))
    return Outages(log.asset[first], part[first], log.time[first], back[np.roll(opens, -1)], kind, first, of_row)


def opens_history(asset: IntArray, part: IntArray) -> BoolArray:
    """Which rows, sorted by asset and part, are the first of their part on their asset."""
    opens = np.ones(len(asset), dtype=bool)
    opens[1:] = (asset[1:] != asset[:-1]) | (part[1:] != part[:-1])
    return opens


def _running_maximum(values: FloatArray, opens: BoolArray) -> FloatArray:
    """The largest value so far, afresh from each row that `opens`."""
    # Complex numbers compare by their real parts first, so a later history always takes over.
    return np.maximum.accumulate(np.cumsum(opens) + 1j * values).imag
