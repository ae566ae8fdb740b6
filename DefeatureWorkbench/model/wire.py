"""How a child process talks to its parent: each value or error is one line of JSON on its output."""

import faulthandler
import json
import os
import signal
import threading
from collections.abc import Callable, Iterable
from typing import Any

from .codec import decode, encode
from .debugging import set_up_logging
from .errors import Cancelled, ComputationError, DefeatureError, InputError

_ERRORS = (InputError, ComputationError, Cancelled)


def connect_to_parent() -> Callable[[Any], None]:
    """Takes this process's output for itself, and returns the function that sends on it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to answer
    faulthandler.enable()
    set_up_logging()  # to stderr, which the parent passes on to its own log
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
