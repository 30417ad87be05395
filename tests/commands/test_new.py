import json

import pytest

from xlreliability import weibull_fit
from xlreliability.cli import main
from xlreliability.templates import TEMPLATES, shipped


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_lists_every_template_with_its_description(capsys, tmp_path):
    assert main(["new"]) == 0
    listing = capsys.readouterr().out
    assert {"biogas-reserve", "electric-drill", "pump-drive"} <= set(TEMPLATES)
    assert all(template.name in listing and template.description in listing for template in TEMPLATES.values())
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("arguments", "written"),
    [
        (["pump-drive"], "pump-drive.xlsx"),
        (["Pump_Drive.xlsx"], "pump-drive.xlsx"),
        (["pump-drive", "-o", "мої насоси.XLSX"], "мої насоси.XLSX"),
        (["pump-drive", "-o", "."], "pump-drive.xlsx"),
        (["pump-drive", "-o", "new/folder/"], "new/folder/pump-drive.xlsx"),
    ],
)
def test_copies_the_shipped_workbook(arguments, written, tmp_path):
    assert main(["new", *arguments]) == 0
    assert (tmp_path / written).read_bytes() == shipped("pump-drive").read_bytes()


def test_never_replaces_a_file(tmp_path, capsys):
    (tmp_path / "pump-drive.xlsx").write_bytes(b"a week's work")
    assert main(["new", "pump-drive"]) == 2
    assert "already exists" in capsys.readouterr().err
    assert (tmp_path / "pump-drive.xlsx").read_bytes() == b"a week's work"


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (["pumps"], "name one of accelerated-test"),
        (["-o", "book.xlsx"], "needs a template"),
        (["pump-drive", "-o", "book.xls"], "end its name with .xlsx"),
    ],
)
def test_refuses_with_the_remedy(arguments, reason, tmp_path, capsys):
    assert main(["new", *arguments]) == 2
    assert reason in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


LOG = "Pump;Hours;Censored\nA;1200,5;0\nB;2300;0\nC;3100;1\nD;4500;0\n"


def test_fills_a_template_and_says_what_it_read(tmp_path, capsys):
    (tmp_path / "log.csv").write_text(LOG, encoding="utf-8")
    assert main(["new", "life-data", "--data", "log.csv"]) == 0
    printed = capsys.readouterr().out
    assert printed.splitlines()[:4] == [
        "log.csv: 4 rows",
        '  Columns used: times = "Hours", suspended = "Censored"',
        '  Columns ignored: "Pump"',
        '  In "Censored", 0 is a failure, 1 is a unit still running.',
    ]
    assert main(["recalc", "life-data.xlsx", "--check"]) == 0
    results = capsys.readouterr().out.partition("\n")[2]
    assert "result_shape = " in results and printed.endswith(results)


def test_options_reach_the_reader(tmp_path, capsys):
    (tmp_path / "log.txt").write_bytes("Zeit Код n\n1.200 а 5\n2.300 а 7\n? ? ?\n3.100 б 2\n".encode("cp866"))
    options = "--encoding cp866 --delimiter space --decimal comma --column times=Zeit --column failed=B --ignore n "
    options += "--skip 4 --status а=failed --status б=suspended --time-unit days --json"
    assert main(["new", "pump-drive", "--data", "log.txt", *options.split()]) == 0
    document = json.loads(capsys.readouterr().out)
    assert (document["rows"], document["columns"]) == (3, {"times": "Zeit", "failed": "Код"})
    scale, _ = weibull_fit([1200 * 24, 2300 * 24, 3100 * 24], [1, 1, 0])
    assert document["values"]["result_scale"] == pytest.approx(scale)


def test_no_answer_is_not_success(tmp_path, capsys):
    (tmp_path / "log.csv").write_text("time\n120\n", encoding="utf-8")
    assert main(["new", "pump-drive", "--data", "log.csv"]) == 1
    assert "No answer. " in capsys.readouterr().out
    assert (tmp_path / "pump-drive.xlsx").exists()


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        (["--data", "absent.csv"], "absent.csv: there is no such file"),
        (["--sheet", "Log"], "add --data FILE"),
        *(
            (["--data", "log.csv", *options.split()], reason)
            for options, reason in [
                ("--column times", "like --column times=Hours"),
                ("--skip 5-2", "like --skip 7"),
                ("--skip 1-9", "leaves no rows"),
                ("--sheet Log", "has no sheets"),
                ("--encoding klingon", "no encoding klingon"),
                ("--encoding hex", "no encoding hex"),
                ("--delimiter ;;", "give comma"),
                ("--decimal point", 'line 2, column B is "1200,5", which does not fit'),
                ("--decimal x", "give point or comma"),
                ("--time-unit ages", "give seconds"),
                ("--date-order ydm", "give dmy"),
                ("--as-of 01/02/2024", "write it like"),
                ("--status 1=maybe", "1=failed or 1=suspended"),
            ]
        ),
    ],
)
def test_an_unusable_file_or_option_writes_nothing(options, reason, tmp_path, capsys):
    (tmp_path / "log.csv").write_text(LOG, encoding="utf-8")
    assert main(["new", "life-data", *options]) == 2
    assert reason in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["log.csv"]
