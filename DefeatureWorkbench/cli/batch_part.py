"""The process that does one part of a batch. Its answer, good or bad, is JSON on stdout."""

import signal
import sys
from dataclasses import replace

from ..launch.batch_part import Status
from ..model.codec import encode
from ..model.errors import DefeatureError, InputError
from ..report.words import headline
from .arguments import parse
from .console import Console
from .study import misses_tolerance, study


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the batch's to answer
    console = Console(quiet=True)
    status: Status
    try:
        command, *rest = sys.argv[1:]
        args = parse(["estimate" if command == "auto" else command, *rest])
        task = args.command if command != "auto" else None if args.tolerance is None else "adapt"
        result, _ = study(args, task, console)
        status = "tolerance not met" if misses_tolerance(args, result) else "done"
        message, figures = (
            headline(result),
            encode(replace(result, simplified=None, surface=None, fluid=None)),
        )
    except Exception as error:
        status = "bad input" if isinstance(error, InputError) else "failed"
        message, figures = str(error) if isinstance(error, DefeatureError) else f"Unexpected {error!r}.", None
    console.show_json({"status": status, "message": message, "result": figures})
