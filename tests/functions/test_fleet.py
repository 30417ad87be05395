"""The functions for repairable equipment, against slow implementations that follow the definitions."""

import datetime
import math

import mpmath
import numpy as np
import pytest
from scipy import optimize, stats

import xlreliability as xl
from tests.support import assert_error, close, sheet
from xlreliability.cells.event_kinds import kind_named
from xlreliability.cells.values import CellError
from xlreliability.models.fleet import power_law
from xlreliability.models.fleet.lives import lives
from xlreliability.models.fleet.log import EventLog, Kind
from xlreliability.models.fleet.mcf import mean_cumulative
from xlreliability.models.fleet.outages import merge
from xlreliability.models.fleet.spans import first_gaps, spans


def random_log(rng):
    """Rows of asset, time, kind, part and restored, with many ties and overlaps."""
    rows = []
    for asset in "ABCD":
        for _ in range(rng.integers(1, 14)):
            time = int(rng.integers(1, 60))
            kind = str(rng.choice(["failure", "planned", "installed", "other"], p=[0.6, 0.2, 0.1, 0.1]))
            back = None if rng.random() < 0.3 else time + int(rng.integers(0, 9))
            rows.append((asset, time, kind, str(rng.choice(["seal", "belt"])), back))
        if rng.random() < 0.4:
            rows.append((asset, int(rng.integers(60, 70)), "end", None, None))
    return [rows[n] for n in rng.permutation(len(rows))]


def lives_one_by_one(rows, start, end):
    found = []
    for asset, part in {(row[0], row[3]) for row in rows if row[3]}:
        outages = []
        events = [row for row in rows if (row[0], row[3]) == (asset, part) and row[2] != "other"]
        for _, time, kind, _, back in sorted(events, key=lambda row: row[1]):
            if not outages or time > outages[-1]["back"]:
                outages.append({"time": time, "back": time, "failed": 0, "installed": False})
            outage = outages[-1]
            outage["back"] = max(outage["back"], back or time)
            outage["failed"] |= kind == "failure"
            outage["installed"] |= kind == "installed" and time == outage["time"]
        since = None if outages and outages[0]["installed"] else start
        for outage in outages:
            if since is not None:
                found.append((asset, part, since, outage["time"] - since, outage["failed"]))
            since = outage["back"]
        closing = next((row[1] for row in rows if row[0] == asset and row[2] == "end"), end or max(r[1] for r in rows))
        if closing > since:
            found.append((asset, part, since, closing - since, 0))
    return sorted(found)


@pytest.mark.parametrize(("start", "end"), [(0, None), (0, 80), (None, None), (None, 80)])
def test_lives_match_a_walk_through_each_history(start, end):
    rng = np.random.default_rng(1)
    for _ in range(100):
        rows = random_log(rng)
        if start is None:  # a part with nothing but inspections has no known age
            renewed = {(row[0], row[3]) for row in rows if row[2] != "other"}
            rows = [row for row in rows if (row[0], row[3]) in renewed]
        table = xl.event_lives(*map(list, zip(*rows, strict=True)), start, end)
        assert sorted(tuple(row) for row in table[1:] if row[1]) == lives_one_by_one(rows, start, end)


def test_lives_keep_names_as_typed_and_read_plain_order_types():
    table = sheet(
        "EVENT_LIVES",
        ["Asset", "P-1", "p-1 ", "P-1", 7.0],
        ["Hours", 10.0, 30.0, 35.0, 20.0],
        ["Type", "Corrective", "Breakdown repair", "Inspection", "Плановий ремонт"],
    )
    assert table[1:] == [["P-1", "", 10, 20, 1], ["P-1", "", 30, 5, 0], [7, "", 20, 15, 0]]


def test_an_asset_installed_whole_renews_every_part():
    table = xl.event_lives(["A"] * 3, [5, 20, 30], ["installed", None, None], [None, "seal", "belt"], end=40)
    assert [row[1:] for row in table[1:]] == [
        *(["seal", 5, 15, 1], ["seal", 20, 20, 0]),
        *(["belt", 5, 25, 1], ["belt", 30, 10, 0]),
    ]


def test_an_asset_that_never_failed_is_a_suspension():
    assert xl.event_lives(["A", "B"], [10, 25], ["failure", "end"], start=0)[-1] == ["B", None, 0, 25, 0]
    log = EventLog.of(np.array([0, 1]), np.array([10.0, 25]), np.array([Kind.FAILURE, Kind.END]), np.array([0, -1]))
    found = lives(log, 0.0, every_part=True)
    assert (found.part.tolist(), found.life.tolist(), found.running.tolist()) == ([0] * 3, [10, 15, 25], [0, 1, 1])


def test_dates_from_python_give_days():
    days = [datetime.date(2024, 1, 1), datetime.datetime(2024, 1, 11, 12)]
    assert xl.event_lives(["A", "A"], days, end=datetime.date(2024, 1, 31))[1:] == [
        ["A", None, 45292, 10.5, 1],
        ["A", None, 45302.5, 19.5, 0],
    ]
    assert xl.event_lives(["A", "A"], np.array(["2024-01-01", "2024-01-03"], dtype="datetime64[ns]"))[1][3] == 2


