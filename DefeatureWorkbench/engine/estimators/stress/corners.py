"""The mean stress in a small ball about a sharp inner corner or a support's edge.

The peak there grows without end as the mesh is refined, and the mean does not.
"""

from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from ....model.errors import ComputationError
from ...arrays import Floats, Indices, Mask
from ...conditions.loading import Loading
from ...fem.field import Field
from ...fem.mesh import Mesh
from ...meshing.sizing import thinned
from .walls import Wall, WallStress, singular_nodes, stress_beside
from .zoom import means, quadrature_near, zoomed

SINGULARITY = 0.3  # the stress that a mesh shows at a corner goes about as its cell size to minus this
RIVAL = 0.5  # of the highest that is expected: places below it are not looked at
# The stress at an inner corner grows no faster than 1/√r. If the mean in a ball of a half or a quarter of
# the size is higher by more than these, the whole one spans a neck or a thin limb, whose stress it would
# dilute. A support's tip may be that steep, and so may a point where inner edges meet.
STEEPEST = {2: 1.6, 4: 2.2}
BENT = 0.15  # a face that curves with over about three of the ball's radii still counts as straight
MOST_HALVINGS = 5
# One diameter from a corner, the surface has about the ball's mean. From there on it counts as it is.
BESIDE = 3  # diameters, up to which it is read on the ball's finer cells
DILUTED = 1.2  # the stress there over the mean, beyond which the ball is too large for its wall
UNSOLVED = 1.0  # the doubt of a mean that is only expected


class Effort(NamedTuple):
    """How closely the corners of a wall are looked at."""

    places: int
    zone: int  # about how many cells around them are solved again
    halvings: int  # of a ball that is too large for the wall which it lies on
    doubt: float  # that it leaves, as in WallStress


ROUGH, THOROUGH = Effort(3, 250, 0, 0.12), Effort(16, 3000, 4, 0.04)


def expected_mean(wall: Wall, length: float) -> float:
    """About what `corner_mean` gives, with no solve."""
    return float(_expected(wall, length).max(initial=0))


def corner_mean(wall: Wall, loading: Loading, length: float, effort: Effort) -> WallStress:
    """The highest mean in a ball of this diameter, about any of the wall's singular points."""
    try:
        return _solved_mean(wall, loading, length, effort)
    except ComputationError:
        expected = _expected(wall, length)
        at = wall.field.system.mesh.points[wall.corners[expected.argmax()]]
        return WallStress(float(expected.max()), True, UNSOLVED, at, length, wall.face_at(at))


def _solved_mean(wall: Wall, loading: Loading, length: float, effort: Effort) -> WallStress:
    mesh, expected = wall.field.system.mesh, _expected(wall, length)
    ranked = np.argsort(-expected, kind="stable")
    rivals = mesh.points[wall.corners[ranked[expected[ranked] >= RIVAL * expected.max()]]]
    seeds = _apart(rivals, length, effort.places)
    field, faces, best = wall.field, mesh.facet_origins[wall.facets], WallStress(0, True)
    for _ in range(1 + effort.halvings):
        field = zoomed(field, loading, seeds, length, effort.zone)
        places = _corners_near(seeds, field, loading, faces, length)
        whole = means(field, places, length / 2, wall.regions)
        stress, at = float(whole.max()), places[whole.argmax()]
        if (neck := _neck(field, loading, places, whole, length, wall.regions)) is not None:
            finer, in_neck, its_place, shorter = _in_neck(field, loading, neck, length, effort, wall.regions)
            if in_neck > stress:
                field, stress, at, length, seeds = finer, in_neck, its_place, shorter, neck[None]
                places = _corners_near(seeds, field, loading, faces, length)
        # The larger mesh is not read within a cell or two of a corner, which is where a thin limb bends most.
        beside = stress_beside(field, loading, wall, seeds, length, BESIDE * length)
        face = wall.face_at(at, _most_stressed(wall.regions, field, at, length))
        mean = WallStress(stress, True, effort.doubt, at, length, face)
        best = max(best, mean, beside, key=lambda each: each.highest or 0)
        if neck is None and (beside.highest or 0) <= DILUTED * stress:
            break
        seeds, length = places[[cKDTree(places).query(at if beside.at is None else beside.at)[1]]], length / 2
    return best


def _most_stressed(regions: Indices, field: Field, at: Floats, length: float) -> int:
    if len(regions) == 1:
        return int(regions[0])
    return int(max(regions, key=lambda own: means(field, at[None], length / 2, np.array([own]))[0]))


