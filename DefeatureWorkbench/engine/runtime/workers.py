"""Processes that last from job to job, for a library that serves one thread at a time."""

import atexit
import contextlib
import os
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from typing import Any

import psutil

from ...model.errors import Cancelled
from ...model.locations import PACKAGE
from .executor import BYTES_PER_CORE, usable_cores
from .messages import receive, send

_READY = b"ready\n"


class Workers:
    """Up to one process for each core. They run a module whose `main` calls `serve`, and start on demand."""

    def __init__(self, module: str) -> None:
        self._module = module.removeprefix(f"{PACKAGE.name}.")
        self._idle: list[_Worker] = []
        self._busy: set[_Worker] = set()
        self._is_halted = False
        self._changed = threading.Condition()
        atexit.register(self.close)

    def warm_up(self) -> None:
        """Starts the first one, which then loads while the caller does other things."""
        with self._changed:
            if not (self._idle or self._busy):
                self._idle.append(_Worker(self._module))

    def ask(self, task: Any) -> Any:
        """A free worker's answer. A ChildProcessError has the exit code of one that has died of the task."""
        with self._changed:
            self._changed.wait_for(lambda: len(self._busy) < usable_cores())
            if self._is_halted:
                raise Cancelled("The job has ended.")
            self._idle = [each for each in self._idle if each.is_fit()]
            self._busy.add(worker := self._idle.pop() if self._idle else _Worker(self._module))
        try:
            return worker.ask(task)
        finally:
            with self._changed:
                self._idle += [worker] if worker.is_fit() else []
                self._busy.remove(worker)
                self._changed.notify_all()

    @contextlib.contextmanager
    def halted(self) -> Iterator[None]:
        """Kills the busy ones, and takes no task until the block ends."""
        with self._changed:
            self._is_halted = True
            for worker in self._busy:
                worker.kill()
        try:
            yield
        finally:
            self._is_halted = False

    def close(self) -> None:
        """Ends the idle ones."""
        with self._changed:
            while self._idle:
                self._idle.pop().end()


class _Worker:
    def __init__(self, module: str) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", str(PACKAGE / "launch" / "bootstrap.py"), module],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self._has_started = False

    def ask(self, task: Any) -> Any:
        tasks, answers = self._process.stdin, self._process.stdout
        assert tasks and answers
        try:
            # A Python may print a banner first.
            if not self._has_started and not any(line.endswith(_READY) for line in answers):
                raise ImportError("a worker process of the engine's does not start")
            self._has_started = True
            send(tasks, task)
            return receive(answers)
        except (EOFError, OSError):
            raise ChildProcessError(self._process.wait()) from None
        except BaseException:
            self.end()  # or its answer would go to the next task
            raise

    def is_fit(self) -> bool:
        """One that a large task has left large is ended, since that alone gives its memory back."""
        with contextlib.suppress(psutil.Error):
            if self._process.poll() is None and self._memory() <= BYTES_PER_CORE / 2:
                return True
        self.end()
        return False

    def kill(self) -> None:
        self._process.kill()

    def end(self) -> None:
        with contextlib.suppress(OSError), self._process as process:
            process.kill()

    def _memory(self) -> int:
        return int(psutil.Process(self._process.pid).memory_info().rss)


def serve(answer: Callable[[Any], Any]) -> None:
    """A worker's life: it answers each task, until the engine has gone."""
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # libraries print to descriptor 1
    with contextlib.suppress(EOFError, BrokenPipeError, KeyboardInterrupt):
        answers.write(_READY)
        answers.flush()
        while True:
            send(answers, answer(receive(sys.stdin.buffer)))
