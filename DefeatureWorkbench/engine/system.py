"""The discrete equations of one mesh, and their solutions."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse

from .arrays import Floats, Mask
from .conditions.loading import Loading
from .fem.assembly import boundary_mass, divergence, stiffness
from .fem.element import EXACT_FOR_STIFFNESS, FINE
from .fem.locate import Locator
from .fem.mesh import Mesh, Places
from .fem.recovery import nodal_gradients
from .fem.samples import Samples
from .fem.topology import islands
from .lazy import lazy
from .physics import Physics
from .physics.modes import Modes
from .solvers.definite import DefiniteSolver
from .solvers.multilevel import Coarse
from .solvers.saddle import SaddleSolver


class System:
    """Load cases with the same film share a matrix, and those with the same supports a solver."""

    def __init__(self, mesh: Mesh, physics: Physics) -> None:
        self.mesh = mesh
        self.physics = physics
        self._solvers: dict[tuple[bytes, bytes], DefiniteSolver] = {}

    @property
    def unknowns(self) -> int:
        return self.zeros().size + self.mesh.corner_count * self.physics.incompressible

    @lazy
    def locate(self) -> Locator:
        return Locator(self.mesh)

    @lazy
    def stiffness(self) -> sparse.bsr_matrix:
        return stiffness(self.mesh, self.physics.flux, self.physics.components)

    @lazy
    def divergence(self) -> tuple[sparse.csr_matrix, Floats]:
        return divergence(self.mesh)

    def zeros(self) -> Floats:
        return np.zeros((len(self.mesh.points), self.physics.components))

    def film(self, loading: Loading) -> Floats:
        return loading.film(self.mesh.boundary[1])

    def pushes(self, pressure: Floats) -> Floats:
        """The nodal forces that a pressure exerts."""
        return np.asarray(self.divergence[0].T @ pressure[: self.mesh.corner_count]).reshape(
            len(pressure), -1
        )

    def load(self, loading: Loading) -> Floats:
        places, samples = self.mesh.boundary
        load = places.load(samples.forces(loading.traction(samples)))
        if loading.source:
            varies = any(isinstance(entry, str) for entry in loading.source)
            places, weights = self.mesh.interior(FINE if varies else EXACT_FOR_STIFFNESS)
            load += places.load(weights[:, None] * loading.body_force(places.points))
        return load

    def supports(self, loading: Loading) -> tuple[Mask, Floats]:
        """Which unknowns are prescribed, and their values."""
        fixed, values = self.zeros() != 0, self.zeros()
        places, samples = self.mesh.boundary
        for support in loading.supports:
            nodes = self.mesh.nodes_on(support.covers(self.mesh.facet_origins))
            normals = np.zeros((len(nodes), self.mesh.dimension))
            if support.kind == "inflow":
                on = support.covers(samples.origins)
                normals = (abs(places.interpolation[on]).T @ samples[on].forces(samples.normals[on]))[nodes]
                normals /= np.linalg.norm(normals, axis=1, keepdims=True)
            held = loading.held_by(support)
            fixed[nodes] |= held
            values[nodes] = np.where(
                held, loading.density(support, self.mesh.points[nodes], normals), values[nodes]
            )
            for face, profile in support.profiles:
                nodes = self.mesh.nodes_on(self.mesh.facet_origins == face)
                values[nodes] *= profile(loading.frame.to_space(self.mesh.points[nodes]))[:, None]
        return fixed, values

    def loose(self, loading: Loading, fixed: Mask) -> list[tuple[Mask, Modes]]:
        """The pieces of the mesh that nothing holds, each with its free modes."""
        places, _ = self.mesh.boundary
        cooled = places.load(self.film(loading)[:, None]) != 0
        found = []
        for island in range(self._islands.max() + 1):
            nodes = self._islands == island
            points = self.mesh.points[nodes]
            modes = Modes.around(self.physics, points).free_of(points, (fixed | cooled)[nodes])
            if len(modes):
                found.append((nodes, modes))
        return found

    def pinned(self, fixed: Mask, loose: list[tuple[Mask, Modes]]) -> Mask:
        """`fixed`, and just enough more to stop the free modes. A balanced load does not feel it."""
        pinned = fixed.copy()
        for nodes, modes in loose:
            corners = np.flatnonzero(nodes[: self.mesh.corner_count])
            motions = modes.at(self.mesh.points[corners]).reshape(-1, len(modes))
            best = linalg.qr(motions.T, mode="r", pivoting=True)[1][: len(modes)]
            node, component = np.divmod(best, self.physics.components)
            pinned[corners[node], component] = True
        return pinned

    def is_closed(self, fixed: Mask) -> bool:
        """Whether the normal velocity is prescribed all round."""
        _, samples = self.mesh.boundary
        free = ~fixed[self.mesh.facet_nodes].all(axis=1)
        leaks = np.abs(samples.normals).reshape(len(free), -1, self.mesh.dimension) * free[:, None]
        return bool(leaks.max() < 1e-6)

    def solve(self, loading: Loading, fixed: Mask, start: "Field", load: Floats, tolerance: float) -> "Field":
        """`start` has the fixed values, and a guess elsewhere. The tolerance is a share of its residual."""
        film = self.film(loading)
        key = (np.packbits(fixed).tobytes(), film.tobytes() if film.any() else b"")
        if key not in self._solvers:
            self._solvers[key] = self._solver(fixed, film)
        if start.pressure is not None:
            load = load + self.pushes(start.pressure)
        values, pressure = self._solvers[key].solve(load, start.values, tolerance)
        if pressure is not None and start.pressure is not None:
            pressure += start.pressure[: len(pressure)]
        return Field(self, values, None if pressure is None else self.mesh.from_corners @ pressure)

    def _solver(self, fixed: Mask, film: Floats) -> DefiniteSolver:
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
    def _linear_stiffness(self) -> sparse.bsr_matrix:
        return stiffness(self.mesh, self.physics.flux, self.physics.components, linear=True)

    @lazy
    def _islands(self) -> Floats:
        return islands(self.mesh)


@dataclass(frozen=True, eq=False)
class Reading:
    """A field at some points."""

    values: Floats
    gradients: Floats
    stresses: Floats  # the flux, pressure included

    def through(self, samples: Samples) -> Floats:
        return np.asarray(np.einsum("ncd,nd->nc", self.stresses, samples.normals))


@dataclass(frozen=True, eq=False)
class Field:
    system: System
    values: Floats  # (nodes, c)
    pressure: Floats | None = None  # (nodes,)

    def read(self, places: Places, gradients: Floats | None = None) -> Reading:
        gradients = places.gradients(self.values) if gradients is None else gradients
        stresses = self.system.physics.flux(gradients)
        if self.pressure is not None:
            stresses -= places.values(self.pressure)[:, None, None] * np.eye(self.system.mesh.dimension)
        return Reading(places.values(self.values), gradients, stresses)

    def at(self, points: Floats) -> Reading:
        return self.read(self.system.locate(points))

    def smoothly_at(self, points: Floats) -> Reading:
        """With the recovered gradients, which depend far less on how the cells happen to lie."""
        places, nodal = self.system.locate(points), self.nodal_gradients
        return self.read(places, places.values(nodal.reshape(len(nodal), -1)).reshape(-1, *nodal.shape[1:]))

    @property
    def largest(self) -> float:
        """The largest temperature, or the length of the longest vector."""
        return float(
            (self.values if self.values.shape[1] == 1 else np.linalg.norm(self.values, axis=1)).max()
        )

    def sampled(self, points: Floats) -> tuple[Floats, Floats | None]:
        """The values and the pressure."""
        places = self.system.locate(points)
        return places.values(self.values), None if self.pressure is None else places.values(self.pressure)

    def forces(self, loading: Loading) -> Floats:
        """The nodal forces that hold it."""
        system = self.system
        forces = np.asarray(system.stiffness @ self.values.ravel()).reshape(self.values.shape)
        if (film := system.film(loading)).any():
            places, samples = system.mesh.boundary
            forces += places.load(samples.forces(film[:, None] * places.values(self.values)))
        return forces if self.pressure is None else forces - system.pushes(self.pressure)

    def energy(self, loading: Loading) -> float:
        """a(u, u), for an error. A film counts with the field's own value."""
        return max(float(np.vdot(self.values, Field(self.system, self.values).forces(loading))), 0.0)

    @lazy
    def cell_gradients(self) -> Floats:
        return self.system.mesh.gradients(self.values)

    @lazy
    def nodal_gradients(self) -> Floats:
        return nodal_gradients(self.system.mesh, self.cell_gradients)
