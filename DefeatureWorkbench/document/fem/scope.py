"""Which physics an analysis is of, and which of its constraints have a part in that."""

import re
from typing import Any

from ...model.errors import InputError
from ...model.physics import ELASTICITY, FREQUENCY, HEAT, STOKES, THERMAL_STRESS, Physics
from ...model.spelling import listed
from ...model.vibration import about_idle_loads
from .kinds import FEM_KINDS, constraint_types
from .kinds.stress_free import INITIAL, has_final
from .members import members, own_type, type_of
from .solvers import modes_of, solved_fields

JOINTS = ("ConstraintTie", "ConstraintContact")
_TRANSFORM = "ConstraintTransform"
# Starting values and output requests do not change a steady answer.
_HARMLESS = (INITIAL, "ConstraintInitialFlowVelocity", "ConstraintInitialPressure", "ConstraintSectionPrint")


def infer_physics(analysis: Any) -> Physics:
    """The physics that an analysis's constraints and material point to. In doubt, its solver decides."""
    if modes_of(analysis):
        return FREQUENCY
    types = {type_of(constraint) for constraint in members(analysis, "Constraint")} - {INITIAL}
    mechanical, thermal, flowing = (
        types.intersection(constraint_types(each)) for each in (ELASTICITY, HEAT, STOKES)
    )
    materials = members(analysis, "MaterialCommon")
    only_fluid = bool(materials) and all(material.Category == "Fluid" for material in materials)
    if flowing - mechanical or (only_fluid and not thermal):
        return STOKES
    if not (thermal and mechanical):
        return HEAT if thermal else ELASTICITY
    deforms, conducts = solved_fields(analysis)
    if deforms != conducts:
        return ELASTICITY if deforms else HEAT
    return THERMAL_STRESS if mechanical & _supports() or not conducts else HEAT


def active_constraints(analysis: Any, physics: Physics) -> list[Any]:
    """The constraints that shape the answer, in the order in which they apply."""
    known = [each for each in constraint_types(physics) if physics is not FREQUENCY or each in _supports()]
    known += [] if physics.is_flow else JOINTS
    known += [_TRANSFORM] if ELASTICITY in physics.parts else []
    leftovers = (
        () if physics.is_flow else (*constraint_types(THERMAL_STRESS), own_type("warming"), _TRANSFORM)
    )
    active = []
    for constraint in members(analysis, "Constraint"):
        fem_type = type_of(constraint)
        if fem_type in known and (fem_type != INITIAL or _starts_expansion(constraint, analysis, physics)):
            active.append(constraint)
        elif fem_type not in (*_HARMLESS, *leftovers):
            name = fem_type.removeprefix("Constraint").rpartition(":")[2]
            raise InputError(
                f"'{constraint.Label}' is a {re.sub(r'(?<=.)(?=[A-Z])', ' ', name).lower()} constraint, "
                f"which Defeature cannot model in {physics.noun}. Suppress it, or replace it."
            )
    return sorted(active, key=lambda constraint: known.index(type_of(constraint)))


def about_leftovers(analysis: Any, physics: Physics, active: list[Any]) -> list[str]:
    """A warning, if the analysis has constraints of another physics."""
    idle = [each for each in members(analysis, "Constraint") if each not in active]
    labels = [f"'{each.Label}'" for each in idle if type_of(each) not in _HARMLESS or has_final(each)]
    if not labels:
        return []
    if physics is FREQUENCY:
        return about_idle_loads(labels, any(type_of(each) == "ConstraintCentrif" for each in idle))
    what = {ELASTICITY: "a static analysis", HEAT: "heat conduction"}.get(physics, physics.noun)
    return [f"{listed(labels)} {'has' if len(labels) == 1 else 'have'} no effect in {what}."]


def _supports() -> set[str]:
    holding = (kind for name, kind in FEM_KINDS.items() if name in ELASTICITY.kinds and kind.condition.holds)
    return {name for kind in holding for name in (*kind.read, own_type(kind.condition.kind))}


def _starts_expansion(initial: Any, analysis: Any, physics: Physics) -> bool:
    """Whether an initial temperature matters. FEM writes no final one for a buckling analysis."""
    buckles = any(getattr(each, "AnalysisType", "") == "buckling" for each in members(analysis, "Solver"))
    return physics is THERMAL_STRESS or (has_final(initial) and not buckles)
