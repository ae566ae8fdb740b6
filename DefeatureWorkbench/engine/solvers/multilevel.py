"""A preconditioner for quadratic cells: Jacobi on each node's block, plus a solve on the linear cells.

That solve is exact while it is cheap, and a cycle of smoothed aggregation beyond. A sliver ties its nodes
together so stiffly that Jacobi cannot move them, so those of all slivers are one block.
"""

from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import shortest_path

from ..arrays import Floats, Indices, Mask
from .blocks import block_diagonal, into_frames, invert, out_of_frames
from .cholesky import SPEED_UP
from .direct import Inverse, Operator, bytes_of, factorise
from .product import product

LARGEST_EXACT = 6000  # unknowns
FEW = 0.1  # of the nodes. With more in slivers the part is a thin wall, which has its own resorts
SHEET = 5  # a cut through a sheet has at most this times the root of its unknowns
DAMPING = 1.4  # of a cycle's Jacobi steps, over their largest eigenvalue; they diverge beyond 2
STRETCH = 1.4  # aggregates are too stiff, so each level's correction falls short by about this


class Coarse(NamedTuple):
    """The same equations for piecewise linear functions."""

    matrix: sparse.bsr_matrix
    from_corners: sparse.csr_matrix
    modes: Floats  # (corners, c, modes): the fields without energy
    nodal_frames: Floats | None = None  # (nodes, c, c), if both levels' unknowns are along their rows
    slivers: Indices = np.empty(0, int)  # the nodes of very flat cells, in order

    def down(self) -> Operator:
        """From forces on all nodes (nodes, c) to those on the corners."""
        return partial(_transfer, self.from_corners.T.tocsr(), self.nodal_frames)

    def up(self) -> Operator:
        """From values at the corners to those at all nodes."""
        return partial(_transfer, self.from_corners, self.nodal_frames)

    def is_cheap(self) -> bool:
        """Whether it is better factorised than cycled on."""
        return self.matrix.shape[0] <= SPEED_UP * LARGEST_EXACT or self.is_sheet()

    def is_sheet(self) -> bool:
        """Factors of thin parts stay sparse, and aggregation fails on them."""
        graph = self.from_corners.T @ self.from_corners
        farthest = shortest_path(graph, unweighted=True, indices=0).argmax()
        steps = shortest_path(graph, unweighted=True, indices=farthest)
        widest_cut = np.unique(steps, return_counts=True)[1].max() * self.matrix.blocksize[0]
        return bool(widest_cut <= SHEET * np.sqrt(self.matrix.shape[0]))


def two_level(matrix: sparse.bsr_matrix, free: Mask, coarse: Coarse, weight: float, exact: bool) -> Inverse:
    """`free` is (nodes, c), and `weight` is Jacobi's beside the coarse solve."""
    linear, modes, down, up = coarse.matrix, coarse.modes, coarse.down(), coarse.up()
    free_corners = free[: len(modes)]
    rows = _block_rows(linear)
    blocks = linear.data * _pairs(free_corners[rows], free_corners[linear.indices])
    restricted = sparse.bsr_matrix((blocks, linear.indices.copy(), linear.indptr))
    below = _exact(restricted) if exact else _cycle(restricted, modes * free_corners[:, :, None])
    slivers = coarse.slivers if len(coarse.slivers) <= FEW * len(free) else coarse.slivers[:0]
    single = free.copy()
    single[slivers] = False
    jacobi = block_diagonal(weight * _inverse_blocks(_diagonal_blocks(matrix) * _pairs(single, single)))
    tied = np.flatnonzero(free & ~single)
    together = _exact(_among(matrix, slivers, free) / weight) if len(tied) else None

    def precondition(residual: Floats) -> Floats:
        correction = below.apply((free_corners * down(residual.reshape(free.shape))).ravel())
        smoothed = jacobi @ residual
        if together:
            smoothed[tied] = together.apply(residual[tied])
        return smoothed + (free * up(correction.reshape(free_corners.shape))).ravel()

    nbytes = bytes_of(jacobi, coarse.from_corners) + below.nbytes + (together.nbytes if together else 0)
    return Inverse(precondition, nbytes)


