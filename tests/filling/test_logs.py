"""Whole files of lives. Those in logs/ are simulated; cases.json says what must become of each."""

import json
import re
import shlex
from pathlib import Path

import pytest

from xlreliability import InputError, fill, life_fit
from xlreliability.cli import main

LOGS = Path(__file__).with_name("logs")
CASES = json.loads((LOGS / "cases.json").read_text(encoding="utf-8"))


def cases(*musts):
    return pytest.mark.parametrize("case", [c for c in CASES if c["must"] in musts], ids=lambda case: case["file"])


def keywords(case):
    pairs = zip(case["options"][::2], case["options"][1::2], strict=True)
    return {{"--column": "columns", "--status": "statuses"}[flag]: dict([text.split("=")]) for flag, text in pairs}


def weibull(reading):
    times, failed, counts, entry, last_good, *_ = map(list, zip(*reading.rows, strict=True))
    table = life_fit(times, failed, counts, entry=entry, last_good=last_good)
    return table.column("estimate")[:2]


@cases("answer", "answer or ask")
def test_the_answer_or_the_first_advice_gives_the_right_fit(case, read, followed):
    content = (LOGS / case["file"]).read_bytes()
    try:
        read(content, **keywords(case))
    except InputError as fault:
        assert case["must"] == "answer or ask" and re.search(case["mention"], str(fault))
    assert weibull(followed(content, **keywords(case))) == pytest.approx([case["scale"], case["shape"]], rel=1e-4)


@cases("ask")
def test_the_message_names_what_is_needed(case, doubts):
    (doubt,) = doubts((LOGS / case["file"]).read_bytes())
    assert re.search(case["mention"], str(doubt))
    assert "--" not in doubt.problem + doubt.edit
    assert all(answer.options in ({"template": case["mention"]}, {"drop_incomplete": True}) for answer in doubt.answers)


@cases("say")
def test_the_top_sentence_says_it(case):
    filled = fill("life-data", LOGS / case["file"], **keywords(case))
    assert filled.answered and re.search(case["mention"], filled.answer)


def test_the_printed_advice_can_be_typed_as_it_stands(tmp_path, capsys):
    command = ["new", "life-data", "--data", str(LOGS / "interval-entry-as-time-a.csv"), "-o", str(tmp_path), "--json"]
    assert main(command) == 2
    printed = capsys.readouterr()
    advice = re.search(r"add (--.*?) if ", printed.err + printed.out)[1]
    assert main([*command, *shlex.split(advice)]) == 0
    values = json.loads(capsys.readouterr().out)["values"]
    assert [values["result_scale"], values["result_shape"]] == pytest.approx([87.2486, 3.9999], rel=1e-4)


@pytest.mark.parametrize(
    ("name", "shape"),
    [
        ("logs/public/power_transformers.csv", 3.47),
        ("logs/public/heat_exchanger.txt", 1.35),
        ("life-data/heat_exchanger_tubes.csv", 1.35),
        ("field-data/transformer.csv", 3.47),
    ],
)
def test_published_files_give_the_published_shape(name, shape, shared_reference, read):
    assert weibull(read((shared_reference / name).read_bytes()))[1] == pytest.approx(shape, abs=0.005)


@pytest.mark.parametrize(
    ("name", "meaning", "header"),
    [
        ("logs/public/device_a.txt", "groups", "Celsius"),
        ("logs/public/device_g.txt", "modes", "Mode"),
        ("field-data/shock.csv", "modes", "mode"),
        ("field-data/ifluid.csv", "groups", "stress"),
    ],
)
def test_published_files_are_split(name, meaning, header, shared_reference, read):
    assert read((shared_reference / name).read_bytes()).columns[meaning] == header


@pytest.mark.parametrize(
    ("name", "mention"),
    [
        ("logs/public/excavators.csv", "work-orders"),
        ("logs/public/valve_seats.txt", "work-orders"),
        ("field-data/machines.csv", "work-orders"),
        ("field-data/valve.csv", "work-orders"),
        ("field-data/nevada.csv", "warranty"),
        ("field-data/laser.csv", "DEGRADATION_LIVES"),
    ],
)
def test_published_tables_of_other_kinds_are_named(name, mention, shared_reference, refusal):
    assert mention in refusal((shared_reference / name).read_bytes())
