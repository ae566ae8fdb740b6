"""Batched assembly. The tests hold each matrix against the scikit-fem form that it stands for.

Each matrix is a product Aᵀ B of sparse blocks, which hold one node's values at one cell's
quadrature points. scipy then finds the pattern and adds up the cells in a single pass.
"""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from ..arrays import Floats, Indices
from .element import EXACT_FOR_STIFFNESS, barycentric, rule
from .mesh import Mesh

CHUNK = 50_000  # blocks at a time


def stiffness(
    mesh: Mesh, flux: Callable[[Floats], Floats], components: int, linear: bool = False
) -> sparse.bsr_matrix:
    """∫ flux(∇u) : ∇v, in blocks of one node's components. If `linear`, for the corners' functions alone."""
    d, c = mesh.dimension, components
    slopes = mesh.shape_gradients(np.sqrt(mesh.weights), linear)
    nodes = mesh.corners if linear else mesh.cells
    if c == 1:
        slopes = slopes.reshape(*nodes.shape, -1, 1)
    sampled = _blocks(slopes, nodes)
    products = sampled.T @ sampled  # ∫ ∂ᵢφ ∂ⱼψ, or its trace for a scalar
    law = flux(np.eye(c * d).reshape(-1, c, d)).reshape(c, d, c, d).transpose(3, 1, 2, 0)
    law = law.reshape(d * d, c * c)[: c * c]
    entries = products.data.reshape(-1, c * c)
    for start in range(0, len(entries), CHUNK):
        entries[start : start + CHUNK] = entries[start : start + CHUNK] @ law
    return products


def divergence(mesh: Mesh) -> tuple[sparse.csr_matrix, Floats]:
    """∫ q div v for linear q and quadratic v, and ∫ q: the lumped mass matrix of the pressure."""
    tests = barycentric(rule(mesh.dimension, EXACT_FOR_STIFFNESS)[0]).T * mesh.weights[:, None]
    slopes = mesh.shape_gradients(np.ones_like(mesh.weights))
    matrix = _blocks(tests[..., None], mesh.corners).T @ _blocks(slopes, mesh.cells)
    return matrix.tocsr(), np.bincount(mesh.corners.ravel(), tests.sum(axis=2).ravel())


def boundary_mass(mesh: Mesh, coefficient: Floats) -> sparse.csr_matrix:
    """∫ coefficient u v over the boundary, with the coefficient given at `mesh.boundary`."""
    places, samples = mesh.boundary
    return places.interpolation.T @ sparse.diags(coefficient * samples.weights) @ places.interpolation


def _blocks(values: Floats, nodes: Indices) -> sparse.bsr_matrix:
    """From (cells, nodes, points, columns)."""
    starts = np.arange(0, nodes.size + 1, nodes.shape[1])
    return sparse.bsr_matrix((values.reshape(-1, *values.shape[2:]), nodes.flatten(), starts))
