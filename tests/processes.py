"""Starts the command so that a test can interfere with it, and checks what it leaves behind."""

import contextlib
import os
import signal
import subprocess
import sys
import time

import psutil


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return found


def users_of(folder):
    """The processes whose temporary files go into the folder. Unlike a family tree, this finds orphans."""
    found = psutil.process_iter(["environ"])
    return [each for each in found if (each.info["environ"] or {}).get("TMPDIR", "").startswith(str(folder))]


@contextlib.contextmanager
def started(temporary, *arguments):
    """The running command. Afterwards no process and no temporary file may be left."""
    temporary.mkdir()
    with subprocess.Popen(
        [sys.executable, "-m", "DefeatureWorkbench", *map(str, arguments)],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        env=os.environ | {"TMPDIR": str(temporary)},
        process_group=0,
        # A shell starts background jobs with Ctrl-C ignored, and children inherit that.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            yield process
            process.wait(timeout=120)
        finally:
            process.kill()
    wait_until(lambda: not users_of(temporary), seconds=20)
    assert list(temporary.iterdir()) == []
