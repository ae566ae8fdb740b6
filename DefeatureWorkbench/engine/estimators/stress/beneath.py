"""The stress under a loaded pad. As in Hertz's contact, it peaks below the surface."""

import math

import numpy as np
from scipy.spatial import cKDTree

from ....model.errors import ComputationError
from ...arrays import Floats
from ...conditions.loading import Loading
from ...fem.samples import Samples
from .walls import Wall, WallStress, singular_nodes
from .zoom import means, quadrature_near, zoomed

OVER_PRESSURE = 0.75  # the most that it is, over the highest traction; Hertz's sphere gives 0.62
DEPTHS = (0.3, 0.8)  # at which it is looked for, in half widths of the pad
ZONE = 2000  # cells
DOUBT = 0.04


def most_beneath(wall: Wall, loading: Loading) -> float:
    """What `peak_beneath` may give, with no solve."""
    return OVER_PRESSURE * float(_tractions(wall, loading)[1].max(initial=0))


def peak_beneath(wall: Wall, loading: Loading, clearance: float) -> WallStress | None:
    """Under the wall's most heavily loaded face, and at least the clearance from any singular node."""
    skin, tractions = _tractions(wall, loading)
    on_pad = skin.origins == skin.origins[tractions.argmax()]
    pad, forces = skin[on_pad], (tractions * skin.weights)[on_pad]
    spreads = np.linalg.eigvalsh(np.cov(pad.points.T, aweights=forces, bias=True))
    half_width = math.sqrt(3 * spreads[1])  # the least is across the face
    off_centre = np.linalg.norm(pad.points - np.average(pad.points, axis=0, weights=forces), axis=1)
    top = (tractions[on_pad] / tractions.max() - 0.01 * off_centre / half_width).argmax()
    seeds = pad.points[top] - half_width * np.outer(DEPTHS, pad.normals[top])
    try:
        field = zoomed(wall.field, loading, seeds, half_width / 2, ZONE)
    except ComputationError:
        return None
    mesh = field.system.mesh
    points = quadrature_near(mesh, seeds, half_width / 4)[0].points
    points = points[cKDTree(mesh.points[singular_nodes(field.system, loading)]).query(points)[0] > clearance]
    if not len(points := points[cKDTree(seeds).query(points)[0] < half_width / 3]):
        return None
    found = means(field, points, half_width / 10, wall.regions)  # which evens out the cells' errors
    return WallStress(
        float(found.max()), wall.singular, DOUBT, points[found.argmax()], face=int(pad.origins[0])
    )


def _tractions(wall: Wall, loading: Loading) -> tuple[Samples, Floats]:
    """The wall's quadrature, and the size of the load there."""
    mesh = wall.field.system.mesh
    chosen = np.zeros(len(mesh.facet_cells), dtype=bool)
    chosen[wall.facets] = True
    chosen &= ~loading.fixed(mesh.facet_origins).all(axis=1)
    skin = mesh.boundary[1][chosen.repeat(len(mesh.boundary[1]) // len(chosen))]
    return skin, np.linalg.norm(loading.traction(skin), axis=1)
