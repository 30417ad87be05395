"""The plan for each part, and the units that are due, as tables: from the log and the user's costs and lead times."""

import math
from typing import Any

import numpy as np

from xlreliability.cells.arguments import Argument, Labels, Numbers
from xlreliability.cells.domains import POSITIVE, Domain
from xlreliability.cells.results import Table
from xlreliability.cells.values import Grid, shown
from xlreliability.errors import DomainError
from xlreliability.functions.orders.reading import Orders, read_columns
from xlreliability.functions.orders.settings import Settings
from xlreliability.functions.orders.tables import table
from xlreliability.models.plant.plan import Outlook, Pattern, Planner, Terms
from xlreliability.models.plant.totals import leaders

LEAD_TIME = Domain("a number of days from 0 to 3,650", 0, 3650)
_HOURS_A_YEAR, _DAYS_A_YEAR = 8760, 365
_COLUMNS = (
    Argument("the part", Labels("")),
    Argument("the planned cost", Numbers("", POSITIVE, blank=math.nan), True),
    Argument("the failure cost", Numbers("", POSITIVE, blank=math.nan), True),
    Argument("the lead time", Numbers("", LEAD_TIME, blank=math.nan), True),
)


def plan(orders: Orders, settings: Settings, costs: Grid | None, most: int | None) -> Table:
    terms = _terms(orders, costs)
    planners = {
        n: _planner(orders, settings, n, terms.get(n, Terms())) for n in leaders(orders.plant.by_part, most).tolist()
    }
    return table([{"part": orders.parts[n]} | _row(planner) for n, planner in planners.items()])


def due(orders: Orders, settings: Settings, costs: Grid | None, most: int | None) -> Table:
    rows, ends = [], orders.plant.record.spans.ends
    for n, terms in _terms(orders, costs).items():
        if math.isnan(terms.planned_cost + terms.failure_cost):
            continue
        planner = _planner(orders, settings, n, terms)
        if not math.isnan(limit := planner.age_policy().age):
            rows += [
                [
                    orders.assets[asset],
                    orders.parts[n],
                    age,
                    int(known),
                    limit,
                    limit - age,
                    (ends[asset] + limit - age) / orders.per_day,
                ]
                for asset, age, known in zip(*planner.part.in_service, strict=True)
            ]
    rows.sort(key=lambda row: row[5])
    return Table(("asset", "part", "age", "age_known", "replace_at", "left", "due"), rows[:most])


def _planner(orders: Orders, settings: Settings, place: int, terms: Terms) -> Planner:
    clock = orders.plant.record.clock
    year = _HOURS_A_YEAR / clock.hours if clock.calendar or not settings.yearly_use else settings.yearly_use
    return Planner(orders.plant.parts[place], terms, year, settings.service_level)


def _terms(orders: Orders, costs: Grid | None) -> dict[int, Terms]:
    """By the place of each part. One that the log does not name has no plan, so its row is passed over."""
    if costs is None:
        return {}
    parts, *columns = read_columns("costs", _COLUMNS, list(zip(*costs, strict=True)), 1).columns.values()
    numbers = np.array([np.full(len(parts.codes), np.nan) if column is None else column for column in columns]).T
    if (counts := np.bincount(parts.codes)).max() > 1:
        raise DomainError(f"costs has more than one row for {shown(parts.names[counts.argmax()])}; keep one")
    places = Labels.categories([*orders.parts, *parts.names]).codes[len(orders.parts) :]
    numbers[:, 2] /= _DAYS_A_YEAR
    return {
        int(place): Terms(*row)
        for place, row in zip(places, numbers.tolist(), strict=True)
        if place < len(orders.parts)
    }


def _row(planner: Planner) -> dict[str, Any]:
    bare, policy, terms = planner.outlook(), planner.age_policy(), planner.terms
    by_age = not math.isnan(policy.age)
    planned = planner.outlook(policy.age) if by_age else Outlook()
    if planner.pattern is Pattern.WEAR_OUT and math.isnan(terms.planned_cost + terms.failure_cost):
        advice = "give its costs"
    elif planner.pattern in (Pattern.WEAR_OUT, Pattern.EARLY):
        advice = "replace by age" if by_age else "run to failure"
    else:  # that the log shows no wear-out is no reason to stop replacing a part
        advice = "none"
    return {
        "pattern": planner.pattern.value,
        "advice": advice,
        "units": int(planner.running.sum()),
        "last_year": planner.last_year(),
        "failures": bare.failures,
        "failures_lower": bare.lower,
        "failures_upper": bare.upper,
        "failure_cost": bare.failures * terms.failure_cost,
        "spares": bare.spares,
        **policy._asdict(),
        "planned_replacements": planned.planned,
        "failures_with_plan": planned.failures,
        "spares_with_plan": planned.spares,
    }
