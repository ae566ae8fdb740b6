"""`features`, `estimate`, `adapt` and `verify`: one part, from its file to its result."""

from argparse import Namespace
from dataclasses import replace

from ..launch.dependencies import absent_here
from ..launch.engine import Engine
from ..launch.freecad import load_freecad
from ..model.codec import result_json
from ..model.job import Task
from ..model.result import Result
from ..report.table import text_table
from ..report.words import details, headline
from . import flags
from .console import DONE, FAILED, Console
from .outputs import check_outputs, write_outputs


def run(args: Namespace, console: Console) -> int:
    result, remarks = study(args, args.command, console)
    if args.json:
        console.show_json(result_json(result))
        for remark in remarks:
            console.note(remark)
    else:
        warnings = [f"Warning: {warning}" for warning in result.warnings]
        blocks = [[headline(result)], [text_table(result)], details(result), warnings, remarks]
        console.show("\n\n".join("\n".join(block) for block in blocks if any(block)))
    return FAILED if misses_tolerance(args, result) else DONE


def study(args: Namespace, task: Task | None, console: Console) -> tuple[Result, list[str]]:
    """The result, and remarks on the files that were written."""
    flags.check(args)
    check_outputs(args)
    if absent_here():
        load_freecad()  # they may be in its AdditionalPythonPackages
    with Engine(patience=flags.patience(args)) as engine:
        engine.start()  # it loads while FreeCAD does
        load_freecad()
        from ..document.files import opened
        from .request import read_request

        with opened(args.part) as doc:
            request = read_request(doc, args, task)
            job = request.job
            if flags.names_features(args):
                listed = engine.run(replace(job, task="features", fields_path=None), console.progress)
                job = replace(job, settings=flags.with_named_features(job.settings, args, listed.features))
            result = engine.run(job, console.progress)
            engine.close()
            return result, list(write_outputs(args, request, result))


def misses_tolerance(args: Namespace, result: Result) -> bool:
    return result.converged is False and (result.task == "adapt" or args.tolerance is not None)
