"""Warranty returns, against scipy's censored fit and the definitions worked out unit by unit."""

import numpy as np
import pytest
from scipy import optimize, stats

import xlreliability as xr
from tests.support import assert_error, close, sheet

SHIPPED = [400.0, 520.0, 610.0]
RETURNS = [[2.0, 5.0, 7.0], [None, 3.0, 6.0], [None, None, 4.0]]


def simulate(random, lots, size, scale, shape, ahead=0):
    """The triangle, and the returns in each of the periods after it."""
    counts = np.zeros((lots, lots + ahead))
    for lot in range(lots):
        shares = np.diff(
            stats.weibull_min.cdf(np.arange(lots + ahead - lot + 1), shape, scale=np.resize(scale, lots)[lot])
        )
        counts[lot, lot:] = random.multinomial(size, [*shares, 1 - shares.sum()])[:-1]
    return counts[:, :lots], counts[:, lots:].sum(axis=0)


@pytest.mark.parametrize("length", [None, 4])
def test_the_fit_and_the_forecast_follow_their_definitions(length):
    returns, _ = simulate(np.random.default_rng(1), 8, 300, 25, 0.8)
    shipped, cover = [300] * 8 + [200, 100], length or 99  # the last two lots have not yet run
    failures = [(j - i + 1, n) for (i, j), n in np.ndenumerate(returns) if 0 <= j - i < cover]
    left = [size - returns[i, : i + cover].sum() if i < 8 else size for i, size in enumerate(shipped)]

    def survival(t, logs):
        return np.exp(-((np.clip(t, 0, cover) / np.exp(logs[0])) ** np.exp(logs[1])))

    def loss(logs):
        failed = sum(n * np.log(survival(k - 1, logs) - survival(k, logs)) for k, n in failures)
        return -failed - sum(n * np.log(survival(8 - i, logs)) for i, n in enumerate(left))

    logs = optimize.minimize(loss, [3, 0], method="Nelder-Mead", options={"xatol": 1e-9, "fatol": 1e-11}).x
    fit = xr.warranty_fit(shipped, returns, warranty_length=length)
    assert fit.column("estimate")[:2] == close(list(np.exp(logs)), 1e-5)
    due = [
        sum(
            n * (survival(7 - i + m, logs) - survival(8 - i + m, logs)) / survival(8 - i, logs)
            for i, n in enumerate(left)
        )
        for m in range(1, 7)
    ]
    assert xr.warranty_forecast(6, shipped, returns, warranty_length=length).column("expected") == close(due, 1e-5)
    totals = xr.warranty_forecast(6, shipped, returns, warranty_length=length, cumulative=True)
    assert totals.column("expected") == close(list(np.cumsum(due)), 1e-5)


def test_bounds_hold_the_returns_that_come():
    random, held = np.random.default_rng(2), 0
    for _ in range(100):
        returns, coming = simulate(random, 6, 500, 40, 1.5, ahead=12)
        _, _, lower, upper = xr.warranty_forecast(12, [500] * 6, returns, cumulative=True)[-1]
        held += lower <= coming.sum() <= upper
    assert 83 <= held <= 97


@pytest.mark.parametrize("law", ["weibull3", "exponential", "lognormal", "normal", "gamma", "loglogistic"])
def test_every_distribution_forecasts(law):
    returns, coming = simulate(np.random.default_rng(3), 8, 2000, 40, 1.0, ahead=1)
    _, expected, lower, upper = xr.warranty_forecast(1, [2000] * 8, returns, law)[1]
    assert lower < expected < upper
    assert expected == close(coming[0], 0.2 if law != "normal" else 1.0)


def test_a_bad_lot_is_marked_and_the_others_are_not():
    returns, _ = simulate(np.random.default_rng(4), 8, 3000, [40, 40, 15, 40, 40, 200, 40, 40], 1.2)
    assert xr.warranty_lots([3000] * 8, returns).column("verdict") == [
        *["in line"] * 2, "high", *["in line"] * 2, "low", *["in line"] * 2,
    ]  # fmt: skip


def test_like_lots_are_seldom_marked():
    random = np.random.default_rng(5)
    tables = (xr.warranty_lots([800] * 10, simulate(random, 10, 800, 60, 1.3)[0]) for _ in range(100))
    assert sum(set(table.column("verdict")) != {"in line"} for table in tables) <= 8


def test_the_life_table():
    assert xr.warranty_table(SHIPPED, RETURNS)[1:] == [
        [1, 1530, 9, close(9 / 1530)],
        [2, 915, 11, close(1 - 1521 / 1530 * 904 / 915)],
        [3, 393, 7, close(1 - 1521 / 1530 * 904 / 915 * 386 / 393)],
    ]


def test_ranges_as_people_select_them():
    clean = sheet("WARRANTY_FIT", SHIPPED, RETURNS)
    header, padded = [45689.0, 45717.0, 45748.0, None], [[*row, None] for row in RETURNS]
    assert sheet("WARRANTY_FIT", ["Shipped", *SHIPPED, None], [header, *padded, [None] * 4]) == clean
    assert sheet("WARRANTY_FIT", [SHIPPED], [[2.0, "5", 7.0], ["-", 3.0, 6.0], [0.0, "", 4.0]]) == clean
    assert sheet("WARRANTY_FIT", [400.0, None, *SHIPPED[1:]], [RETURNS[0], [None] * 3, *RETURNS[1:]]) == clean
    assert xr.warranty_fit(SHIPPED, np.array(RETURNS, dtype=float))[1] == clean[1]
    assert xr.warranty_fit(400, [2, 5, 7]) == xr.warranty_fit([400], [[2, 5, 7]])


@pytest.mark.parametrize(
    ("shipped", "returns", "words"),
    [
        ([400.0, 8.0, 610.0], RETURNS, ["row 2, column 3", "to 9", "only 8 were shipped"]),
        (SHIPPED, [[2.0, 5.0, 7.0], [3.0, 6.0, None], [4.0, None, None]], ["row 2, column 1", "before"]),
        (SHIPPED[:2], RETURNS, ["shipped in row 3 is blank"]),
        ([400.0, None, 610.0], [RETURNS[0], [None] * 3, RETURNS[2]], ["row 2 is blank", "type 0"]),
        (SHIPPED, [[2.0, 5.5, 7.0]], ["row 1, column 2", "whole number"]),
        (SHIPPED, [[0.0, 0.0, 0.0]], ["no return", "WEIBAYES"]),
        (SHIPPED, [[3.0]], ["too few periods", "exponential"]),
    ],
)
def test_a_fault_is_named_by_its_cell(shipped, returns, words):
    value = sheet("WARRANTY_FIT", shipped, returns)
    assert_error(value, value.code, *words)


def test_blanks_after_the_warrantys_end_are_not_taken_for_survival():
    returns = simulate(np.random.default_rng(6), 8, 900, 40, 1.2)[0].tolist()
    returns = [[n if j - i < 3 else None for j, n in enumerate(row)] for i, row in enumerate(returns)]
    assert_error(sheet("WARRANTY_FIT", [900.0] * 8, returns), "#NUM!", "give 3 as warranty_length")
    shape = xr.warranty_fit([900] * 8, returns, warranty_length=3).row("shape")
    assert shape["lower"] < 1.2 < shape["upper"]
