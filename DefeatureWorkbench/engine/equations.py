"""The matrices of one mesh, and their solvers."""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from .arrays import Floats, Mask
from .fem.assembly import boundary_mass, divergence, stiffness
from .fem.mesh import Mesh
from .lazy import lazy
from .physics.base import Physics
from .physics.modes import Modes
from .solvers.definite import DefiniteSolver
from .solvers.direct import Operator
from .solvers.multilevel import Coarse
from .solvers.product import product
from .solvers.saddle import SaddleSolver

Solver = Callable[[Floats, Floats, float], tuple[Floats, Floats | None]]  # as DefiniteSolver.solve


class Equations:
    """Load cases with the same film share a matrix, and those with the same supports a solver."""

    def __init__(self, mesh: Mesh, physics: Physics) -> None:
        self.mesh = mesh
        self.physics = physics
        self._solvers: dict[tuple[bytes, bytes], DefiniteSolver] = {}

    @property
    def unknowns(self) -> int:
        return self.zeros().size + self.mesh.corner_count * self.physics.incompressible

    @lazy
    def stiffness(self) -> sparse.bsr_matrix:
        return stiffness(self.mesh, self.physics.flux, self.physics.components)

    @lazy
    def divergence(self) -> tuple[sparse.csr_matrix, Floats]:
        return divergence(self.mesh)

    def zeros(self) -> Floats:
        return np.zeros((len(self.mesh.points), self.physics.components))

    def resistance(self, values: Floats) -> Floats:
        """The nodal forces that strain the material so."""
        return np.asarray(self._times(values.ravel())).reshape(values.shape)

    def pushes(self, pressure: Floats) -> Floats:
        """The nodal forces that a pressure exerts."""
        return np.asarray(self.divergence[0].T @ pressure[: self.mesh.corner_count]).reshape(
            len(pressure), -1
        )

    def is_closed(self, fixed: Mask) -> bool:
        """Whether the normal velocity is prescribed all round."""
        _, samples = self.mesh.boundary
        free = ~fixed[self.mesh.facet_nodes].all(axis=1)
        leaks = np.abs(samples.normals).reshape(len(free), -1, self.mesh.dimension) * free[:, None]
        return bool(leaks.max() < 1e-6)

    def solver(self, fixed: Mask, film: Floats) -> Solver:
        key = (np.packbits(fixed).tobytes(), film.tobytes() if film.any() else b"")
        if key not in self._solvers:
            self._solvers.setdefault(key, self._new_solver(fixed, film))
        return self._solvers[key].solve

    def _new_solver(self, fixed: Mask, film: Floats) -> DefiniteSolver:
        matrix, linear = self.stiffness, self._linear_stiffness
        if film.any():
            mass, up = boundary_mass(self.mesh, film), self.mesh.from_corners
            matrix, linear = (matrix + mass).tobsr((1, 1)), (linear + up.T @ mass @ up).tobsr((1, 1))
        corners = self.mesh.points[: self.mesh.corner_count]
        coarse = Coarse(linear, self.mesh.from_corners, Modes.around(self.physics, corners).at(corners))
        if self.physics.incompressible:
            viscosity, closed = self.physics.weight, self.is_closed(fixed)
            return SaddleSolver(
                matrix, fixed, coarse, self.mesh.dimension, self.divergence, viscosity, closed
            )
        return DefiniteSolver(matrix, fixed, coarse, self.mesh.dimension)

    @lazy
    def _times(self) -> Operator:
        return product(self.stiffness)

    @lazy
    def _linear_stiffness(self) -> sparse.bsr_matrix:
        return stiffness(self.mesh, self.physics.flux, self.physics.components, linear=True)
