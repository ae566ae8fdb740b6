"""A load case on a mesh: its constraints and its load at the nodes."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Floats, Indices
from ..fem.assembly import surface_load, volume_load
from ..fem.constraints import Constraints
from ..fem.element import EXACT_FOR_STIFFNESS, FINE
from ..fem.mesh import Mesh
from .loading import Loading
from .terms import Support


def constraints_on(mesh: Mesh, supports: Sequence[Support], components: int) -> Constraints:
    """Where two supports meet, the later one's values hold."""
    values = np.zeros((len(mesh.points), components))
    fixed = np.zeros(values.shape, dtype=bool)
    for support in supports:
        nodes, datum = mesh.nodes_on(support.covers(mesh.facet_origins)), support.datum
        normals = _normals(mesh, support, nodes) if datum.along_normal else None
        fixed[nodes] |= support.held
        values[nodes] = np.where(support.held, datum.at(mesh.points[nodes], normals), values[nodes])
        for face, profile in support.profiles:
            nodes = mesh.nodes_on(mesh.facet_origins == face)
            values[nodes] *= profile(datum.frame.to_space(mesh.points[nodes]))[:, None]
    return Constraints(fixed, values)


def load_on(mesh: Mesh, loading: Loading) -> Floats:
    """(nodes, c): the nodal forces of all loads, with the films' ambient values."""
    load = surface_load(mesh, loading.traction(mesh.boundary[1]))
    if loading.body_loads:
        degree = FINE if any(each.datum.varies for each in loading.body_loads) else EXACT_FOR_STIFFNESS
        load += volume_load(mesh, loading.body_force(mesh.interior(degree)[0].points), degree)
    return load


def _normals(mesh: Mesh, support: Support, nodes: Indices) -> Floats:
    """At each of these nodes, the mean outward normal of the support's facets around it."""
    places, samples = mesh.boundary
    on = support.covers(samples.origins)
    normals = (abs(places.interpolation[on]).T @ samples[on].forces(samples.normals[on]))[nodes]
    return normals / np.linalg.norm(normals, axis=1, keepdims=True)
