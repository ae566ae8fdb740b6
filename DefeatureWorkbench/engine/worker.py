"""The engine as a process: reads one job a line, and answers with lines of JSON until its input ends."""

import faulthandler
import json
import os
import signal
import sys
import threading
import traceback
from pathlib import Path

from ..model.codec import decode, encode
from ..model.errors import ComputationError, DefeatureError
from ..model.job import Job
from ..model.result import Progress, Result

Event = Progress | Result | DefeatureError


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to answer
    faulthandler.enable()
    # OCCT and gmsh print to descriptor 1, and a child of ours could read descriptor 0.
    jobs = os.fdopen(os.dup(0), "rb")
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    one_at_a_time = threading.Lock()

    def send(event: Event) -> None:
        body = str(event) if isinstance(event, DefeatureError) else encode(event)
        with one_at_a_time:
            answers.write(json.dumps([type(event).__name__, body]).encode() + b"\n")
            answers.flush()

    try:
        from .session import Session

        session = Session()
    except Exception as error:
        send(_explain(error))
        return
    for line in jobs:
        try:
            send(session.run(decode(Job, json.loads(line)), send))
        except Exception as error:
            send(_explain(error))


def _explain(error: Exception) -> DefeatureError:
    if isinstance(error, DefeatureError):
        return error
    traceback.print_exception(error)
    if isinstance(error, ImportError):
        return ComputationError(
            f"The engine's Python, {sys.executable}, cannot load a package: {error}. "
            "Run `defeature doctor` to see what to install, or set DEFEATURE_PYTHON to a Python that has it."
        )
    if isinstance(error, MemoryError):
        return ComputationError("The engine ran out of memory. Use a larger mesh size.")
    if isinstance(error, OSError):
        return ComputationError(f"The engine could not use a file: {error}. Check that the disk has room.")
    frame = traceback.extract_tb(error.__traceback__)[-1]
    return ComputationError(
        f"The engine failed unexpectedly in {Path(frame.filename).name}, line {frame.lineno}: "
        f"{type(error).__name__}: {error}. Please report this, with the part. "
        "DEFEATURE_DEBUG=1 shows the details."
    )
