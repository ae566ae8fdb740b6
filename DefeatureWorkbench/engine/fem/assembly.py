"""Batched assembly. The tests hold each matrix against the scikit-fem form that it stands for."""

from collections.abc import Callable, Iterator

import numpy as np
from scipy import sparse

from ..arrays import Floats
from .element import EXACT_FOR_STIFFNESS, barycentric, invert, rule
from .mesh import Mesh

CHUNK = 2000  # cells at a time, so that their matrices stay in the processor's cache


def stiffness(mesh: Mesh, flux: Callable[[Floats], Floats], components: int) -> sparse.bsr_matrix:
    """∫ flux(∇u) : ∇v, in blocks of one node's components."""
    d, c = mesh.dimension, components
    pattern = (mesh.incidence.T @ mesh.incidence).tocsr()
    pattern.sort_indices()
    pattern.data = np.arange(pattern.nnz, dtype=np.int32)
    law = (
        flux(np.eye(c * d).reshape(-1, c, d)).reshape(c, d, c, d).transpose(3, 1, 2, 0).reshape(d * d, c * c)
    )
    blocks = np.zeros((pattern.nnz, c * c))
    for chunk, gradients, weights in _chunks(mesh):
        nodes = mesh.cells[chunk]
        count, size = nodes.shape
        flat = gradients.reshape(count, -1, size * d)
        products = (flat.transpose(0, 2, 1) * weights[:, None]) @ flat
        products = products.reshape(count, size, d, size, d).transpose(0, 1, 3, 2, 4).reshape(-1, d * d)
        slots = np.asarray(pattern[nodes.repeat(size, axis=1).ravel(), np.tile(nodes, size).ravel()]).ravel()
        for column, shares in zip(blocks.T, law.T @ products.T, strict=True):
            np.add.at(column, slots, shares)
    return sparse.bsr_matrix((blocks.reshape(-1, c, c), pattern.indices, pattern.indptr))


def divergence(mesh: Mesh) -> tuple[sparse.csr_matrix, Floats]:
    """∫ q div v for linear q and quadratic v, and ∫ q: the lumped mass matrix of the pressure."""
    d = mesh.dimension
    linear = barycentric(rule(d, EXACT_FOR_STIFFNESS)[0])
    entries, mass = [], np.zeros(mesh.corner_count)
    for chunk, gradients, weights in _chunks(mesh):
        tests = linear.T * weights[:, None]
        entries.append((tests @ gradients.reshape(*weights.shape, -1)).ravel())
        np.add.at(mass, mesh.corners[chunk].ravel(), tests.sum(axis=2).ravel())
    unknowns = (d * mesh.cells[:, :, None] + np.arange(d)).reshape(len(mesh.cells), 1, -1).astype(np.int32)
    rows, columns = np.broadcast_arrays(mesh.corners[:, :, None].astype(np.int32), unknowns)
    return sparse.csr_matrix((np.concatenate(entries), (rows.ravel(), columns.ravel()))), mass


def boundary_mass(mesh: Mesh, coefficient: Floats) -> sparse.csr_matrix:
    """∫ coefficient u v over the boundary, with the coefficient given at `mesh.boundary`."""
    places, samples = mesh.boundary
    return places.interpolation.T @ sparse.diags(coefficient * samples.weights) @ places.interpolation


def _chunks(mesh: Mesh) -> Iterator[tuple[slice, Floats, Floats]]:
    """Shape gradients (cells, points, nodes, d) and quadrature weights (cells, points)."""
    local, weights = rule(mesh.dimension, EXACT_FOR_STIFFNESS)
    reference = mesh.element.gradients(local)
    for start in range(0, len(mesh.cells), CHUNK):
        chunk = slice(start, start + CHUNK)
        inverses, determinants = invert(mesh.jacobians(local, chunk))
        yield chunk, reference @ inverses, np.abs(determinants) * weights
