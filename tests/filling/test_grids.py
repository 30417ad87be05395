import csv
import datetime
import io
from pathlib import Path

import pytest
import xlsxwriter
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from openpyxl import Workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from xlreliability.errors import InputError
from xlreliability.tabular.delimited import split
from xlreliability.tabular.grids import read_grid
from xlreliability.tabular.values.numbers import read_numbers

SEEDED = settings(derandomize=True, deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture])


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("delimiter", ",;\t|")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1251"])
def test_text_as_people_save_it(encoding, delimiter, end, saved):
    text = f'Напрацювання{delimiter}Стан{end}{end}120{delimiter} "дві{end}лінії"{end}{delimiter}{end}130{delimiter}'
    grid = read_grid(saved(text.encode(encoding)))
    assert grid.rows == [["Напрацювання", "Стан"], ["120", f"дві{end}лінії"], ["130", None]]
    assert grid.lines == [1, 3, 6]


@pytest.mark.parametrize(
    ("word", "encoding"),
    [
        *((word, "cp1251") for word in ("Відмова", "Вiдмова", "да", "ЭЦН-5 №2", "Time, ч", "кВт", "Н-1", "«Їжак»")),
        *((word, "cp1252") for word in ("Müller", "été", "Größe", "5 €", "20 °C", "défaillance", "m³", "São")),
    ],
)
def test_the_code_page_comes_from_the_words(word, encoding, saved):
    grid = read_grid(saved(f"note;time\n{word};1\n".encode(encoding)))
    assert grid.rows[1][0] == word
    assert encoding[2:] in grid.notes[0]


@pytest.mark.parametrize(
    ("word", "encoding"),
    [
        ("Насос", "cp866"),
        ("Насос", "koi8-u"),
        ("Müller", "cp850"),
        ("Łożysko", "cp1250"),
        ("轴承", "gbk"),
        ("а", "cp1251"),
    ],
)
def test_another_code_page_must_be_named(word, encoding, saved):
    path = saved(f"note;time\n{word};1\n".encode(encoding))
    with pytest.raises(InputError, match=r"line 2 .*--encoding"):
        read_grid(path)
    assert read_grid(path, encoding=encoding).rows[1][0] == word


def test_utf_8_with_a_stray_byte_is_not_taken_for_a_code_page(saved):
    with pytest.raises(InputError, match="--encoding"):
        read_grid(saved("part,time\nНасос,1\nДвигун,2\n".encode() + b"caf\xe9,3\n"))


@pytest.mark.parametrize(
    ("text", "last"),
    [
        ("sep=;¶a;b¶1,5;2", ["1,5", "2"]),
        ("Log, pumps, 2024¶Time, h;Status¶12,5;failed", ["12,5", "failed"]),
        ("Log; pumps¶time,note¶12,a; b", ["12", "a; b"]),
        ("time¶12,5¶13¶14,5", ["14,5"]),
        ("Pumps, 2024¶Time (h, total)¶12,5¶14,5", ["14,5"]),
        ("Напрацювання, год¶12,1¶14,1", ["14,1"]),
        ("Наработка,тыс. ч¶12,5¶14,5", ["14,5"]),
        ("time,count¶12,5¶14,5", ["14", "5"]),
        ("time, failed¶12,1¶14,0", ["14", "0"]),
        ('id,time¶="007",5', ["007", "5"]),
        ('part,time¶6" pipe,5', ['6" pipe', "5"]),
    ],
)
def test_the_delimiter_comes_from_the_rows(text, last, saved):
    assert read_grid(saved(text)).rows[-1] == last


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        ("12,5¶14,5", "--delimiter none"),
        ("Time, since overhaul¶12,5¶14,5", "--delimiter none"),
        ('time,note¶1,"open¶2,b¶3,c', "line 2 opens a quotation mark"),
        ('time,note¶1,"open¶2,"b"¶3,c', "line 2 opens a quotation mark"),
        (b"", "empty"),
        (";;¶;;", "empty"),
        (bytes(range(256)), "neither text nor a workbook"),
        (bytes.fromhex("d0cf11e0a1b11ae1") + bytes(500), r"\.xls"),
        (b"PK\x03\x04 cut short", "truncated"),
        ("<html><table>", "web page"),
    ],
)
def test_refusals(content, reason, saved):
    with pytest.raises(InputError, match=reason):
        read_grid(saved(content))


