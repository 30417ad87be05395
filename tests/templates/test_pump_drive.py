import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from tests.templates.books import Calculated, address, example

NAME = "pump-drive"


def maximum_likelihood(times, failed):
    times = np.asarray(times, dtype=float)

    def score(b):
        return 1 / b + np.log(times[failed]).mean() - np.average(np.log(times), weights=times**b)

    shape = optimize.brentq(score, 0.05, 30, xtol=1e-13)
    return ((times**shape).sum() / np.sum(failed)) ** (1 / shape), shape


def test_the_papers_counts():
    book = example(NAME)
    assert (book["result_scale"], book["result_shape"]) == approx((112488.16322060785, 2.4021596038865822))
    law = stats.weibull_min(2.4021596038865822, scale=112488.16322060785)
    assert (book["result_mean_life"], book["result_life"]) == approx((law.mean(), law.isf(0.9)))
    assert book["result_mission_survival"] == approx(law.sf(50000))
    assert (book["result_winding_life"], book["result_winding_mean_time"]) == approx((2213.27, 2102.61), abs=5e-3)
    assert book.answer.startswith("From the counts of 36 failures")
    assert "does not reject it (p = 0.168" in book.answer


def test_table_1_is_the_papers_with_its_exponents_mended():
    table = example(NAME).table("Table 1", "Table 1.")
    assert table["Through"] == [7, 11, 17, 24, 31, 36]
    assert table["Density, 1/h (3)"] == approx(np.array([7.19, 4.11, 6.17, 7.19, 7.19, 5.14]) * 1e-6, rel=2e-3)
    assert table["Failure rate, 1/h (4)"] == approx(np.array([7.19, 5.1, 8.88, 13.6, 21.6, 37]) * 1e-6, rel=3e-3)


def test_the_tests_reject_the_printed_law_and_not_the_fitted_one():
    tests = example(NAME).table("Fit", "Kolmogorov's and")
    assert tests["Trial distribution"][:6] == approx([0.1528, 0.917, 0.370, 15.14, 3, 0.0017], rel=2e-3)
    assert (tests["Fitted distribution"][-1], tests["Trial distribution"][-1]) == ("not rejected", "rejected")
    check = example(NAME).table("Paper check", "The distribution")["Computed"]
    assert check == approx([2.857, 112488, 2.402, 5.05, 0.168, 0.891, 86083, 93588], rel=2e-3)


def test_typed_times_replace_the_counts():
    times = np.random.default_rng(1).weibull(2, 30) * 5000
    book = Calculated(NAME, inputs={address(NAME, "times", 2 * n): t for n, t in enumerate(times.tolist(), 1)})
    assert not book.errors
    assert "raw times of 30 units, all taken as failed" in book.answer
    assert (book["result_scale"], book["result_shape"]) == approx(maximum_likelihood(times, np.full(30, True)))
    assert book.table("Table 1", "Table 1.")["Failures m"] == np.histogram(times, 6)[0].tolist()
    assert book.beside("Table 1", "U of the longest") == approx((times.max() - times.mean()) / times.std(ddof=1))
    ranks = (np.arange(1, 31) - 0.3) / 30.4
    slope, _ = np.polyfit(np.log(np.sort(times)), np.log(-np.log(1 - ranks)), 1)
    assert book.beside("Probability paper", "Weibull: shape (β)") == approx(slope)


def test_running_units_enter_the_fit_and_no_method_that_would_misread_them():
    lives = np.random.default_rng(2).weibull(1.5, 400) * 900
    times, failed = np.minimum(lives, 700), lives < 700
    marks = [("F", "suspended"), (1, 0), (True, False), (" Yes", "s")]
    book = Calculated(NAME, [(t, marks[n % 4][not failed[n]], None) for n, t in enumerate(times.tolist())])
    assert not book.errors
    assert f"{failed.sum()} failures and {400 - failed.sum()} units still running" in book.answer
    assert (book["result_scale"], book["result_shape"]) == approx(maximum_likelihood(times, failed))
    points = book.table("Probability paper", "The points")
    assert points["Time, h"][-1] == times[failed].max()
    assert points["Working P"][-1] == approx(1 - (failed.sum() - 0.3) / 400.4)  # no unit is suspended before it
    assert book["result_pearson_p"] == "not made"
    assert book.table("Table 1", "Table 1.")["Failures m"] == []


def test_counts_beside_raw_times_give_what_repeated_rows_give():
    times, counts = 1e7 * np.arange(1, 13) ** 0.6, np.arange(12) % 4 + 1
    lives = np.repeat(times, counts)
    book = Calculated(NAME, inputs={"times": times.tolist(), "counts": counts.tolist()})
    assert not book.errors
    assert (book["result_scale"], book["result_shape"]) == approx(
        maximum_likelihood(lives / 1e7, lives > 0) * np.array([1e7, 1])
    )
    assert book.table("Table 1", "Table 1.")["Failures m"] == np.histogram(lives, 6)[0].tolist()
    assert book.table("Probability paper", "The points")["Time, h"] == approx(lives)
    assert book.beside("Table 1", "U of the longest") == "not made"
    # The paper's law is still the trial law, and expects no life this long.
    assert book.table("Fit", "Kolmogorov's and")["Trial distribution"][3:] == ["enormous", 3, 0, 0, "rejected"]


def test_a_count_in_only_some_rows_is_refused():
    assert "row 9. Count: type a whole" in Calculated(NAME, inputs={"times": [100, 200, 300], "counts": [2]}).answer


@pytest.mark.parametrize("times", [(100, 250), (100, 250, 400), (1, 2, 3, 4, 5, 6, 7, 9000)])
def test_a_few_times_give_a_law_and_a_caution(times):
    book = Calculated(NAME, [(t, None, None) for t in times])
    assert not book.errors
    assert "only a rough distribution" in book.answer


@pytest.mark.parametrize(
    ("rows", "told"),
    [
        ([], "There are no data"),
        ([(100, None)], "at least two failures"),
        ([(100, "S"), (200, "S")], "at least two failures"),
        ([(100, "F"), (100, "F"), (300, "S")], "at the same time"),
        ([(100, None), (200, None), (300, "S")], "Status: type failed or suspended"),
        ([(100, "F"), (200, "F"), (300, "running")], "Status: type failed or suspended"),
        ([(100, None), ("200 h", None), (300, None)], "Time: type a number above 0"),
    ],
)
def test_times_that_give_no_law_never_fall_back_on_the_papers(rows, told):
    typed = {"times": [row[0] for row in rows], "failed": [row[1] for row in rows]}
    assert told in (Calculated(NAME, inputs=typed) if rows else Calculated(NAME, rows)).answer


def test_counts_with_a_gap_are_refused():
    assert "Start each interval where" in Calculated(NAME, inputs={address(NAME, "interval_starts", 3): 80000}).answer
