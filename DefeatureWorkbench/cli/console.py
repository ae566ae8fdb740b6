"""What a command tells its caller: text, apart from the chatter of FreeCAD and OCCT, and an exit code."""

import contextlib
import faulthandler
import json
import os
from typing import Any, TextIO

from ..model.debugging import is_debugging
from ..model.errors import ComputationError
from ..model.result import Progress
from ..model.spelling import printable

DONE, FAILED, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130


class Console:
    """The two streams on which a command speaks: one for its answer, and one for progress and remarks."""

    def __init__(self, out: TextIO, err: TextIO, quiet: bool = False) -> None:
        self._out, self.err, self.quiet = out, err, quiet
        self._stage = ""

    def show(self, text: str) -> None:
        """The answer, on stdout."""
        self._clear()
        try:
            _write(self._out, _lines(text))
        except BrokenPipeError:  # as after `| head`
            pass
        except OSError as error:
            raise ComputationError(f"The output could not be written: {error.strerror}.") from None

    def show_json(self, data: Any) -> None:
        self.show(json.dumps(data, indent=2))

    def note(self, text: str) -> None:
        """A remark, on stderr."""
        if not self.quiet:
            self._clear()
            self._remark(_lines(text))

    def progress(self, event: Progress) -> None:
        """On a terminal one line is rewritten. A log gets a line for each stage."""
        if self.quiet:
            return
        if self.err.isatty():
            self._clear()
            width = (os.get_terminal_size(self.err.fileno()).columns or 80) - 1
            share = "" if event.fraction is None else f" ({event.fraction:.0%})"
            self._stage = printable(event.message + share)[:width]
            self._remark(self._stage)
        elif event.message != self._stage:
            self._stage = event.message
            self.note(event.message)

    def complain(self, text: str) -> None:
        self._clear()
        self._remark(_lines(f"defeature: error: {text}"))

    def _clear(self) -> None:
        if self._stage and self.err.isatty():
            self._remark(f"\r{' ' * len(self._stage)}\r")
            self._stage = ""

    def _remark(self, text: str) -> None:
        with contextlib.suppress(OSError):  # there is nowhere left to say that this failed
            _write(self.err, text)


def take_over_output(quiet: bool) -> Console:
    """A console on private copies of stdout and stderr. The originals are silenced, unless debugging."""
    console = Console(_private_copy(1), _private_copy(2), quiet)
    if not is_debugging():
        os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
    os.dup2(2, 1)
    faulthandler.enable(console.err)
    return console


def _private_copy(descriptor: int) -> TextIO:
    return os.fdopen(os.dup(descriptor), "w", errors="backslashreplace")


def _write(stream: TextIO, text: str) -> None:
    stream.write(text)
    stream.flush()


def _lines(text: str) -> str:
    return printable(text, but="\n") + "\n"
