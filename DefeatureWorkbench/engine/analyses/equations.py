"""One load case's linear equations on one mesh."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy import sparse

from ..arrays import Floats, Indices
from ..conditions.loading import Loading
from ..conditions.nodal import constraints_on, load_on
from ..conditions.pads import Anchor, anchors_on, pad_load
from ..fem.constraints import Constraints
from ..fem.field import Field
from ..fem.robin import Robin
from ..fem.system import Solve, System
from ..runtime.lazy import lazy
from .expansion import expansion_load, free_strain
from .looseness import LoosePiece, afloat, grounded, loose_pieces_of
from .rigid import RigidNodes, rigid_nodes, with_free_motions

LEAK = 0.02  # of the flow through the boundary: more than the mesh can account for


@dataclass(frozen=True, eq=False)
class Equations:
    """a(u, v) + Robin's terms = F(v) under some constraints, for any load F."""

    system: System
    loading: Loading
    constraints: Constraints
    robin: Robin
    anchors: Sequence[Anchor] = ()  # those in `robin`
    bodies: Sequence[RigidNodes] = ()

    @classmethod
    def of(cls, system: System, loading: Loading) -> Self:
        """Under the load case's own supports."""
        mesh, anchors = system.mesh, list(anchors_on(system, loading.pads))
        film = loading.film(mesh.boundary[1]) if loading.films else np.zeros(0)
        rows = sparse.vstack([each.rows for each in anchors], "csr") if anchors else None
        constraints = constraints_on(mesh, loading.supports, system.medium.components)
        bodies = list(rigid_nodes(mesh, loading.supports))
        return cls(system, loading, constraints, Robin(film if film.any() else None, rows), anchors, bodies)

    @lazy
    def strain(self) -> Floats | None:
        """The free thermal strain, as in Field."""
        return free_strain(self.system.mesh, self.loading)

    def load(self) -> Floats:
        """F of the load case itself, on a shape that lacks no feature."""
        system, loading = self.system, self.loading
        load = load_on(system.mesh, loading) + pad_load(system, loading.pads)
        load += expansion_load(system, self.strain)
        return sum((each.forces(system.zeros()) for each in self.anchors), load)

    def start(self, values: Floats, pressure: Floats | None = None) -> Field:
        """The field nearest to these values from which the load case itself can be solved."""
        values = values.copy()
        for body in self.bodies:
            free = replace(body, motions=body.left_by(self.constraints))
            values[body.nodes] = body.given + free.share(values[body.nodes] - body.given)
        return Field(self.system, self.constraints.imposed(values), pressure, self.strain)

    @property
    def is_closed(self) -> bool:
        """Whether it is a flow whose normal velocity is prescribed all round."""
        return self.system.medium.law_type.incompressible and self.system.is_closed(self.constraints)

    def clamped(self, nodes: Indices) -> Self:
        """With these nodes held too, at whatever values a solve starts from."""
        return replace(self, constraints=self.constraints.clamped(nodes))

    def solve(self, load: Floats, tolerance: float, start: Field | None = None) -> Field:
        """The field under a nodal load. `start` has the held values, the thermal strain and a guess.

        The tolerance is a share of the start's residual.
        """
        system = self.system
        start = start or Field(system, system.zeros())
        if start.pressure is not None:
            load = load + system.pressure_forces(start.pressure)
        values, pressure = self._solve(load, start.values, tolerance)
        if pressure is not None and start.pressure is not None:
            pressure += start.pressure[: len(pressure)]
        return Field(
            system, values, None if pressure is None else system.mesh.from_corners @ pressure, start.strain
        )

    def forces(self, values: Floats, pressure: Floats | None = None) -> Floats:
        """The nodal forces that hold a field with these nodal values."""
        forces = self.system.internal_forces(values)
        if self.robin:
            forces += self.robin.forces(self.system.mesh, values)
        return forces if pressure is None else forces - self.system.pressure_forces(pressure)

    def energy(self, error: Floats) -> float:
        """a(e, e) with Robin's terms, of the nodal difference between two solutions."""
        return max(float(np.vdot(error, self.forces(error))), 0.0)

    def loose_pieces(self) -> list[LoosePiece]:
        """The pieces of the mesh that nothing holds, or not in every way."""
        return list(loose_pieces_of(self.system, self.constraints, self.robin, self.bodies))

    def grounded(self, pieces: Sequence[LoosePiece]) -> Self:
        return replace(self, constraints=grounded(self.constraints, self.system.mesh, pieces))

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
        mesh, pieces = self.system.mesh, self.loose_pieces() if self.loading.floats else []
        held = constraints = grounded(self.constraints, mesh, pieces) if pieces else self.constraints
        for body in self.bodies:
            held = held.clamped(body.nodes)
        solve = with_free_motions(
            self.system.solve_under(held, self.robin), self.forces, self.bodies, constraints
        )
        return afloat(solve, mesh, pieces) if pieces else solve
