"""Each kind of log under other headers, down to ones in no language, so that only the cells can tell."""

import datetime
import random
from pathlib import Path

import pytest

from xlreliability import InputError
from xlreliability.filling.layouts import recognise
from xlreliability.filling.options import Options
from xlreliability.filling.source import load
from xlreliability.tabular.doubts import doubts_of

LOGS = Path(__file__).with_name("logs")


def reheaded(name, header, **words):
    body = next(LOGS.glob(f"{name}-a.*")).read_text(encoding="utf-8").split("\n", 1)[1]
    for old, new in words.items():
        body = body.replace(old, new)
    return f"{header}\n{body}"


def lives_of(reading):
    return [row[:5] for row in reading.rows]


@pytest.mark.parametrize(
    ("name", "header", "words"),
    [
        ("late-entry", "Alter,Ausfall,Eintrittsalter", {}),
        ("late-entry", "age_exit,failed,age_entry", {}),
        ("late-entry", "Вік,Відмова,Вік на початок спостереження", {}),
        ("late-entry", "tiempo,falla,edad de entrada", {}),
        ("interval-ends", "From,To,Type,Qty", {}),
        ("interval-ends", "Von,Bis,Status,Anzahl", {"Interval": "Ausfall", "Censored": "intakt"}),
        ("interval-ends", "Від,До,Стан,Кількість", {"Interval": "відмова", "Censored": "працює"}),
        ("interval-ends", "Last inspected,State end time,State F or S,Number in state", {"Interval": "F"}),
        ("left-right-status", "Horas,Tipo,Cantidad", {"Left": "izquierda", "Right": "derecha"}),
        ("left-right-status", "Time,Censoring,Freq", {"Left": "left-censored", "Right": "right-censored"}),
        ("failures-and-suspensions-side-by-side", "failures,right_censored", {}),
        ("failures-and-suspensions-side-by-side", "Відмови,Призупинення", {}),
        ("failures-and-suspensions-side-by-side", "Hours at failure,Hours still running", {}),
        ("failures-and-suspensions-side-by-side", "Tempos de falha,Tempos de suspensão", {}),
        ("inspected-and-failed", "Stunden,geprüft,ausgefallen", {}),
        ("blank-failure-date", "Pumpe,Ausfall Datum,Betriebsstunden", {}),
        ("count-ignored", "durée,panne,nombre", {}),
    ],
)
def test_other_headers_need_no_option(name, header, words, read):
    original = next(LOGS.glob(f"{name}-a.*")).read_bytes()
    assert lives_of(read(reheaded(name, header, **words))) == lives_of(read(original))


@pytest.mark.parametrize(
    ("name", "header", "words"),
    [
        ("late-entry", "aika,tila,alku", {}),
        ("late-entry", "time,event,w", {}),
        ("interval-ends", "alku,loppu,tila,maara", {"Interval": "rikki", "Censored": "ehja"}),
        ("start-stop-numbers", "alku,loppu,ehja", {}),
        ("left-right-status", "Hours,Event,Count", {"Left": "vasen", "Right": "oikea"}),
        ("failures-and-suspensions-side-by-side", "rikki,ehja", {}),
        ("inspected-and-failed", "tunnit,tarkastettu,rikki", {}),
        ("inspected-and-failed", "hours,n,r", {}),
        ("blank-failure-date", "laite,vikapaiva,tunnit", {}),
        ("blank-failure-type", "kaivo,alku,loppu,vika", {}),
        ("blank-failure-type", "Well,Installed,Pulled,Finding", {}),
        ("count-ignored", "time,event,maara", {}),
        ("count-ignored", "aika,tila,maara", {}),
        ("status-guessed-one-at-a-time", "id,time,rack,bay,port,kuollut", {}),
        ("censor-flag-advised-as-failed", "tunnit,sensuuri", {}),
    ],
)
def test_under_unknown_headers_it_asks_and_some_answers_are_right(name, header, words, read, followed):
    """Nothing is read wrongly unasked, and the right reading is among those offered."""
    right = lives_of(followed(next(LOGS.glob(f"{name}-a.*")).read_bytes()))
    text = reheaded(name, header, **words)

    def readings(options, depth):
        try:
            yield depth, lives_of(read(text, **options))
        except InputError as fault:
            for answer in doubts_of(fault)[0].answers if depth < 4 else ():
                if "ignore" not in answer.options:
                    yield from readings(answer.added_to(options), depth + 1)

    assert any(lives == right for _, lives in readings({}, 0))
    _, first = next(readings({}, 0))
    assert len(first) == len(right)


