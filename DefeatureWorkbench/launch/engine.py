"""The engine as its callers see it: a worker process that stays warm between jobs."""

import contextlib
import json
import queue
import threading
import time
from collections.abc import Callable
from typing import Self

from ..model.codec import decode, encode
from ..model.errors import Cancelled, ComputationError, DefeatureError, InputError
from ..model.job import Job
from ..model.paths import remove_drafts
from ..model.result import Progress, Result
from .child import Child
from .interpreter import engine_python

Event = Progress | Result | DefeatureError

DEFAULT_PATIENCE = 900.0  # seconds without progress, after which the worker counts as hung

_TICK = 0.1  # seconds; Windows delivers Ctrl-C only between waits
_ERRORS = {error.__name__: error for error in (InputError, ComputationError, Cancelled)}


class Engine:
    """Runs one job at a time. Each job ends with one Result or one DefeatureError."""

    def __init__(self, python: str | None = None, patience: float = DEFAULT_PATIENCE) -> None:
        self.python = python
        self.patience = patience
        self._worker: _Worker | None = None
        self._busy = False
        self._stage = ""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    @property
    def pid(self) -> int | None:
        """The worker's process id, while it lives."""
        return self._worker.child.process.pid if self._worker and self._worker.alive else None

    @property
    def busy(self) -> bool:
        """Whether a job has been submitted whose last event is still to come."""
        return self._busy

    def start(self) -> None:
        """Starts the worker ahead of the first job, so that it loads while the caller does other things."""
        if self._worker is None or not self._worker.alive:
            self.cancel()
            self._worker = _Worker(engine_python(self.python))

    def submit(self, job: Job) -> None:
        """Hands a job over and returns at once. A job that is still running is cancelled."""
        if self._busy:
            self.cancel()
        self.start()
        assert self._worker is not None
        self._busy, self._stage = True, "starting"
        self._worker.last_heard = time.monotonic()
        self._worker.fields_path = job.fields_path
        self._worker.jobs.put(job)

    def poll(self) -> list[Event]:
        """What has happened since the last call. It never waits, and tells nothing of a cancelled job."""
        return list(iter(lambda: self._next(timeout=0), None))

    def run(self, job: Job, report: Callable[[Progress], None] | None = None) -> Result:
        """Does a job and waits for it. Raises Cancelled if `report` or another thread cancels it."""
        self.submit(job)
        try:
            while self._busy:
                event = self._next(_TICK)
                if isinstance(event, Result):
                    return event
                if isinstance(event, DefeatureError):
                    raise event
                if event is not None and report is not None:
                    report(event)
        finally:
            if self._busy:
                self.cancel()
        raise Cancelled("The work was cancelled.")

    def cancel(self) -> None:
        """Ends the worker and its children. The next job starts a new one."""
        worker, self._worker, self._busy = self._worker, None, False
        if worker is not None:
            worker.end()

    close = cancel

    def _next(self, timeout: float) -> Event | None:
        worker = self._worker
        if worker is None or not self._busy:
            return None
        try:
            event = worker.events.get(timeout=timeout)
        except queue.Empty:
            if time.monotonic() - worker.last_heard < self.patience:
                return None
            self.cancel()
            return ComputationError(
                f"The engine made no progress for {self.patience:g} s (last stage: {self._stage}), so it was "
                "stopped. Try a larger mesh size or keep the feature that it was at, or allow it more time."
            )
        if worker is not self._worker:
            return None
        if isinstance(event, Progress):
            self._stage = event.message
        elif isinstance(event, str):
            self.cancel()
            return ComputationError(
                f"The engine ended unexpectedly ({event}; last stage: {self._stage}). "
                "If memory ran out, use a larger mesh size. Otherwise check the part's geometry."
            )
        else:
            self._busy = False
        return event


class _Worker:
    """One worker process, and the two threads that keep its pipes from blocking the caller."""

    def __init__(self, python: str) -> None:
        self.child = Child(python, "engine.worker")
        self.jobs: queue.SimpleQueue[Job | None] = queue.SimpleQueue()
        self.events: queue.SimpleQueue[Event | str] = queue.SimpleQueue()  # a string tells how it died
        self.last_heard = time.monotonic()
        self.fields_path: str | None = None
        for task in (self._write, self._read):
            threading.Thread(target=task, daemon=True).start()

    @property
    def alive(self) -> bool:
        return self.child.process.poll() is None

    def end(self) -> None:
        self.child.end()
        self.jobs.put(None)
        if self.fields_path is not None:
            remove_drafts(self.fields_path, self.child.process.pid)

    def _write(self) -> None:
        assert self.child.process.stdin is not None
        with contextlib.suppress(OSError), self.child.process.stdin as pipe:
            while job := self.jobs.get():
                pipe.write(json.dumps(encode(job)).encode() + b"\n")
                pipe.flush()

    def _read(self) -> None:
        assert self.child.process.stdout is not None
        with self.child.process.stdout as pipe:
            for line in pipe:
                self.last_heard = time.monotonic()
                with contextlib.suppress(ValueError):  # a dying worker's half line, or a start-up banner
                    self.events.put(_event(*json.loads(line)))
        self.events.put(self.child.fate())


def _event(kind: str, body: object) -> Event:
    if kind not in ("Progress", "Result"):
        return _ERRORS.get(kind, ComputationError)(body)
    try:
        return decode(Progress, body) if kind == "Progress" else decode(Result, body)
    except InputError as error:
        return ComputationError(f"The engine's answer cannot be read: {error.__cause__}. Please report this.")