@SEEDED
@given(
    st.lists(st.tuples(st.text("aб \n\",;\t'=", max_size=8), st.integers(0, 9999)), min_size=1, max_size=6),
    st.sampled_from(",;\t"),
)
def test_what_a_csv_writer_quotes_comes_back(records, delimiter):
    rows = [["note", "time", "count"], *([f"a{note}z", time, 1] for note, time in records)]
    stream = io.StringIO(newline="")
    csv.writer(stream, delimiter=delimiter).writerows(rows)
    assert split(stream.getvalue()).rows == [list(map(str, row)) for row in rows]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1,234;a¶2,5;b", [1.234, 2.5]),
        ("1,234;a¶2,500;b", [1.234, 2.5]),
        ("1,234;a¶1 500;b", [1.234, 1500]),
        ("1.234;a¶1.500,5;b", [1234, 1500.5]),
        ("1.234;0,5¶850;2", [1234, 850]),
        ("1,234\t0.5¶850\t2", [1234, 850]),
        ('"1,200",a¶850,b', [1200, 850]),
        ("1.200;a¶850;b", [1200, 850]),
        ("1.234,a¶850,b", [1.234, 850]),
        ('"1,234",a¶"1,234,567",b', [1234, 1234567]),
        ("1\u00a0234,5;a¶0,125;b", [1234.5, 0.125]),
        ("1,5E+03;a¶n/a;b", [1500, "n/a"]),
    ],
)
def test_the_decimal_mark_comes_from_evidence(text, expected, saved):
    assert read_numbers(read_grid(saved(text)), [0, 1], 0, beside=[1]) == expected


@pytest.mark.parametrize(
    "text",
    [
        "1,234;a¶850;b",
        "1.234;a¶850;b",
        "1.234;a¶2.500;b¶3;c",
        "1.234\ta¶2.500\tb",
        '"1,234",a¶850,b',
        "1,234;1.5¶850;2,5",
    ],
)
def test_a_mark_that_nothing_settles_must_be_named(text, saved):
    grid = read_grid(saved(text))
    with pytest.raises(InputError, match=r"line 1, column A .* 1\.234 or 1234; add --decimal"):
        read_numbers(grid, range(len(grid.rows)), 0, beside=[1])
    assert {read_numbers(grid, [0], 0, decimal=mark)[0] for mark in ("point", "comma")} == {1.234, 1234}


@SEEDED
@given(
    st.lists(st.integers(1, 10**9), min_size=1, max_size=4), st.sampled_from([",.", ".,", " ,", " .", "'."]), st.data()
)
def test_numbers_in_any_one_convention_are_right_or_refused(saved, thousandths, marks, data):
    digits = data.draw(st.integers(0, 3))
    spelt = [f"{n / 1000:,.{digits}f}" for n in thousandths]
    grid = read_grid(saved("¶".join(f"{text.translate(str.maketrans(',.', marks))}\tx" for text in spelt)))
    expected = [float(text.replace(",", "")) for text in spelt]
    try:
        assert read_numbers(grid, range(len(spelt)), 0) == expected
    except InputError:
        assert read_numbers(grid, range(len(spelt)), 0, decimal=marks[1]) == expected


@pytest.mark.parametrize("mac", [False, True])
def test_a_workbook_gives_dates_and_lengths_of_time(mac, saved):
    book = Workbook()
    book.epoch = CALENDAR_MAC_1904 if mac else book.epoch
    row = [datetime.datetime(2024, 2, 29, 6, 30), datetime.timedelta(hours=36.5), 1.5, True, "text"]
    book.active.append(row)
    book.active["C1"].number_format = '0.0 "days"'
    assert read_grid(saved(book)).rows == [row]


