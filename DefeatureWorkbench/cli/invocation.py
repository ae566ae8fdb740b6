"""Turns an open document and the flags into a job."""

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Literal

from ..document.fem import calculix
from ..document.fem.analysis import analysis_part, read_ties
from ..document.fem.versions import warnings_once
from ..document.parts.choosing import (
    all_analyses,
    check_joined,
    choose_analyses,
    finished_parts,
    named_part,
    one_solid,
    only_part,
)
from ..document.parts.history import read_part
from ..document.parts.references import global_shape, owner
from ..document.parts.solids import assembly_of, hidden_members
from ..document.study.candidates import analyses_of
from ..model.errors import InputError
from ..model.job import Job, Task
from ..model.part import Part
from ..model.problem import Problem
from ..model.setup import is_bonded
from ..model.solids import SolidNames
from ..model.spelling import it_or_them, listed, quote
from . import flags
from .problem import read_flagged_problem


@dataclass(frozen=True)
class Invocation:
    """The job that a command line asks for, and what in the document it was read from."""

    job: Job
    part_obj: Any
    analyses: list[Any]  # those that the problem came from
    warnings: tuple[str, ...]


def read_invocation(doc: Any, args: Namespace, task: Task | None, simplified: str | None) -> Invocation:
    """With no task, it is `estimate` if there are loads, and `features` otherwise."""
    has_own_loads = bool(flags.conditions(args) or args.setup)
    if has_own_loads and args.analysis:
        raise InputError("--analysis cannot go with --setup, or with flags that give loads. Use one of them.")
    wants_analysis = not has_own_loads and task != "features"
    bonded = args.bonded or bool(args.setup and is_bonded(args.setup))
    part_obj, analyses = _choose(doc, args, wants_analysis, bonded)
    lenders = analyses or _analyses_for(part_obj)  # flags replace their loads, but not their ties
    if not (bonded or lenders):
        check_joined(part_obj)
    # A part with no loads must not pass a gate by being only listed.
    task = task or (
        "estimate" if has_own_loads or analyses or args.safety_factor or args.modes else "features"
    )
    count = global_shape(part_obj).countElement("Solid")
    part = replace(
        read_part(part_obj),
        source=Path(args.part).name,
        simplified=simplified,
        picked=flags.picked(args, count > 0),
        ports=flags.ports(args, count > 0),
        plugs=flags.plugs(args, count > 0),
        bonded=bonded,
    )
    solids = SolidNames(count, part.solid_labels)
    problem = None if task == "features" else read_flagged_problem(args, part_obj, solids, analyses, lenders)
    if analyses or count > 1:
        part = replace(part, ties=read_ties(lenders, part_obj, as_linear=True))
    if problem and not analyses:
        problem = _with_contacts(problem, part, args.as_linear)
    fields = args.fields and str(Path(args.fields).absolute())
    if args.calculix and problem:
        calculix.require_calculix(problem.physics)
        calculix.programs()
    job = Job(task, part, problem, flags.settings(args), fields, _purpose(args) if problem else None)
    warnings = (*warnings_once(), *(() if args.object else _if_unfinished(part_obj)), *_if_hidden(part_obj))
    return Invocation(job, part_obj, analyses, warnings)


def _with_contacts(problem: Problem, part: Part, as_linear: bool) -> Problem:
    """For loads from elsewhere. The analysis's contacts count as bonded only if the user accepts that."""
    contacts = [quote(tie.label) for tie in part.ties if tie.is_contact]
    if contacts and not (as_linear or part.bonded):
        raise InputError(
            f"The analysis joins the solids by contact ({listed(contacts)}), which is not linear. "
            "To have that count as bonded, add --as-linear."
        )
    return replace(problem, as_linear=tuple(f"The contact {each} counts as bonded." for each in contacts))


def _purpose(args: Namespace) -> Literal["shape", "analysis"] | None:
    """What of the simplified part is to leave for FEM."""
    if args.calculix or (args.output and Path(args.output).suffix.lower() == ".fcstd"):
        return "analysis"
    return "shape" if args.output else None


def _choose(doc: Any, args: Namespace, wants_analysis: bool, bonded: bool) -> tuple[Any, list[Any]]:
    part_obj = None if args.object is None else named_part(doc, args.object)
    analyses = []
    if wants_analysis or args.analysis:
        analyses = choose_analyses(doc, args.analysis, None if part_obj is None else _analyses_for(part_obj))
    if part_obj is None:
        hints = analyses or all_analyses(doc)
        analysed = {analysis_part(analysis) for analysis in hints} - {None}
        part_obj = analysed.pop() if len(analysed) == 1 else only_part(doc)
        if bonded and not analyses:
            part_obj = assembly_of(part_obj)
    return part_obj if args.solid is None else one_solid(part_obj, args.solid), analyses


def _analyses_for(part_obj: Any) -> list[Any]:
    """The part's own, or else those that were set up on a stage in its making."""
    found = analyses_of(part_obj)
    return [each for each in found if analysis_part(each) == owner(part_obj)] or found


def _if_hidden(part_obj: Any) -> Iterator[str]:
    if hidden := [quote(each.Label) for each in hidden_members(part_obj)]:
        yield (
            f"{quote(part_obj.Label)} is studied without what is hidden in it: {listed(hidden)}. "
            f"To include {it_or_them(hidden)}, show {it_or_them(hidden)} and save the document."
        )


def _if_unfinished(part_obj: Any) -> Iterator[str]:
    """An analysis that is older than the last cuts refers to a shape that lacks them."""
    users = [each for each in part_obj.InListRecursive if not each.isDerivedFrom("App::Part")]
    later = [each for each in finished_parts(part_obj.Document) if each in users]
    if later:
        yield (
            f"This is a study of {quote(part_obj.Label)}, which the analysis refers to, and not of "
            f"{quote(later[0].Label)}, which is made from it. Choose one with --object."
        )
