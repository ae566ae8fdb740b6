"""The operators of one mesh in one medium, and their solvers."""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from ...model.errors import ComputationError
from ..arrays import Floats, Indices
from ..geometry.origins import RIM
from ..physics.medium import Medium
from ..runtime.lazy import lazy
from ..runtime.store import Key, Store, digest, nbytes_of
from ..solvers.blocks import block_diagonal, into_frames, out_of_frames
from ..solvers.definite import DefiniteSolver
from ..solvers.direct import Operator, bytes_of
from ..solvers.multilevel import Coarse
from ..solvers.product import product
from ..solvers.saddle import SaddleSolver
from .assembly import divergence, mass, stiffness
from .bisection import bisected
from .constraints import Constraints
from .locate import Locator
from .mesh import Mesh
from .null_space import NullSpace
from .robin import Robin
from .topology import islands, kinks, seams
from .untangle import untangle

# The nodal values and the corners' pressure, from a load, a start that has the fixed values, and a tolerance.
Solve = Callable[[Floats, Floats, float], tuple[Floats, Floats | None]]

BYTES_PER_UNKNOWN = 1100  # of a mesh with its quadratures and its stiffness
SLIVER = 15.0  # a cell's aspect


class System:
    """A mesh with its matrices, which no support or load changes.

    Load cases with the same constraints and Robin terms share a solver. Those, and the points that were
    located, are kept in `store`.
    """

    def __init__(self, mesh: Mesh, medium: Medium, store: Store | None = None) -> None:
        self.mesh = mesh
        self.medium = medium
        self._store = store.branch() if store else Store()

    @property
    def unknowns(self) -> int:
        pressures = self.mesh.corner_count if self.medium.law_type.incompressible else 0
        return len(self.mesh.points) * self.medium.components + pressures

    @property
    def nbytes(self) -> int:
        """About what it takes once it has been solved on, without its solvers."""
        return BYTES_PER_UNKNOWN * self.unknowns

    @lazy
    def stiffness(self) -> sparse.bsr_matrix:
        return stiffness(self.mesh, [law.moduli for law in self.medium.laws])

    @lazy
    def divergence(self) -> tuple[sparse.csr_matrix, Floats]:
        return divergence(self.mesh)

    @lazy
    def locator(self) -> Locator:
        return Locator(self.mesh, self._store.branch())

    @lazy
    def islands(self) -> Indices:
        """For each node, the number of the connected piece that it is in."""
        return islands(self.mesh)

    @lazy
    def inner_corners(self) -> Indices:
        """The nodes on the part's sharp concave edges, and where two regions meet on its skin."""
        real = self.mesh.facet_origins != RIM
        return np.union1d(kinks(self.mesh, real, concave=True), seams(self.mesh, real))

    def bisected(self, cuts: Indices) -> "System":
        """With each cell cut so many times. It is kept, since a load that only scales asks for the same."""

        def make() -> System:
            mesh = bisected(self.mesh, cuts, self.mesh.points[:, :0])[0]
            if not untangle(mesh.points, mesh.cells):
                raise ComputationError("Some finer cells have no volume.")
            return System(mesh, self.medium, self._store)

        return self._store.get(Key(System, digest(cuts)), make, nbytes_of)

    def in_medium(self, medium: Medium) -> "System":
        """The same mesh for another physics."""
        if medium == self.medium:
            return self
        return self._store.get(Key(System, medium), lambda: System(self.mesh, medium, self._store), nbytes_of)

    def mass(self, densities: tuple[float, ...]) -> sparse.csr_matrix:
        """(nodes, nodes), from the density of each region."""
        key, mesh = Key(sparse.csr_matrix, densities), self.mesh
        return self._store.get(key, lambda: mass(mesh, np.array(densities)[mesh.regions]), bytes_of)

    def zeros(self) -> Floats:
        return np.zeros((len(self.mesh.points), self.medium.components))

    def internal_forces(self, values: Floats) -> Floats:
        """The nodal forces that strain the material so."""
        return self._times(values.ravel()).reshape(values.shape)

    def pressure_forces(self, pressure: Floats) -> Floats:
        """The nodal forces that a pressure exerts."""
        return (self.divergence[0].T @ pressure[: self.mesh.corner_count]).reshape(len(pressure), -1)

    def is_closed(self, constraints: Constraints) -> bool:
        """Whether the normal velocity is prescribed all round."""
        mesh = self.mesh
        facets = ~constraints.fixed[mesh.facet_nodes].all(axis=(1, 2))
        nodes = mesh.facet_nodes[facets]
        normals = mesh.boundary[1].normals.reshape(len(facets), 1, -1, mesh.dimension)[facets]
        if constraints.nodal_frames is not None:
            normals = normals @ constraints.nodal_frames[nodes].swapaxes(-1, -2)
        return bool((np.abs(normals) * ~constraints.fixed[nodes][:, :, None]).max(initial=0) < 1e-6)

    def solve_under(self, constraints: Constraints, robin: Robin) -> Solve:
        """The solve with these directions held."""
        key, solver, frames = (
            _key(constraints, robin),
            self.solver(constraints, robin),
            constraints.nodal_frames,
        )

        def solve(load: Floats, start: Floats, tolerance: float) -> tuple[Floats, Floats | None]:
            values, pressure = solver.solve(into_frames(load, frames), into_frames(start, frames), tolerance)
            self._store.reweigh(key)  # a solver builds what it needs as it goes
            return out_of_frames(values, frames), pressure

        return solve

    def solver(self, constraints: Constraints, robin: Robin) -> DefiniteSolver:
        """The linear solver behind `solve_under`. It works in the nodes' frames."""
        has_own_matrix = robin or constraints.nodal_frames is not None
        matrix_bytes = bytes_of(self.stiffness) if has_own_matrix else 0
        return self._store.get(
            _key(constraints, robin),
            lambda: self._new_solver(constraints, robin),
            lambda solver: solver.nbytes + matrix_bytes,
        )

    def _new_solver(self, constraints: Constraints, robin: Robin) -> DefiniteSolver:
        mesh, frames = self.mesh, constraints.nodal_frames
        matrix, linear = self.stiffness, self._linear_stiffness
        if robin:
            block, springs = (self.medium.components,) * 2, robin.matrix(mesh)
            up = sparse.kron(mesh.from_corners, sparse.eye(self.medium.components), "csr")
            matrix, linear = matrix + springs.tobsr(block), linear + (up.T @ springs @ up).tobsr(block)
        corners = mesh.points[: mesh.corner_count]
        corner_frames = None if frames is None else frames[: mesh.corner_count]
        modes = NullSpace.around(corners, self.medium.components).at(corners, corner_frames)
        slivers = np.unique(mesh.cells[mesh.aspects > SLIVER])
        coarse = Coarse(_in_frames(linear, corner_frames), mesh.from_corners, modes, frames, slivers)
        matrix = _in_frames(matrix, frames)
        if not self.medium.law_type.incompressible:
            return DefiniteSolver(matrix, constraints.fixed, coarse, mesh.dimension)
        coupling, lumped = self.divergence
        if frames is not None:
            coupling = coupling @ block_diagonal(frames).T
        viscosity, closed = self.medium.coercivity, self.is_closed(constraints)
        return SaddleSolver(
            matrix, constraints.fixed, coarse, mesh.dimension, (coupling, lumped), viscosity, closed
        )

    @lazy
    def _times(self) -> Operator:
        return product(self.stiffness)

    @lazy
    def _linear_stiffness(self) -> sparse.bsr_matrix:
        return stiffness(self.mesh, [law.moduli for law in self.medium.laws], linear=True)


def _key(constraints: Constraints, robin: Robin) -> Key[DefiniteSolver]:
    frames = None if constraints.nodal_frames is None else digest(constraints.nodal_frames)
    return Key(DefiniteSolver, (digest(np.packbits(constraints.fixed)), robin.digest, frames))


def _in_frames(matrix: sparse.bsr_matrix, frames: Floats | None) -> sparse.bsr_matrix:
    if frames is None:
        return matrix
    turn = block_diagonal(frames)
    return turn @ matrix @ turn.T
