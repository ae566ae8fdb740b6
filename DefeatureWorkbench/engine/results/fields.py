"""A solution for the eye: as a VTU file, and as a coloured skin."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...model.paths import replacing
from ...model.result import Surface
from ..analyses.solution import Solution
from ..arrays import Floats, Indices
from ..fem.mesh import Mesh
from ..meshing.frame import Frame, completed
from ..physics.law import Shown

QUARTERS = [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]]  # of a quadratic triangle
MOST_QUARTERED = 6000  # beyond this many triangles, their corners show enough


def write_vtu(path: str, solutions: Sequence[Solution]) -> None:
    """With several load cases, each field's name starts with its case's."""
    import meshio  # slow to load, and seldom needed

    (mesh, sources, regions), frame = _split(solutions[0].system.mesh), solutions[0].loading.frame
    data: dict[str, Floats] = {}
    for number, solution in enumerate(solutions, 1):
        # meshio does not escape names.
        name = "".join(c if c.isascii() and c.isalnum() else "_" for c in solution.loading.name)
        prefix = f"{number} {name} " if len(solutions) > 1 else ""
        data |= {
            prefix + shown.name: _in_space(shown.values, frame)
            for shown in _shown(solution, sources, regions)
        }
    cells = [("tetra10" if mesh.dimension == 3 else "triangle6", mesh.cells)]
    with replacing(path) as draft:
        meshio.write(draft, meshio.Mesh(frame.to_space(mesh.points), cells, data), "vtu")


def surface(solution: Solution) -> Surface:
    """The first field of the physics, on triangles of the skin."""
    mesh, sources, regions = _split(solution.system.mesh)
    shown = _shown(solution, sources, regions)[0]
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


def _split(mesh: Mesh) -> tuple[Mesh, Indices, Indices]:
    """The mesh cut apart between regions, where a stress jumps; and each node's old number and region."""
    nodes, regions = np.empty((2, mesh.region_nodes.max() + 1), dtype=int)
    nodes[mesh.region_nodes], regions[mesh.region_nodes] = mesh.cells, mesh.regions[:, None]
    return replace(mesh, points=mesh.points[nodes], cells=mesh.region_nodes), nodes, regions


def _shown(solution: Solution, nodes: Indices, regions: Indices) -> list[Shown]:
    """The fields at the nodes of the split mesh, given their old numbers and their regions."""
    field = solution.field
    pressure = None if field.pressure is None else field.pressure[nodes] + solution.loading.ambient_pressure
    return solution.system.medium.fields(field.values[nodes], field.recovered_gradients, pressure, regions)


def _in_space(values: Floats, frame: Frame) -> Floats:
    if values.ndim == 3:
        axes = completed(frame.axes)
        return (axes.T @ values @ axes).reshape(-1, 9)
    return values @ frame.axes if values.ndim == 2 else values


def _outward_facets(mesh: Mesh) -> Indices:
    nodes = mesh.facet_nodes
    return np.where(mesh.outward[:, None] > 0, nodes, nodes[:, [0, 2, 1, 5, 4, 3]])
