"""Smooth nodal gradients from a field whose own gradients jump between cells."""

import numpy as np

from ..arrays import Floats
from .element import EXACT_FOR_STIFFNESS, barycentric, rule
from .mesh import Mesh


def nodal_gradients(mesh: Mesh, gradients: Floats, weights: Floats) -> Floats:
    """(nodes, c, d) from the gradients at `mesh.interior(EXACT_FOR_STIFFNESS)`.

    Each cell's values are extended linearly to its nodes, and averaged there by the cells' volumes.
    """
    sampled = barycentric(rule(mesh.dimension, EXACT_FOR_STIFFNESS)[0])
    extension = barycentric(mesh.element.nodes) @ np.linalg.inv(sampled)
    volumes = weights.reshape(len(mesh.cells), -1).sum(axis=1)
    at_nodes = extension @ gradients.reshape(len(mesh.cells), len(sampled), -1) * volumes[:, None, None]
    sums = [np.bincount(mesh.cells.ravel(), entry.ravel()) for entry in np.moveaxis(at_nodes, 2, 0)]
    averages = np.stack(sums, axis=1) / (mesh.incidence.T @ volumes)[:, None]
    return np.asarray(averages.reshape(-1, *gradients.shape[1:]))
