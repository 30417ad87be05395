"""The volatile functions. A bound on random numbers fails by chance less than once in 10⁸ runs."""

import datetime
import statistics

import pytest

from tests.headless.books import Spill, calculated, written
from xlreliability.headless import evaluate


def column(formula, rows=1000, **others):
    report = calculated(written({f"C{row}": "=" + formula for row in range(1, rows + 1)} | others))
    assert not report.errors
    return [value for [value] in report[f"C1:C{rows}"]]


@pytest.mark.parametrize("rows", [1000, 5001])
@pytest.mark.parametrize("formula", ["RANDBETWEEN(1,1000000)", "RAND()", "NORMINV(RAND(),0,1)", "SUM(RANDARRAY(2))"])
def test_each_cell_draws_its_own_number(formula, rows):
    assert len(set(column(formula, rows))) > 0.97 * rows


def test_each_call_in_a_cell_draws_its_own_number():
    assert statistics.variance(column("RAND()-RAND()")) == pytest.approx(1 / 6, abs=0.04)


def test_each_element_of_an_array_draws_its_own_number():
    assert len(set(evaluate("RANDBETWEEN({1,1,1},1E15)")[0])) == 3


def test_each_recalculation_draws_afresh():
    assert evaluate("RAND()") != evaluate("RAND()")


def test_whole_numbers_reach_both_ends():
    assert set(column("RANDBETWEEN(-1,2)")) == {-1, 0, 1, 2} == set(evaluate("RANDARRAY(1,500,-1,2,TRUE)")[0])


@pytest.mark.parametrize(
    "formula", ["SUMPRODUCT(--($A$1:$A$3=RANDBETWEEN(1,3)))", "LET(x,INDEX($A$1:$A$3,RANDBETWEEN(1,3)),x/x)"]
)
def test_a_number_that_is_used_twice_is_drawn_once(formula):
    assert set(column(formula, 200, A1=1, A2=2, A3=3)) == {1}


def test_a_spill_of_random_size_settles():
    report = calculated(written({"A1": "=RANDBETWEEN(1,900)", "B1": Spill("=SEQUENCE(A1)"), "C1": "=COUNT(B:B)"}))
    assert report["C1"] == report["A1"]


def test_now_and_today_are_the_computers_own():
    before = datetime.datetime.now()
    [[now, today]] = evaluate("HSTACK(NOW(),TODAY())")
    moment = datetime.datetime(1899, 12, 30) + datetime.timedelta(days=now)
    assert before - datetime.timedelta(seconds=2) <= moment <= datetime.datetime.now() + datetime.timedelta(seconds=2)
    assert today == int(now)
