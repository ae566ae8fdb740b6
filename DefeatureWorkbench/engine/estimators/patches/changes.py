"""Signed changes that putting features back makes, from their patch's error."""

import numpy as np

from ...analyses.solution import Solution
from .bracket import Bracket
from .residual import Residual


def potential_change(residual: Residual, found: Bracket, level: float) -> float:
    """The rise of J = ½ a(u, u) - F(u), which is positive if the full part resists more."""
    return residual.extended.potential(level) - residual.simplified.potential(level) + found.relaxation


def changed_quantity(solution: Solution) -> str | None:
    """What `relative_change` is of. No one quantity stands for a part with both kinds of driver."""
    if solution.driver is None:
        return None
    if solution.equations.is_closed:
        return "dissipated power"
    physics = solution.system.medium.law_type.descriptor
    return (physics.energy_if_loaded if solution.driver == "loads" else physics.energy_if_prescribed).name


def relative_change(potential: float | None, solution: Solution) -> float | None:
    """The relative change of the energy, which is 2 J under prescribed values and -2 J under loads."""
    if potential is None or solution.driver is None:
        return None
    return max((-2 if solution.driver == "loads" else 2) * potential / solution.energy_norm**2, -1)


def goal_change(residual: Residual, adjoint: Residual, found: Bracket, level: float) -> float:
    """Q(u) - Q₀(u₀) = Q(u_d) - Q₀(u₀) + ℓ_z(e) + a(e, z_d), with z the adjoint solution."""
    after, before = (
        np.vdot(dual.load, primal.field.values - level)
        for dual, primal in ((adjoint.extended, residual.extended), (adjoint.simplified, residual.simplified))
    )
    dual = adjoint.extended
    # a(e, z_d) = ℓ(z_d), apart from the work of the reactions on walls that are held.
    forces = dual.equations.constraints.where(dual.equations.forces(found.error), residual.load)
    return float(after - before + np.vdot(adjoint.load, found.error) + np.vdot(forces, dual.field.values))
