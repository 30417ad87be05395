import numpy as np
import pytest
from pytest import approx
from scipy import integrate, optimize, stats

from tests.templates.books import Calculated, address, example
from xlreliability.templates.maintenance_plan.register import EXAMPLE

NAME = "maintenance-plan"


def part(name="Seal", scale=1000, shape=2, units=10, age=0, lead=730, costs=(1, 5), stock=None, hours=None):
    return (name, scale, shape, units, age, 10, lead, *costs, stock, None, hours)


def failure_times(scale, shape, age, until, size, replace_at=np.inf, not_before=0):
    """Simulated histories of one unit's place, padded with infinity. No planned replacement precedes `not_before`."""
    rng = np.random.default_rng(5)
    fitted, ages, found = np.full(size, -float(age)), age, []
    while fitted.min() < until:
        fails = fitted + scale * ((ages / scale) ** shape + rng.exponential(size=size)) ** (1 / shape)
        planned = np.maximum(fitted + replace_at, not_before)
        found.append(np.where(fails < planned, fails, np.inf))
        fitted, ages = np.minimum(fails, planned), 0
    return np.array(found)


def least_cover(row, replace_at, spares, histories):
    """The simulated chance that the spares outlast a lead time, at the worst of 25 times in a year."""
    _, scale, shape, units, age, _, lead, *_ = row
    replace_at = np.inf if replace_at == "run to failure" else replace_at
    times = failure_times(scale, shape, age, 8760 + lead, (histories, units), replace_at, lead)
    demands = [((times > start) & (times <= start + lead)).sum(axis=(0, 2)) for start in np.linspace(0, 8760, 25)]
    return [min((demand <= stock).mean() for demand in demands) for stock in spares]


def test_the_plan_is_the_least_cost_by_quadrature():
    book = example(NAME)
    ages, totals = [], np.zeros(5)
    for _, scale, shape, units, _, repair, _, planned, failure, _, stop, _ in EXAMPLE:
        law = stats.weibull_min(shape, scale=scale)

        def cycle(age, scale=scale, shape=shape, planned=planned, failure=failure):
            fails = -np.expm1(-((age / scale) ** shape))
            run = integrate.quad(lambda t: np.exp(-((t / scale) ** shape)), 0, age)[0]
            return (planned + (failure - planned) * fails) / run, fails, run

        best = optimize.minimize_scalar(lambda age: cycle(age)[0], bounds=(1, 2 * scale), method="bounded")
        bare = failure / law.mean()
        pays = best.fun < 0.99 * bare
        rate, fails, run = cycle(best.x) if pays else (bare, 1, law.mean())
        ages.append(approx(best.x, rel=1e-6) if pays else "run to failure")
        up = run / (run + fails * repair + (1 - fails) * stop)
        bare_up = law.mean() / (law.mean() + repair)
        totals += units * np.array([8760 * bare, 8760 * (bare - rate), 8760 * fails / run, 1 - up, 1 - bare_up])
    assert book.table("Plan", "Part")["Replace at, h"] == ages
    units = sum(row[3] for row in EXAMPLE)
    results = [book[f"result_{name}"] for name in ("unplanned_cost", "saving", "planned_failures")]
    results += [units * (1 - book[f"result_{name}availability"]) for name in ("", "unplanned_")]
    assert results == approx(totals, rel=1e-6)
    assert book["result_planned_cost"] == approx(totals[0] - totals[1], rel=1e-6)
    assert book.answer.startswith("Made-up example.")
    assert f"Replacing 5 of the 8 types by age saves {totals[1]:,.0f} a year" in book.answer


def test_next_years_failures_follow_the_age_as_in_a_simulation():
    expected = example(NAME).table("Plan", "Part")["Failures"]
    for (_, scale, shape, units, age, *_), failures in zip(EXAMPLE, expected, strict=True):
        counts = (failure_times(scale, shape, age, 8760, 100_000) <= 8760).sum(axis=0)
        assert failures / units == approx(counts.mean(), abs=4 * stats.sem(counts))


