"""The problem of a command line: from its flags, from a setup file, or from the document's analyses."""

from argparse import Namespace
from dataclasses import replace
from functools import partial
from typing import Any

from ..document.fem.analysis import read_problem
from ..document.fem.assigning import material_objects, read_materials
from ..document.fem.constraints import boundary_in
from ..document.fem.materials import check_complete, library_material
from ..model import quantity as q
from ..model.errors import InputError
from ..model.inference import with_stress_free_checked
from ..model.materials import MaterialChoice, weighed
from ..model.physics import FREQUENCY, PHYSICS
from ..model.problem import LoadCase, Material, Problem
from ..model.setup import read_setup
from ..model.solids import SolidNames
from ..model.spelling import listed, quote
from ..model.tables import place
from ..model.vibration import DEFAULT_MODES, vibrating
from . import flags
from .arguments import value_of

_NAME_ONE = "Name one of FreeCAD's library, as in --material steel."


def read_flagged_problem(
    args: Namespace, part_obj: Any, solids: SolidNames, analyses: list[Any], lenders: list[Any]
) -> Problem:
    """`analyses` give the loads, if nothing else does. `lenders` give the materials to loads from flags."""
    given, materials = flags.conditions(args, solids), _materials(args, solids)
    modes = flags.modes(args) or DEFAULT_MODES * (args.physics == FREQUENCY.name and not analyses)
    if args.setup:
        problem = read_setup(
            args.setup,
            library_material,
            materials.general,
            solids=solids,
            of_solids=materials.own,
            added=given,
            modes=flags.modes(args),
        )
    elif given or (modes and not analyses):
        physics = FREQUENCY if modes else flags.physics(args)
        problem = Problem(physics.name, Material(), (LoadCase("Command line", given),))
        problem = with_stress_free_checked(problem, "Give it, as in --stress-free 20C.")
        if not materials.general and (materials.lacking(solids) or not materials.own):
            materials = _lent_materials(lenders, part_obj, problem).overruled_by(materials)
        problem = _with_materials(problem, materials, solids)
        problem = vibrating(problem, modes) if modes else problem
    elif analyses:
        problem = _from_analyses(args, part_obj, solids, analyses, materials)
    else:
        raise InputError(
            f"{args.part} has no FEM analysis, so it has no material, supports or loads. Give them as in "
            "--material steel --fix Face1 --force Face2:0,0,-100, or with --setup FILE.toml."
        )
    if args.physics not in (None, problem.physics):
        raise InputError(
            f"--physics is {args.physics}, but the loads are for {problem.physics}. Leave it out."
        )
    return _with_strengths(args, replace(problem, goal=flags.goal(args) or problem.goal), solids)


def _materials(args: Namespace, solids: SolidNames) -> MaterialChoice:
    general, own = _by_solid(args, "--material", solids)
    return MaterialChoice(
        None if general is None else library_material(general),
        {solid: library_material(name) for solid, name in own.items()},
    )


def _by_solid(args: Namespace, flag: str, solids: SolidNames) -> tuple[str | None, dict[int, str]]:
    """Of a flag that takes [SOLIDS:]VALUE: its general value, and that of each solid. The last one wins."""
    general = None
    own: dict[int, str] = {}
    for text in value_of(args, flag):
        names, colon, value = text.rpartition(":")
        if colon:
            with place(f"{flag} {text}"):
                own |= dict.fromkeys(solids.listed_in(names), value)
        else:
            general = value
    return general, own


def _lent_materials(lenders: list[Any], part_obj: Any, problem: Problem) -> MaterialChoice:
    """The materials of the part's analysis. Empty unless just one analysis has some."""
    match [each for each in lenders if material_objects(each)]:
        case [analysis]:
            found = read_materials(analysis, boundary_in(analysis, part_obj), PHYSICS[problem.physics])
            return MaterialChoice.of(found.general, found.assignments)
    return MaterialChoice()


def _from_analyses(
    args: Namespace, part_obj: Any, solids: SolidNames, analyses: list[Any], materials: MaterialChoice
) -> Problem:
    problem = read_problem(
        analyses,
        part_obj,
        args.physics,
        materials.general,
        bool(args.ports),
        args.as_linear,
        flags.modes(args),
    )
    if not materials.own:
        return problem
    if PHYSICS[problem.physics].source == q.FORCE_PER_VOLUME:
        problem = replace(
            problem, cases=tuple(_with_gravity(case, problem.material) for case in problem.cases)
        )
    return _with_materials(
        problem,
        MaterialChoice.of(problem.material, problem.assignments).overruled_by(
            MaterialChoice(None, materials.own)
        ),
        solids,
    )


def _with_gravity(case: LoadCase, material: Material) -> LoadCase:
    """An analysis has no force per volume but its weight, which changes with the materials."""
    if not case.source or not material.density:
        return case
    x, y, z = (float(each) / material.density for each in case.source)
    return replace(case, source=(), gravity=(x, y, z))


def _with_materials(problem: Problem, materials: MaterialChoice, solids: SolidNames) -> Problem:
    if not (materials.general or materials.own):
        raise InputError(f"There is no material. {_NAME_ONE}")
    general, assignments = materials.assigned(solids, _NAME_ONE)
    problem = replace(problem, material=general, assignments=assignments)
    for material in problem.materials:
        check_complete(material, problem.physics)
    return weighed(problem)


def _with_strengths(args: Namespace, problem: Problem, solids: SolidNames) -> Problem:
    """With --yield-strength. Refuses a problem that cannot give the safety factor that the flags ask for."""
    physics = PHYSICS[problem.physics]
    if "safety_factor" not in physics.answers:
        if flag := next(filter(partial(value_of, args), ("--safety-factor", "--yield-strength")), None):
            raise InputError(f"{flag} is about stress, and {physics.noun} gives none. Leave it out.")
        return problem
    if args.yield_strength:
        problem = _overruled(problem, solids, *_by_solid(args, "--yield-strength", solids))
    weak = next((each for each in problem.materials if not each.yield_strength), None)
    if weak and (args.safety_factor or args.by == "safety_factor"):
        solid = next(each for each in solids.every or [1] if problem.material_of(each) == weak)
        name = f"{quote(weak.name)} " if weak.name else ""
        example = f"Solid{solid}:235MPa" if problem.assignments else "235MPa"
        raise InputError(
            f"The material {name}has no yield strength, so there is no safety factor. "
            f"Give one, as in --yield-strength {example}."
        )
    return problem


def _overruled(problem: Problem, solids: SolidNames, general: str | None, own: dict[int, str]) -> Problem:
    def with_strength(solid: int) -> Material:
        text, material = own.get(solid, general), problem.material_of(solid)
        return material if text is None else replace(material, yield_strength=flags.yield_strength(text))

    every = solids.every or range(1, 2)  # a planar part has one material too
    material, assignments = MaterialChoice(None, {each: with_strength(each) for each in every}).assigned(
        solids, ""
    )
    alike = dict.fromkeys(problem.material_of(each) for each in every if general and each not in own)
    warning = (
        f"--yield-strength {general} holds for {len(alike)} materials"
        f"{': ' + listed(names) if (names := [quote(each.name) for each in alike if each.name]) else ''}. "
        "To give a solid its own, add one such as --yield-strength Solid2:150MPa."
    )
    warnings = (*problem.warnings, warning) if len(alike) > 1 else problem.warnings
    return replace(problem, material=material, assignments=assignments, warnings=warnings)
