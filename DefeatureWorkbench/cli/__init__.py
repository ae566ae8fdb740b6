"""The `defeature` command."""

import importlib
import signal
import sys

from ..model.debugging import set_up_logging
from ..model.errors import InputError
from ..model.explaining import explain
from .arguments import STUDY_COMMANDS, parse
from .console import BAD_INPUT, FAILED, INTERRUPTED, take_over_output


def main() -> int:
    """Runs the command in `sys.argv`. It takes over the process's output and signals for good."""
    try:
        args = parse(sys.argv[1:])
    except InputError as error:
        print(f"defeature: error: {error}", file=sys.stderr)
        return BAD_INPUT
    set_up_logging()
    console = take_over_output(quiet=getattr(args, "quiet", False))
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
