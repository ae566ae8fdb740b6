"""A solution for the eye: as a VTU file, and as a coloured skin."""

from collections.abc import Sequence

import numpy as np

from ...model.paths import replacing
from ...model.result import Surface
from ..arrays import Floats, Indices
from ..fem.mesh import Mesh
from ..meshing.frame import Frame, completed
from ..physics.base import Shown
from ..solution import Solution

QUARTERS = [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]]  # of a quadratic triangle
MOST_QUARTERED = 6000  # beyond this many triangles, their corners show enough


def write_vtu(path: str, solutions: Sequence[Solution]) -> None:
    """With several load cases, each field's name starts with its case's."""
    import meshio  # slow to load, and seldom needed

    mesh, frame = solutions[0].field.system.mesh, solutions[0].loading.frame
    data: dict[str, Floats] = {}
    for number, solution in enumerate(solutions, 1):
        # meshio does not escape names.
        name = "".join(c if c.isascii() and c.isalnum() else "_" for c in solution.loading.name)
        prefix = f"{number} {name} " if len(solutions) > 1 else ""
        data |= {prefix + shown.name: _in_space(shown.values, frame) for shown in _shown(solution)}
    cells = [("tetra10" if mesh.dimension == 3 else "triangle6", mesh.cells)]
    with replacing(path) as draft:
        meshio.write(draft, meshio.Mesh(frame.to_space(mesh.points), cells, data), "vtu")


def surface(solution: Solution) -> Surface:
    mesh, shown = solution.field.system.mesh, _shown(solution)[0]
    skin = mesh.cells if mesh.dimension == 2 else _outward_facets(mesh)
    triangles = skin[:, QUARTERS] if len(skin) <= MOST_QUARTERED else skin[:, :3]
    nodes, corners = np.unique(triangles, return_inverse=True)
    return Surface(
        shown.name,
        shown.unit,
        points=tuple(map(tuple, solution.loading.frame.to_space(mesh.points[nodes]).tolist())),
        triangles=tuple(map(tuple, corners.reshape(-1, 3).tolist())),
        values=tuple(shown.values[nodes].tolist()),
    )


def _shown(solution: Solution) -> list[Shown]:
    field = solution.field
    pressure = None if field.pressure is None else field.pressure + solution.loading.ambient_pressure
    return field.system.physics.fields(field.values, field.nodal_gradients, pressure)


def _in_space(values: Floats, frame: Frame) -> Floats:
    if values.ndim == 3:
        axes = completed(frame.axes)
        return np.asarray(axes.T @ values @ axes).reshape(-1, 9)
    return values @ frame.axes if values.ndim == 2 else values


def _outward_facets(mesh: Mesh) -> Indices:
    nodes = mesh.facet_nodes
    return np.where(mesh.outward[:, None] > 0, nodes, nodes[:, [0, 2, 1, 5, 4, 3]])
