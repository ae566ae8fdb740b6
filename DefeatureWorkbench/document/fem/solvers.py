"""The solver objects of an FEM analysis: what they say about the problem, and those for a hand-off."""

from collections.abc import Iterator
from operator import mul
from typing import Any, Literal

import ObjectsFem

from ...model.errors import InputError
from ...model.physics import HEAT, PHYSICS
from ...model.problem import Problem
from .members import members, type_of
from .versions import linear_geometry

# An option of a solver or of an Elmer equation, and the values that Defeature solves or has a stand-in for.
_ALLOWED: dict[str, tuple[str | bool, ...]] = {
    "AnalysisType": ("static", "thermomech", "check", "buckling", "frequency"),
    "ModelSpace": ("3D", "plane stress", "plane strain"),
    "SimulationType": ("Steady State", "Transient"),
    "CoordinateSystem": ("Cartesian", "Cartesian 2D", "Cartesian 3D"),
    "EigenSystemDamped": (False,),
    "Incompressible": (False,),
}
_LIMITS = ("EigenmodeLowLimit", "EigenmodeHighLimit")
_AS_GOOD_AS_RIGID, _NO_HIGH_LIMIT = 1.0, 1e6  # Hz: a low limit that only hides rigid modes, and FEM's default
_EQUATIONS = tuple(f"EquationElmer{name}" for name in ("Elasticity", "Deformation", "Heat", "Flow", "Flux"))


def check_solvers(analysis: Any) -> None:
    """Refuses the settings for which no linear, steady problem can stand in."""
    for obj in solvers_and_equations(analysis):
        if type_of(obj).startswith("Equation") and type_of(obj) not in _EQUATIONS:
            raise InputError(
                f"Defeature cannot model the equation '{obj.Label}'. It solves elasticity, heat conduction "
                "and Stokes flow: study an analysis that has only those."
            )
        for option, values in _ALLOWED.items():
            if (value := getattr(obj, option, values[0])) not in values:
                raise InputError(
                    f"'{obj.Label}' has {option} set to {value}, which Defeature cannot model. "
                    f"Study an analysis in which it is {values[0]}."
                )


def solved_fields(analysis: Any) -> tuple[bool, bool]:
    """Whether its solvers solve for displacements, and for temperatures. With no solver, neither."""
    # FEM gives each new analysis a CalculiX solver, so Elmer's equations say more of what the user wants.
    equations = {type_of(obj).removeprefix("EquationElmer") for obj in solvers_and_equations(analysis)}
    if equations & {"Elasticity", "Deformation", "Heat"}:
        return bool(equations & {"Elasticity", "Deformation"}), "Heat" in equations
    solvers = [each for each in members(analysis, "Solver") if hasattr(each, "AnalysisType")]
    if thermal := [each for each in solvers if each.AnalysisType == "thermomech"]:
        return all(getattr(each, "ThermoMechType", "") != "pure heat transfer" for each in thermal), True
    return bool(solvers), False


def modes_of(analysis: Any) -> int:
    """How many its solver asks for, the rigid ones among them. 0 unless it is set to natural frequencies."""
    return next((int(getattr(obj, count)) for obj, count in _modal_solvers(analysis)), 0)


def about_frequency_limits(analysis: Any) -> Iterator[str]:
    for obj, _ in _modal_solvers(analysis):
        low, high = (float(getattr(obj, name, 0)) for name in _LIMITS)
        if low > _AS_GOOD_AS_RIGID or 0 < high < _NO_HIGH_LIMIT:
            yield (
                f"'{obj.Label}' has CalculiX show only the modes between {low:g} and {high:g} Hz. These are "
                "the lowest modes, whatever their frequencies."
            )


def _modal_solvers(analysis: Any) -> Iterator[tuple[Any, str]]:
    """Each with the name of its count."""
    for obj in solvers_and_equations(analysis):
        if getattr(obj, "AnalysisType", "") == "frequency":
            yield obj, "EigenmodesCount"
        elif getattr(obj, "EigenAnalysis", False) and not obj.StabilityAnalysis:
            yield obj, "EigenSystemValues"


def end_time(analysis: Any) -> float | None:
    """When Elmer's transient ends, in seconds. None if there is none."""
    for solver in members(analysis, "SolverElmer"):
        if solver.SimulationType == "Transient":
            return float(sum(map(mul, solver.TimestepIntervals, solver.TimestepSizes)))
    return None


def solves_flow(analysis: Any) -> bool:
    """Whether the analysis has Elmer solve a flow."""
    return any(type_of(obj) == "EquationElmerFlow" for obj in solvers_and_equations(analysis))


def plane_of(analysis: Any) -> Literal["stress", "strain"]:
    strain = any(
        getattr(obj, "ModelSpace", "") == "plane strain" or not getattr(obj, "PlaneStress", True)
        for obj in solvers_and_equations(analysis)
    )
    return "strain" if strain else "stress"


def set_solver(analysis: Any, problem: Problem, planar: bool = False) -> None:
    """Gives the analysis CalculiX, or Elmer for a flow. One that is there only learns the dimension."""
    if PHYSICS[problem.physics].is_flow:
        solver = next(iter(members(analysis, "SolverElmer")), None) or _add_elmer(analysis)
        solver.CoordinateSystem = "Cartesian 2D" if planar else "Cartesian"
        for flow in members(solver, "EquationElmerFlow"):
            flow.Variable = f"Flow Solution[Velocity:{2 if planar else 3} Pressure:1]"
        return
    is_heat = problem.physics == HEAT.name
    solver = next(iter(members(analysis, "SolverCcxTools")), None) or _add_calculix(analysis, problem)
    solver.ModelSpace = f"plane {problem.plane}" if planar else "3D"
    if is_heat and not members(analysis, "ConstraintInitialTemperature"):
        analysis.addObject(
            ObjectsFem.makeConstraintInitialTemperature(analysis.Document, "InitialTemperature")
        )


def _add_elmer(analysis: Any) -> Any:
    (solver,) = analysis.addObject(ObjectsFem.makeSolverElmer(analysis.Document, "Elmer"))
    flow = ObjectsFem.makeEquationFlow(analysis.Document, solver)
    flow.FlowModel, flow.Convection = "Stokes", "None"  # the second alone leaves inertia on
    return solver


def _add_calculix(analysis: Any, problem: Problem) -> Any:
    (solver,) = analysis.addObject(ObjectsFem.makeSolverCalculiXCcxTools(analysis.Document, "CalculiX"))
    solver.AnalysisType = "static"
    solver.GeometricalNonlinearity = linear_geometry(solver)
    if HEAT in PHYSICS[problem.physics].parts:
        solver.AnalysisType, solver.ThermoMechSteadyState = "thermomech", True
        solver.ThermoMechType = "pure heat transfer" if problem.physics == HEAT.name else "coupled"
    return solver


def solvers_and_equations(analysis: Any) -> list[Any]:
    solvers = members(analysis, "Solver")
    groups = [solver for solver in solvers if hasattr(solver, "Group")]
    return solvers + [equation for solver in groups for equation in members(solver, "Equation")]
