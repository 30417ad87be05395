"""The lives between the events of a log: each from a restoration to the next outage, or to the end of the record."""

from typing import NamedTuple

import numpy as np

from xlreliability.arrays import BoolArray, FloatArray, IntArray
from xlreliability.errors import RowError
from xlreliability.models.fleet.log import EventLog, Kind, is_later
from xlreliability.models.fleet.outages import merge, opens_history


class Lives(NamedTuple):
    """The lives in order of asset, part and time. One that is `running` lasts to the end, and is the part's age."""

    asset: IntArray
    part: IntArray
    start: FloatArray
    life: FloatArray
    failed: BoolArray
    running: BoolArray


def lives(
    log: EventLog, start: float | None = None, end: float | FloatArray | None = None, every_part: bool = False
) -> Lives:
    """The lives of known length. `start` is a time at which everything was new, and `end` may differ by asset.

    An asset has the parts that its rows name; with `every_part`, all that the log names.
    """
    ends = log.ends(end)
    asset, part = _histories(log, every_part)
    whole = (log.kind == Kind.INSTALLED) & (log.part < 0)
    spread, row = _spread_over_parts(log, whole, asset, part)
    stops = merge(spread)

    opens = opens_history(stops.asset, stops.part)
    last = np.roll(opens, -1)
    until = np.where(last, ends[stops.asset], np.roll(stops.start, -1))
    failed = ~last & (np.roll(stops.kind, -1) == Kind.FAILURE)
    stretches = [(stops.asset, stops.part, stops.restored, until, failed, last)]
    if start is not None:
        installed = np.flatnonzero(spread.kind == Kind.INSTALLED)
        outage = stops.of_row[installed]
        first = opens.copy()
        first[outage[spread.time[installed] == stops.start[outage]]] = False
        if (early := first & is_later(np.full(len(first), start), stops.start)).any():
            raise RowError(
                row[stops.row[early]].min(),
                "the time in {row} is before start, when everything was new; give an earlier start, or omit it",
            )
        idle = ~np.isin(_key(asset, part), _key(stops.asset, stops.part))
        for assets, parts, to, fails, running in (
            (stops.asset[first], stops.part[first], stops.start[first], stops.kind[first] == Kind.FAILURE, False),
            (asset[idle], part[idle], ends[asset[idle]], np.zeros(idle.sum(), dtype=bool), True),
        ):
            stretches.append((assets, parts, np.full(len(to), start), to, fails, np.full(len(to), running)))

    asset, part, since, until, failed, last = map(np.concatenate, zip(*stretches, strict=True))
    kept = np.lexsort((since, part, asset))
    kept = kept[is_later(until, since)[kept]]
    return Lives(asset[kept], part[kept], since[kept], (until - since)[kept], failed[kept], last[kept])


def _key(asset: IntArray, part: IntArray) -> IntArray:
    """One number for each pair, in their order."""
    return (asset.astype(np.int64) << 32) + part + 1


def _histories(log: EventLog, every_part: bool) -> tuple[IntArray, IntArray]:
    """The pairs of asset and part that have a history. An asset with no part named has one as a whole."""
    own = (log.kind <= Kind.PLANNED) | (log.part >= 0)
    asset, part = log.asset[own], log.part[own]
    if every_part:
        all_assets, all_parts = np.indices((log.assets, int(log.part.max()) + 1)).reshape(2, -1)
        asset, part = np.append(asset, all_assets), np.append(part, all_parts)
    bare = np.flatnonzero(np.bincount(asset, minlength=log.assets) == 0)
    asset, part = np.append(asset, bare), np.append(part, np.full(len(bare), -1, dtype=np.intp))
    _, first = np.unique(_key(asset, part), return_index=True)
    return asset[first], part[first]


def _spread_over_parts(log: EventLog, whole: BoolArray, asset: IntArray, part: IntArray) -> tuple[EventLog, IntArray]:
    """The log with each row that is `whole` repeated for every history of its asset, and where each row came from."""
    repeats = np.where(whole, np.bincount(asset)[log.asset], 1)
    row = np.repeat(np.arange(len(whole)), repeats)
    copy = np.arange(len(row)) - (np.cumsum(repeats) - repeats)[row]
    parts = np.where(
        whole[row], part[np.searchsorted(asset, np.arange(log.assets))[log.asset[row]] + copy], log.part[row]
    )
    return EventLog(log.asset[row], parts, log.kind[row], log.time[row], log.restored[row]), row
