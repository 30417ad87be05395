"""How often WARRANTY_FORECAST's 90% bounds miss the returns that come, and WARRANTY_LOTS marks one of like lots."""

import numpy as np

import xlreliability as xr
from tests.functions.test_warranty import simulate

RUNS = 1000


def main():
    random = np.random.default_rng(1)
    print("lots, size, scale, shape: mean returns; next period below, above; 12 periods below, above; marked; refused")
    for lots, size, scale, shape in ((4, 150, 40, 1.5), (6, 500, 40, 1.5), (12, 1000, 400, 0.8), (12, 5000, 30, 2.5)):
        rows = []
        for _ in range(RUNS):
            returns, coming = simulate(random, lots, size, scale, shape, ahead=12)
            try:
                table = xr.warranty_forecast(12, [size] * lots, returns, cumulative=True)
            except xr.NoSolutionError:
                continue
            marked = set(xr.warranty_lots([size] * lots, returns).column("verdict")) != {"in line"}
            misses = [
                (came < row[2], came > row[3]) for came, row in ((coming[0], table[1]), (coming.sum(), table[-1]))
            ]
            rows.append([returns.sum(), *misses[0], *misses[1], marked])
        mean, *shares = np.mean(rows, axis=0)
        print(f"{lots}, {size}, {scale}, {shape}: {mean:.0f};", *(f"{x:.1%}" for x in shares), RUNS - len(rows))


if __name__ == "__main__":
    main()