def _neck(
    field: Field, loading: Loading, places: Floats, whole: Floats, length: float, regions: Indices
) -> Floats | None:
    """The place with the highest stress among those whose ball spans a neck. `whole` are their means."""
    smaller = {share: means(field, places, length / 2 / share, regions) for share in STEEPEST}
    necks = np.any([smaller[share] > most * whole for share, most in STEEPEST.items()], axis=0)
    highest = np.max(list(smaller.values()), axis=0)
    necks &= highest > whole.max() / 2
    if necks.any():
        necks &= ~_are_held(places, field, loading, length)
    ranked = places[necks][np.argsort(-highest[necks], kind="stable")]
    return next((each for each in ranked if not _is_cone(field.system.mesh, each, length / 2)), None)


def _is_cone(mesh: Mesh, centre: Floats, radius: float) -> bool:
    """Whether all the surface in a ball runs straight to one point, so that it looks alike at any scale."""
    samples = mesh.boundary[1]
    near = np.linalg.norm(samples.points - centre, axis=1) < radius
    nodes = mesh.points[np.unique(mesh.facet_nodes[:, : mesh.dimension])]
    for apex in nodes[np.linalg.norm(nodes - centre, axis=1) < 1.5 * radius]:
        rays = samples.points[near] - apex
        reach, off = np.linalg.norm(rays, axis=1), np.abs((rays * samples.normals[near]).sum(axis=1))
        if (off <= reach * (0.01 + BENT * reach / radius)).all():
            return True
    return False


def _corners_near(seeds: Floats, field: Field, loading: Loading, faces: Indices, length: float) -> Floats:
    """The seeds, and the singular nodes on these faces that the finer mesh has near them."""
    mesh = field.system.mesh
    on_faces = mesh.nodes_on(np.isin(mesh.facet_origins, faces))
    points = mesh.points[np.intersect1d(on_faces, singular_nodes(field.system, loading))]
    return np.vstack([seeds, points[cKDTree(seeds).query(points)[0] < length]])


def _in_neck(
    field: Field, loading: Loading, at: Floats, length: float, effort: Effort, regions: Indices
) -> tuple[Field, float, Floats, float]:
    """A finer field, and its highest mean with its place and length. The ball is halved until it fits.

    The middle of a neck may carry more than its corners, beside which nothing does.
    """
    for _ in range(MOST_HALVINGS):
        places, length = _in_ball(field.system.mesh, at, length / 2), length / 2
        field = zoomed(field, loading, places, length, effort.zone)
        whole, half = (means(field, places, length / share, regions) for share in (2, 4))
        if half.max() <= 2**0.5 * whole.max():
            break
        at = places[half.argmax()]
    return field, float(whole.max()), places[whole.argmax()], length


def _in_ball(mesh: Mesh, centre: Floats, radius: float) -> Floats:
    """Points all over the material in it."""
    points = quadrature_near(mesh, centre[None], radius)[0].points
    return thinned(np.vstack([centre, points[np.linalg.norm(points - centre, axis=1) < radius]]), radius / 3)


def _are_held(places: Floats, field: Field, loading: Loading, length: float) -> Mask:
    mesh = field.system.mesh
    held = mesh.points[mesh.nodes_on(loading.fixed(mesh.facet_origins).all(axis=1))]
    return cKDTree(held).query(places)[0] < length / 2


def _expected(wall: Wall, length: float) -> Floats:
    """From the smoothed stress at its singular nodes, and the size of the cells around them."""
    field, nodes = wall.field, wall.corners
    if not len(nodes):
        return np.zeros(0)
    mesh = field.system.mesh
    cells, own = np.nonzero(
        np.isin(mesh.cells, nodes, kind="table") & np.isin(mesh.regions, wall.regions)[:, None]
    )
    gradients = field.recovered_gradients[mesh.region_nodes[cells, own]]
    stresses = field.system.medium.equivalent_stress(gradients, mesh.regions[cells])
    of_node = np.searchsorted(nodes, mesh.cells[cells, own])
    sums = np.bincount(of_node, stresses * (mesh.mean_edges[cells] / length) ** SINGULARITY, len(nodes))
    # Smoothing hides a thin limb's small cells among the large ones at its root.
    inner = field.cell_gradients.reshape(len(mesh.cells), -1, *gradients.shape[1:])[cells]
    inside = field.system.medium.equivalent_stress(
        np.concatenate(inner), mesh.regions[cells].repeat(inner.shape[1])
    )
    found = sums / np.maximum(np.bincount(of_node, minlength=len(nodes)), 1)
    np.maximum.at(found, of_node, inside.reshape(len(cells), -1).mean(axis=1))
    return found


def _apart(points: Floats, distance: float, most: int) -> Floats:
    """The first of the points, then each next one that lies so far from those before it."""
    chosen: list[Floats] = []
    while len(points) and len(chosen) < most:
        chosen.append(points[0])
        points = points[np.linalg.norm(points - points[0], axis=1) > distance]
    return np.array(chosen)
