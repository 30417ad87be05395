import numpy as np
import pytest
from pytest import approx
from scipy import stats

from tests.templates.books import Calculated, address, example
from xlreliability import life_fit
from xlreliability.templates.life_data.data import TABLE, simulated

NAME = "life-data"
TIME_AXIS, SHARE_AXIS = "Time marks", "Share marks"


def pasted(*rows, **inputs):
    """The shipped workbook with these rows in place of its example."""
    columns = {c.name: [row[n] if n < len(row) else None for row in rows] for n, c in enumerate(TABLE.columns)}
    return Calculated(NAME, inputs=columns | inputs)


def marks(book, axis):
    """The numbers that an axis' labels spell, and where they stand."""
    table = book.table("Workings", axis)
    shown = [(label, at) for label, at in zip(table["Label"], table["At"], strict=True) if label.strip()]
    return np.array([(float(label.replace(",", "").rstrip("%")), at) for label, at in shown]).T


def read_off(book, across, up):
    """The times and shares failed that a reader takes from the labels, for these places on the plot."""
    (times, xs), (percents, ys) = marks(book, TIME_AXIS), marks(book, SHARE_AXIS)
    x_line, y_line = np.polyfit(xs, np.log(times), 1), np.polyfit(ys, np.log(-np.log1p(-percents / 100)), 1)
    assert np.exp(np.polyval(x_line, xs)) == approx(times, rel=1e-9, abs=0)
    assert -100 * np.expm1(-np.exp(np.polyval(y_line, ys))) == approx(percents)
    return np.exp(np.polyval(x_line, across)), -np.expm1(-np.exp(np.polyval(y_line, up)))


def test_the_example_agrees_with_r():
    """R's survival package: survreg, and survfit with log-log bounds."""
    book = example(NAME)
    results = [book[f"result_{name}"] for name in ("scale", "shape", "b10", "mean_life")]
    assert results == approx([9526.21272473, 2.02020759883, 3127.13885321, 8440.94445368], rel=1e-9)
    assert book["result_mission_survival"] == approx(np.exp(-((4000 / 9526.21272473) ** 2.02020759883)))
    bounds = book.table("Summary", "The Weibull fit with")
    times, failed, *_ = zip(*simulated(), strict=True)
    adjusted = life_fit(times, failed, bounds="adjusted").row("shape")
    assert (bounds["Lower bound"][1], bounds["Upper bound"][1]) == approx((adjusted["lower"], adjusted["upper"]))
    assert book.beside("Summary", "Shape (β)", 3).startswith("90% adjusted likelihood bounds")
    laws = book.table("Summary", "The distributions, ranked")
    logliks = {"weibull": -212.30408367, "normal": -212.87275849, "loglogistic": -212.93505609}
    logliks |= {"lognormal": -215.13215723, "exponential": -218.17763132}
    ranked = {
        law: loglik for law, loglik in zip(laws["Distribution"], laws["Log-likelihood"], strict=True) if law in logliks
    }
    assert (list(ranked), ranked) == (list(logliks), approx(logliks))
    steps = list(zip(*book.table("Kaplan-Meier", "Time, h").values(), strict=True))
    assert len(steps) == 21
    assert steps[9][:6] == approx((5779.4, 21, 1, 0.71069759238, 0.55873512264, 0.81843269459))
    assert book.answer.startswith("Simulated example. From 21 failures and 19 suspensions")
    assert (book["result_pattern"], book["result_weibayes_scale"]) == ("wear-out", "not needed")


def test_the_curves_are_the_steps_the_law_and_its_band():
    book = example(NAME)
    law = stats.weibull_min(2.02020759883, scale=9526.21272473)
    times, failed, *_ = map(np.array, zip(*simulated(), strict=True))
    curve = stats.ecdf(stats.CensoredData.right_censored(times, failed != "failed")).sf
    corners = book.table("Workings", "The steps")
    assert corners["Kaplan–Meier"][2::2] == approx(curve.evaluate(corners["Time, h"][2::2]))
    assert corners["Time, h"][-1] == times.max()
    band = book.table("Workings", "Its line and band")
    t, line = read_off(book, band["Across"], band["Weibull fit"])
    assert line == approx(law.cdf(t))
    for side, bound in (("90% band", "At most"), ("Its upper end", "At least")):
        assert read_off(book, [], band[side])[1] == approx(1 - np.array(band[bound]))


