"""Solves for the error on a patch twice: with its rim clamped, and with its rim free.

Under a load, the clamped patch is too stiff and the free one too soft, so their energies bracket
the error's. Under a prescribed value, as on a no-slip wall, the two swap roles.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....model.result import Bounds
from ...analyses.equations import Equations
from ...arrays import Floats, Indices
from ...fem.constraints import Constraints
from ...fem.field import Field
from .residual import Residual


@dataclass(frozen=True, eq=False)
class Bracket:
    """The error on one patch, between its solves with a clamped and with a free rim."""

    bounds: Bounds  # of its energy norm
    error: Floats  # at the nodes, midway between the two solutions
    relaxation: float  # ½ a(e, e) - ℓ(e): how the potential changes from u_d to u
    clamped: Floats  # the first solution
    is_held: bool  # a prescribed value drives some of the error


class _Response(NamedTuple):
    """The error under one choice of constraints."""

    values: Floats
    by_load: float  # the energy of the share that the residual drives
    by_walls: float  # and of the share that prescribed values drive
    relaxation: float


def bracket(residual: Residual, rim: Indices, tolerance: float) -> Bracket | None:
    """None if the patch cannot be solved by itself."""
    equations = residual.extended.equations
    points, constraints = equations.system.mesh.points, equations.constraints
    mismatch = constraints.held(constraints.values - residual.extended.field.values)
    with_clamp, loose, load = equations.clamped(rim), residual.loose, residual.load
    if residual.stray is None or (len(rim) and with_clamp.traps_fluid(mismatch)):
        return None
    free = _response(equations.grounded(loose), load, mismatch, tolerance)
    clamped = _response(with_clamp, load, mismatch, tolerance) if len(rim) else free
    for nodes, modes in loose:
        # The free solution floats. Lay it where it differs least from the clamped one.
        gap = (free.values - clamped.values)[nodes]
        free.values[nodes] -= modes.fitted(points[nodes], Constraints(np.ones(gap.shape, dtype=bool), gap))
    lower, upper = sorted(
        [math.sqrt(clamped.by_load + free.by_walls), math.sqrt(free.by_load + clamped.by_walls)]
    )
    return Bracket(
        Bounds(math.sqrt(lower * upper), lower, upper),
        error=(clamped.values + free.values) / 2,
        relaxation=(free.relaxation + clamped.relaxation) / 2,
        clamped=clamped.values,
        is_held=clamped.by_walls > 1e-6 * clamped.by_load,
    )


def _response(equations: Equations, load: Floats, mismatch: Floats, tolerance: float) -> _Response:
    loaded = equations.solve(load, tolerance).values
    by_load = equations.energy(loaded)
    if not mismatch.any():
        return _Response(loaded, by_load, 0.0, -by_load / 2)
    # A jump at the wall makes a first residual far above the solution's energy.
    held = equations.solve(np.zeros_like(load), tolerance / 10, Field(equations.system, mismatch)).values
    by_walls = equations.energy(held)
    return _Response(loaded + held, by_load, by_walls, (by_walls - by_load) / 2 - float(np.vdot(load, held)))
