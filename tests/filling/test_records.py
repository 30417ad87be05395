import math

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

from xlreliability.errors import InputError

HEAD, BODY = "Unit;Time;Status¶", "P1;120;failed¶P2;130;running¶"


@pytest.mark.parametrize(
    ("text", "reported"),
    [
        (f"Failure log, 2024¶¶{HEAD}{BODY}", "above the header: line 1"),
        (f"Time:;12:30¶Status:;final¶Units:;2¶{HEAD}{BODY}", "above the header: lines 1"),
        (f"Log;;¶Site;East;¶Unit;Hours;Status¶{BODY}", "above the header: lines 1"),
        (f"{HEAD}{BODY}Max;130;1¶Min;120;0", "a total or an average: lines 4"),
        (f";Life;¶{HEAD}{BODY}", "above the header"),
        (f"{HEAD}{BODY}Total;250;", "a total or an average: line 4"),
        (f"{HEAD}{BODY}¶Разом:;250;1¶Середнє;125;", "a total or an average: lines 5"),
        (f"{HEAD}P1;120;failed¶Итого по цеху 1;120;1¶P2;130;running¶Всего;250;1", "a total or an average: lines 3"),
        (f"{HEAD}P1;120;failed¶{HEAD}P2;130;running", "over again: line 3"),
        (f"{HEAD}Вузол;Час;Стан¶{BODY}", "above the header: line 1"),
        (f"{HEAD}1;2;3¶{BODY}", "numbers of the columns: line 2"),
        (f"{HEAD}Pump house 1¶{BODY}P3;;", "nothing to read: lines 2"),
        (f"{HEAD}----;----;----¶{BODY}# the end", "nothing to read: lines 2"),
        ("Time;Status¶120;1¶130;0¶¶Signed¶Exported: 2024-05-01", "nothing to read: lines 5"),
        ("Time;Status¶120;1¶130;0¶Total;1", "a total or an average: line 4"),
    ],
)
def test_rows_that_are_no_records_are_left_out_and_reported(text, reported, read):
    reading = read(text)
    assert [row[:3] for row in reading.rows] == [(120, "failed", None), (130, "suspended", None)]
    assert any(reported in note for note in reading.notes)


def test_a_record_named_like_a_total_stays(lives):
    assert lives("Time;Damage¶120;seal¶120;Total loss") == [120, 120]
    assert lives("Site;Time¶Total;120¶Max;130¶East;100¶Total station;140") == [120, 130, 100, 140]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (f"{HEAD}{BODY};250;", 'line 4, column B is "250", which is the sum of the rows above; add --skip 4'),
        ("time¶1¶2¶3¶4¶10", "sum of the rows above"),
        (f"{HEAD}{BODY}P3;140", "line 4, column C is empty"),
        (f"{HEAD}{BODY}P3;;failed", "line 4, column B is empty"),
        (f"{HEAD}{BODY}¶P3;;failed", "line 5, column B is empty"),
        (f"{HEAD}P0;;S¶{BODY}", "line 2, column B is empty"),
        ("time¶120¶n/a¶130", 'line 3, column A is "n/a"'),
        ("time¶120¶13O", 'line 3, column A is "13O"'),
        ("time¶120¶#REF!", 'line 3, column A is "#REF!"'),
        ("time¶120¶130+", 'line 3, column A is "130+"'),
        ("time¶120¶-5", "must be a number of 0 or more"),
        ("time¶120¶5%", 'is "5%"'),
        ("time;count¶120;1,5", "must be a whole number"),
        ("time,status¶12,1,0¶13,1", "line 2 has more values than the header has names"),
        ("Time (h);Status¶120;1¶Time (days);Status¶5;1", "line 3"),
        ("time¶120¶130¶¶time;failed¶140;1", "line 2 looks like a record"),
        ("time,note¶850,¶1,200,", "line 3 has more values"),
        ("id;time¶A;120¶Still running¶B;130", "may not have failed"),
        ("time;count¶120;-", 'is "-" under "count"'),
        ("time;failed", "no rows"),
    ],
)
def test_a_doubtful_row_stops_with_its_line(text, reason, refusal):
    assert reason in refusal(text)


def test_lines_can_be_skipped(lives):
    assert lives("time¶120¶n/a¶¶130¶250", skip=[3, 6]) == [120, 130]


def test_merged_cells_are_never_copied_down(lives, refusal):
    book = Workbook()
    for row in (["Time", "Status", "Note"], ["h"], [120, "failed", "seal"], [None, None, "leaked"], [130, "running"]):
        book.active.append(row)
    for cells in ("B1:B2", "C1:C2", "A3:A4", "B3:B4"):
        book.active.merge_cells(cells)
    assert lives(book) == [120, -130]
    book.active.append([140])
    book.active.merge_cells("B5:B6")
    assert 'row 6, column B is merged with the cell above under "Status"; unmerge' in refusal(book)


def test_too_many_rows_are_refused_and_never_cut(refusal, monkeypatch):
    monkeypatch.setattr("xlreliability.filling.source.MOST_ROWS", 2)
    assert "3 rows, over the limit of 2" in refusal("time¶5¶7¶9")


CELLS = st.sampled_from(
    [
        *("time", "Hours", "failed", "censored", "count", "installed", "failure date", "Total", "max", "h", "(days)"),
        *("-", "x", "F", "running", "1", "0", "2", "3", "12,5"),
        *("", "", "1.234", "1e999", "2024-01-05", "01/02/2024", "36:30", "5 days", "$5", "²", "٣", "#N/A", '"'),
    ]
)


@settings(
    derandomize=True, deadline=None, max_examples=300, suppress_health_check=[HealthCheck.function_scoped_fixture]
)
@given(
    st.sampled_from([[], ["time"], ["id", "time", "status"], ["installed", "failed"], ["time", "count"]]),
    st.lists(st.lists(CELLS, min_size=1, max_size=4), max_size=5),
    st.sampled_from(",;\t"),
)
def test_any_jumble_gives_usable_rows_or_a_reason(read, header, rows, delimiter):
    try:
        reading = read("¶".join(map(delimiter.join, [header, *rows])))
    except InputError as fault:
        assert "; " in str(fault)
    else:
        assert all(
            0 <= time < math.inf and status in ("failed", "suspended", None) for time, status, *_ in reading.rows
        )
