"""Filling life-data from a CSV, beside openpyxl loading and saving the result.

python -m tests.benchmarks.filling [ROWS]

Each reading is the CPU time of a process of its own, imports included. It needs Linux, for the peak memory.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from tests.benchmarks.timing import simulated_log

RESAVE = "import sys, openpyxl; openpyxl.load_workbook(sys.argv[1]).save(sys.argv[2])"


def logs(rows):
    times, failed = simulated_log(rows)
    random = np.random.default_rng(1)
    times = times + 0.01
    plain = {"hours": times.round(2), "status": np.where(failed, "failed", "suspended")}
    yield "Time and status", plain
    more = {
        "entry age": (times * random.uniform(0, 0.5, rows)).round(3),
        "failure mode": np.where(failed, random.choice(["wear", "crack", "leak"], rows), ""),
        "group": random.choice(["north", "south", "east", "west"], rows),
    }
    yield "With late entry, modes and groups", plain | more


def measured(*arguments):
    """Seconds and megabytes."""
    with subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, arguments
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


if __name__ == "__main__":
    print("| Log | Filling, s | openpyxl, s | Ratio | Filling, MB |\n|---|---|---|---|---|")
    for name, columns in logs(int(sys.argv[1]) if sys.argv[1:] else 100_000):
        with tempfile.TemporaryDirectory() as folder:
            data, book, copy = (Path(folder, file) for file in ("log.csv", "log.xlsx", "copy.xlsx"))
            rows = [columns, *zip(*(column.astype(str) for column in columns.values()), strict=True)]
            data.write_text("".join(",".join(row) + "\n" for row in rows), encoding="utf-8")
            ours, memory = measured("-m", "xlreliability", "new", "life-data", "--data", data, "-o", book)
            theirs, _ = measured("-c", RESAVE, book, copy)
        print(f"| {name} | {ours:.1f} | {theirs:.1f} | {ours / theirs:.2f} | {memory:.0f} |", flush=True)
