"""Finds the features of a planar face, as those of a prism over it."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from OCC.Core.BRepPrimAPI import BRepPrimAPI_MakePrism
from OCC.Core.gp import gp_Vec
from OCC.Core.TopAbs import TopAbs_EDGE, TopAbs_FACE
from OCC.Core.TopoDS import TopoDS_Face

from ....model.result import Progress
from ...arrays import Floats
from ..differences.findings import Findings, Kept, Removed
from ..differences.overlay import Overlay, overlay, plane_normal
from ..shapes.brep import Numbering, compound, diagonal, properties, shapes_in
from ..shapes.face import Face
from .search import search


def search_face(
    face: TopoDS_Face, picked: Sequence[frozenset[int]], size_limit: float, report: Callable[[Progress], None]
) -> Findings:
    height = diagonal(face) / 2
    rise = gp_Vec(plane_normal(face)).Multiplied(height)
    prism = BRepPrimAPI_MakePrism(face, rise, True)
    faces = Numbering(prism.Shape(), TopAbs_FACE)
    walls = {
        n: faces.number(shapes_in(prism.Generated(e))[0])
        for n, e in enumerate(Numbering(face, TopAbs_EDGE), 1)
    }
    solid = search(
        prism.Shape(), (), [frozenset(map(walls.__getitem__, each)) for each in picked], size_limit, report
    )

    plane, skin = Face(face), [Face(each) for each in Numbering(solid.overlay.simplified, TopAbs_FACE)]
    base = next(each for each in skin if plane.gap(each.inner_point) < 1e-6 * height)
    found = overlay(face, base.shape.Reversed(), 2)
    lift = np.array(rise.Coord()) / 2
    centres = np.reshape([_centre(solid.overlay, each.lumps) - lift for each in solid.removed], (-1, 3))
    nearest = [
        np.linalg.norm(centres - _centre(found, lumps), axis=1).argmin() for lumps in found.differences
    ]
    removed = [
        Removed(solid.removed[i].name, lumps)
        for i, lumps in sorted(zip(nearest, found.differences, strict=True))
    ]

    def edges_of(faces: frozenset[int]) -> frozenset[int]:
        return frozenset(edge for edge, wall in walls.items() if wall in faces)

    def flattened(kept: Kept) -> Kept:
        x, y, z = (kept.centre - lift).tolist()
        return replace(kept, faces=edges_of(kept.faces), centre=(x, y, z), volume=kept.volume / height)

    misses = [replace(miss, faces=edges_of(miss.faces)) for miss in solid.near_misses]
    return Findings(found, removed, [flattened(kept) for kept in solid.kept], solid.warnings, misses)


def _centre(found: Overlay, lumps: Sequence[int]) -> Floats:
    return np.array(
        properties(compound(found.lumps[lump] for lump in lumps), found.dimension).CentreOfMass().Coord()
    )
