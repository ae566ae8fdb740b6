"""Turns an open document and the flags into a job."""

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any, Literal

from ..document.fem import calculix
from ..document.fem.analysis import analysis_part, read_problem
from ..document.fem.materials import check_complete, library_material, read_card
from ..document.fem.members import members
from ..document.fem.versions import warnings_once
from ..document.parts.choosing import (
    all_analyses,
    choose_analyses,
    finished_parts,
    named_part,
    one_solid,
    only_part,
)
from ..document.parts.history import read_part
from ..document.parts.references import owner
from ..document.study.candidates import analyses_of
from ..model.conditions.base import Condition
from ..model.errors import InputError
from ..model.job import Job, Task
from ..model.physics import PHYSICS
from ..model.problem import LoadCase, Material, Problem
from ..model.setup import read_setup
from ..model.spelling import quote
from . import flags
from .arguments import value_of


@dataclass(frozen=True)
class Invocation:
    """The job that a command line asks for, and what in the document it was read from."""

    job: Job
    part_obj: Any
    analyses: list[Any]  # those that the problem came from
    warnings: tuple[str, ...]


def read_invocation(doc: Any, args: Namespace, task: Task | None, simplified: str | None) -> Invocation:
    """With no task, it is `estimate` if there are loads, and `features` otherwise."""
    given = flags.conditions(args)
    has_own_loads = bool(given or args.setup)
    if has_own_loads and args.analysis:
        raise InputError("--analysis cannot go with --setup, or with flags that give loads. Use one of them.")
    wants_analysis = not has_own_loads and task != "features"
    part_obj, analyses = _choose(doc, args, wants_analysis)
    # A part with no loads must not pass a gate by being only listed.
    task = task or ("estimate" if has_own_loads or analyses or args.safety_factor else "features")
    part = replace(
        read_part(part_obj),
        source=Path(args.part).name,
        simplified=simplified,
        picked=flags.picked(args),
        ports=flags.ports(args),
        plugs=flags.plugs(args),
    )
    problem = None if task == "features" else _with_strength(args, _problem(args, given, part_obj, analyses))
    fields = args.fields and str(Path(args.fields).absolute())
    if args.calculix and problem:
        calculix.require_calculix(problem.physics)
        calculix.programs()
    job = Job(task, part, problem, flags.settings(args), fields, _purpose(args) if problem else None)
    warnings = (*warnings_once(), *(() if args.object else _if_unfinished(part_obj)))
    return Invocation(job, part_obj, analyses, warnings)


def _purpose(args: Namespace) -> Literal["shape", "analysis"] | None:
    """What of the simplified part is to leave for FEM."""
    if args.calculix or (args.output and Path(args.output).suffix.lower() == ".fcstd"):
        return "analysis"
    return "shape" if args.output else None


def _choose(doc: Any, args: Namespace, wants_analysis: bool) -> tuple[Any, list[Any]]:
    part_obj = None if args.object is None else named_part(doc, args.object)
    analyses = []
    if wants_analysis or args.analysis:
        analyses = choose_analyses(doc, args.analysis, None if part_obj is None else _analyses_for(part_obj))
    if part_obj is None:
        hints = analyses or all_analyses(doc)
        analysed = {analysis_part(analysis) for analysis in hints} - {None}
        part_obj = analysed.pop() if len(analysed) == 1 else only_part(doc)
    return one_solid(part_obj, flags.whole_number(args.solid, "--solid")), analyses


def _analyses_for(part_obj: Any) -> list[Any]:
    """The part's own, or else those that were set up on a stage in its making."""
    found = analyses_of(part_obj)
    return [each for each in found if analysis_part(each) == owner(part_obj)] or found


def _if_unfinished(part_obj: Any) -> Iterator[str]:
    """An analysis that is older than the last cuts refers to a shape that lacks them."""
    later = [each for each in finished_parts(part_obj.Document) if each in part_obj.InListRecursive]
    if later:
        yield (
            f"This is a study of {quote(part_obj.Label)}, which the analysis refers to, and not of "
            f"{quote(later[0].Label)}, which is made from it. Choose one with --object."
        )


def _problem(args: Namespace, given: tuple[Condition, ...], part_obj: Any, analyses: list[Any]) -> Problem:
    material = None if args.material is None else library_material(args.material)
    physics = flags.physics(args).name
    if args.setup:
        problem = read_setup(args.setup, library_material, material)
    elif given:
        material = material or _analysis_material(part_obj)
        check_complete(material, physics)
        problem = Problem(physics, material, (LoadCase("Command line", ()),))
    elif analyses:
        problem = read_problem(analyses, part_obj, args.physics, material, has_ports=bool(args.ports))
    else:
        raise InputError(
            f"{args.part} has no FEM analysis, so it has no material, supports or loads. Give them as in "
            "--material steel --fix Face1 --force Face2:0,0,-100, or with --setup FILE.toml."
        )
    if given and problem.physics != physics:
        raise InputError(f"{given[-1].label} is for {physics}, but the setup file is for {problem.physics}.")
    if args.physics not in (None, problem.physics):
        raise InputError(
            f"--physics is {args.physics}, but the loads are for {problem.physics}. Leave it out."
        )
    cases = tuple(replace(case, conditions=case.conditions + given) for case in problem.cases)
    return replace(problem, cases=cases, goal=flags.goal(args) or problem.goal)


def _with_strength(args: Namespace, problem: Problem) -> Problem:
    """With --yield-strength. Refuses a problem that cannot give the safety factor that the flags ask for."""
    physics, material = PHYSICS[problem.physics], problem.material
    strength = flags.yield_strength(args) or material.yield_strength
    if "safety_factor" not in physics.answers:
        if flag := next(filter(partial(value_of, args), ("--safety-factor", "--yield-strength")), None):
            raise InputError(f"{flag} is about stress, and {physics.noun} gives none. Leave it out.")
    elif not strength and (args.safety_factor or args.by == "safety_factor"):
        raise InputError(
            f"The material {quote(material.name) + ' ' if material.name else ''}has no yield strength, so "
            "there is no safety factor. Give one, as in --yield-strength 235MPa."
        )
    return replace(problem, material=replace(material, yield_strength=strength))


def _analysis_material(part_obj: Any) -> Material:
    """Flags replace the supports and loads of a document's analysis, but may use its material."""
    found = [card for each in _analyses_for(part_obj) for card in members(each, "MaterialCommon")]
    if len(found) != 1:
        raise InputError("There is no material. Name one of FreeCAD's library, as in --material steel.")
    return read_card(found[0].Material, found[0].Label)
