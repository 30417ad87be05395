"""Checks the plan from work orders against simulated plants whose truth is known.

python -m tests.benchmarks.plan [PLANTS]
"""

import math
import sys

import numpy as np

import xlreliability as xr
from tests.models.plant.simulation import DAY_ONE, YEAR, cost_rate, future, plant

COSTS = [["Seal", 1.0, 8.0, 60.0]]
LEAD = 60 * 24
# Assets, scale, shape, years, and whether all was new at the start.
PLANS = [
    (20, 8000, 2.5, 3, False),
    (8, 8000, 2.5, 3, False),
    (100, 40000, 3, 4, True),
    (100, 40000, 3, 4, False),
    (20, 8000, 1, 3, False),
    (8, 12000, 1, 3, False),
    (20, 8000, 0.7, 3, False),
]


def plans(rng, plants):
    print(
        "| Assets, scale, shape, years | Age advised | Of the best saving | Forecast/truth | Year within its bounds | "
        "Spares last (if replaced by age) | Trend found |"
    )
    for assets, scale, shape, years, new in PLANS:
        bare = cost_rate(math.inf, scale, shape, 1, 8)
        best = bare - min(cost_rate(age, scale, shape, 1, 8) for age in scale * np.linspace(0.1, 3, 200))
        kept, forecast, truth, covered, lasted, planned_lasted = ([] for _ in range(6))
        advised = trends = 0
        for _ in range(plants):
            orders, settings, ages = plant(rng, assets, scale, shape, years * YEAR, new)
            row = xr.orders_plan(orders, settings, costs=COSTS).row("Seal")
            year, _ = future(rng, ages, scale, shape, YEAR, runs=40)
            forecast.append(row["failures"])
            truth.append(year.mean())
            trends += row["pattern"] == "trend"
            covered.append(np.mean((row["failures_lower"] <= year) & (year <= row["failures_upper"])))
            lasted.append(np.mean(future(rng, ages, scale, shape, LEAD, runs=40)[0] <= row["spares"]))
            advised += bool(age := row["age"])
            if age and shape > 1:
                kept.append((bare - cost_rate(age, scale, shape, 1, 8)) / best)
                demand, _ = future(rng, ages, scale, shape, LEAD, age, runs=40)
                planned_lasted.append(np.mean(demand <= row["spares_with_plan"]))
        saving, year, spares, by_age = (
            f"{np.mean(each):.0%}" if each else "–" for each in (kept, covered, lasted, planned_lasted)
        )
        print(
            f"| {assets}, {scale:,} h, {shape}, {years}{', all new' * new} | {advised / plants:.0%} | {saving} | "
            f"{np.sum(forecast) / np.sum(truth):.2f} | {year} | {spares} ({by_age}) | {trends / plants:.0%} |"
        )


def peers(rng, plants):
    print("| Assets, shape | Equal assets: some one is marked | One fails three times as often: it is marked |")
    for assets, shape in ((8, 1), (50, 1), (300, 1), (50, 2.5), (8, 0.6), (50, 0.6)):
        scale, false, found = 3000 / math.gamma(1 + 1 / shape), 0, 0
        for _ in range(plants):
            orders, settings, _ = plant(rng, assets, scale, shape, 3 * YEAR)
            false += any(xr.orders_by_asset(orders, settings).column("worse"))
            bad = [["bad", *order[1:]] for order in plant(rng, 1, scale / 3, shape, 3 * YEAR)[0]]
            table = xr.orders_by_asset(orders + bad, settings | {"fleet_size": assets + 1})
            found += bool(bad) and table.row("bad")["worse"]
        print(f"| {assets}, {shape} | {false / plants:.1%} | {found / plants:.0%} |")


def trends(rng, plants):
    """Each of ten assets expects ten failures in three years, at a rate that follows a power law."""
    print("| Power-law shape | Trend found | Age advised |")
    for shape in (1, 1.5, 2.5):
        found = advised = 0
        for _ in range(plants):
            days = [1095 * rng.uniform(size=rng.poisson(10)) ** (1 / shape) for _ in range(10)]
            orders = [[n, DAY_ONE + day, "", "Seal"] for n, own in enumerate(days) for day in own]
            found += xr.orders_summary(orders)["trend"] != "none"
            advised += bool(xr.orders_plan(orders, costs=COSTS).row("Seal")["age"])
        print(f"| {shape} | {found / plants:.1%} | {advised / plants:.1%} |")


if __name__ == "__main__":
    for check in (plans, peers, trends):
        check(np.random.default_rng(1), int(sys.argv[1]) if sys.argv[1:] else 400)
