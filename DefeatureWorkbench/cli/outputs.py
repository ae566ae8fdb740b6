"""The files that a command writes. Their names are checked before the work starts."""

import os
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from ..model.errors import InputError
from ..model.paths import write_atomically
from ..model.result import Progress, Result
from . import flags

if TYPE_CHECKING:
    from .invocation import Invocation

_EXTENSIONS = {
    "output": (".FCStd", ".step", ".stp", ".brep", ".brp"),
    "report": (".html", ".htm"),
    "csv": (".csv",),
    "fields": (".vtu",),
}


def output_files(args: Namespace) -> tuple[str, ...]:
    return tuple(filter(None, (getattr(args, flag) for flag in _EXTENSIONS)))


def check_outputs(args: Namespace) -> None:
    inputs = [Path(name) for name in (args.part, args.setup, args.simplified) if name and Path(name).exists()]
    for flag, extensions in _EXTENSIONS.items():
        if getattr(args, flag) is None:
            continue
        path = Path(getattr(args, flag))
        if path.suffix.lower() not in map(str.lower, extensions):
            raise InputError(f"--{flag}: {path} has the wrong extension. Use {' or '.join(extensions)}.")
        if not path.parent.is_dir():
            raise InputError(f"--{flag}: The folder {path.parent} does not exist. Create it first.")
        if path.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
            raise InputError(f"--{flag}: {path} may not be written. Choose another name or folder.")
        if not args.overwrite and path.exists() and any(map(path.samefile, inputs)):
            raise InputError(f"--{flag}: {path} is an input. Choose another name, or add --overwrite.")
    if args.fields and args.command == "features":
        raise InputError("--fields needs a solution, and `features` solves nothing. Use `estimate`.")
    if args.calculix and args.command == "features":
        raise InputError("--calculix checks a solution, and `features` solves nothing. Use `estimate`.")


def write_outputs(
    args: Namespace, invocation: "Invocation", result: Result, report: Callable[[Progress], None]
) -> tuple[Result, list[str]]:
    """Writes what the flags ask for. Returns the result with what FEM has added to it, and remarks."""
    notes: list[str] = []
    if args.output or args.calculix:
        from .handing import hand_over

        result, notes = hand_over(args, invocation, result, report)
    if args.report:
        from ..report.html import html_page

        job = invocation.job
        write_atomically(args.report, html_page(result, job.part, job.problem, flags.safety_factor(args)))
        notes.append(f"Wrote the report to {args.report}")
    if args.csv:
        from ..report.csv import csv_text

        write_atomically(args.csv, csv_text(result))
        notes.append(f"Wrote the table to {args.csv}")
    if args.fields and result.physics:  # a batch only lists the features of a part without loads
        notes.append(f"Wrote the fields to {args.fields}")
    return result, notes
