"""Peak stresses, how far the mesh lets them be trusted, and the places where there is no such thing."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy.spatial import cKDTree

from ...analyses.solution import Solution
from ...arrays import Floats, Indices, Mask
from ...conditions.loading import Loading
from ...conditions.pads import near_pads
from ...fem.field import Field
from ...fem.mesh import Mesh
from ...fem.system import System
from ...fem.topology import kinks
from ...geometry.origins import RIM
from ...meshing.quadrature import FeatureQuadrature
from ...runtime.lazy import lazy
from ..mesh import cell_errors

Walls = Mapping[int, Collection[int]]  # the full part's faces of each feature

PLAIN = 0  # in place of a feature's id, for the faces of none
OUTLIERS = {2: 0, 3: 5}  # the facets about one bad node
NOISY = 0.1  # a cell's error over its stress, from which a reading beside a corner says nothing
UNREAD = 3  # radii around an edge or a vertex that is held or loaded: the stress there depends on that radius
SQUARE = np.radians(70)  # an outer edge that turns by more is as good as a right angle


@dataclass(frozen=True, eq=False)
class WallStress:
    """The highest stress on a feature's walls."""

    highest: float | None
    singular: bool  # the walls have a point of no finite stress
    doubt: float = 0  # by what share a finer mesh may raise it
    at: Floats | None = None
    averaged_over: float | None = None  # the length, if it is the mean about such a point
    face: int = 0  # of the full part
    source_doubt: float = 0  # the doubt of the solution that it was read from

    @property
    def most(self) -> float:
        return (self.highest or 0) * (1 + self.doubt)


@dataclass(frozen=True, eq=False)
class Wall:
    """The stress on each facet of one feature's walls."""

    field: Field
    facets: Indices
    stresses: Floats  # zero near a singular node
    corners: Indices  # its singular nodes

    @property
    def singular(self) -> bool:
        return bool(len(self.corners))

    @lazy
    def regions(self) -> Indices:
        mesh = self.field.system.mesh
        return np.unique(mesh.regions[mesh.facet_cells[self.facets]])

    @lazy
    def centres(self) -> Floats:
        return self.field.system.mesh.facet_centres[self.facets]

    @lazy
    def errors(self) -> Floats:
        """The error of each facet's cell, as the equivalent stress that has its energy."""
        system, cells = self.field.system, self.field.system.mesh.facet_cells[self.facets]
        densities = cell_errors(self.field, cells) / system.mesh.weights[cells].sum(axis=1)
        moduli = np.array([law.coercivity for law in system.medium.laws])[system.mesh.regions[cells]]
        return np.sqrt(3 * moduli * densities) * (self.stresses > 0)

    @lazy
    def peak(self) -> WallStress:
        """Away from its singular nodes."""
        if not self.stresses.any():
            return WallStress(None, self.singular)
        return self.stress_at(int(self.stresses.argmax()), float((self.stresses + self.errors).max()))

    def stress_at(self, facet: int, most: float) -> WallStress:
        """That of one of its facets, as the highest of a wall that may have so much."""
        stress, face = float(self.stresses[facet]), self.field.system.mesh.facet_origins[self.facets[facet]]
        return WallStress(stress, self.singular, most / stress - 1, self.centres[facet], face=int(face))

    def face_at(self, point: Floats, region: int | None = None) -> int:
        """The nearest of its faces, or of those in a region."""
        mesh, distances = self.field.system.mesh, np.linalg.norm(self.centres - point, axis=1)
        if region is not None:
            distances[mesh.regions[mesh.facet_cells[self.facets]] != region] = np.inf
        return int(mesh.facet_origins[self.facets[distances.argmin()]])

    def where(self, holds: Callable[[Floats], Mask]) -> "Wall":
        """The facets and singular nodes whose places pass a test."""
        chosen, points = holds(self.centres), self.field.system.mesh.points
        corners = self.corners[holds(points[self.corners])] if chosen.any() else self.corners[:0]
        return Wall(self.field, self.facets[chosen], self.stresses[chosen], corners)