def test_an_order_raised_at_the_restoration_joins_it_despite_rounding():
    log = EventLog.of(
        np.zeros(2, np.intp), np.array([45000.5, 45000.6666666667]), restored=np.array([45000 + 2 / 3] * 2)
    )
    assert merge(log).of_row.tolist() == [0, 0]


def test_lives_refusals_name_the_row():
    assets, times = ["Asset", "A", "A"], ["Time", 10.0, 20.0]
    assert_error(sheet("EVENT_LIVES", assets, times, None, None, [None, 12.0, 19.0]), "#NUM!", "row 3 is before its")
    assert_error(sheet("EVENT_LIVES", assets, times, [None, "end", "failure"]), "#NUM!", "row 3 is after the row")
    assert_error(sheet("EVENT_LIVES", assets, times, [None, None, "PM01"]), "#NUM!", 'row 3 is "PM01"')
    assert_error(sheet("EVENT_LIVES", assets, times, None, None, None, None, 15.0), "#NUM!", "row 3 is after the end")
    assert_error(sheet("EVENT_LIVES", assets, times, None, None, None, 15.0), "#NUM!", "row 2 is before start")
    assert_error(sheet("EVENT_LIVES", ["A"], [10.0]), "#NUM!", "no life")
    assert_error(sheet("EVENT_LIVES", ["A"], [10.0], ["inspection"]), "#NUM!", "no life")


@pytest.mark.parametrize(
    ("kind", "texts"),
    [
        ("failure", "Corrective maintenance; BREAKDOWN; Repair; Unplanned; Non-scheduled; Störung; Corretiva; Avería"),
        ("failure", "Аварійний ремонт; Внеплановый ремонт; Позаплановий; Отказ; Коригувальне; не плановый; Awaria"),
        ("planned", "Preventive; Planned repair; Préventif; Плановий ремонт; ППР; Капитальный ремонт; Overhaul"),
        ("other", "Inspection; Preventive inspection; Calibration; Огляд; Плановый осмотр; Inspección"),
        ("end", "End; End of record; censored; Кінець спостереження"),
        (
            None,
            "PM01; replacement; Planned corrective; No fault found; Failure finding; Текущий ремонт; 1; Non failure",
        ),
    ],
)
def test_only_plain_order_types_are_read(kind, texts):
    assert {text: kind_named(text) for text in texts.split("; ")} == dict.fromkeys(texts.split("; "), kind)


def random_fleet(rng, late):
    ends = rng.integers(20, 40, rng.integers(2, 9)).astype(float)
    starts = rng.integers(0, 15, len(ends)) * float(late)
    asset = np.repeat(np.arange(len(ends)), rng.poisson(rng.uniform(0, 6, len(ends))) + (np.arange(len(ends)) == 0) * 5)
    return asset, rng.integers(starts[asset] + 1, ends[asset] + 1).astype(float), starts, ends


@pytest.mark.parametrize("late", [False, True])
def test_mcf_matches_the_sums_over_assets(late):
    rng = np.random.default_rng(2)
    for _ in range(100):
        asset, time, starts, ends = random_fleet(rng, late)
        ages = np.unique(time)
        seen = (starts[:, None] <= ages) & (ages <= ends[:, None])
        counts = np.array([[np.sum((asset == i) & (time == age)) for age in ages] for i in range(len(ends))])
        step = counts.sum(0) / seen.sum(0)
        variance = (np.cumsum(seen * (counts - step) / seen.sum(0), axis=1) ** 2).sum(0)
        curve = mean_cumulative(asset, time, ends, 0.9, starts)
        assert curve.at_risk.tolist() == seen.sum(0).tolist()
        assert curve.mcf == close(np.cumsum(step))
        assert curve.std_error == pytest.approx(np.sqrt(variance), rel=1e-10, abs=1e-14)


def test_mcf_ties_ages_that_differ_by_rounding():
    assert [row[:3] for row in xl.fleet_mcf(["A", "B"], [1300.3 - 1000.1, 300.2])[1:]] == [[close(300.2), 2, 1]]


def test_mcf_of_one_asset_has_no_bounds():
    assert xl.fleet_mcf(["A", "A"], [5, 9])[1:] == [[5, 1, 1, None, None, None], [9, 1, 2, None, None, None]]


