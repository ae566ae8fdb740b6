"""Hand the simplified part to the FEM workbench, with analyses that are ready to mesh and solve."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import Any

import FreeCAD
import ObjectsFem

from ...model.conditions.base import Condition
from ...model.errors import InputError
from ...model.problem import LoadCase, Problem
from ...model.result import Result
from ..parts.files import shape_of
from ..parts.references import PartBoundary
from . import constraints
from .analysis import active_constraints, read_problem
from .carrying import Carrier
from .materials import needed, write_card
from .members import kind_of, members
from .restating import beyond_fem

# FEM asks for these in any thermal run, though steady conduction does not depend on them.
_UNUSED_IN_CONDUCTION = {
    "YoungsModulus": "1 MPa",
    "PoissonRatio": "0",
    "Density": "1000 kg/m^3",
    "SpecificHeat": "1 J/kg/K",
    "ThermalExpansionCoefficient": "0 1/K",
}
_VECTOR_CONDITIONS: dict[str, Any] = {
    "displacement": constraints.add_displacement,
    "force": constraints.add_force,
    "velocity": constraints.add_velocity,
}
_SCALAR_CONDITIONS: dict[str, Any] = {
    "pressure": constraints.add_pressure,
    "temperature": constraints.add_temperature,
    "flux": constraints.add_flux,
    "convection": constraints.add_convection,
    "inflow": constraints.add_inflow,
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
    if obstacle := next(beyond_fem(problem), None):
        return solid, [], [f"The simplified part comes without an analysis: {obstacle}."]

    if result.dimension == 3:
        problem = replace(problem, thickness=1.0)  # a setup file may give one, which a solid has no use for
    carrier = Carrier(problem, PartBoundary(part_obj), PartBoundary(solid), result.simplified.origins)
    notes, copies = carrier.notes, []
    for analysis, case in zip_longest(analyses, problem.cases):
        copy = constraints.new_analysis(doc)
        copy.Label = _label(case.name)
        notes += _add_material(copy, _card(analysis, problem), problem)
        _add_case(copy, solid, carrier.carry(case), problem)
        if result.dimension == 2:
            constraints.set_thickness(copy, problem.thickness)
        add_mesh(copy, solid, result.mesh_size)
        add_solver(copy, problem, planar=result.dimension == 2)
        notes += _left_behind(analysis, problem) if analysis else []
        copies.append(copy)
    doc.recompute([obj for copy in copies for obj in (*copy.Group, copy)])  # not the user's own objects
    if problem.physics == "stokes":
        notes.append("CalculiX does not solve flows, so the new analysis is set up for Elmer.")
        notes += [
            f"'{each.label}' is uniform in Elmer, not a developed flow, so the pressure drop will be higher."
            for case in problem.cases
            for each in case.conditions
            if each.kind == "inflow"
        ]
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
    if problem.physics == "stokes":
        solver = ObjectsFem.makeSolverElmer(doc, "Elmer")
        ObjectsFem.makeEquationFlow(doc, solver).Convection = "None"
    else:
        solver = ObjectsFem.makeSolverCalculiXCcxTools(doc, "CalculiX")
        solver.AnalysisType = "static"
        solver.GeometricalNonlinearity = "linear"
        solver.ModelSpace = f"plane {problem.plane}" if planar else "3D"
    if problem.physics == "heat":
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
    fillers = _UNUSED_IN_CONDUCTION if problem.physics == "heat" else {}
    fillers = {key: value for key, value in fillers.items() if not card.get(key)}
    material = ObjectsFem.makeMaterialSolid(analysis.Document, "FemMaterial")
    material.Label = _label(problem.material.name or "Material")
    material.Category = "Fluid" if problem.physics == "stokes" else "Solid"
    material.Material = card | fillers
    analysis.addObject(material)
    note = f"'{material.Label}' has placeholders, which FEM asks for and does not use: {', '.join(fillers)}."
    return [note] if fillers else []


def _add_case(analysis: Any, solid: Any, case: LoadCase, problem: Problem) -> None:
    for condition in case.conditions:
        _add_condition(analysis, solid, condition).Label = _label(condition.label)
    if not case.source:
        return
    if problem.physics == "heat":
        power = float(case.source[0]) * PartBoundary(solid).size * problem.thickness
        constraints.add_body_heat(analysis, solid, power)
    else:
        weight = FreeCAD.Vector(*case.source)
        gravity = constraints.add_own_weight(analysis, weight)
        gravity.GravityAcceleration = weight.Length / needed(problem.material, "density")


def _add_condition(analysis: Any, solid: Any, condition: Condition) -> Any:
    value: Any = condition.value
    if condition.kind == "displacement" and value == (0, 0, 0):
        return constraints.add_fixed(analysis, solid, condition.on)
    if condition.kind in _VECTOR_CONDITIONS:
        return _VECTOR_CONDITIONS[condition.kind](analysis, solid, condition.on, value)
    return _SCALAR_CONDITIONS[condition.kind](analysis, solid, condition.on, *value)


def _left_behind(analysis: Any, problem: Problem) -> list[str]:
    """Name the constraints that had no part in the answer, such as suppressed ones."""
    active = active_constraints(analysis, problem.physics)
    idle = [obj for obj in analysis.Group if kind_of(obj).startswith("Constraint") and obj not in active]
    labels = ", ".join(f"'{obj.Label}'" for obj in idle)
    return [f"Not copied, having no effect on this result: {labels}."] if idle else []
