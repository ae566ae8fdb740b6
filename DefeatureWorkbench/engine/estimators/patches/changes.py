"""Signed changes that putting features back makes, from their patch's error."""

import numpy as np

from ....model.result import Bounds
from ...analyses.solution import Solution
from ...arrays import Floats
from .residual import Residual


def potential_shift(residual: Residual, level: float) -> float:
    """The rise of J = ½ a(u, u) - F(u) from u₀ to u_d. From there to u, J relaxes by ½ a(e, e)."""
    return residual.extended.potential(level) - residual.simplified.potential(level)


def changed_quantity(solution: Solution) -> str | None:
    """What `relative_change` is of. No one quantity stands for a part with both kinds of driver."""
    if solution.driver is None:
        return None
    if solution.equations.is_closed:
        return "dissipated power"
    physics = solution.system.medium.law_type.descriptor
    return (physics.energy_if_loaded if solution.driver == "loads" else physics.energy_if_prescribed).name


def relative_change(potential: Bounds | None, solution: Solution) -> Bounds | None:
    """The relative change of the energy, which is 2 J under prescribed values and -2 J under loads."""
    if potential is None or solution.driver is None:
        return None
    return potential.scaled((-2 if solution.driver == "loads" else 2) / solution.energy)


def goal_change(residual: Residual, adjoint: Residual, error: Floats, level: float) -> float:
    """Q(u) - Q₀(u₀) = Q(u_d) - Q₀(u₀) + ℓ_z(e) + a(e, z_d), with z the adjoint solution."""
    after, before = (
        np.vdot(dual.load, primal.field.values - level)
        for dual, primal in ((adjoint.extended, residual.extended), (adjoint.simplified, residual.simplified))
    )
    dual = adjoint.extended
    # a(e, z_d) = ℓ(z_d), apart from the work of the reactions on walls that are held.
    load = residual.load if residual.stray is None else residual.load + residual.stray
    forces = dual.equations.constraints.where(dual.equations.forces(error), load)
    return float(after - before + np.vdot(adjoint.load, error) + np.vdot(forces, dual.field.values))
