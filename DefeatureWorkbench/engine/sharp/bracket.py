"""Solves for the error on a patch twice: with its rim clamped, and with its rim free.

Under a load, the clamped patch is too stiff and the free one too soft, so their energies bracket
the error's. Under a prescribed value, as on a no-slip wall, the two swap roles.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...model.result import Bounds
from ..arrays import Floats, Mask
from ..defects import Defect
from ..outline import Cutout
from ..solution import Solution, is_trapped
from .patch import Patch

TOLERANCE = 1e-3  # the energy converges with its square
BALANCED = 1e-3  # a resultant below this share of the forces is rounding


@dataclass(frozen=True, eq=False)
class Bracket:
    patch: Patch
    bounds: Bounds
    load: Floats  # ℓ on the patch's nodes
    clamped: Floats
    free: Floats

    @property
    def error(self) -> Floats:
        return np.asarray((self.clamped + self.free) / 2)


def bracket(patch: Patch, solution: Solution, defects: Sequence[Defect]) -> Bracket:
    """The upper bound is infinite if the patch cannot be solved by itself."""
    system, loading = patch.system, solution.loading
    load = np.sum([defect.load(system) for defect in defects], axis=0)
    supported, prescribed = system.supports(loading)
    mismatch = _mismatch(patch, solution, supported, prescribed)
    clamp = supported.copy()
    clamp[patch.rim] = True
    loose = system.loose(loading, supported)

    def respond(fixed: Mask) -> tuple[Floats, float, float]:
        by_load = system.solve(loading, fixed, system.zeros(), load, TOLERANCE)
        by_wall = system.solve(loading, fixed, mismatch, system.zeros(), TOLERANCE)
        return by_load.values + by_wall.values, by_load.energy(loading), by_wall.energy(loading)

    forces = np.abs(load).sum()
    unbalanced = any(
        np.abs(modes.resultant(system.mesh.points[nodes], load[nodes])).max() > BALANCED * forces
        for nodes, modes in loose
    )
    trapped = system.physics.incompressible and len(patch.rim) and is_trapped(system, clamp, mismatch)
    if unbalanced or trapped:
        return Bracket(patch, Bounds(math.inf, 0, math.inf), load, system.zeros(), system.zeros())
    free, soft, loosely_held = respond(system.pinned(supported, loose))
    clamped, stiff, tightly_held = respond(clamp) if len(patch.rim) else (free, soft, loosely_held)
    for nodes, modes in loose:
        # The free solution floats. Lay it where it differs least from the clamped one.
        points = system.mesh.points[nodes]
        free[nodes] -= modes.spread(
            points, np.ones(len(points)), modes.resultant(points, (free - clamped)[nodes])
        )
    lower, upper = sorted([math.sqrt(stiff + loosely_held), math.sqrt(soft + tightly_held)])
    return Bracket(patch, Bounds(math.sqrt(lower * upper), lower, upper), load, clamped, free)


def _mismatch(patch: Patch, solution: Solution, supported: Mask, prescribed: Floats) -> Floats:
    """The error on walls that hold a prescribed value, which the simplified solution ignores."""
    mismatch = patch.system.zeros()
    materials = [material for outline in patch.outlines for material in outline.materials]
    walls = [material.wall for material in materials if isinstance(material, Cutout)]
    held = [wall.points[solution.loading.fixed(wall.origins).any(axis=1)] for wall in walls]
    if any(map(len, held)):
        nodes = patch.nodes_at(np.concatenate(held))
        simplified = solution.field.at(patch.system.mesh.points[nodes]).values
        mismatch[nodes] = supported[nodes] * (prescribed[nodes] - simplified)
    return mismatch
