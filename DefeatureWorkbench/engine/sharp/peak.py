"""The peak stress at a feature that is not in the model."""

from dataclasses import dataclass

from ..stress import peak_stress, singular_nodes
from ..system import Field
from .bracket import Bracket
from .patch import Patch
from .residual import Residual


@dataclass(frozen=True)
class Peak:
    stress: float | None  # away from singular points
    singular: bool


def peak_at(patch: Patch, residual: Residual, found: Bracket) -> Peak:
    side = patch.meshes.with_all
    mesh, field = side.system.mesh, Field(side.system, residual.extended.field.values + found.error)
    on_feature, loading = patch.meshes.on_features(side), residual.extended.loading
    singular = singular_nodes(field, loading)
    walls = on_feature[mesh.facet_nodes].all(axis=1)
    return Peak(peak_stress(field, loading, singular, walls), bool(on_feature[singular].any()))
