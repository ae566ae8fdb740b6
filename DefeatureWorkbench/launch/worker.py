"""A child process that takes one job at a time, reports its progress, and can be cancelled."""

import time
from collections.abc import Callable
from typing import ClassVar, Generic, Self, TypeVar

from ..model.errors import Cancelled, ComputationError, DefeatureError
from ..model.result import Progress
from .child import TICK, Child, Ended

J = TypeVar("J")
A = TypeVar("A")

DEFAULT_PATIENCE = 900.0  # seconds without progress, after which the worker counts as hung


class Worker(Generic[J, A]):
    """A handle on such a process. Each job ends with one answer or one DefeatureError."""

    name: ClassVar[str]  # in messages
    module: ClassVar[str]  # whose `main` it runs
    answer: type[A]

    def __init__(self, patience: float) -> None:
        self.patience = patience
        self._worker: Child | None = None
        self._job: J | None = None
        self._stage = ""

    def interpreter(self) -> str:
        """The Python that it runs in."""
        raise NotImplementedError

    def tidy_up(self, job: J, pid: int) -> None:
        """Removes what a job that was cut short may have left."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    @property
    def pid(self) -> int | None:
        """The worker's process id, while it lives."""
        return self._worker.pid if self._worker and self._worker.alive else None

    @property
    def busy(self) -> bool:
        """Whether a job has been submitted whose last event is still to come."""
        return self._job is not None

    def start(self) -> None:
        """Starts the worker ahead of the first job, so that it loads while the caller does other things."""
        if self.pid is None:
            self.cancel()
            worker = Child((Progress, self.answer))
            worker.start(self.interpreter(), [self.module])
            self._worker = worker

    def submit(self, job: J) -> None:
        """Hands a job over and returns at once. A job that is still running is cancelled."""
        if self.busy:
            self.cancel()
        self.start()
        assert self._worker is not None
        self._job, self._stage = job, "starting"
        self._worker.send(job)

    def poll(self) -> list[Progress | A | DefeatureError]:
        """What has happened since the last call. It never waits, and tells nothing of a cancelled job."""
        return list(iter(lambda: self._next(timeout=0), None))

    def run(self, job: J, report: Callable[[Progress], None] | None = None) -> A:
        """Does a job and waits for it. Raises Cancelled if `report` or another thread cancels it."""
        self.submit(job)
        try:
            while self.busy:
                event = self._next(TICK)
                if isinstance(event, self.answer):
                    return event
                if isinstance(event, DefeatureError):
                    raise event
                if isinstance(event, Progress) and report is not None:
                    report(event)
        finally:
            if self.busy:
                self.cancel()
        raise Cancelled("The work was cancelled.")

    def cancel(self) -> None:
        """Ends the worker and its children. The next job starts a new one."""
        worker, job, self._worker, self._job = self._worker, self._job, None, None
        if worker is not None:
            worker.end()
            if job is not None:
                self.tidy_up(job, worker.pid)

    def close(self) -> None:
        self.cancel()

    def _next(self, timeout: float) -> Progress | A | DefeatureError | None:
        worker = self._worker
        if worker is None or not self.busy:
            return None
        event = worker.receive(timeout)
        if worker is not self._worker:
            return None
        if isinstance(event, Progress):
            self._stage = event.message or self._stage
        elif isinstance(event, Ended):
            self.cancel()
            return ComputationError(
                f"The {self.name} ended unexpectedly ({event.how}; last stage: {self._stage}). "
                "If memory ran out, use a larger mesh size. Otherwise check the part's geometry."
            )
        elif event is not None:
            self._job = None
        elif time.monotonic() - worker.last_heard > self.patience:
            self.cancel()
            return ComputationError(
                f"The {self.name} made no progress for {self.patience:g} s (last stage: {self._stage}), so "
                "it was stopped. Try a larger mesh size or keep the feature that it was at, or allow it "
                "more time."
            )
        return event
