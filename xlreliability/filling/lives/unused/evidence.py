"""What the unused columns are tested against."""

import numpy as np

from xlreliability.filling.lives.log import Log


class Evidence:
    """`times` and `failed` have an entry for each record, and the time of an incomplete one is NaN.

    `free` are the columns that no doubt has yet been raised over. A log is `foreign` where even the header of its
    times is in no known language, so that another column's unknown header proves nothing.
    """

    def __init__(self, log: Log) -> None:
        self.log, self.contents, self.used = log, log.contents, log.source.used
        self.free, self.time = log.contents.free, log.contents.of("times")
        self.times = np.full(len(log.source.rows), np.nan)
        self.failed = np.ones(len(self.times), bool)
        records, times, failed, *_ = zip(*log.lives, strict=True)
        self.times[list(records)], self.failed[list(records)] = times, failed
        self.longest = self.times == np.nanmax(self.times)
        self.foreign = bool(self.time and self.time.is_unknown and not self.time.names_a_unit)
