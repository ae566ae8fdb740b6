"""Solves K u = f, with some unknowns fixed."""

import numpy as np
from scipy import sparse

from ...model.errors import ComputationError
from ..arrays import Floats, Mask
from ..lazy import lazy
from .direct import Operator, factorise, restrict
from .krylov import Iterates, conjugate_gradients
from .multilevel import Coarse, two_level
from .product import product
from .recall import Recall

LARGEST_DIRECT = 400_000  # unknowns of a solid, if iterating fails
MOST_ITERATIONS = 10_000


class DefiniteSolver:
    """Iterates on solids and factorises planar parts, and solids that are too thin to iterate on."""

    smallest_iterative = 1500
    jacobi_weight = 0.45  # evens out the largest eigenvalues of the preconditioner's two parts

    def __init__(self, matrix: sparse.bsr_matrix, fixed: Mask, coarse: Coarse, dimension: int) -> None:
        self.iterations = 0  # of the last solve
        self._matrix = matrix
        self._times = product(matrix)
        self._free = ~fixed
        self._coarse = coarse
        self._recall = Recall(fixed.size)
        self._direct = dimension == 2 or fixed.size < self.smallest_iterative
        self._exact = self._direct or coarse.is_cheap()

    def solve(self, load: Floats, prescribed: Floats, tolerance: float) -> tuple[Floats, Floats | None]:
        """The nodal solution and, if there is one, the pressure at the corners."""
        residual = self._free.ravel() * (load.ravel() - self._forces(prescribed))
        return prescribed + self._invert(residual, tolerance).reshape(load.shape), None

    def _forces(self, values: Floats) -> Floats:
        return self._times(values.ravel()) if values.any() else np.zeros(values.size)

    def _invert(self, load: Floats, tolerance: float) -> Floats:
        if not load.any():
            return np.zeros_like(load)
        solution = self._recall.find(load, tolerance)
        if solution is None:
            solution = self._by_any_means(load, tolerance)
            self._recall.keep(load, tolerance, solution)
        return solution

    def _by_any_means(self, load: Floats, tolerance: float) -> Floats:
        while not self._direct:
            solution = self._converge(self._iterates(load), tolerance, self._patience(len(load)))
            if solution is not None:
                return solution
            if not self._exact and self._coarse.matrix.shape[0] <= LARGEST_DIRECT:
                self._exact = True
                vars(self).pop("_precondition", None)  # another thread may be here too
            elif len(load) <= LARGEST_DIRECT:
                self._direct = True
            else:
                break
        solution = self._converge(self._refinements(load), tolerance, 20) if self._direct else None
        if solution is None:
            raise ComputationError(
                "The solver did not converge. The part may be too thin for this mesh, or barely held. "
                "Try another mesh size, and check the supports."
            )
        return solution

    def _patience(self, unknowns: int) -> int:
        """About as many iterations as the next resort costs."""
        if not self._exact:
            return 200 + unknowns // 2000
        return MOST_ITERATIONS if unknowns > LARGEST_DIRECT else 400 + unknowns // 100

    def _converge(self, iterates: Iterates, tolerance: float, limit: int) -> Floats | None:
        for self.iterations, (solution, residual) in zip(range(1, limit + 1), iterates, strict=False):
            if residual <= tolerance:
                return solution
        return None

    def _refinements(self, load: Floats) -> Iterates:
        """Iterative refinement, which also shows whether the factors are worth anything."""
        solution = self._inverse(load)
        while True:
            correction = self._inverse(load - self._apply(solution))
            solution = solution + correction
            # Rounding leaves about this much in a slender part, and more steps do not remove it.
            change = float(np.linalg.norm(correction) / np.linalg.norm(solution))
            yield solution, 0 if change < 1e-5 else change

    def _iterates(self, load: Floats) -> Iterates:
        return conjugate_gradients(self._apply, self._precondition, load)

    def _apply(self, vector: Floats) -> Floats:
        return np.asarray(self._free.ravel() * self._times(vector))

    @lazy
    def _precondition(self) -> Operator:
        return two_level(self._matrix, self._free, self._coarse, self._exact, self.jacobi_weight)

    @lazy
    def _inverse(self) -> Operator:
        return factorise(restrict(self._matrix, self._free.ravel()))
