"""The error of the mesh itself, by Zienkiewicz and Zhu's recovery of the gradient."""

import math

import numpy as np

from ..arrays import Floats, Indices
from ..fem.element import FINE, rule
from ..fem.field import Field
from ..fem.mesh import Mesh
from ..fem.recovery import at_own_nodes


def mesh_error(field: Field) -> float:
    """The energy norm of the smoothed gradient less the mesh's own."""
    return math.sqrt(cell_errors(field).sum())


def cell_errors(field: Field, cells: Indices | slice = slice(None)) -> Floats:
    """Each cell's share of that norm's square."""
    mesh, own, smooth = field.system.mesh, field.cell_gradients, field.recovered_gradients
    own = own.reshape(len(mesh.cells), -1, *own.shape[1:])[cells]
    gaps = smooth.reshape(len(smooth), -1)[mesh.region_nodes[cells]] - at_own_nodes(mesh, own)
    local, weights = rule(mesh.dimension, FINE)
    shapes = mesh.element.values(local)
    # The factor of a cell's mass matrix stands for a quadrature with one point for each node.
    factor = np.linalg.cholesky(shapes.T * weights / weights.sum() @ shapes).T
    sampled = (factor @ gaps).reshape(-1, *smooth.shape[1:])
    fluxes = field.system.medium.flux(sampled, mesh.regions[cells].repeat(len(factor)))
    densities = np.einsum("ncd,ncd->n", fluxes, sampled).reshape(len(gaps), -1).sum(axis=1)
    return np.maximum(densities, 0) * mesh.weights[cells].sum(axis=1)


def finer_size(mesh: Mesh, size: float, error: float, wanted: float) -> float | None:
    """The size to try next, if the mesh's error is more than is wanted.

    Corners hold the rate to about 1. Each halving costs eight times more, so one is the most to suggest.
    """
    if error <= wanted:
        return None
    # Small faces may have made the cells smaller than was asked.
    corners = mesh.points[mesh.facet_nodes[:, : mesh.dimension]]
    edges = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).mean(axis=1)
    size = min(size, float(np.average(edges, weights=edges ** (mesh.dimension - 1))))
    return float(f"{size * min(max(wanted / error, 0.5), 0.8):.2g}")
