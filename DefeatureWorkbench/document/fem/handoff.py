"""Hand the simplified part to the FEM workbench, with analyses that are ready to mesh and solve."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import Any

import ObjectsFem

from ...model.errors import InputError
from ...model.physics import HEAT, PHYSICS, Physics
from ...model.problem import LoadCase, Problem
from ...model.result import Result
from ..parts.files import shape_of
from ..parts.references import PartBoundary
from . import constraints
from .analysis import active_constraints, read_problem
from .carrying import BeyondFem, Carrier
from .conditions import AnalysedPart, FemSource
from .kinds import FEM_KINDS, FEM_SOURCES, fem_kinds
from .materials import write_card
from .members import members, type_of

# FEM asks for these in any thermal run, though steady conduction does not depend on them.
_UNUSED_IN_CONDUCTION = {
    "YoungsModulus": "1 MPa",
    "PoissonRatio": "0",
    "Density": "1000 kg/m^3",
    "SpecificHeat": "1 J/kg/K",
    "ThermalExpansionCoefficient": "0 1/K",
}


def hand_off(
    doc: Any, part_obj: Any, analyses: Sequence[Any], result: Result, problem: Problem | None = None
) -> tuple[Any, list[Any], list[str]]:
    """The new solid, a new analysis for each load case, and notes on what differs from the old.

    `problem` is the one that was solved, if the analyses alone do not state it.
    """
    if result.simplified is None:
        raise InputError("This result has no simplified part. Estimate first.")
    if problem is None and analyses and result.physics:
        problem = read_problem(analyses, part_obj, result.physics)
    solid = _add_solid(doc, result.simplified.shape, _label(part_obj.Label))
    if problem is None:
        # Without loads, the engine may have merged faces that carry different ones.
        return solid, [], [f"'{each.Label}' is copied only after an estimate." for each in analyses]

    if result.dimension == 3:
        problem = replace(problem, thickness=1.0)  # a setup file may give one, which a solid has no use for
    full, part = (
        PartBoundary(part_obj),
        AnalysedPart(PartBoundary(solid), problem.material, problem.thickness),
    )
    carriers = [
        Carrier(problem, case, full, part.boundary, result.simplified.origins) for case in problem.cases
    ]
    try:
        cases = [_carried(carrier) for carrier in carriers]
    except BeyondFem as obstacle:
        return solid, [], [f"The simplified part comes without an analysis: {obstacle}."]

    physics, notes, copies = PHYSICS[problem.physics], [], []
    for analysis, case, carrier in zip_longest(analyses, cases, carriers):
        copy = constraints.new_analysis(doc)
        copy.Label = _label(case.name)
        notes += _add_material(copy, _card(analysis, problem), problem) + carrier.notes
        _add_case(copy, part, case, physics)
        if result.dimension == 2:
            constraints.set_thickness(copy, problem.thickness)
        add_mesh(copy, solid, result.mesh_size)
        add_solver(copy, problem, planar=result.dimension == 2)
        notes += _left_behind(analysis, physics) if analysis else []
        copies.append(copy)
    doc.recompute([obj for copy in copies for obj in (*copy.Group, copy)])  # not the user's own objects
    if physics.is_flow:
        notes.append("CalculiX does not solve flows, so the new analysis is set up for Elmer.")
    given = (each for case in problem.cases for each in case.conditions)
    notes += [f"'{each.label}' {caveat}" for each in given if (caveat := FEM_KINDS[each.kind].caveat)]
    return solid, copies, list(dict.fromkeys(notes))


def add_mesh(analysis: Any, obj: Any, size: float | None) -> Any:
    """A gmsh mesh of second order, not yet computed."""
    mesh = ObjectsFem.makeMeshGmsh(analysis.Document, "Mesh")
    mesh.Shape = obj
    mesh.ElementOrder = "2nd"
    mesh.HighOrderOptimize = "Optimization"  # CalculiX stops at a curved cell that is inside out
    mesh.CharacteristicLengthMax = size or 0.0
    analysis.addObject(mesh)
    return mesh


def add_solver(analysis: Any, problem: Problem, planar: bool = False) -> Any:
    doc = analysis.Document
    if PHYSICS[problem.physics].is_flow:
        solver = ObjectsFem.makeSolverElmer(doc, "Elmer")
        ObjectsFem.makeEquationFlow(doc, solver).Convection = "None"
    else:
        solver = ObjectsFem.makeSolverCalculiXCcxTools(doc, "CalculiX")
        solver.AnalysisType = "static"
        solver.GeometricalNonlinearity = "linear"
        solver.ModelSpace = f"plane {problem.plane}" if planar else "3D"
    if problem.physics == HEAT.name:
        solver.AnalysisType = "thermomech"
        solver.ThermoMechType = "pure heat transfer"
        solver.ThermoMechSteadyState = True
        analysis.addObject(ObjectsFem.makeConstraintInitialTemperature(doc, "InitialTemperature"))
    analysis.addObject(solver)
    return solver


def _label(label: str) -> str:
    return f"{label} (simplified)"


def _add_solid(doc: Any, brep: str, label: str) -> Any:
    shape = shape_of(brep)
    solid = doc.addObject("Part::Feature", "Simplified")  # a plain object, which shows without the add-on
    solid.Label = label
    solid.Shape = shape.Solids[0] if len(shape.Solids) == 1 else shape
    solid.purgeTouched()
    return solid


def _card(analysis: Any, problem: Problem) -> dict[str, str]:
    """The material that was solved with, and what else the user's own card says of it."""
    own = members(analysis, "MaterialCommon") if analysis else []
    same = [obj.Material for obj in own if obj.Material.get("Name") == problem.material.name]
    return (same[0] if same else {}) | write_card(problem.material)


