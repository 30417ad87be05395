"""Data ranges as people select them."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlreliability import DomainError, WrongTypeError
from xlreliability.cells.arguments import Argument, Flags, Labels
from xlreliability.cells.records import read_records
from xlreliability.cells.values import CellError, PassedError
from xlreliability.functions.common import COUNTS, FAILED, LOWER, TIMES, UPPER

LOG = (Argument("times", TIMES), Argument("failed", FAILED, True), Argument("counts", COUNTS, True))
INTERVALS = (Argument("lower", LOWER), Argument("upper", UPPER))


def read(*values, arguments=LOG):
    records = read_records(list(zip(arguments, values, strict=False)))
    return [None if column is None else column.tolist() for column in records.columns.values()]


@pytest.mark.parametrize(
    "times",
    [
        [1, 2, 3, 4],
        (1, 2, 3, 4),
        range(1, 5),
        np.arange(1, 5),
        [[1.0, 2.0, 3.0, 4.0]],
        [[1.0, 2.0], [3.0, 4.0]],
        [["Pump A", "Pump B", None], [1.0, 2.0, 3.0], [4.0, None, ""]],
        [None, "Напрацювання, год", 1.0, "", " 2 ", "3,0", 4.0, None, None],
    ],
)
def test_any_shape_of_range_gives_the_same_records(times):
    assert read(times) == [[1, 2, 3, 4]]


def test_pairs_stay_aligned_across_a_header_and_blank_rows():
    times = ["Hours", 5.0, None, 6.0, 7.0, 8.0, 9.0, 10.0]
    failed = [["Failed", "F", None, " suspended ", True, "0", "YES", "Censored"]]
    assert read(times, failed) == [[5, 6, 7, 8, 9, 10], [True, False, True, False, True, False]]


@pytest.mark.parametrize("counts", [None, "", [None, None, None], ["Count", None, None]])
def test_an_empty_optional_range_is_omitted(counts):
    assert read(["Hours", 1.0, 2.0], None, counts) == [[1, 2], None, None]


def test_a_blank_bound_is_open():
    assert read([None, 1.0, 2.0], [1.0, 2.0, None], arguments=INTERVALS) == [[0, 1, 2], [1, 2, math.inf]]
    assert read([math.nan, 2.0], [1.0, math.inf], arguments=INTERVALS) == [[0, 2], [1, math.inf]]


@pytest.mark.parametrize(
    ("values", "kind", "reason"),
    [
        ((["Hours", 1.0, None, "broke"],), WrongTypeError, 'times in row 4 is "broke"'),
        (([[1.0, "x"]],), WrongTypeError, "times in column 2"),
        (([[1.0, 2.0], [3.0, "x"]],), WrongTypeError, "row 2, column 2"),
        (([1.0, 2.0, 3.0], [1.0, None, 0.0]), WrongTypeError, "failed in row 2 is blank"),
        (([1.0, None], [1.0, 0.0]), WrongTypeError, "times in row 2 is blank"),
        (([1.0, 2.0], [1.0, 2.0]), DomainError, "failed in row 2 is 2"),
        (([1.0, 2.0], ["F", "maybe"]), WrongTypeError, "failed in row 2"),
        (([1.0, -2.0],), DomainError, "times in row 2 is -2"),
        (([1.0, math.nan],), DomainError, "times in row 2"),
        (([1.0, True],), WrongTypeError, "times in row 2 is TRUE"),
        (([1.0, 2.0], None, [1.0, 1.5]), DomainError, "counts in row 2"),
        (([1.0, 2.0, 3.0], [1.0, 0.0]), WrongTypeError, "same size"),
        (([[1.0, 2.0], [3.0, 4.0]], [1.0, 0.0, 1.0, 0.0]), WrongTypeError, "same size"),
        (([1.0, CellError("#N/A")],), PassedError, "times in row 2 holds #N/A"),
        ((["Hours", None],), WrongTypeError, "no numbers"),
        ((None,), WrongTypeError, "times is blank"),
        (([],), WrongTypeError, "times is blank"),
        # A first row that is bad data, not a header.
        ((["1,234", 2.0],), WrongTypeError, "row 1 .* ambiguous"),
        ((["120 h", 2.0],), WrongTypeError, "row 1"),
        ((["about 120", 2.0], ["failed", "failed"]), WrongTypeError, "row 1"),
        ((["Approx. 120", 2.0],), WrongTypeError, "row 1"),
        ((["1:30", 2.0],), WrongTypeError, "row 1"),
        ((["N/A", 2.0],), WrongTypeError, "row 1"),
        ((["?", 2.0],), WrongTypeError, "row 1"),
        ((["unknown", 2.0], ["failed", "suspended"]), WrongTypeError, "row 1"),
        ((["early", 2.0], ["F", "S"]), WrongTypeError, "row 1"),
        ((["early", 2.0], [1.0, 0.0]), WrongTypeError, "row 1"),
        (([None, 2.0], ["failed", "S"]), WrongTypeError, "times in row 1 is blank"),
    ],
)
def test_bad_data_is_refused_by_row(values, kind, reason):
    with pytest.raises(kind, match=reason):
        read(*values)


@pytest.mark.parametrize("dtype", ["m8[ns]", "M8[ns]", "m8[h]", "M8[D]", "m8[Y]"])
@pytest.mark.parametrize("shape", [(2,), (2, 1)])
def test_dates_and_durations_are_not_read_as_counts_of_their_ticks(dtype, shape):
    with pytest.raises(WrongTypeError, match=r"times in row 1 .* one unit of time"):
        read(np.array([5, 7], dtype).reshape(shape))


@pytest.mark.parametrize(
    "heading",
    ["Censored", "is_censored", "Right-censored", "Suspended (Y/N)", "Still running?", "Survived", "0=failed, 1=alive"],
)
def test_marks_that_would_be_read_the_wrong_way_round_are_refused(heading):
    with pytest.raises(WrongTypeError, match="means a failure"):
        read(["Hours", 1.0, 2.0], [heading, 1.0, 0.0])
    assert read(["Hours", 1.0, 2.0], [heading, "S", "F"]) == [[1, 2], [False, True]]


@pytest.mark.parametrize(
    "heading",
    [None, "Failed/Suspended", "Uncensored", "not_censored", "Stopped working", "1=failed", "Status (0 = censored)"],
)
def test_headings_of_marks_and_counts_as_people_write_them(heading):
    assert read(["Hours", 1.0, 2.0], [heading, 1.0, 0.0], ["#", 3.0, 4.0]) == [[1, 2], [True, False], [3, 4]]


@given(st.lists(st.none() | st.tuples(st.floats(0, 1e300), st.booleans()), min_size=1).filter(any), st.booleans())
def test_blank_rows_and_a_header_change_nothing(rows, headed):
    cells = [("time", "status")] * headed + [row or (None, "") for row in rows]
    clean = [list(column) for column in zip(*filter(None, rows), strict=True)]
    assert read(*map(list, zip(*cells, strict=True))) == clean


@pytest.mark.parametrize("mark", ["inf", "Inf", "∞", "NA", "n/a", "*", math.nan, None])
def test_an_open_end_may_be_typed(mark):
    assert read([0.0, 5.0], [5.0, mark], arguments=INTERVALS) == [[0, 5], [5, math.inf]]


def test_an_open_start_is_not_infinite():
    assert read(["*", "NA"], [5.0, 6.0], arguments=INTERVALS) == [[0, 0], [5, 6]]
    with pytest.raises(WrongTypeError, match='lower in row 1 is "inf"'):
        read(["inf"], [5.0], arguments=INTERVALS)


def test_names_keep_their_first_spelling_and_may_be_blank():
    given = [(LOG[0], [1.0] * 6), (Argument("parts", Labels("", "")), ["Oil  seal", 7.0, None, "oil seal ", "7", " "])]
    parts = read_records(given).columns["parts"]
    assert (parts.names, parts.codes.tolist()) == (["Oil  seal", 7.0], [0, 1, -1, 0, 1, -1])
    assert [rows.tolist() for rows in parts.rows()] == [[0, 3], [1, 4]]


@pytest.mark.parametrize("marks", [[0.0, None, 1.0], ["S", "", "F"]])
def test_a_blank_mark_may_have_a_meaning(marks):
    assert read([1.0] * 3, marks, arguments=(LOG[0], Argument("failed", Flags("", True))))[1] == [False, True, True]
