"""The `defeature` command."""

import importlib
import signal
import sys

from ..model.errors import InputError
from ..model.explaining import explain
from .arguments import STUDY_COMMANDS, parse
from .console import BAD_INPUT, FAILED, INTERRUPTED, Console


def main() -> int:
    """Runs the command in `sys.argv`. It takes over the process's output and signals for good."""
    try:
        args = parse(sys.argv[1:])
    except InputError as error:
        print(f"defeature: error: {error}", file=sys.stderr)
        return BAD_INPUT
    console = Console(quiet=getattr(args, "quiet", False))
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    module = "study" if args.command in STUDY_COMMANDS else args.command
    try:
        return importlib.import_module(f".{module}", __name__).run(args, console)
    except KeyboardInterrupt:
        console.complain("Interrupted.")
        return INTERRUPTED
    except Exception as error:
        console.complain(str(explain(error)))
        return BAD_INPUT if isinstance(error, InputError) else FAILED
