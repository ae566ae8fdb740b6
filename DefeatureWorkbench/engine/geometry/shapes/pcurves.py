"""Gives an edge its course in the parameters of a face that it lies on."""

from collections.abc import Sequence

import numpy as np
from OCC.Core.BRep import BRep_Builder, BRep_Tool
from OCC.Core.Geom2d import Geom2d_Curve
from OCC.Core.GeomAbs import GeomAbs_Plane
from OCC.Core.TopAbs import TopAbs_FORWARD, TopAbs_VERTEX
from OCC.Core.TopoDS import TopoDS_Edge

from .brep import explore, point_on, points_on
from .curves import PRECISION, is_traced, trace
from .face import Face
from .heights import heights


def hand_over(old: TopoDS_Edge, new: TopoDS_Edge, face: Face) -> None:
    """The new edge takes the place of an old one, which runs the same way, on a forward face."""
    is_seam = BRep_Tool.IsClosed(old, face.shape)
    if face.surface.GetType() == GeomAbs_Plane:
        lay(new, face)
    elif not is_traced(new, face) or (is_seam and not BRep_Tool.IsClosed(new, face.shape)):
        uses = [old, old.Reversed()][:: 1 if new.Orientation() == TopAbs_FORWARD else -1][: 1 + is_seam]
        gap = np.linalg.norm(points_on(old, 9) - points_on(new, 9), axis=1).max()
        if gap < PRECISION and np.allclose(BRep_Tool.Range(old), BRep_Tool.Range(new), rtol=0, atol=1e-9):
            attach(new, [BRep_Tool.CurveOnSurface(use, face.shape)[0] for use in uses], face, 0.0)
        else:
            curves, errors = zip(*(trace(new, face, 0.5, face.uv_on(use)) for use in uses), strict=True)
            attach(new, curves, face, max(errors))


def lay(edge: TopoDS_Edge, face: Face) -> None:
    """For an edge that is inside the face."""
    if face.surface.GetType() == GeomAbs_Plane:  # the kernel traces these itself
        attach(edge, (), face, float(np.abs(heights(face, points_on(edge, 49))).max()))
    elif not is_traced(edge, face):
        curve, error = trace(edge, face, 0.5, face.project(point_on(edge)))
        attach(edge, [curve], face, error)


def attach(edge: TopoDS_Edge, curves: Sequence[Geom2d_Curve], face: Face, error: float) -> None:
    """A seam has two curves, and an edge on a plane needs none. The tolerances grow to cover the error."""
    builder, tolerance = BRep_Builder(), PRECISION + 1.5 * error
    if curves:
        builder.UpdateEdge(edge.Oriented(TopAbs_FORWARD), *curves, face.shape, tolerance)
    builder.UpdateEdge(edge, tolerance)
    for vertex in explore(edge, TopAbs_VERTEX):
        builder.UpdateVertex(vertex, BRep_Tool.Tolerance(vertex) + tolerance * (error > PRECISION / 10))
        builder.UpdateVertex(vertex, BRep_Tool.Tolerance(edge))
