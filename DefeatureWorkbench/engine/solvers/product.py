"""The product of a large matrix with a vector, on two cores. More would only wait for memory."""

import numpy as np
from scipy import sparse

from ..runtime.executor import side_by_side
from .direct import Operator

SMALLEST_SHARED = 2_000_000  # entries


def product(matrix: sparse.bsr_matrix) -> Operator:
    if matrix.nnz < SMALLEST_SHARED:
        return lambda vector: matrix @ vector
    middle = int(np.searchsorted(matrix.indptr, matrix.indptr[-1] // 2))
    top, bottom = _rows(matrix, 0, middle), _rows(matrix, middle, len(matrix.indptr) - 1)

    return lambda vector: np.concatenate(side_by_side(lambda: top @ vector, lambda: bottom @ vector))


def _rows(matrix: sparse.bsr_matrix, start: int, stop: int) -> sparse.bsr_matrix:
    """Rows of blocks. They share the matrix's memory, which the constructor would copy."""
    blocks = slice(matrix.indptr[start], matrix.indptr[stop])
    rows = sparse.bsr_matrix(
        ((stop - start) * matrix.blocksize[0], matrix.shape[1]), blocksize=matrix.blocksize
    )
    rows.data, rows.indices = matrix.data[blocks], matrix.indices[blocks]
    rows.indptr = matrix.indptr[start : stop + 1] - blocks.start
    return rows
