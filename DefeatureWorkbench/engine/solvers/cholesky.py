"""CHOLMOD's factors of a definite matrix, if scikit-sparse is installed."""

import os
from collections.abc import Callable

from scipy import sparse

from ..arrays import Floats

os.environ.setdefault("OMP_WAIT_POLICY", "passive")  # or its idle threads would spin on the other cores
try:
    from sksparse import cholmod
except ImportError:
    cholmod = None

SPEED_UP = 5 if cholmod else 1  # about, over SuperLU


def cholesky(matrix: sparse.csc_matrix) -> Callable[[Floats], Floats] | None:
    """The inverse. None without the library, and if rounding has left the matrix not quite definite."""
    if cholmod is None:
        return None
    try:
        if hasattr(cholmod, "cho_factor"):  # since 0.5
            return cholmod.cho_factor(sparse.csc_array(matrix), supernodal_mode="supernodal").solve
        return cholmod.cholesky(matrix, mode="supernodal")
    except cholmod.CholmodOutOfMemoryError as error:
        raise MemoryError(str(error)) from error
    except cholmod.CholmodError:
        return None


def factor_bytes(matrix: sparse.csc_matrix) -> int:
    """About what a solid's factors take, which the library does not tell."""
    return int(matrix.nnz * matrix.shape[0] ** (1 / 3))
