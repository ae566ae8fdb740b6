"""Finds small thin walls, such as a pocket's floor, whose own modes a mesh would hide.

A few flat cells make such a wall many times too stiff. Its mode then lies far above those that are solved
for, so no error of theirs shows it.
"""

import math
from collections.abc import Iterator

import numpy as np

from ...analyses.modal import Modes
from ...arrays import Floats, Indices
from ...fem.system import System
from ...geometry.origins import RIM
from ...geometry.shapes.components import components
from ...meshing.sizing import Refinement, thinned
from ..refining import facet_sizes

FLAT = 8  # a facet's size over the wall's thickness, from which its cell locks
ACROSS = 10  # cells over a wall, which show its first modes whatever their shape
LOWEST = 1.0  # ω over c t / A, of a square flap with the wave speed c. A wall that is held all round has 10
WITHIN = 2  # that, over the highest frequency that is asked for


def at_thin_walls(system: System, modes: Modes) -> Iterator[Refinement]:
    """Finer cells for those that may vibrate among these modes, which may be of another mesh."""
    mesh, densities, eigenvalue = (
        system.mesh,
        modes.equations.loading.densities,
        modes.eigenvalues[modes.count - 1],
    )
    if mesh.dimension == 2:
        return
    facets, thicknesses = _flat_facets(system)
    areas = mesh.boundary[1].weights.reshape(len(mesh.facet_cells), -1)[facets].sum(axis=1)
    speeds = np.sqrt(
        [2 * law.coercivity / own for law, own in zip(system.medium.laws, densities, strict=True)]
    )
    for wall in components(dict(enumerate(mesh.facet_nodes[facets].tolist()))):
        own, area, thickness = (
            facets[wall],
            areas[wall].sum(),
            np.average(thicknesses[wall], weights=areas[wall]),
        )
        lowest = LOWEST * speeds[mesh.regions[mesh.facet_cells[own]]].min() * thickness / area
        size = max(math.sqrt(area) / ACROSS, FLAT / 2 * thickness)
        if lowest < WITHIN * math.sqrt(eigenvalue) and np.median(facet_sizes(mesh, own)) > 1.5 * size:
            points = mesh.boundary[1].points.reshape(len(mesh.facet_cells), -1, 3)[own]
            yield Refinement(thinned(np.concatenate(points), size), size)


def _flat_facets(system: System) -> tuple[Indices, Floats]:
    """Those with the far side close behind them, and how close."""
    mesh, samples = system.mesh, system.mesh.boundary[1]
    sizes = facet_sizes(mesh, np.arange(len(mesh.facet_cells)))
    heights = 3 * mesh.weights[mesh.facet_cells].sum(axis=1) / (0.433 * sizes**2)
    facets = np.flatnonzero((FLAT * heights < sizes) & (mesh.facet_origins != RIM))
    if not len(facets):
        return facets, heights[facets]
    points, normals = (
        each.reshape(len(sizes), -1, 3)[facets, 0] for each in (samples.points, samples.normals)
    )
    ways_back = system.locator.misses(points - 1.5 * (sizes[facets] / FLAT)[:, None] * normals)
    facets = facets[(ways_back * normals).sum(axis=1) > 0.1 * sizes[facets] / FLAT]
    return facets, heights[facets]
