"""How much more a count of failures varies than a Poisson count, which every test of a rate must allow for."""

import numpy as np

from xlreliability.arrays import BoolArray
from xlreliability.models.fleet.outages import opens_history
from xlreliability.models.plant.record import Record


def dispersion(record: Record, rows: BoolArray, to_the_limits: bool = True) -> float:
    """The variance of a count of these failures over its mean, taken as at least 1.

    It is higher where one failure brings on the next, or several parts fail in one stop. The first shows in the gaps'
    squared coefficient of variation c, measured within each history so that a bad asset does not raise it: for m
    gamma gaps, Greenwood's statistic has the mean (1 + c)/(m + c). One standard error is added, for the doubt in c.
    The gaps `to_the_limits` of the record hold much of the evidence, but a trend lengthens them too.
    """
    if not rows.any():
        return 1.0
    failures, (starts, ends, *_) = record.failures, record.spans
    asset, time = failures.asset[rows], failures.time[rows]
    opens = opens_history(asset, failures.part[rows])
    history, closes = np.cumsum(opens) - 1, np.roll(opens, -1)
    gaps = np.where(opens, (time - starts[asset]) * to_the_limits, np.diff(time, prepend=0))
    history, gaps = np.append(history, history[closes]), np.append(gaps, (ends[asset] - time)[closes] * to_the_limits)
    count, total, squares = (np.bincount(history, weights) for weights in (gaps > 0, gaps, gaps**2))
    count, greenwood = count[count > 1], squares[count > 1] / total[count > 1] ** 2
    above, below = count * (count * greenwood - 1), count * (1 - greenwood)
    variation = above.sum() / max(below.sum(), 1)
    variation += np.sqrt(np.sum((above - variation * below) ** 2)) / max(below.sum(), 1)
    sizes = np.bincount(failures.stop[rows])
    return max(float(variation), 1.0) * float(np.sum(sizes**2) / sizes.sum())
