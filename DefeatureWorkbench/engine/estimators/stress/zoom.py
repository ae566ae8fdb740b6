"""A closer look at some places of a field: the cells around them, cut finer and solved again."""

from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import cg
from scipy.spatial import cKDTree

from ....model.errors import ComputationError
from ...analyses.equations import Equations
from ...arrays import Floats, Indices, Mask
from ...conditions.loading import Loading
from ...fem.bisection import bisected
from ...fem.element import FINE, rule
from ...fem.field import Field
from ...fem.mesh import Mesh, Places
from ...fem.system import System
from ...fem.topology import excerpt_of
from ...fem.untangle import untangle
from ...geometry.origins import RIM

CELLS_ACROSS = 2.2  # a ball; four times as many change its mean by under 1 %
GROWTH = 0.9  # of the cell size, per distance from the ball
MOST_RINGS = 12  # of cells around a place
SLIVER = 0.1  # of the material in a ball: a region that has less of it is too small to give a mean
TOLERANCE = 1e-3  # of the solve


def zoomed(field: Field, loading: Loading, places: Floats, length: float, zone: int) -> Field:
    """With cells that resolve a ball of this diameter at each place.

    About `zone` cells are taken, and their rim moves as the field says. The fewer, the stiffer that is.
    """
    whole, tree = field.system.mesh, cKDTree(places)
    distances = tree.query(whole.points)[0]
    near = distances <= max(length, distances.min())
    for ring in range(MOST_RINGS):
        near[whole.cells[cells := near[whole.cells].any(axis=1)]] = True
        if ring and cells.sum() >= zone:
            break
    mesh, nodes = excerpt_of(whole, np.flatnonzero(cells))
    if not _too_large(mesh, tree, length).any():
        return field
    values, medium = field.values[nodes], field.system.medium
    # The absent features' loads and polarisations are in the field, and must stay in it.
    coarse = _clamped(System(mesh, medium), loading)
    # As forces at points, they would have an endless stress, which finer cells would find.
    unbalanced = coarse.constraints.free(coarse.forces(values) - coarse.load())
    both = np.hstack([values, _density_of(mesh, unbalanced)])
    while (chosen := _too_large(mesh, tree, length)).any():
        mesh, both = bisected(mesh, chosen.astype(int), both)
    values, foreign = (each.copy() for each in np.hsplit(both, 2))
    if not untangle(mesh.points, mesh.cells):
        raise ComputationError("Some of the finer cells have no volume.")
    mesh = replace(mesh)  # forgets what it has measured of the tangled cells
    fine = _clamped(System(mesh, medium), loading)
    inside, weights = mesh.interior(FINE)
    load = fine.load() + inside.load(weights[:, None] * inside.values(foreign))
    return fine.solve(load, TOLERANCE, Field(fine.system, values, strain=fine.strain))


def means(field: Field, centres: Floats, radius: float, regions: Indices) -> Floats:
    """Of the equivalent stress within the radius of each centre: the highest among these regions."""
    places, volumes = quadrature_near(field.system.mesh, centres, radius)
    stresses = field.equivalent_stress(places)
    points = cKDTree(places.points)
    near = cKDTree(centres).sparse_distance_matrix(points, 1.2 * radius, output_type="coo_matrix")
    # The ball's skin is blurred a little, or single points of the quadrature would make the mean jump.
    near.data = np.clip(0.5 + 2.5 * (1 - near.data / radius), 0, 1)
    own = volumes[:, None] * (places.regions[:, None] == regions)
    sizes, least = near @ own, SLIVER * (near @ volumes)[:, None]
    return (near @ (own * stresses[:, None]) / np.maximum(sizes, least + np.finfo(float).tiny)).max(axis=1)


def quadrature_near(mesh: Mesh, centres: Floats, radius: float) -> tuple[Places, Floats]:
    """Places and weights in the cells that reach into any of these balls."""
    distances = cKDTree(centres).query(mesh.points)[0]
    cells = np.flatnonzero((distances[mesh.cells] <= max(1.5 * radius, distances.min())).any(axis=1))
    local, weights = rule(mesh.dimension, FINE)
    places = Places(mesh, cells.repeat(len(local)), np.tile(local, (len(cells), 1)))
    return places, np.outer(mesh.weights[cells].sum(axis=1), weights).ravel()


def _density_of(mesh: Mesh, load: Floats) -> Floats:
    """The force per volume, at the nodes, that has this nodal load."""
    inside, weights = mesh.interior(FINE)
    mass = (inside.interpolation.T @ sparse.diags(weights) @ inside.interpolation).tocsr()
    scaling = sparse.diags(1 / mass.diagonal())
    return np.column_stack([cg(mass, each, atol=0, M=scaling)[0] for each in load.T])


def _too_large(mesh: Mesh, places: cKDTree, length: float) -> Mask:
    beyond = places.query(mesh.points[mesh.corners].mean(axis=1))[0] - length / 2
    return mesh.mean_edges > length / CELLS_ACROSS + GROWTH * np.maximum(beyond, 0)


def _clamped(system: System, loading: Loading) -> Equations:
    return Equations.of(system, loading).clamped(system.mesh.nodes_on(system.mesh.facet_origins == RIM))
