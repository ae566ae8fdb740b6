"""Continues a solution into positive material, which follows it on its base."""

from dataclasses import replace

import numpy as np

from ..arrays import Floats, Indices
from ..conditions.loading import Loading
from ..fem.field import Field
from ..fem.mesh import Mesh
from ..fem.null_space import NullSpace
from ..fem.system import System
from ..geometry.origins import RIM
from .equations import Equations
from .solution import Solution
from .static import TOLERANCE


def extend(system: System, loading: Loading, base: Indices, values: Floats, pressure: Floats | None) -> Field:
    """The field in the material's mesh that has these values and this pressure at the nodes of the base."""
    equations, points = Equations.of(system, loading).clamped(base), system.mesh.points
    prescribed = equations.constraints.values.copy()
    prescribed[base] = values
    known = replace(equations.constraints, values=prescribed)
    # A small feature mostly moves rigidly with the part, which would use up the solver's digits.
    start = known.imposed(NullSpace.around(points, system.medium.components).fitted(points, known))
    level = None if pressure is None else np.full(len(points), pressure.mean())
    field = equations.solve(equations.load(), TOLERANCE, Field(system, start, level, equations.strain))
    if field.pressure is not None and pressure is not None and equations.is_closed:
        return replace(field, pressure=field.pressure + (pressure - field.pressure[base]).mean())
    return field


def extend_from_rim(mesh: Mesh, solution: Solution) -> Field:
    """The same for a mesh that shares no nodes with the solution's, and whose base is marked as a rim."""
    system, base = System(mesh, solution.system.medium), mesh.nodes_on(mesh.facet_origins == RIM)
    return extend(system, solution.loading, base, *solution.field.sampled(mesh.points[base]))
