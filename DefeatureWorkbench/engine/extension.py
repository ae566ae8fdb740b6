"""Continues a solution into positive material, which follows it on its base."""

import numpy as np

from .arrays import Floats, Indices
from .conditions.loading import Loading
from .geometry.domain import RIM
from .physics.modes import Modes
from .solution import TOLERANCE, Solution
from .system import Field, System


def extend(system: System, loading: Loading, base: Indices, values: Floats, pressure: Floats | None) -> Field:
    """`values` and `pressure` are given at the nodes of the base."""
    points = system.mesh.points
    fixed, prescribed = system.supports(loading)
    fixed[base], prescribed[base] = True, values
    # A small feature mostly moves rigidly with the part, which would use up the solver's digits.
    start = np.where(
        fixed, prescribed, Modes.around(system.physics, points).fitted(points, prescribed, fixed)
    )
    level = None if pressure is None else np.full(len(points), pressure.mean())
    field = system.solve(loading, fixed, Field(system, start, level), system.load(loading), TOLERANCE)
    if field.pressure is not None and pressure is not None and system.is_closed(fixed):
        return Field(system, field.values, field.pressure + (pressure - field.pressure[base]).mean())
    return field


def extend_from_rim(system: System, solution: Solution) -> Field:
    """For a mesh of its own, whose base is marked as a rim."""
    base = system.mesh.nodes_on(system.mesh.facet_origins == RIM)
    return extend(system, solution.loading, base, *solution.field.sampled(system.mesh.points[base]))
