import numpy as np
import pytest
from pytest import approx
from scipy import stats

from xlreliability import life_subsets, life_summary, plot_points, table_rows
from xlreliability.errors import ReliabilityError


def scipy_fit(failures, suspensions=(), **more):
    shape, _, scale = stats.weibull_min.fit(stats.CensoredData(failures, right=suspensions, **more), floc=0)
    return approx([scale, shape], rel=2e-4)


def test_the_summary_counts_units_and_not_rows():
    summary = life_summary([5, 7, 9, 20], [1, 1, 0, 0], [2, 3, 4, 0], [0, 1, 2, 3], [None, 6, 6, None])
    assert list(summary.values()) == [5, 4, 9, 7, 3, 0, 0, None, None]


def test_modes_follow_the_status_and_a_blank_is_one_more():
    times = np.arange(1.0, 11) ** 1.3
    modes = ["S", "W", "s ", None, "W", "S", None, "W", "S", "planned"]
    table = life_subsets(times, [1] * 8 + [0, 0], modes=modes)
    assert [row[:4] for row in table[1:]] == [["mode", "S", 3, 7], ["mode", "W", 3, 7], ["mode", "(blank)", 2, 8]]
    assert table[1][4:6] == scipy_fit(times[[0, 2, 5]], np.delete(times, [0, 2, 5]))


def test_a_unit_taken_by_another_mode_between_inspections_is_suspended_midway():
    table = life_subsets([4, 6, 9, 8, 12], [1, 1, 1, 1, 0], last_good=[2, None, 7, 4, None], modes=list("aaab "))
    assert table[1][4:6] == scipy_fit([6], [6, 12], interval=[(2, 4), (7, 9)])


def test_modes_that_mark_suspensions_need_a_status():
    with pytest.raises(ReliabilityError, match="row 2 names no failure"):
        life_summary([1, 2, 3], modes=["wear", "suspended", "wear"])
    assert life_summary([1, 2, 3], modes=["A", "B", "C"]).modes == 3


def test_modes_and_groups_share_the_places_and_those_with_most_failures_win():
    groups = [f"g{n}" for n in range(6) for _ in range(n + 1)]
    table = life_subsets(np.arange(1, 22), modes=["a", "b", "b"] * 7, groups=groups, most=5)
    assert table.column("name") == ["b", "a", "g5", "g4", "g3"]


def test_unlike_scales_and_unlike_shapes_are_both_found():
    lives = stats.weibull_min.ppf((np.arange(15) + 0.5) / 15, 3)
    groups = ["a"] * 15 + ["b"] * 15
    p = [life_summary([*lives, *other], groups=groups).groups_p for other in (lives, 2 * lives, lives**4)]
    assert (p[0] > 0.9, p[1] < 0.001, p[2] < 0.001) == (True, True, True)


@pytest.mark.parametrize("groups", [2, 30])
def test_like_groups_are_told_apart_no_more_often_than_the_level(groups):
    rng = np.random.default_rng(groups)
    names = [n % groups for n in range(30)]
    p = np.array([life_summary(rng.weibull(1.5, 30), groups=names).groups_p for _ in range(200)])
    assert (p < 0.1).sum() < stats.binom.isf(0.001, 200, 0.1)


def test_each_group_gets_its_number_of_points():
    times = [*range(1, 31), 40, 50, 60]
    table = plot_points(times, [1] * 32 + [0], groups=["a"] * 30 + ["b"] * 2 + ["c"], points=4)
    assert table.column("name") == list("aaaabbbbcccc")
    assert table.column("time")[3:] == [30, 40, 50, 50, 50, *[None] * 4]
    assert table.column("cdf")[:4] == approx([(time - 0.3) / 30.4 for time in table.column("time")[:4]])
    assert table[1][3:] == scipy_fit(range(1, 31))


def test_rows_beyond_a_table_are_empty():
    assert table_rows([["a", "b"], [1, 2], [3, 4]], [3, 1], 2) == [[3, 4], [None, None], ["a", "b"], [1, 2]]
