"""The system template, against the closed forms of a motor with two fans."""

import math

import pytest

from tests.support import close
from tests.templates.books import Calculated, example
from xlreliability import InputError, fill

PARTS = [("Motor", 20000, None, None, 10), ("Fan 1", None, 5000, 2, 50), ("Fan 2", None, 5000, 2, 50)]
COOLER = {"structure": "motor AND ([fan 1] OR [fan 2])", "mission_time": 2000, "annual_hours": 8000}
FAN_MEAN = 5000 * math.gamma(1.5)


def hours_lost(motor=20000, motors=1, fan=FAN_MEAN, fans=2):
    return 8000 * (
        1 - (1 - (10 / (10 + motor)) ** motors) * (1 - 50 / (50 + fan) * (50 / (50 + FAN_MEAN)) ** (fans - 1))
    )


def lasts(motor=20000, motors=1, scale=5000, fans=2):
    failed = -math.expm1(-((2000 / scale) ** 2)) * (-math.expm1(-0.16)) ** (fans - 1)
    return (1 - (-math.expm1(-2000 / motor)) ** motors) * (1 - failed)


def test_results_and_gains():
    book = Calculated("system", PARTS, COOLER)
    assert book["result_hours_lost"] == close(hours_lost(), 1e-10)
    assert book["result_mission_survival"] == close(lasts())
    ranked = book["Ranking!B8:H10"]
    assert [row[0] for row in ranked] == ["Motor", "Fan 1", "Fan 2"]
    for row, twin, longer, stretched in (
        (ranked[0], {"motors": 2}, {"motor": 40000}, {"motor": 40000}),
        (ranked[1], {"fans": 3}, {"fan": 2 * FAN_MEAN}, {"scale": 10000}),
    ):
        assert row[2:4] == close([hours_lost() - hours_lost(**twin), hours_lost() - hours_lost(**longer)], 1e-9)
        assert row[5:7] == close([lasts(**twin) - lasts(), lasts(**stretched) - lasts()], 1e-9)


def test_with_no_structure_and_no_repairs():
    book = Calculated("system", [("a [x]", 1000), ("7", 3000)])
    assert book["result_mean_life"] == close(750, 1e-10)
    assert book["result_availability"] == "no repair times"
    assert "every part is taken to be needed" in book.answer


@pytest.mark.parametrize(
    ("rows", "structure", "words"),
    [
        (PARTS, "motor AND [fan 3]", 'No answer. The structure has "fan 3" at character 11'),
        (PARTS, "motor AND [fan 1]", "Warning: the system never needs Fan 2"),
        ([*PARTS, ("motor", 5, None, None, 1)], None, "another row has this name"),
        ([("a", 1000, 1000, 2, 1)], None, "not that scale's mean"),
        ([*PARTS, ("Belt", 900)], None, "Repair time"),
    ],
)
def test_a_fault_is_told(rows, structure, words):
    assert words in Calculated("system", rows, {"structure": structure}).answer


def test_the_example_names_its_shared_feeder():
    assert example("system")["result_worst_part"] == "FeederA"


@pytest.mark.parametrize(
    "text",
    [
        'Part,MTBF,MTTR,Structure\nmotor,1000,5,"motor AND 1 OF (a, b)"\na,500,5,\nb,500,5,\n',
        "Structure,Part,MTBF,MTTR\nmotor AND (a OR b),motor,1000,5\n,a,500,5\n,b,500,5\n",
        "Structure: motor AND 1 OF (a, b)\nPart,MTBF,MTTR\nmotor,1000,5\na,500,5\nb,500,5\n",
        "Part;MTBF (h);Repair time (min)\nmotor;1000;300\na;500;300\nb;500;300\n\nStructure;motor AND (a OR b)\n",
    ],
)
def test_it_is_filled_from_a_file(tmp_path, text):
    (tmp_path / "parts.csv").write_text(text)
    report = fill("system", tmp_path / "parts.csv").report
    assert report["result_availability"] == close(1000 / 1005 * (1 - (5 / 505) ** 2))
    assert report["result_mean_life"] == close(2 / 0.003 - 1 / 0.005, 1e-10)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Part,MTBF,Distribution\na,900,lognormal\n", "lognormal"),
        ("Part,MTBF,Qty\na,900,3\nb,800,1\n", "several parts"),
        ("Part,Failure rate\na,0.001\n", "MTBF"),
    ],
)
def test_what_has_no_place_in_it_is_refused(tmp_path, text, words):
    (tmp_path / "parts.csv").write_text(text)
    with pytest.raises(InputError, match=words):
        fill("system", tmp_path / "parts.csv")
