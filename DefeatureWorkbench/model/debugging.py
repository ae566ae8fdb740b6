"""Shows what the package's modules log, if the variable `DEFEATURE_DEBUG` is set."""

import logging
import os
import sys

from .locations import PACKAGE


class _ToStderr(logging.Handler):
    """Writes to whatever `sys.stderr` is by now: FreeCAD replaces it with its report view."""

    def emit(self, record: logging.LogRecord) -> None:
        try:
            sys.stderr.write(self.format(record) + "\n")
        except Exception:
            self.handleError(record)


_SHOWN, _HIDDEN = _ToStderr(), logging.NullHandler()


def is_debugging() -> bool:
    return bool(os.environ.get("DEFEATURE_DEBUG"))


def set_up_logging() -> None:
    """Shows the whole log on stderr, or none of it. It may be called again, and touches no other logger."""
    log = logging.getLogger(PACKAGE.name)
    if is_debugging():
        log.addHandler(_SHOWN)
        log.setLevel(logging.DEBUG)
        log.propagate = False  # or a host with a handler of its own would show each line twice
    else:
        log.addHandler(_HIDDEN)
        log.setLevel(log.level or logging.WARNING)  # another add-on may have lowered the root's level
