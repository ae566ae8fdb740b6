"""The error of a shape that lacks some features, where one mesh has been solved with and without them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..analyses.expansion import expansion_load, work_per_degree
from ..analyses.solution import Solution
from ..arrays import Floats
from ..discretisation.mesh_pair import MeshPair, Submesh
from ..fem.element import FINE
from ..fem.field import Field
from ..runtime.lazy import lazy

HEAT_TOLERANCE = 1e-4  # of a solve


class Variant(NamedTuple):
    """The part with some of its features, solved."""

    submesh: Submesh
    solution: Solution


@dataclass(frozen=True, eq=False)
class Difference:
    """What putting some features back does. The two solves share most of their mesh error, which cancels."""

    meshes: MeshPair
    before: Variant
    after: Variant

    @lazy
    def heat(self) -> "Difference | None":
        """The same for the temperature, in thermal stress."""
        (source, before), (target, after) = self.before, self.after
        if before.heat is None or after.heat is None:
            return None
        return Difference(self.meshes, Variant(source, before.heat), Variant(target, after.heat))

    @lazy
    def extended(self) -> Field:
        """u_d: the solution without the features, on the shape that has them."""
        source, simplified = self.before
        loading = replace(simplified.loading, temperature=self.heat.extended if self.heat else None)
        return self.meshes.extended(simplified.field, loading, source, self.after.submesh)

    @lazy
    def field(self) -> Field:
        """The error u - u_d."""
        return self.after.solution.field.minus(self.extended)

    @lazy
    def forces(self) -> Floats:
        """The error's nodal forces: ℓ, and a held wall's reactions. They vanish away from the features."""
        full, error = self.after.solution, self.field
        return full.equations.forces(error.values, error.pressure) - expansion_load(full.system, error.strain)

    @lazy
    def energy(self) -> float:
        """The error's norm. Of a thermal strain, only what causes a stress counts."""
        if self.heat is None:
            return math.sqrt(self.after.solution.equations.energy(self.field.values))
        squared = float(np.vdot(self.field.values, self.forces))
        per_degree = work_per_degree(self.field, self.after.solution.loading)
        return math.sqrt(max(squared - float(np.vdot(per_degree, self.heat.field.values)), 0))

    def terms(self, load: Floats, tolerance: float, adjoint: Floats | None = None) -> dict[int, float]:
        """Each feature's term in a load's work on the error.

        Q(e) = ℓ(z), and on a held wall the work of the adjoint's reactions.
        """
        submesh, full = self.after
        adjoint = full.equations.solve(load, tolerance).values if adjoint is None else adjoint
        reactions = full.equations.constraints.held(load - full.equations.forces(adjoint))
        nodal = (self.forces * adjoint + reactions * self.field.values).sum(axis=1)
        return _added(
            self.meshes.sums_by_feature(nodal, submesh), self.through_heat(Field(full.system, adjoint))
        )

    def work(self) -> tuple[dict[int, float], dict[int, float]]:
        """Each feature's term in the error's squared norm, and the part of it that its temperature makes."""
        own = self.meshes.sums_by_feature((self.forces * self.field.values).sum(axis=1), self.after.submesh)
        by_heat = {number: -term for number, term in self.through_heat(self.field).items()}
        return _added(own, by_heat), by_heat

    def through_heat(self, field: Field) -> dict[int, float]:
        """The work of a field's stresses on the expansion that each feature's change of temperature makes."""
        if self.heat is None:
            return {}
        return self.heat.terms(work_per_degree(field, self.after.solution.loading), HEAT_TOLERANCE)

    @property
    def pressure(self) -> float | None:
        """‖p - p_d‖ / √μ, in a flow."""
        if self.field.pressure is None:
            return None
        solution = self.after.solution
        places, weights = solution.system.mesh.interior(FINE)
        gap = places.values(self.field.pressure)
        if solution.equations.is_closed:
            gap -= np.average(gap, weights=weights)
        return math.sqrt(weights @ gap**2 / solution.system.medium.coercivity)


def _added(terms: Mapping[int, float], more: Mapping[int, float]) -> dict[int, float]:
    return {number: term + more.get(number, 0) for number, term in terms.items()}
