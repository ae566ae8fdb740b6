"""Peak stresses, how far the mesh lets them be trusted, and the places where there is no such thing."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.spatial import cKDTree

from ..analyses.solution import Solution
from ..arrays import Floats, Indices, Mask
from ..conditions.loading import Loading
from ..fem.field import Field
from ..fem.system import System
from ..geometry.origins import RIM
from ..meshing.quadrature import FeatureQuadrature
from ..runtime.lazy import lazy
from .mesh import cell_errors

Walls = Mapping[int, Collection[int]]  # the full part's faces of each feature


@dataclass(frozen=True)
class WallStress:
    """The highest stress on a feature's walls."""

    highest: float | None  # away from singular points
    singular: bool  # the walls have such a point
    doubt: float = 0  # by what share a finer mesh may raise it


@dataclass(frozen=True, eq=False)
class Wall:
    """The stress on each facet of one feature's walls."""

    field: Field
    facets: Indices
    stresses: Floats  # zero in the cells that touch a singular node
    singular: bool

    @lazy
    def errors(self) -> Floats:
        """The error of each facet's cell, as the equivalent stress that has its energy."""
        system, cells = self.field.system, self.field.system.mesh.facet_cells[self.facets]
        densities = cell_errors(self.field, cells) / system.mesh.weights[cells].sum(axis=1)
        return np.sqrt(3 * system.medium.coercivity * densities) * (self.stresses > 0)

    @property
    def peak(self) -> WallStress:
        highest = float(self.stresses.max(initial=0))
        if self.singular or not highest:
            return WallStress(highest or None, self.singular)
        return WallStress(highest, False, float((self.stresses + self.errors).max()) / highest - 1)

    def at(self, chosen: Mask) -> "Wall":
        return Wall(self.field, self.facets[chosen], self.stresses[chosen], self.singular)


def stress_on(field: Field, loading: Loading, walls: Walls) -> dict[int, Wall]:
    """For each of these features whose walls the mesh has. Empty in a physics that has no stress."""
    mesh = field.system.mesh
    if not field.system.medium.law_type.has_stress or not walls:
        return {}
    among = np.isin(mesh.facet_origins, [face for own in walls.values() for face in own])
    stresses, singular = _on_facets(field, loading, among)
    order = np.argsort(mesh.facet_origins, kind="stable")
    origins, starts = np.unique(mesh.facet_origins[order], return_index=True)
    on_face = dict(zip(origins.tolist(), np.split(order, starts[1:]), strict=True))
    found = {
        number: [on_face[face] for face in sorted(own) if face in on_face] for number, own in walls.items()
    }
    facets = {number: np.concatenate(own) for number, own in found.items() if own}
    return {
        number: Wall(field, own, stresses[own], bool(singular[own].any())) for number, own in facets.items()
    }


def peak_on_skin(solution: Solution, clearance: float = 0) -> float | None:
    """The highest stress on the whole boundary, or None if the physics has none.

    It keeps a cell away from singular points, and at least the clearance, so that finer cells find the same.
    """
    field, loading = solution.field, solution.loading
    if not loading.medium.law_type.has_stress:
        return None
    mesh = field.system.mesh
    singular = cKDTree(mesh.points[_singular_nodes(field.system, loading)])
    distances = singular.query(mesh.points[mesh.facet_nodes].mean(axis=1), distance_upper_bound=clearance)[0]
    return float(_on_facets(field, loading, distances >= clearance)[0].max()) or None


def has_singular_point(system: System, loading: Loading, nodes: Mask) -> bool:
    """Whether the stress has no finite value at one of these nodes."""
    return system.medium.law_type.has_stress and bool(nodes[_singular_nodes(system, loading)].any())


def stress_around(feature: FeatureQuadrature, field: Field) -> float:
    """The simplified part's largest stress where an absent feature meets it."""
    medium, points = field.system.medium, feature.points
    if not medium.law_type.has_stress:
        return 0.0
    places = field.system.locator.places(points[:: 1 + len(points) // 200])
    return float(medium.equivalent_stress(places.gradients(field.values), places.regions).max())


def _on_facets(field: Field, loading: Loading, among: Mask) -> tuple[Floats, Mask]:
    """The equivalent stress on these facets, and zero elsewhere; and which have a singular node."""
    mesh, medium = field.system.mesh, field.system.medium
    is_singular = np.zeros(len(mesh.points), dtype=bool)
    is_singular[_singular_nodes(field.system, loading)] = True
    is_near = is_singular.copy()
    is_near[mesh.cells[is_singular[mesh.cells].any(axis=1), : mesh.dimension + 1]] = True
    facets, (places, samples) = among & ~is_near[mesh.facet_nodes].any(axis=1), mesh.boundary
    per_facet = len(samples) // len(facets)
    chosen = facets.repeat(per_facet)
    skin, gradients, regions = samples[chosen], places[chosen].gradients(field.values), places[chosen].regions
    free = ~loading.fixed(skin.origins).any(axis=1)
    flux = partial(medium.flux, regions=regions[free])
    gradients[free] = _balanced(flux, gradients[free], skin.normals[free], loading.traction(skin[free]))
    highest = np.zeros(len(facets))
    highest[facets] = medium.equivalent_stress(gradients, regions).reshape(-1, per_facet).max(axis=1)
    return highest, is_singular[mesh.facet_nodes].any(axis=1)


def _singular_nodes(system: System, loading: Loading) -> Indices:
    """Sharp inner corners and the edges of clamped faces: there the stress grows without end."""
    mesh = system.mesh
    clamped, real = loading.fixed(mesh.facet_origins).all(axis=1), mesh.facet_origins != RIM
    edges = np.intersect1d(mesh.nodes_on(clamped), mesh.nodes_on(~clamped & real))
    return np.union1d(system.inner_corners, edges)


def _balanced(
    flux: Callable[[Floats], Floats], gradients: Floats, normals: Floats, traction: Floats
) -> Floats:
    """The mesh knows the slopes along a wall far better than across it. The wall's load gives those."""

    def through_wall(some: Floats) -> Floats:
        return np.einsum("ncd,nd->nc", flux(some), normals)

    responses = [through_wall(unit[:, None] * normals[:, None]) for unit in np.eye(traction.shape[1])]
    across = np.linalg.solve(np.stack(responses, axis=2), (traction - through_wall(gradients))[:, :, None])
    return gradients + across * normals[:, None]
