"""A mesh under supports and loads, and the fields on it."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg

from .arrays import Floats, Indices, Mask
from .conditions.loading import Loading
from .equations import Equations
from .fem.element import EXACT_FOR_STIFFNESS, FINE
from .fem.locate import Locator
from .fem.mesh import Places
from .fem.recovery import nodal_gradients
from .fem.samples import Samples
from .fem.topology import islands, kinks
from .geometry.domain import RIM
from .lazy import lazy
from .physics.modes import Modes


class System(Equations):
    @lazy
    def locate(self) -> Locator:
        return Locator(self.mesh)

    @lazy
    def inner_corners(self) -> Indices:
        return kinks(self.mesh, self.mesh.facet_origins != RIM, concave=True)

    def film(self, loading: Loading) -> Floats:
        return loading.film(self.mesh.boundary[1])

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
            # Rounding must not decide between equally good corners, or copies could not share a solver.
            favour = np.linspace(1.001, 1, len(corners))[:, None, None]
            motions = (favour * modes.at(self.mesh.points[corners])).reshape(-1, len(modes))
            best = linalg.qr(motions.T, mode="r", pivoting=True)[1][: len(modes)]
            node, component = np.divmod(best, self.physics.components)
            pinned[corners[node], component] = True
        return pinned

    def solve(self, loading: Loading, fixed: Mask, start: "Field", load: Floats, tolerance: float) -> "Field":
        """`start` has the fixed values, and a guess elsewhere. The tolerance is a share of its residual."""
        if start.pressure is not None:
            load = load + self.pushes(start.pressure)
        values, pressure = self.solver(fixed, self.film(loading))(load, start.values, tolerance)
        if pressure is not None and start.pressure is not None:
            pressure += start.pressure[: len(pressure)]
        return Field(self, values, None if pressure is None else self.mesh.from_corners @ pressure)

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
        forces = system.resistance(self.values)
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
