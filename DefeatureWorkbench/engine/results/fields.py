"""A solution for the eye: as a VTU file, and as a coloured skin."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...model.paths import replacing
from ...model.result import Section, Surface
from ..analyses.modal import Modes
from ..analyses.solution import Solution
from ..arrays import Floats, Indices
from ..fem.mesh import Mesh
from ..geometry.origins import NEW
from ..meshing.frame import Frame, completed
from ..physics.law import Shown
from .section import QUARTERS, SIDES, cut_along_flow

MOST_QUARTERED = 8000  # beyond this many triangles, their corners show enough
CREASE = 0.5  # the cosine between two facets
DIGITS, SHAPE_DIGITS = 6, 4


def write_vtu(path: str, solutions: Sequence[Solution]) -> None:
    """With several load cases, each field's name starts with its case's."""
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
    _write(path, mesh, frame, data)


def write_modal_vtu(path: str, modes: Modes, shapes: Floats) -> None:
    """Each shape moves some node by 1."""
    frame = modes.equations.loading.frame
    data = {
        f"mode {number}": _in_space(_of_unit_size(shape), frame) for number, shape in enumerate(shapes, 1)
    }
    _write(path, modes.system.mesh, frame, data)


def _write(path: str, mesh: Mesh, frame: Frame, data: dict[str, Floats]) -> None:
    import meshio  # slow to load, and seldom needed

    cells = [("tetra10" if mesh.dimension == 3 else "triangle6", mesh.cells)]
    with replacing(path) as draft:
        meshio.write(draft, meshio.Mesh(frame.to_space(mesh.points), cells, data), "vtu")


def surface(solution: Solution) -> Surface:
    """The first field of the physics on triangles of the skin, with what else the window draws."""
    mesh, sources, regions = _split(solution.system.mesh)
    shown, frame = _shown(solution, sources, regions)[0], solution.loading.frame
    law, heat = solution.system.medium.law_type, solution.heat
    painted, nodes = _painted(mesh, frame, shown, MOST_QUARTERED)
    vectors = solution.field.values[sources[nodes]]
    return replace(
        painted,
        displacements=_rows(_rounded(vectors @ frame.axes)) if law.has_stress else (),
        section=_section(solution) if law.descriptor.is_flow else None,
        case=solution.loading.name,
        temperatures=tuple(_rounded(heat.field.values[sources[nodes], 0]).tolist()) if heat else (),
    )


def modal_surface(modes: Modes, shapes: Floats, is_full: bool) -> Surface:
    """The skin with each of these shapes on it, and painted by the first."""
    frame, sized = modes.equations.loading.frame, np.array([_of_unit_size(each) for each in shapes])
    shown = Shown("mode shape", "", np.linalg.norm(sized[0], axis=1))
    painted, nodes = _painted(
        modes.system.mesh, frame, shown, min(MOST_QUARTERED, 4 * MOST_QUARTERED // len(shapes))
    )
    moves = np.round(sized[:, nodes] @ frame.axes, SHAPE_DIGITS)
    return replace(painted, modes=tuple(map(_rows, moves)), is_full=is_full)


def _of_unit_size(shape: Floats) -> Floats:
    return shape / np.linalg.norm(shape, axis=1).max()


def _painted(mesh: Mesh, frame: Frame, shown: Shown, most_quartered: int) -> tuple[Surface, Indices]:
    """With the mesh's number for each of its points."""
    skin = mesh.cells if mesh.dimension == 2 else _outward_facets(mesh)
    is_quartered = len(skin) <= most_quartered
    nodes, corners = np.unique(skin[:, QUARTERS] if is_quartered else skin[:, :3], return_inverse=True)
    curves = mesh.facet_nodes if mesh.dimension == 2 else _edges(mesh, skin)
    segments = curves[:, [[0, 2], [2, 1]]] if is_quartered else curves[:, :2]
    painted = Surface(
        shown.name,
        shown.unit,
        points=_rows(_rounded(frame.to_space(mesh.points[nodes]))),
        triangles=_rows(corners.reshape(-1, 3)),
        values=tuple(_rounded(shown.values[nodes]).tolist()),
        edges=_rows(np.searchsorted(nodes, segments.reshape(-1, 2))),
    )
    return painted, nodes


def _section(solution: Solution) -> Section:
    places, triangles = cut_along_flow(solution.system.mesh, solution.field.values)
    points = _rounded(solution.loading.frame.to_space(places.points))
    points, first, numbers = np.unique(points, axis=0, return_index=True, return_inverse=True)
    speeds = np.linalg.norm(places.values(solution.field.values)[first], axis=1)
    return Section(_rows(points), _rows(numbers.ravel()[triangles]), tuple(_rounded(speeds).tolist()))


def _edges(mesh: Mesh, skin: Indices) -> Indices:
    """(n, 3): the ends and the middle of each side at which the skin turns a corner or to another face."""
    sides = skin[:, SIDES].reshape(-1, 3)
    order = np.argsort(sides[:, 2], kind="stable")
    is_shared = np.diff(sides[order, 2]) == 0
    one, other = order[:-1][is_shared], order[1:][is_shared]
    first, second, third = mesh.points[skin[:, :3].T]
    normals = np.cross(second - first, third - first)
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    # Faces that the full part lacks all have one origin, so only their angle tells them apart.
    origins, is_sharp = mesh.facet_origins, (normals[one // 3] * normals[other // 3]).sum(axis=1) < CREASE
    is_edge = (origins[one // 3] != origins[other // 3]) | (is_sharp & (origins[one // 3] == NEW))
    return sides[one[is_edge]]


def _rounded(values: Floats) -> Floats:
    """To a millionth of their range or better, which halves what is stored."""
    span = float(np.ptp(values, axis=0).max()) or 1.0
    return np.round(values, DIGITS - math.floor(math.log10(span)))


def _rows(array: Floats | Indices) -> tuple[Any, ...]:
    return tuple(map(tuple, array.tolist()))


def _split(mesh: Mesh) -> tuple[Mesh, Indices, Indices]:
    """The mesh cut apart between regions, where a stress jumps; and each node's old number and region."""
    nodes, regions = np.empty((2, mesh.region_nodes.max() + 1), dtype=int)
    nodes[mesh.region_nodes], regions[mesh.region_nodes] = mesh.cells, mesh.regions[:, None]
    return replace(mesh, points=mesh.points[nodes], cells=mesh.region_nodes), nodes, regions


def _shown(solution: Solution, nodes: Indices, regions: Indices) -> list[Shown]:
    """The fields at the nodes of the split mesh, given their old numbers and their regions."""
    field = solution.field
    pressure = None if field.pressure is None else field.pressure[nodes] + solution.loading.ambient_pressure
    own = solution.system.medium.fields(field.values[nodes], field.recovered_gradients, pressure, regions)
    return own + (_shown(solution.heat, nodes, regions) if solution.heat else [])


def _in_space(values: Floats, frame: Frame) -> Floats:
    if values.ndim == 3:
        axes = completed(frame.axes)
        return (axes.T @ values @ axes).reshape(-1, 9)
    return values @ frame.axes if values.ndim == 2 else values


def _outward_facets(mesh: Mesh) -> Indices:
    nodes = mesh.facet_nodes
    return np.where(mesh.outward[:, None] > 0, nodes, nodes[:, [0, 2, 1, 5, 4, 3]])
