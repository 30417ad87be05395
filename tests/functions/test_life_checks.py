"""LIFE_COMPARE, KAPLAN_MEIER, HOMOGENEITY_TEST and TREND_TEST."""

import numpy as np
import pytest
from scipy import stats

import xlreliability as xl
from tests.models.life.data import COUNTS, FAILED, LOG, TIMES, R
from tests.support import assert_error, close, sheet
from xlreliability.models.life.laws import LAWS


def test_laws_are_ranked_by_aicc():
    table = xl.life_compare(*LOG)
    assert table[0] == ["law", "aicc", "delta", "loglik", "note"]
    assert sorted(table.column("law")) == sorted(LAWS)
    for law, expected in R["life_fit"].items():
        k = len(expected["estimate"])
        aicc = 2 * k - 2 * expected["loglik"][0] + 2 * k * (k + 1) / (sum(COUNTS) - k - 1)
        assert table.row(law)["aicc"] == close(aicc, 1e-12)
    deltas = [delta for delta in table.column("delta") if delta is not None]
    assert deltas == sorted(deltas) and deltas[0] == 0


def test_a_law_that_cannot_be_ranked_stays_with_its_reason():
    table = sheet("LIFE_COMPARE", [0.0, 30.0, 70.0])
    assert [row[0] for row in table[1:3]] == ["exponential", "normal"]
    assert table[2][1] == "" and "at least 4 units" in table[2][4]
    assert all(row[1:4] == ["", "", ""] and "there is a failure at time 0" in row[4] for row in table[3:])
    assert all("no failures" in note for note in xl.life_compare([5, 9], [0, 0]).column("note"))


def test_kaplan_meier_matches_survfit():
    table = xl.kaplan_meier(*LOG)
    assert table[0] == list(R["kaplan_meier"])
    for name, expected in R["kaplan_meier"].items():
        known = [value for value in expected if value is not None]
        assert table.column(name)[: len(known)] == close(known, 1e-12)


def test_kaplan_meier_at_a_survival_of_0_and_with_no_failures():
    *_, before, last = xl.kaplan_meier([0, 2, 3])
    assert last == [3, 1, 1, 0, 0, before[5]]
    assert xl.kaplan_meier([5], counts=[4])[1] == [5, 4, 4, 0, 0, 1]
    assert xl.kaplan_meier([5, 9], [0, 0], [1, 10])[1:] == [close([9, 10, 0, 1, stats.beta.ppf(0.05, 10, 1), 1])]


def test_log_rank_matches_survdiff():
    groups, expected = R["log_rank"].values()
    assert list(xl.homogeneity_test(TIMES, groups, FAILED).values()) == close(expected, 1e-12)
    repeated = (np.repeat(column, COUNTS) for column in (TIMES, groups, FAILED))
    assert xl.homogeneity_test(TIMES, groups, FAILED, COUNTS) == close(xl.homogeneity_test(*repeated))


def test_a_group_suspended_before_any_failure_takes_no_part():
    groups, expected = R["log_rank"].values()
    assert list(xl.homogeneity_test([*TIMES, 1], [*groups, "new"], [*FAILED, 0]).values()) == close(expected, 1e-12)


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        (([1.0, 2.0], ["A", " a"]), "groups is 1"),
        (([1.0, 2.0], ["A", "B"], [0.0, 0.0]), "no failures"),
        (([1.0, 2.0], ["A", "B"], [0.0, 1.0]), "nothing to compare"),
        (([2.0, 2.0], ["A", "B"]), "nothing to compare"),
    ],
)
def test_log_rank_refusals(cells, words):
    assert_error(sheet("HOMOGENEITY_TEST", *cells), "#NUM!", words)
