"""An event log: what happened to which part of which asset, and when."""

import enum
from dataclasses import dataclass

import numpy as np

from xlreliability.arrays import BoolArray, FloatArray, IntArray
from xlreliability.errors import refuse_rows

# A spreadsheet keeps 15 digits, so a date plus a downtime can miss the same moment typed out by this share of it.
ROUNDING = 1e-14


class Kind(enum.IntEnum):
    """What an event does. An outage of several events takes the first of their kinds in this order."""

    FAILURE = 0
    PLANNED = 1  # a replacement before failure
    INSTALLED = 2  # with no part named, every part of the asset is new
    START = 3  # the asset comes under observation, at an unknown age
    END = 4  # the record of the whole asset closes
    OTHER = 5  # work that renews nothing, such as an inspection


@dataclass(frozen=True)
class EventLog:
    """A row for each event, in any order. Assets and parts are numbered from 0, and a part of −1 is not named."""

    asset: IntArray
    part: IntArray
    kind: IntArray
    time: FloatArray
    restored: FloatArray

    @classmethod
    def of(
        cls,
        assets: IntArray,
        times: FloatArray,
        kinds: IntArray | None = None,
        parts: IntArray | None = None,
        restored: FloatArray | None = None,
    ) -> "EventLog":
        """A checked log. Events are failures by default, and one whose `restored` is NaN takes no time."""
        back = times if restored is None else np.where(np.isnan(restored), times, restored)
        refuse_rows(is_later(times, back), "restored in {row} is before its event; correct the one or the other")
        return cls(
            assets,
            np.full(len(times), -1, dtype=np.intp) if parts is None else parts,
            np.full(len(times), Kind.FAILURE, dtype=np.intp) if kinds is None else kinds,
            times,
            np.maximum(back, times),
        )

    @property
    def assets(self) -> int:
        """How many assets there are."""
        return int(self.asset.max()) + 1

    @property
    def renews(self) -> BoolArray:
        """Which events start a life."""
        return self.kind <= Kind.INSTALLED

    def ends(self, end: float | FloatArray | None = None) -> FloatArray:
        """When each asset's record closes: at its `end` row, else at `end`, else at the latest time in the log."""
        closing = self.earliest(self.kind == Kind.END)
        refuse_rows(
            is_later(self.time, closing[self.asset]) & (self.kind != Kind.OTHER),
            "the time in {row} is after the row that ends its asset's record; give each asset one end, as its last row",
        )
        ends = np.where(np.isfinite(closing), closing, self.time.max() if end is None else end)
        refuse_rows(
            is_later(self.time, ends[self.asset]) & self.renews,
            "the time in {row} is after the end of the record; give a later end, or leave out the later rows",
        )
        return ends

    def earliest(self, rows: BoolArray) -> FloatArray:
        """For each asset, the first time among these rows, or ∞."""
        times = np.full(self.assets, np.inf)
        np.minimum.at(times, self.asset[rows], self.time[rows])
        return times

    def latest(self) -> FloatArray:
        """For each asset, its last time."""
        times = np.full(self.assets, -np.inf)
        np.maximum.at(times, self.asset, self.time)
        return times


def is_later(time: FloatArray, than: FloatArray | float) -> BoolArray:
    """Which times come later by more than rounding."""
    return time - than > ROUNDING * np.abs(time)
