"""Fills the gap between two faces that look at each other."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
from OCC.Core.BRepAlgoAPI import BRepAlgoAPI_Common
from OCC.Core.BRepBuilderAPI import BRepBuilderAPI_Copy
from OCC.Core.BRepOffset import BRepOffset_MakeOffset, BRepOffset_Skin
from OCC.Core.BRepPrimAPI import BRepPrimAPI_MakePrism
from OCC.Core.GeomAbs import GeomAbs_Arc
from OCC.Core.gp import gp_Vec
from OCC.Core.TopAbs import TopAbs_FACE, TopAbs_SOLID
from OCC.Core.TopoDS import TopoDS_Shape

from ...arrays import Floats
from ..shapes.brep import Numbering, distance, explore, measure, shape_list
from ..shapes.face import Face
from ..shapes.validity import is_valid
from .fusing import Block

_FACING = -0.99  # the largest cosine between the normals of faces that lie against each other
_SLACK = 1.001  # a gap of just the width that is allowed must not fail by rounding

Sided = tuple[int, Face]  # a face, after the number of its member


def across_tiny_gaps(
    blocks: Sequence[Block], least: float, most: float
) -> Iterator[tuple[Block, int, float]]:
    """Wherever two members run side by side: each bridge, the member that it reaches, and its width."""
    sided = [[(block.member, Face(face)) for face in Numbering(block.shape, TopAbs_FACE)] for block in blocks]
    for faces, others in combinations(sided, 2):
        for (member, face), (reached, other) in _near(faces, others, most):
            width = _even_gap(face, other)
            if width is not None and least < width <= _SLACK * most:
                yield from (
                    (Block(member, each, {}, True), reached, width)
                    for each in _between(face, other, 2 * width)
                )


def across_tie(faces: Sequence[Sided], others: Sequence[Sided], least: float, most: float) -> Iterator[Block]:
    """Wherever the two sides of a tie are apart by no more than `most`, evenly or not."""
    for (member, face), (_, other) in _near(faces, others, most):
        width = _even_gap(face, other)
        if width is None and most > least and distance(face.shape, other.shape) <= most:
            depth = min(most, face.radius / 2, other.radius / 2)
        elif width is not None and least < width <= _SLACK * most:
            depth = 2 * width
        else:
            continue
        yield from (Block(member, each, {}, True) for each in _between(face, other, depth))


def coinciding(faces: Sequence[Sided], others: Sequence[Sided], least: float) -> Iterator[Face]:
    """The faces of one side and of the other that may lie against each other, with no gap."""
    for (_, face), (_, other) in _near(faces, others, least):
        if not face.shape.IsSame(other.shape) and (width := _even_gap(face, other)) is not None:
            yield from (face, other) if abs(width) <= least else ()


def within_reach(faces: Sequence[Sided], others: Sequence[Sided], most: float) -> Iterator[tuple[int, int]]:
    """The members of the faces that come this near to each other."""
    for (member, face), (reached, other) in _near(faces, others, most):
        if distance(face.shape, other.shape) <= _SLACK * most:
            yield member, reached


def _near(faces: Sequence[Sided], others: Sequence[Sided], reach: float) -> Iterator[tuple[Sided, Sided]]:
    ours, theirs = (np.reshape([face.box for _, face in side], (-1, 2, 3)) for side in (faces, others))
    apart = np.maximum(ours[:, None, 0] - theirs[:, 1], theirs[:, 0] - ours[:, None, 1]).max(axis=2)
    return ((faces[i], others[j]) for i, j in np.argwhere(apart <= _SLACK * reach))


def _even_gap(face: Face, other: Face) -> float | None:
    """The most by which their surfaces are apart, or None unless they face each other all over."""
    face, other = sorted((face, other), key=lambda each: each.area)
    widths = []
    for point, normal in zip(*face.samples, strict=True):
        if (width := _ahead(point, normal, other)) is None:
            return None
        widths.append(width)
    return max(widths) if np.ptp(widths) <= max(np.abs(widths).max() / 2, 1e-6) else None


def _ahead(point: Floats, normal: Floats, other: Face) -> float | None:
    uv = other.project(point)
    return float((other.point(uv) - point) @ normal) if other.normal(uv) @ normal < _FACING else None


def _between(face: Face, other: Face, depth: float) -> list[TopoDS_Shape]:
    """What lies in front of both faces, within this depth of each."""
    try:
        common = BRepAlgoAPI_Common()
        common.SetArguments(shape_list(_slab(face, depth)))
        common.SetTools(shape_list(_slab(other, depth)))
        common.Build()
    except RuntimeError:
        return []
    solids = explore(common.Shape(), TopAbs_SOLID) if common.IsDone() else []
    return [solid for solid in solids if measure(solid, 3) > 0 and is_valid(solid)]


def _slab(face: Face, depth: float) -> list[TopoDS_Shape]:
    """The layer in front of a face."""
    copy = BRepBuilderAPI_Copy(face.shape).Shape()
    if face.is_flat:
        slab = BRepPrimAPI_MakePrism(copy, gp_Vec(*(depth * face.normal(face.inner_uv)).tolist())).Shape()
    else:
        offset = BRepOffset_MakeOffset(copy, depth, 1e-7, BRepOffset_Skin, False, False, GeomAbs_Arc, True)
        if not offset.IsDone():
            return []
        slab = offset.Shape()
    return [solid if measure(solid, 3) > 0 else solid.Reversed() for solid in explore(slab, TopAbs_SOLID)]
