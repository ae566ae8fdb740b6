"""The mean stress in a small ball about a sharp inner corner or a support's edge.

The peak there grows without end as the mesh is refined, and the mean does not. It is read on the cells
around the corner, cut finer, whose rim moves as the larger mesh says.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from ....model.errors import ComputationError
from ...analyses.equations import Equations
from ...arrays import Floats, Indices, Mask
from ...conditions.loading import Loading
from ...conditions.nodal import load_on
from ...fem.bisection import bisected
from ...fem.element import FINE, rule
from ...fem.field import Field
from ...fem.mesh import Mesh, Places
from ...fem.system import System
from ...fem.topology import excerpt_of
from ...fem.untangle import untangle
from ...geometry.origins import RIM
from ...meshing.sizing import thinned
from ..patches.polarisation import PointForces, nodal_load
from .walls import Wall, WallStress, singular_nodes

CELLS_ACROSS = 2.2  # the ball; four times as many change its mean by under 1 %
GROWTH = 0.9  # of the cell size, per distance from the ball
SINGULARITY = 0.3  # the stress that a mesh shows at a corner goes about as its cell size to minus this
RIVAL = 0.5  # of the highest that is expected: places below it are not looked at
# The stress at an inner corner grows no faster than 1/√r. If half the ball has a mean that is higher by more
# than this, the whole one spans a neck, whose stress it would dilute. A support's tip may be that steep.
STEEPEST, MOST_HALVINGS = 1.6, 4
MOST_RINGS = 12  # of cells around a place
UNSOLVED = 1.0  # the doubt of a mean that is only expected
TOLERANCE = 1e-3  # of the solve


class Effort(NamedTuple):
    """How closely the corners of a wall are looked at."""

    places: int
    zone: int  # about how many cells around them are solved again; the fewer, the stiffer is their rim
    doubt: float  # that it leaves, as in WallStress


ROUGH, THOROUGH = Effort(3, 250, 0.12), Effort(16, 3000, 0.04)


def expected_mean(wall: Wall, length: float) -> float:
    """About what `corner_mean` gives, with no solve."""
    return float(_expected(wall.field, wall.corners, length).max(initial=0))


def corner_mean(wall: Wall, loading: Loading, length: float, effort: Effort) -> WallStress:
    """The highest mean in a ball of this diameter, about any of the wall's singular points."""
    try:
        return _solved_mean(wall, loading, length, effort)
    except ComputationError:
        expected = _expected(wall.field, wall.corners, length)
        at = wall.field.system.mesh.points[wall.corners[expected.argmax()]]
        return WallStress(float(expected.max()), True, UNSOLVED, at, length, wall.face_at(at))


def _solved_mean(wall: Wall, loading: Loading, length: float, effort: Effort) -> WallStress:
    mesh, expected = wall.field.system.mesh, _expected(wall.field, wall.corners, length)
    ranked = np.argsort(-expected, kind="stable")
    rivals = mesh.points[wall.corners[ranked[expected[ranked] >= RIVAL * expected.max()]]]
    seeds = _apart(rivals, length, effort.places)
    field = _zoomed(wall.field, loading, seeds, length, effort)
    places = _corners_near(seeds, field, loading, mesh.facet_origins[wall.facets], length)
    whole, half = _means(field, places, length / 2), _means(field, places, length / 4)
    stress, at = float(whole.max()), places[whole.argmax()]
    necks = (half > STEEPEST * whole) & (half > stress)
    if necks.any() and (necks := necks & ~_are_held(places, field, loading, length)).any():
        in_neck = _in_neck(field, loading, places[(half * necks).argmax()], length, effort)
        stress, at, length = max((stress, at, length), in_neck, key=lambda each: each[0])
    return WallStress(stress, True, effort.doubt, at, length, wall.face_at(at))


def _corners_near(seeds: Floats, field: Field, loading: Loading, faces: Indices, length: float) -> Floats:
    """The seeds, and the singular nodes on these faces that the finer mesh has near them."""
    mesh = field.system.mesh
    on_faces = mesh.nodes_on(np.isin(mesh.facet_origins, faces))
    points = mesh.points[np.intersect1d(on_faces, singular_nodes(field.system, loading))]
    return np.vstack([seeds, points[cKDTree(seeds).query(points)[0] < length]])


def _in_neck(
    field: Field, loading: Loading, at: Floats, length: float, effort: Effort
) -> tuple[float, Floats, float]:
    """The highest mean, its place and its length, with a ball that is halved until it fits into the neck.

    The middle of a neck may carry more than its corners, beside which nothing does.
    """
    for _ in range(MOST_HALVINGS):
        places, length = _in_ball(field.system.mesh, at, length / 2), length / 2
        field = _zoomed(field, loading, places, length, effort)
        whole, half = _means(field, places, length / 2), _means(field, places, length / 4)
        if half.max() <= 2**0.5 * whole.max():
            break
        at = places[half.argmax()]
    return float(whole.max()), places[whole.argmax()], length


