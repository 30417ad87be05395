"""The Reliability menu in a LibreOffice with windows: chosen from the menu bar, with its real dialogs."""

import pytest
import xlsxwriter

from tests.calc import driver
from tests.menu.logs import DOUBTFUL, LOG
from xlreliability.functions import FUNCTIONS
from xlreliability.templates import shipped

MENU = "Reliability"


@pytest.fixture(scope="module")
def calc(libreoffice):
    with driver.running_office(dialogs=True) as office:
        office.open()  # it would end with its last window
        yield office


@pytest.fixture(autouse=True)
def in_front(book):
    """With no window manager, only a window that has just opened has the focus."""


def why(calc, book, ref):
    book.select(ref)
    (message,), _ = calc.choose(MENU, "Why this error?")
    return message


def test_new_from_template_gives_an_unsaved_copy_that_calculates(calc):
    before = shipped("biogas-reserve").read_bytes()
    messages, book = calc.choose(MENU, "New from template", "Biogas reserve")
    with book:
        answer = book.get("result_answer")
        book.recalculate()
        assert (messages, book.view()[0], book.get("result_answer")) == ([], "", answer)
    assert shipped("biogas-reserve").read_bytes() == before


def test_import_saves_beside_the_log_and_opens_the_result(calc, tmp_path):
    (log := tmp_path / "цех №1.csv").write_text(LOG, encoding="cp1251")
    (report,), book = calc.choose(MENU, "Import a log", replies=[log])
    with book:
        assert "Напрацювання" in report
        assert book.view()[0] == str(tmp_path / "цех №1 life-data.xlsx")
        book.recalculate()
        assert "3 failures and 1 suspension" in book.get("result_answer")


def test_a_doubt_is_settled_with_buttons(calc, tmp_path):
    (log := tmp_path / "log.csv").write_text(DOUBTFUL)
    messages, book = calc.choose(MENU, "Import into template", "Life data", replies=[log, "no", "yes"])
    with book:
        assert ["What to do" in message for message in messages] == [True, True, False]
        assert "a failure" in messages[1].rpartition("choose Yes")[2]
        assert "4 failures and 0 suspensions" in book.get("result_answer")


def test_a_cancelled_file_dialog_does_nothing(calc):
    assert calc.choose(MENU, "Import a log", replies=[""])[0] == []


def test_why_gives_each_cell_its_own_reason_and_changes_nothing(calc, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as written:
        sheet, other = written.add_worksheet("S"), written.add_worksheet("Насос 1")
        sheet.write_column("A1", [1, -2, "soon"])
        sheet.write_array_formula("B1:B4", "{=WEIBULL_P(A1:A3,2,3)}")
        sheet.write_formula("C1", "=2*share")
        sheet.write_formula("C2", "=SERIES_MEAN(B1:B2,1)")
        sheet.write_formula("C3", '=IF(ISERROR(C1),"No answer","fine")')
        sheet.write_formula("C4", "=1/D9")
        sheet.write_formula("C5", "=WEIBUL_P(1,2,3)")
        sheet.write_formula("C6", "=1+'Насос 1'!C3")
        other.write_formula("C3", "=WEIBULL_MEAN(-7,1)")
        other.protect()
        written.define_name("share", "='Насос 1'!$C$3")
    with calc.open(tmp_path / "book.xlsx") as book:
        book.recalculate()
        before = book.state(), book.results()
        assert (
            why(calc, book, "B2")
            == "The #NUM! in B2 has this cause:\n\nWEIBULL_P: t is -2; give a number of 0 or more."
        )
        assert 't is "soon"' in why(calc, book, "B3")
        assert "more cells than the result" in why(calc, book, "B4")
        assert why(calc, book, "B1") == "B1 shows no error."
        assert "t is -2" in why(calc, book, "C2")
        for ref in ("C1", "C3", "C6"):
            assert "the #NUM! in C3 on sheet Насос 1.\n\nWEIBULL_MEAN: scale is -7" in why(calc, book, ref)
        assert "divides by 0" in why(calc, book, "C4")
        assert "the nearest is WEIBULL_P" in why(calc, book, "C5")
        assert (book.state(), book.results()) == before


def test_why_connects_a_formula_that_calc_does_not_know(calc, book):
    book.fill("A1", "=_xludf.WEIBULL_P(0,2,3)")
    assert "has been mended" in why(calc, book, "A1")
    assert book.get("A1") == 1


def test_help_opens_at_the_selected_function(calc, book):
    book.type("A1", "=1-RESERVE_PROB(24,2,0.01)")
    book.select("A1")
    _, reference = calc.choose(MENU, "Function help")
    with reference:
        _, sheet, row = reference.view()
        assert reference.get(f"{sheet}!A{row}") == "RESERVE_PROB"
        assert set(FUNCTIONS) <= {name for (name,) in reference.get("Functions!A1:A300")}
