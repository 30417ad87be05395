"""Turnbull's estimate, against closed forms and the conditions for a maximum."""

import numpy as np
import pytest
from scipy.optimize import isotonic_regression

import xlreliability as xl
from tests.models.life.data import late_log
from tests.support import close


def inspections(seed, rows):
    """Exact, interval-censored and suspended rows on whole ages; every other sample has late entries."""
    random = np.random.default_rng(seed)
    entry = random.integers(0, 8, rows) * (random.random(rows) < 0.5) * (seed % 2)
    lower = entry + random.integers(0, 12, rows)
    failed = random.random(rows) < 0.7
    failed[0] = True
    times = lower + np.where(failed, random.integers(0, 6, rows), 0)
    times[0] += times[0] == lower[0]
    return np.maximum(times, entry + 1), failed, entry, lower


@pytest.mark.parametrize("seed", range(60))
def test_no_change_of_the_hazard_at_any_age_raises_the_likelihood(seed):
    """The log-likelihood is concave in the hazards, so these conditions make the curve the highest."""
    times, failed, entry, last_good = inspections(seed, [4, 12, 60][seed % 3])
    table = xl.kaplan_meier(times, failed, entry=entry, last_good=last_good)
    ages = np.arange(0.5, times.max() + 0.1, 0.5)  # a whole age, or the time between two
    staying = np.ones(len(ages))
    staying[np.searchsorted(ages, table.column("time"))] = 1 - np.divide(*map(table.column, ("failures", "at_risk")))
    assert np.cumprod(staying)[np.searchsorted(ages, table.column("time"))] == pytest.approx(table.column("survival"))
    assert sum(table.column("failures")) == close(failed.sum(), 1e-9)

    start = np.where(failed, np.where(last_good == times, times - 0.5, last_good), times)[:, None]
    outlived = ((entry[:, None] < ages) & (ages <= start)).sum(axis=0)
    within = ((start < ages) & (ages <= times[:, None]))[failed]
    through = np.where(within, staying, 1).prod(axis=1)
    score = (through / (1 - through)) @ within - outlived
    assert score.max() < 1e-6
    assert np.abs(score[staying < 1]).max() < 1e-6


def test_one_inspection_each_gives_the_isotonic_regression():
    random = np.random.default_rng(0)
    ages = np.sort(random.uniform(0, 200, 300))
    failed = 100 * random.weibull(2, 300) <= ages
    table = xl.kaplan_meier(ages, failed, last_good=np.zeros(300))
    levels, first = np.unique(isotonic_regression(failed.astype(float)).x.round(12), return_index=True)
    assert table.column("time") == ages[first[levels > 0]].tolist()
    assert table.column("survival") == pytest.approx(1 - levels[levels > 0], abs=1e-8)


@pytest.mark.parametrize("rows", [30, 3000])
def test_intervals_too_narrow_to_overlap_give_kaplan_meier_with_greenwoods_bounds(rows):
    times, failed, entry = late_log(4, rows)
    narrow = xl.kaplan_meier(times, failed, entry=entry, last_good=times * (1 - 1e-7))
    np.testing.assert_allclose(
        narrow[1:], xl.kaplan_meier(times, failed, entry=entry)[1:], rtol=1e-3 if rows > 30 else 1e-9
    )


def test_inspections_at_common_ages_give_the_binomial_shares():
    table = xl.kaplan_meier([10, 20, 30, 30], [1, 1, 1, 0], [2, 3, 1, 4], last_good=[0, 10, 20, None])
    assert table.column("survival") == close([0.8, 0.5, 0.4], 1e-10)
    points = xl.plot_positions([10, 20, 30, 30], [1, 1, 1, 0], [2, 3, 1, 4], last_good=[0, 10, 20, None])
    assert points.column("cdf") == close([(rank - 0.3) / 10.4 for rank in (2, 5, 6)], 1e-10)


def test_a_long_curve_is_thinned_to_its_own_rows():
    times, failed, _ = late_log(0, 300)
    whole, thinned = xl.kaplan_meier(times, failed), xl.kaplan_meier(times, failed, rows=20)
    assert len({row[0] for row in thinned[1:]}) == 20
    assert all(row in whole for row in thinned)
    assert (thinned[1], thinned[-1]) == (whole[1], whole[-1])


def test_a_failure_among_a_trillion_units_keeps_its_step():
    table = xl.kaplan_meier([1, 2, 9, 9], [1, 0, 1, 0], [1, 1e12, 1, 1], last_good=[None, None, 5, None])
    assert table.column("at_risk") == close([1e12 + 3, 2], 1e-9)
