"""The process that does one part, for a single command or for a batch. See `launch.order`."""

import sys
from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..launch.dependencies import absent_here
from ..launch.engine import Engine
from ..launch.freecad import load_freecad
from ..launch.interpreter import engine_python, own_python
from ..launch.order import Outcome, Status, TimedWork
from ..model.explaining import explain
from ..model.file_check import check_file
from ..model.job import Task
from ..model.limits import MAX_PART_BYTES, MEGABYTE
from ..model.result import Result
from ..model.wire import connect_to_parent
from . import flags
from .arguments import parse
from .outputs import check_outputs, write_outputs

Send = Callable[[Any], None]

_OPENING_TIME = 30.0  # seconds for any file, and again for each of its megabytes


def main() -> None:
    send = connect_to_parent()
    try:
        command, *rest = sys.argv[1:]
        args = parse(["adapt" if command == "auto" else command, *rest])
        task = None if command == "auto" and args.tolerance is None else args.command
        flags.check(args)
        check_outputs(args)
        check_file(Path(args.part), MAX_PART_BYTES)
        if absent_here() or engine_python() != own_python():
            load_freecad()  # the engine's packages may be in its AdditionalPythonPackages
        with Engine(patience=flags.patience(args)) as engine:
            engine.start()  # it loads while FreeCAD does
            load_freecad()
            _study(args, task, engine, send)
    except Exception as error:
        send(explain(error))


def _study(args: Namespace, task: Task | None, engine: Engine, send: Send) -> None:
    from ..document.parts.files import opened, read_shape
    from ..report.words import headline
    from .invocation import read_invocation

    simplified = None
    if args.simplified is not None:
        send(_opening(args.simplified, args))
        simplified = read_shape(args.simplified).exportBrepToString()
    send(_opening(args.part, args))
    with opened(args.part) as doc:
        send(TimedWork(f"reading {args.part}", engine.patience, "failed", "Check the part's geometry."))
        invocation = read_invocation(doc, args, task, simplified)
        job = invocation.job
        if flags.names_features(args):
            listed = engine.run(replace(job, task="features", fields_path=None, hands_over=None), send)
            job = replace(job, settings=flags.with_named_features(job.settings, args, listed.all_features))
        result = engine.run(job, send)
        engine.close()
        result = replace(result, warnings=(*invocation.warnings, *result.warnings))
        send(TimedWork("writing the outputs", engine.patience, "failed", "Try another format."))
        result, notes = write_outputs(args, invocation, result, send)
        figures = replace(result, simplified=None, surface=None, fluid=None, handover=None)
        message = headline(result, flags.safety_factor(args))
        # The parent ends this process at once, which spares it the wait for FreeCAD to close.
        send(Outcome(_status(args, result), message, figures, tuple(notes)))


def _status(args: Namespace, result: Result) -> Status:
    if args.calculix and result.physics and not result.calculix:
        return "failed"
    if (required := flags.safety_factor(args)) is not None:
        factor = result.answers.get("safety_factor")
        if factor is None or factor.value < required or result.check == "failed":
            return "safety factor not met"
    if result.converged is False and (result.task == "adapt" or args.tolerance is not None):
        return "tolerance not met"
    return "done"


def _opening(name: str, args: Namespace) -> TimedWork:
    usual = _OPENING_TIME * (1 + check_file(Path(name), MAX_PART_BYTES) / MEGABYTE)
    seconds = flags.seconds(args.patience, "--patience", usual)
    return TimedWork(f"opening {name}", seconds, "bad input", "The file is damaged: copy or export it again.")
