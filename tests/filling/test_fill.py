import json

import pytest
from openpyxl import load_workbook

from xlreliability import InputError, recalc, weibull_fit
from xlreliability.filling import fill
from xlreliability.templates import TEMPLATES, shipped

TIMES, FAILED = [1200.5, 2300, 3100, 4500.25, 5200, 6100], [1, 1, 0, 1, 1, 0]


@pytest.mark.parametrize("template", ["life-data", "pump-drive"])
def test_an_untidy_log_gives_the_fit_of_its_numbers(template, saved, tmp_path):
    rows = [f"Н-{n};{t:,};{'відмова' if f else 'працює'}" for n, (t, f) in enumerate(zip(TIMES, FAILED, strict=True))]
    body = "\r\n".join(rows).replace(",", "\u00a0").replace(".", ",")
    text = f"Журнал відмов;;\r\n;;\r\nНасос;Напрацювання, год;СТАН\r\n{body}\r\n"
    filled = fill(template, saved(text.encode("cp1251")), tmp_path / "out.xlsx")
    assert filled.columns == {"times": "Напрацювання, год", "failed": "СТАН"}
    assert filled.answered and not filled.report.errors
    fit = [filled.report["result_scale"], filled.report["result_shape"]]
    assert fit == pytest.approx(list(weibull_fit(TIMES, FAILED)), rel=1e-9)
    assert not recalc(filled.path).differences()
    assert fill(template, filled.path).rows == filled.rows


@pytest.mark.parametrize("template", ["life-data", "biogas-reserve", "electric-drill", "maintenance-plan"])
def test_a_template_is_filled_from_itself(template):
    table, report = TEMPLATES[template].table, recalc(shipped(template))
    columns = [[cell for (cell,) in report[column.name]] for column in table.columns]
    filled = fill(template, shipped(template))
    assert filled.rows == [row for row in zip(*columns, strict=True) if any(row)]
    assert filled.answered


def test_more_rows_than_there_is_room_for_grow_the_table(saved):
    times = [100.0 + n**1.5 for n in range(TEMPLATES["pump-drive"].table.room * 2)]
    report = fill("pump-drive", saved("¶".join(map(str, ["time", *times])))).report
    assert [time for (time,) in report["times"] if time] == pytest.approx(times, rel=1e-15)
    assert report["result_shape"] == pytest.approx(weibull_fit(times)[1], rel=1e-9)


def test_text_stays_text(saved, tmp_path):
    names = ["=1+1", "=HYPERLINK(A1)", "{=A1}", "+5", "@fan", "007", "<b>&amp;</b>", "http://fan"]
    text = "Equipment;Units;Spares;MTBF;MTTR¶" + "¶".join(f'"{name}";4;1;900;8' for name in names)
    filled = fill("biogas-reserve", saved(text), tmp_path / "out.xlsx")
    book = load_workbook(filled.path)
    ((sheet, address),) = book.defined_names["group_names"].destinations
    assert [(cell.value, cell.data_type) for (cell,) in book[sheet][address][: len(names)]] == [(n, "s") for n in names]
    assert filled.report["equipment"] == "=1+1"


@pytest.mark.parametrize("out", ["log.xlsx", "new/../log.xlsx"])
def test_no_file_is_replaced(out, saved, tmp_path):
    data = saved([["time"], [1], [2], [4]]).rename(tmp_path / "log.xlsx")
    before = data.read_bytes()
    with pytest.raises(InputError, match="already exists"):
        fill("pump-drive", data, tmp_path / out)
    assert data.read_bytes() == before


@pytest.mark.parametrize("name", ["bearing_cage", "shock_absorbers"])
def test_public_life_data_give_the_fit_that_r_gives(name, shared_reference):
    expected = json.loads((shared_reference / "life-data" / "expected.json").read_text(encoding="utf-8"))
    report = fill("life-data", shared_reference / "life-data" / f"{name}.csv").report
    weibull = expected["datasets"][name]["weibull"]
    assert [report["result_scale"], report["result_shape"]] == pytest.approx([weibull["scale"], weibull["shape"]], 1e-8)
