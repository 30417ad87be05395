"""The mean time between failures at a constant failure rate, from the time observed and the failures in it."""

from typing import NamedTuple

import numpy as np

from xlreliability.arrays import Floats


class Mtbf(NamedTuple):
    """The estimate with its two-sided bounds."""

    estimate: Floats
    lower: Floats
    upper: Floats


def mtbf_bounds(exposure: Floats, failures: Floats, confidence: Floats) -> Mtbf:
    """Chi-square bounds for a record of fixed length. With no failures, the estimate and the upper bound are ∞."""
    from scipy import special

    tail = (1 - confidence) / 2
    fewest = np.where(np.greater(failures, 0), special.gammaincinv(np.maximum(failures, 1), tail), 0.0)
    with np.errstate(divide="ignore", invalid="ignore"):
        return Mtbf(
            np.divide(exposure, failures), exposure / special.gammainccinv(failures + 1, tail), exposure / fewest
        )
