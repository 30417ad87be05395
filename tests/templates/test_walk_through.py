"""Follows udf_docs/walk-through.md as a reader would."""

import math
import re
import shlex
import shutil
from pathlib import Path

import openpyxl
import pytest

import xlreliability
from tests.models.plant.simulation import YEAR, cost_rate
from xlreliability.cli import main
from xlreliability.templates.work_orders import example

DOCS = Path(__file__).parents[2] / "udf_docs"
PAGE = (DOCS / "walk-through.md").read_text(encoding="utf-8")


def test_the_export_is_the_templates_simulated_plant():
    assert (DOCS / "export.csv").read_text(encoding="utf-8").startswith(re.search(r"```csv\n([^`]*)", PAGE)[1])
    rows = xlreliability.fill("work-orders", DOCS / "export.csv").rows
    for row, simulated in zip(rows, example.orders(), strict=True):
        assert tuple(row) == pytest.approx(simulated, abs=1e-6)


def test_the_truth_is_as_the_page_says():
    seal = example.PARTS["Shaft seal"]
    truth = seal.scale, seal.shape, seal.planned_cost, seal.failure_cost
    age = min(range(1000, 7000, 10), key=lambda age: cost_rate(age, *truth))
    saving = (cost_rate(math.inf, *truth) - cost_rate(age, *truth)) * example.PUMPS * YEAR
    told = f"{seal.scale:,} h and a shape of {seal.shape}, for which the best age is {age:,} h and saves "
    assert f"{told}{round(saving, -2):,.0f}" in " ".join(PAGE.split())


def test_the_commands_give_what_the_page_shows(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    shutil.copy(DOCS / "export.csv", tmp_path)
    steps = re.findall(r"```\nxlreliability (.*)\n```\n\n((?:> .*\n)+)", PAGE)
    assert len(steps) == PAGE.count("\nxlreliability ")
    for command, quote in steps:
        assert main(shlex.split(command)) == 0
        assert " ".join(quote.replace("> ", "").split()) in capsys.readouterr().out

    book = openpyxl.load_workbook("plan.xlsx", data_only=True, read_only=True)
    rows = {row[0]: row for row in book["Plan"].values}
    book.close()
    headings, shown = set(), {}
    for heading, value in zip(rows["Part"], rows["Shaft seal"], strict=True):
        shown[heading] = shown[f"{heading}, {'replaced by age' if heading in headings else 'run to failure'}"] = value
        headings.add(heading)
    table = dict(re.findall(r"^\| (.+?) \| ([\d,]+) \|", PAGE, re.MULTILINE))
    assert len(table) == 7
    assert table == {heading: f"{shown[heading]:,.0f}" for heading in table}
