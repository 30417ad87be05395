import pytest
from openpyxl import Workbook

from xlreliability.cells.arguments import Flags, Labels
from xlreliability.templates import TEMPLATES
from xlreliability.templates.kit import UNIT


def padded(*rows):
    return [(*row, *[None] * (7 - len(row))) for row in rows]


TIMES = (
    "time|TIMES|Hours|hrs|t|Time (h)|time_h|TimeToFailure|Time to failure [hours]|Operating hours|Run time|Life|"
    "Age, h|TTF|Pump running hours|Hours in service|Hour(s)|Duration|Failure time|Time (to failure or suspension)|"
    "Hours to failure|Time since install|Напрацювання|Напрацювання, год|НАПРАЦЮВАННЯ ДО ВІДМОВИ (год.)|Час|"
    "Час роботи, год|Години|Наробіток|Мотогодини|Тривалість роботи|Нaпрaцювaння|Наработка|Наработка до отказа, ч|"
    "Время|Время работы, час|Часы|Моточасы|Срок службы, ч|Ресурс|Наработка, м/ч|Напрацювання, мото-год|"
    "Кількість годин|Number of hours|Time between failures|Hours at failure or suspension|Time to F or S"
)


@pytest.mark.parametrize("header", TIMES.split("|"))
def test_headers_of_times(header, lives):
    assert lives(f"No;{header};Site¶1;120;East¶2;130,5;West") == [120, 130.5]


@pytest.mark.parametrize(
    "header",
    ["count", "Qty", "Number of units", "No. of pumps", "Units", "Кількість", "К-ть, шт", "Кол-во", "Количество"],
)
def test_headers_of_counts(header, read):
    assert read(f"time;{header}¶120;3¶130;1").rows == padded((120, None, 3), (130, None, 1))


TABLES = {
    "electric-drill": (
        ("Motor", 200, 1.5, 31, 4),
        "Component;α;β;MTBF (h);MTTR",
        "name;alpha;shape;Mean time between failures;Mean time to repair, h",
        "Елемент;Параметр α;Параметр форми b;Середнє напрацювання на відмову, год;Середній час ремонту, год",
        "Наименование узла;Альфа;Форма;Средняя наработка на отказ, ч;Время восстановления, ч",
    ),
    "biogas-reserve": (
        ("Motor", 24, 2, 1000, 20, 3, 120, 9000),
        "group;units in service;Spare units;mtbf_hours;repair_time;Repair crews;Cost per spare;Downtime cost per year",
        "Обладнання;Кількість;Резерв;Напрацювання на відмову;Час ремонту;Бригади;"
        "Вартість резерву;Вартість простою, грн/рік",
        "Оборудование;Количество, шт;Запасные;Наработка на отказ, ч;Время ремонта;Число бригад;"
        "Стоимость запчасти;Цена простоя",
    ),
    "maintenance-plan": (
        ("Motor", 9000, 2.5, 12, 500, 8, 336, 100, 900, 2, 4, 6000),
        "Part type;Eta;Beta;Qty;Current age;MTTR (h);Lead time;PM cost;Cost of failure, $;Stock on hand;"
        "Planned downtime;Hours per year",
        "Деталь;Масштаб, год;Форма;Кількість;Вік, год;Час ремонту;Термін постачання;Вартість планової заміни, грн;"
        "Вартість відмови;На складі;Тривалість планової заміни;Годин роботи на рік",
        "Узел;Параметр масштаба;Параметр формы;Кол-во;Возраст, ч;Время ремонта, ч;Срок поставки, ч;Плановая стоимость;"
        "Стоимость аварийной замены;Остаток;Плановая остановка, ч;Часов работы в год",
    ),
}


@pytest.mark.parametrize(
    ("template", "header"), [(name, text) for name, (_, *texts) in TABLES.items() for text in texts]
)
def test_registers_in_three_languages(template, header, read):
    row = TABLES[template][0]
    lines = [header.split(";"), list(map(str, row))]
    assert read("¶".join(";".join(reversed(line)) for line in lines), template).rows == [row]


@pytest.mark.parametrize("spelling", ["name", "label", "heading"])
@pytest.mark.parametrize("template", [*TABLES, "pump-drive"])
def test_every_template_takes_its_own_names_and_labels(template, spelling, read):
    columns = TEMPLATES[template].table.columns
    row = tuple({Labels: "Motor", Flags: "failed"}.get(type(c.kind), 2.0 + n) for n, c in enumerate(columns))
    assert read([[getattr(column, spelling).replace(UNIT, "h") for column in columns], row], template).rows == [row]


