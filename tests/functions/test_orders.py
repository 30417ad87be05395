"""The ORDERS_ functions, on logs small enough to work out by hand and on simulated plants."""

import datetime
import math

import numpy as np
import pytest
from scipy import stats

import xlreliability as xr
from tests.models.plant.simulation import DAY_ONE, YEAR, cost_rate, future, plant
from xlreliability.cells.values import CellError, as_grid, errors_in
from xlreliability.errors import ReliabilityError
from xlreliability.functions import FUNCTIONS

AGES = {"time_basis": "ages"}
COSTS = [["seal", 1, 8, 60]]


def dated(*rows):
    """Rows whose times and restorations are days from the start."""
    padded = [[*row, *[None] * (7 - len(row))] for row in rows]
    return [[a, DAY_ONE + t, k, p, r and DAY_ONE + r, *rest] for a, t, k, p, r, *rest in padded]


LOG = dated(
    ("A", 0, "Corrective", "seal", 1, None, 100),
    ("A", 0.5, "Corrective", "Seal ", 2, None, 50),  # the same outage
    ("A", 1, "Breakdown", "belt", None, 24, 30),  # another part, in the same stop
    ("a", 30, "Preventive", "seal", 30.5, None, 20),
    ("B", 40, "Inspection", None, 41, None, 5),
    ("B", 50, "Corrective", "seal", None, 12),
    ("A", 100, None, "seal"),
)


def test_a_small_log_by_hand():
    whole = xr.orders_summary(LOG)
    uptime = 24 * (200 - 2 - 0.5 - 0.5)
    assert (whole.assets, whole.failures, whole.cost, whole.merged_orders, whole.other_orders) == (2, 4, 205, 1, 1)
    assert (whole.downtime, whole.mttr, whole.mtbf) == pytest.approx((48 + 12, (48 + 24 + 12) / 3, uptime / 4))
    assert whole.mtbf_lower == pytest.approx(2 * uptime / stats.chi2.ppf(0.95, 10))
    assert whole.downtime_ratio == pytest.approx(20 / (20 + uptime / 4))
    assert (whole.failed_lives, whole.suspended_lives) == (1, 2)
    assets, parts = xr.orders_by_asset(LOG), xr.orders_by_part(LOG)
    assert [assets.row("A")[key] for key in ("failures", "cost", "main_part")] == [3, 200, "seal"]
    assert parts.column("part") == ["seal", "belt", "(no part named)"]
    assert parts.column("downtime") == pytest.approx([32 + 12, 16, 0])


def test_units_are_converted():
    hours = xr.orders_summary(LOG)
    assert xr.orders_summary(LOG, {"time_unit": "days"}).mtbf == pytest.approx(hours.mtbf / 24)
    minutes = [[*row[:5], row[5] and 60 * row[5], row[6]] for row in LOG]
    assert xr.orders_summary(minutes, {"downtime_unit": "min"}).mttr == pytest.approx(hours.mttr)


def test_dates_may_be_text_or_pythons_under_a_header():
    times = ["2022-01-01", "11.01.2022 12:00", datetime.datetime(2022, 1, 21)]
    assert xr.orders_summary([["Asset", "Date"], *(["A", time] for time in times)]).exposure == 480


def test_the_records_limits():
    whole = xr.orders_summary(LOG, {"record_start": DAY_ONE + 20, "record_end": DAY_ONE + 60})
    assert (whole.failures, whole.orders_outside, whole.cost) == (1, 4, 25)
    assert whole.exposure == pytest.approx(24 * 79)
    assert xr.orders_summary(dated(("A", 0), ("A", 9.5)), {"record_end": DAY_ONE + 9}).failures == 2


def test_assets_with_no_order_add_running_time_and_no_failures():
    alone = xr.orders_summary(LOG)
    for more in (xr.orders_summary(LOG, {"fleet_size": 4}), xr.orders_summary(LOG, None, ["b", "C", "D"])):
        assert (more.assets, more.never_failed, more.failures) == (4, 2, 4)
        assert more.exposure == pytest.approx(alone.exposure + 2 * 2400)