def _among(matrix: sparse.bsr_matrix, nodes: Indices, free: Mask) -> sparse.csr_matrix:
    """The rows and the columns of these nodes' free unknowns."""
    numbers = np.full(len(free), -1)
    numbers[nodes] = np.arange(len(nodes))
    rows, columns = numbers[_block_rows(matrix)], numbers[matrix.indices]
    inside = (rows >= 0) & (columns >= 0)
    starts = np.searchsorted(rows[inside], np.arange(len(nodes) + 1))
    own, used = sparse.bsr_matrix((matrix.data[inside], columns[inside], starts)).tocsr(), free[nodes].ravel()
    return own[used][:, used]


def _transfer(matrix: sparse.csr_matrix, frames: Floats | None, vectors: Floats) -> Floats:
    """Between the levels. Corners are the first nodes, so each level has the first of the frames."""
    if frames is None:
        return matrix @ vectors
    return into_frames(matrix @ out_of_frames(vectors, frames[: len(vectors)]), frames[: matrix.shape[0]])


def _exact(matrix: sparse.bsr_matrix | sparse.csr_matrix) -> Inverse:
    # Fixed unknowns have empty rows. Nothing is restricted to them, so any diagonal will do.
    diagonal = matrix.diagonal()
    return factorise(matrix.tocsr() + sparse.diags(np.where(diagonal > 0, 1e-12 * diagonal, 1)))


def _cycle(matrix: sparse.bsr_matrix, modes: Floats) -> Inverse:
    if matrix.shape[0] <= LARGEST_EXACT:
        return _exact(matrix)
    jacobi = block_diagonal(_inverse_blocks(_diagonal_blocks(matrix)))
    times = product(matrix)
    jacobi *= DAMPING / _largest_eigenvalue(lambda vector: jacobi @ times(vector), matrix.shape[0])
    tentative, coarse_modes = _tentative(_aggregates(matrix), modes)
    smoothed = tentative - jacobi @ (matrix @ tentative)
    transposed = smoothed.T
    below = _cycle(transposed @ (matrix @ smoothed), coarse_modes)
    up, down = product(smoothed), product(transposed)

    def cycle(load: Floats) -> Floats:
        solution = jacobi @ load
        solution += up(STRETCH * below.apply(down(load - times(solution))))
        return solution + jacobi @ (load - times(solution))

    return Inverse(cycle, bytes_of(matrix, jacobi, smoothed, transposed) + below.nbytes)


def _block_rows(matrix: sparse.bsr_matrix) -> Indices:
    return np.arange(len(matrix.indptr) - 1, dtype=matrix.indices.dtype).repeat(np.diff(matrix.indptr))


def _pairs(rows: Mask, columns: Mask) -> Mask:
    return rows[:, :, None] & columns[:, None]


def _diagonal_blocks(matrix: sparse.bsr_matrix) -> Floats:
    blocks = np.zeros((len(matrix.indptr) - 1, *matrix.blocksize))
    found = np.flatnonzero(_block_rows(matrix) == matrix.indices)
    blocks[matrix.indices[found]] = matrix.data[found]
    return blocks


def _inverse_blocks(blocks: Floats) -> Floats:
    """The rows of fixed unknowns are empty, and stay so."""
    used, size = np.einsum("nii->ni", blocks) > 0, blocks.shape[1]
    if size == 1:
        return np.divide(1, blocks, out=np.zeros_like(blocks), where=blocks > 0)
    if size > 3:
        return np.linalg.pinv(blocks, 1e-12, hermitian=True)
    return invert(blocks + np.eye(size) * ~used[:, None])[0] * _pairs(used, used)


def _largest_eigenvalue(apply: Operator, size: int) -> float:
    vector = np.random.default_rng(0).standard_normal(size)
    for _ in range(15):
        vector = apply(vector / np.linalg.norm(vector))
    return float(np.linalg.norm(vector))


def _aggregates(matrix: sparse.bsr_matrix) -> Indices:
    """Each node's aggregate: a node with all its neighbours, and then the leftovers next to them."""
    starts, indices = matrix.indptr.tolist(), matrix.indices
    labels, count = np.full(len(starts) - 1, -1), 0
    for node, (start, stop) in enumerate(pairwise(starts)):
        if labels[node] < 0 and labels[indices[start:stop]].max(initial=-1) < 0:
            labels[indices[start:stop]] = count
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
