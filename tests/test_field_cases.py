"""Field data with values from mpmath, R and enumeration, typed into a workbook."""

import json
from pathlib import Path

import openpyxl
import pytest

import xlreliability
from tests.support import assert_case

SIMULATED = json.loads((Path(__file__).parent / "reference" / "field-cases.json").read_text(encoding="utf-8"))


def assert_checks(case):
    book = openpyxl.Workbook()
    for column, values in case["data"].items():
        for row, value in enumerate(values, 1):
            book.active[f"{column}{row}"] = value
    for row, check in enumerate(case["checks"], 1):
        book.active[f"Z{row}"] = check["formula"]
    report = xlreliability.recalc(book)
    for row, check in enumerate(case["checks"], 1):
        print(case["id"], check["formula"])
        assert_case(check, report.get(f"Sheet!Z{row}"))


@pytest.mark.parametrize("case", SIMULATED, ids=lambda case: case["id"])
def test_simulated_data(case):
    assert_checks(case)


@pytest.mark.parametrize(
    "kind",
    [
        *("truncation", "modes", "mixture", "defective", "fleet"),
        *("arrhenius", "linear", "power", "two-stress", "warranty", "degradation"),
    ],
)
def test_published_data(shared_reference, kind):
    cases = json.loads((shared_reference / "field-data" / "cases.json").read_text(encoding="utf-8"))
    cases = [case for case in cases if case["id"].startswith(kind)]
    assert cases
    for case in cases:
        assert_checks(case)
