"""Fills work-orders from long exports, beside openpyxl's load and save: python -m tests.benchmarks.work_orders

Each step has its own process, which reports its CPU time, imports included, and its peak memory. Not for Windows.
"""

import datetime
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

SIZES, ASSETS, PARTS, YEARS = (10_000, 100_000), 1000, 20, 5
FILL = "import xlreliability; assert xlreliability.fill('work-orders', sys.argv[1], sys.argv[2]).answered"
COPY = "import openpyxl; openpyxl.load_workbook(sys.argv[1]).save(sys.argv[2])"
REPORT = "import resource, time; print(time.process_time(), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)"


def export(path, orders):
    """Simulated orders at random times, with all the columns that an export may have."""
    random, first = np.random.default_rng(orders), datetime.datetime(2020, 1, 1)
    columns = (
        random.integers(ASSETS, size=orders),
        random.integers(PARTS, size=orders),
        random.choice(["Corrective", "Preventive", "Inspection"], orders, p=[0.7, 0.2, 0.1]),
        random.integers(YEARS * 525_600, size=orders).tolist(),
        random.integers(30, 3000, size=orders).tolist(),
        random.lognormal(6, 1, orders),
    )
    with path.open("w", encoding="utf-8") as file:
        file.write("Order,Equipment,Component,Order type,Malfunction start,Malfunction end,Cost\n")
        for number, (asset, part, kind, start, length, cost) in enumerate(zip(*columns, strict=True)):
            began, ended = (first + datetime.timedelta(minutes=minutes) for minutes in (start, start + length))
            file.write(
                f"{number},P-{asset},Part {part},{kind},{began:%Y-%m-%d %H:%M},{ended:%Y-%m-%d %H:%M},{cost:.2f}\n"
            )


def run(code, *paths):
    """Seconds of CPU time, and megabytes."""
    command = [sys.executable, "-c", f"import sys; {code}; {REPORT}", *paths]
    seconds, peak = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout.split()
    return float(seconds), int(peak) / (1e6 if sys.platform == "darwin" else 1e3)


if __name__ == "__main__":
    print("| Orders | Fill | Peak memory | openpyxl loads and saves the result |")
    with tempfile.TemporaryDirectory() as folder:
        for orders in SIZES:
            data, book, copy = (Path(folder, f"{orders}{end}") for end in (".csv", ".xlsx", "-copy.xlsx"))
            export(data, orders)
            (filling, memory), (copying, _) = run(FILL, data, book), run(COPY, book, copy)
            print(f"| {orders:,} | {filling:.1f} s | {memory:.0f} MB | {copying:.1f} s |")
