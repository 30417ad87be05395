"""A cache of recent fits, so that one log is fitted once for all the formulas of a workbook that read it.

It serves only calls from a sheet. A Python caller keeps its own results, and should not pay to hash its arrays.
"""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

from xlreliability.errors import NoSolutionError
from xlreliability.models.life.sample import Sample

MOST_ENTRIES, MOST_ROWS = 256, 1_000_000

_Others = ParamSpec("_Others")
_Result = TypeVar("_Result")

_in_use = ContextVar("in_use", default=False)
_entries: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()  # each result with its sample's rows
_lock = threading.Lock()


@contextmanager
def caching() -> Iterator[None]:
    """Within it, `cached` functions use the cache."""
    token = _in_use.set(True)
    try:
        yield
    finally:
        _in_use.reset(token)


def clear() -> None:
    """Forgets every fit, as a benchmark must before each run."""
    with _lock:
        _entries.clear()


def cached(
    work: Callable[Concatenate[Sample, _Others], _Result],
) -> Callable[Concatenate[Sample, _Others], _Result]:
    """Keeps the results of `work`, and its findings that none exists, by the sample's content and the arguments."""

    @wraps(work)
    def lookup(sample: Sample, /, *others: _Others.args, **named: _Others.kwargs) -> _Result:
        if not _in_use.get():
            return work(sample, *others, **named)
        key = (work, sample.digest, others, tuple(named.items()))
        with _lock:
            entry = _entries.pop(key, None)
        if entry is None:
            try:
                entry = work(sample, *others, **named), sample.rows
            except NoSolutionError as fault:
                entry = NoSolutionError(*fault.args), 0
        with _lock:
            _entries[key] = entry
            while len(_entries) > MOST_ENTRIES or sum(rows for _, rows in _entries.values()) > MOST_ROWS:
                _entries.popitem(last=False)
        if isinstance(entry[0], NoSolutionError):
            raise NoSolutionError(*entry[0].args)
        return entry[0]

    return lookup
