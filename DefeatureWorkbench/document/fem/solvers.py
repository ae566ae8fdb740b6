"""What the solver objects of an FEM analysis say about the problem."""

from typing import Any, Literal

from ...model.errors import InputError
from .members import members, type_of

# An option of a solver or of an Elmer equation, and the values that mean a linear, steady problem.
_ALLOWED = {
    "AnalysisType": ("static", "thermomech", "check"),
    "GeometricalNonlinearity": ("linear", False),
    "ModelSpace": ("3D", "plane stress", "plane strain"),
    "SimulationType": ("Steady State",),
    "CoordinateSystem": ("Cartesian", "Cartesian 2D", "Cartesian 3D"),
    "EigenAnalysis": (False,),
    "GeometricStiffness": (False,),
    "Incompressible": (False,),
    "PhaseChangeModel": ("None",),
}
_EQUATIONS = ("EquationElmerElasticity", "EquationElmerHeat", "EquationElmerFlow", "EquationElmerFlux")


def check_solvers(analysis: Any) -> None:
    for obj in _solvers_and_equations(analysis):
        if type_of(obj).startswith("Equation") and type_of(obj) not in _EQUATIONS:
            raise InputError(
                f"Defeature cannot model the equation '{obj.Label}'. It solves linear elasticity, "
                "heat conduction and Stokes flow: remove the equation from the analysis."
            )
        allowed = dict(_ALLOWED)
        if getattr(obj, "AnalysisType", "") == "thermomech":
            allowed["ThermoMechSteadyState"] = (True,)
        for option, values in allowed.items():
            if (value := getattr(obj, option, values[0])) not in values:
                raise InputError(
                    f"'{obj.Label}' has {option} set to {value}, but Defeature solves only linear, steady "
                    f"problems in Cartesian coordinates. Set it to {values[0]}."
                )


def solves_heat_alone(analysis: Any) -> bool:
    return any(
        getattr(solver, "AnalysisType", "") == "thermomech"
        and getattr(solver, "ThermoMechType", "") == "pure heat transfer"
        for solver in members(analysis, "Solver")
    )


def plane_of(analysis: Any) -> Literal["stress", "strain"]:
    strain = any(
        getattr(obj, "ModelSpace", "") == "plane strain" or not getattr(obj, "PlaneStress", True)
        for obj in _solvers_and_equations(analysis)
    )
    return "strain" if strain else "stress"


def _solvers_and_equations(analysis: Any) -> list[Any]:
    solvers = members(analysis, "Solver")
    groups = [solver for solver in solvers if hasattr(solver, "Group")]
    return solvers + [equation for solver in groups for equation in members(solver, "Equation")]
