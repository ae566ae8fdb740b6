"""A copy of a mesh, turned or mirrored. Materials are isotropic, so the original's matrices serve."""

import weakref
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from scipy import sparse

from ..arrays import Floats, Indices
from ..fem.constraints import Constraints
from ..fem.locate import Locator
from ..fem.mesh import Mesh, Places
from ..fem.robin import Robin
from ..fem.samples import Samples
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

    @property
    def inverse(self) -> "Motion":
        return Motion(self.end, self.turn.T, self.start)


@dataclass(frozen=True, eq=False)
class CongruentMesh(Mesh):
    """The mesh of a copy. What is measured on the original is only turned, so `replace` cannot change it."""

    original: Mesh
    motion: Motion

    @classmethod
    def of(cls, original: Mesh, motion: Motion, origins: Indices) -> Self:
        cells = original.cells, original.regions, original.facet_cells, original.facet_sides
        return cls(motion(original.points), *cells, origins, original, motion)

    @lazy
    def from_corners(self) -> sparse.csr_matrix:
        return self.original.from_corners

    @lazy
    def boundary(self) -> tuple[Places, Samples]:
        places, theirs = self.original.boundary
        origins = self.facet_origins.repeat(len(theirs) // len(self.facet_origins))
        samples = Samples(
            self.motion(theirs.points), theirs.weights, theirs.normals @ self.motion.turn, origins
        )
        return replace(places, mesh=weakref.proxy(self)), samples

    @lazy
    def _metric(self) -> tuple[Floats, Floats]:
        inverses, weights = self.original._metric
        return np.einsum("eqij,jk->eqik", inverses, self.motion.turn, optimize=True), weights


class _CongruentLocator(Locator):
    """Looks in the original, which remembers the places for longer than a copy is kept."""

    def __init__(self, mesh: CongruentMesh, original: Locator, store: Store) -> None:
        super().__init__(mesh, store)
        self._original, self._back = original, mesh.motion.inverse

    def places(self, points: Floats) -> Places:
        return replace(self._original.places(self._back(points)), mesh=self.mesh)


class CongruentSystem(System):
    """The operators of a copy: its vectors and constraints are turned back, and the original solves."""

    def __init__(self, mesh: CongruentMesh, original: System, store: Store) -> None:
        super().__init__(mesh, original.medium, store)
        self._copy, self._original = mesh, original
        self._turn = np.ones((1, 1)) if original.medium.law_type.is_scalar else mesh.motion.turn

    @lazy
    def locator(self) -> Locator:
        return _CongruentLocator(self._copy, self._original.locator, self._store.branch())

    @lazy
    def islands(self) -> Indices:
        return self._original.islands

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
        self._original, self._motion, self._faces, self._feature = original, motion, faces, feature

    @property
    def nbytes(self) -> int:
        return super().nbytes // 3  # it has no matrices

    @lazy
    def without(self) -> Submesh:
        return self._like(self._original.without)

    @lazy
    def with_all(self) -> Submesh:
        return self._like(self._original.with_all)

    @lazy
    def cutouts(self) -> Submesh | None:
        theirs = self._original.cutouts
        return theirs and self._like(theirs)

    @lazy
    def _volumes(self) -> Floats:
        return self._original._volumes

    def _like(self, theirs: Submesh) -> Submesh:
        faces = self._faces[theirs.faces]
        mesh = CongruentMesh.of(theirs.system.mesh, self._motion, self.meshed.origins[faces])
        owners = frozenset(int(np.sign(owner)) * self._feature for owner in theirs.owners)
        return Submesh(CongruentSystem(mesh, theirs.system, self.store), theirs.nodes, faces, owners)
