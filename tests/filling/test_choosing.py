"""A file alone gives its template, and the reference logs their known results."""

import json

import pytest

from tests.support import close
from xlreliability.errors import InputError
from xlreliability.filling import fill
from xlreliability.filling.choosing import choose
from xlreliability.filling.options import Options
from xlreliability.filling.source import load
from xlreliability.templates import shipped

DAYS = [f"2024-{month:02}-{day}" for month in range(1, 7) for day in (13, 27)]


def rows(header, line):
    return "¶".join([header, *(line(n, day) for n, day in enumerate(DAYS))])


@pytest.mark.parametrize(
    ("template", "content"),
    [
        ("life-data", "Hours,Status¶410,failed¶760,failed¶980,running"),
        ("life-data", rows("Pump,Installed,Failure date", lambda n, day: f"P{n % 3},20{10 + n}-01-15,{day}")),
        ("life-data", rows("Unit,Failure date,Hours to failure", lambda n, day: f"P{n % 3},{day},{n * 731 % 997 + 9}")),
        ("work-orders", rows("Truck,Date,Hour meter", lambda n, day: f"T{n % 3},{day},{n * 300 + 100}")),
        ("work-orders", rows("Equipment,Date,Order type", lambda n, day: f"P{n % 3},{day},PM0{1 + n % 2}")),
        ("work-orders", rows("Kone,Alku", lambda n, day: f"P{n % 3},{day}")),
        ("work-orders", "VIN,Days,Code¶V1,77,R44¶V1,91,End¶V2,11,R44¶V2,88,End¶V3,70,MEnd¶V4,75,MEnd"),
        (
            "accelerated-test",
            rows("Hours,Temperature (°C)", lambda n, _: f"{900 + 37 * n - 400 * (n % 3)},{60 + 20 * (n % 3)}"),
        ),
        ("warranty", "Month,Shipped,2025-02,2025-03,2025-04¶2025-01,400,2,5,7¶2025-02,520,,3,6¶2025-03,610,,,4"),
        ("biogas-reserve", "Group,Units,Spares,MTBF,Repair time,Spare cost,Idle cost¶Pumps,4,1,900,12,300,5000"),
    ],
)
def test_the_template_follows_from_the_content(saved, template, content):
    assert choose(load(saved(content), Options()), Options())[0] == template


@pytest.mark.parametrize("template", ["work-orders", "maintenance-plan", "system"])
def test_a_workbook_goes_back_into_its_own_template(template):
    assert choose(load(shipped(template), Options()), Options())[0] == template


def test_a_table_of_exposure_names_its_function(saved):
    with pytest.raises(InputError, match="MTBF_BOUNDS"):
        fill(None, saved("Conveyor,Calendar days,Failures¶C0,1886,3¶C1,1541,23¶C2,2075,10¶C3,2873,21"))


def test_the_reference_plant(shared_reference):
    known = json.loads((shared_reference / "logs" / "plant.json").read_text(encoding="utf-8"))
    filled = fill(None, shared_reference / "logs" / known["file"], as_of=known["record_end"])
    assert filled.notes[0].startswith('The template is work-orders, because each "Equipment" recurs')
    expected = {name: value for name, value in known.items() if name.startswith("result_")} | known["parts"]["Seal"]
    assert filled.report["result_worst_asset"] == expected.pop("result_worst_asset")
    assert {name: filled.report[name] for name in expected} == close(expected, 1e-9)


def test_ages_keep_their_meaning_when_their_workbook_is_read_back(shared_reference, tmp_path):
    first = fill(None, shared_reference / "logs" / "public" / "valve_seats.txt", tmp_path / "valves.xlsx")
    again = fill(None, first.path)
    assert first.report["result_shape"] == pytest.approx(1.07, abs=0.005)
    assert again.report["result_scale"] == first.report["result_scale"]
