"""Rows of a log: intervals, tallies, modes, groups, units, and the options that choose among them."""

import pickle

import pytest

from xlreliability import InputError, fill

F, S = "failed", "suspended"


def first_five(reading):
    return [row[:5] for row in reading.rows]


def test_the_ends_of_intervals(read):
    assert first_five(read("lower,upper¶,10¶10,20¶15,15¶30,¶40,inf¶50,NA¶60,-1")) == [
        (10, F, None, None, 0),
        (20, F, None, None, 10),
        (15, F, None, None, None),
        *((time, S, None, None, None) for time in (30, 40, 50, 60)),
    ]


def test_a_blank_last_good_is_an_exact_failure_and_shares_the_unit(read):
    text = "Time (days),Status,Entry age,Last seen good¶2,F,,¶3,F,1,2¶4,S,0,3"
    assert first_five(read(text)) == [(48, F, None, None, None), (72, F, None, 24, 48), (96, S, None, 0, None)]


def test_entry_and_inspection_by_dates(read):
    text = "Installed,Failure date,Observation start,Last seen good¶2024-01-05,2024-01-09,2024-01-06,2024-01-08"
    text += "¶2024-01-07,2024-01-10,2024-01-06,"
    assert first_five(read(text)) == [(96, None, None, 24, 72), (72, None, None, 0, None)]


def test_meter_readings_give_their_difference(followed):
    assert [row[0] for row in followed("Hours at install;Hours at failure¶1000,1;1300,3¶30;90").rows] == [300.2, 60]


def test_a_time_since_entry_gives_way_to_the_whole_age(followed):
    text = "entry,exit,time,event¶70,82,12,1¶65,71,6,0¶80,83,3,1"
    assert [(row[0], row[3]) for row in followed(text).rows] == [(82, 70), (71, 65), (83, 80)]


def test_stops_on_a_meter_are_never_offered_as_lives(refusal):
    rows = "¶".join(f"M{n % 2},{n * 410},{n * 410 + 3 + n % 5}" for n in range(1, 12))
    assert "work-orders" in refusal(f"Machine,From,To¶{rows}")


def test_a_life_table(read, followed):
    rows = "¶10,100,5¶25,90,10¶70,80,20"
    exact = [(10, F, 5), (10, S, 5), (25, F, 10), (70, F, 20), (70, S, 60)]
    assert [row[:3] for row in read(f"Time,At risk,Failed{rows}").rows] == exact
    assert [row[:3] for row in read("Time,Failed,Censored¶10,5,5¶25,10,¶70,20,60").rows] == exact
    assert [row[4] for row in followed(f"Inspection time,At risk,Failed{rows}").rows] == [0, None, 10, 25, None]


def test_no_answer_drops_the_survivors(doubts):
    (doubt,) = doubts("hours,n,failed¶500,33,2¶1000,28,4¶1500,41,9")
    assert all(len(answer.options["columns"]) == 2 for answer in doubt.answers)
    for text in ("Failure time,Status¶120,F¶,S¶130,F¶,S", "time¶120¶130+¶140"):
        assert not doubts(text)[0].answers


@pytest.mark.parametrize("given", [{"2": "failed"}, {"2": "failed", "1": "suspended"}])
def test_explaining_one_code_leaves_no_other_to_a_default(given, doubts):
    asked = {
        word for d in doubts("time,status¶1,0¶2,1¶5,2", statuses=given) for word in d.answers[0].options["statuses"]
    }
    assert asked == {"0", "1"} - set(given)


def test_all_doubts_come_at_once_with_all_their_lines(doubts):
    found = doubts("time,status,n¶10,F,3¶,F,1¶30,gone,2¶,F,1¶50,gone,5¶0,F,1")
    assert [list(doubt.lines) for doubt in found] == [[4, 6], [], [3, 5], [7]]
    assert not any("--" in doubt.problem + doubt.edit for doubt in found)


def test_a_refusal_survives_pickling(saved):
    for text in ("time,status¶10,gone", "Date,Asset¶2024-01-01,A¶2024-02-01,A"):
        with pytest.raises(InputError) as caught:
            fill("life-data", saved(text))
        assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_incomplete_rows_are_dropped_and_listed(read):
    reading = read("time,status¶10,F¶,F¶0,F¶0,S¶-4,S¶n/a,F¶30,S", drop_incomplete=True)
    assert [row[:2] for row in reading.rows] == [(10, F), (0, S), (30, S)]
    assert "Left out, as incomplete: lines 3, 4, 6, 7." in reading.notes


def test_where_keeps_either_value_of_a_header_and_all_headers(lives, refusal):
    text = "Part,Volts,time¶Seal,12.0,1¶belt,12,2¶fan,12,4¶seal,24,8¶,24,oops"
    assert lives(text, where={"part": ["seal", "Belt"]}) == [1, 2, 8]
    assert lives(text, where={"Part": "seal", "Volts": "12"}) == [1]
    assert 'it has "Seal", "belt"' in refusal(text, where={"Part": "gear"})


def test_modes_are_known_by_the_survivors_blanks(read):
    rows = ["10,F,a", "20,S,", "30,F,b", "40,S,", "50,F,a", "60,S,-"]
    assert [row[5] for row in read("¶".join(["time,status,xyz", *rows])).rows] == ["a", None, "b", None, "a", None]


def test_c_among_lettered_modes_is_a_mode(read):
    rows = read("time,Mode¶10,A¶20,B¶30,C¶40,S¶50,A").rows
    assert [(row[1], row[5]) for row in rows] == [(F, "A"), (F, "B"), (F, "C"), (S, None), (F, "A")]


def test_only_groups_that_differ_are_filled(read):
    rows = [f"{(100 + 17 * n) * (5 if n % 2 else 1)},{'ab'[n % 2]},{'pqr'[n % 3]}" for n in range(18)]
    reading = read("¶".join(["time,Maker,Shift", *rows]))
    assert [row[6] for row in reading.rows] == ["a", "b"] * 9 and reading.ignored == ["Shift"]
    assert "groups" not in read("¶".join(["time,Maker,Shift", *rows]), where={"Maker": "a"}).columns


@pytest.mark.parametrize(
    ("text", "options", "unit"),
    [
        ("Kilocycles¶7", {}, "kilocycles"),
        ("Mileage, km¶7", {}, "km"),
        ("Life;Unit¶7;cycles", {}, "cycles"),
        ("All lives in km¶Life¶7", {}, "km"),
        ("Life¶7", {"time_unit": "landings"}, "landings"),
        ("y¶7", {"columns": {"times": "y"}}, None),
    ],
)
def test_a_unit_that_is_not_time_is_kept(text, options, unit, read):
    reading = read(text, **options)
    assert (reading.rows[0][0], reading.inputs.get("time_unit")) == (7, unit)


def test_a_filled_template_is_read_back_whole(saved, tmp_path):
    text = "Cycles,Status,Entry age,Last seen good,Failure mode,Group¶20,F,5,10,a,x¶30,F,,,b,y¶45,F,,,a,x¶50,S,8,,,x"
    filled = fill("life-data", saved(text), tmp_path / "out.xlsx")
    again = fill("life-data", filled.path)
    assert filled.rows[0] == (20, F, None, 5, 10, "a", "x")
    assert (again.rows, again.inputs) == (filled.rows, {"time_unit": "cycles"})


def test_a_template_without_entry_ages_does_not_drop_them(refusal):
    assert "life-data" in refusal("time,event,entry¶10,1,4¶20,0,7", "pump-drive")
