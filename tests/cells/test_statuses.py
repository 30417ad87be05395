import pytest

from xlreliability import WrongTypeError, weibull_fit
from xlreliability.cells.statuses import is_suspension, parse_flag

TIMES = [120.0, 340.0, 560.0, 700.0]


@pytest.mark.parametrize(
    "heading",
    [
        *("Not failed", "No failure", "Цензуровано", "Без відмови", "Status (0=failed)", "Стан (1 – працює)"),
        *("Censored (1 = yes)", "Failed (0 = yes)", "is_censored", "Zensiert", "Censurado", "Right censored?"),
    ],
)
def test_ones_under_a_heading_of_survivors_are_never_read_as_failures(heading):
    with pytest.raises(WrongTypeError, match="is headed"):
        weibull_fit(["Hours", *TIMES], [heading, 0, 0, 1, 0])


@pytest.mark.parametrize(
    "heading",
    [
        "Відмова",
        "Censored (0 = yes)",
        "Censored (1=failed)",
        "Not censored",
        "No. of failures",
        "Failure or suspension",
    ],
)
def test_ones_under_a_heading_of_failures_are_failures(heading):
    assert weibull_fit(["Hours", *TIMES], [heading, 1, 1, 0, 1]) == weibull_fit(TIMES, [1, 1, 0, 1])


@pytest.mark.parametrize(
    "pair",
    [
        "відмова;працює",
        "Так;Ні",
        "Falha;Suspensão",
        "défaillance;censuré",
        "Ausfall;läuft",
        "Failed.;not failed",
        "F;S",
    ],
)
def test_words_for_statuses(pair):
    assert list(map(parse_flag, pair.split(";"))) == [True, False]


def test_other_words_are_no_status():
    assert {parse_flag(word) for word in ("replaced", "left", "2", "x", "")} == {None}


def test_a_suspension_among_failure_modes():
    assert all(map(is_suspension, ["S", "Censored", "none", "-", "0", "працює"]))
    assert not any(map(is_suspension, ["Surge", "1", "F", "Mode 0"]))
