"""Finds thin pins, wires and necks. Cells that are wider than one would cut across it."""

import math

from OCC.Core.TopAbs import TopAbs_FACE
from OCC.Core.TopoDS import TopoDS_Shape

from ..geometry.shapes.brep import explore
from ..geometry.shapes.face import Face

CELLS_AROUND = 10
THINNEST = 1 / 25  # of the usual least cell: a rod gets none smaller
ALL_ROUND = 1.5 * math.pi  # a round on an edge turns less


def least_cell(shape: TopoDS_Shape, usual: float) -> float:
    """The usual least size of the cells, or less if a rod needs that."""
    largest = CELLS_AROUND * usual / (2 * math.pi) / 1.5  # the radius up to which it is far too large
    faces = [face for face in map(Face, explore(shape, TopAbs_FACE)) if _turn(face) >= 0.6 * math.pi]
    faces = [face for face in faces if face.radius < largest and _is_convex(face)]
    for face in sorted(faces, key=lambda each: each.radius):
        alike = (other for other in faces if other is face or face.continues(other, 1e-3 * face.radius))
        if sum(map(_turn, alike)) > ALL_ROUND:
            return max(2 * math.pi * face.radius / CELLS_AROUND, THINNEST * usual)
    return usual


def _turn(face: Face) -> float:
    """The angle that it covers around its axis, if it is a surface of revolution."""
    return (
        float(face.uv_box[1, 0] - face.uv_box[0, 0]) * 2 * math.pi / face.periods[0]
        if face.periods[0]
        else 0.0
    )


def _is_convex(face: Face) -> bool:
    """Whether it is curved that tightly around its material, and not only across itself as a torus is."""
    uv = face.inner_uv
    return face.curvature(uv, face.tangents(uv)[0]) > 0.5 / face.radius
