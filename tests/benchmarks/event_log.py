"""Times the reading of a simulated export of work orders, and the functions for repairable equipment on it."""

import datetime
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import xlreliability as xl
from xlreliability.filling.choosing import choose
from xlreliability.filling.options import Options
from xlreliability.filling.readers import read_for
from xlreliability.filling.source import load
from xlreliability.templates import TEMPLATES


def export(path, orders):
    rng = np.random.default_rng(1)
    lines = ["Order;Equipment;Component;Order type;Malfunction start;Malfunction end;Cost"]
    draws = rng.integers((0, 0, 0, 0, 30, 100), (orders // 100, 8, 10, 5 * 525_600, 1500, 900_000), (orders, 6))
    for number, (asset, part, kind, minute, minutes, cents) in enumerate(draws.tolist()):
        start = datetime.datetime(2020, 1, 1) + datetime.timedelta(minutes=minute)
        end = start + datetime.timedelta(minutes=minutes)
        lines.append(
            f"{number};P-{asset};Part {part};{'Corrective' if kind else 'Preventive'};"
            f"{start:%d.%m.%Y %H:%M};{end:%d.%m.%Y %H:%M};{cents // 100},{cents % 100:02}"
        )
    path.write_text("\n".join(lines), encoding="utf-8")


def timed(label, call, *arguments):
    start = time.process_time()
    result = call(*arguments)
    print(f"  {label:14}{time.process_time() - start:7.3f} s")
    return result


def main(sizes):
    xl.fleet_trend(["A", "A"], [1, 2])  # imports scipy
    for orders in sizes:
        print(f"{orders:,} orders on {orders // 100:,} assets, in CPU time")
        with tempfile.TemporaryDirectory() as folder:
            export(path := Path(folder) / "export.csv", orders)
            grids = timed("load", load, path, Options())
        name, _ = timed("choose", choose, grids, Options())
        rows = timed("read", read_for, TEMPLATES[name], grids, Options()).rows
        assets, times, kinds, parts, restored, *_ = map(list, zip(*rows, strict=True))
        timed("EVENT_LIVES", xl.event_lives, assets, times, kinds, parts, restored)
        ages = (np.array(times) - 43830).tolist()
        timed("FLEET_MCF", xl.fleet_mcf, assets, ages)
        timed("FLEET_TREND", xl.fleet_trend, assets, ages)


if __name__ == "__main__":
    main([int(size) for size in sys.argv[1:]] or [10_000, 100_000])
