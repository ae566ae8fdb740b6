"""Many small matrices at once: one for each cell, point or node."""

import numpy as np
from scipy import sparse

from ..arrays import Floats


def determinant(matrices: Floats) -> Floats:
    """Of 2×2 or 3×3 matrices."""
    m = np.moveaxis(matrices, (-2, -1), (0, 1))
    return sum(m[0, j] * _cofactor(m, 0, j) for j in range(len(m)))


def invert(matrices: Floats) -> tuple[Floats, Floats]:
    """Inverses and determinants of 2×2 or 3×3 matrices; by cofactors, which beats LAPACK tenfold."""
    m = np.moveaxis(matrices, (-2, -1), (0, 1))
    inverses = np.empty_like(m)
    for i, j in np.ndindex(m.shape[:2]):
        inverses[j, i] = _cofactor(m, i, j)
    determinants = sum(m[0, j] * inverses[j, 0] for j in range(len(m)))
    with np.errstate(divide="ignore", invalid="ignore"):
        inverses /= determinants
    return np.moveaxis(inverses, (0, 1), (-2, -1)), np.asarray(determinants)


def _cofactor(m: Floats, i: int, j: int) -> Floats:
    if len(m) == 2:
        return (-1) ** (i + j) * m[1 - i, 1 - j]
    return m[i - 2, j - 2] * m[i - 1, j - 1] - m[i - 2, j - 1] * m[i - 1, j - 2]


def block_diagonal(blocks: Floats) -> sparse.bsr_matrix:
    starts = np.arange(len(blocks) + 1)
    return sparse.bsr_matrix((np.ascontiguousarray(blocks), starts[:-1], starts))


def into_frames(vectors: Floats, frames: Floats | None) -> Floats:
    """The components of vectors (n, c) along the rows of their frames (n, c, c), if they have any."""
    return vectors if frames is None else np.einsum("nij,nj->ni", frames, vectors)


def out_of_frames(vectors: Floats, frames: Floats | None) -> Floats:
    """The inverse of `into_frames`."""
    return vectors if frames is None else np.einsum("nij,ni->nj", frames, vectors)
