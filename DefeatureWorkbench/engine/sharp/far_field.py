"""The error outside the patches: how the simplified part yields to the forces on their clamped rims."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...model.result import Bounds
from ..arrays import Floats
from ..solution import Solution
from ..system import Field
from .bracket import Bracket
from .patch import Patch, rim_of

FOR_ENERGY, FOR_STRESS = 0.07, 0.007  # tolerances of the solve


class RimForces(NamedTuple):
    points: Floats
    forces: Floats

    @classmethod
    def of(cls, patch: Patch, found: Bracket, solution: Solution) -> "RimForces":
        system, rim = patch.meshes.with_all.system, rim_of(patch.meshes.with_all)
        return cls(system.mesh.points[rim], -Field(system, found.clamped).forces(solution.loading)[rim])

    def within(self, bounds: Bounds, solution: Solution) -> "RimForces":
        """Without positive material the part yields too much, but never more than a free patch does."""
        energy = far_field(solution, [self], FOR_ENERGY).energy(solution.loading)
        gap = bounds.upper**2 - bounds.lower**2
        return self if energy <= gap else RimForces(self.points, gap / energy * self.forces)


def far_field(solution: Solution, rims: Sequence[RimForces], tolerance: float = FOR_STRESS) -> Field:
    system = solution.field.system
    points, forces = (np.concatenate(arrays) for arrays in zip(*rims, strict=True))
    load = system.locate(points).load(forces) if len(points) else system.zeros()
    return system.solve(solution.loading, solution.fixed, Field(system, system.zeros()), load, tolerance)


def with_far_field(found: Bracket, patch: Patch, solution: Solution) -> Bracket:
    """A value between bounds that are far apart."""
    far = far_field(solution, [RimForces.of(patch, found, solution)], FOR_ENERGY)
    value = min(math.sqrt(found.bounds.lower**2 + far.energy(solution.loading)), found.bounds.upper)
    error = found.clamped + far.sampled(patch.meshes.with_all.system.mesh.points)[0]
    return replace(found, bounds=replace(found.bounds, value=value), error=error, relaxation=-(value**2) / 2)
