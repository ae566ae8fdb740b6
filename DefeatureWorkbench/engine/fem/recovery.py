"""Smooth nodal gradients from a field whose own gradients jump between cells."""

import numpy as np
from scipy import sparse

from ..arrays import Floats
from .element import EXACT_FOR_STIFFNESS, barycentric, rule
from .mesh import Mesh


def recovered(mesh: Mesh, gradients: Floats) -> Floats:
    """(nodes, c, d): `mesh.gradients`, averaged at `mesh.region_nodes` by the cells' volumes."""
    nodes, volumes = mesh.region_nodes.ravel(), mesh.weights.sum(axis=1).repeat(mesh.cells.shape[1])
    shares = volumes / np.bincount(nodes, volumes)[nodes]
    average = sparse.csc_matrix((shares, nodes, np.arange(len(nodes) + 1)))
    own = at_own_nodes(mesh, gradients).reshape(len(nodes), -1)
    return (average @ own).reshape(-1, *gradients.shape[1:])


def at_own_nodes(mesh: Mesh, gradients: Floats) -> Floats:
    """(cells, nodes, c · d): the gradients of all cells, or of some, extended linearly to their nodes."""
    sampled = barycentric(rule(mesh.dimension, EXACT_FOR_STIFFNESS)[0])
    extension = barycentric(mesh.element.nodes) @ np.linalg.inv(sampled)
    return extension @ gradients.reshape(-1, len(sampled), gradients.shape[-2] * gradients.shape[-1])
