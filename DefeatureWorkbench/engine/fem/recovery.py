"""Smooth nodal gradients from a field whose own gradients jump between cells."""

import numpy as np
from scipy import sparse

from ..arrays import Floats, Indices
from .element import EXACT_FOR_STIFFNESS, barycentric, rule
from .mesh import Mesh


def nodal_gradients(mesh: Mesh, gradients: Floats) -> Floats:
    """(nodes, c, d) from `mesh.gradients`.

    Each cell's values are extended linearly to its nodes, and averaged there by the cells' volumes.
    """
    sampled = barycentric(rule(mesh.dimension, EXACT_FOR_STIFFNESS)[0])
    extension = barycentric(mesh.element.nodes) @ np.linalg.inv(sampled)
    at_nodes = extension @ gradients.reshape(len(mesh.cells), len(sampled), -1)
    volumes = mesh.weights.sum(axis=1).repeat(len(extension))
    averages = average_at(mesh.cells.ravel(), at_nodes.reshape(len(volumes), -1), volumes)
    return averages.reshape(-1, *gradients.shape[1:])


def average_at(nodes: Indices, values: Floats, weights: Floats) -> Floats:
    """The weighted mean of the rows that belong to each node, and zero where none does."""
    shares = weights / np.bincount(nodes, weights)[nodes]
    return np.asarray(sparse.csc_matrix((shares, nodes, np.arange(len(nodes) + 1))) @ values)
