"""Event logs as maintenance systems export them and as people keep them."""

import datetime

import numpy as np
import pytest

from xlreliability.cells.event_kinds import kind_named
from xlreliability.tabular.doubts import UnclearFileError

JAN_1 = 45292  # 2024
# Asset, day of January, hour, hours down, whether it failed, part, cost.
ORDERS = [
    ("P-1", 2, 8, 3, True, "Seal", 120),
    ("P-2", 5, 22, 4, True, "Bearing", 900),
    ("P-1", 14, 13, 1, False, "Seal", 80),
    ("P-2", 19, 9, 2, True, "Seal", 150),
    ("P-1", 23, 16, 5, True, "Bearing", 700),
    ("P-2", 28, 10, 1, False, "Seal", 60),
]
ENGLISH = ("Corrective", "Preventive")


@pytest.fixture
def orders(read):
    return lambda content, **options: read(content, "work-orders", **options)


@pytest.fixture
def doubts(orders):
    def doubts(content, **options):
        with pytest.raises(UnclearFileError) as caught:
            orders(content, **options)
        return caught.value.doubts

    return doubts


def export(header, line, kinds=ENGLISH):
    lines = [header]
    for n, (asset, day, hour, down, failed, part, cost) in enumerate(ORDERS):
        start = datetime.datetime(2024, 1, day, hour)
        values = {"a": asset, "s": start, "e": start + datetime.timedelta(hours=down), "h": down, "m": 60 * down}
        values |= {"k": kinds[not failed], "p": part, "c": cost, "n": 4000 + n, "half": cost // 2}
        lines.append(line.format(**values, later=start + datetime.timedelta(days=40)))
    return "\n".join(lines)


# fmt: off
EXPORTS = {
    "SAP notifications": export(
        "Notification;Functional Loc.;Equipment;Order Type;Object part;Created on;Malfunct. start;Start Malfn (T);"
        "Malfunct.end;Malfunction end;Total planned costs;Total act.costs;Cost Center",
        "{n};AREA-1;{a};{k};{p};{later:%d.%m.%Y};{s:%d.%m.%Y};{s:%H:%M:%S};{e:%d.%m.%Y};{e:%H:%M:%S};5;{c},00;77"),
    "SAP field names": export(
        "AUFNR,EQUNR,AUART,OTEIL,AUSVN,AUZTV,AUSBS,AUZTB,Cost",
        "{n},{a},{k},{p},{s:%Y%m%d},{s:%H%M%S},{e:%Y%m%d},{e:%H%M%S},{c}"),
    "SAP durations": export(
        "Functional Location,Order type,Assembly,Malfunction Start,Breakdown duration,Unit,Actual cost",
        "{a},{k},{p},{s},{m},MIN,{c}"),
    "Maximo": export(
        "WONUM,SITEID,LOCATION,ASSETNUM,STATUS,WORKTYPE,COMPONENT,TARGSTARTDATE,ACTSTART,ACTFINISH,STATUSDATE,"
        "ACTLABHRS,ESTLABCOST,ACTLABCOST,ACTMATCOST",
        "{n},BEDFORD,L{a},{a},CLOSE,{k},{p},{later},{s:%m/%d/%Y %I:%M %p},{e:%m/%d/%Y %I:%M %p},{later},9,1,{half},"
        "{half}", ("CM", "PM")),
    "one date, two times": export(
        "Date,Machine,Start time,End time,Type,Part,Technician,Cost",
        "{s:%Y-%m-%d},{a},{s:%H:%M},{e:%H:%M},{k},{p},Al,${c}"),
    "stopped and started": export(
        "Date,Machine,Start time,Stop time,Type,Part,Cost", "{s:%Y-%m-%d},{a},{e:%H:%M},{s:%H:%M},{k},{p},{c}"),
    "start and stop": export("Machine,Start,Stop,Type,Part,Cost", "{a},{s},{e},{k},{p},{c}"),
    "year, month and day": export(
        "Year,Month,Day,Time,Asset,Downtime (min),Planned,Failure,Amount",
        "{s.year},{s.month},{s.day},{s:%H:%M},{a},{m},{k},{p},{c}", ("no", "yes")),
    "Ukrainian": export(
        "№ наряду;Обладнання;Вузол;Вид робіт;Дата відмови;Час відмови;Час відновлення, год;Вартість, грн",
        "{n};{a};{p};{k};{s:%d.%m.%Y};{s:%H:%M};{h};{c}", ("Аварійний ремонт", "Плановий ремонт")),
    "Russian": export(
        "Единица оборудования;Узел;Вид заказа;Начало простоя;Окончание простоя;Трудозатраты, ч;Фактические затраты",
        "{a};{p};{k};{s:%d.%m.%Y %H:%M};{e:%d.%m.%Y %H:%M};8;{c}", ("Внеплановый", "ППР")),
    "German": export(
        "Technischer Platz;Bauteil;Auftragsart;Störungsbeginn;Störungsende;Istkosten",
        "{a};{p};{k};{s:%d.%m.%Y %H:%M};{e:%d.%m.%Y %H:%M};{c},00 €", ("Störung", "Vorbeugend")),
    "Spanish": export(
        "OT;Equipo;Componente;Tipo de mantenimiento;Fecha inicio;Hora inicio;Fecha fin;Hora fin;Costo",
        "{n};{a};{p};{k};{s:%d/%m/%Y};{s:%H:%M};{e:%d/%m/%Y};{e:%H:%M};{c}", ("Correctivo", "Preventivo")),
    "Portuguese": export(
        "ID_Equipamento;Peça;Tipo_Manutencao;Data_Falha;Tempo_Parada;Custo", "{a};{p};{k};{s};{h} horas;R$ {c},00",
        ("Corretiva", "Preventiva")),
    "French": export(
        "Équipe;Équipement;Organe;Type d'intervention;Date de début;Durée (h);Coût", "B;{a};{p};{k};{s};{h}:00;{c}",
        ("Curatif", "Préventif")),
    "Polish": export(
        "Maszyna;Podzespół;Rodzaj;Początek;Koniec;Koszt", "{a};{p};{k};{s};{e};{c} zł", ("Awaria", "Planowy")),
    "unknown headers": export("Kone,Osa,Laji,Loppu,Alku,Hinta", "{a},{p},{k},{e},{s},€{c}"),
}
# fmt: on


@pytest.mark.parametrize("name", EXPORTS)
def test_every_export_of_one_log_reads_alike(orders, name):
    rows = orders(EXPORTS[name]).rows
    for (asset, time, kind, part, restored, downtime, cost), order in zip(rows, ORDERS, strict=True):
        hours = 24 * (restored - time) if downtime is None else downtime
        day, hour = divmod(round(24 * (time - JAN_1 + 1)), 24)
        assert (asset, day, hour, round(hours, 6), kind_named(kind) == "failure", part, cost) == order


def test_unix_times_are_dates(orders):
    rows = orders("timestamp,machine¶" + "¶".join(f"{1704067200 + 43200 * n},M1" for n in range(6))).rows
    assert [row[1] for row in rows] == [JAN_1 + n / 2 for n in range(6)]


CODED = export("Asset,Date,Order type,Cost", "{a},{s},{k},{c}", ("PM01", "PM02")) + "¶P-1,,PM01,5¶P-1,2024-02-01,PM07,5"


def test_codes_are_asked_about_once_with_the_other_doubts(doubts, orders):
    codes, blank = doubts(CODED)
    assert "PM01 (4 rows), PM02 (2 rows), PM07 (1 row)" in codes.problem
    assert blank.lines == [8]
    read = orders(CODED, statuses={"pm01": "failed", "PM02": "planned", "PM07": "inspection"}, drop_incomplete=True)
    assert read.inputs == {"failure_types": "PM01", "planned_types": "PM02", "other_types": "PM07"}
    assert [row[2] for row in read.rows] == ["PM01", "PM01", "PM02", "PM01", "PM01", "PM02", "PM07"]


def test_explaining_one_code_leaves_no_other_to_a_default(doubts):
    (doubt,) = doubts(CODED, statuses={"PM01": "failure"}, drop_incomplete=True)
    assert "PM02 (2 rows), PM07 (1 row)" in doubt.problem


def test_codes_can_be_selected_or_ignored(orders):
    selected = orders(CODED, where={"Order type": "PM01"}, drop_incomplete=True)
    statuses = {"PM01": "failure", "PM02": "ignore", "PM07": "ignore"}
    assert selected.rows == orders(CODED, statuses=statuses, drop_incomplete=True).rows
    assert len(selected.rows) == 4


def test_reasons_that_include_planned_stops_are_not_all_failures(doubts):
    (doubt,) = doubts(export("Machine,Start,End,Reason", "{a},{s},{e},{k}", ("Jam", "Planned maintenance")))
    assert doubt.answers[1].options == {"statuses": {"Jam": "failure"}}


def test_order_types_under_an_unknown_header_are_asked_about(doubts, orders):
    log = export("Kone,Laji,Alku", "{a},{k},{s}", ("Vika", "Huolto"))
    (doubt,) = doubts(log)
    assert doubt.answers[0].options["columns"] == {"kinds": "Laji"}
    read = orders(log, columns={"kinds": "Laji"}, statuses={"Vika": "failure", "Huolto": "planned"})
    assert (read.columns["assets"], read.inputs["planned_types"]) == ("Kone", "Huolto")


def test_cancelled_orders_are_left_out(orders):
    read = orders(export("Asset,Date,Status", "{a},{s},{k}", ("COMP", "CAN")))
    assert len(read.rows) == 4
    assert 'Left out, as cancelled under "Status": lines 4, 7.' in read.notes


def test_machines_of_one_name_on_two_lines_are_told_apart(doubts, orders):
    log = export("Line,Machine,Date", "{a},Filler,{s}")
    (doubt,) = doubts(log)
    assert {row[0] for row in orders(log, **doubt.answers[0].options).rows} == {"P-1 / Filler", "P-2 / Filler"}


def test_a_restoration_before_its_failure_is_named(doubts, orders):
    log = export("Asset,Start,End", "{a},{s},{e}") + "¶P-1,2024-02-02 10:00,2024-02-02 09:00"
    assert [doubt.lines for doubt in doubts(log)] == [[8]]
    assert len(orders(log, drop_incomplete=True).rows) == 6


def test_an_order_closed_weeks_later_is_no_outage(doubts, orders):
    log = export("Asset,Reported,Closed", "{a},{s},{later}")
    (doubt,) = doubts(log)
    assert orders(log, **doubt.answers[0].options).rows[0][4] is None
    assert orders(log, **doubt.answers[1].options).rows[0][4] == pytest.approx(JAN_1 + 41 + 1 / 3)


def test_downtimes_that_look_like_minutes_need_a_unit(doubts, orders):
    log = export("Asset,Date,Downtime", "{a},{s},{m}")
    assert orders(log, **doubts(log)[0].answers[0].options).rows[0][5] == 3
    assert orders(export("Asset,Start,End,Downtime", "{a},{s},{e},{m}")).rows[0][5] == 3


def test_a_mistyped_year_is_named(doubts, orders):
    log = "Asset,Date¶" + "¶".join(f"P-{day % 3},2024-01-{day:02}" for day in range(1, 29)) + "¶P-1,2042-01-09"
    (doubt,) = doubts(log)
    assert [len(orders(log, **answer.options).rows) for answer in doubt.answers] == [28, 29]


def test_the_end_of_the_record_takes_in_its_day(orders):
    log = export("Asset,Date", "{a},{s}")
    assert orders(log, as_of="2024-01-31").inputs == {"record_end": JAN_1 + 30}
    assert orders(log, as_of="2024-01-28").inputs == {"record_end": pytest.approx(JAN_1 + 27 + 10 / 24)}


def ages(header="Machine,Hours", first=0, shuffled=False):
    rng = np.random.default_rng(1)
    rows = [f"M{n},{first + age}" for n in range(4) for age in np.cumsum(rng.integers(50, 400, 6))]
    return "¶".join([header, *(rng.permutation(rows) if shuffled else rows)])


def test_ages_are_from_new_unless_the_first_gaps_are_far_longer(orders, doubts):
    assert orders(ages()).inputs == {"time_basis": "ages", "time_unit": "h"}
    (doubt,) = doubts(ages("Truck,Odometer (km)", 80_000))
    answered = [orders(ages("Truck,Odometer (km)", 80_000), **answer.options).inputs for answer in doubt.answers]
    assert answered == [{"time_basis": basis, "time_unit": "km"} for basis in ("meter readings", "ages")]


def test_numbers_that_rise_and_fall_may_be_gaps(orders, doubts):
    assert orders(ages("Machine,Age in days", shuffled=True)).inputs == {"time_basis": "ages", "time_unit": "days"}
    log = "Machine,Hours¶A,50¶A,20¶A,90¶A,10¶B,30¶B,5¶B,70"
    (doubt,) = doubts(log)
    assert [row[1] for row in orders(log, **doubt.answers[0].options).rows] == [50, 70, 160, 170, 30, 35, 105]


def test_a_meter_that_runs_back_is_named(doubts, orders):
    log = ages() + "¶M3,20¶M3,9000"
    (doubt,) = doubts(log)
    assert (doubt.lines, "runs back" in doubt.problem) == ([26], True)
    assert len(orders(log, drop_incomplete=True).rows) == 25


def test_dates_give_the_order_of_meter_readings_and_a_changed_meter_is_not_dropped(doubts, orders):
    readings = [900, 1500, 2100, 2600, 40, 700]
    log = "Asset,Date,Hour meter¶" + "¶".join(f"A,2024-0{6 - n}-13,{x}" for n, x in enumerate(readings[::-1]))
    assert "time_basis" not in orders(log).inputs
    (doubt,) = doubts(log, columns={"meter_readings": "Hour meter"}, drop_incomplete=True)
    assert (doubt.lines, doubt.answers) == ([2, 3], ())


def test_the_mark_that_closes_every_history_ends_the_record(orders):
    read = orders("id,time,status¶1,5,1¶1,9,1¶1,12,0¶2,7,1¶2,11,0¶3,10,0", columns={"assets": "id"})
    assert [row[2] for row in read.rows] == ["failure", "failure", "end", "failure", "end", "end"]


def test_rows_after_the_end_are_named(doubts):
    assert doubts("Unit,Days,Event¶A,5,repair¶A,9,end¶A,12,repair¶B,3,repair¶B,9,end")[0].lines == [4]


def test_published_logs_need_at_most_one_round(shared_reference, orders, doubts):
    folder = shared_reference / "logs" / "public"
    assert orders((folder / "valve_seats.txt").read_bytes()).inputs["failure_types"] == "replacement"
    log = (folder / "excavators.csv").read_bytes()
    codes, shifted = doubts(log)
    statuses = dict.fromkeys(codes.answers[0].options["statuses"], "failure")
    assert (len(statuses), shifted.lines) == (6, [3454])
    assert len(orders(log, statuses=statuses, drop_incomplete=True).rows) == 5484


@pytest.mark.parametrize("reasons", [("Breakdown", "Crusher"), ("Jam", "Operator delay")])
def test_a_log_of_all_stops_is_not_one_of_failures(doubts, reasons):
    (doubt,) = doubts(export("Date,Machine,Reason,Idle time", "{s},{a},{k},{h}", reasons))
    assert f"{reasons[1]} (2 rows)" in doubt.problem


def test_downtimes_that_disagree_with_the_ends_are_noted(orders):
    notes = orders(export("Asset,Start,End,Downtime (h)", "{a},{s},{e},1")).notes
    assert any("averages 1.0 h, but from start to end it is 2.7 h" in note for note in notes)


def test_runs_from_start_to_stop_give_the_ages_at_their_stops(orders):
    rows = orders("unit,start,stop,event¶A,0,5,1¶A,5,9,1¶A,9,12,0¶B,0,7,1¶B,7,11,0").rows
    assert [row[1:3] + row[4:6] for row in rows[2:4]] == [(12, "end", None, None), (7, "failure", None, None)]


def test_a_meter_named_as_the_times_is_checked_against_the_dates(doubts):
    log = "Asset,Date,Hours¶A,2024-03-13,700¶A,2024-01-13,300¶A,2024-04-13,90¶A,2024-02-13,500¶A,2024-05-13,1100"
    assert [doubt.lines for doubt in doubts(log, columns={"event_times": "Hours"})] == [[4]]


def test_a_column_may_be_named_by_its_usual_header(orders):
    read = orders(export("A,B,C", "{a},{s},{h}"), columns={"machine": "A", "date": "B", "downtime": "C"})
    assert read.columns == {"assets": "A", "event_times": "B", "downtimes": "C"}


def test_numbers_tell_apart_machines_of_one_name(orders):
    assert orders(export("Дата;Наименование оборудования;Инв. №", "{s};Насос;{a}")).columns["assets"] == "Инв. №"


def test_descriptions_of_inspections_are_not_passed_over(doubts):
    (doubt,) = doubts(export("Asset,Date,Description", "{a},{s},{k} {n}", ("Leak", "Inspection")))
    assert '"Inspection 4002"' in doubt.problem


@pytest.mark.parametrize(
    ("header", "kinds"),
    [
        ("Laji", ("vika", "huolto")),
        ("Result", ("NOK", "OK")),
        ("State", ("Down", "Running")),
        ("Planlı", ("Hayır", "Evet")),
        ("Remarks", ("belt snapped", "routine PM")),
        ("Downtime", ("Machine_Failure", "No_Machine_Failure")),
        ("Clase de aviso", ("Z2", "Z1")),
    ],
)
def test_rows_that_may_be_no_failures_are_not_counted_unasked(header, kinds, doubts, orders):
    text = export(f"Machine;Date;{header}", "{a};{s};{k}", kinds)
    (doubt,) = doubts(text)
    options = doubt.answers[0].options | {"statuses": dict(zip(kinds, ("failure", "other"), strict=True))}
    reading = orders(text, **options)
    assert any(f"{kinds[0]} (4) as a failure; {kinds[1]} (2) as work" in note for note in reading.notes)


def test_sentences_are_not_taken_for_the_assets(orders):
    rows = "¶".join(f"2024-01-{n + 1:02};door {n} would not close at the platform" for n in range(20))
    assert "assets" not in orders(f"Date;Failure reported on line¶{rows}").columns


def test_a_cause_that_speaks_of_lubrication_is_no_routine_work(orders):
    reading = orders(export("Pump;Failure date;Root cause", "{a};{s};{k}", ("overheating", "lubrication loss")))
    assert "kinds" not in reading.columns
    assert kind_named("Check valve") is None
    assert kind_named("Lubrication") == "other"


def test_a_column_of_placeholders_is_not_the_assets_nor_a_line_the_parts(orders):
    reading = orders(export("Equipment;Train no;Assembly line no;Date;Order type", "_;{a};L1;{s};{k}"))
    assert reading.columns["assets"] == "Train no"
    assert "parts" not in reading.columns


def test_one_asset_may_be_spelt_in_several_ways(orders):
    names = ["MR 604", "MR604", "MR 604", "mr-604", "P 1-12", "P 11-2"]
    reading = orders("Asset;Failure date¶" + "¶".join(f"{name};2024-01-1{n}" for n, name in enumerate(names)))
    assert [row[0] for row in reading.rows] == ["MR 604"] * 4 + names[4:]
    assert any('"MR604" as "MR 604"' in note for note in reading.notes)
