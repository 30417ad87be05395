"""The accelerated-test template, against R's survreg and the Arrhenius relation."""

import math

import pytest

from tests.functions.test_stress_tests import CELSIUS, FAILED, HOURS, SURVREG, VOLTS
from tests.support import close
from tests.templates.books import Calculated, example

NAME = "accelerated-test"
ENERGY, B10_AT_50 = 0.7017943939967, 23706.28720631  # survreg on the temperature alone
ONE = [(t, "F" if f else "S", None, c) for t, f, c in zip(HOURS.tolist(), FAILED, CELSIUS.tolist(), strict=True)]
TWO = [(*row, volts) for row, volts in zip(ONE, VOLTS.tolist(), strict=True)]


def factor(cool, hot):
    return math.exp(ENERGY * 11604.518 * (1 / (cool + 273.15) - 1 / (hot + 273.15)))


def test_the_example_finds_what_was_simulated():
    book = example(NAME)
    assert book.answer.startswith("Simulated example. At 55 °C")
    assert [book["result_coefficient"], book["result_shape"]] == close([0.7, 2.2], 0.2)


def test_it_gives_b10_in_use_and_says_how_far_beyond_the_data_that_is():
    book = Calculated(NAME, ONE, {"use_stress": 50})
    assert not book.errors
    results = [book[f"result_{name}"] for name in ("b10", "coefficient", "acceleration", "extrapolation", "stress_gap")]
    assert results == close([B10_AT_50, ENERGY, factor(50, 120), B10_AT_50 / 5000, 30], 1e-9)
    for words in ("23,706 h (2.7 years)", "30 °C beyond", "4.74 times the longest", "one shape", "only 10 failures"):
        assert words in book.answer
    levels = book.table("Summary", "The levels")
    assert levels["Level"] == ["80 °C", "100 °C", "120 °C"]
    assert levels["Acceleration factor"] == close([factor(50, hot) for hot in (80, 100, 120)], 1e-9)
    curve = book.table("Workings", "B10 and its band")
    assert curve["life"] == close([B10_AT_50 / factor(50, celsius) for celsius in curve["Stress"]], 1e-9)
    assert [curve["Stress"][0], curve["Stress"][-1]] == [50, 120]


def test_with_no_stress_in_use_it_takes_the_mildest_level_and_says_so():
    book = Calculated(NAME, ONE)
    assert book["result_b10"] == close(B10_AT_50 / factor(50, 80), 1e-9)
    assert "mildest level" in book.answer
    assert "within the stresses and the times" in book.answer


@pytest.mark.parametrize(("law", "z10"), [("lognormal", -1.2815515655446), ("loglogistic", -math.log(9))])
def test_two_stresses(law, z10):
    inputs = {"use_stress": 50, "second_use_stress": 3, "second_stress_unit": "V", "charted_stress": 2}
    book = Calculated(NAME, TWO, inputs | {"distribution": law})
    b0, b1, b2, log_sigma = SURVREG[law][0]
    b10 = math.exp(b0 + b1 * 11604.518 / 323.15 + b2 * math.log(3) + z10 * math.exp(log_sigma))
    assert not book.errors
    assert [book["result_b10"], book["result_second_coefficient"]] == close([b10, b2], 1e-8)
    assert "At 50 °C, 3 V" in book.answer
    assert "30 °C and 2 V beyond" in book.answer
    # Moved to the temperature in use, each level's own B10 lies near the line.
    dots = book.table("Workings", "Each level's own B10")
    assert dots["B10"] == close([b10 * (volts / 3) ** b2 for volts in dots["Stress"]], 0.35)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([(t, None, 3, c) for c, ts in ((80, (900, 910, 925)), (120, (3, 40, 300))) for t in ts], "differ in shape"),
        ([(t * (9 if c == 100 else 1), *rest, c) for t, *rest, c in ONE], "do not follow the chosen relation"),
        ([(t, None, None, c) for c in (80, 120) for t in (100, 300, 500 + c)], "changes life at all"),
    ],
)
def test_it_warns_where_the_model_does_not_suit(rows, words):
    answer = Calculated(NAME, rows).answer
    assert answer.startswith("Warning:")
    assert words in answer


@pytest.mark.parametrize(
    ("rows", "inputs", "words"),
    [
        ([], {}, "no data yet"),
        (ONE[4:8], {}, "only one level, 100"),
        ([*ONE[2:8]], {}, "failures at only one level"),
        ([(*row, 2 * row[3]) for row in ONE], {"relation": "power"}, "collinear"),
        ([*TWO[:11], ONE[11]], {}, "column 2 of stresses in row 19 is blank"),
        (ONE, {"stress_unit": "K"}, "takes °C"),
        (ONE, {"use_stress": 0, "relation": "power"}, "use_stress"),
        (ONE, {"use_stress": -1e9, "relation": "linear"}, "so far from the test"),
        ([(100 + n % 7, None, None, n) for n in range(101)], {}, "more than 100 levels"),
    ],
)
def test_it_gives_the_reason_where_it_has_no_answer(rows, inputs, words):
    book = Calculated(NAME, rows, inputs)
    assert book.answer.startswith("No answer.")
    assert words in book.answer
    assert not isinstance(book["result_b10"], float)
    assert rows or not book.errors
