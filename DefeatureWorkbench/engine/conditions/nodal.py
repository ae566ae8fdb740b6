"""A load case on a mesh: its constraints and its load at the nodes."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Floats, Indices
from ..fem.assembly import surface_load, volume_load
from ..fem.constraints import Constraints
from ..fem.element import EXACT_FOR_STIFFNESS, FINE
from ..fem.mesh import Mesh
from ..fem.samples import Samples
from .loading import Loading
from .terms import RigidFaces, Support

ACROSS = 1e-3  # of two directions that are held at one node: about half the square of their least angle
EARLIER = 1e-4  # the weight of a value, beside one that a later support gives


def constraints_on(mesh: Mesh, supports: Sequence[Support], components: int) -> Constraints:
    """Where two supports meet, the later one's values hold. Rigid faces are no constraint of single nodes."""
    given = []
    for support in supports:
        nodes, datum = mesh.nodes_on(support.covers(mesh.facet_origins)), support.datum
        if len(nodes) and not isinstance(support, RigidFaces):
            values = datum.at(
                mesh.points[nodes], _normals(mesh, support, nodes) if datum.along_normal else None
            )
            for face, profile in support.profiles:
                own = np.searchsorted(nodes, mesh.nodes_on(mesh.facet_origins == face))
                values[own] *= profile(datum.frame.to_space(mesh.points[nodes[own]]))[:, None]
            given.append((support, nodes, values))
    return _merged(mesh.points, components, given)


def held_at(samples: Samples, loading: Loading) -> Constraints:
    """The directions that are held at these samples, without their values."""
    components = loading.medium.components
    covered = ((each, np.flatnonzero(each.covers(samples.origins))) for each in loading.supports)
    given = [(each, on, np.zeros((len(on), components))) for each, on in covered if len(on)]
    return _merged(samples.points, components, given)


def load_on(mesh: Mesh, loading: Loading) -> Floats:
    """(nodes, c): the nodal forces of the loads on faces and volumes, with the films' ambient values."""
    load = np.zeros((len(mesh.points), loading.medium.components))
    if any(each.covers(mesh.facet_origins).any() for each in loading.loads):
        load += surface_load(mesh, loading.traction(mesh.boundary[1]))
    if loading.body_loads:
        degree = FINE if any(each.datum.varies for each in loading.body_loads) else EXACT_FOR_STIFFNESS
        places = mesh.interior(degree)[0]
        load += volume_load(mesh, loading.body_force(places.points, places.regions), degree)
    return load


def _merged(points: Floats, components: int, given: Sequence[tuple[Support, Indices, Floats]]) -> Constraints:
    """From each support with the points that it has, and its values there."""
    values = np.zeros((len(points), components))
    fixed = np.zeros(values.shape, dtype=bool)
    if not any(support.slanted for support, _, _ in given):
        for support, on, own in given:
            fixed[on] |= support.held
            values[on] = np.where(support.held, own, values[on])
        return Constraints(fixed, values)
    held = np.zeros((*values.shape, components))
    for support, on, own in given:
        new = support.projectors(points[on])
        weights = np.linalg.pinv(new + EARLIER * held[on], EARLIER * ACROSS, hermitian=True)
        values[on] += np.einsum("nij,nj->ni", weights @ new, own - values[on])
        held[on] += new
    frames, on = np.tile(np.eye(components), (len(points), 1, 1)), held.any(axis=(1, 2))
    shares, directions = np.linalg.eigh(held[on])
    fixed[on], frames[on] = shares > ACROSS, directions.swapaxes(1, 2)
    return Constraints(fixed, values, frames)


def _normals(mesh: Mesh, support: Support, nodes: Indices) -> Floats:
    """At each of these nodes, the mean outward normal of the support's facets around it."""
    places, samples = mesh.boundary
    on = support.covers(samples.origins)
    normals = (abs(places.interpolation[on]).T @ samples[on].forces(samples.normals[on]))[nodes]
    return normals / np.linalg.norm(normals, axis=1, keepdims=True)
