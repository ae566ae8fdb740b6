"""The engine's one way to use other cores.

gmsh and the sparse products release the interpreter, so threads do: one patch meshes while another solves.
"""

import contextlib
import logging
import os
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Self, TypeVar

from ...model.result import Progress

Task = TypeVar("Task")
Done = TypeVar("Done")

THREADS = min(os.cpu_count() or 1, 4)

_log = logging.getLogger(__name__)
_second_core = ThreadPoolExecutor(1, "side by side")


class Executor:
    """The threads of one job, as a context manager. When it ends, they all have."""

    def __init__(self, report: Callable[[Progress], None] = lambda progress: None) -> None:
        self._report = report
        self._workers = ThreadPoolExecutor(THREADS, "task")
        self._ahead = ThreadPoolExecutor(1, "prefetch")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for pool in (self._workers, self._ahead):
            pool.shutdown(cancel_futures=True)

    def map(self, work: Callable[[Task], Done], tasks: Sequence[Task], message: str) -> list[Done]:
        """What `work` gives for each task, in the tasks' order. The message is reported as each one ends."""
        found = []
        for done in self._workers.map(work, tasks):
            found.append(done)
            self._report(Progress(message, len(found) / len(tasks)))
        return found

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

        self._ahead.submit(work)
        try:
            yield
        finally:
            ended.set()


def side_by_side(first: Callable[[], Done], second: Callable[[], Done]) -> tuple[Done, Done]:
    """Two short pieces of work, on two cores unless the other one is busy."""
    handed_over, done = _second_core.submit(first), second()
    return first() if handed_over.cancel() else handed_over.result(), done
