"""The full part's largest displacement or temperature, where only the simplified part is meshed."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from scipy.spatial import cKDTree

from ...arrays import Floats, Mask
from ...fem.field import Field, magnitudes
from ...meshing.quadrature import Addition, Cutout, FeatureQuadrature
from ..answers.peak import Summit, summit_of

PROBES = 300  # points of a feature that has no patch


def full_summit(
    field: Field,
    absent: Sequence[FeatureQuadrature],
    on_patches: Iterable[Summit],
    unsolved: Iterable[FeatureQuadrature],
) -> Summit:
    """The highest of the field's nodes that the full part has, of the patches, and of the other walls."""
    points, outside = field.system.mesh.points, np.ones(len(field.values), dtype=bool)
    for feature in absent:
        for cutout in (each for each in feature.materials if isinstance(each, Cutout)):
            outside &= ~_is_in(cutout, points, feature.cell_size)
    on_walls = (summit for feature in unsolved for summit in _on_walls(field, feature))
    return max(
        summit_of(field, outside),
        *on_patches,
        *on_walls,
        key=lambda each: each.height,
    )


def _is_in(cutout: Cutout, points: Floats, cell_size: float) -> Mask:
    """Which points lie behind its wall. Its quadrature points are at most a cell apart."""
    skin = np.concatenate([cutout.wall.points, cutout.lid.points])
    found = ((points > skin.min(axis=0) - cell_size) & (points < skin.max(axis=0) + cell_size)).all(axis=1)
    near = points[found]
    wall = cutout.wall[cKDTree(cutout.wall.points).query(near)[1]]
    is_behind = ((near - wall.points) * wall.normals).sum(axis=1) > 0
    found[found] = is_behind & (cKDTree(skin).query(near)[0] < cell_size)
    return found


def _on_walls(field: Field, feature: FeatureQuadrature) -> Iterator[Summit]:
    """Positive material that carries nothing follows the nearest point of its base."""
    for material in feature.materials:
        wall = material.wall
        known = material.lid.points if isinstance(material, Addition) else wall.points
        known = known[:: 1 + len(known) // PROBES]
        reading, nearest = field.at(known), cKDTree(known).query(wall.points)[1]
        steps = np.einsum("ncd,nd->nc", reading.gradients[nearest], wall.points - known[nearest])
        found = magnitudes(reading.values[nearest] + steps * (steps.shape[1] > 1))
        yield Summit(float(found.max()), wall.points[found.argmax()], int(wall.origins[found.argmax()]))
