"""Turns any exception into words for a user."""

import logging
import traceback
from pathlib import Path

from .errors import ComputationError, DefeatureError
from .locations import PACKAGE

_log = logging.getLogger(__name__)


def explain(error: Exception) -> DefeatureError:
    """Any exception as one that a user can act on. The traceback of a surprise is logged."""
    if isinstance(error, DefeatureError):
        return error
    _log.debug("An unexpected error:", exc_info=error)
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
