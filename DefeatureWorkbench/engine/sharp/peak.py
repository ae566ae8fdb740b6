"""The peak stress at a feature that is not in the model."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..conditions.loading import Loading
from ..solution import Solution
from ..stress import peak_stress, singular_nodes
from ..system import Field
from .patch import Patch, rim_of

TOLERANCE = 1e-3


@dataclass(frozen=True)
class Peak:
    stress: float | None  # away from singular points
    singular: bool


def peak_of(patch: Patch, values: Floats, loading: Loading) -> Peak:
    """From the whole displacement on the patch."""
    side = patch.meshes.with_all
    field, on_feature = Field(side.system, values), patch.meshes.on_features(side)
    singular = singular_nodes(field, loading)
    walls = on_feature[side.system.mesh.facet_nodes].all(axis=1)
    return Peak(peak_stress(field, loading, singular, walls), bool(on_feature[singular].any()))


def peak_among_others(patch: Patch, solution: Solution, far: Field) -> Peak:
    """With the rim where the far field of all absent features puts it: they shift load to one another."""
    system, loading = patch.meshes.with_all.system, solution.loading
    fixed, prescribed = system.supports(loading)
    guess = far.system.locate(system.mesh.points).values(solution.field.values + far.values)
    start = Field(system, np.where(fixed, prescribed, guess))
    fixed[rim_of(patch.meshes.with_all)] = True
    load = patch.load(system, solution, patch.bystanders)
    return peak_of(patch, system.solve(loading, fixed, start, load, TOLERANCE).values, loading)
