"""Carries out a plan. All reading and writing of files is here, in the caller's process."""

from collections.abc import Callable, Generator
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Any

from xlreliability import files
from xlreliability.batch.plans import Plan
from xlreliability.batch.progress import Progress
from xlreliability.batch.work import Done, Job, Outcome, WorkerError, failed, work
from xlreliability.errors import InputError
from xlreliability.headless.recalculate import check_suffix


def outcomes(plan: Plan, executor: Any, workers: int | None, show_progress: bool) -> Generator[Outcome, None, None]:
    """The outcomes in the order of the jobs. Each book is saved as soon as it is done, so none waits in memory."""
    if workers is not None and (not isinstance(workers, int) or workers < 1):
        raise InputError(f"jobs is {workers!r}; give a whole number from 1 up, or leave it out to use every core")
    calls = (_call(job, plan.data) for job in plan.jobs)
    alone = len(plan.jobs) == 1 and executor is None
    finished: Generator[tuple[int, Done | Exception], None, None] = ((0, call()) for call in calls)
    if not alone:
        from xlreliability.batch.schedule import completed  # slow to import, and not needed for one workbook

        finished = completed(calls, executor, workers)
    progress = Progress(len(plan.jobs), plan.noun, show_progress)
    early: dict[int, Outcome] = {}
    turn = 0
    with closing(finished), closing(progress):
        progress.show(0)
        for count, (index, result) in enumerate(finished, 1):
            early[index] = _settled(plan.jobs[index], result)
            while turn in early:
                progress.clear()
                yield early.pop(turn)
                turn += 1
            progress.show(count)


def _call(job: Job, data: bytes | None) -> Callable[[], Done]:
    if data is None and Path(job.book).is_dir():
        return partial(failed, job, "this folder cannot be read; check that you may open it")
    try:
        data = data or files.read_file(job.book)
        if job.out:
            check_suffix(data, job.out)
    except InputError as fault:
        return partial(failed, job, str(fault))
    return partial(work, job, data)


def _settled(job: Job, result: Done | Exception) -> Outcome:
    if isinstance(result, WorkerError):
        result = failed(job, str(result))
    elif isinstance(result, Exception):
        result = failed(job, f"its worker failed twice ({type(result).__name__}: {result!s:.300}); try it on its own")
    outcome, data = result
    if job.out and data:
        try:
            files.write_atomically(job.out, data)
            outcome.saved = job.out
        except InputError as fault:
            outcome.failure = str(fault)
    return outcome
