"""Times that differ only by rounding."""

import pytest

import xlreliability as xl
from xlreliability import NoSolutionError

METERS = [1300.3 - 1000.1, 2100.7 - 1800.5, 300.2]
SHIFTS = [((start + 1 / 3) - start) * 24 for start in (45000.1, 20000.7, 9.3)]  # eight hours, from dates


@pytest.mark.parametrize("times", [METERS, SHIFTS])
def test_they_are_one_time(times):
    assert len(set(times)) > 1
    assert xl.kaplan_meier([*times, 9000]).column("failures") == [3, 1]
    assert xl.kaplan_meier([*sorted(times), 9000], [0, 0, 1, 1]).column("at_risk") == [4, 1]
    for method in ("mle", "rrx"):
        with pytest.raises(NoSolutionError, match="every failure is at"):
            xl.weibull_fit(times, method=method)


def test_the_typed_value_stands_for_them():
    assert xl.kaplan_meier(METERS).column("time") == [300.2]


def test_an_entry_or_an_inspection_ties_with_a_time():
    early, late = min(METERS), max(METERS)
    assert xl.kaplan_meier([late, 400], entry=[0, early]).column("at_risk") == [1, 1]
    assert xl.life_fit([early, 400], last_good=[late, None]) == xl.life_fit([early, 400])


def test_typed_times_that_are_close_stay_apart():
    assert len(xl.kaplan_meier([1e12 + 1, 1e12 + 2, 1000.00000001, 1000.00000002])) == 5
