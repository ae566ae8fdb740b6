"""Turns a handed-off analysis into the linear, steady one that we have solved, for the check with CalculiX.

That is done in a copy of the document, or after it has been saved.
"""

from collections.abc import Sequence
from typing import Any

import ObjectsFem

from ..parts.files import shape_of
from .inheriting import calculix_in, given, laws_in, linear, settings_of
from .members import members
from .tracing import elements_on, faces_on, owners


def linearise(analysis: Any) -> None:
    """Leaves it with a CalculiX solver, if it had any, and with no contact, nonlinear law or amplitude."""
    if (others := calculix_in(analysis)) and not members(analysis, "SolverCcxTools"):
        made = ObjectsFem.makeSolverCalculiXCcxTools(analysis.Document)
        analysis.addObject(given(made, settings_of(others[0])))
    for solver in members(analysis, "SolverCcxTools"):
        solver.ThermoMechSteadyState = True
        solver.EigenmodeLowLimit = solver.EigenmodeHighLimit = 0.0  # so that no mode is hidden
        if solver.AnalysisType not in ("thermomech", "frequency"):
            solver.AnalysisType = "static"
        for name in {"GeometricalNonlinearity", "MaterialNonlinearity"}.intersection(solver.PropertiesList):
            setattr(solver, name, linear(getattr(solver, name)))
    for each in [*members(analysis, "ConstraintContact"), *laws_in(analysis)]:
        analysis.Document.removeObject(each.Name)
    for each in members(analysis, "Constraint"):
        given(each, {"EnableAmplitude": False})


def bond(solid: Any) -> None:
    """Gives a solid that was parted for its contacts the shape that we have solved. References follow."""
    if not getattr(solid, "DefeatureBonded", ""):
        return
    parted, bonded = solid.Shape, shape_of(solid.DefeatureBonded)
    sides = owners(bonded)

    def again(name: str) -> list[str]:
        if name.startswith("Face"):
            return [f"Face{n}" for n in faces_on(parted.getElement(name), bonded) if len(sides[n - 1]) == 1]
        return elements_on(parted.getElement(name), bonded) if name.startswith(("Edge", "Vertex")) else [name]

    def moved(obj: Any, names: Sequence[str]) -> tuple[str, ...]:
        return tuple(new for name in names for new in (again(name) if obj == solid else [name]))

    users = [user for user in set(solid.InList) if getattr(user, "References", None)]
    links = [[(obj, moved(obj, names)) for obj, names in user.References] for user in users]
    solid.Shape = bonded
    for user, own in zip(users, links, strict=True):
        user.References = [(obj, names) for obj, names in own if names]
