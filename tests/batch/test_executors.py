import multiprocessing
import os
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from pathlib import Path

import pytest

from tests.batch.books import Fatal, book, files, put, scales, squares
from tests.headless.books import Spill, cached
from xlreliability import files as disk
from xlreliability.batch import recalc_cases, recalc_many

WITH_A_DEATH = [{"alpha": 1}, {"alpha": Fatal()}, *({"alpha": n * n} for n in range(3, 9))]


def assert_only_the_second_failed(results):
    assert scales(results) == [1, None, 3, 4, 5, 6, 7, 8]
    assert [outcome.case for outcome in results if outcome.failure] == [2]


def test_a_death_among_our_workers_is_blamed_on_its_case_alone():
    put({"pump.xlsx": book()})
    results = recalc_cases("pump.xlsx", WITH_A_DEATH, jobs=2)
    assert_only_the_second_failed(results)
    assert "died (exit status 9)" in results[1].failure


def test_a_process_pool_that_a_death_breaks_is_replaced():
    put({"pump.xlsx": book()})
    spawning = ProcessPoolExecutor(2, multiprocessing.get_context("spawn"))
    with spawning, pytest.warns(UserWarning, match="the executor broke"):
        assert_only_the_second_failed(recalc_cases("pump.xlsx", WITH_A_DEATH, executor=spawning))


def test_threads_do_not_see_each_others_errors(threads):
    put({"pump.xlsx": book(D1=Spill("=_xll.RELIABILITY_ERRORS()"))})
    results = recalc_cases("pump.xlsx", [{"alpha": -n} for n in range(1, 31)], get="F2:F3", executor=threads)
    for n, outcome in enumerate(results, 1):
        (reason,), (next_reason,) = outcome["F2:F3"]
        assert (f"alpha is -{n};" in reason, next_reason) == (True, None)


def test_only_a_few_books_are_in_memory_at_once(monkeypatch):
    class Immediate(Executor):
        def submit(self, call, *arguments):
            future = Future()
            future.set_result(call(*arguments))
            return future

    def read_file(path):
        ahead.append(len(ahead) + 1 - len(files("out")))
        return Path(path).read_bytes()

    ahead = []
    squares(20)
    monkeypatch.setattr(disk, "read_file", read_file)
    assert scales(recalc_many("in", "out", executor=Immediate(), jobs=2)) == list(range(1, 21))
    assert max(ahead) == 4


def test_a_dask_cluster_with_no_shared_disk(tmp_path):
    distributed = pytest.importorskip("distributed")
    import dask

    squares(6)
    Path("elsewhere").mkdir()
    os.chdir("elsewhere")  # the workers start here, and the books' paths are relative
    local = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with (
        dask.config.set({"distributed.scheduler.allowed-failures": 0, "temporary-directory": os.getcwd()}),
        distributed.LocalCluster(n_workers=1, threads_per_worker=2, **local) as cluster,
        distributed.Client(cluster) as client,
    ):
        os.chdir(tmp_path)
        assert list(client.run(os.path.exists, "in").values()) == [False]
        for out, executor in (("a", client), ("b", client.get_executor())):
            assert scales(recalc_many("in", out, executor=executor)) == [1, 2, 3, 4, 5, 6]
            assert [cached(Path(out, name).read_bytes())["B1"] for name in files(out)] == [1, 2, 3, 4, 5, 6]
        assert not [name for name in files("elsewhere") if name.endswith(".xlsx")]
        assert_only_the_second_failed(recalc_cases("in/001.xlsx", WITH_A_DEATH, executor=client))
