"""A preconditioner for quadratic cells: Jacobi, plus a solve on the linear cells.

That solve is exact while it is cheap, and a cycle of smoothed aggregation beyond.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import shortest_path

from ..arrays import Floats, Indices, Mask
from .direct import Operator, factorise

LARGEST_EXACT = 6000  # unknowns
SHEET = 5  # a cut through a sheet has at most this times the root of its unknowns


class Coarse(NamedTuple):
    """The same equations for piecewise linear functions."""

    matrix: sparse.bsr_matrix
    from_corners: sparse.csr_matrix
    modes: Floats  # (corners, c, modes): the fields without energy

    def is_cheap(self) -> bool:
        """Whether it is small or thin. Factors of thin parts stay sparse, and aggregation fails on them."""
        size = self.matrix.shape[0]
        if size <= LARGEST_EXACT:
            return True
        graph = self.from_corners.T @ self.from_corners
        farthest = shortest_path(graph, unweighted=True, indices=0).argmax()
        steps = shortest_path(graph, unweighted=True, indices=farthest)
        widest_cut = np.unique(steps, return_counts=True)[1].max() * self.matrix.blocksize[0]
        return bool(widest_cut <= SHEET * np.sqrt(size))


def two_level(matrix: sparse.bsr_matrix, free: Mask, coarse: Coarse, exact: bool) -> Operator:
    """`free` is (nodes, c)."""
    linear, up, modes = coarse
    down, free_corners = up.T.tocsr(), free[: len(modes)]
    rows = np.arange(len(modes)).repeat(np.diff(linear.indptr))
    blocks = linear.data * free_corners[rows, :, None] * free_corners[linear.indices, None]
    restricted = sparse.bsr_matrix((blocks, linear.indices.copy(), linear.indptr))
    solve_coarse = _exact(restricted) if exact else _cycle(restricted, modes * free_corners[:, :, None])
    jacobi = free.ravel() / matrix.diagonal()

    def precondition(residual: Floats) -> Floats:
        correction = solve_coarse((free_corners * (down @ residual.reshape(free.shape))).ravel())
        return np.asarray(jacobi * residual + (free * (up @ correction.reshape(free_corners.shape))).ravel())

    return precondition


def _exact(matrix: sparse.bsr_matrix) -> Operator:
    # Fixed unknowns have empty rows. Nothing is restricted to them, so any diagonal will do.
    diagonal = matrix.diagonal()
    return factorise(matrix.tocsr() + sparse.diags(np.where(diagonal > 0, 1e-12 * diagonal, 1)))


def _cycle(matrix: sparse.bsr_matrix, modes: Floats) -> Operator:
    if matrix.shape[0] <= LARGEST_EXACT:
        return _exact(matrix)
    diagonal = matrix.diagonal()
    inverse = np.divide(1, diagonal, out=np.zeros_like(diagonal), where=diagonal > 0)
    rows = matrix.tocsr()
    damping = inverse * 4 / (3 * _largest_eigenvalue(rows, inverse))
    tentative, coarse_modes = _tentative(_aggregates(matrix), modes)
    smoothing = matrix @ tentative
    smoothing.data *= damping.reshape(len(modes), -1).repeat(np.diff(smoothing.indptr), axis=0)[:, :, None]
    up = tentative - smoothing
    solve_coarse = _cycle(up.T @ (matrix @ up), coarse_modes)
    up = up.tocsr()

    def cycle(load: Floats) -> Floats:
        solution = damping * load
        solution += up @ solve_coarse(up.T @ (load - rows @ solution))
        return np.asarray(solution + damping * (load - rows @ solution))

    return cycle


def _largest_eigenvalue(matrix: sparse.csr_matrix, inverse_diagonal: Floats) -> float:
    vector = np.random.default_rng(0).standard_normal(matrix.shape[0])
    for _ in range(15):
        vector = inverse_diagonal * (matrix @ (vector / np.linalg.norm(vector)))
    return float(np.linalg.norm(vector))


def _aggregates(matrix: sparse.bsr_matrix) -> Indices:
    """Each node's aggregate: a node with all its neighbours, and then the leftovers next to them."""
    labels = np.full(len(matrix.indptr) - 1, -1)
    count = 0
    for neighbours in np.split(matrix.indices, matrix.indptr[1:-1]):
        if labels[neighbours].max(initial=-1) < 0:
            labels[neighbours] = count
            count += 1
    nearby = np.maximum.reduceat(np.append(labels[matrix.indices], 0), matrix.indptr[:-1])
    return np.unique(np.where(labels < 0, nearby, labels), return_inverse=True)[1]


def _tentative(labels: Indices, modes: Floats) -> tuple[sparse.bsr_matrix, Floats]:
    """The modes, orthonormal on each aggregate, and their coefficients in that basis."""
    count, size = labels.max() + 1, modes.shape[2]
    grams = np.zeros((count, size, size))
    np.add.at(grams, labels, modes.transpose(0, 2, 1) @ modes)
    squares, vectors = np.linalg.eigh(grams)
    lengths = np.sqrt(np.where(squares > 1e-12 * squares[:, -1:], squares, 0))
    scales = np.divide(1, lengths, out=np.zeros_like(lengths), where=lengths > 0)
    blocks = modes @ (vectors * scales[:, None])[labels]
    tentative = sparse.bsr_matrix((blocks, labels, np.arange(len(labels) + 1)))
    return tentative, lengths[:, :, None] * vectors.transpose(0, 2, 1)
