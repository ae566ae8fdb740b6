"""Cutouts that nearly break through. The paper's estimate knows nothing of what such a ligament does."""

import numpy as np

from ..fem.system import System
from ..meshing.quadrature import Cutout, FeatureQuadrature

PROBES = 200  # points of a wall
FACING = 0.9  # the cosine between the wall and the surface behind it; an oblique hole's own ends have less


def leaves_ligament(feature: FeatureQuadrature, system: System, thickness: float) -> bool:
    """Whether the simplified part's surface lies less than about this far behind the feature's wall."""
    for wall in (material.wall for material in feature.materials if isinstance(material, Cutout)):
        probes = wall[np.arange(0, len(wall), 1 + len(wall) // PROBES)]
        ways_back = system.locator.misses(probes.points - thickness * probes.normals)
        along = (ways_back * probes.normals).sum(axis=1)
        if ((along > thickness / 4) & (along > FACING * np.linalg.norm(ways_back, axis=1))).any():
            return True
    return False
