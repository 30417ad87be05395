"""The figures of a plant as the rows and columns of results. One that the log does not give is an empty cell."""

import math
from typing import Any

import numpy as np

from xlreliability.arrays import FloatArray, IntArray
from xlreliability.cells.results import Pairs, Table
from xlreliability.cells.values import shown
from xlreliability.errors import DomainError
from xlreliability.functions.orders.doubts import doubts
from xlreliability.functions.orders.reading import Name, Orders, place_among
from xlreliability.models import weibull
from xlreliability.models.fleet.log import Kind
from xlreliability.models.life.fit import Estimate
from xlreliability.models.life.ranks import median_ranks
from xlreliability.models.plant.parts import Part
from xlreliability.models.plant.plan import pattern_of
from xlreliability.models.plant.totals import Totals, leaders, ranks
from xlreliability.models.plant.trend import Trend

_NO_ESTIMATE = Estimate(*[math.nan] * 4)
_NAMES_LISTED = 5
_BAND_POINTS = 21


def blanked(value: Any) -> Any:
    """None in place of a number that is NaN or infinite."""
    return None if isinstance(value, float) and not math.isfinite(value) else value


def table(rows: list[dict[str, Any]]) -> Table:
    """From rows by heading, of which there is at least one."""
    return Table(list(rows[0]), ([blanked(value) for value in row.values()] for row in rows))


def chosen(orders: Orders, name: Name | None) -> int:
    """The place of the part so named, or else of the named one with the most failures."""
    if name is None:
        return next((int(n) for n in leaders(orders.plant.by_part, None) if orders.plant.parts[n].code >= 0), 0)
    if (place := place_among(name, orders.parts)) is None:
        raise DomainError(f"chosen_part is {shown(name)}, which no order names; choose another, or clear it")
    return place


def summary(orders: Orders, chosen_part: Name | None) -> Pairs:
    plant, place = orders.plant, chosen(orders, chosen_part)
    record, trend, part = plant.record, plant.trend, plant.parts[place]
    log, failures, outages = record.log, record.failures, record.outages
    law = trend.law if trend else None

    shortened = np.flatnonzero(record.spans.late | record.spans.early)
    listed = ", ".join(shown(orders.assets[asset]).strip('"') for asset in shortened[:_NAMES_LISTED])
    figures = {
        "assets": log.assets,
        "parts": len(plant.parts),
        "named_parts": int(log.part.max()) + 1,
        "start": float(record.spans.starts.min()) / orders.per_day,
        "end": record.end / orders.per_day,
        "unit_hours": record.clock.hours,
        **_totals(plant.overall, 0),
        "worse_assets": int(plant.peers.worse.sum()),
        "trend": _verdict(trend),
        **{f"trend_{name}": getattr(law, name, None) for name in ("shape", "shape_lower", "shape_upper", "p_value")},
        "trend_clustered_p_value": trend.clustered_p if trend else None,
        "part": orders.parts[place],
        **_fit(part),
        "merged_orders": int(log.renews.sum()) - len(outages.start),
        "planned_replacements": int(np.sum(outages.kind == Kind.PLANNED)),
        "orders_without_part": int(np.sum((log.kind <= Kind.PLANNED) & (log.part < 0))),
        "other_orders": record.other_orders,
        "orders_outside": record.outside,
        "timed_failures": int(np.sum(~np.isnan(failures.repair))),
        "costed_orders": int(np.sum(~np.isnan(record.costs))),
        "unknown_ages": sum(each.unknown_ages for each in plant.parts if each.code >= 0 or len(plant.parts) == 1),
        "never_failed": int(np.sum(plant.by_asset.failures == 0)),
        "out_of_service": int(np.sum(~record.in_service)),
        "shortened_records": len(shortened),
        "shortened_assets": listed + " and others" * (len(shortened) > _NAMES_LISTED),
        "warning": next(doubts(orders), None),
    }
    return Pairs({label: blanked(value) for label, value in figures.items()})


def _verdict(trend: Trend | None) -> str:
    if trend and trend.significant:
        return "rising" if trend.law.shape > 1 else "falling"
    return "none" if trend else "unknown"


