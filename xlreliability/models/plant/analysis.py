"""A plant's record, analysed by asset and by part. Each figure is worked out once, when it is first asked for."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlreliability.arrays import IntArray
from xlreliability.models.fleet.log import Kind
from xlreliability.models.fleet.mcf import MeanCumulative, mean_cumulative
from xlreliability.models.fleet.outages import opens_history
from xlreliability.models.plant import peers
from xlreliability.models.plant.parts import Part
from xlreliability.models.plant.record import Record
from xlreliability.models.plant.totals import Totals, add_up
from xlreliability.models.plant.trend import Trend, fit_trend


@dataclass(frozen=True)
class Plant:
    """`same_parts` says whether every asset has every part; None leaves that to the log."""

    record: Record
    confidence: float
    same_parts: bool | None

    @cached_property
    def trend(self) -> Trend | None:
        failures, assets = (
            np.ones(size, dtype=bool) for size in (len(self.record.failures.time), self.record.log.assets)
        )
        return fit_trend(self.record, failures, assets, self.confidence)

    @cached_property
    def peers(self) -> peers.Peers:
        return peers.compare(self.record, self.trend)

    @cached_property
    def parts(self) -> list[Part]:
        """In the order of their codes. The last gathers the orders that name none, if those have failures or costs."""
        log = self.record.log
        codes = list(range(int(log.part.max()) + 1))
        if not codes or ((log.part < 0) & ((log.kind <= Kind.PLANNED) | ~np.isnan(self.record.costs))).any():
            codes.append(-1)
        return [Part(self.record, code, self.same_parts, self.confidence, self.trend) for code in codes]

    @cached_property
    def overall(self) -> Totals:
        """The whole plant, as one group."""
        record = self.record
        groups = np.zeros_like(record.failures.asset), np.zeros_like(record.log.asset)
        return add_up(record, *groups, record.exposure.sum(keepdims=True), self.confidence)

    @cached_property
    def by_asset(self) -> Totals:
        record = self.record
        return add_up(record, record.failures.asset, record.log.asset, record.exposure, self.confidence)

    @cached_property
    def by_part(self) -> Totals:
        record, size = self.record, len(self.parts)
        exposure = np.array([record.exposure[part.fitted_to].sum() for part in self.parts])
        return add_up(record, record.failures.part % size, record.log.part % size, exposure, self.confidence)

    def main_parts(self) -> tuple[IntArray, IntArray]:
        """For each asset, the place in `parts` of the one that failed most on it, and how often that was."""
        failures, assets = self.record.failures, self.record.log.assets
        first = np.flatnonzero(opens_history(failures.asset, failures.part))
        counts = np.diff(first, append=len(failures.time))
        most, place = np.zeros((2, assets), dtype=np.intp)
        np.maximum.at(most, failures.asset[first], counts)
        leading = first[counts == most[failures.asset[first]]]
        np.maximum.at(place, failures.asset[leading], failures.part[leading] % len(self.parts))
        return place, most

    def mean_cumulative(self) -> MeanCumulative | None:
        """None where there is no failure to count."""
        failures, (starts, ends, *_) = self.record.failures, self.record.spans
        counted = np.repeat(np.arange(len(failures.time)), failures.repeats * ~failures.opens)
        if not len(counted):
            return None
        return mean_cumulative(failures.asset[counted], failures.time[counted], ends, self.confidence, starts)