def stress_on(field: Field, loading: Loading, walls: Walls, clearance: float = 0) -> dict[int, Wall]:
    """For each of these features whose walls the mesh has. Empty in a physics that has no stress.

    A wall that has a singular node is not read within the clearance of any. A corner that the plain
    skin shares with a feature is the feature's.
    """
    mesh = field.system.mesh
    if not field.system.medium.law_type.has_stress or not walls:
        return {}
    among = np.isin(mesh.facet_origins, [face for own in walls.values() for face in own])
    singular = singular_nodes(field.system, loading)
    stresses = _on_facets(field, loading, among, singular)
    cleared = stresses * _clear_of(mesh, singular, clearance)
    order = np.argsort(mesh.facet_origins, kind="stable")
    origins, starts = np.unique(mesh.facet_origins[order], return_index=True)
    on_face = dict(zip(origins.tolist(), np.split(order, starts[1:]), strict=True))
    found = {}
    for number, faces in walls.items():
        if own := [on_face[face] for face in sorted(faces) if face in on_face]:
            facets = np.concatenate(own)
            corners = np.intersect1d(mesh.facet_nodes[facets], singular)
            if number == PLAIN:
                of_features = (mesh.facet_origins > 0) & ~np.isin(mesh.facet_origins, list(faces))
                regions = mesh.regions[mesh.facet_cells]
                of_features &= np.isin(regions, regions[facets])  # the others may be another material's skin
                corners = np.setdiff1d(corners, mesh.nodes_on(of_features))
            is_cleared = len(corners) or number == PLAIN
            found[number] = Wall(field, facets, (cleared if is_cleared else stresses)[facets], corners)
    return found


def stress_beside(
    field: Field, loading: Loading, wall: Wall, corners: Floats, clearance: float, reach: float
) -> WallStress:
    """The highest on a finer field's share of a wall, from the clearance of all singular nodes to the reach
    of some corners.

    The cells there are rough. So each counts less its error, and no single one decides.
    """
    mesh, coarse, none = field.system.mesh, wall.field.system.mesh, np.zeros(0, dtype=int)
    among = np.isin(mesh.facet_origins, coarse.facet_origins[wall.facets])
    among &= cKDTree(corners).query(mesh.facet_centres)[0] < reach
    singular = singular_nodes(field.system, loading)
    among &= _clear_of(mesh, singular, clearance) & ~np.isin(mesh.facet_nodes, singular).any(axis=1)
    nearest = cKDTree(coarse.facet_centres).query(mesh.facet_centres[among])[1]
    among[among] = np.isin(nearest, wall.facets)
    if among.sum() <= OUTLIERS[mesh.dimension]:
        return WallStress(None, True)
    found = Wall(field, np.flatnonzero(among), _on_facets(field, loading, among, none)[among], none)
    sure = found.stresses - found.errors
    facet = int(np.argsort(-sure, kind="stable")[OUTLIERS[mesh.dimension]])
    if found.errors[facet] >= NOISY * found.stresses[facet]:
        return WallStress(None, True)
    stress = found.stress_at(facet, found.stresses[facet] + found.errors[facet])
    return replace(stress, highest=float(sure[facet]), singular=True)


def peak_on_skin(solution: Solution, clearance: float = 0) -> float | None:
    """The highest stress on the whole boundary, or None if the physics has none.

    It keeps a cell away from singular points, and at least the clearance, so that finer cells find the same.
    """
    field, loading = solution.field, solution.loading
    if not loading.medium.law_type.has_stress:
        return None
    singular = singular_nodes(field.system, loading)
    among = _clear_of(field.system.mesh, singular, clearance)
    return float(_on_facets(field, loading, among, singular).max()) or None


def has_singular_point(system: System, loading: Loading, nodes: Mask) -> bool:
    """Whether the stress has no finite value at one of these nodes."""
    return system.medium.law_type.has_stress and bool(nodes[singular_nodes(system, loading)].any())


def stress_load(field: Field, point: Floats) -> Floats:
    """The nodal load whose work is the equivalent stress at a point, over this field's there."""
    mesh, medium, place = field.system.mesh, field.system.medium, field.system.locator.places(point[None])
    nodes, load = mesh.cells[place.cells[0]], np.zeros_like(field.values)
    reference = mesh.element.gradients(place.local)[0]
    slopes = reference @ np.linalg.inv(mesh.points[nodes].T @ reference)
    gradient = field.gradients(place)[0]
    steps = 1e-6 * np.abs(gradient).max() * np.eye(gradient.size).reshape(-1, *gradient.shape)
    own, *moved = medium.equivalent_stress(
        np.concatenate([gradient[None], gradient + steps]), place.regions.repeat(1 + len(steps))
    )
    load[nodes] = slopes @ ((np.array(moved) / own - 1) / steps.max()).reshape(gradient.shape).T
    return load


