"""Peak stresses, and the places where there is no such thing."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ..analyses.solution import Solution
from ..arrays import Floats, Indices, Mask
from ..conditions.loading import Loading
from ..fem.field import Field
from ..geometry.origins import RIM
from ..meshing.quadrature import FeatureQuadrature


def singular_nodes(field: Field, loading: Loading) -> Indices:
    """Sharp inner corners and the edges of clamped faces: there the stress grows without end."""
    mesh = field.system.mesh
    clamped, real = loading.fixed(mesh.facet_origins).all(axis=1), mesh.facet_origins != RIM
    edges = np.intersect1d(mesh.nodes_on(clamped), mesh.nodes_on(~clamped & real))
    return np.union1d(field.system.inner_corners, edges)


def peak_stress(field: Field, loading: Loading, singular: Indices, facets: Mask) -> float | None:
    """The largest equivalent stress on these facets, outside the cells that touch a singular node."""
    mesh, medium = field.system.mesh, field.system.medium
    is_singular = np.zeros(len(mesh.points), dtype=bool)
    is_singular[singular] = True
    is_singular[mesh.cells[is_singular[mesh.cells].any(axis=1), : mesh.dimension + 1]] = True
    places, samples = mesh.boundary
    chosen = (facets & ~is_singular[mesh.facet_nodes].any(axis=1)).repeat(len(samples) // len(facets))
    skin, gradients, regions = samples[chosen], places[chosen].gradients(field.values), places[chosen].regions
    free = ~loading.fixed(skin.origins).any(axis=1)
    flux = partial(medium.flux, regions=regions[free])
    gradients[free] = _balanced(flux, gradients[free], skin.normals[free], loading.traction(skin[free]))
    return float(medium.equivalent_stress(gradients, regions).max(initial=0)) or None


def peak_on_skin(solution: Solution) -> float | None:
    """`peak_stress` on the whole boundary, or None in a physics that has no stress."""
    field, loading = solution.field, solution.loading
    if not loading.medium.law_type.has_stress:
        return None
    everywhere = np.ones(len(field.system.mesh.facet_cells), dtype=bool)
    return peak_stress(field, loading, singular_nodes(field, loading), everywhere)


def stress_around(feature: FeatureQuadrature, field: Field) -> float:
    """The simplified part's largest stress where an absent feature meets it."""
    medium, points = field.system.medium, feature.points
    if not medium.law_type.has_stress:
        return 0.0
    places = field.system.locator.places(points[:: 1 + len(points) // 200])
    return float(medium.equivalent_stress(places.gradients(field.values), places.regions).max())


def _balanced(
    flux: Callable[[Floats], Floats], gradients: Floats, normals: Floats, traction: Floats
) -> Floats:
    """The mesh knows the slopes along a wall far better than across it. The wall's load gives those."""

    def through_wall(some: Floats) -> Floats:
        return np.einsum("ncd,nd->nc", flux(some), normals)

    responses = [through_wall(unit[:, None] * normals[:, None]) for unit in np.eye(traction.shape[1])]
    across = np.linalg.solve(np.stack(responses, axis=2), (traction - through_wall(gradients))[:, :, None])
    return gradients + across * normals[:, None]
