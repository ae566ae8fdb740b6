"""Solves K u - Bᵀp = f, B u = 0: Stokes flow on Taylor-Hood cells."""

import numpy as np
from scipy import sparse

from ..arrays import Floats, Mask
from ..runtime.lazy import lazy
from .definite import DefiniteSolver
from .direct import Inverse, bytes_of, factorise, restrict
from .krylov import Iterates, minimal_residuals
from .multilevel import Coarse

COMPRESSIBILITY = 1e-8  # lets the factorisation do without pivots; refinement takes it out again


class SaddleSolver(DefiniteSolver):
    """MINRES, with the two-level preconditioner for the velocity and the mass matrix for the pressure.

    The unknown is the pressure over the viscosity, so that both blocks have like sizes.
    In a closed flow the pressure has a mean of zero.
    """

    smallest_iterative = 6000
    speed_up = 1
    jacobi_weight = 2.5  # the pressure drives mostly the finest motions

    def __init__(
        self,
        matrix: sparse.bsr_matrix,
        fixed: Mask,
        coarse: Coarse,
        dimension: int,
        divergence: tuple[sparse.csr_matrix, Floats],
        viscosity: float,
        closed: bool,
    ) -> None:
        super().__init__(matrix, fixed, coarse, dimension)
        self._viscosity = viscosity
        self._closed = closed
        self._divergence, self._mass = (viscosity * part for part in divergence)

    @property
    def nbytes(self) -> int:
        return super().nbytes + bytes_of(self._divergence)

    def solve(self, load: Floats, prescribed: Floats, tolerance: float) -> tuple[Floats, Floats | None]:
        momentum = self._free.ravel() * (load.ravel() - self._forces(prescribed))
        leak = self._balanced(self._divergence @ prescribed.ravel())
        velocity, pressure = self._split(self._invert(np.concatenate([momentum, leak]), tolerance))
        return prescribed + velocity.reshape(load.shape), self._viscosity * self._centred(pressure)

    def _patience(self, unknowns: int) -> int:
        return 5 * super()._patience(unknowns)

    def _is_thin_wall(self) -> bool:
        return False  # a long channel looks like one, and MINRES picks up speed in it

    def _split(self, vector: Floats) -> tuple[Floats, Floats]:
        return vector[: self._free.size], vector[self._free.size :]

    def _centred(self, pressure: Floats) -> Floats:
        return pressure - np.average(pressure, weights=self._mass) if self._closed else pressure

    def _balanced(self, leak: Floats) -> Floats:
        return leak - self._mass * leak.sum() / self._mass.sum() if self._closed else leak

    def _apply(self, vector: Floats) -> Floats:
        velocity, pressure = self._split(vector)
        momentum = self._times(velocity) - self._divergence.T @ self._centred(pressure)
        return np.concatenate([self._free.ravel() * momentum, -self._balanced(self._divergence @ velocity)])

    def _iterates(self, load: Floats) -> Iterates:
        for_velocity = self._precondition

        def precondition(residual: Floats) -> Floats:
            momentum, leak = self._split(residual)
            return np.concatenate([for_velocity(momentum), 8 * leak / self._mass])

        return minimal_residuals(self._apply, precondition, load)

    @lazy
    def _inverse(self) -> Inverse:
        coupling = -self._divergence
        whole = sparse.bmat(
            [[self._matrix, coupling.T], [coupling, sparse.diags(-COMPRESSIBILITY * self._mass)]]
        )
        inverse = factorise(
            restrict(whole, np.concatenate([self._free.ravel(), np.ones(len(self._mass), bool)])),
            is_definite=False,
        )

        size, weights, closed = self._free.size, self._mass, self._closed  # `self` would make a cycle

        def centred_inverse(load: Floats) -> Floats:
            solution = inverse.apply(load)
            if closed:
                solution[size:] -= np.average(solution[size:], weights=weights)
            return solution

        return Inverse(centred_inverse, inverse.nbytes)
