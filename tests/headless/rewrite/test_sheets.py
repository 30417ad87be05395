"""The shortcuts in rewriting change no result."""

import pytest

from tests.headless.books import calculated, plain_book, written
from xlreliability.headless.rewrite import sheets


def test_formulas_keep_their_own_numbers():
    rows = range(100, 400)
    cells = {f"A{row}": row for row in rows}
    cells |= {f"B{row}": f"=$A{row}*{row}.5+{1099 - row}%" for row in rows}
    cells |= {f"C{row}": f"=$A{row}*{row + 500}.5+{row}%" for row in rows}
    expected = [[row * (row + 0.5) + (1099 - row) / 100, row * (row + 500.5) + row / 100] for row in rows]
    assert calculated(written(cells))["B100:C399"] == expected


@pytest.fixture
def rewritings(monkeypatch):
    done, start = [], sheets._Sheet.__init__
    monkeypatch.setattr(sheets, "_MOST_KEPT", 2000)
    monkeypatch.setattr(sheets, "_kept", type(sheets._kept)())
    monkeypatch.setattr(sheets._Sheet, "__init__", lambda *given: done.append(start(*given)))
    return done


def test_a_sheet_is_rewritten_once_for_books_that_differ_in_their_data(rewritings):
    for hours in (1, 2, 3):
        report = calculated(written({"A1": hours, "B1": "=A1*2", "B2": "=DEC2BIN(A1)"}))
        assert (report["B1"], list(report.warnings)) == (2 * hours, ["S!B2"])
    assert len(rewritings) == 1


def test_a_rewriting_is_not_recalled_in_other_surroundings(rewritings):
    cells = {"A1": 1, "A2": 2, "B1": "=SUBTOTAL(109,A1:A2)*rate+COUNTIF(A:A,4)"}
    hidden = plain_book(cells, {"rate": "1"})
    hidden["S"].row_dimensions[2].hidden = True
    books = [plain_book(cells, {"rate": "1"}), plain_book(cells, {"rate": "2"}), hidden]
    books.append(plain_book(cells | {"A9": 4}, {"rate": "1"}))
    assert [calculated(book)["B1"] for book in books] == [3, 6, 1, 4]


def test_only_a_few_sheets_are_kept(rewritings):
    for factor in range(9):
        calculated(written({"A1": f"=2*{factor}"}))
    assert len(sheets._kept) == 4
