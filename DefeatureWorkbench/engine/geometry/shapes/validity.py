"""OCCT's check of a shape, at a cost that grows only linearly with the holes in a face."""

from collections.abc import Iterator

import numpy as np
from OCC.Core.BRepCheck import BRepCheck_Analyzer, BRepCheck_NoError, BRepCheck_Shell
from OCC.Core.BRepTools import breptools
from OCC.Core.TopAbs import TopAbs_FACE, TopAbs_SHELL, TopAbs_WIRE
from OCC.Core.TopoDS import TopoDS_Face, TopoDS_Shape

from .brep import bounds, explore, filled, overlap
from .components import components

_FEW_LOOPS = 16
_MANY_FACES = 30  # are checked on all cores


def is_valid(shape: TopoDS_Shape) -> bool:
    """The kernel compares each loop of a face with every other, so a crowded face is checked in parts."""
    faces = explore(shape, TopAbs_FACE)
    if all(face.NbChildren() <= 2 * _FEW_LOOPS for face in faces):
        return BRepCheck_Analyzer(shape, True, len(faces) >= _MANY_FACES).IsValid()
    shells = [BRepCheck_Shell(shell) for shell in explore(shape, TopAbs_SHELL)]
    return all(shell.Closed() == shell.Orientation() == BRepCheck_NoError for shell in shells) and all(
        BRepCheck_Analyzer(part).IsValid() for face in faces for part in _thinned(face)
    )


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
