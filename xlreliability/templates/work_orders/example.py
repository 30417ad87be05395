"""A simulated plant: twelve pumps over four years, one of which wears out its bearings."""

import datetime
import random
from typing import NamedTuple

from xlreliability.cells.dates import day_number
from xlreliability.templates.kit import Rows


class Part(NamedTuple):
    """Its true Weibull scale and shape, its mean repair in hours, its two costs, and its lead time in days."""

    scale: float
    shape: float
    repair: float
    planned_cost: float
    failure_cost: float
    lead_time: float


PARTS = {
    "Shaft seal": Part(7000, 2.6, 9, 450, 3800, 42),
    "Pump bearing": Part(22000, 1.0, 14, 600, 2600, 14),
    "Impeller": Part(21000, 3.2, 34, 3100, 11500, 90),
    "Coupling": Part(26000, 0.8, 5, 250, 900, 7),
    "Pressure switch": Part(30000, 1.0, 2, 180, 420, 21),
}
PUMPS, BAD_PUMP, BAD_PART, BAD_FACTOR = 12, 7, "Pump bearing", 14
_START, _END = (day_number(datetime.datetime(year, 1, 1)) for year in (2022, 2026))
_RUN_IN, _SEED = 20 * 365, 3


def orders() -> Rows:
    """The log in order of time. Python keeps this random stream the same in every version."""
    chance = random.Random(_SEED)
    rows: list[tuple[str, float, str, str | None, float, None, int]] = []
    for number in range(1, PUMPS + 1):
        pump = f"Feed pump {number}"
        for name, part in PARTS.items():
            scale = part.scale / (BAD_FACTOR if (number, name) == (BAD_PUMP, BAD_PART) else 1)
            now = _START - _RUN_IN
            while (now := now + chance.weibullvariate(scale, part.shape) / 24) < _END:
                began, hours = round(now * 96) / 96, round(4 * part.repair * chance.uniform(0.4, 1.6)) / 4
                now, cost = began + hours / 24, round(part.failure_cost * chance.uniform(0.7, 1.3))
                if began >= _START:
                    rows.append((pump, began, "Corrective", name, now, None, cost))
        for year in range(4):
            began = _START + 365 * year + chance.randrange(60, 300) + 0.375
            rows.append((pump, began, "Inspection", None, began + 2 / 24, None, 150))
    return sorted(rows, key=lambda row: row[1])
