"""The forces that disturb the simplified part as a feature does. Through them, features feel one another."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ...analyses.equations import Equations
from ...arrays import Floats
from ...fem.field import Field
from ...fem.null_space import NullSpace
from ...fem.system import System
from ...meshing.box import Box
from .patch import Patch
from .residual import Residual

TOLERANCE = 1e-2  # of the fill; any smooth one serves


@dataclass(frozen=True, eq=False)
class PointForces:
    """Forces (n, c), or heat, at points (n, d) of the simplified part."""

    points: Floats
    forces: Floats

    def within(self, box: Box) -> Self:
        inside = box.holds(self.points)
        return type(self)(self.points[inside], self.forces[inside])


def nodal_load(system: System, groups: Iterable[PointForces]) -> Floats:
    """The load that these forces put on a mesh."""
    if not (given := [each for each in groups if len(each.points)]):
        return system.zeros()
    places = system.locator.places(np.concatenate([each.points for each in given]))
    return places.load(np.concatenate([each.forces for each in given]))


def polarisation(patch: Patch, residual: Residual, error: Floats) -> PointForces | None:
    """g = K₀ e at the features' nodes, with e continued into their cutouts. So K₀⁻¹ g is e outside them.

    None where forces cannot stand for the features: in a flow, and if they move a support.
    """
    meshes, before, after = patch.meshes, residual.simplified.equations, residual.extended.equations
    without, with_all = meshes.without, meshes.with_all
    shared = np.isin(without.nodes, with_all.nodes)
    held_after = meshes.carried(after.constraints.fixed, with_all, without)
    if before.system.medium.law_type.incompressible or (held_after != before.constraints.fixed)[shared].any():
        return None
    # What the features' nodes carry beyond ℓ is their neighbours' doing, or the solver's.
    foreign = after.constraints.free(after.forces(error) - residual.load)
    forces = before.forces(_filled(patch, before, error)) - meshes.carried(foreign, with_all, without)
    own = meshes.on_features(without)
    points, forces = without.system.mesh.points[own], before.constraints.free(forces)[own]
    # Positive material hands all that it gets to its base. A stray net force would bend the whole part.
    outside, modes = ~np.isin(with_all.nodes, without.nodes), NullSpace.around(points, forces.shape[1])
    left = modes.resultant(with_all.system.mesh.points[outside], foreign[outside])
    return PointForces(points, forces - modes.spread(points, np.ones(len(points)), left))


def _filled(patch: Patch, before: Equations, error: Floats) -> Floats:
    """The error at the nodes of the shape without the features."""
    meshes = patch.meshes
    values = meshes.carried(error, meshes.with_all, meshes.without)
    if not (cutouts := meshes.cutouts):
        return values
    wall, points = np.isin(cutouts.nodes, meshes.with_all.nodes), cutouts.system.mesh.points
    equations = Equations.of(cutouts.system, before.loading).clamped(np.flatnonzero(wall))
    known = replace(equations.constraints, values=meshes.carried(error, meshes.with_all, cutouts))
    start = known.imposed(NullSpace.around(points, error.shape[1]).fitted(points, known))
    fill = equations.solve(np.zeros_like(start), TOLERANCE, Field(cutouts.system, start)).values
    inside = ~np.isin(meshes.without.nodes, meshes.with_all.nodes)
    values[inside] = meshes.carried(fill, cutouts, meshes.without)[inside]
    return values