def test_a_meter_is_watched_from_its_first_reading():
    log = [["A", 5000, ""], ["A", 5300, ""], ["A", 5900, "end"], ["B", 800, ""], ["B", 1000, "end"]]
    whole = xr.orders_summary(log, {"time_basis": "meter readings", "time_unit": "km"})
    assert (whole.failures, whole.exposure, whole.mtbf, whole.downtime_ratio) == (3, 1100, 1100, None)
    assert xr.orders_plan(log, {"time_basis": "meter readings", "time_unit": "km"}).column("failures") == [None]
    plan = xr.orders_plan(log, {"time_basis": "meter readings", "time_unit": "km", "yearly_use": 5500})
    assert plan.column("failures") == pytest.approx([10])


def test_ages_give_what_the_fleet_functions_give():
    rng = np.random.default_rng(0)
    log = [[n, float(t), "failure"] for n in range(9) for t in np.ceil(90 * rng.uniform(size=n % 5) ** 0.5)]
    log += [log[0], *([n, 90.0 + n, "end"] for n in range(9))]
    columns = [row[0] for row in log], [row[1] for row in log], [row[2] == "failure" for row in log]
    assert xr.orders_summary(log, AGES).trend_p_value == pytest.approx(xr.fleet_trend(*columns).p_value)
    for name in ("time", "mcf", "lower"):
        assert xr.orders_mcf(log, AGES).column(name) == pytest.approx(xr.fleet_mcf(*columns).column(name))


def test_the_fit_and_the_plot_are_those_of_the_lives():
    orders, _, _ = plant(np.random.default_rng(1), 6, 5000, 2, 3 * YEAR)
    lives = xr.event_lives([row[0] for row in orders], [24 * row[1] for row in orders])
    data = lives.column("life"), lives.column("failed")
    fit, row, plot = (
        xr.life_fit(*data, bounds="adjusted"),
        xr.orders_by_part(orders).row("Seal"),
        xr.orders_plot(orders),
    )
    for name in ("scale", "shape"):
        expected = [fit.row(name)[column] for column in ("estimate", "lower", "upper")]
        assert [row[name], row[f"{name}_lower"], row[f"{name}_upper"]] == pytest.approx(expected)
    assert plot.column("cdf") == pytest.approx(xr.plot_positions(*data).column("cdf"))
    band = xr.life_p_bounds(plot.column("time"), *data, bounds="adjusted")
    assert plot.column("upper") == pytest.approx(1 - band.lower, rel=2e-3)


def test_order_types_are_asked_about_once_with_their_counts():
    log = dated(("A", 0, "PM01"), ("A", 5, "PM01"), ("A", 7, "PM010"), ("A", 9, "Repair"))
    with pytest.raises(ReliabilityError, match=r"PM01 \(2\), PM010 \(1\); list each"):
        xr.orders_summary(log)
    whole = xr.orders_summary(log, {"failure_types": "x; pm01", "planned_types": "PM010", "other_types": "repair"})
    assert (whole.failures, whole.planned_replacements, whole.other_orders) == (2, 1, 1)


@pytest.mark.parametrize(
    ("log", "settings", "reason"),
    [
        (dated(("A", 0), ("A", 5, None, None, 4)), {}, "restored in row 2 is before"),
        (dated(("A", 0), ("A", 5, "end"), ("A", 6)), {}, "row 3 is after the row that ends"),
        ([["A", 250], ["A", 700]], {}, "row 1 is no date.*time_basis"),
        ([["A", DAY_ONE], ["A", "03/04/2022"]], {}, "row 2 is the text.*Text to Columns"),
        ([["A", DAY_ONE], [None, DAY_ONE + 1]], {}, "asset in row 2 is blank"),
        (LOG, {"time_unit": "km"}, "but the times are dates"),
        (LOG, {"new_at_start": "yes"}, "record_start is empty"),
        (LOG, {"record_start": DAY_ONE + 200}, "no order lies between"),
        (LOG, {"fleet_size": 1}, "2 assets are named"),
        (LOG, {"chosen_part": "cog"}, "no order names"),
        (LOG, {"start": 1}, 'the label "start"'),
    ],
)
def test_a_fault_is_named(log, settings, reason):
    with pytest.raises(ReliabilityError, match=reason):
        xr.orders_summary(log, settings)


