import gc
import pickle
import signal
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.headless.books import Spill, cached, calculated, plain_book, resaved, sheet_xml, with_rows, written
from xlreliability import InputError
from xlreliability.functions import Function
from xlreliability.headless.engine.calculator import Calculator


def test_causes_come_before_consequences():
    cells = {"A1": "=A2+1", "A2": "=WEIBULL_P(1,'Pump 2'!A1,2)", "A3": "=1/0", "A4": "=IFERROR(A1,0)"}
    report = calculated(plain_book(cells, **{"Pump 2": {"A1": "=WEIBULL_LIFE(90,1,1)"}}))
    assert list(report.errors) == ["S!A3", "Pump 2!A1", "S!A2", "S!A1"]
    assert "90%" in report.errors["'pump 2'!$A$1"].reason
    assert "depends on Pump 2!A1" in report.errors["S!A1"].reason
    assert "zero" in report.errors["S!A3"].reason
    assert report.values["S!A1"] == report.errors["S!A1"]


@pytest.mark.parametrize(
    ("formula", "reason"),
    [
        ("=A1+1", "circular"),
        ("=IFERROR(A1,0)", "circular"),
        ("=MY_MACRO(1)", "MY_MACRO is unknown"),
        ("=IFERROR(MY_MACRO(1),0)", "MY_MACRO is unknown"),
        ("=COUNT([1]!OTHER_ADDIN(1))", "OTHER_ADDIN is unknown"),
        ("=IFERROR(LARGE((Z1,Z2),1),0)", "list of ranges"),
        ("=IFERROR([1]Data!A1,0)", "another workbook"),
        ("=IFERROR(loop,0)", "refers to itself"),
        ("=SUM(1,", "cannot be read"),
        ("={1,2;3}", "cannot be calculated"),
        ("=" + "(" * 200 + "1" + ")" * 200, "nested over 64"),
        ("=WEIBULL_FIT(Z1:XFD99999)", "over the limit"),
        ("=SUMPRODUCT(Z:XFD*2)", "over the limit"),
    ],
)
def test_nothing_is_passed_off_as_calculated(formula, reason):
    cells = {"A1": formula, "B1": "=IFERROR(A1,5)", "B2": "=COUNT(A:A)", "B3": "=B2*2", "B4": "=2*2"}
    book = plain_book(cells, {"loop": "loop+1", "result": "S!$B$3+1"})
    report = calculated(book)
    assert list(report.errors) == ["S!A1", "S!B1", "S!B2", "S!B3"]
    assert reason in report.errors["A1"].reason
    assert "depends on S!A1" in report["B3"].reason
    assert "depends on S!A1" in report["result"].reason
    data = resaved(book)
    assert [value for value in cached(data).values() if not str(value).startswith("#")] == [4]
    assert sheet_xml(data).count('<f ca="1">') == 4


def test_a_cycle_is_told_from_what_follows_it():
    report = calculated(plain_book({"A1": "=B1*2", "B1": "=C1", "C1": "=B1+WEIBULL_P(1,1,1)", "D1": "=IF(TRUE,1,D1)"}))
    assert ["circular" in error.reason for error in report.errors.values()] == [True, True, False]
    assert list(report.errors) == ["S!B1", "S!C1", "S!A1"]


def test_a_hidden_route_to_an_uncalculated_cell_gets_a_warning():
    report = calculated(plain_book({"A1": "=MY_MACRO()", "B1": '=COUNT(INDIRECT("A1"))'}))
    assert "S!B1" in report.warnings or "S!B1" in report.errors


def test_the_report_says_when_it_could_not_trace_everything(monkeypatch):
    monkeypatch.setattr("xlreliability.headless.diagnose.errors.SPARE_LINKS", 0)
    cells = {f"A{n}": "=MY_MACRO()" for n in range(1, 41)} | {f"B{n}": f"=SUM(A$1:A{n})" for n in range(1, 41)}
    report = calculated(plain_book(cells))
    assert len(report.errors) == 80
    assert "rely on no result" in report.warnings["workbook"][0]


def test_a_forgotten_name_troubles_no_cell():
    report = calculated(plain_book({"A1": "=SUM(OFFSET(B1,0,0,2))"}, {"old": "[3]Gone!$A$1", "older": "#REF!"}))
    assert not report.errors
    assert not report.warnings


def test_a_data_table_is_named():
    first = '<c r="B2"><f t="dataTable" ref="B2:C2" dt2D="0" dtr="1" r1="A1"/><v>1</v></c>'
    rows = f'<row r="2">{first}<c r="C2"><v>2</v></c></row>'
    report = calculated(with_rows(rows))
    assert list(report.errors) == ["S!B2", "S!C2"]
    assert "data table" in report["B2"].reason