@pytest.mark.parametrize(
    ("scale", "shape", "units", "pattern"),
    [(2e-9, 0.4, 30, "early failures"), (500, 1, 1500, "random"), (3e12, 9, 12, "wear-out"), (80, 1, 5, "too few")],
)
def test_the_plot_reads_true_at_any_scale_and_the_shape_is_judged(scale, shape, units, pattern):
    ranks = (np.arange(1, units + 1) - 0.3) / (units + 0.4)
    times = stats.weibull_min.ppf(ranks, shape, scale=scale)
    book = pasted(*zip(times.tolist()))
    assert not book.errors
    assert book["result_pattern"].startswith(pattern)
    assert "all taken as failed" in book.answer
    points = book.table("Workings", "The points")
    assert 0 <= min(points["Across"] + points["Up"]) < max(points["Across"] + points["Up"]) <= 1
    t, share = read_off(book, points["Across"], points["Up"])
    assert share == approx(stats.weibull_min.cdf(t, shape, scale=scale))
    assert (t[0], t[-1], len(set(t))) == approx((times[0], times[-1], min(units, 100)), rel=1e-9, abs=0)
    assert {1, 10, 63.2, 90} <= set(marks(book, SHARE_AXIS)[0])
    assert len(marks(book, TIME_AXIS)[0]) >= 4


@pytest.mark.parametrize("failures", [0, 1])
def test_with_no_fit_there_is_the_weibayes_bound_and_no_error(failures):
    book = pasted((800, "S", 4), (1200, failures, 1), assumed_shape=2, confidence_level=0.95)
    bound = np.sqrt(2 * (4 * 800**2 + 1200**2) / stats.chi2.ppf(0.95, 2 * failures + 2))
    assert (book["result_weibayes_scale"], book["result_weibayes_b10"]) == approx(
        (bound, bound * np.log(10 / 9) ** 0.5)
    )
    assert (book["result_scale"], book["result_pattern"]) == ("no fit", "too few data to tell")
    assert f"the scale is at least {bound:,.0f} h" in book.answer
    assert not any(hasattr(value, "code") for value in book.result.values.values())


def test_pasted_text_headings_gaps_and_counts_are_read_as_the_functions_read_them():
    messy = [("Hours", "Status", "Units"), ("1 559", " Failed ", "2"), (None,), ("400,5", True, 1), (" 3000", "n", 2)]
    book = pasted(*messy, (9000, "censored", 0))
    shape, _, scale = stats.weibull_min.fit(stats.CensoredData([1559, 1559, 400.5], right=[3000, 3000]), floc=0)
    assert (book["result_scale"], book["result_shape"]) == approx((scale, shape), rel=1e-4)
    assert book.answer.startswith("From 3 failures and 2 suspensions")
    assert book.beside("Workings", "Longest time") == 3000


def test_a_log_beyond_the_room_is_plotted_from_kaplan_meier():
    rows = [(float(hours), "F", 3) for hours in range(1, 2601)]
    book = Calculated(NAME, rows)
    assert not book.errors
    assert book.answer.startswith("From 7,800 failures")
    points = book.table("Workings", "The points")
    t, share = read_off(book, points["Across"], points["Up"])
    assert share == approx(t / 2600)


@pytest.mark.parametrize(
    ("rows", "told"),
    [
        ([(None,)], "There are no data yet"),
        ([(100, "F"), ("200 h", "F")], 'Sheet Data: times in row 9 is "200 h"; give a number'),
        ([(0, "F"), (100, "F"), (200, "F")], "row 8 is a failure at time 0"),
    ],
)
def test_a_log_that_cannot_be_used_gives_its_reason_and_no_figure(rows, told):
    book = pasted(*rows)
    assert book.answer.startswith("No answer.")
    assert told in book.answer
    assert not book.errors
    assert {at for at, value in book.result.values.items() if at.startswith("Summary") and type(value) is float} == {
        address(NAME, name, 1).replace("'", "") for name in ("confidence_level", "assumed_shape", "mission_time")
    }


@pytest.mark.parametrize(
    ("inputs", "told"),
    [
        ({"Data!A8:B10": [[100, "F"], [200, "F"], [300, "S"]]}, "mixed with 37 rows of the example"),
        ({"times": list(range(100, 140))}, "the column Status of sheet Data is still the example's"),
    ],
)
def test_what_is_left_of_the_example_is_told_on_every_sheet(inputs, told):
    book = Calculated(NAME, inputs=inputs)
    for text in (book.answer, book["Data!A3"], book["'Kaplan-Meier'!A3"]):
        assert text.startswith("Warning: ")
        assert told in text
