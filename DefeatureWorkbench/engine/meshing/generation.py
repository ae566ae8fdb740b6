"""One run of gmsh, as a worker process does it. It loads little else, so that it starts quickly."""

import math
import traceback
from collections import defaultdict
from dataclasses import replace
from typing import Any, NamedTuple

import gmsh
import numpy as np

from ..arrays import Floats, Indices
from ..runtime.workers import serve
from .library import CELL_TYPES, Clash, Unmeshed, empty_model, import_file, node_points, raise_logged_error
from .sizing import Refinement, Sizing, thinned

GROWTH = {2: 0.25, 3: 0.7}  # of the cell size, per distance from a refinement
TETRAHEDRON = 4  # gmsh's number for a straight one
EDGES = np.array([(0, 1), (1, 2), (0, 2), (0, 3), (1, 3), (2, 3)])  # a triangle has the first three
FAILURES = {each.__name__: each for each in (Clash, Unmeshed, MemoryError, RuntimeError)}


class Request(NamedTuple):
    """What gmsh is to mesh, and how."""

    path: str  # of a BREP file
    dimension: int
    options: dict[str, float]
    size: float
    refinements: list[tuple[Floats, float]]  # with their points in space
    local: bool
    keeps_apart: bool  # it first sees to it that no facets cross, which takes long


class Generated(NamedTuple):
    """A mesh in space. gmsh numbers solids and faces in OCCT's order."""

    points: Floats
    solids: list[Indices]  # the quadratic cells of each
    faces: list[Indices]  # the facets of each, of which only the corners count


def main() -> None:
    serve(_answer)


def _answer(task: list[Any]) -> tuple[str, Any]:
    """The name of a failure with its words, or no name and the mesh."""
    try:
        return "", _generated(Request(*task))
    except (Unmeshed, MemoryError) as failure:
        return next(name for name, kind in FAILURES.items() if isinstance(failure, kind)), str(failure)
    except Exception:  # our own fault, and not the shape's
        return RuntimeError.__name__, traceback.format_exc(-1)


def _generated(request: Request) -> Generated:
    dimension = request.dimension
    sizing = Sizing(request.size, tuple(Refinement(*each) for each in request.refinements), request.local)
    with empty_model(request.options | {"AngleToleranceFacetOverlap": 1e-3 if request.keeps_apart else 0.1}):
        import_file(request.path)
        graded = () if sizing.local or dimension == 2 else _along_curves(sizing)
        _refine(replace(sizing, refinements=(*sizing.refinements, *graded)), dimension)
        if request.keeps_apart:
            _part_facets()
        gmsh.model.mesh.generate(dimension)
        raise_logged_error()
        if dimension == 3:
            return _with_middles()
        gmsh.model.mesh.setOrder(2)
        return Generated(node_points(), _elements(2, CELL_TYPES[2], 6), _elements(1, CELL_TYPES[1], 3))


def _part_facets() -> None:
    from .clearances import mesh_faces_apart  # these need scipy, which takes as long to load as all the rest
    from .wedges import open_wedges

    mesh_faces_apart()
    open_wedges()


def _along_curves(sizing: Sizing) -> list[Refinement]:
    """Cells grow away from tight curves. gmsh's own grading would spread them over a whole plate."""
    gmsh.model.mesh.generate(1)
    found = []
    for _, tag in gmsh.model.getEntities(1):
        if gmsh.model.getType(1, tag) != "Line":
            points = gmsh.model.mesh.getNodes(1, tag, includeBoundary=True, returnParametricCoord=False)[1]
            segments = len(gmsh.model.mesh.getElementsByType(1, tag)[0])
            if segments:
                size = max(gmsh.model.occ.getMass(1, tag) / segments, sizing.smallest)
                found.append(Refinement(points.reshape(-1, 3), 1.5 * size))
    gmsh.model.mesh.clear()
    return found


def _refine(sizing: Sizing, dimension: int) -> None:
    # One field serves all refinements of about one size, so their number does not slow each look-up.
    by_size: dict[int, list[Floats]] = defaultdict(list)
    for refinement in sizing.refinements:
        if refinement.size < sizing.size:
            step = round(4 * math.log2(sizing.size / refinement.size))
            by_size[step].append(thinned(refinement.points, refinement.size))
    field, thresholds = gmsh.model.mesh.field, []
    for step, clouds in by_size.items():
        size = sizing.size / 2 ** (step / 4)
        distance, threshold = field.add("Distance"), field.add("Threshold")
        points = np.concatenate(clouds).tolist()
        field.setNumbers(distance, "PointsList", [gmsh.model.geo.addPoint(*point) for point in points])
        reach = size + (sizing.size - size) / GROWTH[dimension]
        numbers = {
            "InField": distance,
            "SizeMin": size,
            "SizeMax": sizing.size,
            "DistMin": size,
            "DistMax": reach,
        }
        for name, value in numbers.items():
            field.setNumber(threshold, name, value)
        thresholds.append(threshold)
    if thresholds:
        gmsh.model.geo.synchronize()
        smallest = field.add("Min")
        field.setNumbers(smallest, "FieldsList", thresholds)
        field.setAsBackgroundMesh(smallest)


def _with_middles() -> Generated:
    """gmsh lays the middle nodes on the faces. It would take several times as long over those inside."""
    corners, solids = node_points(), _elements(3, TETRAHEDRON, 4)
    gmsh.model.mesh.clear(gmsh.model.getEntities(3))
    gmsh.model.mesh.setOrder(2)
    curved, faces = node_points(), _elements(2, CELL_TYPES[2], 6)
    cells = np.concatenate([np.empty((0, 4), int), *solids])
    facets = np.concatenate([np.empty((0, 6), int), *faces])
    ends = np.concatenate([cells[:, EDGES].reshape(-1, 2), facets[:, EDGES[:3]].reshape(-1, 2)])
    keys, edges = np.unique(ends.min(axis=1) * len(corners) + ends.max(axis=1), return_inverse=True)
    middles = sum(corners[end] for end in np.divmod(keys, len(corners))) / 2
    of_cells, of_facets = np.split(edges, [6 * len(cells)])
    middles[of_facets] = curved[facets[:, 3:].ravel()]
    cells = np.hstack([cells, len(corners) + of_cells.reshape(-1, 6)])
    starts = np.cumsum([len(each) for each in solids], dtype=int)
    return Generated(np.vstack([corners, middles]), np.split(cells, starts)[:-1], faces)


def _elements(dimension: int, kind: int, nodes: int) -> list[Indices]:
    found = (gmsh.model.mesh.getElementsByType(kind, tag)[1] for _, tag in gmsh.model.getEntities(dimension))
    return [np.asarray(each, dtype=np.int64).reshape(-1, nodes) for each in found]
