"""The simplified solution on a patch, and the load that it leaves unbalanced once the features are back."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..solution import Solution
from ..system import Field
from .patch import Patch, rim_of


@dataclass(frozen=True, eq=False)
class Residual:
    """The error e = u - u_d solves a(e, v) = ℓ(v) on the full shape, and ℓ lives on the features alone."""

    simplified: Solution  # u₀, solved again on the patch's finer mesh
    extended: Solution  # u_d, with the loads of the shape that has the features
    load: Floats  # ℓ

    @classmethod
    def of(cls, patch: Patch, solution: Solution, tolerance: float) -> "Residual":
        meshes, loading = patch.meshes, solution.loading
        before, after = meshes.without, meshes.with_all
        system = before.system
        load = patch.load(system, solution, [*patch.outlines, *patch.bystanders])
        supported, prescribed = system.supports(loading)
        fixed = supported.copy()
        fixed[rim_of(before)] = True
        values, pressure = solution.field.sampled(system.mesh.points)
        start = Field(system, np.where(supported, prescribed, values), pressure)
        # What this solve leaves undone loads the free patch, which may be many times softer.
        field = system.solve(loading, fixed, start, load, tolerance / 10)
        unsolved = np.where(fixed, 0, load - field.forces(loading))

        system = after.system
        extended = meshes.extended(field, loading, after)
        full_load = patch.load(system, solution, patch.bystanders)
        residual = full_load - extended.forces(loading) - meshes.carried(unsolved, before, after)
        return cls(
            Solution(field, loading, load, supported),
            Solution(extended, loading, full_load, system.supports(loading)[0]),
            meshes.on_features(after)[:, None] * residual,
        )
