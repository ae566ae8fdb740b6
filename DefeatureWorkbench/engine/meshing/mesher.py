"""gmsh, with second tries for real geometry."""

import logging
import re
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from ...model.errors import ComputationError
from ..arrays import Indices
from ..fem.topology import Complex
from ..fem.untangle import untangle
from ..geometry.domain import Domain
from ..geometry.shapes.brep import write_brep
from ..geometry.shapes.repair import repaired
from ..runtime.workers import Workers
from . import generation
from .frame import Frame
from .generation import FAILURES, Generated, Request
from .library import Clash, Unmeshed, brep_file
from .rods import least_cell
from .sizing import Sizing

CELLS_PER_TURN = 12
TINY = 0.02  # of the finest cells: an edge or a gap that a repair closes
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

KILLED = -9  # the exit code of a process that the system has ended for its memory
MESHERS = Workers(generation.__name__)

_log = logging.getLogger(__name__)


class _Form(NamedTuple):
    """A domain's shape as gmsh gets it."""

    text: str
    faces: Indices  # for each of its faces, the domain's one that it is a part of


def mesh_domain(domain: Domain, frame: Frame, sizing: Sizing) -> Complex:
    """Quadratic cells for all solids of a domain.

    A ComputationError says that the shape is at fault. A full disk and a lack of memory come as themselves.
    """
    complaints, least = [], sizing.smallest
    if frame.dimension == 3 and not sizing.local:
        least = least_cell(domain.shape, least)
    for form, (algorithm, size, turn, smallest) in _tries(domain, frame.dimension, sizing):
        options = OPTIONS | {
            "Algorithm": algorithm,
            "MeshSizeMax": size * sizing.size,
            "MeshSizeMin": smallest * size * least,
            "MeshSizeFromCurvature": 0 if sizing.stretched and turn == 1 else round(turn * CELLS_PER_TURN),
            "MeshSizeExtendFromBoundary": frame.dimension == 2 or turn > 1,
        }
        generate = partial(_generate, form, sizing, frame, options)
        try:
            try:
                cells = _complex(generate(keeps_apart=False), domain, form.faces, frame)
            except Clash:
                if frame.dimension == 2:
                    raise
                cells = _complex(generate(keeps_apart=True), domain, form.faces, frame)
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
    form: _Form, sizing: Sizing, frame: Frame, options: dict[str, float], keeps_apart: bool
) -> Generated:
    refinements = [(frame.to_space(each.points), each.size) for each in sizing.refinements]
    with brep_file(form.text) as path:
        request = Request(path, frame.dimension, options, sizing.size, refinements, sizing.local, keeps_apart)
        try:
            failure, answer = MESHERS.ask(request)
        except ChildProcessError as crash:
            raise MemoryError() if crash.args == (KILLED,) else Unmeshed("it crashes") from crash
    if failure == MemoryError.__name__:
        MESHERS.close()  # which gives back what they hold
    if failure:
        raise FAILURES[failure](answer)
    return Generated(*answer)


def _complex(generated: Generated, domain: Domain, numbers: Indices, frame: Frame) -> Complex:
    """`numbers` has the domain's face for each that was meshed."""
    dimension, points = frame.dimension, frame.from_space(generated.points)
    solids, faces = generated.solids, generated.faces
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