def _in_ball(mesh: Mesh, centre: Floats, radius: float) -> Floats:
    """Points all over the material in it."""
    points = _quadrature(mesh, centre[None], radius)[0].points
    return thinned(np.vstack([centre, points[np.linalg.norm(points - centre, axis=1) < radius]]), radius / 3)


def _are_held(places: Floats, field: Field, loading: Loading, length: float) -> Mask:
    mesh = field.system.mesh
    held = mesh.points[mesh.nodes_on(loading.fixed(mesh.facet_origins).all(axis=1))]
    return cKDTree(held).query(places)[0] < length / 2


def _expected(field: Field, nodes: Indices, length: float) -> Floats:
    """From the smoothed stress at these nodes, which are sorted, and the size of the cells around them."""
    mesh = field.system.mesh
    cells, own = np.nonzero(np.isin(mesh.cells, nodes, kind="table"))
    gradients = field.recovered_gradients[mesh.region_nodes[cells, own]]
    stresses = field.system.medium.equivalent_stress(gradients, mesh.regions[cells])
    of_node = np.searchsorted(nodes, mesh.cells[cells, own])
    sums = np.bincount(of_node, stresses * (mesh.mean_edges[cells] / length) ** SINGULARITY, len(nodes))
    return sums / np.bincount(of_node, minlength=len(nodes))


def _apart(points: Floats, distance: float, most: int) -> Floats:
    """The first of the points, then each next one that lies so far from those before it."""
    chosen: list[Floats] = []
    while len(points) and len(chosen) < most:
        chosen.append(points[0])
        points = points[np.linalg.norm(points - points[0], axis=1) > distance]
    return np.array(chosen)


def _zoomed(field: Field, loading: Loading, places: Floats, length: float, effort: Effort) -> Field:
    """The field on the cells around these places, solved again with cells that resolve a ball at each."""
    whole, tree = field.system.mesh, cKDTree(places)
    near = tree.query(whole.points, distance_upper_bound=length)[0] < np.inf
    for ring in range(MOST_RINGS):
        near[whole.cells[cells := near[whole.cells].any(axis=1)]] = True
        if ring and cells.sum() >= effort.zone:
            break
    mesh, nodes = excerpt_of(whole, np.flatnonzero(cells))
    if not _too_large(mesh, tree, length).any():
        return field
    values, medium = field.values[nodes], field.system.medium
    # The absent features' loads and polarisations are in the field, and must stay in it.
    coarse = _clamped(System(mesh, medium), loading)
    foreign = PointForces(
        mesh.points, coarse.constraints.free(coarse.forces(values) - load_on(mesh, loading))
    )
    while (chosen := _too_large(mesh, tree, length)).any():
        mesh, values = bisected(mesh, chosen.astype(int), values)
    untangle(mesh.points, mesh.cells)
    fine = _clamped(
        System(replace(mesh), medium), loading
    )  # a copy, which has not measured the tangled cells
    load = load_on(fine.system.mesh, loading) + nodal_load(fine.system, [foreign])
    return fine.solve(load, TOLERANCE, Field(fine.system, values))


def _too_large(mesh: Mesh, places: cKDTree, length: float) -> Mask:
    beyond = places.query(mesh.points[mesh.corners].mean(axis=1))[0] - length / 2
    return mesh.mean_edges > length / CELLS_ACROSS + GROWTH * np.maximum(beyond, 0)


def _clamped(system: System, loading: Loading) -> Equations:
    return Equations.of(system, loading).clamped(system.mesh.nodes_on(system.mesh.facet_origins == RIM))


def _means(field: Field, centres: Floats, radius: float) -> Floats:
    """Of the equivalent stress in the material within the radius of each centre."""
    places, volumes = _quadrature(field.system.mesh, centres, radius)
    stresses = field.system.medium.equivalent_stress(places.gradients(field.values), places.regions)
    near = cKDTree(centres).sparse_distance_matrix(
        cKDTree(places.points), 1.2 * radius, output_type="coo_matrix"
    )
    # The ball's skin is blurred a little, or single points of the quadrature would make the mean jump.
    near.data = np.clip(0.5 + 2.5 * (1 - near.data / radius), 0, 1)
    return near @ (volumes * stresses) / np.maximum(near @ volumes, np.finfo(float).tiny)


def _quadrature(mesh: Mesh, centres: Floats, radius: float) -> tuple[Places, Floats]:
    """Places and weights in the cells that reach into any of these balls."""
    distances = cKDTree(centres).query(mesh.points, distance_upper_bound=1.5 * radius)[0]
    cells = np.flatnonzero((distances[mesh.cells] < math.inf).any(axis=1))
    local, weights = rule(mesh.dimension, FINE)
    places = Places(mesh, cells.repeat(len(local)), np.tile(local, (len(cells), 1)))
    return places, np.outer(mesh.weights[cells].sum(axis=1), weights).ravel()
