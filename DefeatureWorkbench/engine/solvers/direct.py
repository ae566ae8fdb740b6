"""Sparse factorisation of a symmetric matrix."""

import atexit
import threading
import weakref
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass
from functools import cache
from queue import SimpleQueue

from scipy import sparse
from scipy.sparse.linalg import SuperLU, splu

from ...model.errors import ComputationError
from ..arrays import Floats, Mask
from .cholesky import cholesky, factor_bytes

SMALLEST_CHOLESKY = 2000  # unknowns; below, SuperLU is as quick, and leaves the interpreter free

Operator = Callable[[Floats], Floats]


@dataclass(frozen=True)
class Inverse:
    """Applies an exact or approximate inverse of a matrix, and knows the memory that this holds."""

    apply: Operator
    nbytes: int


def bytes_of(*matrices: sparse.csr_matrix | sparse.bsr_matrix) -> int:
    return sum(each.data.nbytes + each.indices.nbytes + each.indptr.nbytes for each in matrices)


def factorise(matrix: sparse.spmatrix, is_definite: bool = True) -> Inverse:
    """The inverse of a definite or quasi-definite matrix, which needs no pivoting."""
    columns = sparse.csc_matrix(matrix)
    if is_definite and columns.shape[0] >= SMALLEST_CHOLESKY and (inverse := cholesky(columns)):
        return Inverse(inverse, factor_bytes(columns))
    try:
        return _keeper().factorise(columns)
    except RuntimeError as error:
        if "malloc" in str(error).lower():  # SuperLU's word for some of its lacks of memory
            raise MemoryError(str(error)) from error
        raise ComputationError(
            "The equations have no unique solution. Check that the supports hold every piece of the part."
        ) from error


class _Keeper:
    """One thread makes and frees all factors, since scipy leaks those that another thread frees."""

    def __init__(self) -> None:
        self._factors: dict[Future[None], SuperLU] = {}
        self._tasks: SimpleQueue[tuple[Future[None], sparse.csc_matrix | None] | None] = SimpleQueue()
        thread = threading.Thread(target=self._serve, daemon=True)
        thread.start()
        atexit.register(thread.join)
        atexit.register(self._tasks.put, None)

    def factorise(self, matrix: sparse.csc_matrix) -> Inverse:
        ticket = Future[None]()
        self._tasks.put((ticket, matrix))
        ticket.result()

        def solve(load: Floats) -> Floats:
            return self._factors[ticket].solve(load)

        weakref.finalize(solve, self._tasks.put, (ticket, None))
        return Inverse(solve, 12 * self._factors[ticket].nnz)  # a number and an index each

    def _serve(self) -> None:
        for ticket, matrix in iter(self._tasks.get, None):
            if matrix is None:
                del self._factors[ticket]
                continue
            try:
                options = {"SymmetricMode": True}
                self._factors[ticket] = splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options=options)
                ticket.set_result(None)
            except Exception as error:
                ticket.set_exception(error)
        self._factors.clear()


_keeper = cache(_Keeper)


def restrict(matrix: sparse.spmatrix, free: Mask) -> sparse.spmatrix:
    """The matrix with the rows and columns of fixed unknowns replaced by the identity's."""
    keep = sparse.diags(free.astype(float))
    return keep @ sparse.csr_matrix(matrix) @ keep + sparse.diags((~free).astype(float))
