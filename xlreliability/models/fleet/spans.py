"""When each asset was under observation, which a log seldom says."""

from typing import NamedTuple

import numpy as np

from xlreliability.arrays import BoolArray, FloatArray, IntArray
from xlreliability.models.fleet.log import EventLog, Kind

_SILENCE_CHANCE = 0.001  # for the whole fleet
_SILENCE_RATIO = 1.5
_FIRST_GAP_CHANCE = 0.01
_FIRST_GAP_RATIO = 4


class Spans(NamedTuple):
    """For each asset, its record's start and end, and whether a long silence moved either."""

    starts: FloatArray
    ends: FloatArray
    late: BoolArray
    early: BoolArray


def spans(
    log: EventLog, start: float | FloatArray | None = None, end: float | FloatArray | None = None, trim: bool = True
) -> Spans:
    """An asset's own rows come first, then `start` and `end`, then the earliest and latest times in the log.

    With `trim`, an asset that is silent at either end for implausibly long is taken to have been out of the fleet, and
    its record starts at its first order or ends at its last. Such a silence is half as long again as any between its
    orders, and one that a constant rate of orders would leave anywhere in the fleet once in a thousand logs.
    """
    first, last = log.earliest(np.ones(len(log.time), dtype=bool)), log.latest()
    opening = log.earliest((log.kind == Kind.START) | ((log.kind == Kind.INSTALLED) & (log.part < 0)))
    opened, closed = np.isfinite(opening) & (opening <= first), np.isfinite(log.earliest(log.kind == Kind.END))
    starts = np.where(opened, opening, log.time.min() if start is None else start)
    ends = log.ends(end)
    late = early = np.zeros(log.assets, dtype=bool)
    if trim:
        asset, gaps = _gaps(log, np.ones(len(log.time), dtype=bool))
        count, longest = np.bincount(asset, minlength=log.assets), np.zeros(log.assets)
        np.maximum.at(longest, asset, gaps)

        def implausible(silence: FloatArray) -> BoolArray:
            with np.errstate(divide="ignore", invalid="ignore"):
                chance = np.exp(-count * np.log1p(silence / (last - first)))
            return (silence > _SILENCE_RATIO * longest) & (chance < _SILENCE_CHANCE / (2 * log.assets)) & (count > 3)

        late, early = ~opened & implausible(first - starts), ~closed & implausible(ends - last)
    return Spans(np.where(late, first, starts), np.where(early, last, ends), late, early)


def first_gaps(log: EventLog) -> tuple[float, float] | None:
    """Where times read as ages put the first events far later than the gaps after them suggest: the two mean gaps.

    The assets were then probably not new at 0. Far later is four times, and more than chance explains at 1%.
    """
    from scipy import special

    unopened = ~np.isfinite(log.earliest((log.kind == Kind.START) | (log.kind == Kind.INSTALLED)))
    first = log.earliest(log.renews)[unopened]
    first = first[np.isfinite(first)]
    events = len(_gaps(log, log.renews)[1])
    if not len(first) or not events:
        return None
    before, after = float(first.mean()), float(_gaps(log, log.renews | (log.kind == Kind.END))[1].sum()) / events
    chance = special.fdtrc(2 * len(first), 2 * events, before / after)
    return (before, after) if before > _FIRST_GAP_RATIO * after and chance < _FIRST_GAP_CHANCE else None


def _gaps(log: EventLog, rows: BoolArray) -> tuple[IntArray, FloatArray]:
    """The asset and length of each gap between the distinct times of these rows."""
    order = np.lexsort((log.time[rows], log.asset[rows]))
    asset, gaps = log.asset[rows][order], np.diff(log.time[rows][order])
    within = (asset[1:] == asset[:-1]) & (gaps > 0)
    return asset[1:][within], gaps[within]
