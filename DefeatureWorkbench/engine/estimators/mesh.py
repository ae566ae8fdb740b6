"""The error of the mesh itself, by Zienkiewicz and Zhu's recovery of the gradient."""

import math

import numpy as np

from ..arrays import Floats, Indices
from ..fem.element import FINE, rule
from ..fem.field import Field
from ..fem.mesh import Mesh
from ..fem.recovery import at_own_nodes
from ..fem.system import System


def mesh_error(field: Field) -> float:
    """The energy norm of the smoothed gradient less the mesh's own."""
    return math.sqrt(cell_errors(field).sum())


def cell_errors(field: Field, cells: Indices | slice = slice(None)) -> Floats:
    """Each cell's share of that norm's square."""
    gaps = _gaps(field, cells)
    return np.maximum(_products(field.system, gaps, gaps, cells), 0)


def weighted_errors(field: Field, adjoint: Field) -> tuple[Floats, Floats]:
    """Each cell's share of a(e, e*), the error in what the adjoint reads; and a bound on its size."""
    cells = slice(None)
    own, dual = _gaps(field, cells), _gaps(adjoint, cells)
    signed, *squares = (
        _products(field.system, *pair, cells) for pair in ((own, dual), (own, own), (dual, dual))
    )
    return signed, np.sqrt(np.abs(squares[0] * squares[1]))


def _gaps(field: Field, cells: Indices | slice) -> Floats:
    """(cells, n, c, d): the smoothed gradient less the mesh's own, at n points of equal weight."""
    mesh, own, smooth = field.system.mesh, field.cell_gradients, field.recovered_gradients
    own = own.reshape(len(mesh.cells), -1, *own.shape[1:])[cells]
    gaps = smooth.reshape(len(smooth), -1)[mesh.region_nodes[cells]] - at_own_nodes(mesh, own)
    local, weights = rule(mesh.dimension, FINE)
    shapes = mesh.element.values(local)
    # The factor of a cell's mass matrix stands for a quadrature with one point for each node.
    factor = np.linalg.cholesky(shapes.T * weights / weights.sum() @ shapes).T
    return (factor @ gaps).reshape(len(gaps), len(factor), *smooth.shape[1:])


def _products(system: System, one: Floats, other: Floats, cells: Indices | slice) -> Floats:
    """a(one, other) in each cell."""
    regions = system.mesh.regions[cells].repeat(one.shape[1])
    fluxes = system.medium.flux(one.reshape(-1, *one.shape[2:]), regions).reshape(one.shape)
    return np.einsum("encd,encd->e", fluxes, other) * system.mesh.weights[cells].sum(axis=1)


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