@pytest.mark.parametrize(
    ("name", "header", "words", "mention"),
    [
        ("cumulative-age-per-asset", "kone,tunnit,tapahtuma", {"Repair": "korjaus", "End": "loppu"}, "work-orders"),
        ("cumulative-age-per-asset", "Truck,Odometer,Status", {"Repair": "1", "End": "0"}, "work-orders"),
        ("event-log", "aika,kone,osa", {}, "work-orders"),
        ("outage-start-end-as-life", "kone,alku,loppu,syy", {}, "work-orders"),
        ("outage-start-end-as-life", "Anlage,Beginn,Ende,Grund", {}, "work-orders"),
        ("repair-time-advised-as-life", "kone,paiva,kesto", {}, "work-orders"),
        ("repair-time-advised-as-life", "Line,Date,Duration (h)", {}, "work-orders"),
        ("repair-time-advised-as-life", "Equipo,Fecha,Horas", {}, "work-orders"),
        ("exposure-table", "Band,Betriebsstunden,Anzahl Ausfälle", {}, "MTBF_BOUNDS"),
        ("exposure-table", "Crusher,Operating hours,Breakdowns", {}, "MTBF_BOUNDS"),
        ("exposure-table", "kuljetin,paivat,viat", {}, "MTBF_BOUNDS"),
        ("survival-curve-as-lives", "vuosi,osuus", {}, "survival curve"),
        ("survival-curve-as-lives", "Years,Survivors", {"0.958": "9580", "0.821": "8210", "0.": ""}, "survival curve"),
        ("warranty-triangle", "kuukausi,toimitettu,helmi,maalis,huhti", {}, "warranty"),
        ("warranty-triangle", "Lot,Qty,1,2,3", {",,,": ",0,0,", ",,": ",0,"}, "warranty"),
    ],
)
def test_tables_of_other_kinds_are_known_by_their_cells(name, header, words, mention, refusal, saved):
    text = reheaded(name, header, **words)
    assert mention in refusal(text)
    if mention in ("work-orders", "warranty"):
        assert recognise(load(saved(text), Options()), Options()).template == mention


EXTRAS = {
    "Serial": lambda r, n, t: r.randrange(10_000, 99_999),
    "No": lambda r, n, t: n + 1,
    "Pump": lambda r, n, t: f"P-{r.randrange(6)}",
    "Unit": lambda r, n, t: f"U{n}",
    "Site": lambda r, n, t: r.choice(["East", "West", "North"]),
    "Line": lambda r, n, t: r.randint(1, 4),
    "Year": lambda r, n, t: r.randint(2015, 2024),
    "Cost": lambda r, n, t: round(r.uniform(50, 9000), 2),
    "Repair time": lambda r, n, t: r.randint(1, 30),
    "Downtime": lambda r, n, t: round(r.expovariate(0.1), 1),
    "Temperature": lambda r, n, t: round(r.gauss(60, 9), 1),
    "Flow": lambda r, n, t: r.randint(20, 300),
    "Days": lambda r, n, t: round(t / 24, 1),
    "km": lambda r, n, t: round(t * r.uniform(20, 40)),
    "Side": lambda r, n, t: r.choice(["Left", "Right"]),
    "Date": lambda r, n, t: datetime.date(2020, 1, 1) + datetime.timedelta(r.randrange(1500)),
    "Notes": lambda r, n, t: r.choice(["", "", "", f"see report {n}"]),
}


def plain_log(seed):
    """Lives with a few everyday columns that have no bearing on them."""
    r = random.Random(seed)
    extras, has_status = r.sample(sorted(EXTRAS), r.randint(1, 4)), r.random() < 0.7
    times = [round(r.weibullvariate(4000, 1.8), 1) + 1 for _ in range(r.choice([8, 15, 30, 80]))]
    times = sorted(times) if r.random() < 0.3 else times
    rows = [["Hours", *["Status"] * has_status, *extras]]
    for n, time in enumerate(times):
        rows.append([time, *[r.choice("FFS")] * has_status, *(EXTRAS[name](r, n, time) for name in extras)])
    return times, "¶".join(",".join(map(str, row)) for row in rows)


def test_everyday_columns_seldom_raise_a_doubt_and_never_change_the_lives(read):
    asked = 0
    for seed in range(100):
        times, text = plain_log(seed)
        try:
            rows = read(text).rows
        except InputError:
            asked += 1
        else:
            assert [(row[0], *row[2:5]) for row in rows] == [(time, None, None, None) for time in times]
    assert asked <= 1


def two_valued(header, first, second):
    """Times in no order, every third with the second word."""
    times = random.Random(1).sample(range(100, 4000), 24)
    words = [second if n % 3 == 0 else first for n in range(24)]
    rows = "¶".join(f"P{n};{time};{word}" for n, (time, word) in enumerate(zip(times, words, strict=True)))
    return f"Unit;Hours;{header}¶{rows}", [-time if n % 3 == 0 else time for n, time in enumerate(times)]


@pytest.mark.parametrize(
    ("header", "failed", "running"),
    [
        ("Durum", "arızalı", "çalışıyor"),
        ("Keterangan", "RUSAK", "MASIH JALAN"),
        ("Befund", "Lagerschaden", "unauffällig"),
        ("Tila", "Rikki", "Ehjä"),
        ("情况", "损坏", "正常"),
        ("Disposition", "Scrapped", "Returned to stock"),
        ("Reason", "Worn out", "Overhaul"),
        ("Grund", "Verschleiß", "Revision"),
    ],
)
def test_a_status_in_unknown_words_is_asked_about(header, failed, running, doubts, lives):
    text, expected = two_valued(header, failed, running)
    (doubt,) = doubts(text)
    assert lives(text, **doubt.answers[0].options, statuses={failed: "failed", running: "suspended"}) == expected


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [
        ("Brand", "Acme", "Bolton"),
        ("Lieferant", "Müller", "Schmidt"),
        ("Виробник", "Південний", "Західний"),
        ("Cause", "wear", "fatigue"),
        ("Mounting", "indoor", "outdoor"),
        ("Bought from", "SKF", "FAG"),
        ("Hall", "Hall A", "Hall B"),
    ],
)
def test_words_that_describe_the_units_are_not(header, first, second, lives):
    text, expected = two_valued(header, first, second)
    assert lives(text) == list(map(abs, expected))


