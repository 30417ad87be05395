"""Files that look like plain lists of failures, and would give a wrong fit if they were read as such."""

from itertools import accumulate

import pytest

from xlreliability import InputError
from xlreliability.filling.choosing import choose
from xlreliability.filling.options import Options
from xlreliability.filling.source import load

GAPS = [412, 97, 655, 238, 1021, 174, 503, 61, 789, 330]
AGES = list(accumulate(GAPS))
NUMBERS = range(1, len(GAPS) + 1)


def table(header, *columns):
    return "¶".join([header, *(",".join(map(str, row)) for row in zip(*columns, strict=True))])


@pytest.mark.parametrize(
    "log",
    [
        table("Cumulative time", AGES),
        table("Falla,Horas acumuladas", NUMBERS, AGES),
        table("Failure number,Hours", NUMBERS, AGES),
        table("Cumulative failures,Hours", NUMBERS, AGES),
        table("Gap,Hours", GAPS, AGES),
    ],
)
def test_one_machines_ages_are_sent_to_work_orders(log, refusal, read):
    message = refusal(log)
    assert "work-orders" in message
    assert "TREND_TEST" in message
    assert [row[1] for row in read(log, "work-orders").rows] == AGES


def test_a_failure_number_alone_does_not_choose_the_template(saved, lives):
    log = table("Failure number,Hours", NUMBERS, AGES)
    with pytest.raises(InputError, match="different unit"):
        choose(load(saved(log), Options()), Options())
    assert lives(log, columns={"times": "Hours"}) == AGES


@pytest.mark.parametrize(
    ("header", "times"), [("Failure No,Time to failure", AGES), ("Failure No,Hours", GAPS), ("Unit,Hours", AGES)]
)
def test_numbered_lives_are_read_unasked(header, times, lives):
    assert lives(table(header, NUMBERS, times)) == times


def test_gaps_beside_their_total_can_be_read_either_way(lives, read, refusal):
    log = table("FN,IF,FT", NUMBERS, GAPS, AGES)
    assert lives(log, columns={"times": "IF"}) == GAPS
    assert "--column ages=FT" in refusal(log, "work-orders")
    assert [row[1] for row in read(log, "work-orders", columns={"ages": "FT"}).rows] == AGES


def test_a_meter_that_follows_the_dates_is_no_life(refusal, lives):
    dates = [f"2023-{month:02}-15" for month in NUMBERS]
    assert "work-orders" in refusal(table("Date,Vehicle,Mileage", dates, ["Van"] * 10, AGES))
    assert lives(table("Date,Vehicle,Mileage", dates, ["Van"] * 10, GAPS)) == GAPS


def test_ages_in_order_beside_recurring_assets_get_a_note(read):
    assert any("TREND_TEST" in note for note in read(table("Truck,Age", "ABCABCBACA", AGES)).notes)


def test_a_row_for_each_period_is_no_life(refusal):
    rows = [f"{unit},{t},{int(t == end)}" for unit, end in enumerate([5, 8, 3, 7], 1) for t in range(1, end + 1)]
    assert "last row" in refusal("¶".join(["unit,time,failed", *rows]))


@pytest.mark.parametrize(
    "log",
    [
        "Hours¶410¶900s¶655¶1200s¶238",
        "Hours¶410¶-900¶655¶-1200¶238",
        "Failure time,Test time¶410,410¶,3000¶655,655¶238,238¶,3000",
        "Unit,Failure time¶U1,410¶U2,¶U3,655¶U4,¶U5,238",
    ],
)
def test_survivors_are_neither_dropped_nor_taken_for_failures(log, refusal):
    message = refusal(log)
    assert "status" in message.lower()
    assert "--drop-incomplete" not in message


def test_a_lone_column_of_two_codes_is_asked_about(refusal):
    assert "--column failed=" in refusal(table("Hours,Flag", GAPS, "AZAAZAZAAA"))


def test_a_column_of_modes_shows_which_code_is_a_failure(followed):
    log = "Hours,Mode,Censor¶100,Censored,0¶200,Wear,1¶300,Censored,0¶900,Crack,1"
    assert [row[1] for row in followed(log).rows] == ["suspended", "failed"] * 2


def test_equal_ends_are_exact_failures(lives):
    assert lives("left,right¶38,38¶336,336¶1700,NA¶640,640¶1155,NA") == [38, 336, -1700, 640, -1155]


def test_units_may_be_counted_after_each_rows_failures(followed):
    rows = followed("Hours,Failures,Units remaining¶100,3,97¶200,5,92¶300,4,88¶400,9,79").rows
    assert [(row[0], row[2]) for row in rows] == [(100, 3), (200, 5), (300, 4), (400, 9), (400, 79)]


def test_numbers_that_another_column_adds_up_may_be_counts(refusal):
    assert "counts=FC" in refusal("T,CFC,FC¶342,5,5¶571,10,5¶968,15,5¶1986,20,5¶3098,21,1")


def test_a_curve_that_starts_near_zero_is_a_curve(refusal):
    assert "survival curve" in refusal("hours,F(t)¶3,.012¶6,.048¶9,.105¶12,.179¶15,.266¶18,.359¶21,.454")


def test_a_logarithm_is_not_advised_as_the_life(refusal):
    assert "--column" not in refusal("ln(t),Status¶6.1,F¶7.25,S¶5.8,F¶6.9,F")


def test_a_block_of_lives_is_one_question(doubts):
    (doubt,) = doubts("412 97 655¶238 1021 174¶503 361 789")
    assert "one column" in doubt.edit


def test_a_lower_case_unit_after_a_number_or_a_status_is_a_column(lives):
    assert lives("id,hours¶7,523¶3,611¶9,480") == [523, 611, 480]
    assert lives("censored,hours¶0,523¶1,611¶0,480") == [523, -611, 480]


def test_the_number_of_an_event_names_no_asset(read):
    log = "vin,date,fail_status,vin_event_number¶" + "¶".join(
        ["71,2021-03-04,F,1", "71,2022-05-06,C,2", *(f"{vin},2022-05-06,C,1" for vin in (84, 92, 57))]
    )
    reading = read(log, "work-orders")
    assert reading.columns["assets"] == "vin"
    assert [row[2] for row in reading.rows].count("end") == 4
