"""The cache of recent fits."""

import pytest

import xlreliability as xl
from tests.support import assert_error, sheet
from xlreliability.models.life import analysis, recent

TIMES = [3.0, 5.0, 9.0, 14.0]


@pytest.fixture
def fits(monkeypatch):
    """The samples that were really fitted."""
    samples, maximise = [], analysis.maximise
    monkeypatch.setattr(analysis, "maximise", lambda sample, law: samples.append(sample) or maximise(sample, law))
    recent.clear()
    return samples


def test_one_log_is_fitted_once_for_all_its_formulas(fits):
    sheet("LIFE_FIT", TIMES)
    sheet("WEIBULL_FIT", ["hours", *TIMES])
    sheet("LIFE_AT_BOUNDS", 0.9, TIMES, None, None, None, 0.95)
    assert len(fits) == 1


def test_any_change_of_the_data_is_fitted_anew(fits):
    ones, blank = [1.0] * 3, [None] * 3
    changes = [
        (),
        ([*ones, 0.0],),
        (None, [*ones, 2.0]),
        (None,) * 4 + ([*blank, 1.0],),
        (None,) * 5 + ([*blank, 1.0],),
    ]
    assert len({sheet("WEIBULL_FIT", TIMES, *others)[0][0] for others in changes}) == len(fits) == 5


def test_bounds_do_not_depend_on_what_was_asked_before(fits):
    sheet("LIFE_P_BOUNDS", [2.0, 20.0], TIMES)
    assert sheet("LIFE_AT_BOUNDS", 0.9, TIMES) == [list(xl.life_at_bounds(0.9, TIMES))]


def test_a_refusal_is_kept_too(fits):
    for _ in range(2):
        assert_error(sheet("WEIBULL_FIT", [5.0, 5.0]), "#NUM!", "every failure is at 5")
    assert len(fits) == 1


def test_python_never_uses_the_cache(fits):
    assert xl.weibull_fit(TIMES) == xl.weibull_fit(TIMES)
    assert len(fits) == 2


@pytest.mark.parametrize(("limit", "size"), [("MOST_ENTRIES", 2), ("MOST_ROWS", 9)])
def test_the_oldest_fit_is_dropped(fits, monkeypatch, limit, size):
    monkeypatch.setattr(recent, limit, size)
    for last in (20.0, 30.0, 20.0, 40.0, 20.0, 30.0):
        sheet("WEIBULL_FIT", [*TIMES[:3], last])
    assert [sample.longest_run for sample in fits] == [20, 30, 40, 30]
