"""The peak stress at a feature that is not in the model."""

from dataclasses import dataclass

from ...analyses.equations import Equations
from ...analyses.solution import Solution
from ...arrays import Floats
from ...conditions.loading import Loading
from ...fem.field import Field
from ..stress import peak_stress, singular_nodes
from .patch import Patch

TOLERANCE = 1e-3  # of the solve


@dataclass(frozen=True)
class WallStress:
    """The highest stress on a feature's walls."""

    highest: float | None  # away from singular points
    singular: bool  # the walls have such a point


def peak_of(patch: Patch, displacement: Floats, loading: Loading) -> WallStress:
    """From the whole displacement at the nodes of the patch that has the feature."""
    submesh = patch.meshes.with_all
    field, on_feature = Field(submesh.system, displacement), patch.meshes.on_features(submesh)
    singular = singular_nodes(field, loading)
    walls = on_feature[submesh.system.mesh.facet_nodes].all(axis=1)
    return WallStress(peak_stress(field, loading, singular, walls), bool(on_feature[singular].any()))


def peak_among_others(patch: Patch, solution: Solution, far: Field) -> WallStress:
    """With the rim where the far field of all absent features puts it: they shift load to one another."""
    submesh = patch.meshes.with_all
    equations = Equations.of(submesh.system, solution.loading)
    guess = far.system.locator.places(submesh.system.mesh.points).values(solution.field.values + far.values)
    start = Field(submesh.system, equations.constraints.imposed(guess))
    field = equations.clamped(submesh.rim).solve(
        patch.load(submesh, solution, patch.bystanders), TOLERANCE, start
    )
    return peak_of(patch, field.values, solution.loading)
