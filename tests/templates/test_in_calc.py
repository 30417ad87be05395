"""The shipped workbooks in a real LibreOffice."""

import re
import shutil
import subprocess

import openpyxl
import pytest

from tests.calc import driver
from tests.templates.books import Calculated, address, example, stored
from xlreliability.calc import office
from xlreliability.cells.values import CellError
from xlreliability.templates import TEMPLATES, shipped

pytestmark = pytest.mark.skipif(bool(driver.missing()), reason="needs LibreOffice with its Python support")

# What is typed into each example, step after step.
EDITS = {
    "accelerated-test": [
        {
            "second_stresses": [5 + n % 2 * 7 for n in range(39)],
            "second_use_stress": 3,
            "charted_stress": 2,
            "distribution": "lognormal",
        },
        {"stresses": [85] * 39},
    ],
    "pump-drive": [
        {"times": [700 * n**0.6 for n in range(1, 21)]},
        {"failed": ["F" if n % 3 else "suspended" for n in range(20)], "counts": [1 + n % 4 for n in range(20)]},
    ],
    "electric-drill": [{"chosen_part": "Cable sections", address("electric-drill", "part_mtbfs", 7): None}],
    "biogas-reserve": [{"repair_time": 200, "spare_cost": None, "idle_cost": None}],
    "life-data": [
        {"times": [10, "20,5", " 30", 50], "failed": [" Failed", 1, "y", "n"], "counts": [90, 20, 8, 3]},
        {"failed": ["S", 0, "no", "censored"]},
        {"failed": ["S", 0, "perhaps", "censored"]},
        {
            "times": [40 * n**0.5 for n in range(1, 16)] + [900 + 30 * n for n in range(15)],
            "failed": ["F"] * 28 + ["S"] * 2,
            "counts": None,
            "time_unit": "km",
        },
        {"groups": ["north"] * 15 + [2] * 15, "modes": ["wear", "crack"] * 14},
        {"entry": [None] * 20 + [500] * 10, "last_good": [0, 40, 50]},
    ],
    "system": [{"structure": "Supply AND (Pump1 OR Pump2)"}, {"structure": "Supply AND Pmp1"}, {"structure": None}],
    "warranty": [{"warranty_length": 6}, {"warranty_length": 18, "return_cost": None}],
    "maintenance-plan": [{"part_scales": [9000] * 8, "part_shapes": [2] * 8, "part_failure_costs": [20000] * 8}],
}


@pytest.fixture(scope="module")
def calc():
    with driver.running_office() as running:
        yield running


def assert_agree(book, expected, case):
    book.recalculate()
    unlike = {}
    for (sheet, cell), value in book.results().items():
        wanted = expected[f"'{sheet}'!{cell}"]
        wanted = CellError(wanted.code) if isinstance(wanted, CellError) else wanted
        if not (value == wanted or value == pytest.approx(wanted)):
            unlike[sheet, cell] = value, wanted
    assert list(unlike.items())[:5] == [], case


@pytest.mark.parametrize("name", TEMPLATES)
def test_with_the_add_in_every_formula_agrees_with_the_headless_host(name, calc, tmp_path):
    # A copy, since LibreOffice leaves a lock file beside what it opens.
    with calc.open(shutil.copy(shipped(name), tmp_path)) as book:
        assert_agree(book, example(name), name)
        typed = {}
        for edit in EDITS.get(name, []):
            typed |= edit
            for ref, value in edit.items():
                book.set(ref, value)
            assert_agree(book, Calculated(name, inputs=typed), edit)
        if name == "electric-drill":
            book.set(address(name, "part_alphas", 6), 23.35)
            assert "alpha must be scale^shape" in book.get("result_answer")


def convert(folder, kind):
    """Has LibreOffice, without the add-in, save every shipped workbook as this kind of file."""
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    options = ["--headless", "--convert-to", kind, "--outdir", folder]
    command = [office.program("soffice"), profile, *options, *map(shipped, TEMPLATES)]
    subprocess.run(command, check=True, capture_output=True, timeout=300)


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")
def test_every_visible_sheet_prints_with_no_blank_page(tmp_path):
    convert(tmp_path, "pdf")
    for name in TEMPLATES:
        text = subprocess.check_output(["pdftotext", "-layout", tmp_path / f"{name}.pdf", "-"], encoding="utf-8")
        pages = [[line for line in page.splitlines() if line.strip()] for page in text.split("\f")[:-1]]
        assert [page[-1] for page in pages if len(page) < 5] == []
        printed = {sheet.strip() for sheet in re.findall(r"\.xlsx: (\S+(?: \S+)?)", text)}
        assert printed == {sheet.title for sheet in stored(name) if sheet.sheet_state == "visible"}


# Calc saves a log's print area as whole columns.
@pytest.mark.filterwarnings("ignore:Print area cannot be set")
def test_without_the_add_in_every_page_keeps_its_values(tmp_path):
    convert(tmp_path, "xlsx")
    for name in TEMPLATES:
        opened = openpyxl.load_workbook(tmp_path / f"{name}.xlsx", data_only=True)
        for sheet in stored(name):
            columns = max(merged.max_col for merged in sheet.merged_cells)  # the title spans the page
            for cell in (cell for row in sheet.iter_rows(max_col=columns) for cell in row):
                shown = opened[sheet.title][cell.coordinate].value
                assert shown == cell.value or (shown or 0) == pytest.approx(cell.value or 0), (name, cell)
