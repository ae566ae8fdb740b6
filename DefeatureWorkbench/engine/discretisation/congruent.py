"""A copy of a mesh, turned or mirrored. Materials are isotropic, so the original's matrices serve."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..arrays import Floats, Indices, Mask
from ..fem.constraints import Constraints
from ..fem.mesh import Mesh
from ..fem.robin import Robin
from ..fem.system import Solve, System
from ..runtime.lazy import lazy
from ..runtime.store import Store
from .mesh_pair import MeshPair, Submesh


class Motion(NamedTuple):
    """A turn or mirroring about one point, which is then carried to another."""

    start: Floats
    turn: Floats  # acts on rows
    end: Floats

    def __call__(self, points: Floats) -> Floats:
        return (points - self.start) @ self.turn + self.end


class CongruentSystem(System):
    """The operators of a copy: its vectors and constraints are turned back, and the original solves."""

    def __init__(self, mesh: Mesh, original: System, turn: Floats, store: Store) -> None:
        super().__init__(mesh, original.medium, store)
        self._original = original
        self._turn = np.ones((1, 1)) if original.medium.law_type.is_scalar else turn

    def internal_forces(self, values: Floats) -> Floats:
        return self._original.internal_forces(values @ self._turn.T) @ self._turn

    def mass(self, densities: tuple[float, ...]) -> sparse.csr_matrix:
        return self._original.mass(densities)

    def solve_under(self, constraints: Constraints, robin: Robin) -> Solve:
        turn = self._turn
        theirs = self._original.solve_under(constraints.turned(turn.T), robin.turned(turn.T))

        def solve(load: Floats, start: Floats, tolerance: float) -> tuple[Floats, Floats | None]:
            values, pressure = theirs(load @ turn.T, start @ turn.T, tolerance)
            return constraints.where(start, values @ turn), pressure

        return solve


class CongruentPair(MeshPair):
    """The mesh pair around a copy of another pair's only feature."""

    def __init__(
        self, original: MeshPair, motion: Motion, faces: Indices, origins: Indices, feature: int
    ) -> None:
        """`faces` has the copy's face for each of the original's, and `origins` has those of its own."""
        theirs = original.meshed
        meshed = replace(theirs, points=motion(theirs.points), faces=faces[theirs.faces], origins=origins)
        super().__init__(meshed, np.sign(original.owners) * feature, original.medium, original.store)
        self._original, self._turn = original, motion.turn

    @property
    def nbytes(self) -> int:
        return super().nbytes // 3  # it has no matrices

    @lazy
    def without(self) -> Submesh:
        return self._like(self._original.without, self.owners <= 0)

    @lazy
    def with_all(self) -> Submesh:
        return self._like(self._original.with_all, self.owners >= 0)

    @lazy
    def cutouts(self) -> Submesh | None:
        theirs = self._original.cutouts
        return theirs and self._like(theirs, self.owners < 0)

    def _like(self, theirs: Submesh, chosen: Mask) -> Submesh:
        own = self._submesh(chosen)
        return replace(own, system=CongruentSystem(own.system.mesh, theirs.system, self._turn, self.store))
