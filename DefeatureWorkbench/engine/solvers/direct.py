"""Sparse factorisation of a symmetric matrix."""

from collections.abc import Callable

from scipy import sparse
from scipy.sparse.linalg import splu

from ...model.errors import ComputationError
from ..arrays import Floats, Mask

Operator = Callable[[Floats], Floats]


def factorise(matrix: sparse.spmatrix) -> Operator:
    """The inverse of a definite or quasi-definite matrix, which needs no pivoting."""
    options = {"SymmetricMode": True}
    try:
        factor = splu(sparse.csc_matrix(matrix), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options=options)
    except RuntimeError as error:
        raise ComputationError(
            "The equations have no unique solution. Check that the supports hold every piece of the part."
        ) from error
    solve: Operator = factor.solve
    return solve


def restrict(matrix: sparse.spmatrix, free: Mask) -> sparse.spmatrix:
    """The matrix with the rows and columns of fixed unknowns replaced by the identity's."""
    keep = sparse.diags(free.astype(float))
    return keep @ sparse.csr_matrix(matrix) @ keep + sparse.diags((~free).astype(float))
