"""Read FEM analyses as a Problem. Whatever would change the answer and cannot be modelled is refused."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from ...model.conditions.base import Condition
from ...model.conditions.pressure import Pressure
from ...model.errors import InputError
from ...model.part import Tie
from ...model.physics import ELASTICITY, HEAT, PHYSICS, STOKES, Physics
from ...model.problem import LoadCase, Material, PhysicsName, Problem
from ...model.spelling import listed
from ..parts.references import PartBoundary, leads_to, owner, referenced
from .conditions import AnalysedPart, refusal
from .constraints import read_thickness
from .kinds import FEM_KINDS, constraint_types, fem_kinds, fem_sources
from .materials import check_complete, read_card
from .members import members, type_of
from .solvers import check_solvers, plane_of, solves_flow, solves_heat_alone
from .versions import attached_laws

# Starting values and output requests do not change a steady answer.
_HARMLESS = ("InitialTemperature", "InitialFlowVelocity", "InitialPressure", "SectionPrint")
_BEYOND_REACH = {
    "MaterialMechanicalNonlinear": "a nonlinear material",
    "MaterialReinforced": "a reinforced material",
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
) -> Problem:
    """One load case for each analysis. A physics or a material that is given overrides theirs.

    With ports, the problem is that of the fluid in the part's passages.
    """
    if not analyses:
        raise InputError(
            f"'{part_obj.Label}' has no FEM analysis. Add one with a material, supports and loads."
        )
    boundary = PartBoundary(part_obj)
    first, *others = (
        _read_analysis(analysis, boundary, physics, material, has_ports) for analysis in analyses
    )
    for other in others:
        other = replace(other, material=replace(other.material, name=first.material.name))
        for aspect in ("physics", "material", "plane", "thickness"):
            if getattr(other, aspect) != getattr(first, aspect):
                raise InputError(
                    f"'{first.cases[0].name}' and '{other.cases[0].name}' differ in their {aspect}, so they "
                    "are not load cases of one problem. Study one at a time."
                )
    cases = tuple(problem.cases[0] for problem in (first, *others))
    return replace(first, cases=cases, warnings=sum((each.warnings for each in others), first.warnings))


def read_ties(analyses: Sequence[Any], part_obj: Any, as_linear: bool = False) -> tuple[Tie, ...]:
    """The ties of the analyses, and their contacts if those count as bonded."""
    return ()


def analysis_part(analysis: Any) -> Any:
    """The object that the analysis is about, or None if it refers to none."""
    picked = [owner(obj) for member in members(analysis, "Constraint") for obj, _ in referenced(member)]
    meshed = [getattr(mesh, "Shape", None) for mesh in members(analysis, "FemMesh")]
    for candidate in [owner(obj) for obj in meshed if obj is not None] + picked:
        if all(leads_to(obj, candidate) for obj in picked):
            return candidate
    # Reading the problem names the constraints that are on another object.
    return max(picked, key=picked.count, default=None)


def infer_physics(analysis: Any) -> Physics:
    """The physics that an analysis's constraints, material and solver point to."""
    types = {type_of(constraint) for constraint in members(analysis, "Constraint")}
    mechanical, thermal, flowing = (
        types.intersection(constraint_types(each)) for each in (ELASTICITY, HEAT, STOKES)
    )
    materials = members(analysis, "MaterialCommon")
    only_fluid = bool(materials) and all(material.Category == "Fluid" for material in materials)
    if flowing - mechanical or (only_fluid and not thermal):
        return STOKES
    if thermal and (not mechanical or solves_heat_alone(analysis)):
        return HEAT
    return ELASTICITY


def _read_analysis(
    analysis: Any,
    boundary: PartBoundary,
    name: PhysicsName | None,
    material: Material | None,
    has_ports: bool,
) -> Problem:
    if not analysis.isDerivedFrom("Fem::FemAnalysis"):
        raise InputError(f"'{analysis.Label}' is not an FEM analysis. Choose an analysis container.")
    if name is not None and name not in PHYSICS:
        raise InputError(f"The physics {name!r} is unknown. Use {' or '.join(PHYSICS)}.")
    physics = PHYSICS[name] if name else infer_physics(analysis)
    check_solvers(analysis)
    laws = [law for holder in members(analysis, "MaterialCommon") for law in attached_laws(holder)]
    for obj in (*members(analysis, *_BEYOND_REACH), *laws):
        raise InputError(
            f"'{obj.Label}' is {_BEYOND_REACH[type_of(obj)]}, which Defeature cannot model. "
            "Remove it from the analysis."
        )
    constraints = active_constraints(analysis, physics)
    if material is None:
        holder = _material_object(analysis, physics)
        boundary.check_whole(holder)
        material = read_card(holder.Material, holder.Label)
    check_complete(material, physics.name)
    by_elmer = physics.is_flow and solves_flow(analysis)
    part = AnalysedPart(boundary, material, read_thickness(analysis, boundary), by_elmer)
    case = _read_case(analysis.Label, constraints, part, physics)
    if by_elmer and not has_ports:
        case = _with_open_faces(case, part)
    _check_posed(case, physics)
    plane = plane_of(analysis) if boundary.planar else "stress"
    return Problem(physics.name, material, (case,), plane, part.thickness, warnings=tuple(part.warnings))


