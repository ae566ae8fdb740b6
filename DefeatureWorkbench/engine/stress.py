"""Peak stresses, and the places where there is no such thing."""

import numpy as np

from .arrays import Floats, Indices, Mask
from .conditions.loading import Loading
from .geometry.domain import RIM
from .physics.base import Physics
from .system import Field


def singular_nodes(field: Field, loading: Loading) -> Indices:
    """Sharp inner corners and the edges of clamped faces: there the stress grows without end."""
    mesh = field.system.mesh
    clamped, real = loading.fixed(mesh.facet_origins).all(axis=1), mesh.facet_origins != RIM
    edges = np.intersect1d(mesh.nodes_on(clamped), mesh.nodes_on(~clamped & real))
    return np.union1d(field.system.inner_corners, edges)


def peak_stress(field: Field, loading: Loading, singular: Indices, facets: Mask) -> float | None:
    """The largest equivalent stress on these facets, outside the cells that touch a singular node."""
    mesh, physics = field.system.mesh, field.system.physics
    is_singular = np.zeros(len(mesh.points), dtype=bool)
    is_singular[singular] = True
    is_singular[mesh.cells[is_singular[mesh.cells].any(axis=1), : mesh.dimension + 1]] = True
    places, samples = mesh.boundary
    chosen = (facets & ~is_singular[mesh.facet_nodes].any(axis=1)).repeat(len(samples) // len(facets))
    skin, gradients = samples[chosen], places[chosen].gradients(field.values)
    free = ~loading.fixed(skin.origins).any(axis=1)
    gradients[free] = _balanced(physics, gradients[free], skin.normals[free], loading.traction(skin[free]))
    stresses = physics.equivalent_stress(gradients)
    return None if stresses is None else float(stresses.max(initial=0)) or None


def _balanced(physics: Physics, gradients: Floats, normals: Floats, traction: Floats) -> Floats:
    """The mesh knows the slopes along a wall far better than across it. The wall's load gives those."""

    def through_wall(some: Floats) -> Floats:
        return np.asarray(np.einsum("ncd,nd->nc", physics.flux(some), normals))

    responses = [through_wall(unit[:, None] * normals[:, None]) for unit in np.eye(physics.components)]
    across = np.linalg.solve(np.stack(responses, axis=2), (traction - through_wall(gradients))[:, :, None])
    return np.asarray(gradients + across * normals[:, None])
