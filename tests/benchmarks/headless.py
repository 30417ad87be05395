"""Loading, calculating and saving a large workbook, beside openpyxl only loading and saving it.

Each figure is a whole process. Run: python -m tests.benchmarks.headless [--quick]
"""

import argparse
import math
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import xlsxwriter

from tests.headless.books import parts, zipped

ROWS = 100_000

# The ordinary formula of each kind of workbook, and its result. {row} is its row, and {figure} differs in every row.
KINDS = {
    "arithmetic": ("(1-B{row})*100", lambda row, hours, p, figure: (1 - p) * 100),
    "IF and ROUND": ("IF(B{row}>0.5,ROUND(B{row},3),0)", lambda row, hours, p, figure: round(p, 3) * (p > 0.5)),
    "VLOOKUP": ("VLOOKUP(A{row},$E$1:$F$100,2,TRUE)", lambda row, hours, p, figure: min(int(hours) + 1, 100) * 2.5),
    "SUMIF": ("SUMIF($E$1:$E$100,MOD(ROW(),100),$F$1:$F$100)", lambda row, hours, p, figure: (row % 100 + 1) * 2.5),
    "own constants": ("(1-B{row})*{figure}+{row}", lambda row, hours, p, figure: (1 - p) * figure + row),
    "shared, as Excel saves": ("(1-B{row})*100", lambda row, hours, p, figure: (1 - p) * 100),
}
# An installed package has its bytecode, as openpyxl has.
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
OPENPYXL = "import sys, openpyxl; openpyxl.load_workbook(sys.argv[1]).save(sys.argv[2])"


def measured(*arguments):
    """Seconds on the clock, seconds of CPU and peak megabytes of one Python process. The last two need Unix."""
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL, env=ENVIRONMENT)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    assert process.returncode == 0, arguments
    megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    return time.perf_counter() - start, usage.ru_utime + usage.ru_stime, megabytes


def best(label, repeats, *arguments):
    clock, cpu, megabytes = map(min, zip(*(measured(*arguments) for _ in range(repeats)), strict=True))
    print(f"{label:<52}{clock:8.2f} s{cpu:8.2f} s of CPU{megabytes:8.0f} MB", flush=True)
    return clock, cpu, megabytes


def build(path, kind, rows):
    """Column A has times, B has WEIBULL_P, C the ordinary formula, and E:F a small table.

    The file holds its results and asks for no recalculation, as a spreadsheet's does, so every one is checked.
    """
    with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
        book.calc_on_load = False
        sheet = book.add_worksheet("Data")
        for row in range(1, rows + 1):
            hours, figure = float(f"{0.37 * (row % 100_000) + 1:.16g}"), round(row / 7, row % 5)
            p = math.exp(-((hours / 20000) ** 1.8))
            formula, result = KINDS[kind]
            sheet.write_number(row - 1, 0, hours)
            sheet.write_formula(row - 1, 1, f"WEIBULL_P(A{row},20000,1.8)", None, p)
            sheet.write_formula(row - 1, 2, formula.format(row=row, figure=figure), None, result(row, hours, p, figure))
            if row <= 100:
                sheet.write_row(row - 1, 4, [row - 1, row * 2.5])
    if kind.startswith("shared"):
        share_column_c(path, rows)


def share_column_c(path, rows):
    """Excel writes a filled formula once, and add-in calls in full with their link."""
    contents, sheet = parts(path.read_bytes()), "xl/worksheets/sheet1.xml"
    xml = contents[sheet].replace(b"<f>WEIBULL_P", b"<f>[1]!WEIBULL_P")
    xml = xml.replace(b'<c r="C1"><f>', b'<c r="C1"><f t="shared" ref="C1:C%d" si="0">' % rows)
    path.write_bytes(
        zipped(contents | {sheet: re.sub(rb'(<c r="C\d+">)<f>[^<]*</f>', rb'\1<f t="shared" si="0"/>', xml)})
    )


def recalculated(folder, kind, rows, repeats):
    book = folder / "book.xlsx"
    measured("-m", __spec__.name, "--build", book, kind, rows)  # a child's peak memory starts from its parent's
    label = f"{kind}, {rows:,} + {rows:,} formulas"
    return book, best(label, repeats, "-m", "xlreliability", "recalc", book, "-o", folder / "out.xlsx")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="one run of each, and no workbook of ten times the size")
    parser.add_argument("--build", nargs=3, metavar=("PATH", "KIND", "ROWS"), help="only write one workbook")
    options = parser.parse_args()
    if options.build:
        build(Path(options.build[0]), options.build[1], int(options.build[2]))
        return
    repeats, ours = 1 if options.quick else 3, {}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        measured("-m", "xlreliability", "eval", "=1")
        for kind in KINDS:
            book, ours[kind] = recalculated(folder, kind, ROWS, repeats)
            other = best("  openpyxl, only loading and saving it", repeats, "-c", OPENPYXL, book, folder / "o.xlsx")
            clock, cpu, _ = ours[kind]
            print(f"  time: {clock / other[0]:.2f} of openpyxl's ({cpu / other[1]:.2f} by CPU)")
        if not options.quick:
            small, large = ours["arithmetic"], recalculated(folder, "arithmetic", 10 * ROWS, 1)[1]
            print(f"  time: {large[0] / small[0]:.1f} times ({large[1] / small[1]:.1f} by CPU)")
            print(f"  memory: {large[2] / small[2]:.1f} times")


if __name__ == "__main__":
    main()