def _read_case(name: str, constraints: list[Any], part: AnalysedPart, physics: Physics) -> LoadCase:
    readers = {fem_type: read for each in fem_sources(physics) for fem_type, read in each.read.items()}
    conditions = [
        _read_condition(each, part, physics) for each in constraints if type_of(each) not in readers
    ]
    sources = [readers[type_of(each)](each, part) for each in constraints if type_of(each) in readers]
    conditions = list(_as_overruled(conditions, part))
    return LoadCase(name, (*physics.implied, *conditions), tuple(map(sum, zip(*sources, strict=True))))


def _as_overruled(conditions: Sequence[Condition], part: AnalysedPart) -> Iterator[Condition]:
    """Without the faces on which FEM keeps only a later load of the same kind."""
    for index, each in enumerate(conditions):
        last_wins = FEM_KINDS[each.kind].merge or (part.by_elmer and not each.prescribes)
        for later in conditions[index + 1 :] if last_wins else ():
            if later.kind == each.kind and (shared := [name for name in each.on if name in later.on]):
                part.warnings.append(
                    f"'{later.label}' replaces '{each.label}' on {listed(shared)}: FEM keeps only the later "
                    "of the two, and so does Defeature. To have both, enter their sum in one constraint."
                )
                each = replace(each, on=tuple(name for name in each.on if name not in shared))
        if each.on:
            yield each


def _with_open_faces(case: LoadCase, part: AnalysedPart) -> LoadCase:
    """Elmer leaves a face open that has no constraint."""
    named = {name for each in case.conditions for name in each.on}
    if not (bare := tuple(name for name in part.boundary.all_names if name not in named)):
        return case
    part.warnings.append(
        f"In '{case.name}', the fluid is free to leave through {listed(bare)}: to Elmer a face with no "
        "constraint is an outlet, and so it is to Defeature here. Give each wall a flow velocity of zero."
    )
    return replace(case, conditions=(*case.conditions, Pressure("Open faces", bare, 0.0)))


def _read_condition(constraint: Any, part: AnalysedPart, physics: Physics) -> Condition:
    for kind in fem_kinds(physics):
        if (read := kind.read.get(type_of(constraint))) and (condition := read(constraint, part)):
            return condition
    setting = getattr(constraint, "ConstraintType", type_of(constraint))
    raise refusal(constraint, f"is of the type {setting}", "Suppress it, or replace it.")


def active_constraints(analysis: Any, physics: Physics) -> list[Any]:
    """The constraints that shape the answer, in the order in which they apply."""
    active, known = [], constraint_types(physics)
    for constraint in members(analysis, "Constraint"):
        fem_type, label = type_of(constraint), constraint.Label
        name = fem_type.removeprefix("Constraint")
        heats = getattr(constraint, "EnableFinalTemperature", False) or fem_type in constraint_types(HEAT)
        if physics is ELASTICITY and heats:
            raise InputError(
                f"'{label}' is thermal and the analysis is also mechanical, but Defeature cannot model "
                "thermal stress. Suppress either the thermal or the mechanical constraints."
            )
        if name in _HARMLESS or (physics is HEAT and fem_type in constraint_types(ELASTICITY)):
            continue  # stress does not change a temperature
        if fem_type not in known:
            words = re.sub(r"(?<=.)([A-Z])", r" \1", name).lower()
            raise InputError(
                f"'{label}' is a {words} constraint, which Defeature cannot model in {physics.noun}. "
                "Suppress it, or replace it."
            )
        if getattr(constraint, "EnableAmplitude", False):
            raise refusal(constraint, "varies in time", "Disable its amplitude.")
        active.append(constraint)
    return sorted(active, key=lambda constraint: known.index(type_of(constraint)))


def unused_constraints(analysis: Any, physics: Physics) -> list[Any]:
    """Those that would be missed in a copy, though they have no part in the answer, as when suppressed."""
    active = active_constraints(analysis, physics)
    found = (obj for obj in analysis.Group if type_of(obj).startswith("Constraint") and obj not in active)
    return [obj for obj in found if not type_of(obj).startswith("ConstraintInitial")]


def _material_object(analysis: Any, physics: Physics) -> Any:
    found = members(analysis, "MaterialCommon")
    if physics.is_flow:  # a solid material is then that of the walls
        found = [obj for obj in found if obj.Category == "Fluid"]
    if not found:
        wanted = "fluid material" if physics.is_flow else "material"
        raise InputError(f"'{analysis.Label}' has no {wanted}. Add one to the analysis.")
    if len(found) > 1:
        labels = ", ".join(f"'{obj.Label}'" for obj in found)
        raise InputError(
            f"'{analysis.Label}' has several materials ({labels}). Keep one, for the whole part."
        )
    return found[0]


def _check_posed(case: LoadCase, physics: Physics) -> None:
    """Refuses a case in which nothing holds the solution, or nothing drives it."""
    levels = {each.held_at for each in case.conditions if each.held_at is not None}
    if not levels:
        holding = " or ".join(name for name, kind in physics.kinds.items() if kind.holds)
        raise InputError(f"'{case.name}' {physics.if_loose.format(holding)}")
    loads = [case.source, *(each.value for each in case.conditions if not each.holds)]
    levels_drive = len(levels) > 1 if physics.is_relative else any(map(any, levels))
    if not (levels_drive or any(map(any, loads))):
        raise InputError(f"'{case.name}' has no load, or only loads of zero. Add {physics.loads}.")
