import datetime

import pytest


@pytest.mark.parametrize(
    "text",
    [
        "failed;1;0",
        "STATUS;1.0;0.0",
        "Status;F;S",
        "Status;F;C",
        "State;Failed.;Still running",
        "failed;T;F",
        "Failed?;yes;no",
        "Failed;x;",
        "event;TRUE;FALSE",
        "Status;failure;not failed",
        "Result;fail;survived",
        "Відмова;так;ні",
        "Стан;відмовив;працює",
        "Технічний стан;несправний;справний",
        "Статус;Відмова;без відмови",
        "Отказ;да;нет",
        "Отказ;ИСТИНА;ЛОЖЬ",
        "Состояние;не работает;в работе",
        "censored;0;1",
        "Suspended;no;yes",
        "Right censored;FALSE;TRUE",
        "Still running;0;1",
        "Not failed;0;1",
        "No failure;0;1",
        "Без відмови;0;1",
        "Not censored;1;0",
        "Цензуровано;0;1",
        "Приостановлено;нет;да",
        "censor;F;C",
        "censored;failed;censored",
        "Status (0=failed, 1=running);0;1",
        "Status (1 = censored);0;1",
        "Censor (1=failure 0=suspension);1;0",
        "Status (failed=2, running=1);2;1",
        "Стан (0 – відмова, 1 – працює);0;1",
        "Status (F/S);F;S",
        "Failed (1=yes, 0=no);1;0",
        "Censored (1 = yes);0;1",
        "sTaTuS;1;0",
        "State F or S;F;S",
        "observed;1;0",
    ],
)
def test_statuses(text, lives):
    header, failure, running = text.split(";")
    assert lives(f"time;{header}¶120;{failure}¶130;{running}") == [120, -130]


def test_a_legend_may_stand_above_or_below(lives):
    assert lives("time,status¶120,0¶130,1¶¶Key: 1 = censored, 0 = failed") == [120, -130]
    assert lives("1 = still running¶time;status¶120;0¶130;1") == [120, -130]
    assert lives("Shop 1 - failures¶time;censored¶120;0¶130;1") == [120, -130]


def test_the_reading_of_a_code_is_reported(read):
    assert 'In "censored", 0 is a failure, 1 is a unit still running.' in read("time;censored¶1;0¶2;1").notes
    assert "No status is given: every unit was taken as failed." in read("time¶1").notes


@pytest.mark.parametrize(
    ("text", "statuses"),
    [
        ("censor;1;0", {"1": "failed"}),
        ("Result;0;1", {"0": "failed"}),
        ("Operating state;0;1", {"0": "failed"}),
        ("cens;0;1", {"1": "suspended"}),
        ("status;2;1", {"2": "failed", "1": "suspended"}),
        ("status;1;-1", {"-1": "suspended"}),
        ("status;failed;Replaced", {"replaced": "suspended"}),
        ("status;failed;", {"": "suspended"}),
        ("Status (1 = still on site);0;1", {"1": "suspended"}),
    ],
)
def test_a_status_that_could_go_either_way_must_be_explained(text, statuses, lives, refusal):
    header, failure, running = text.split(";")
    log = f"time;{header}¶120;{failure}¶130;{running}"
    assert "--status" in refusal(log)
    assert lives(log, statuses=statuses) == [120, -130]


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        ("Time (days)¶1.1", 26.4),
        ("Days¶2", 48),
        ("Days to failure¶2", 48),
        ("age_years¶2", 17520),
        ("Time, min¶90", 1.5),
        ("Час, діб¶2", 48),
        ("Час роботи, хв¶90", 1.5),
        ("Напрацювання, тис. год¶2,5", 2500),
        ("Наработка, тыс. ч¶2,5", 2500),
        ("Наработка с начала эксплуатации¶5", 5),
        ("Time (1000 h)¶2", 2000),
        ("Time, 10³ h¶2", 2000),
        ("Hours ×100¶2", 200),
        ("Time (h, stopped at 1000)¶2", 2),
        ("time;failed¶-;-¶2;1", 2),
        ("Time¶days¶2", 48),
        ("Time;Note¶[weeks];¶2;a", 336),
        ("Time;Unit¶2;days", 48),
        ("Time¶2 days", 48),
        ("Час¶1 200 год", 1200),
        ("Time¶36:30", 36.5),
        ([["Time"], [datetime.timedelta(hours=36.5)]], 36.5),
        ("Mileage, km¶500", 500),
        ("Annual report¶Month: May¶Time¶7", 7),
        ("Log for 5 years¶Time¶7", 7),
    ],
)
def test_times_become_hours(text, hours, lives):
    assert lives(text) == [hours]


@pytest.mark.parametrize(
    "text",
    [
        "All times in days¶Time¶2",
        "Time¶2¶¶Unit: day",
        "Наработка, год¶2",
        "Time, m¶2",
        "Time¶2¶3 days",
        "Time (h or days)¶2",
    ],
)
def test_a_doubtful_unit_must_be_named(text, lives, refusal):
    assert "--time-unit" in refusal(text)
    assert lives(text, time_unit="days")[0] == 48


