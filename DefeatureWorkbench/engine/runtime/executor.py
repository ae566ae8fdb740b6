"""The threads by which the engine uses other cores.

They spend their time in sparse products, which release the interpreter, or waiting for `workers.py`.
"""

import contextlib
import logging
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from functools import cache
from typing import Self, TypeVar

import psutil

from ...model.cores import cores
from ...model.result import Progress

Task = TypeVar("Task")
Done = TypeVar("Done")

BYTES_PER_CORE = 800_000_000  # for its mesher, and for the patch that its thread works on

_log = logging.getLogger(__name__)
_second_core = ThreadPoolExecutor(1, "side by side")
_second_core_taken = threading.Lock()


@cache
def usable_cores() -> int:
    """The number of cores to use: no more than half of the free memory has room for."""
    return max(min(cores(), int(psutil.virtual_memory().available / 2 / BYTES_PER_CORE)), 1)


class Executor:
    """The threads of one job, as a context manager. When it ends, they all have.

    With one core, nothing is done ahead of time. If the job fails, they end within the context `halted`.
    """

    def __init__(
        self,
        report: Callable[[Progress], None] = lambda progress: None,
        halted: Callable[[], contextlib.AbstractContextManager[None]] = contextlib.nullcontext,
    ) -> None:
        self._report, self._halted = report, halted
        self._tasks = ThreadPoolExecutor(usable_cores(), "task")
        self._ahead = ThreadPoolExecutor(1, "prefetch")
        self._background = ThreadPoolExecutor(2, "background")  # a solve, and the last round's stresses
        self._owner, self._is_waiting = threading.current_thread(), False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        with self._halted() if failure else contextlib.nullcontext():
            for pool in (self._tasks, self._ahead, self._background):
                pool.shutdown(cancel_futures=True)

    def map(self, work: Callable[[Task], Done], tasks: Sequence[Task], message: str) -> list[Done]:
        """What `work` gives for each task, in the tasks' order. The message is reported as each one ends."""
        found = []
        for done in self._tasks.map(work, tasks):
            found.append(done)
            if self._is_waiting or threading.current_thread() is self._owner:  # one stage at a time
                self._report(Progress(message, len(found) / len(tasks)))
        return found

    def later(self, work: Callable[[], Done]) -> Callable[[], Done]:
        """Begins work whose outcome will be needed. The function that it gives waits for that."""
        begun = self._background.submit(work)

        def outcome() -> Done:
            self._wait_for(begun)
            return begun.result()

        if usable_cores() == 1:
            self._wait_for(begun)
        return outcome

    def _wait_for(self, begun: Future[Done]) -> None:
        if threading.current_thread() is self._owner:
            self._is_waiting = True
            wait([begun])
            self._is_waiting = False

    @contextlib.contextmanager
    def prefetch(self, steps: Iterable[Callable[[], object]]) -> Iterator[None]:
        """Begins steps on another core until the block ends.

        They may only fill the store: only the executor's end waits for the last one, and their errors
        are dropped, to come again where the step's outcome is needed.
        """
        ended, steps = threading.Event(), iter(steps)

        def work() -> None:
            try:
                while not ended.is_set() and (step := next(steps, None)):
                    step()
            except Exception:
                _log.debug("Work ahead of time failed", exc_info=True)

        if usable_cores() > 1:
            self._ahead.submit(work)
        try:
            yield
        finally:
            ended.set()


def side_by_side(first: Callable[[], Done], second: Callable[[], Done]) -> tuple[Done, Done]:
    """Two pieces of work, on two cores unless the other one is taken."""
    if usable_cores() == 1 or not _second_core_taken.acquire(blocking=False):
        return first(), second()
    handed_over = _second_core.submit(first)
    try:
        done = second()
        return first() if handed_over.cancel() else handed_over.result(), done
    finally:
        handed_over.add_done_callback(lambda _: _second_core_taken.release())
