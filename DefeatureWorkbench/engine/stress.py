"""Peak stresses, and the places where there is no such thing."""

import numpy as np

from .arrays import Indices
from .fem.topology import inner_corners
from .geometry.domain import RIM
from .loading import Loading
from .system import Field


def singular_nodes(field: Field, loading: Loading) -> Indices:
    """Sharp inner corners and the edges of clamped faces: there the stress grows without end."""
    mesh = field.system.mesh
    clamped = loading.fixed(mesh.facet_origins).all(axis=1)
    edges = np.intersect1d(mesh.nodes_on(clamped), mesh.nodes_on(~clamped & (mesh.facet_origins != RIM)))
    return np.union1d(inner_corners(mesh), edges)


def peak_stress(field: Field, singular: Indices, among: Indices | slice = slice(None)) -> float | None:
    """The largest equivalent stress at these nodes, outside the cells that touch a singular one."""
    stresses = field.system.physics.equivalent_stress(field.nodal_gradients)
    if stresses is None:
        return None
    cells = field.system.mesh.cells
    stresses[cells[np.isin(cells, singular).any(axis=1)]] = 0
    return float(stresses[among].max(initial=0)) or None
