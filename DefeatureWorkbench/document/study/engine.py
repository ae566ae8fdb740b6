"""The one engine that all studies share, and the user's preferences."""

import atexit
from typing import Any

import FreeCAD

from ...launch.engine import Engine

_engine = Engine()
atexit.register(_engine.close)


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
