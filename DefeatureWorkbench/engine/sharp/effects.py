"""Signed changes that putting features back makes, from their patch's error."""

from collections.abc import Sequence

import numpy as np

from ..defects import Defect
from ..solution import Solution
from .bracket import Bracket


def potential_change(solution: Solution, defects: Sequence[Defect], found: Bracket | None) -> float:
    """The rise of J = ½ a(u, u) - F(u), which is positive if the full part resists more.

    J(u) = J(u_d) - ℓ(e) + ½ a(e, e), and J(u_d) differs from the simplified J on the features alone.
    """
    change = sum(
        defect.energy_change / 2 - np.vdot(defect.lost_loads, defect.values - solution.level)
        for defect in defects
    )
    if found:
        for error in (found.clamped, found.free):
            held = found.patch.system.apply(solution.loading, error)
            change += np.vdot(held / 2 - found.load, error) / 2
    return float(change)


def relative_change(potential: float, solution: Solution) -> float:
    """Of the stiffness, the conductance or the flow resistance, between the supports and the loads."""
    share = 2 * potential / solution.energy_norm**2
    if solution.is_driven_by_loads:
        return 1 / max(1 - share, 1e-3) - 1
    return max(share, -1)


def goal_change(
    defects: Sequence[Defect], adjoint: Solution, adjoint_defects: Sequence[Defect], found: Bracket
) -> float:
    """Q(u) - Q₀(u₀) = Q(u_d) - Q₀(u₀) + a(e, z_d) + ℓ_z(e), with z the adjoint solution."""
    system, error = found.patch.system, found.error
    change = 0.0
    for defect, dual in zip(defects, adjoint_defects, strict=True):
        change += (
            np.vdot(dual.lost_loads, defect.values) + defect.work_on(dual) + np.vdot(dual.load(system), error)
        )
    # a(e, z_d) = ℓ(z_d), apart from the work of the reactions on walls that are held.
    walls = found.patch.nodes_at(np.concatenate([outline.wall_points for outline in found.patch.outlines]))
    held = system.supports(adjoint.loading)[0][walls]
    if held.any():
        reactions = held * (system.apply(adjoint.loading, error) - found.load)[walls]
        change += np.vdot(reactions, adjoint.field.at(system.mesh.points[walls]).values)
    return float(change)
