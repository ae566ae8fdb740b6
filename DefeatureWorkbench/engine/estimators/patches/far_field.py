"""The error outside a patch: how the simplified part yields to the forces on its clamped rim."""

import math
from dataclasses import replace

from ...analyses.solution import Solution
from .bracket import Bracket
from .patch import Patch
from .polarisation import PointForces, nodal_load
from .residual import Residual

TOLERANCE = 0.07  # of the solve


def with_far_field(found: Bracket, patch: Patch, residual: Residual, solution: Solution) -> Bracket:
    """With a better value between bounds that are far apart: the clamped error, plus its far field."""
    equations, rim = residual.extended.equations, patch.meshes.with_all.rim
    points = equations.system.mesh.points
    on_rim = PointForces(points[rim], -equations.forces(found.clamped)[rim])
    far = solution.equations.solve(nodal_load(solution.system, [on_rim]), TOLERANCE)
    value = min(math.sqrt(found.bounds.lower**2 + solution.equations.energy(far.values)), found.bounds.upper)
    error = found.clamped + far.sampled(points)[0]
    return replace(found, bounds=replace(found.bounds, value=value), error=error, relaxation=-(value**2) / 2)
