"""Read FEM analyses as a Problem. Whatever would change the answer and cannot be modelled is refused."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import Part

from ...model.errors import InputError
from ...model.limits import MAX_MODES
from ...model.part import Tie
from ...model.physics import FREQUENCY, PHYSICS, Physics
from ...model.problem import Material, PhysicsName, Problem
from ...model.vibration import DEFAULT_MODES, vibrating
from ..parts.references import global_shape, leads_to, owner, referenced
from .assigning import Materials, material_objects, read_materials
from .cases import check_posed, read_case, with_open_faces
from .conditions import AnalysedPart
from .constraints import boundary_in, meshed_objects, read_thickness
from .joints import is_cyclic, ties_of
from .materials import check_complete
from .members import members, type_of
from .scope import about_leftovers, active_constraints, infer_physics
from .sectors import with_sliding_cuts
from .solvers import about_frequency_limits, check_solvers, modes_of, plane_of, solves_flow
from .stand_ins import accepted_stand_ins

_BEYOND_REACH = {
    "ElementGeometry1D": "a beam section",
    "ElementRotation1D": "a beam rotation",
    "ElementFluid1D": "a pipe section",
}


def read_problem(
    analyses: Sequence[Any],
    part_obj: Any,
    physics: PhysicsName | None = None,
    material: Material | None = None,
    has_ports: bool = False,
    as_linear: bool = False,
    modes: int = 0,
) -> Problem:
    """One load case for each analysis. A physics or a material that is given overrides theirs.

    With ports, the problem is that of the fluid in the part's passages. `as_linear` accepts a linear,
    steady stand-in for what is not. With `modes`, so many natural frequencies are asked for, whatever the
    solver is set to.
    """
    if not analyses:
        raise InputError(
            f"'{part_obj.Label}' has no FEM analysis. Add one with a material, supports and loads."
        )
    if modes and physics not in (None, FREQUENCY.name):
        raise InputError(f"Modes are asked for, but the physics is {physics}. Leave out one of the two.")
    physics = FREQUENCY.name if modes else physics
    problems = [_read_analysis(each, part_obj, physics, material, has_ports, as_linear) for each in analyses]
    first, *others = problems
    for other in others:
        for (aspect, ours), theirs in zip(_shared(first).items(), _shared(other).values(), strict=True):
            if ours != theirs:
                raise _not_one_problem(first.cases[0].name, other.cases[0].name, aspect)
    problem = replace(
        first,
        cases=tuple(each.cases[0] for each in problems),
        warnings=tuple(warning for each in problems for warning in each.warnings),
        as_linear=tuple(sentence for each in problems for sentence in each.as_linear),
    )
    if problem.physics != FREQUENCY.name:
        return problem
    if not modes and (asked := max(map(modes_of, analyses))):
        limits = (warning for each in analyses for warning in about_frequency_limits(each))
        if asked > MAX_MODES:
            raise InputError(
                f"The solver of '{analyses[0].Label}' asks for {asked} modes, and the most is {MAX_MODES}. "
                "Ask for fewer there, or set Modes (--modes)."
            )
        return vibrating(replace(problem, warnings=(*problem.warnings, *limits)), asked, counts_rigid=True)
    return vibrating(problem, modes or DEFAULT_MODES)


def read_ties(analyses: Sequence[Any], part_obj: Any, as_linear: bool = False) -> tuple[Tie, ...]:
    """The ties of the analyses, and their contacts if those count as bonded."""
    found = [ties_of(each, boundary_in(each, part_obj), as_linear) for each in analyses]
    joined = [{frozenset([frozenset(tie.faces), frozenset(tie.others)]) for tie in ties} for ties in found]
    for analysis, pairs in zip(analyses, joined, strict=True):
        if pairs != joined[0]:
            raise _not_one_problem(analyses[0].Label, analysis.Label, "ties and contacts")
    return found[0] if found else ()


def analysis_part(analysis: Any) -> Any:
    """The object that the analysis is about, or None if it refers to none."""
    materials = material_objects(analysis)
    holders = members(analysis, "Constraint") + (materials if len(materials) > 1 else [])
    picked = [owner(obj) for member in holders for obj, _ in referenced(member)]
    for meshed in meshed_objects(analysis):
        if all(leads_to(obj, meshed) or _lies_on(obj, meshed) for obj in dict.fromkeys(picked)):
            return meshed
    # What is made of all that is picked, in the fewest steps.
    users = [obj for each in picked[:1] for obj in each.InListRecursive if _may_be_part(obj)]
    for candidate in [*picked, *sorted(users, key=lambda obj: len(obj.OutListRecursive))]:
        if all(leads_to(obj, candidate) for obj in picked):
            return owner(candidate)
    # Reading the problem names the constraints that are on another object.
    return max(picked, key=picked.count, default=None)


def unused_constraints(analysis: Any, physics: Physics) -> list[Any]:
    """The constraints that a hand-off does not copy, being suppressed or of another physics."""
    active = active_constraints(analysis, physics)
    found = (obj for obj in analysis.Group if type_of(obj).startswith("Constraint") and obj not in active)
    return [obj for obj in found if not type_of(obj).startswith("ConstraintInitial")]


def _read_analysis(
    analysis: Any,
    part_obj: Any,
    name: PhysicsName | None,
    material: Material | None,
    has_ports: bool,
    as_linear: bool,
) -> Problem:
    if not analysis.isDerivedFrom("Fem::FemAnalysis"):
        raise InputError(f"'{analysis.Label}' is not an FEM analysis. Choose an analysis container.")
    if name is not None and name not in PHYSICS:
        raise InputError(f"The physics {name!r} is unknown. Use {' or '.join(PHYSICS)}.")
    boundary, physics = boundary_in(analysis, part_obj), PHYSICS[name] if name else infer_physics(analysis)
    check_solvers(analysis)
    for obj in members(analysis, *_BEYOND_REACH):
        raise InputError(
            f"'{obj.Label}' is {_BEYOND_REACH[type_of(obj)]}, which Defeature cannot model. "
            "Remove it from the analysis."
        )
    constraints = active_constraints(analysis, physics)
    stand_ins = accepted_stand_ins(analysis, physics, constraints, as_linear)
    general, assignments, said = (
        Materials(material) if material else read_materials(analysis, boundary, physics)
    )
    for each in (general, *(assignment.material for assignment in assignments)):
        check_complete(each, physics.name)
    by_elmer = physics.is_flow and solves_flow(analysis)
    thickness = read_thickness(analysis, boundary)
    part = AnalysedPart(boundary, general, thickness, by_elmer, [*said], analysis, assignments)
    case = read_case(constraints, part, physics)
    if by_elmer and not has_ports:
        case = with_open_faces(case, part)
    for tie in filter(is_cyclic, constraints):
        case = with_sliding_cuts(case, tie, boundary, physics)
    leftovers = about_leftovers(analysis, physics, constraints)
    try:
        if physics is not FREQUENCY:  # which needs neither a support nor a load
            check_posed(case, part, physics)
    except InputError as error:
        raise InputError(" ".join([str(error), *leftovers])) from None
    return Problem(
        physics.name,
        general,
        (case,),
        plane_of(analysis) if boundary.planar else "stress",
        thickness,
        warnings=(*part.warnings, *leftovers),
        assignments=assignments,
        as_linear=stand_ins,
    )


def _shared(problem: Problem) -> dict[str, Any]:
    """What the load cases of one problem have in common."""
    materials = [((), problem.material), *((each.solids, each.material) for each in problem.assignments)]
    return {
        "physics": problem.physics,
        "material": [(solids, replace(material, name="")) for solids, material in materials],
        "plane": problem.plane,
        "thickness": problem.thickness,
    }


def _not_one_problem(first: str, other: str, aspect: str) -> InputError:
    return InputError(
        f"'{first}' and '{other}' differ in their {aspect}, so they are not load cases of one problem. "
        "Study one at a time."
    )


def _lies_on(obj: Any, meshed: Any) -> bool:
    """Whether FEM may find an unrelated object on the mesh. One made from the meshed one is newer."""
    shapes = [global_shape(each) for each in (obj, meshed)]
    if leads_to(meshed, obj) or any(shape.isNull() for shape in shapes):
        return False
    return bool(shapes[0].BoundBox.intersect(shapes[1].BoundBox))


def _may_be_part(obj: Any) -> bool:
    is_shape = obj.isDerivedFrom("Part::Feature") or obj.isDerivedFrom("App::Part")
    return is_shape and not hasattr(obj, "Analyses") and bool(Part.getShape(obj).Faces)
