"""gmsh, with second tries for real geometry."""

import logging
import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import gmsh
import numpy as np
from scipy.spatial import cKDTree

from ...model.errors import ComputationError
from ..arrays import Floats, Indices
from ..fem.topology import Complex
from ..fem.untangle import untangle
from ..geometry.domain import Domain
from ..geometry.shapes.brep import write_brep
from ..geometry.shapes.repair import repaired
from .clearances import mesh_faces_apart
from .frame import Frame
from .library import Clash, Unmeshed, empty_model, import_brep, node_points, raise_logged_error
from .rods import least_cell
from .sizing import Refinement, Sizing, thinned
from .wedges import open_wedges

CELLS_PER_TURN = 12
GROWTH = {2: 0.25, 3: 0.7}  # of the cell size, per distance from a refinement
TINY = 0.02  # of the finest cells: an edge or a gap that a repair closes
CELL_TYPES = {1: 8, 2: 9, 3: 11}  # gmsh's numbers for quadratic lines, triangles and tetrahedra
NODE_ORDER = {1: [0, 1, 2], 2: [0, 1, 2, 3, 4, 5], 3: [0, 1, 2, 3, 4, 5, 6, 7, 9, 8]}
OPTIONS = {
    "Algorithm3D": 1,
    "LcIntegrationPrecision": 1e-3,
    "MaxRetries": 3,  # each doubles the nodes on curves that cross in a face, and ten can take hours
    "MinimumCirclePoints": 6,
    "MinimumCurvePoints": 3,
    "Renumber": 0,
}

FRONTAL, MESH_ADAPT, DELAUNAY = 6, 1, 5
# Each try: the surface algorithm, then factors on the size, on the cells per turn and on the smallest size.
TRIES = ((FRONTAL, 1, 1, 1), (MESH_ADAPT, 0.9, 1.5, 0.3), (DELAUNAY, 0.6, 2.5, 0.05))

# Gives the context in which gmsh does its long step, which leaves the interpreter free for other work.
SideWork = Callable[[], AbstractContextManager[None]]

_log = logging.getLogger(__name__)


class _Form(NamedTuple):
    """A domain's shape as gmsh gets it."""

    text: str
    faces: Indices  # for each of its faces, the domain's one that it is a part of


def mesh_domain(
    domain: Domain, frame: Frame, sizing: Sizing, while_meshing: SideWork = nullcontext
) -> Complex:
    """Quadratic cells for all solids of a domain.

    A ComputationError says that the shape is at fault. A full disk and a lack of memory come as themselves.
    """
    complaints, least = [], sizing.smallest
    if frame.dimension == 3 and not sizing.local:
        least = least_cell(domain.shape, least)
    for form, (algorithm, size, turn, smallest) in _tries(domain, frame.dimension, sizing):
        options = {
            "Algorithm": algorithm,
            "MeshSizeMax": size * sizing.size,
            "MeshSizeMin": smallest * size * least,
            "MeshSizeFromCurvature": 0 if sizing.stretched and turn == 1 else round(turn * CELLS_PER_TURN),
            "MeshSizeExtendFromBoundary": frame.dimension == 2 or turn > 1,
        }
        generate = partial(_generate, form, domain, frame, sizing, options, while_meshing)
        try:
            try:
                cells = generate(keeps_apart=False)
            except Clash:
                if frame.dimension == 2:
                    raise
                cells = generate(keeps_apart=True)
            if untangle(cells.points, cells.cells):
                return cells
            raise Unmeshed("some cells have no volume")
        except Unmeshed as complaint:
            complaints.append((str(complaint), form))
            _log.debug("gmsh fails with algorithm %d: %s", algorithm, complaint)
            # Where the faces themselves cross, finer facets only take longer to show it.
            if frame.dimension == 3 and len(complaints) > 1 and isinstance(complaint, Clash):
                break
    raise ComputationError(_explain(complaints, domain, frame.dimension))


