"""Cuts the faces of an uneven load along a grid, so that an even load on each piece comes close to it."""

import contextlib
from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np
from OCC.Core.BRep import BRep_Tool
from OCC.Core.BRepAlgoAPI import BRepAlgoAPI_Common
from OCC.Core.BRepBuilderAPI import BRepBuilderAPI_MakeEdge, BRepBuilderAPI_MakeVertex
from OCC.Core.BRepTools import breptools
from OCC.Core.gp import gp_Pnt
from OCC.Core.TopAbs import TopAbs_EDGE
from OCC.Core.TopoDS import TopoDS_Shape

from ...model.errors import ComputationError
from ..arrays import Floats
from ..conditions.loading import Loading
from ..conditions.surfaces import FaceGeometry
from ..fem.samples import Samples
from ..geometry.domain import Domain, Imprinted
from ..geometry.shapes.brep import compound, explore, point_on, shape_list
from ..geometry.shapes.face import Face
from ..geometry.subsets.footprints import cut_along
from ..meshing.frame import Frame
from ..meshing.skin import Skin
from .faces import outer_faces

ROUGHNESS = 0.28  # the root mean square of what the even loads miss, over that of the load
COUNTS = (1, 2, 4, 6, 8, 12, 16)  # of pieces along a direction. Even ones keep a face's symmetry
MOST_PIECES = 64  # of all faces together, as long as each has four
SAMPLES_ACROSS = 16
CLEARANCE = 0.12  # of a piece: between a cut and a corner or a turning point of the face's outline
SHIFTS = (0.0, 0.15, -0.15, 0.3, -0.3)  # of a cut, towards the middle, to keep that


def loaded_faces(imprinted: Imprinted, loading: Loading) -> list[int]:
    origins = frozenset[int]().union(*(load.faces for load in loading.loads))
    return outer_faces(imprinted, origins)


def samples_on(imprinted: Imprinted, face: int, frame: Frame) -> Samples:
    """In the frame, with weights that add up to the face's area."""
    piece, area = imprinted.faces[face - 1], imprinted.area([face])
    if imprinted.dimension == 2:
        found = FaceGeometry(piece, imprinted.domain.shape).quadrature()
    else:
        found = Skin(Domain(piece, (0,))).samples(area**0.5 / SAMPLES_ACROSS)
    origins = np.full(len(found), imprinted.domain.origins[face - 1])
    weights = found.weights * area / found.area
    return Samples(frame.from_space(found.points), weights, found.normals @ frame.axes.T, origins)


def gridded(imprinted: Imprinted, loadings: Sequence[Loading]) -> Imprinted:
    """Each loading has one uneven load. If the kernel fails, the faces stay whole: that is a deviation."""
    faces = sorted({face for loading in loadings for face in loaded_faces(imprinted, loading)})
    if not faces:
        return imprinted
    samples = [samples_on(imprinted, face, loadings[0].frame) for face in faces]
    densities = zip(*(_normalised(loading, samples) for loading in loadings), strict=True)
    most, cuts = max(4, MOST_PIECES // len(faces)), []
    for face, own, density in zip(faces, samples, densities, strict=True):
        piece, points = imprinted.faces[face - 1], loadings[0].frame.to_space(own.points)
        lines = _grid(_places(piece, points, imprinted.dimension), own.weights, density, most)
        cuts += _cuts(piece, lines) if any(lines) else []
    with contextlib.suppress(ComputationError):
        return cut_along(imprinted, cuts) if cuts else imprinted
    return imprinted


def _normalised(loading: Loading, samples: Sequence[Samples]) -> list[Floats]:
    """Its density on each face, over the root mean square on its own faces."""
    found = [loading.traction(each) for each in samples]
    squared = sum(each.weights @ (own**2).sum(axis=1) for each, own in zip(samples, found, strict=True))
    area = sum(each.area for each in samples if loading.is_on(each))
    return [each * (area / (squared or 1)) ** 0.5 for each in found]


def _places(piece: TopoDS_Shape, points: Floats, dimension: int) -> Floats:
    """(n, d - 1): the samples' parameters, as shares of their range."""
    if dimension == 2:
        return (np.arange(len(points))[:, None] + 0.5) / len(points)
    face = Face(piece)
    return (np.array([face.project(each) for each in points]) - face.uv_box[0]) / np.ptp(face.uv_box, axis=0)


def _grid(places: Floats, weights: Floats, densities: Sequence[Floats], most: int) -> list[list[float]]:
    """For each parameter, where to cut: into the fewest pieces that are fine enough for each density."""

    def roughness(counts: tuple[int, ...]) -> float:
        cells = np.ravel_multi_index(tuple((places * counts).astype(int).T), counts, mode="clip")
        areas = np.bincount(cells, weights)[cells]
        means = ([np.bincount(cells, weights * each)[cells] / areas for each in own.T] for own in densities)
        missed = (((own.T - mean) ** 2).sum(axis=0) for own, mean in zip(densities, means, strict=True))
        return float(max(weights @ each for each in missed) / weights.sum()) ** 0.5

    grids = {
        each: roughness(each) for each in product(COUNTS, repeat=places.shape[1]) if np.prod(each) <= most
    }
    counts = min(grids, key=lambda each: (round(max(grids[each], ROUGHNESS), 2), np.prod(each), grids[each]))
    loaded = places[np.hstack(densities).any(axis=1)]  # no cut is needed where there is no load
    return [
        [line / count for line in range(1, count) if (np.abs(along * count - line) < 0.9).any()]
        for count, along in zip(counts, loaded.T, strict=True)
    ]


def _cuts(piece: TopoDS_Shape, lines: Sequence[Sequence[float]]) -> list[TopoDS_Shape]:
    """The curves of these parameters on a face, or the points on an edge."""
    if len(lines) == 1:
        return [BRepBuilderAPI_MakeVertex(gp_Pnt(*point_on(piece, share))).Vertex() for share in lines[0]]
    surface, box = BRep_Tool.Surface(piece), Face(piece).uv_box
    outline = np.reshape(
        [breptools.UVBounds(piece, edge) for edge in explore(piece, TopAbs_EDGE)], (-1, 2, 2)
    )
    edges = []
    for axis, curve in enumerate((surface.UIso, surface.VIso)):
        low, high = box[:, axis]
        for share in _clear_of((outline[:, axis].ravel() - low) / (high - low), lines[axis]):
            edges.append(BRepBuilderAPI_MakeEdge(curve(low + share * (high - low)), *box[:, 1 - axis]).Edge())
    common = BRepAlgoAPI_Common()
    common.SetArguments(shape_list(edges))
    common.SetTools(shape_list([compound([piece])]))
    common.SetNonDestructive(True)
    common.Build()
    return explore(common.Shape(), TopAbs_EDGE) if common.IsDone() else []


def _clear_of(marks: Floats, shares: Sequence[float]) -> Iterator[float]:
    """A cut that grazes the outline would leave a sliver."""
    width = float(np.diff([0, *shares, 1]).min())
    for share in shares:
        moved = (share + np.copysign(width, 0.5 - share) * shift for shift in SHIFTS)
        yield float(max(moved, key=lambda each: min(np.abs(marks - each).min(), CLEARANCE * width)))
