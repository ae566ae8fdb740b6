"""Cutouts that nearly break through. Neither the paper's estimate nor a usual mesh sees such a ligament."""

from collections.abc import Iterable

import numpy as np

from ..conditions.loading import Loading
from ..fem.field import Field
from ..fem.system import System
from ..meshing.quadrature import Cutout, FeatureQuadrature
from ..meshing.sizing import Refinement
from .refining import at_facets
from .stress.walls import stress_on

ROUGH = 0.14  # a cell's error, over its stress
PROBES = 200  # points of a wall
FACING = 0.9  # the cosine between the wall and the surface behind it; an oblique hole's own ends have less


def leaves_ligament(feature: FeatureQuadrature, system: System, thickness: float) -> bool:
    """Whether the mesh's surface lies less than about this far behind the feature's wall."""
    for wall in (material.wall for material in feature.materials if isinstance(material, Cutout)):
        probes = wall[np.arange(0, len(wall), 1 + len(wall) // PROBES)]
        ways_back = system.locator.misses(probes.points - thickness * probes.normals)
        along = (ways_back * probes.normals).sum(axis=1)
        if ((along > thickness / 4) & (along > FACING * np.linalg.norm(ways_back, axis=1))).any():
            return True
    return False


def at_ligaments(field: Field, loading: Loading, features: Iterable[FeatureQuadrature]) -> list[Refinement]:
    """Finer cells where a solution that has these features shows a ligament's stress only roughly.

    A submodel would not do: the coarse ligament is too stiff, and so moves its rim too little.
    """
    cutouts = {feature.id: feature for feature in features if not feature.body.positive}
    found: list[Refinement] = []
    for number, wall in stress_on(
        field, loading, {n: each.body.walls for n, each in cutouts.items()}
    ).items():
        if wall.singular:
            continue
        rough = (wall.errors > ROUGH * wall.stresses) & (
            wall.stresses + 3 * wall.errors > wall.stresses.max()
        )
        if rough.any() and leaves_ligament(cutouts[number], field.system, cutouts[number].depth / 2):
            found += at_facets(field.system.mesh, wall.facets[rough])
    return found
