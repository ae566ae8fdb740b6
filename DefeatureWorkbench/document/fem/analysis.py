"""Read FEM analyses as a Problem. Whatever would change the answer and cannot be modelled is refused."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ...model.conditions import NO_SLIP
from ...model.conditions.base import Condition
from ...model.errors import InputError
from ...model.problem import LoadCase, Material, PhysicsName, Problem
from ..parts.references import PartBoundary, leads_to, owner, referenced
from .conditions import SOURCES, Setting, read_condition, read_source
from .materials import check_complete, read_card
from .members import in_unit, kind_of, members
from .solvers import check_solvers, plane_of, solves_heat_alone

# In the order in which CalculiX applies them, since the later prescribed value wins.
_KINDS: dict[PhysicsName, tuple[str, ...]] = {
    "elasticity": ("Fixed", "Displacement", "Force", "Pressure", "SelfWeight"),
    "heat": ("Temperature", "Heatflux", "BodyHeatSource"),
    "stokes": ("FlowVelocity", "Pressure"),
}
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
) -> Problem:
    """One load case for each analysis. A physics or a material that is given overrides theirs."""
    if not analyses:
        raise InputError(
            f"'{part_obj.Label}' has no FEM analysis. Add one with a material, supports and loads."
        )
    boundary = PartBoundary(part_obj)
    first, *others = (_read_analysis(analysis, boundary, physics, material) for analysis in analyses)
    for other in others:
        other = replace(other, material=replace(other.material, name=first.material.name))
        for aspect in ("physics", "material", "plane", "thickness"):
            if getattr(other, aspect) != getattr(first, aspect):
                raise InputError(
                    f"'{first.cases[0].name}' and '{other.cases[0].name}' differ in their {aspect}, so they "
                    "are not load cases of one problem. Study one at a time."
                )
    return replace(first, cases=tuple(problem.cases[0] for problem in (first, *others)))


def analysis_part(analysis: Any) -> Any:
    """The object that the analysis is about, or None if it refers to none."""
    picked = [owner(obj) for member in members(analysis, "Constraint") for obj, _ in referenced(member)]
    meshed = [getattr(mesh, "Shape", None) for mesh in members(analysis, "FemMesh")]
    for candidate in [owner(obj) for obj in meshed if obj is not None] + picked:
        if all(leads_to(obj, candidate) for obj in picked):
            return candidate
    # Reading the problem names the constraints that are on another object.
    return max(picked, key=picked.count, default=None)


def infer_physics(analysis: Any) -> PhysicsName:
    kinds = {_kind(constraint) for constraint in members(analysis, "Constraint")}
    materials = members(analysis, "MaterialCommon")
    only_fluid = bool(materials) and all(material.Category == "Fluid" for material in materials)
    thermal = not kinds.isdisjoint(_KINDS["heat"])
    if "FlowVelocity" in kinds or (only_fluid and not thermal):
        return "stokes"
    if thermal and (kinds.isdisjoint(_KINDS["elasticity"]) or solves_heat_alone(analysis)):
        return "heat"
    return "elasticity"


def _kind(constraint: Any) -> str:
    return kind_of(constraint).removeprefix("Constraint")


def _read_analysis(
    analysis: Any, boundary: PartBoundary, physics: PhysicsName | None, material: Material | None
) -> Problem:
    if not analysis.isDerivedFrom("Fem::FemAnalysis"):
        raise InputError(f"'{analysis.Label}' is not an FEM analysis. Choose an analysis container.")
    if physics is not None and physics not in _KINDS:
        raise InputError(f"The physics {physics!r} is unknown. Use {' or '.join(_KINDS)}.")
    physics = physics or infer_physics(analysis)
    check_solvers(analysis)
    for obj in members(analysis, *_BEYOND_REACH):
        raise InputError(
            f"'{obj.Label}' is {_BEYOND_REACH[kind_of(obj)]}, which Defeature cannot model. "
            "Remove it from the analysis."
        )
    constraints = active_constraints(analysis, physics)
    if material is None:
        holder = _material_object(analysis, physics)
        boundary.check_whole(holder)
        material = read_card(holder.Material, holder.Label)
    check_complete(material, physics)
    setting = Setting(boundary, material, _read_thickness(analysis, boundary))
    conditions = [read_condition(each, setting) for each in constraints if kind_of(each) not in SOURCES]
    sources = [read_source(each, setting) for each in constraints if kind_of(each) in SOURCES]
    source = tuple(sum(components) for components in zip(*sources, strict=True))
    _check_posed(analysis.Label, physics, conditions, source)
    if physics == "stokes":
        conditions.insert(0, NO_SLIP)
    case = LoadCase(analysis.Label, tuple(conditions), source)
    plane = plane_of(analysis) if boundary.planar else "stress"
    return Problem(physics, material, (case,), plane, setting.thickness)


def active_constraints(analysis: Any, physics: PhysicsName) -> list[Any]:
    """Those that shape the answer, in the order in which they apply."""
    active = []
    for constraint in members(analysis, "Constraint"):
        kind, label = _kind(constraint), constraint.Label
        heats = getattr(constraint, "EnableFinalTemperature", False) or kind in _KINDS["heat"]
        if physics == "elasticity" and heats:
            raise InputError(
                f"'{label}' is thermal and the analysis is also mechanical, but Defeature cannot model "
                "thermal stress. Suppress either the thermal or the mechanical constraints."
            )
        if kind in _HARMLESS or (physics == "heat" and kind in _KINDS["elasticity"]):
            continue  # stress does not change a temperature
        if kind not in _KINDS[physics]:
            words = re.sub(r"(?<=.)([A-Z])", r" \1", kind).lower()
            raise InputError(
                f"'{label}' is a {words} constraint, which Defeature cannot model in "
                f"{'Stokes flow' if physics == 'stokes' else physics}. Suppress it, or replace it."
            )
        if getattr(constraint, "EnableAmplitude", False):
            raise InputError(
                f"'{label}' varies in time, which Defeature cannot model. Disable its amplitude."
            )
        active.append(constraint)
    return sorted(active, key=lambda constraint: _KINDS[physics].index(_kind(constraint)))


def _material_object(analysis: Any, physics: PhysicsName) -> Any:
    found = members(analysis, "MaterialCommon")
    if physics == "stokes":  # a solid material is then that of the walls
        found = [obj for obj in found if obj.Category == "Fluid"]
    if not found:
        wanted = "fluid material" if physics == "stokes" else "material"
        raise InputError(f"'{analysis.Label}' has no {wanted}. Add one to the analysis.")
    if len(found) > 1:
        labels = ", ".join(f"'{obj.Label}'" for obj in found)
        raise InputError(
            f"'{analysis.Label}' has several materials ({labels}). Keep one, for the whole part."
        )
    return found[0]


def _read_thickness(analysis: Any, boundary: PartBoundary) -> float:
    found = members(analysis, "ElementGeometry2D")
    if not found:
        return 1.0
    section, *others = found
    if not boundary.planar:
        raise InputError(
            f"'{section.Label}' makes this a shell analysis, which Defeature cannot model. "
            "Remove it, and use a solid or a planar face."
        )
    if others:
        raise InputError(f"'{others[0].Label}' is a second thickness. Keep one, for the whole part.")
    boundary.check_whole(section)
    if section.Thickness.Value <= 0:
        raise InputError(f"The thickness in '{section.Label}' is not above 0. Enter the part's thickness.")
    return in_unit(section.Thickness, "mm")


def _check_posed(
    label: str, physics: PhysicsName, conditions: list[Condition], source: tuple[float, ...]
) -> None:
    driven = any(source) or any(any(condition.value) for condition in conditions)
    if physics == "elasticity":
        if not any(condition.kind == "displacement" for condition in conditions):
            raise InputError(f"'{label}' has no support. Add a fixed or a displacement constraint.")
        loads = "a force, a pressure, a displacement or self weight"
    elif physics == "heat":
        temperatures = {c.value[-1] for c in conditions if c.kind == "temperature"}
        temperatures |= {c.value[-1] for c in conditions if c.kind == "convection" and c.value[0]}
        if not temperatures:
            raise InputError(f"'{label}' sets no temperature anywhere. Add a temperature or convection.")
        driven = (
            any(source) or len(temperatures) > 1 or any(c.value[0] for c in conditions if c.kind == "flux")
        )
        loads = "a heat flux, body heat or a second, different temperature"
    else:
        loads = "a flow velocity or a pressure"
    if not driven:
        raise InputError(f"'{label}' has no load, or only loads of zero. Add {loads}.")
