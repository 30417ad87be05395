"""Tests each unused column against the log. One that could change the answer stops the run."""

from xlreliability.filling.lives.log import Log
from xlreliability.filling.lives.unused import ages, counts, statuses
from xlreliability.filling.lives.unused.evidence import Evidence
from xlreliability.tabular.doubts import Doubt


def doubts_over_unused(log: Log) -> list[Doubt]:
    """The doubts, the likeliest first. No column is in more than one."""
    if log.source.columns.header.named or not log.lives:  # a template's other columns are its own workings
        return []
    evidence = Evidence(log)
    return [*statuses.doubts(evidence), *ages.doubts(evidence), *counts.doubts(evidence)]
