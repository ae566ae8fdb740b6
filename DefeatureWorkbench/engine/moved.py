"""The equations on a copy of a mesh. Materials are isotropic, so the original's solvers serve."""

from typing import NamedTuple

import numpy as np

from .arrays import Floats, Mask
from .equations import Solver
from .fem.mesh import Mesh
from .system import System


class Motion(NamedTuple):
    """A turn or mirroring about one point, which is then carried to another."""

    start: Floats
    turn: Floats  # acts on rows
    end: Floats

    def __call__(self, points: Floats) -> Floats:
        return np.asarray((points - self.start) @ self.turn + self.end)


class MovedSystem(System):
    def __init__(self, mesh: Mesh, original: System, turn: Floats) -> None:
        super().__init__(mesh, original.physics)
        self._original = original
        self._turn = turn if self.physics.components > 1 else np.ones((1, 1))

    def resistance(self, values: Floats) -> Floats:
        return np.asarray(self._original.resistance(values @ self._turn.T) @ self._turn)

    def solver(self, fixed: Mask, film: Floats) -> Solver:
        shares = fixed @ self._turn.T**2
        if (np.abs(shares - shares.round()) > 1e-12).any():  # a held direction is slanted in the original
            return super().solver(fixed, film)
        theirs, turn = self._original.solver(shares > 0.5, film), self._turn

        def solve(load: Floats, prescribed: Floats, tolerance: float) -> tuple[Floats, Floats | None]:
            values, pressure = theirs(load @ turn.T, prescribed @ turn.T, tolerance)
            return np.where(fixed, prescribed, values @ turn), pressure

        return solve
