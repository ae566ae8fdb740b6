"""The one engine that all studies share, and the user's preferences."""

import atexit
import signal
import threading
from typing import Any

import FreeCAD

from ..launch.engine import Engine

_engine = Engine()
atexit.register(_engine.close)

# Python does this at its own start, but not inside FreeCAD, which a write to a dead worker would then kill.
if hasattr(signal, "SIGPIPE") and threading.current_thread() is threading.main_thread():
    signal.signal(signal.SIGPIPE, signal.SIG_IGN)


def preferences() -> Any:
    return FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Mod/Defeature")


def preferred_python() -> str | None:
    return preferences().GetString("Python").strip() or None


def shared_engine() -> Engine:
    """It stays warm, and reuses the geometry and the mesh of its last job."""
    if _engine.python != preferred_python():
        _engine.close()
        _engine.python = preferred_python()
    return _engine