def test_a_deliberate_gap_for_a_chart_is_no_error():
    report = calculated(plain_book({"A1": "=IF(Z1>0,Z1,NA())", "A2": "=NA()", "A3": "=A1+1"}))
    assert report["A1"].code == "#N/A"
    assert list(report.errors) == ["S!A2", "S!A3"]
    assert not calculated(written({"A1": Spill("=IF({1;0;0},1,NA())")})).errors


def test_the_error_list_sees_all_of_its_own_workbook_and_no_other():
    def listed(t):
        return calculated(written({"A1": Spill("=RELIABILITY_ERRORS()"), "E9": f"=WEIBULL_P({t},1,1)"}))["A2:C3"]

    with ThreadPoolExecutor(4) as pool:
        for t, rows in zip(range(-8, 0), pool.map(listed, range(-8, 0)), strict=True):
            assert rows == [["WEIBULL_P", "#NUM!", f"t is {t}; give a number of 0 or more"], [None] * 3]


def test_values_are_found_however_they_are_asked_for():
    book = plain_book(
        {"A1": 2, "B1": "text", "A2": "=A1>1"}, {"both": "S!$A$1:$B$1", "half": "S!$A$1/2"}, Дані={"C3": "=S!A1"}
    )
    report = pickle.loads(pickle.dumps(calculated(book)))
    assert dict(report.values) == {"S!A1": 2, "S!B1": "text", "S!A2": True, "Дані!C3": 2}
    assert report.values["'дані'!$c$3"] == 2
    assert "S!Z9" not in report.values
    assert (report.get("BOTH"), report["half"], report["S!A:A"], report["S!Z9"]) == (
        [[2, "text"]],
        1,
        [[2], [True]],
        None,
    )
    for ref, complaint in (("halve", "did you mean half"), ("A1", "which sheet"), ("T!A1", "the sheets are S, Дані")):
        with pytest.raises(InputError, match=complaint):
            report.get(ref)


def test_errors_survive_pickling():
    assert pickle.loads(pickle.dumps(calculated(plain_book({"A1": "=1/0"})))).errors["s!a1"].code == "#DIV/0!"


def test_differences_from_the_stored_values():
    fresh = resaved(written({"A1": 2, "B1": "=A1/3", "B2": '="x"', "B3": "=1/0", "C1": Spill("=_xlfn.SEQUENCE(A1)")}))
    assert calculated(fresh).differences() == {}
    assert calculated(fresh, {"A1": 1}).differences() == {"S!B1": (2 / 3, 1 / 3), "S!C2": (2, None)}


def test_ctrl_c_stops_the_calculation(monkeypatch):
    monkeypatch.setattr(Function, "evaluate", lambda *cells: signal.raise_signal(signal.SIGINT) or 1.0)
    with pytest.raises(KeyboardInterrupt):
        calculated(plain_book({"A1": "=WEIBULL_P(1,1,1)"}))
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_a_calculated_workbook_leaves_no_calculator_behind():
    def alive():
        gc.collect()
        return sum(type(thing) is Calculator for thing in gc.get_objects())

    before = alive()
    calculated(plain_book({"A1": "=WEIBULL_P(1,1,1)", "A2": "=SUMPRODUCT(LN({1,2}))+COUNTIF(A1:A1,1)+1/0"}))
    assert alive() <= before


@pytest.mark.parametrize(("machine", "remedy"), [("ARM64", "no build for Windows on ARM"), ("AMD64", "pip install")])
def test_a_missing_calculator_gets_a_remedy_that_works(monkeypatch, machine, remedy):
    monkeypatch.setitem(sys.modules, "formualizer", None)
    monkeypatch.setattr("platform.machine", lambda: machine)
    with pytest.raises(InputError, match=remedy):
        calculated(plain_book({"A1": "=1"}))


@pytest.mark.parametrize(("system", "remedy"), [("win32", "Redistributable"), ("linux", "--force-reinstall")])
def test_a_calculator_that_cannot_be_loaded_is_not_called_missing(monkeypatch, tmp_path, system, remedy):
    (tmp_path / "formualizer.py").write_text("raise ImportError('DLL load failed')")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "formualizer", raising=False)
    book = written({"A1": "=1+1"})
    monkeypatch.setattr("sys.platform", system)
    with pytest.raises(InputError, match=f"DLL load failed.*{remedy}"):
        calculated(book)
