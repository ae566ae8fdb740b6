"""Solves K u = f, with some unknowns fixed."""

import logging
import math
from itertools import islice

import numpy as np
from scipy import sparse

from ...model.errors import ComputationError
from ..arrays import Floats, Mask
from ..runtime.lazy import lazy
from .cholesky import SPEED_UP
from .direct import Inverse, Operator, factorise, restrict
from .krylov import Iterates, conjugate_gradients
from .multilevel import Coarse, two_level
from .product import product
from .recall import Recall

LARGEST_DIRECT = 400_000  # unknowns of a solid, if iterating fails
MOST_ITERATIONS = 10_000
PRECONDITIONING, BRISK = 0.1, 25  # the tolerance of such a solve, and the iterations that it may take
SETTLED = 1e-5  # a refinement's change, over the solution
ROUGHEST = 1e-3  # what rounding may leave of it. A foil is then a few times this from beam theory

_log = logging.getLogger(__name__)


class DefiniteSolver:
    """Iterates on solids and factorises planar parts, and solids that are too thin to iterate on."""

    smallest_iterative = 1500
    speed_up = SPEED_UP  # of its factors, over SuperLU's
    jacobi_weight = 0.45  # evens out the largest eigenvalues of the preconditioner's two parts

    def __init__(self, matrix: sparse.bsr_matrix, fixed: Mask, coarse: Coarse, dimension: int) -> None:
        self.iterations = 0  # of the last solve
        self._matrix = matrix
        self._times = product(matrix)
        self._free = ~fixed
        self._coarse = coarse
        self._recall = Recall(fixed.size)
        self._direct = dimension == 2 or fixed.size < self.smallest_iterative
        self._delay = 0  # iterations that its rough solves have taken beyond the usual
        self._exact = self._direct or coarse.is_cheap()

    @property
    def nbytes(self) -> int:
        """The memory of what it has built and remembered so far, without the matrix that it was given."""
        built = (each for each in list(vars(self).values()) if isinstance(each, Inverse))
        return (
            self._free.nbytes
            + self._coarse.modes.nbytes
            + self._recall.nbytes
            + sum(each.nbytes for each in built)
        )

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
            was_exact = self._exact  # another thread may move on meanwhile
            solution, count = self._iterated(load, tolerance)
            self.iterations = count
            if solution is not None:
                if tolerance >= PRECONDITIONING:
                    self._weigh_delay(count, len(load))
                return solution
            _log.debug("No convergence in %d iterations on %d unknowns", count, len(load))
            if not was_exact and self._coarse.matrix.shape[0] <= LARGEST_DIRECT:
                self._exact = True
            elif len(load) <= LARGEST_DIRECT:
                self._direct = True
            else:
                break
        solution = self._refined(load, tolerance) if self._direct else None
        if solution is None:
            raise ComputationError(
                "The solver did not converge. The part may be too thin for this mesh, or barely held. "
                "Try another mesh size, and check the supports."
            )
        return solution

    def _weigh_delay(self, iterations: int, unknowns: int) -> None:
        """An eigensolver asks for dozens of rough solves, so slow ones soon pay for the next resort."""
        self._delay += max(iterations - BRISK, 0)
        if self._delay > self._patience(unknowns) / 4:
            self._delay, self._direct = 0, self._direct or self._is_thin_wall()
            self._exact |= self._coarse.matrix.shape[0] <= LARGEST_DIRECT / 10

    def _patience(self, unknowns: int) -> int:
        """About as many iterations as the next resort costs."""
        if not self._exact:
            return 200 + unknowns // 2000
        return (
            MOST_ITERATIONS if unknowns > LARGEST_DIRECT else 300 + (100 + unknowns // 100) // self.speed_up
        )

    def _iterated(self, load: Floats, tolerance: float) -> tuple[Floats | None, int]:
        """The solution, if it converges, and the number of iterations."""
        limit, least = self._patience(len(load)), [1.0]
        for solution, residual in islice(self._iterates(load), limit):
            if residual <= tolerance:
                return solution, len(least)
            least.append(min(least[-1], residual))
            # A thin wall slows the iteration down and makes factors cheap.
            if len(least) % 100 == 0 and _forecast(least, tolerance) > limit / 2 and self._is_thin_wall():
                break
        return None, len(least) - 1

    def _is_thin_wall(self) -> bool:
        return self._exact and self._free.size <= LARGEST_DIRECT and self._coarse.is_sheet()

    def _refined(self, load: Floats, tolerance: float) -> Floats | None:
        """Iterative refinement, which also shows whether the factors are worth anything."""
        solution, changes = self._inverse.apply(load), []
        for self.iterations in range(1, 21):
            correction = self._inverse.apply(load - self._apply(solution))
            solution = solution + correction
            changes.append(np.linalg.norm(correction) / np.linalg.norm(solution))
            # In a slender part, more steps do not remove what rounding leaves.
            has_stalled = len(changes) >= 4 and changes[-1] > changes[-4] / 8
            if changes[-1] < max(SETTLED, tolerance) or (has_stalled and np.max(changes[-4:]) < ROUGHEST):
                return solution
        return None

    def _iterates(self, load: Floats) -> Iterates:
        return conjugate_gradients(self._apply, self._precondition, load)

    def _apply(self, vector: Floats) -> Floats:
        return self._free.ravel() * self._times(vector)

    @property
    def _precondition(self) -> Operator:
        return (self._with_exact_solve if self._exact else self._with_cycle).apply

    @lazy
    def _with_cycle(self) -> Inverse:
        return two_level(self._matrix, self._free, self._coarse, self.jacobi_weight, exact=False)

    @lazy
    def _with_exact_solve(self) -> Inverse:
        return two_level(self._matrix, self._free, self._coarse, self.jacobi_weight, exact=True)

    @lazy
    def _inverse(self) -> Inverse:
        return factorise(restrict(self._matrix, self._free.ravel()))


def _forecast(residuals: list[float], tolerance: float) -> float:
    """How many iterations it takes in all, at the pace of the latter half so far."""
    count = len(residuals)
    pace = math.log(residuals[count // 2] / residuals[-1]) / (count / 2)
    return count + math.log(residuals[-1] / tolerance) / pace if pace > 0 else math.inf
