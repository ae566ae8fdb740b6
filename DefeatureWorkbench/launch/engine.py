"""The engine as its callers see it: a worker process that stays warm between jobs."""

import time
from collections.abc import Callable
from typing import Self

from ..model.errors import Cancelled, ComputationError, DefeatureError
from ..model.job import Job
from ..model.paths import remove_drafts
from ..model.result import Progress, Result
from .child import TICK, Child, Ended
from .interpreter import engine_python

Event = Progress | Result | DefeatureError

DEFAULT_PATIENCE = 900.0  # seconds without progress, after which the worker counts as hung


class Engine:
    """A handle on the worker process, which runs one job at a time.

    Each job ends with one Result or one DefeatureError.
    """

    def __init__(self, python: str | None = None, patience: float = DEFAULT_PATIENCE) -> None:
        self.python = python
        self.patience = patience
        self._worker: Child | None = None
        self._job: Job | None = None
        self._stage = ""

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
            worker = Child((Progress, Result))
            worker.start(engine_python(self.python), ["engine.worker"])
            self._worker = worker

    def submit(self, job: Job) -> None:
        """Hands a job over and returns at once. A job that is still running is cancelled."""
        if self.busy:
            self.cancel()
        self.start()
        assert self._worker is not None
        self._job, self._stage = job, "starting"
        self._worker.send(job)

    def poll(self) -> list[Event]:
        """What has happened since the last call. It never waits, and tells nothing of a cancelled job."""
        return list(iter(lambda: self._next(timeout=0), None))

    def run(self, job: Job, report: Callable[[Progress], None] | None = None) -> Result:
        """Does a job and waits for it. Raises Cancelled if `report` or another thread cancels it."""
        self.submit(job)
        try:
            while self.busy:
                event = self._next(TICK)
                if isinstance(event, Result):
                    return event
                if isinstance(event, DefeatureError):
                    raise event
                if event is not None and report is not None:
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
            if job is not None and job.fields_path is not None:
                remove_drafts(job.fields_path, worker.pid)

    close = cancel

    def _next(self, timeout: float) -> Event | None:
        worker = self._worker
        if worker is None or not self.busy:
            return None
        event = worker.receive(timeout)
        if worker is not self._worker:
            return None
        if isinstance(event, Progress):
            self._stage = event.message
        elif isinstance(event, Ended):
            self.cancel()
            return ComputationError(
                f"The engine ended unexpectedly ({event.how}; last stage: {self._stage}). "
                "If memory ran out, use a larger mesh size. Otherwise check the part's geometry."
            )
        elif event is not None:
            self._job = None
        elif time.monotonic() - worker.last_heard > self.patience:
            self.cancel()
            return ComputationError(
                f"The engine made no progress for {self.patience:g} s (last stage: {self._stage}), so it was "
                "stopped. Try a larger mesh size or keep the feature that it was at, or allow it more time."
            )
        return event
