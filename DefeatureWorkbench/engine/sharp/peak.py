"""The peak stress at a feature that is not in the model."""

from dataclasses import dataclass

import numpy as np

from ..geometry.domain import RIM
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
    skin = mesh.nodes_on(mesh.facet_origins != RIM)
    walls = skin[patch.meshes.on_features(side)[skin]]
    singular = singular_nodes(field, residual.extended.loading)
    return Peak(peak_stress(field, singular, walls), bool(np.isin(singular, walls).any()))