def test_each_time_of_a_register_has_its_own_unit(read, refusal):
    head, row = "Equipment;Units;Spares;", "¶Fan;4;1;50;8"
    assert read(f"{head}MTBF, days;MTTR, h{row}", "biogas-reserve").rows[0][3:5] == (1200, 8)
    assert '"MTTR" names no unit' in refusal(f"{head}MTBF, days;MTTR{row}", "biogas-reserve")
    assert "give it in hours" in refusal(f"{head}MTBF, km;MTTR{row}", "biogas-reserve")
    assert "per year" in refusal(f"{head}MTBF;MTTR;Idle cost per hour{row};9", "biogas-reserve")
    assert "no column holds the repair time" in refusal(f"{head}MTBF;Min repair time{row}", "biogas-reserve")
    costs = f"{head}MTBF;MTTR;Spare cost;Idle cost, тис. грн{row};$1 200;9"
    assert read(costs, "biogas-reserve").rows[0][6:] == (1200, 9000)


def test_alpha_follows_the_unit_of_time(read):
    rows = read("Part;Alpha;Shape;MTTR¶Motor;100;2;1", "electric-drill", time_unit="days").rows
    assert rows == [("Motor", 100 * 24**2, 2, None, 24)]


@pytest.mark.parametrize(
    "dates",
    [
        "2024-02-03;2024-03-13",
        "2024-02-03T02:00:00+02:00;2024-03-13T00:00Z",
        "03.02.2024;13.03.2024 р.",
        "3/2/24;13/3/24",
        "2/3/2024 12:00 AM;3/13/2024",
        "3 Feb 2024;March 13, 2024",
        "03-Feb-24;13-Mar-24",
        "3 лютого 2024;13 марта 2024 г.",
        "20240203;20240313",
        "45325;45364",
    ],
)
def test_dates_stand_in_for_a_time(dates, lives):
    assert lives(f"Install date;Failure date¶{dates}") == [39 * 24]  # 2024 is a leap year


@pytest.mark.parametrize(
    "header",
    [
        "installed;failed",
        "start_date;end_date",
        "Start time;Failure time",
        "In service date;Date of failure",
        "Date installed;Date removed",
        "Дата встановлення;Дата відмови",
        "Дата введення в експлуатацію;Відмова",
        "Дата установки;Дата отказа",
        "Дата ввода в эксплуатацию;Дата выхода из строя",
        "Date (install);Date (failure)",
    ],
)
def test_headers_of_dates(header, lives):
    assert lives([header.split(";"), [datetime.date(2024, 1, 1), datetime.datetime(2024, 1, 2, 6)]]) == [30]


def test_the_order_of_day_and_month_is_never_guessed(lives, refusal):
    log = "installed;failed¶01/02/2024;01/03/2024"
    assert "--date-order dmy if it is 01 February 2024, or --date-order mdy if it is 02 January" in refusal(log)
    assert (lives(log, date_order="dmy"), lives(log, date_order="mdy")) == ([29 * 24], [24])
    assert lives(log.replace("/", ".")) == [29 * 24]
    assert "--date-order ymd" in refusal("installed;failed¶21-02-03;22-03-13")


def test_units_with_no_failure_date_still_run(lives, refusal):
    log = "installed;failed¶2024-01-01;2024-01-02¶2024-01-05;¶2024-01-06;running"
    assert "lines 3, 4 have no end date, as for a unit that still runs; add --as-of" in refusal(log)
    assert lives(log, as_of="2024-01-07") == lives(log, as_of=datetime.date(2024, 1, 7)) == [24, -48, -24]
    assert "after the end of the log" in refusal(log, as_of="2024-01-04")
    assert lives("installed;failed;last seen¶2024-01-01;2024-01-02;2024-01-09¶2024-01-01;-;2024-01-03") == [24, -48]
    assert lives("installed;removed;status¶2024-01-01;2024-01-02;F¶2024-01-01;2024-01-03;S") == [24, -48]
    assert lives("hours;failure date¶120;01/02/2024¶130;") == [120, -130]


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        ("2024-03-01;2024-02-01;F", "on or after the end of its life"),
        ("13/01/2024;02/14/2024;F", "other dates have the day first"),
        ("2024-01-01;2024-02-30;F", "not a date"),
        (";2024-02-01;F", "where the install date belongs"),
        ("2024-01-01;2024-02-01;F¶2024-01-01;;F", "for a unit that failed"),
        ("2024-01-01;2024-02-01;S¶2024-01-01;;S", "the row has a failure date"),
    ],
)
def test_impossible_dates_are_refused(rows, reason, refusal):
    assert reason in refusal(f"installed;failure date;status¶{rows}", as_of="2025-01-01")


def test_dates_that_a_spreadsheet_has_half_converted_are_refused(refusal):
    assert "swapped" in refusal([["installed", "failed"], [datetime.date(2024, 3, 1), "13/04/2024"]])
