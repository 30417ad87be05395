"""Late entry, inspections, modes, groups and mixtures in the life-data template."""

import csv

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from tests.templates.books import Calculated
from tests.templates.dependencies import dependencies
from tests.templates.test_life_data import NAME, pasted, read_off

OWN_FITS = ("Summary", "Each failure mode")


def quantiles(units, scale, shape):
    return stats.weibull_min.ppf((np.arange(units) + 0.5) / units, shape, scale=scale).tolist()


def advises(book):
    return any(words in book.answer for words in ("replacing", "age matters"))


def published(reference, name, delimiter="\t"):
    with (reference / "logs" / "public" / name).open(encoding="utf-8") as file:
        return list(csv.reader(file, delimiter=delimiter))[1:]


def test_pasted_groups_that_differ_overturn_the_advice_and_each_has_its_line():
    laws = {"north": (20, 300, 4), "south": (15, 4000, 3)}
    book = pasted(*[(t, None, None, None, None, None, name) for name, law in laws.items() for t in quantiles(*law)])
    assert not book.errors
    assert "the groups differ" in book.answer
    assert "Wear-out shows in 2 groups, most clearly in “north”" in book.answer
    assert not advises(book)
    assert book.table(*OWN_FITS)["Mode or group"] == ["Group: north", "Group: south"]
    for n, (name, (units, *law)) in enumerate(laws.items(), 1):
        shape, _, scale = stats.weibull_min.fit(quantiles(units, *law), floc=0)
        line, points = (book.table("Workings", f"{what} of mode or group {n}") for what in ("Line", "Points"))
        t, share = read_off(book, line["Across"], line[f"  {name}"])
        assert share == approx(stats.weibull_min.cdf(t, shape, scale=scale), rel=1e-3)
        t, share = read_off(book, points["Across"][:units], points["Up"][:units])
        assert (t, share) == (approx(quantiles(units, *law)), approx((np.arange(units) + 0.7) / (units + 0.4)))


def test_groups_and_modes_that_do_not_differ_raise_no_alarm():
    rows = [(t, "F", None, None, None, "ab"[n % 2], n % 3) for n, t in enumerate(quantiles(60, 900, 3))]
    book = Calculated(NAME, rows)
    assert not book.errors
    assert "The units wear out, so replacing" in book.answer
    assert len(book.table(*OWN_FITS)["Failures"]) == 5


def test_two_populations_overturn_the_advice():
    book = Calculated(NAME, [(t,) for t in quantiles(15, 50, 2) + quantiles(30, 3000, 6)])
    assert book["result_pattern"] == "early failures"
    assert "mixture of two populations" in book.answer
    assert "33.3% of the units" in book.answer
    assert not advises(book)
    assert "_" not in book["result_best_law"]


@pytest.mark.parametrize(("sound", "share"), [(70, "30.0%"), (9970, "0.3%")])
def test_a_share_that_never_fails_overturns_the_advice(sound, share):
    book = Calculated(NAME, [*((t, "F", 1) for t in quantiles(30, 100, 3)), (2000, "S", sound)])
    assert f"{share} of the units" in book.answer
    assert "the rest do not fail" in book.answer
    assert not advises(book)


def test_the_mission_repeats_few_calls():
    assert len(dependencies(NAME).calls_dirtied_by("mission_time")) <= 3


def test_device_a_looks_random_only_when_pooled(shared_reference):
    """The groups' fits are R's survreg."""
    rows = [(float(t), e, float(n), None, None, None, g) for t, e, n, g in published(shared_reference, "device_a.txt")]
    book = Calculated(NAME, rows)
    assert book["result_pattern"] == "random"
    assert not advises(book)
    own = book.table(*OWN_FITS)
    assert own["Shape (β)"][:3] == approx([1.311986346, 2.232555725, 1.248764597])
    assert own["Its shape means"][3] == "no failures"


def test_device_g_wears_out_by_one_mode(shared_reference):
    log = published(shared_reference, "device_g.txt")
    rows = [(float(t), mode in ("Surge", "Wearout"), None, None, None, mode) for t, mode in log]
    book = Calculated(NAME, rows, {"time_unit": "kilocycles"})
    assert "“Wearout” wears out, with scale (η) 340 kilocycles and shape (β) 4.34" in book.answer
    assert not advises(book)


def test_late_entry_counts_and_a_mixture_with_the_same_trend_keeps_the_advice(shared_reference):
    log = published(shared_reference, "power_transformers.csv", ",")
    book = Calculated(NAME, [(float(t), float(failed), None, float(entry)) for t, failed, entry in log])
    assert (book["result_shape"], book["result_b10"]) == approx((3.47, 42.5), rel=2e-3)
    assert advises(book)
    assert "with the same trend" in book.answer
    assert book.beside("Summary", "Shape (β)", 3).startswith("90% likelihood bounds")


def test_inspections_are_intervals():
    book = pasted((1, 1, 4, None, 0), (2, 1, 5, None, 1), (3, 1, 2, None, 2), (1, 0, 99), (2, 0, 95), (3, 0, 95))
    failures = [(0, 1)] * 4 + [(1, 2)] * 5 + [(2, 3)] * 2
    data = stats.CensoredData(interval=failures, right=[1] * 99 + [2] * 95 + [3] * 95)
    shape, _, scale = stats.weibull_min.fit(data, floc=0)
    assert (book["result_scale"], book["result_shape"]) == approx((scale, shape), rel=1e-3)
    assert book["'Kaplan-Meier'!A1"] == "Turnbull's estimate"


@pytest.mark.parametrize(
    ("rows", "told"),
    [
        ([(5, "F"), (9, "F", None, 12)], "entry in row 9 is after"),
        ([(5, None, None, None, None, "wear"), (9,)], "modes in row 9 names no failure"),
    ],
)
def test_a_faulty_row_is_named_as_the_sheet_numbers_it(rows, told):
    assert told in pasted(*rows).answer
