"""One load case's linear equations on one mesh."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from scipy import linalg

from ..arrays import Floats, Indices, Mask
from ..conditions.loading import Loading
from ..conditions.nodal import constraints_on
from ..fem.assembly import surface_load
from ..fem.constraints import Constraints
from ..fem.field import Field
from ..fem.null_space import NullSpace
from ..fem.system import Solve, System
from ..runtime.lazy import lazy

LEAK = 0.02  # of the flow through the boundary: more than the mesh can account for


class LoosePiece(NamedTuple):
    """A connected piece of a mesh that is not held, or not in every way."""

    nodes: Mask
    modes: NullSpace  # in which it can move


@dataclass(frozen=True, eq=False)
class Equations:
    """a(u, v) + ∫ h u v = F(v) under some constraints, for any load F."""

    system: System
    loading: Loading
    constraints: Constraints
    film: Floats  # h, at the points of `mesh.boundary`

    @classmethod
    def of(cls, system: System, loading: Loading) -> Self:
        """Under the load case's own supports."""
        constraints = constraints_on(system.mesh, loading.supports, system.medium.components)
        return cls(system, loading, constraints, loading.film(system.mesh.boundary[1]))

    @property
    def is_closed(self) -> bool:
        """Whether it is a flow whose normal velocity is prescribed all round."""
        return self.system.medium.law_type.incompressible and self.system.is_closed(self.constraints)

    def clamped(self, nodes: Indices) -> Self:
        """With these nodes held too, at whatever values a solve starts from."""
        return replace(self, constraints=self.constraints.clamped(nodes))

    def solve(self, load: Floats, tolerance: float, start: Field | None = None) -> Field:
        """`start` has the held values, and a guess elsewhere; by default zero.

        The tolerance is a share of the start's residual.
        """
        system = self.system
        start = start or Field(system, system.zeros())
        if start.pressure is not None:
            load = load + system.pressure_forces(start.pressure)
        values, pressure = self._solve(load, start.values, tolerance)
        if pressure is not None and start.pressure is not None:
            pressure += start.pressure[: len(pressure)]
        return Field(system, values, None if pressure is None else system.mesh.from_corners @ pressure)

    def forces(self, values: Floats, pressure: Floats | None = None) -> Floats:
        """The nodal forces that hold a field with these nodal values."""
        mesh, forces = self.system.mesh, self.system.internal_forces(values)
        if self.film.any():
            forces += surface_load(mesh, self.film[:, None] * mesh.boundary[0].values(values))
        return forces if pressure is None else forces - self.system.pressure_forces(pressure)

    def energy(self, error: Floats) -> float:
        """a(e, e) + ∫ h e², of the nodal difference between two solutions."""
        return max(float(np.vdot(error, self.forces(error))), 0.0)

    def loose_pieces(self) -> list[LoosePiece]:
        """The pieces of the mesh that neither the constraints nor a film hold."""
        mesh, islands = self.system.mesh, self.system.islands
        in_film = mesh.nodes_on(self.film.reshape(len(mesh.facet_cells), -1).any(axis=1))
        constraints, found = self.constraints.clamped(in_film), []
        for island in range(islands.max() + 1):
            nodes = islands == island
            points, held = mesh.points[nodes], constraints.at(nodes)
            modes = NullSpace.around(points, self.system.medium.components).free_of(
                points, held.fixed, held.nodal_frames
            )
            if len(modes):
                found.append(LoosePiece(nodes, modes))
        return found

    def grounded(self, pieces: Sequence[LoosePiece]) -> Self:
        """With just enough more held to stop these pieces. A balanced load does not feel it."""
        mesh, fixed = self.system.mesh, self.constraints.fixed.copy()
        for nodes, modes in pieces:
            corners = np.flatnonzero(nodes[: mesh.corner_count])
            # Rounding must not decide between equally good corners, or copies could not share a solver.
            favour = np.linspace(1.001, 1, len(corners))[:, None, None]
            motions = favour * modes.at(mesh.points[corners], self.constraints.at(corners).nodal_frames)
            best = linalg.qr(motions.reshape(-1, len(modes)).T, mode="r", pivoting=True)[1][: len(modes)]
            corner, direction = np.divmod(best, fixed.shape[1])
            fixed[corners[corner], direction] = True
        return replace(self, constraints=replace(self.constraints, fixed=fixed))

    def traps_fluid(self, velocities: Floats) -> bool:
        """Whether these nodal velocities push more into a closed flow than they take out."""
        if not self.is_closed:
            return False
        places, samples = self.system.mesh.boundary
        weighted = samples.forces(places.values(velocities))
        flows = (weighted * samples.normals).sum(axis=1)
        # A sliding wall moves no fluid, but the mesh lets a little through at its ends.
        return abs(flows.sum()) > LEAK * (np.abs(flows).sum() + 0.1 * np.linalg.norm(weighted, axis=1).sum())

    @lazy
    def _solve(self) -> Solve:
        """Held here, so that the solver serves all solves of these equations even if the store drops it."""
        return self.system.solve_under(self.constraints, self.film)