@pytest.mark.parametrize("late", [False, True])
def test_power_law_matches_a_search_of_the_full_likelihood(late):
    rng = np.random.default_rng(3)
    for _ in range(8):
        _, time, starts, ends = random_fleet(rng, late)

        def best(shape, time=time, starts=starts, ends=ends):
            def loss(log_scale):
                scale = math.exp(log_scale)
                expected = np.sum((ends / scale) ** shape - (starts / scale) ** shape)
                return expected - np.sum(np.log(shape / scale) + (shape - 1) * np.log(time / scale))

            return optimize.minimize_scalar(loss, (0, 3), tol=1e-12)

        fit = power_law.fit(time, ends, 0.9, starts)
        top = optimize.minimize_scalar(lambda shape: best(shape).fun, bounds=(0.2, 9), options={"xatol": 1e-9})
        assert (fit.shape, fit.scale) == close((top.x, math.exp(best(top.x).x)), 1e-5)
        for bound in filter(None, (fit.shape_lower, fit.shape_upper)):
            assert 2 * (best(bound).fun - top.fun) == close(stats.chi2.ppf(0.9, 1), 1e-8)
        assert fit.p_value == close(stats.chi2.sf(2 * (best(1).fun - top.fun), 1), 1e-6)


def test_fleet_refusals():
    for name in ("FLEET_MCF", "FLEET_TREND"):
        assert_error(sheet(name, ["A", "A"], [5.0, 9.0], [0.0, 1.0]), "#NUM!", "row 2 is after the row that ends")
        assert_error(sheet(name, ["A"], [5.0], [0.0]), "#NUM!", "MTBF_BOUNDS")
    assert_error(sheet("FLEET_TREND", ["A", "A"], [0.0, 9.0]), "#NUM!", "row 1 is a failure at age 0")
    assert_error(sheet("FLEET_TREND", ["A", "B"], [9.0, 9.0]), "#NUM!", "no trend")


@pytest.mark.parametrize("failures", [1, 7, 400])
def test_mtbf_bounds_leave_five_percent_in_each_poisson_tail(failures):
    estimate, lower, upper = xl.mtbf_bounds(1e4, failures)
    assert estimate == 1e4 / failures
    assert float(mpmath.gammainc(failures + 1, 1e4 / lower, regularized=True)) == close(0.05, 1e-12)
    assert float(mpmath.gammainc(failures, 0, 1e4 / upper, regularized=True)) == close(0.05, 1e-12)


def test_mtbf_without_failures_has_only_a_lower_bound():
    none, some = sheet("MTBF_BOUNDS", [1000.0, 1000.0], [0.0, 4.0])
    assert [isinstance(cell, CellError) for cell in none] == [True, False, True]
    assert (none[1], some[0]) == close((1000 / math.log(20), 250))


@pytest.mark.parametrize("end", [None, 3700])
def test_trend_follows_the_textbook_formulas(end):
    ages = np.array([1200, 2100, 2700, 3100, 3400, 3600])
    used, last = (ages, end) if end else (ages[:-1], 3600)
    u = (used.mean() - last / 2) / (last / np.sqrt(12 * len(used)))
    shape = 6 / np.log(last / ages).sum()
    rate = 6 / last**shape
    expected = [u, 2 * stats.norm.sf(abs(u)), shape, rate ** (-1 / shape), 1 / (rate * shape * last ** (shape - 1))]
    result = xl.trend_test(ages[::-1], end)
    assert list(result) == ["laplace_u", "p_value", "shape", "scale", "current_mtbf", "unbiased_shape"]
    assert list(result.values()) == close([*expected, shape * (5 if end else 4) / 6], 1e-12)
    assert xl.trend_test(np.diff(ages, prepend=0), end, True) == result


def test_trend_reads_gaps_whose_sum_is_rounded():
    assert dict(sheet("TREND_TEST", [0.1, 0.2, 0.0], 0.3, True))["shape"] == close(3 / math.log(3))
    assert xl.trend_test([10, 30]).unbiased_shape is None


def test_trend_refusals():
    assert_error(sheet("TREND_TEST", ["age", 10.0, 50.0], 40.0), "#NUM!", "row 3 is after end_time")
    assert_error(sheet("TREND_TEST", [10.0]), "#NUM!", "later end_time")
    assert_error(sheet("TREND_TEST", [0.0, 10.0]), "#NUM!", "row 1")
    assert_error(sheet("TREND_TEST", [5.0, 10.0], None, "perhaps"), "#VALUE!", "TRUE or FALSE")


def steady_log(rng, assets=10, orders=40):
    asset = np.repeat(np.arange(assets), orders)
    return asset, rng.uniform(0, 1000, len(asset))


def test_only_a_long_silence_shortens_a_record():
    rng = np.random.default_rng(4)
    for _ in range(100):
        found = spans(EventLog.of(*steady_log(rng)))
        assert not (found.late | found.early).any()
    asset, time = steady_log(rng)
    time[asset == 2] /= 2
    found = spans(EventLog.of(asset, time))
    assert np.flatnonzero(found.early).tolist() == [2]
    assert found.ends[[2, 3]].tolist() == [time[asset == 2].max(), time.max()]
    assert not spans(EventLog.of(asset, time), trim=False).early.any()


def test_meter_readings_are_told_from_ages_by_their_first_gaps():
    asset, time = steady_log(np.random.default_rng(5))
    assert first_gaps(EventLog.of(asset, time)) is None
    assert first_gaps(EventLog.of(asset, time + 5000)) == close((5025, 25), 0.2)