STEADY = [("A", 10 * n, None, None, None, 3) for n in range(60)]


@pytest.mark.parametrize(
    ("log", "settings", "doubt"),
    [
        (dated(*STEADY, ("A", -7000)), {}, "no order from 2002-11-02 to 2022-01-01"),
        (dated(*STEADY, ("A", 3, None, None, None, 900)), {}, "900 h of downtime"),
        (dated(*STEADY), {"time_basis": "meter readings"}, "could be a date"),
        ([[n % 3, 12000 + 100 * n] for n in range(30)], {}, "If their times are no dates"),
        ([[n % 3, 12000 + 100 * n] for n in range(30)], AGES, "already in use"),
        ([[n % 5, 100 * n + 50] for n in range(15)], AGES, "stop at a failure"),
        (dated(*(("A", n, None, f"leak {n}") for n in range(30))), {}, "like descriptions"),
    ],
)
def test_a_likely_misreading_is_warned_of(log, settings, doubt):
    assert doubt in xr.orders_summary(log, settings).warning
    assert xr.orders_summary(dated(*STEADY)).warning is None


def test_the_plan_finds_a_known_truth():
    rng = np.random.default_rng(3)
    orders, settings, ages = plant(rng, 400, 30000, 3, 4 * YEAR, new=True)
    row = xr.orders_plan(orders, settings, costs=COSTS).row("Seal")
    rates = {age: cost_rate(age, 30000, 3, 1, 8) for age in (*range(8000, 20000, 100), math.inf)}
    best = min(rates, key=rates.get)
    assert (row["advice"], row["units"]) == ("replace by age", 400)
    assert row["age"] == pytest.approx(best, rel=0.05)
    assert row["saving_at_lower"] < (rates[math.inf] - rates[best]) * 400 * YEAR < row["saving_at_upper"]
    assert row["overdue"] == np.sum(ages >= row["age"])
    due = xr.orders_due(orders, settings, costs=COSTS)
    assert due.column("age") == pytest.approx(np.sort(ages)[::-1])
    assert due.column("due") == pytest.approx(settings["record_end"] + (row["age"] - np.sort(ages)[::-1]) / 24)
    assert row["failures"] == pytest.approx(future(rng, ages, 30000, 3, YEAR, runs=100)[0].mean(), rel=0.08)
    assert 0.93 < np.mean(future(rng, ages, 30000, 3, 60 * 24, runs=500)[0] <= row["spares"]) < 0.995


def test_no_age_is_advised_for_a_trend_or_for_whole_assets():
    shortening = dated(*((a, 900 * ((n + a / 7) / 25) ** 0.6, None, "seal") for a in range(6) for n in range(1, 25)))
    assert xr.orders_by_part(shortening).row("seal")["shape_lower"] > 1
    assert [xr.orders_plan(shortening, costs=COSTS).row("seal")[key] for key in ("pattern", "age")] == ["trend", None]
    orders, settings, _ = plant(np.random.default_rng(4), 10, 4000, 3, 3 * YEAR, part=None)
    row = xr.orders_plan(orders, settings, costs=[["(whole asset)", 1, 8]]).row("(whole asset)")
    assert (row["pattern"], row["age"]) == ("no part named", None)
    assert row["failures"] == pytest.approx(len(orders) / 3)


@pytest.mark.parametrize(("rounding", "scale"), [("D", 100), ("M", 2000)])
def test_rounded_dates_are_not_taken_for_wear_out(rounding, scale):
    def row(shape, scale):
        orders, _, _ = plant(np.random.default_rng(7), 15, scale, shape, 30 * scale)
        days = np.datetime64("1899-12-30") + np.array([order[1] for order in orders]).astype(int)
        rounded = days.astype(f"datetime64[{rounding}]").astype("datetime64[D]").tolist()
        return xr.orders_by_part([[o[0], day, *o[2:]] for o, day in zip(orders, rounded, strict=True)]).row("Seal")

    random = row(1, scale)
    assert (random["shape_lower"] > 1, random["pattern"]) == (True, "times too coarse")
    assert row(3, 2 * scale)["pattern"] == "wear-out"


