"""The simplified solution on a patch, and the load that it leaves unbalanced once the features are back."""

from dataclasses import dataclass

from ...analyses.equations import Equations
from ...analyses.solution import Solution
from ...arrays import Floats
from ...fem.field import Field
from .patch import Patch


@dataclass(frozen=True, eq=False)
class Residual:
    """The error e = u - u_d solves a(e, v) = ℓ(v) on the full shape, and ℓ lives on the features alone."""

    simplified: Solution  # u₀, solved again on the patch's finer mesh
    extended: Solution  # u_d, with the equations and the loads of the shape that has the features
    load: Floats  # ℓ


def residual_on(patch: Patch, solution: Solution, tolerance: float) -> Residual:
    meshes, loading = patch.meshes, solution.loading
    without, with_all = meshes.without, meshes.with_all
    before, load = (
        Equations.of(without.system, loading),
        patch.load(without, solution, [*patch.features, *patch.bystanders]),
    )
    values, pressure = solution.field.sampled(without.system.mesh.points)
    start, clamped = (
        Field(without.system, before.constraints.imposed(values), pressure),
        before.clamped(without.rim),
    )
    # What this solve leaves undone loads the free patch, which may be many times softer.
    field = clamped.solve(load, tolerance / 10, start)
    unsolved = clamped.constraints.free(load - before.forces(field.values, field.pressure))

    after, full_load = (
        Equations.of(with_all.system, loading),
        patch.load(with_all, solution, patch.bystanders),
    )
    extended = meshes.extended(field, loading, with_all)
    unbalanced = (
        full_load
        - after.forces(extended.values, extended.pressure)
        - meshes.carried(unsolved, without, with_all)
    )
    return Residual(
        Solution(before, field, load),
        Solution(after, extended, full_load),
        meshes.on_features(with_all)[:, None] * unbalanced,
    )