def _tries(
    domain: Domain, dimension: int, sizing: Sizing
) -> Iterator[tuple[_Form, tuple[int, float, float, float]]]:
    """A repair comes before finer cells, since it keeps the mesh small."""
    given = _Form(write_brep(domain.shape), np.arange(len(domain.origins)))
    yield given, TRIES[0]
    finest = min([sizing.size, *(refinement.size for refinement in sizing.refinements)])
    if dimension == 3 and (repair := repaired(domain.shape, TINY * finest)):
        yield _Form(write_brep(repair[0]), np.array(repair[1])), TRIES[0]
    yield from ((given, each) for each in TRIES[1:])


def _generate(
    form: _Form,
    domain: Domain,
    frame: Frame,
    sizing: Sizing,
    options: dict[str, float],
    while_meshing: SideWork,
    keeps_apart: bool,
) -> Complex:
    with empty_model(OPTIONS | options | {"AngleToleranceFacetOverlap": 1e-3 if keeps_apart else 0.1}):
        import_brep(form.text)
        graded = () if sizing.local or frame.dimension == 2 else _along_curves(sizing)
        _refine(replace(sizing, refinements=(*sizing.refinements, *graded)), frame)
        if keeps_apart:
            mesh_faces_apart()
            open_wedges()
        with while_meshing():  # not earlier, or each short call above would wait for the interpreter
            gmsh.model.mesh.generate(frame.dimension)
        raise_logged_error()
        gmsh.model.mesh.setOrder(2)
        return _read(domain, form.faces, frame)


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


def _refine(sizing: Sizing, frame: Frame) -> None:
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
        points = frame.to_space(np.concatenate(clouds))
        field.setNumbers(distance, "PointsList", [gmsh.model.geo.addPoint(*point) for point in points])
        reach = size + (sizing.size - size) / GROWTH[frame.dimension]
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


def _read(domain: Domain, numbers: Indices, frame: Frame) -> Complex:
    """gmsh numbers solids and faces in OCCT's order."""
    dimension = frame.dimension
    points = frame.from_space(node_points())
    solids, faces = _elements(dimension), _elements(dimension - 1)
    if len(faces) != len(numbers):
        raise Unmeshed("it does not read the shape's faces as they are")
    if not solids or not all(len(cells) for cells in solids):
        raise Unmeshed("it leaves a solid empty")
    cells = np.concatenate(solids)
    if dimension == 3 and not np.isin(np.concatenate(faces)[:, :3], cells[:, :4]).all():
        raise Clash("it leaves a part of a solid empty, behind overlapping facets")
    # gmsh's order jumps about. In a tree's, neighbours lie together in memory and solve several times faster.
    order = cKDTree(points[cells[:, : dimension + 1]].mean(axis=1)).indices
    return Complex(
        points,
        cells=cells[order],
        solids=np.arange(len(solids)).repeat([len(each) for each in solids])[order],
        regions=np.array([domain.region_of(solid) for solid in range(len(solids))]),
        facets=np.concatenate(faces)[:, :dimension],
        faces=numbers.repeat([len(facets) for facets in faces]),
        origins=np.array(domain.origins),
    )


def _elements(dimension: int) -> list[Indices]:
    order = NODE_ORDER[dimension]
    found = (
        gmsh.model.mesh.getElementsByType(CELL_TYPES[dimension], tag)[1]
        for _, tag in gmsh.model.getEntities(dimension)
    )
    return [np.asarray(nodes, dtype=np.int64).reshape(-1, len(order))[:, order] for nodes in found]


def _explain(complaints: list[tuple[str, _Form]], domain: Domain, dimension: int) -> str:
    word, piece = ("surface", "Face") if dimension == 3 else ("curve", "Edge")
    tags = [(int(tag), form) for text, form in complaints for tag in re.findall(rf"(?i){word} (\d+)", text)]
    origins = sorted(
        {domain.origins[form.faces[tag - 1]] for tag, form in tags if 0 < tag <= len(form.faces)}
    )
    names = ", ".join(f"{piece}{origin}" for origin in origins if origin > 0)
    place = f" at {names}" if names else ""
    return (
        f"gmsh cannot mesh the shape{place}: {complaints[0][0]}. "
        "Try another mesh size, or repair slivers and tiny edges there."
    )