@pytest.mark.parametrize(
    "extra",
    [
        "ID;7;9",
        "No;1;2",
        "№;3;8",
        "Unit;P1;P2",
        "Unit;4;9",
        "Serial number;4711;815",
        "Year;2020;2023",
        "Год;2020;2023",
        "Date;2024-01-05;2024-03-01",
        "Time;08:30;17:45",
        "Days;5;5.4",
        "Repair time;4;6",
        "Time (repair);4;6",
        "Failure mode;seal;bearing",
        "Notes;;checked",
        "Notes;ok;ok",
        "Operator;Max;Min",
        "Units;h;h",
        "Line;1;3",
    ],
)
def test_extra_columns_are_ignored_and_listed(extra, read):
    header, first, second = extra.split(";")
    reading = read(f"{header};Hours¶{first};120¶{second};130")
    assert reading.rows == padded((120,), (130,))
    assert (reading.columns, reading.ignored) == ({"times": "Hours"}, [header])


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("Time;Hours¶1;2¶3;4", '--column times="Time" or --column times="Hours"'),
        ("time;time¶1;2¶3;4", "--column times=A or --column times=B"),
        ("time;failed;censored¶1;1;0¶3;0;1", '--column failed="failed" or --column suspended="censored"'),
        ("time;delta¶10;1¶30;0¶40;1", '--column suspended="delta" if 1 under "delta" is a unit still running'),
        ("time;delta¶10;0¶30;1", '--column failed="delta"'),
        ("time;Remarks¶10;¶30;still running", '--ignore "Remarks"'),
        ("time;Weld status¶10;A¶30;B", '--ignore "Weld status"'),
        ("time;Failure mode¶10;seal¶30;", '--ignore "Failure mode"'),
        ("time;Suspension time¶10;50¶30;60", "--column"),
        ("time¶10;1¶30;0¶50;0", "--column failed=B"),
        ("time;Darab¶10;1¶20;1¶25;1¶30;40", '--column counts="Darab"'),
        ("time;Failure mode¶10;seal¶30;none", '--ignore "Failure mode"'),
        ("time;Status;delta¶10;;1¶30;;0", '--ignore "delta"'),
        ("time;n¶10;5¶30;2", '--column counts="n"'),
        ("time;Batch quantity¶10;5¶30;2", '--column counts="Batch quantity"'),
        ("Hours at install;Hours at failure¶10;50¶30;90", "meter readings"),
        ("id;Inspection time¶1;50", '--column times="Inspection time"'),
        ("size,colour¶4,red¶5,blue", "no column holds the time, or install and failure dates, among the headers"),
        ("120;1¶130;0", "no header"),
        ("120;failed¶130;suspended", "no header"),
        ("Date;Time¶2024-01-01;08:30", "time of day"),
    ],
)
def test_a_doubtful_column_stops_with_the_option(text, reason, refusal):
    assert reason in refusal(text)


def test_an_optional_column_is_not_overlooked(refusal):
    text = "Equipment;Units;Spares;MTBF;MTTR;Night crews¶Fan;4;1;900;8;2"
    assert '--column group_crews="Night crews"' in refusal(text, "biogas-reserve")


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Time;Hours;failed¶1;120;1¶3;130;0", {"columns": {"times": "hours"}}),
        ("Time;Hours;failed¶1;120;1¶3;130;0", {"ignore": ["Time"]}),
        ("Log¶Zeit (h);Ausfall¶120;1¶130;0", {"columns": {"time": "Zeit", "status": "Ausfall"}}),
        ("Log¶Zeit;Ausfall¶120;1¶130;0", {"columns": {"times": "A", "failed": "2"}}),
        ("Zeit;zensiert¶120;0¶130;1", {"columns": {"times": "Zeit", "suspended": "zensiert"}}),
        ("120;1¶130;0", {"columns": {"times": "A", "failed": "B"}}),
        ("Log¶120;failed¶130;running", {"columns": {"times": "A", "failed": "B"}}),
    ],
)
def test_options_settle_the_columns(text, options, lives):
    assert lives(text, **options) == [120, -130]


def test_wrong_options_are_refused(refusal):
    assert "use one of times, failed" in refusal("time¶1", columns={"colour": "time"})
    assert 'no column "Zeit" (the file has "time")' in refusal("time¶1", columns={"times": "Zeit"})
    assert "twice" in refusal("time¶1", columns={"times": "time", "counts": "A"})


def test_one_column_needs_no_header(lives):
    assert lives("120¶130.5") == [120, 130.5]


def test_a_scale_stands_in_for_alpha(read, refusal):
    assert "column B is empty" in refusal("Part;Scale;Shape;MTTR¶Motor;;2;4", "electric-drill")
    assert read("Part;Scale;Shape;MTTR¶Motor;100;2;4", "electric-drill").rows == [("Motor", 10000, 2, None, 4)]


def test_the_sheet_is_the_one_with_the_columns(lives, refusal):
    book = Workbook()
    book.active.append(["Read me first: time is in hours"])
    for title, time in (("2023", 120), ("2024", 130)):
        sheet = book.create_sheet(title)
        sheet["C3"], sheet["C4"] = "Hours", time
        if title == "2023":
            assert lives(book) == [120]
    assert '"2023", "2024"' in refusal(book)
    assert lives(book, sheet="2024") == [130]
