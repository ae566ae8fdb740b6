"""Solves for the error on a patch twice: with its rim clamped, and with its rim free.

Under a load, the clamped patch is too stiff and the free one too soft, so their energies bracket
the error's. Under a prescribed value, as on a no-slip wall, the two swap roles.
"""

import math
from dataclasses import dataclass

import numpy as np

from ...model.result import Bounds
from ..arrays import Floats, Mask
from ..physics.modes import Modes
from ..solution import is_trapped
from ..system import Field
from .patch import Patch, rim_of
from .residual import Residual

BALANCED = 0.02  # a resultant below this share of the forces comes from their quadrature


@dataclass(frozen=True, eq=False)
class Bracket:
    bounds: Bounds
    error: Floats  # midway between the two solutions
    relaxation: float  # ½ a(e, e) - ℓ(e): how the potential changes from u_d to u
    clamped: Floats
    is_held: bool  # a prescribed value drives some of the error


def bracket(patch: Patch, residual: Residual, tolerance: float) -> Bracket | None:
    """None if the patch cannot be solved by itself."""
    extended = residual.extended
    system, loading, rim = extended.field.system, extended.loading, rim_of(patch.meshes.with_all)
    supported, prescribed = system.supports(loading)
    mismatch = np.where(supported, prescribed - extended.field.values, 0)
    clamp = supported.copy()
    clamp[rim] = True
    loose = system.loose(loading, supported)
    load = _balanced(residual.load, system.mesh.points, loose)
    if load is None or (system.physics.incompressible and len(rim) and is_trapped(system, clamp, mismatch)):
        return None

    def respond(fixed: Mask) -> tuple[Floats, float, float, float]:
        by_load = system.solve(loading, fixed, Field(system, system.zeros()), load, tolerance)
        if not mismatch.any():
            loaded = by_load.energy(loading)
            return by_load.values, loaded, 0.0, -loaded / 2
        # A jump at the wall makes a first residual far above the solution's energy.
        by_wall = system.solve(loading, fixed, Field(system, mismatch), system.zeros(), tolerance / 10)
        loaded, held = by_load.energy(loading), by_wall.energy(loading)
        relaxation = (held - loaded) / 2 - float(np.vdot(load, by_wall.values))
        return by_load.values + by_wall.values, loaded, held, relaxation

    free, soft, loosely_held, freely = on_its_own = respond(system.pinned(supported, loose))
    clamped, stiff, tightly_held, stiffly = respond(clamp) if len(rim) else on_its_own
    for nodes, modes in loose:
        # The free solution floats. Lay it where it differs least from the clamped one.
        points = system.mesh.points[nodes]
        free[nodes] -= modes.fitted(points, (free - clamped)[nodes], np.ones_like(supported[nodes]))
    lower, upper = sorted([math.sqrt(stiff + loosely_held), math.sqrt(soft + tightly_held)])
    bounds, is_held = Bounds(math.sqrt(lower * upper), lower, upper), tightly_held > 1e-6 * stiff
    return Bracket(bounds, (clamped + free) / 2, (freely + stiffly) / 2, clamped, is_held)


def _balanced(load: Floats, points: Floats, loose: list[tuple[Mask, Modes]]) -> Floats | None:
    """A floating patch can carry no net force."""
    load = load.copy()
    for nodes, modes in loose:
        sizes = np.linalg.norm(load[nodes], axis=1)
        stray = modes.resultant(points[nodes], load[nodes])
        if np.abs(stray).max() > BALANCED * sizes.sum():
            return None
        load[nodes] -= sizes[:, None] * modes.spread(points[nodes], sizes, stray)
    return load
