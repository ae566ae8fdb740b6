"""A child process that leaves nothing behind: no descendant and no temporary file, however it ends."""

import collections
import contextlib
import gc
import json
import logging
import math
import os
import queue
import shutil
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from subprocess import DEVNULL, PIPE
from typing import Any

from ..model.codec import encode
from ..model.cores import CORES_VARIABLE
from ..model.debugging import set_up_logging
from ..model.errors import ComputationError
from ..model.wire import received
from .guard import OUT_OF_MEMORY
from .interpreter import NO_WINDOW, environment, module_command

TICK = 0.1  # seconds to wait at a time; Windows delivers Ctrl-C only between waits

_log = logging.getLogger(__name__)

_LAST_LINES = 200
_TEMPORARY = ("TMPDIR", "TEMP", "TMP", "FREECAD_USER_TEMP")


@dataclass(frozen=True)
class Ended:
    """The last event of a child process: it has ended."""

    how: str  # its exit code or signal, and its last words


class Child:
    """A process that runs one of our modules. Threads serve its pipes, so that nothing here blocks.

    `kinds` are the dataclasses that it sends.
    """

    def __init__(self, kinds: Sequence[type]) -> None:
        self.last_heard = time.monotonic()
        self._kinds = kinds
        self._events: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._outbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._last_lines: collections.deque[str] = collections.deque(maxlen=_LAST_LINES)  # of its stderr
        self._ending = threading.Lock()

    def start(
        self,
        python: str,
        command: Sequence[str],
        outputs: Sequence[str] = (),
        memory_limit: float = math.inf,
        cores: int | None = None,
    ) -> None:
        """Runs a module with its arguments. `outputs` are the files that it may be killed in writing."""
        set_up_logging()  # a script or a batch's executor has no other place to do so
        try:
            variables = environment(python) | ({CORES_VARIABLE: str(cores)} if cores else {})
            self._spawn(python, command, outputs, memory_limit, variables)
        except OSError as error:
            raise ComputationError(
                f"{python} could not be started: {error}. "
                "Check that it is a Python program, and that the temporary folder has room."
            ) from error
        self._logger = threading.Thread(target=self._keep_log, daemon=True)
        self._logger.start()
        for task in (self._write, self._read):
            threading.Thread(target=task, daemon=True).start()

    @property
    def pid(self) -> int:
        return self._process.pid

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    @property
    def out_of_memory(self) -> bool:
        """After `end`: whether it was stopped for going over its memory limit."""
        return self._guard.returncode == OUT_OF_MEMORY

    def send(self, value: Any) -> None:
        self.last_heard = time.monotonic()
        self._outbox.put(value)

    def receive(self, timeout: float) -> Any:
        """Its next value or error, `Ended` after the last, or None if nothing comes in time."""
        try:
            return self._events.get(timeout=timeout)
        except queue.Empty:
            return None

    def end(self) -> None:
        """Kills the child and its descendants, and removes their temporary files."""
        with self._ending:
            assert self._guard.stdin is not None
            self._guard.stdin.close()
            self._guard.wait()
            self._process.kill()
            self._process.wait()
            self._outbox.put(None)
            shutil.rmtree(self._folder, ignore_errors=True)

    def _spawn(
        self,
        python: str,
        command: Sequence[str],
        outputs: Sequence[str],
        limit: float,
        variables: dict[str, str],
    ) -> None:
        """The guard comes first, so that nothing is ever unguarded."""
        self._folder = folder = Path(tempfile.gettempdir(), f"defeature-{os.urandom(8).hex()}")
        self._guard = subprocess.Popen(
            module_command(python, "launch.guard", str(folder), f"{limit}", *outputs),
            stdin=PIPE,
            stdout=DEVNULL,
            stderr=DEVNULL,
            env=variables,
            creationflags=NO_WINDOW,
            start_new_session=True,  # out of reach of a signal to our group; Windows ignores this
        )
        try:
            folder.mkdir(0o700)
            self._process = subprocess.Popen(
                module_command(python, *command),
                stdin=PIPE,
                stdout=PIPE,
                stderr=PIPE,
                env=variables | dict.fromkeys(_TEMPORARY, str(folder)),
                creationflags=NO_WINDOW,
            )
        except OSError:
            self._guard.communicate()
            raise
        telling = threading.Thread(target=self._tell_guard)
        telling.start()
        telling.join()

    def _tell_guard(self) -> None:
        assert self._guard.stdin is not None
        with _surviving_a_dead_reader():
            os.write(self._guard.stdin.fileno(), b"%d" % self.pid)

    def _write(self) -> None:
        assert self._process.stdin is not None
        with _surviving_a_dead_reader(), self._process.stdin as pipe:
            while (value := self._outbox.get()) is not None:
                pipe.write(json.dumps(encode(value)).encode() + b"\n")
                pipe.flush()

    def _read(self) -> None:
        assert self._process.stdout is not None
        with self._process.stdout as pipe:
            for line in pipe:
                self.last_heard = time.monotonic()
                with _no_collection():
                    if (event := received(line, self._kinds)) is not None:
                        self._events.put(event)
        self._events.put(Ended(self._fate()))

    def _keep_log(self) -> None:
        assert self._process.stderr is not None
        with self._process.stderr as lines:
            for line in lines:
                text = line.decode(errors="replace").rstrip()
                self._last_lines.append(text)
                _log.debug("%s", text)

    def _fate(self) -> str:
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(timeout=1)
        self.end()
        self._logger.join(timeout=1)
        code = self._process.returncode
        telling = (
            line
            for line in reversed(self._last_lines.copy())
            if "error" in line.lower() or "signal SIG" in line
        )
        cause = f"exit code {code}" if code >= 0 else str(signal.strsignal(-code)).lower()
        return "; ".join(filter(None, (cause, next(telling, "").strip(" .")[:200])))


def _surviving_a_dead_reader() -> contextlib.suppress:
    """For a thread of our own: FreeCAD's Python leaves SIGPIPE fatal, which would end the window."""
    if broken_pipe := getattr(signal, "SIGPIPE", None):
        signal.pthread_sigmask(signal.SIG_BLOCK, {broken_pipe})
    return contextlib.suppress(OSError)


@contextlib.contextmanager
def _no_collection() -> Iterator[None]:
    """Decoding a result would set off the collector, and a Qt object that dies in this thread hangs it."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