def test_random_failures_have_closed_forms_at_any_running_hours():
    rows = [part(shape=1, age=700, stock=3), part(shape=1, hours=1000, stock=99), part(shape=1, lead=0)]
    book = Calculated(NAME, rows, {"hours_per_year": 4380, "service_level": 0.99})
    assert book.table("Plan", "Part")["Failures"] == approx([43.8, 10, 43.8])
    assert book["result_failure_cost"] == approx(5 * 97.6)
    assert book["result_availability"] == approx(1000 / 1010)
    stocks = stats.poisson.ppf(0.99, [43.8 / 12, 10 / 12])
    assert book.table("Spares", "Part")["Spares to hold"] == [*stocks, 0]
    assert book["result_order"] == stocks[0] - 3
    assert "No planned replacement saves" in book.answer


def test_the_spares_meet_the_service_level_all_year_and_are_not_lavish():
    rows = [
        part("Wears out together", 6000, 8, 20, costs=(1, 1)),
        part("Young", 60000, 3, 30, costs=(1, 1)),
        part("Old", 60000, 3, 30, age=70000, costs=(1, 1)),
        part("Replaced early", 6000, 3, 30, costs=(1, 30)),
        part("Overdue", 6000, 3, 30, age=5000, costs=(1, 30)),
        part("Early failures", 1500, 0.5, 8, lead=2000),
    ]
    book = Calculated(NAME, rows)
    spares = book.table("Spares", "Part")
    for row, age, hold in zip(rows, book.table("Plan", "Part")["Replace at, h"], spares["Spares to hold"], strict=True):
        with_all, with_half = least_cover(row, age, [hold, hold // 2 - 1], 1000)
        assert with_all > 0.94, row
        assert with_half < 0.95, row
    assert spares["Planned within a lead time"] == [0, 0, 0, 0, 30, 0]
    assert spares["Order now"][4] == 30 + spares["Spares to hold"][4]


def test_a_least_saving_of_all_turns_the_plan_off():
    book = Calculated(NAME, inputs={"least_saving": 1})
    assert book["result_planned_cost"] == book["result_unplanned_cost"] == example(NAME)["result_unplanned_cost"]
    assert book["result_spares"] > example(NAME)["result_spares"]


def test_ties_are_all_ranked_and_the_rest_share_a_bar():
    units = [1, 5, 5, 2, 5, 1, 1, 3, 3, 1, 1, 1, 1]
    rows = [part(f"Part {n}", shape=1, units=count) for n, count in enumerate(units)]
    book = Calculated(NAME, [*rows[:2], (None,) * 12, *rows[2:]])
    assert not book.errors
    bars = book.table("Workings", "The chart's bars")
    assert bars["Part"] == [f"Part {n}" for n in (1, 2, 4, 7, 8, 3, 0, 5, 6, 9)] + ["3 others"]
    assert sum(bars["Cost with the plan"]) == approx(sum(units) * 8.76 * 5)
    assert "goes on Part 1, level with 2 others" in book.answer


@pytest.mark.parametrize(
    ("inputs", "told"),
    [
        ({"Register!A8:L15": None}, "No answer. There are no parts yet"),
        ({address(NAME, "part_ages", 2): None}, "No answer. Sheet Register, row 9. Age: type a number of 0 or more"),
        ({address(NAME, "part_names", 1): "Mine"}, "Warning: your data are mixed with 7 rows of the example"),
    ],
)
def test_faults_and_leftovers_are_told(inputs, told):
    book = Calculated(NAME, inputs=inputs)
    assert book.answer.startswith(told)
    assert not book.errors
    assert isinstance(book["result_order"], float) == told.startswith("Warning")


def test_stops_and_lead_times_stay_in_hours_whatever_the_unit():
    hours = Calculated(NAME, [part(scale=2400, age=480)])
    for unit, per_hour in (("days", 1 / 24), ("km", 50)):
        typed = {"time_unit": unit, "hours_per_year": 8760 * per_hour}
        book = Calculated(NAME, [part(scale=2400 * per_hour, age=480 * per_hour)], typed)
        for name in ("failures", "saving", "availability", "spares", "order"):
            assert book[f"result_{name}"] == approx(hours[f"result_{name}"]), (unit, name)
        assert f"Replace at, {unit}" in book.table("Plan", "Part")


@pytest.mark.parametrize(("unit", "told"), [("days", "No answer. The running"), ("km", "Warning: the running")])
def test_a_year_of_hours_is_not_taken_for_another_unit(unit, told):
    assert Calculated(NAME, inputs={"time_unit": unit}).answer.startswith(told)
