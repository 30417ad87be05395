"""What users stored with release 7917a5f opens whole. That release made the files beside this one, from simulated
lives and from its own examples; they are never made again.

    TEMPLATE.xlsx        fill(TEMPLATE, data)
    pumps.xlsx           recalc(draft, out), with spills, an array formula, a table, names and an error
    report.pickle        recalc("pumps.xlsx"); report-read.pickle is the same after its cells were read
    books.pickle         recalc_many(["pumps.xlsx", "missing.xlsx"])
    cases.pickle         recalc_cases("pumps.xlsx", [{"mission": 100}, {"mission": 900}])
"""

import math
import pickle
from pathlib import Path

import pytest

import xlreliability

HERE = Path(__file__).parent
TEMPLATES = ["biogas-reserve", "electric-drill", "life-data", "maintenance-plan", "pump-drive"]


def unpickled(name):
    return pickle.loads((HERE / f"{name}.pickle").read_bytes())


@pytest.mark.parametrize("name", TEMPLATES)
def test_a_filled_template_gives_its_results_with_no_warning(name):
    report = xlreliability.recalc(HERE / f"{name}.xlsx")
    assert (report.errors, report.warnings) == ({}, {})
    assert report.formulas > 700
    for stored, calculated in report.differences().values():  # a search may end otherwise on another computer
        assert calculated == pytest.approx(stored, rel=1e-6, abs=1e-12)


def test_a_filled_template_takes_other_inputs(tmp_path):
    before = xlreliability.recalc(HERE / "life-data.xlsx")
    doubled = [[time and 2 * time] for [time] in before["times"]]
    after = xlreliability.recalc(HERE / "life-data.xlsx", tmp_path / "out.xlsx", {"times": doubled})
    assert after["result_scale"] == pytest.approx(2 * before["result_scale"])
    assert (after.errors, after.warnings) == ({}, {})


@pytest.mark.parametrize("name", ["report", "report-read"])
def test_a_pickled_report_says_what_its_workbook_does_today(name):
    old, today = unpickled(name), xlreliability.recalc(HERE / "pumps.xlsx")
    scale, shape = old["'pump 2'!D1:E1"][0]
    assert old["result_p"] == pytest.approx(math.exp(-((500 / scale) ** shape)))
    assert old["result_q"] == pytest.approx(today["result_q"])
    assert (old["spares"], old.names, old.formulas, old.differences()) == ([[2], [3]], today.names, 8, {})
    assert (old.errors["'Pump 2'!$D$8"].code, list(today.errors)) == ("#NUM!", ["Pump 2!D8"])
    assert list(old.warnings) == list(today.warnings) == ["Pump 2!D3"]  # its array formula is too small
    for cell, value in old.values.items():
        assert today[cell] == (pytest.approx(value, rel=1e-6) if type(value) is float else value) or cell in old.errors


def test_pickled_batches_give_their_tables(tmp_path):
    books, cases = unpickled("books"), unpickled("cases")
    assert books[0]["result_p"] == unpickled("report")["result_p"]
    assert books[1].failure
    today = xlreliability.recalc_cases(HERE / "pumps.xlsx", [{"mission": 100}, {"mission": 900}], jobs=1)
    assert [case.values for case in cases] == [pytest.approx(case.values) for case in today]
    assert cases.table()[0] == today.table()[0]
    books.save(tmp_path / "books.csv")
    assert "missing.xlsx" in (tmp_path / "books.csv").read_text("utf-8") and "missing.xlsx" in repr(books)
