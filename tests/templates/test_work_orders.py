"""The work-orders template, pasted into and filled, in the headless host and in Calc."""

import csv
import datetime
import json
import shutil

import pytest

import xlreliability
from tests.calc import driver
from tests.models.plant.simulation import DAY_ONE, cost_rate
from tests.templates.books import Calculated, address, example
from tests.templates.test_in_calc import assert_agree
from xlreliability.cells.dates import day_number
from xlreliability.templates import TEMPLATES, shipped
from xlreliability.templates.work_orders import example as simulated

NAME = "work-orders"
CLEARED = {column.name: None for column in TEMPLATES[NAME].table.columns}
CODED = CLEARED | {
    "assets": [1001, 1002] * 6,
    "event_times": [DAY_ONE + 30 * n for n in range(12)],
    "kinds": ["PM01"] * 10 + ["PM02"] * 2,
    "parts": ["Impeller"] * 12,
}
METERS = CLEARED | {
    "assets": ["T1"] * 7 + ["T2"] * 3,
    "event_times": [60e3, 69e3, 80e3, 88e3, 99e3, 111e3, 115e3, 20e3, 31e3, 33e3],
    "kinds": ["repair"] * 6 + ["end", "repair", "repair", "end"],
    "parts": ["clutch"] * 6 + [None, "clutch", "clutch"],
    "time_basis": "meter readings",
    "time_unit": "km",
}


def test_the_example_finds_its_simulated_truth():
    book, seal = example(NAME), simulated.PARTS["Shaft seal"]
    assert book.answer.startswith(f"Look at Feed pump {simulated.BAD_PUMP} first")
    assert f"mostly {simulated.BAD_PART}" in book.answer
    assert sum(book.table("Assets", "Asset")["Verdict"]) == 1
    plan = book.table("Plan", "Part")
    ages = dict(zip(plan["Part"], plan["Replace at, h"], strict=True))
    assert {part for part, age in ages.items() if age} == {n for n, part in simulated.PARTS.items() if part.shape > 1}
    truth = seal.scale, seal.shape, seal.planned_cost, seal.failure_cost
    assert cost_rate(ages["Shaft seal"], *truth) < 1.01 * min(cost_rate(age, *truth) for age in range(1000, 7000, 50))
    assert sum(left < 0 for left in book.table("Due", "Asset")["Left, h"]) == sum(n or 0 for n in plan["Overdue today"])


def test_an_export_pasted_with_its_header_gives_the_reference(shared_reference):
    expected = json.loads((shared_reference / "logs" / "plant.json").read_text(encoding="utf-8"))
    with (shared_reference / "logs" / expected["file"]).open(encoding="utf-8-sig") as file:
        _, *columns = map(list, zip(*csv.reader(file, delimiter=";"), strict=True))
    pasted = dict(zip(("assets", "parts", "kinds", "event_times", "restored"), columns, strict=True))
    end = day_number(datetime.datetime.fromisoformat(expected["record_end"]))
    book = Calculated(NAME, inputs=CLEARED | pasted | {"record_end": end, "chosen_part": "bearing"})
    results = {name: value for name, value in expected.items() if name.startswith("result_")}
    results |= expected["parts"]["Bearing"]
    assert {name: book[name] for name in results} == pytest.approx(results)
    assert "Seal (shape 1.82) wears out: give its costs" in book.answer
    assert "13 orders" in book.beside("Summary", "Orders")


def test_valve_seats_give_nelsons_mean_cumulative_function(shared_reference):
    data = shared_reference / "logs" / "public" / "valve_seats.txt"
    filled = xlreliability.fill(NAME, data, statuses={"replacement": "failure"})
    assert (filled.report["result_assets"], round(filled.report["result_shape"], 2)) == (41, 1.07)
    assert "not the lives of one part" in filled.answer
    assert xlreliability.orders_mcf(filled.rows, filled.inputs)[-1][:3] == pytest.approx([653, 9, 1.543], abs=5e-4)


def test_pasted_codes_are_asked_about_and_the_examples_costs_are_noticed():
    assert "PM01 (10), PM02 (2); list each" in Calculated(NAME, inputs=CODED).answer
    book = Calculated(NAME, inputs=CODED | {"failure_types": "PM01", "planned_types": "PM02"})
    assert book.answer.startswith("Warning: sheet Costs still has costs of the example")
    assert (book["result_failures"], book["result_worst_asset"], book["result_mttr"]) == (10, 1001, "not known")


def test_meter_readings_keep_their_unit():
    book = Calculated(NAME, inputs=METERS)
    assert book["result_mtbf"] == pytest.approx((55e3 + 13e3) / 6)
    assert book.answer.endswith("give the use in a year on sheet Settings.")
    assert not book.errors


def test_a_bad_row_is_named_as_the_sheet_numbers_it():
    cell = address(NAME, "restored", 9)
    assert f"row {cell.partition('!E')[2]} is before" in Calculated(NAME, inputs={cell: DAY_ONE}).answer


def test_a_log_with_no_failure_gives_a_lower_bound():
    rows = [("A", 1000.0, "end"), ("B", 1995.7, "end")]  # 2,995.7 is −1000 ln 0.05
    book = Calculated(NAME, rows, {"time_basis": "ages"})
    assert book.answer == "2 assets had 0 failures. The MTBF is at least 1,000 h (42 days)."
    assert not book.errors


def test_more_assets_than_rows_are_all_counted_and_said_to_be():
    pasted = {"assets": [*range(400), 399], "event_times": [DAY_ONE + n for n in range(401)], "costs": [1] * 350 + [99]}
    book = Calculated(NAME, inputs=CLEARED | pasted)
    assert "the leading 300 of 400 assets" in book.answer
    assert (book["result_failures"], book["result_worst_asset"]) == (401, 399)
    assert 350 in book.table("Assets", "Asset")["Asset"]


@pytest.mark.skipif(bool(driver.missing()), reason="needs LibreOffice with its Python support")
def test_pasting_in_calc_agrees_with_the_headless_host(tmp_path):
    priced = {"yearly_use": 30e3, "part_names": ["Clutch"], "part_planned_costs": [5], "part_failure_costs": [40]}
    typed = {}
    with driver.running_office() as calc, calc.open(shutil.copy(shipped(NAME), tmp_path)) as book:
        for edit in (CODED, METERS | priced | {"part_lead_times": [30], "other_assets": ["T3"]}):
            typed |= edit
            for ref, value in edit.items():
                book.set(ref, value)
            assert_agree(book, Calculated(NAME, inputs=typed), edit)
        assert "Replace clutch at an age of" in book.get("result_answer")
