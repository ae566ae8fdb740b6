"""The store and the executor."""

import gc
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from DefeatureWorkbench.engine.runtime.executor import Executor, usable_cores
from DefeatureWorkbench.engine.runtime.store import Key, Store, nbytes_of
from DefeatureWorkbench.model.result import Progress


def test_threads_wait_for_what_another_is_making():
    store, made = Store(), []

    def make():
        made.append(object())
        time.sleep(0.05)
        return made[-1]

    with ThreadPoolExecutor(4) as pool:
        assert (
            list(pool.map(lambda _: store.get(Key(object, "key"), make, lambda _: 1), range(4))) == made * 4
        )


def test_what_is_over_the_budget_drives_nothing_out():
    store = Store(budget=10)
    for key, weight in (("small", 5), ("large", 11)):
        store.get(Key(str, key), lambda: "first", lambda _, weight=weight: weight)
    assert [store.get(Key(str, key), lambda: "second", len) for key in ("small", "large")] == [
        "first",
        "second",
    ]


def test_what_was_used_longest_ago_goes_first_in_whichever_branch():
    store = Store(budget=10)
    branch = store.branch()
    for owner, key in ((store, "a"), (branch, "b"), (store, "a"), (store, "c")):
        owner.get(Key(str, key), lambda: "old", lambda _: 4)
    assert store.nbytes == 8
    assert store.get(Key(str, "a"), lambda: "new", len) == "old"
    assert branch.get(Key(str, "b"), lambda: "new", len) == "new"


def test_cheap_values_drive_out_only_one_another():
    store, keys = Store(budget=10), [Key(str, number, is_cheap=number > 0) for number in range(9)]
    for key in keys:
        store.get(key, lambda: "old", lambda _: 4)
    assert [store.get(keys[number], lambda: "new", len) for number in (0, 8, 7)] == ["old", "old", "new"]


def test_a_branch_gives_its_bytes_back_when_its_owner_goes():
    store = Store()
    branch = store.branch()
    branch.get(Key(str, 1), lambda: "seven b", len)
    assert store.nbytes == 7
    del branch
    gc.collect()
    assert store.nbytes == 0


def test_what_is_still_in_use_is_not_made_again_for_lack_of_room():
    store, key = Store(budget=0), Key(np.ndarray, 1)
    first = store.get(key, lambda: np.zeros(3), nbytes_of)
    assert store.get(key, lambda: np.ones(3), nbytes_of) is first
    del first
    assert store.get(key, lambda: np.ones(3), nbytes_of).all()


def test_a_failure_is_not_kept():
    store = Store()
    with pytest.raises(ZeroDivisionError):
        store.get(Key(float, 1), lambda: 1 / 0, lambda _: 8)
    assert store.get(Key(float, 1), lambda: 2.0, lambda _: 8) == 2


def test_what_cannot_be_weighed_is_not_kept():
    store = Store()
    with pytest.raises(ZeroDivisionError):
        store.get(Key(str, 1), lambda: "first", lambda _: 1 // 0)
    assert store.get(Key(str, 1), lambda: "second", len) == "second"


def test_results_come_in_the_order_of_the_tasks():
    def work(seconds):
        time.sleep(seconds)
        return seconds

    reports = []
    with Executor(reports.append) as executor:
        assert executor.map(work, [0.1, 0.0], "Sleeping") == [0.1, 0.0]
    assert reports == [Progress("Sleeping", 0.5), Progress("Sleeping", 1.0)]


@pytest.mark.skipif(usable_cores() == 1, reason="one core does nothing ahead of time")
def test_an_executor_ends_after_the_step_that_it_has_begun_and_begins_no_other():
    begun, left, done = threading.Event(), threading.Event(), []

    def step():
        begun.set()
        left.wait()
        time.sleep(0.05)
        done.append(threading.current_thread())

    with Executor() as executor:
        with executor.prefetch([step, step]):
            begun.wait()
        left.set()
    assert [thread.is_alive() for thread in done] == [False]