def test_a_formula_gives_its_saved_value_or_is_calculated(saved, tmp_path):
    assert read_grid(saved([[2, "=A1*3"]])).rows == [[2, 6]]
    for calculated, expected in ((True, 7), (False, 6)):
        with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
            book.calc_on_load = not calculated
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, [2])
            sheet.write_formula("B1", "=A1*3", None, 7)
        assert read_grid(tmp_path / "book.xlsx").rows == [[2, expected]]


def test_one_of_several_sheets_must_be_named(saved):
    book = Workbook()
    book.create_sheet("Насоси").append([1])
    book.create_sheet("Fans").append([2])
    with pytest.raises(InputError, match=r'"Насоси", "Fans".*--sheet'):
        read_grid(saved(book))
    assert read_grid(saved(book), sheet="fans").rows == [[2]]
    book["Fans"].sheet_state = "hidden"
    assert read_grid(saved(book)).rows == [[1]]


@pytest.mark.parametrize(
    ("text", "first", "last"),
    [
        ("Hours Event¶120  Failed¶ 130 Censored", ["Hours", "Event"], ["130", "Censored"]),
        ("Hours Event¶12,5 F¶13 S", ["Hours", "Event"], ["13", "S"]),
        ("Run hours   State¶120   still running¶130   failed", ["Run hours", "State"], ["130", "failed"]),
        ('"time" "status"¶"1" 120 1¶"2" 130 0', [None, "time", "status"], ["2", "130", "0"]),
        ("Hours\tEvent\t\tCount¶120\tF\t2¶130\tS\t3", ["Hours", "Event", "Count"], ["130", "S", "3"]),
        ("Running hours¶1 200¶3 400", ["Running hours"], ["3 400"]),
        ("Run time¶2 days¶3 days", ["Run time"], ["3 days"]),
        ("Hours,km¶120,3500¶130,4100", ["Hours", "km"], ["130", "4100"]),
    ],
)
def test_columns_between_spaces_and_tabs(text, first, last, saved):
    rows = read_grid(saved(text)).rows
    assert (rows[0], rows[-1]) == (first, last)


@pytest.mark.parametrize("pad", range(8))
def test_the_delimiter_of_a_long_file_does_not_depend_on_where_the_sample_ends(pad):
    text = f"hours{' ' * pad},status\n" + "".join(f"{1000 + n},{n % 2}\n" for n in range(14_400))
    assert split(text).rows[-1] == ["15399", "1"]


@pytest.mark.parametrize("name", ["lives.xls", "lives.ods"])
def test_older_and_open_workbooks(name):
    grid = read_grid(Path(__file__).with_name("logs") / name)
    assert (grid.sheet, grid.lines) == ("Log", [2, 3, 4])
    assert grid.rows == [
        [None, "Напрацювання", "Installed", "Failed"],
        [None, 120.5, datetime.datetime(2024, 3, 1), "yes"],
        [None, 300.0, datetime.datetime(2024, 3, 2, 6, 30), "no"],
    ]


@pytest.mark.parametrize("header", ["No,Hours", "Unit,Hours", "ID,Cycles"])
def test_numbered_units_beside_their_times_are_not_decimals(header, lives):
    assert lives(f"{header}¶101,523¶104,1290¶107,88") == [523, 1290, 88]


def test_a_header_that_may_end_in_its_unit_is_asked_about(doubts, lives):
    text = "pump,hours¶1,523¶2,1290¶3,88"
    assert lives(text, **doubts(text)[0].answers[1].options) == [523, 1290, 88]
    assert lives("Time,h¶12,5¶130,25¶7,125") == [12.5, 130.25, 7.125]


def test_a_chinese_code_page_is_among_those_offered(doubts, lives):
    data = "运行时间(小时),状态\n120,失效\n340,删失\n".encode("gbk")
    (answer,) = [answer for answer in doubts(data)[0].answers if "Chinese" in answer.when]
    assert lives(data, columns={"times": "A"}, **answer.options) == [120, -340]