def by_asset(orders: Orders, most: int | None) -> Table:
    totals, peers = orders.plant.by_asset, orders.plant.peers
    places, worse, (main, most_often) = ranks(totals), peers.worse, orders.plant.main_parts()
    named = orders.plant.parts[0].code >= 0
    return table(
        [
            {"asset": orders.assets[n], **_totals(totals, n), **_ranks(totals, places, n)}
            | {"expected": peers.expected[n], "p_value": peers.p_value[n], "worse": int(worse[n])}
            | {"main_part": orders.parts[main[n]] if named and most_often[n] else None}
            | {"main_part_failures": most_often[n] if named and most_often[n] else None}
            for n in leaders(totals, most, worse)
        ]
    )


def by_part(orders: Orders, most: int | None) -> Table:
    totals, parts = orders.plant.by_part, orders.plant.parts
    places = ranks(totals)
    return table(
        [
            {"part": orders.parts[n], **_totals(totals, n), **_ranks(totals, places, n)}
            | {"assets": int(parts[n].fitted_to.sum()), **_fit(parts[n])}
            for n in leaders(totals, most)
        ]
    )


def _totals(totals: Totals, place: int) -> dict[str, float]:
    return {name: float(column[place]) for name, column in totals._asdict().items()}


def _ranks(totals: Totals, places: IntArray, place: int) -> dict[str, Any]:
    return {
        f"{name}_rank": None if math.isnan(getattr(totals, name)[place]) else places[row, place]
        for row, name in enumerate(("downtime", "cost"), 1)
    }


def _fit(part: Part) -> dict[str, Any]:
    law, failed = part.weibull, part.lives.failed
    estimates = (law.scale, law.shape, law.fit.life(0.9)) if law else [_NO_ESTIMATE] * 3
    figures: dict[str, Any] = {"failed_lives": int(failed.sum()), "suspended_lives": int(np.sum(~failed))}
    for name, estimate in zip(("scale", "shape", "b10"), estimates, strict=True):
        figures |= {name: estimate.value, f"{name}_lower": estimate.lower, f"{name}_upper": estimate.upper}
    return figures | {"pattern": pattern_of(part).value}


def mean_cumulative(orders: Orders, most: int | None) -> Table:
    plant, header = orders.plant, ("time", "at_risk", "mcf", "lower", "upper")
    if (curve := plant.mean_cumulative()) is None:
        return Table(header)
    columns = np.array([curve.time / orders.per_day, curve.at_risk, curve.mcf, curve.lower, curve.upper])
    return _from_columns(header, columns[:, _thinned(len(curve.time), most)])


def probability_plot(part: Part, most: int | None) -> Table:
    header = ("time", "cdf", "fitted", "lower", "upper")
    if not (law := part.weibull):
        return Table(header)
    points = median_ranks(law.fit.sample)
    rows = _thinned(len(points.times), most, tails=True)
    times = points.times[rows]
    fitted = weibull.cumulative_hazard(times, law.scale.value, law.shape.value)
    # On Weibull paper the band is so nearly straight that a few points give all of it.
    knots = np.geomspace(times[0], times[-1], _BAND_POINTS)
    edges = np.log(-np.log([law.fit.survival(float(knot))[:1:-1] for knot in knots]))
    lower, upper = (np.exp(np.interp(np.log(times), np.log(knots), edge)) for edge in edges.T)
    columns = (times, points.failed[rows], *(-np.expm1(-hazard) for hazard in (fitted, lower, upper)))
    return _from_columns(header, np.array(columns))


def _from_columns(header: tuple[str, ...], columns: FloatArray) -> Table:
    return table([dict(zip(header, row, strict=True)) for row in columns.T.tolist()])


def _thinned(count: int, most: int | None, tails: bool = False) -> IntArray:
    """At most so many of the rows: evenly spaced, or with more at the `tails`, which probability paper spreads out."""
    if most is None or count <= most:
        return np.arange(count)
    shares = np.linspace(0, 1, most)
    spaced = (np.expm1(shares * math.log(count)) / (count - 1) + shares**2) / 2 if tails else shares
    return np.unique(np.rint(spaced * (count - 1)).astype(np.intp))
