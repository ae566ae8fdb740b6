"""A child process that leaves nothing behind: no descendant and no temporary file, however it ends."""

import collections
import contextlib
import math
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from subprocess import DEVNULL, PIPE

from ..model.errors import ComputationError
from .guard import OUT_OF_MEMORY
from .interpreter import NO_WINDOW, environment, module_command

_LOG_LINES = 200
_TEMPORARY = ("TMPDIR", "TEMP", "TMP", "FREECAD_USER_TEMP")


class Child:
    """Runs one of our modules in `python`, with pipes for its input and output."""

    def __init__(self, python: str, module: str, *arguments: str, memory_limit: float = math.inf) -> None:
        self.log: collections.deque[str] = collections.deque(maxlen=_LOG_LINES)  # the end of its stderr
        self._ending = threading.Lock()
        self._folder = ""
        try:
            self._folder = tempfile.mkdtemp(prefix="defeature-")
            variables = environment(python)
            self.process = subprocess.Popen(
                module_command(python, module, *arguments),
                stdin=PIPE,
                stdout=PIPE,
                stderr=PIPE,
                env=variables | dict.fromkeys(_TEMPORARY, self._folder),
                creationflags=NO_WINDOW,
            )
            self._guard = subprocess.Popen(
                module_command(
                    python, "launch.guard", f"{self.process.pid}", self._folder, f"{memory_limit}"
                ),
                stdin=PIPE,
                stdout=DEVNULL,
                stderr=DEVNULL,
                env=variables,
                creationflags=NO_WINDOW,
                start_new_session=True,  # out of reach of a signal to our group; Windows ignores this
            )
        except OSError as error:
            shutil.rmtree(self._folder, ignore_errors=True)
            raise ComputationError(
                f"{python} could not be started: {error}. "
                "Check that it is a Python program, and that the temporary folder has room."
            ) from error
        self._logger = threading.Thread(target=self._keep_log, daemon=True)
        self._logger.start()

    @property
    def out_of_memory(self) -> bool:
        """After `end`: whether it was stopped for going over its memory limit."""
        return self._guard.returncode == OUT_OF_MEMORY

    def end(self) -> None:
        """Kills the child and its descendants, and removes their temporary files."""
        with self._ending:
            assert self._guard.stdin is not None
            self._guard.stdin.close()
            self._guard.wait()
            self.process.kill()
            self.process.wait()
            shutil.rmtree(self._folder, ignore_errors=True)

    def fate(self) -> str:
        """How a child ended that should not have, with its last words."""
        with contextlib.suppress(subprocess.TimeoutExpired):
            self.process.wait(timeout=1)
        self.end()
        self._logger.join(timeout=1)
        code = self.process.returncode
        words = next((line for line in reversed(self.log) if "error" in line.lower()), "")
        cause = f"exit code {code}" if code >= 0 else str(signal.strsignal(-code)).lower()
        return f"{cause}; {words}" if words else cause

    def _keep_log(self) -> None:
        assert self.process.stderr is not None
        with self.process.stderr as lines:
            for line in lines:
                text = line.decode(errors="replace").rstrip()
                self.log.append(text)
                if os.environ.get("DEFEATURE_DEBUG"):
                    print(text, file=sys.stderr)