def test_two_codes_that_were_passed_over_are_noted(read):
    assert any('--column failed="Kod"' in note for note in read(two_valued("Kod", 2, 1)[0]).notes)


def test_a_planned_removal_is_first_offered_as_a_suspension(doubts):
    (doubt,) = doubts("Hours,Status¶900,Queimou¶800,Queimou¶100,Preventiva¶200,Preventiva")
    assert doubt.answers[0].options["statuses"] == {"queimou": "failed", "preventiva": "suspended"}


def test_times_that_another_column_shows_to_be_seconds_are_asked_about(followed, lives):
    reading = followed("time,days,dead¶86400,1,1¶432000,5,0¶1036800,12,1¶777600,9,1")
    assert [row[0] for row in reading.rows] == [24, 120, 288, 216]
    assert lives("time,days,dead¶24,1,1¶120,5,0¶288,12,1¶216,9,1") == [24, -120, 288, 216]


@pytest.mark.parametrize("header", ["Umur (hari)", "Süre (gün)", "寿命(天)"])
def test_days_in_other_languages_are_not_hours(header, lives):
    assert lives(f"{header}¶1¶5¶12", columns={"times": header}) == [24, 120, 288]


def test_an_unknown_word_in_brackets_after_an_unknown_name_may_be_a_unit(doubts):
    (doubt,) = doubts("Kesto (vrk)¶1¶5¶12", columns={"times": "A"})
    assert {"time_unit": "days"} in [answer.options for answer in doubt.answers]


def test_an_age_that_is_often_negative_is_not_the_life(doubts):
    rows = "¶".join(f"{37 * n % 101 + 5},{n % 2},{n * 7 % 23 - 11.5}" for n in range(20))
    assert doubts(f"stop,event,age¶{rows}")[0].answers[0].options == {"columns": {"times": "stop"}}


def test_a_key_or_a_rate_is_not_offered_as_the_life(doubts):
    assert not doubts("MachineKey,Availability¶7,0.91¶3,0.85¶12,0.99¶40,0.72")[0].answers


@pytest.mark.parametrize("header", ["total_anomalies", "Jumlah kerusakan", "Arıza sayısı"])
def test_numbers_of_failures_in_other_words_make_a_table_of_exposure(header, refusal):
    assert "MTBF_BOUNDS" in refusal(f"Unit,Hours,{header}¶M1,5200,0¶M2,4100,3¶M3,7900,1¶M4,6400,2¶M5,5000,1")


def test_times_of_day_beside_dates_are_events_though_some_dates_are_left_out(refusal):
    rows = "¶".join(f"{f'2024-03-{n + 1:02}' if n % 4 else ''},R{n % 3},{n + 3}:{n + 10}" for n in range(20))
    assert "work-orders" in refusal(f"Date,Rake,Time of incident (in hrs)¶{rows}")


@pytest.mark.parametrize(
    ("header", "failed", "running"), [("Result", "NG", "OK"), ("Type", "E", "C"), ("Kod", "1", "-1")]
)
def test_the_usual_pairs_of_codes_are_asked_about(header, failed, running, doubts):
    assert doubts(two_valued(header, failed, running)[0])[0].answers[0].options == {"columns": {"failed": header}}


@pytest.mark.parametrize(("header", "running"), [("Mark", "*"), ("", "+"), ("Keterangan", "belum rusak")])
def test_a_mark_against_only_the_survivors_can_be_said_to_be_so(header, running, doubts, lives):
    text, expected = two_valued(header, "", running)
    (answer,) = [answer for answer in doubts(text)[0].answers if "had not failed" in answer.when]
    assert lives(text, **answer.options) == expected


@pytest.mark.parametrize("remark", ["still on test", "did not fail by May", "Still running in week 12"])
def test_a_remark_that_a_unit_survived_stops_the_run(remark, refusal):
    assert '"Comments" may tell' in refusal(f"Hours,Comments¶500,cracked weld¶320,{remark}¶910,leak¶740,worn")


def test_a_remark_on_a_failure_does_not(lives):
    assert lives("Hours,Comments¶500,failed in service¶320,seized while running¶910,leak") == [500, 320, 910]


def test_a_log_of_states_is_no_list_of_lives(refusal):
    rows = "¶".join(
        f"2024-03-{n + 1:02},M{n % 3},{'Down' if n % 2 else 'Running'},{20 + n * 7 % 50}" for n in range(24)
    )
    assert "work-orders" in refusal(f"Date,Machine,State,Duration (min)¶{rows}")
