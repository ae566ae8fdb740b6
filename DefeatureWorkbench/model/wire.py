"""How a child process talks to its parent: each value or error is one line of JSON on its output."""

import faulthandler
import json
import os
import signal
import threading
import traceback
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from .codec import decode, encode
from .errors import Cancelled, ComputationError, DefeatureError, InputError
from .paths import PACKAGE

_ERRORS = (InputError, ComputationError, Cancelled)


def connect_to_parent() -> Callable[[Any], None]:
    """Takes this process's output for itself, and returns the function that sends on it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to answer
    faulthandler.enable()
    pipe = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # FreeCAD, OCCT and gmsh print to descriptor 1
    one_at_a_time = threading.Lock()

    def send(event: Any) -> None:
        body = str(event) if isinstance(event, DefeatureError) else encode(event)
        with one_at_a_time:
            pipe.write(json.dumps([type(event).__name__, body]).encode() + b"\n")
            pipe.flush()

    return send


def received(line: bytes, kinds: Iterable[type]) -> Any:
    """What was sent: one of these dataclasses, or an error. None for a half line or a start-up banner."""
    try:
        name, body = json.loads(line)
        kind = {each.__name__: each for each in (*kinds, *_ERRORS)}[name]
    except (ValueError, TypeError, KeyError):
        return None
    try:
        return kind(body) if kind in _ERRORS else decode(kind, body)
    except InputError as error:
        return ComputationError(f"The engine's answer cannot be read: {error.__cause__}. Please report this.")


def explain(error: Exception) -> DefeatureError:
    """Any exception as one that a user can act on. The traceback of a surprise goes to stderr."""
    if isinstance(error, DefeatureError):
        return error
    traceback.print_exception(error)
    if isinstance(error, ImportError):
        return ComputationError(
            f"A package cannot be loaded: {error}. Run `defeature doctor` to see what to install, "
            "or set DEFEATURE_PYTHON to a Python that has it."
        )
    if isinstance(error, MemoryError):
        return ComputationError("The memory ran out. Use a larger mesh size.")
    if isinstance(error, OSError):
        return ComputationError(f"A file could not be used: {error}. Check that the disk has room.")
    frames = traceback.extract_tb(error.__traceback__)
    frame = next((each for each in reversed(frames) if PACKAGE.name in each.filename), frames[-1])
    return ComputationError(
        f"Defeature failed unexpectedly in {Path(frame.filename).name}, line {frame.lineno}: "
        f"{type(error).__name__}: {error}. Please report this, with the part. "
        "DEFEATURE_DEBUG=1 shows the details."
    )
