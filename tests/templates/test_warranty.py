"""The warranty template, pasted and filled. Expected values are mpmath's for the manual's three lots."""

import datetime
import re

import numpy as np
import openpyxl
import pytest

from tests.functions.test_warranty import simulate
from tests.support import close
from tests.templates.books import Calculated, example
from xlreliability import InputError, fill
from xlreliability.filling.options import Options
from xlreliability.filling.readers import read_for
from xlreliability.filling.source import load
from xlreliability.templates import TEMPLATES

ROWS = [("Jan", 400, 2, 5, 7), ("Feb", 520, None, 3, 6), ("Mar", 610, None, None, 4)]
SHAPE, TO_COME = 1.6496167640442744, 426.287622450824
TRIANGLE = "{},{},{},{},{}\n{},400,2,5,7\n{},520,,3,6\n{},610,,,4\n"


def read(tmp_path, text):
    (tmp_path / "returns.csv").write_text(text, encoding="utf-8")
    return read_for(TEMPLATES["warranty"], load(tmp_path / "returns.csv", Options()), Options())


def test_returns_and_their_cost():
    book = Calculated("warranty", ROWS, {"return_cost": 80})
    assert book["result_shape"] == close(SHAPE, 1e-8)
    assert book["result_cost"] == close(80 * TO_COME, 1e-8)
    assert book["result_cost_lower"] < book["result_cost"] < book["result_cost_upper"]
    assert "No lot is older than 3 months" in book.answer
    assert book["result_odd_lot"] == "none"


def test_the_example_finds_the_lot_that_was_simulated_as_bad():
    assert example("warranty")["result_odd_lot"] == "2025-07"


def test_returns_that_no_weibull_distribution_gives_raise_a_warning():
    returns = simulate(np.random.default_rng(1), 10, 3000, 60, 1.5)[0]
    returns[np.diag_indices(10)] += 60  # dead on arrival
    book = Calculated("warranty", [(None, 3000, *row) for row in returns.tolist()])
    assert "do not follow a Weibull" in book.answer


@pytest.mark.parametrize(
    ("rows", "inputs", "words"),
    [
        ([*ROWS[:2], ("Mar", 610, 1, None, 4)], {}, r"cell C\d+ is 1, before"),
        ([*ROWS[:2], ("Mar", 3, None, None, 4)], {}, r"cell E\d+ brings that lot's returns to 4"),
        ([("Lot", "Shipped", "Feb", "Mar", "Apr"), *ROWS], {}, "no heading"),
        ([("Jan", 400, 0, 0)], {}, "nothing to fit"),
        (ROWS, {"warranty_length": 2}, "Warning: 7 returns came after"),
    ],
)
def test_a_fault_is_told(rows, inputs, words):
    assert re.search(words, Calculated("warranty", rows, inputs).answer)


@pytest.mark.parametrize(
    "text",
    [
        TRIANGLE.format("Ship month", "Shipped", "2025-02", "2025-03", "2025-04", "2025-01", "2025-02", "2025-03"),
        TRIANGLE.format("", "Units sold", "Dec-24", "Jan-25", "Feb-25", "Nov-24", "Dec-24", "Jan-25"),
        TRIANGLE.format("Month", "Qty", "Dec", "Jan", "Feb", "Nov", "Dec", "Jan"),
        TRIANGLE.format(
            "Місяць", "Відвантажено", "28.02.2025", "31.03.2025", "30.04.2025", "01.2025", "02.2025", "03.2025"
        ),
        TRIANGLE.format("Lot", "Shipped", "Month 1", "Month 2", "Month 3", "A7", "B2", "K9"),
        TRIANGLE.format("Period", "Shipped", 2, 3, 4, 1.0, 2.0, 3.0),
        "Warranty returns\n\nLot,Shipped,2025-02,2025-03,2025-04,Total\n2025-03,610,0,0,4,4\n2025-02,520,-,3,6,9\n"
        "2025-01,400,2,5,7,14\nTotal,1530,2,8,17,27\n",
        "Lot,Shipped,2025-01,2025-02,2025-03,2025-04\n2025-01,400,1,1,5,7\n2025-02,520,,0,3,6\n2025-03,610,,,2,2\n",
        "Ship month,Shipped,1,2,3\n2025-01,400,2,5,7\n2025-02,520,3,6,\n2025-03,610,4,,\n",
        "ship_period,shipped,return_period,returns\n0,400,1,2\n0,400,2,5\n0,400,3,7\n1,520,2,3\n1,520,3,6\n2,610,3,4\n",
        "Sales month,Sold,Months in service,Claims\n2025-01,400,1,2\n2025-01,400,2,5\n2025-01,400,3,7\n"
        "2025-02,520,1,3\n2025-02,520,2,6\n2025-03,610,1,4\n",
    ],
)
def test_every_layout_gives_the_same_rows(tmp_path, text):
    assert [row[1:] for row in read(tmp_path, text).rows] == [row[1:] for row in ROWS]


def test_a_workbook_with_dates_and_a_filled_template_read_alike(tmp_path):
    book, months = openpyxl.Workbook(), [datetime.datetime(2025, month, 1) for month in range(1, 5)]
    book.active.append([None, "Shipped", *months[1:]])
    for month, (_, *row) in zip(months, ROWS, strict=False):
        book.active.append([month, *row])
    book.save(tmp_path / "returns.xlsx")
    first = fill("warranty", tmp_path / "returns.xlsx", tmp_path / "once.xlsx")
    assert first.report["result_returns"] == close(TO_COME, 1e-8)
    assert fill("warranty", first.path).rows == first.rows


def test_a_month_with_no_shipment_keeps_its_place(tmp_path):
    rows = read(tmp_path, "Lot,Shipped,2025-02,2025-03,2025-04\n2025-01,400,2,5,7\n2025-03,610,,,4\n").rows
    assert [row[1:] for row in rows] == [(400, 2, 5, 7), (0, None, 0, 0), (610, None, None, 4)]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Lot,Shipped,2025-02,2025-03\n2025-01,400,2,5\n2025-03,9,1,0\n", "line 3, column C .* before"),
        ("Lot,Shipped,2025-02,2025-03\n2025-01,6,2,5\n", "line 2, column D .* 6 were shipped"),
        ("Lot,Shipped,2025-03,2025-04\n2025-01,400,2,5\n2025-02,400,1,3\n", "first ones are unknown"),
        ("Lot,Shipped,2025-02,2025-04\n2025-01,400,2,5\n", "not consecutive"),
        ("Cumulative returns\nLot,Shipped,2025-02,2025-03\n2025-01,400,2,5\n", "running totals"),
        ("Lot,Shipped,2025-02,2025-03\n2025-01,400,2,5\n2025-01,300,1,1\n", "already has a lot"),
        ("Lot,Shipped,2025-02,2025-03\n2025-01,400,2,some\n", "whole number"),
    ],
)
def test_a_faulty_file_is_named_by_its_cell(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        read(tmp_path, text)


def test_reliasofts_example(shared_reference):
    report = fill("warranty", shared_reference / "field-data" / "nevada.csv").report
    assert (report["result_scale"], report["result_shape"]) == close((15.3511181263, 1.39370104006), 1e-6)