def test_a_part_is_not_put_on_assets_that_never_had_it():
    rng = np.random.default_rng(5)
    belts, settings, _ = plant(rng, 10, 4000, 3, 3 * YEAR, part="belt")
    settings["fleet_size"] = 200
    assert xr.orders_plan(belts, settings).row("belt")["units"] == 10
    assert xr.orders_plan(belts, settings | {"same_parts": "yes"}).row("belt")["units"] == 200


def test_equal_assets_are_seldom_marked_and_a_bad_one_is():
    rng = np.random.default_rng(6)
    plants = [plant(rng, 30, 3000, 1, 3 * YEAR)[0] for _ in range(60)]
    assert sum(xr.orders_summary([row[:2] for row in orders]).worse_assets > 0 for orders in plants[:-1]) <= 6
    bad = [["bad", *row[1:]] for row in plant(rng, 1, 700, 1, 3 * YEAR)[0]]
    table = xr.orders_by_asset(plants[-1] + bad)
    assert (table.row("bad")["worse"], sum(table.column("worse"))) == (1, 1)


def test_a_table_that_is_cut_keeps_the_leaders_of_each_ranking():
    log = dated(
        *((n, day, None, None, None, 1, 1) for n in range(9) for day in range(0, 50, 10)), ("dear", 3, *[None] * 4, 900)
    )
    assert "dear" in xr.orders_by_asset(log, rows=3).column("asset")


def test_a_list_that_is_changed_in_place_is_read_again():
    log = dated(("A", 0), ("A", 10))
    assert xr.orders_summary(log).exposure == 240
    log[1][1] += 10
    assert xr.orders_summary(log).exposure == 480


def random_case(rng):
    """A small log with every kind of row, and any settings."""

    def pick(*options):
        return options[rng.integers(len(options))]

    basis = pick("dates", "dates", "ages", "meter readings")
    zero, parts = DAY_ONE * (basis == "dates"), pick([None], ["seal"], ["seal", "belt", None])
    kinds = pick(["failure"], ["other"], ["failure"] * 6 + ["planned", "other", "installed", "start"])
    log = [
        [
            pick("A", "B", 7.0),
            zero + pick(0, 30, rng.uniform(0, 99)),
            pick(*kinds),
            pick(*parts),
            None,
            pick(None, 0.0, 9.0),
            pick(None, -5.0, 8.0),
        ]
        for _ in range(pick(1, 2, 4, 12, 40))
    ]
    log += [["C", zero + pick(0, 99.0), "end", *[None] * 4]] * pick(0, 1)
    settings = {
        "time_basis": basis,
        "time_unit": pick("h", "years", "km" if not zero else "days"),
        "record_start": pick(None, None, zero, zero + 40),
        "record_end": pick(None, None, zero + 60, zero + 900),
        "new_at_start": pick("no", "no", "yes"),
        "fleet_size": pick(None, 6.0),
        "same_parts": pick(None, "yes", "no"),
    }
    return log, [list(pair) for pair in settings.items()]


@pytest.mark.parametrize("seed", range(4))
def test_any_log_gets_whole_tables_or_one_reason(seed):
    rng = np.random.default_rng(seed)
    for _ in range(25):
        case = random_case(rng)
        results = {name: f.evaluate(*case) for name, f in FUNCTIONS.items() if name.startswith("ORDERS_")}
        results["ORDERS_PLAN"] = FUNCTIONS["ORDERS_PLAN"].evaluate(*case, None, None, COSTS)
        if isinstance(refusal := results["ORDERS_SUMMARY"], CellError):
            assert "itself failed" not in refusal.reason, case
            assert "too large" not in refusal.reason, case
            assert all(result == refusal for result in results.values()), case
            continue
        assert [error for result in results.values() for error in errors_in(result)] == [], case
        for table in ("ORDERS_BY_ASSET", "ORDERS_BY_PART"):
            for column, label in enumerate(("failures", "downtime", "cost"), 1):
                total = sum(row[column] or 0 for row in as_grid(results[table])[1:])
                assert total == pytest.approx(dict(refusal)[label] or 0), case
