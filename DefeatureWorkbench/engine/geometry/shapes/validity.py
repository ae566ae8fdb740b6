"""OCCT's check of a shape, at a cost that grows only linearly with the holes in a face."""

from collections.abc import Iterator

import numpy as np
from OCC.Core.BRepCheck import BRepCheck_Analyzer, BRepCheck_NoError, BRepCheck_Shell
from OCC.Core.BRepTools import breptools
from OCC.Core.TopAbs import TopAbs_FACE, TopAbs_SHELL, TopAbs_WIRE
from OCC.Core.TopoDS import TopoDS_Face, TopoDS_Shape

from .brep import Numbering, bounds, explore, filled, overlap
from .components import components

_FEW_LOOPS = 16
_MANY_FACES = 30  # are checked on all cores


def is_valid(shape: TopoDS_Shape) -> bool:
    """The kernel compares each loop of a face with every other, so a crowded face is checked in parts."""
    faces = explore(shape, TopAbs_FACE)
    if all(face.NbChildren() <= 2 * _FEW_LOOPS for face in faces):
        return BRepCheck_Analyzer(shape, True, len(faces) >= _MANY_FACES).IsValid()
    return is_closed(shape) and not faulty_faces(shape)


def is_as_sound(shape: TopoDS_Shape, part: TopoDS_Shape) -> bool:
    """Whether a shape that was made from the part is valid, but for the faulty faces that the part has."""
    return is_valid(shape) or (is_closed(shape) and 0 < len(faulty_faces(shape)) <= len(faulty_faces(part)))


def is_closed(shape: TopoDS_Shape) -> bool:
    """Whether its shells have no gaps, and their faces all look the same way."""
    shells = map(BRepCheck_Shell, explore(shape, TopAbs_SHELL))
    return all(shell.Closed() == shell.Orientation() == BRepCheck_NoError for shell in shells)


def faulty_faces(shape: TopoDS_Shape) -> list[int]:
    faces = enumerate(Numbering(shape, TopAbs_FACE), 1)
    return [n for n, face in faces if not all(BRepCheck_Analyzer(part).IsValid() for part in _thinned(face))]


def _thinned(face: TopoDS_Face) -> Iterator[TopoDS_Shape]:
    """Copies of the face that each have a few of its holes. Holes that might touch stay together."""
    if face.NbChildren() <= _FEW_LOOPS:
        yield face
        return
    outer = breptools.OuterWire(face)
    holes = [wire for wire in explore(face, TopAbs_WIRE) if not wire.IsSame(outer)]
    boxes = np.array([bounds(hole) for hole in holes])
    near = {i: np.flatnonzero(overlap(boxes, box)).tolist() for i, box in enumerate(boxes)}
    batch: list[int] = []
    groups = components(near)
    for group in groups:
        batch += group
        if len(batch) >= _FEW_LOOPS or group is groups[-1]:
            yield filled(face.EmptyCopied(), [outer, *(holes[i] for i in batch)])
            batch = []