def stress_around(feature: FeatureQuadrature, field: Field) -> float:
    """The simplified part's largest stress where an absent feature meets it."""
    medium, points = field.system.medium, feature.points
    if not medium.law_type.has_stress:
        return 0.0
    places = field.system.locator.places(points[:: 1 + len(points) // 200])
    return float(field.equivalent_stress(places).max())


def _clear_of(mesh: Mesh, nodes: Indices, clearance: float) -> Mask:
    """Which facets lie at least so far from all these nodes."""
    return (
        cKDTree(mesh.points[nodes]).query(mesh.facet_centres, distance_upper_bound=clearance)[0] >= clearance
    )


def _on_facets(field: Field, loading: Loading, among: Mask, singular: Indices) -> Floats:
    """The equivalent stress on these facets. Zero on the others, and within a cell of a singular node."""
    mesh, medium = field.system.mesh, field.system.medium
    is_near = np.zeros(len(mesh.points), dtype=bool)
    is_near[singular] = True
    is_near[mesh.corners[is_near[mesh.cells].any(axis=1)]] = True
    facets, (places, samples) = among & ~is_near[mesh.facet_nodes].any(axis=1), mesh.boundary
    if loading.pads:
        facets &= ~near_pads(mesh.facet_centres, loading.pads, UNREAD, mesh.mean_edges[mesh.facet_cells] / 2)
    per_facet = len(samples) // len(facets)
    chosen = facets.repeat(per_facet)
    skin, gradients, regions = samples[chosen], field.gradients(places[chosen]), places[chosen].regions
    free = ~loading.fixed(skin.origins).any(axis=1)
    values = places[chosen][free].values(field.values) if loading.films else np.zeros_like(skin.points[free])
    tractions = loading.natural_flux(skin[free], values)
    flux = partial(medium.flux, regions=regions[free])
    gradients[free] = _balanced(flux, gradients[free], skin.normals[free], tractions)
    highest = np.zeros(len(facets))
    highest[facets] = medium.equivalent_stress(gradients, regions).reshape(-1, per_facet).max(axis=1)
    return highest


def singular_nodes(system: System, loading: Loading) -> Indices:
    """Sharp inner corners and the edges of supports: there the stress grows without end."""
    mesh = system.mesh
    fixed, real = loading.fixed(mesh.facet_origins), mesh.facet_origins != RIM
    clamped, sliding = fixed.all(axis=1), fixed.any(axis=1) & ~fixed.all(axis=1)
    edges = np.intersect1d(mesh.nodes_on(clamped), mesh.nodes_on(~clamped & real))
    if sliding.any():
        # A plane of symmetry ends at a right angle, and is harmless. A pad, or half a notch, is not.
        outer = kinks(mesh, real, concave=False, sharp=SQUARE)
        ends = np.intersect1d(mesh.nodes_on(sliding), mesh.nodes_on(~fixed.any(axis=1) & real))
        edges = np.union1d(edges, np.setdiff1d(ends, np.union1d(outer, mesh.from_corners[outer].indices)))
    found = np.union1d(system.inner_corners, edges)
    return found[~near_pads(mesh.points[found], loading.pads, UNREAD)]


def _balanced(
    flux: Callable[[Floats], Floats], gradients: Floats, normals: Floats, traction: Floats
) -> Floats:
    """The mesh knows the slopes along a wall far better than across it. The wall's load gives those."""

    def through_wall(some: Floats) -> Floats:
        return np.einsum("ncd,nd->nc", flux(some), normals)

    responses = [through_wall(unit[:, None] * normals[:, None]) for unit in np.eye(traction.shape[1])]
    across = np.linalg.solve(np.stack(responses, axis=2), (traction - through_wall(gradients))[:, :, None])
    return gradients + across * normals[:, None]
