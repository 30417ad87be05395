import io
from dataclasses import replace

import openpyxl
import pytest
from pytest import approx

from xlreliability.cells.arguments import Choice, Labels, Number
from xlreliability.cells.domains import OPEN_PROBABILITY, POSITIVE, whole_numbers
from xlreliability.errors import InputError
from xlreliability.headless import recalc_bytes
from xlreliability.templates import TEMPLATES
from xlreliability.templates.kit import TIME_UNIT, UNIT, Book, Column, DataTable, Field, Input, Value
from xlreliability.templates.kit.words import amount, counted, duration, percent


def answer(expression, *inputs):
    book = Book("Test")
    sheet = book.sheet("Only", "Title", "About")
    sheet.answer(expression, lines=1)
    sheet.inputs("Inputs", [Input("unit", "Unit", "h", Labels("Help"), "name"), *inputs])
    return recalc_bytes(book.close())[0]["result_answer"]


@pytest.mark.parametrize(
    ("expression", "text"),
    [
        (amount("112488.2"), "112,488"),
        (amount("0.012345"), "0.0123"),
        (amount("0"), "0"),
        (percent("0.99996"), "over 99.9%"),
        (percent("0.00001"), "under 0.1%"),
        (counted("1", "spare"), "1 spare"),
    ],
)
def test_numbers_in_sentences(expression, text):
    assert answer(expression) == text


@pytest.mark.parametrize(
    ("kind", "good", "bad"),
    [
        (Number("Help", POSITIVE), [1e-9], [0, "5", True, None]),
        (Number("Help", OPEN_PROBABILITY), [0.999], [1, 90]),
        (Number("Help", whole_numbers(2, 20)), [2, 20], [1, 2.5, 21]),
        (Choice("Help", ("weibull", "gamma")), ["Gamma "], ["normal", 1]),
    ],
)
def test_an_input_is_checked_against_its_kind(kind, good, bad):
    told = [answer('"Fine"', Input("size", "Size", value, kind, "h")) for value in good + bad]
    assert [text == "Fine" for text in told] == [True] * len(good) + [False] * len(bad)


def test_a_failed_calculation_is_told_and_not_hidden():
    assert answer('"Life is "&WEIBULL_MEAN(-1,2)').startswith("No answer: a result could not be calculated")


def test_a_table_grows_to_its_rows_and_keeps_text_as_text():
    table = DataTable("log", (Column("names", "Name", Labels("Help")), Column("ages", "Age", Number("Help"))), room=4)
    book = Book("Test")
    sheet = book.sheet("Only", "Title", "About")
    sheet.values("", [Value("result_total", "Total", "=SUM([log.twice])")])
    rows = [("=1+1", 1), ("{=[ages]}", 2), ("https://example.org", 3), ("007", 4), ("<b>&", 5)]
    sheet.data_table(table, rows, "", "", [Field("twice", "Twice", "=2*[@ages]")])
    report, _ = recalc_bytes(book.close())
    assert report["names"] == [[name] for name, _ in rows] + [[None]]
    assert report["result_total"] == 30


def test_a_key_that_could_mean_two_things_is_refused():
    book = Book("Test")
    sheet = book.sheet("Only", "Title", "About")
    sheet.values("", [Value("age", "Age", "=1")])
    sheet.table("curve", "", 2, [Field("age", "Age", "=[age]*[#]")])
    with pytest.raises(KeyError, match="both a key and a column"):
        book.close()


@pytest.mark.parametrize(
    ("unit", "time", "text"),
    [
        ("h", 100, "100 h"),
        ("Hours ", 2400, "2,400 Hours  (100 days)"),
        ("h", 26280, "26,280 h (3.0 years)"),
        ("days", 300, "300 days"),
        ("days", 1095, "1,095 days (3.0 years)"),
        ("years", 30, "30.0 years"),
        ("km", 26280, "26,280 km"),
    ],
)
def test_a_long_time_is_also_given_in_days_or_years(unit, time, text):
    assert answer(duration(str(time)), replace(TIME_UNIT, value=unit)) == text


def test_the_unit_enters_a_formulas_strings():
    assert answer(f'"{UNIT}&&""{UNIT}"', TIME_UNIT) == 'h&&"h'


def test_an_unknown_input_is_refused():
    with pytest.raises(InputError, match="no input speed; name one of time_unit"):
        TEMPLATES["life-data"].draft(inputs={"speed": 1})


def test_a_long_log_keeps_every_kind_of_entry():
    rows = [
        (1.0,),
        (0.1 + 0.2, True, 10**15, 1e-300, None, "=1+1", " <é>&\n_x0041_"),
        (),
        (7, "", 0, None, None, "007"),
    ]
    sheet = openpyxl.load_workbook(io.BytesIO(TEMPLATES["life-data"].draft(rows)))["Data"]
    written = list(sheet.iter_rows(min_row=9, max_col=7, values_only=True))
    assert written == [(approx(0.3), *rows[1][1:]), (None,) * 7, (7, None, 0, None, None, "007", None)]
    assert sheet["F9"].data_type == "s"


def test_notes_on_the_reading_stand_above_the_rows_as_text():
    file = TEMPLATES["life-data"].draft([(5,), (7,)], notes=[f'"{UNIT}" is taken as hours.'])
    sheet = openpyxl.load_workbook(io.BytesIO(file))["Data"]
    assert (sheet["A7"].value, sheet["A10"].value) == (f'Read from a file. "{UNIT}" is taken as hours.', 7)
