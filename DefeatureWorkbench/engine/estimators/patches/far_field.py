"""The error outside the patches: how the simplified part yields to the forces on their clamped rims."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ....model.result import Bounds
from ...analyses.solution import Solution
from ...arrays import Floats
from ...fem.field import Field
from .bracket import Bracket
from .patch import Patch
from .residual import Residual

FOR_ENERGY, FOR_STRESS = 0.07, 0.007  # tolerances of the solve


class RimForces(NamedTuple):
    """What a patch's error exerts on its clamped rim, as point forces."""

    points: Floats
    forces: Floats


def rim_forces(patch: Patch, residual: Residual, found: Bracket) -> RimForces:
    equations, rim = residual.extended.equations, patch.meshes.with_all.rim
    return RimForces(equations.system.mesh.points[rim], -equations.forces(found.clamped)[rim])


def within_bounds(rim: RimForces, bounds: Bounds, solution: Solution) -> RimForces:
    """The forces, scaled down if the part yields to them more than a free patch does.

    It may, where it lacks positive material.
    """
    energy = solution.equations.energy(far_field(solution, [rim], FOR_ENERGY).values)
    gap = bounds.upper**2 - bounds.lower**2
    return rim if energy <= gap else RimForces(rim.points, gap / energy * rim.forces)


def far_field(solution: Solution, rims: Sequence[RimForces], tolerance: float = FOR_STRESS) -> Field:
    """The simplified part's response to the forces on these rims."""
    system = solution.system
    points, forces = (np.concatenate(arrays) for arrays in zip(*rims, strict=True))
    load = system.locator.places(points).load(forces) if len(points) else system.zeros()
    return solution.equations.solve(load, tolerance)


def with_far_field(found: Bracket, patch: Patch, residual: Residual, solution: Solution) -> Bracket:
    """With a better value between bounds that are far apart: the clamped error, plus its far field."""
    far = far_field(solution, [rim_forces(patch, residual, found)], FOR_ENERGY)
    value = min(math.sqrt(found.bounds.lower**2 + solution.equations.energy(far.values)), found.bounds.upper)
    error = found.clamped + far.sampled(patch.meshes.with_all.system.mesh.points)[0]
    return replace(found, bounds=replace(found.bounds, value=value), error=error, relaxation=-(value**2) / 2)