def _add_material(analysis: Any, card: dict[str, str], problem: Problem) -> list[str]:
    fillers = _UNUSED_IN_CONDUCTION if problem.physics == HEAT.name else {}
    fillers = {key: value for key, value in fillers.items() if not card.get(key)}
    material = ObjectsFem.makeMaterialSolid(analysis.Document, "FemMaterial")
    material.Label = _label(problem.material.name or "Material")
    material.Category = "Fluid" if PHYSICS[problem.physics].is_flow else "Solid"
    material.Material = card | fillers
    analysis.addObject(material)
    note = f"'{material.Label}' has placeholders, which FEM asks for and does not use: {', '.join(fillers)}."
    return [note] if fillers else []


def _carried(carrier: Carrier) -> LoadCase:
    """The carrier's load case on the simplified part, in kinds that FEM can hold."""
    case, conditions = carrier.case, []
    if any(isinstance(value, str) for value in case.source):
        raise BeyondFem("its source is a formula, which FEM cannot express")
    for each in case.conditions:
        if each.kind not in FEM_KINDS:
            raise BeyondFem(f"'{each.label}' is of the kind {each.kind}, which FEM cannot express")
        if any(isinstance(value, str) for value in each.value):
            raise BeyondFem(f"'{each.label}' is a formula, which FEM cannot express")
        conditions += [carried for carried in FEM_KINDS[each.kind].carry(carrier, each) if carried.on]
    for kind in fem_kinds(carrier.physics):
        if kind.merge:
            own = [each for each in conditions if isinstance(each, kind.condition)]
            conditions = [each for each in conditions if each not in own] + kind.merge(own)
    source = _source_of(carrier.physics).carry(carrier) if any(case.source) else ()
    return LoadCase(case.name, tuple(conditions), source)


def _source_of(physics: Physics) -> FemSource:
    """FEM's load on a whole part that has the dimension of this physics' source."""
    for each in FEM_SOURCES:
        if PHYSICS[each.physics].source == physics.source:
            return each
    raise BeyondFem(f"its source is {physics.source.name}, which FEM cannot express")


def _add_case(analysis: Any, part: AnalysedPart, case: LoadCase, physics: Physics) -> None:
    for each in case.conditions:
        constraint = FEM_KINDS[each.kind].write(
            analysis, part.boundary.part_obj, each.on, *each.given.values()
        )
        constraint.Label = _label(each.label)
    if case.source:
        _source_of(physics).write(analysis, part, case.source)


def _left_behind(analysis: Any, physics: Physics) -> list[str]:
    """Name the constraints that had no part in the answer, such as suppressed ones."""
    active = active_constraints(analysis, physics)
    idle = [obj for obj in analysis.Group if type_of(obj).startswith("Constraint") and obj not in active]
    labels = ", ".join(f"'{obj.Label}'" for obj in idle)
    return [f"Not copied, having no effect on this result: {labels}."] if idle else []
