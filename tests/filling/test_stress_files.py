"""Files of stress tests, into the accelerated-test template."""

import numpy as np
import pytest

import xlreliability
from tests.functions.test_stress_tests import CELSIUS, FAILED, HOURS, VOLTS
from tests.support import close
from xlreliability.errors import InputError
from xlreliability.filling.options import Options
from xlreliability.filling.readers.accelerated_test import recognise
from xlreliability.filling.source import load

NAME = "accelerated-test"


def log(columns, delimiter=","):
    columns = {"Hours": HOURS, "Status": np.where(FAILED, "failed", "running")} | columns
    rows = [columns, *zip(*columns.values(), strict=True)]
    return "¶".join(delimiter.join(f"{cell:g}" if isinstance(cell, float) else cell for cell in row) for row in rows)


@pytest.mark.parametrize(
    "column",
    [
        {"Celsius": CELSIUS},
        {"Oven temp.": CELSIUS},
        {"T [°C]": CELSIUS},
        {"Температура, °С": CELSIUS},
        {"Temperature (K)": CELSIUS + 273.15},
        {"DegreesF": 1.8 * CELSIUS + 32},
        {"Level": [f"{c:g} °C" for c in CELSIUS]},
        {"Stress": [f"{c:g}C" for c in CELSIUS]},
        {"Kelvin": CELSIUS + 273.15, "Celsius": CELSIUS},
        {"Volts": [5.0] * 12, "Temperatur": CELSIUS},
    ],
    ids=lambda column: " ".join(column),
)
def test_a_temperature_is_read_in_celsius_however_it_is_given(read, column):
    reading = read(log(column, ";"), NAME)
    assert [row[3:] for row in reading.rows] == [(c,) for c in CELSIUS]
    assert reading.inputs == {"relation": "arrhenius", "stress_unit": "°C"}


@pytest.mark.parametrize(
    ("header", "levels", "relation", "unit"),
    [
        ("Voltage (kV)", VOLTS, "power", "kV"),
        ("Spannung", VOLTS, "power", "(Spannung)"),
        ("RH", VOLTS, "linear", "% RH"),
        ("Load [N]", VOLTS - 5, "linear", "N"),
    ],
)
def test_the_temperature_comes_first_and_another_stress_gets_its_usual_relation(read, header, levels, relation, unit):
    reading = read(log({header: levels, "Celsius": CELSIUS}), NAME)
    assert [row[3:] for row in reading.rows] == list(zip(CELSIUS, levels, strict=True))
    assert (reading.inputs["second_relation"], reading.inputs["second_stress_unit"]) == (relation, unit)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (log({"Ratio": CELSIUS}), "no column holds the stress"),
        (log({"Temperature": CELSIUS + 273}), "does not say in which unit"),
        (log({"Celsius": CELSIUS, "Volts": VOLTS, "RH": VOLTS[::-1] ** 2}), "the template takes two"),
        (log({"Celsius": ["", *CELSIUS[1:]]}), "give the stress as a number"),
        (log({"Hours": HOURS * VOLTS**-4, "Celsius": CELSIUS, "Stroke": VOLTS}), 'differ by "Stroke"'),
        ("Days,Celsius¶" + "¶".join(f"{n % 3 + 1}0,{c}" for n, c in enumerate(CELSIUS)), "may be readings"),
    ],
    ids=lambda value: value[:30],
)
def test_a_doubt_stops_it_and_its_first_answer_settles_it(read, content, words):
    with pytest.raises(InputError, match=words) as caught:
        read(content, NAME)
    (doubt,) = caught.value.doubts
    assert len(read(content, NAME, **doubt.answers[0].added_to({})).rows) >= 11


def test_a_column_that_makes_no_difference_is_passed_over(read):
    assert read(log({"Celsius": CELSIUS, "Shelf": list("ABBA" * 3)}), NAME).ignored == ["Shelf"]


def test_inspections_are_not_taken_for_exact_times(refusal):
    assert "life-data" in refusal(log({"Last seen good": HOURS - 100, "Celsius": CELSIUS}), NAME)


def test_only_a_few_levels_with_a_fit_make_a_file_plainly_a_stress_test(saved):
    def why(columns):
        return recognise(load(saved(log(columns)), Options()), Options())

    assert why({"Celsius": CELSIUS}) == 'its lives were run at 3 levels of "Celsius"'
    assert why({"Celsius": CELSIUS + np.arange(12.0) / 7}) == why({"Celsius": [85.0] * 12}) == why({}) == ""


def test_a_filled_workbook_is_read_back_with_its_relations(saved, tmp_path):
    first = xlreliability.fill(NAME, saved(log({"Voltage (kV)": CELSIUS})), tmp_path / "first.xlsx")
    again = xlreliability.fill(NAME, first.path)
    assert "At 80 kV" in first.answer
    assert again.answer == first.answer


def test_device_a(shared_reference):
    filled = xlreliability.fill(NAME, shared_reference / "logs" / "public" / "device_a.txt")
    results = [filled.report.get(f"result_{name}") for name in ("coefficient", "b10", "b10_lower")]
    assert results == close([0.633824723486, 64128.2108024, 29640.4244947], 1e-6)  # R's survreg, and its profile
