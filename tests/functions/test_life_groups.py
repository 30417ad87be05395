"""Fits by group and by failure mode."""

import math

import mpmath as mp
import numpy as np
import pytest

import xlreliability as xl
from tests.models.life import oracle
from tests.models.life.data import late_log, parameters
from tests.support import assert_error, close, sheet

TIMES, FAILED, ENTRY = late_log(6, 40)
MODES = np.where(FAILED, np.array(["Seal", "bearing"])[(np.arange(40) % 3 > 0).astype(int)], "").tolist()


def test_each_group_has_its_own_fit():
    groups = ["North", " north", 7, "7"] * 10
    table = xl.life_fit_by(groups, TIMES, FAILED, confidence=0.8, entry=ENTRY)
    assert table.column("group") == ["North", 7]
    rows = np.arange(40) % 4 >= 2
    data = {"times": TIMES[rows], "failed": FAILED[rows], "confidence": 0.8, "entry": ENTRY[rows]}
    fit, b10 = xl.life_fit(**data), xl.life_at_bounds(0.9, **data)
    counts = [FAILED[rows].sum(), (~FAILED[rows]).sum()]
    assert table[2][1:] == [*counts, *parameters(fit), *fit[2][3:], *b10, xl.life_mean(fit), None]


def test_a_group_with_no_fit_stays_with_its_reason():
    table = xl.life_fit_by(list("aabbccd"), [1, 2, 3, 4, 0, 5, 6], [1, 1, 0, 0, 1, 1, 1], [1, 1, 1, 1, 1, 1, 0])
    assert [scale is None for scale in table.column("scale")] == [False, True, True, True]
    for note, words in zip(
        table.column("note")[1:], ("no failures", "there is a failure at time 0", "no units"), strict=True
    ):
        assert words in note


def test_a_group_that_entered_late_falls_back_on_likelihood_bounds():
    table = xl.life_fit_by(list("aaabbb"), [3, 5, 9] * 2, entry=[0, 0, 0, 0, 0, 1], bounds="adjusted")
    assert table.row("a")["b10_lower"] == xl.life_at_bounds(0.9, [3, 5, 9], bounds="adjusted").lower
    assert table.row("b")["note"].startswith("likelihood bounds")


def test_a_faulty_row_is_named_by_its_place_in_the_whole_log():
    result = sheet("LIFE_FIT_BY", list("abab"), [3.0, 5.0, 9.0, 4.0], None, None, None, [0.0, 0.0, 0.0, 6.0])
    assert_error(result, "#NUM!", "entry in row 4")


@pytest.mark.parametrize("law", ["weibull", "exponential", "lognormal", "normal", "gamma", "loglogistic"])
def test_modes_make_the_whole_unit(law):
    table = xl.life_fit_modes(TIMES, MODES, law=law, entry=ENTRY)
    assert table.column("mode") == list(dict.fromkeys(filter(None, MODES)))
    fits = [parameters(xl.life_fit(TIMES, np.equal(MODES, row[0]), law=law, entry=ENTRY)) for row in table[1:]]
    assert [row[3 : 3 + len(fits[0])] for row in table[1:]] == fits

    def survival(t):
        return oracle.tails(law, t, fits[0])[1] * oracle.tails(law, t, fits[1])[1]

    def density(t, mode):
        return mp.exp(oracle.log_density(law, t, fits[mode])) * oracle.tails(law, t, fits[1 - mode])[1]

    edges = [-600 * (law == "normal"), 50, 100, 200, 600, 1e4, *[mp.inf] * (law == "loglogistic")]
    assert table.column("share") == close([float(mp.quad(lambda t, i=i: density(t, i), edges)) for i in (0, 1)], 1e-10)
    assert xl.life_mean(table) == close(float(mp.quad(lambda t: t * (density(t, 0) + density(t, 1)), edges)), 1e-10)
    assert xl.life_p(70, table) == close(float(survival(70)))
    assert xl.life_hazard(70, table) == close(float((density(70, 0) + density(70, 1)) / survival(70)), 1e-12)
    assert float(survival(xl.life_at(0.9, table))) == close(0.9)


@pytest.mark.parametrize(("law", "shape"), [("weibull", 0.1), ("weibull", 300.0), ("loglogistic", 0.51)])
def test_the_mean_of_two_like_modes_with_an_extreme_shape(law, shape):
    table = [["mode", "scale", "shape", "note"], *([name, 10.0, shape, f"{law} distribution"] for name in "ab")]
    rest = 2 ** (-1 / shape) if law == "weibull" else math.gamma(2 - 1 / shape)
    assert xl.life_mean(table) == close(10 * math.gamma(1 + 1 / shape) * rest, 1e-9)


def test_blanks_and_words_for_a_suspension_are_no_modes():
    table = xl.life_fit_modes(range(1, 9), ["wear", None, "S", "WEAR", "censored", 0, "running", "wear"])
    assert table[1:] == [["wear", 3, close(1), *xl.weibull_fit(range(1, 9), [1, 0, 0, 1, 0, 0, 0, 1]), None]]


def test_a_mode_with_no_fit_leaves_the_whole_unit_without_one():
    table = sheet("LIFE_FIT_MODES", [1.0, 2.0, 3.0], ["a", "a", "b"])
    assert [row[2] for row in table[1:]] == ["", ""]
    assert "no unit ran longer" in table[2][5]
    assert_error(sheet("LIFE_P", 1.0, table), "#NUM!", 'the mode "b" has no fit')


def test_part_of_a_table_of_modes_is_refused():
    table = sheet("LIFE_FIT_MODES", TIMES.tolist(), MODES, None, "gamma")
    assert_error(sheet("LIFE_MEAN", [row[:5] for row in table]), "#VALUE!", "with its notes")
    assert_error(sheet("LIFE_MEAN", table[:2]), "#VALUE!", "a mode is missing")
    table[1][2] = None
    assert sheet("LIFE_MEAN", table[:2]) == close(table[1][3] * table[1][4], 1e-10)


@pytest.mark.parametrize(("names", "modes"), [("ABCABCS", "ABC"), ("FCFCFFC", "F")])
def test_c_is_censored_except_among_lettered_modes(names, modes):
    assert xl.life_fit_modes(range(1, 8), list(names)).column("mode") == list(modes)
