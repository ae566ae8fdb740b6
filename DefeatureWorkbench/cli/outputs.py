"""The files that a command writes. Their names are checked before the work starts."""

import os
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from ..model.errors import InputError
from ..model.paths import write_atomically
from ..model.result import Result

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


def write_outputs(args: Namespace, invocation: "Invocation", result: Result) -> Iterator[str]:
    """Writes what the flags ask for, and yields a remark for the user after each."""
    if args.output:
        yield from _write_part(args.output, invocation, result)
        yield f"Wrote the simplified part to {args.output}"
    if args.report:
        from ..report.html import html_page

        write_atomically(args.report, html_page(result, invocation.job.part, invocation.job.problem))
        yield f"Wrote the report to {args.report}"
    if args.csv:
        from ..report.csv import csv_text

        write_atomically(args.csv, csv_text(result))
        yield f"Wrote the table to {args.csv}"
    if args.fields and result.physics:  # a batch only lists the features of a part without loads
        yield f"Wrote the fields to {args.fields}"


def _write_part(path: str, invocation: "Invocation", result: Result) -> Iterator[str]:
    from ..document.fem.handoff import hand_off
    from ..document.parts.choosing import finished_parts
    from ..document.parts.files import write_document, write_shape

    assert result.simplified is not None
    if Path(path).suffix.lower() != ".fcstd":
        write_shape(path, result.simplified.shape)
        return
    doc = invocation.part_obj.Document
    for obj in (invocation.part_obj, *finished_parts(doc)):
        obj.Visibility = False  # in the copy, where it would hide the simplified solid
    _, _, notes = hand_off(doc, invocation.part_obj, invocation.analyses, result, invocation.job.problem)
    write_document(path, doc)
    yield from notes
