"""Carries a spline on beyond its face, so that the face can grow over a feature."""

from collections.abc import Iterable

import numpy as np
from OCC.Core.BRep import BRep_Builder, BRep_Tool
from OCC.Core.Geom import Geom_BSplineSurface
from OCC.Core.GeomAbs import GeomAbs_BSplineSurface
from OCC.Core.gp import gp_Pnt
from OCC.Core.TopAbs import TopAbs_EDGE, TopAbs_FORWARD, TopAbs_WIRE
from OCC.Core.TopoDS import TopoDS_Face

from ...arrays import Floats
from ..shapes.brep import Numbering, explore, filled
from ..shapes.face import Face
from ..shapes.graph import Graph
from ..shapes.validity import is_valid
from .change import Change

_REACH = 0.35  # of the range of parameters
_SPANS = 1.0  # a curved spline soon runs wild beyond its last span


def widened(graph: Graph, faces: Iterable[int]) -> Change:
    """The same faces, on wider surfaces with the same parameters. Only splines need that."""
    splines = [face for face in faces if graph.faces[face].surface.GetType() == GeomAbs_BSplineSurface]
    new = {frozenset({face}): _on_wider_surface(graph.faces[face]) for face in splines}
    return Change(frozenset(), {old: face for old, face in new.items() if is_valid(face)})


def _on_wider_surface(face: Face) -> TopoDS_Face:
    old, new = face.shape.Oriented(TopAbs_FORWARD), TopoDS_Face()
    builder = BRep_Builder()
    builder.MakeFace(new, _wider(face.surface.BSpline()), BRep_Tool.Tolerance(old))
    for edge in Numbering(old, TopAbs_EDGE):
        edge = edge.Oriented(TopAbs_FORWARD)
        uses = (edge, edge.Reversed()) if BRep_Tool.IsClosed(edge, old) else (edge,)
        builder.UpdateEdge(edge, *(BRep_Tool.CurveOnSurface(use, old)[0] for use in uses), new, 0.0)
    return filled(new, explore(old, TopAbs_WIRE)).Oriented(face.shape.Orientation())


def _wider(old: Geom_BSplineSurface) -> Geom_BSplineSurface:
    """Its outer polynomials are continued, which is exact for a cylinder, a cone or a torus."""
    new = Geom_BSplineSurface.DownCast(old.Copy())
    rows, columns = range(1, old.NbUPoles() + 1), range(1, old.NbVPoles() + 1)
    net = np.array(
        [[np.multiply((*old.Pole(i, j).Coord(), 1), old.Weight(i, j)) for j in columns] for i in rows]
    )
    directions = (
        (old.IsUClosed(), old.UDegree(), old.NbUKnots(), old.UKnot, old.UMultiplicity, new.SetUKnot),
        (old.IsVClosed(), old.VDegree(), old.NbVKnots(), old.VKnot, old.VMultiplicity, new.SetVKnot),
    )
    for axis, (is_closed, degree, count, knot, multiplicity, set_knot) in enumerate(directions):
        knots = np.array([knot(i) for i in range(1, count + 1)])
        repeats = [multiplicity(i) for i in range(1, count + 1)]
        if is_closed or min(repeats[0], repeats[-1]) <= degree:
            continue
        ends = np.diff(knots)[[0, -1]]
        reach = 3 * ends if degree == 1 else np.minimum(_REACH * np.ptp(knots), _SPANS * ends)
        wider = np.array([knots[0] - reach[0], *knots[1:-1], knots[-1] + reach[1]])
        change = _change_of_basis(np.repeat(knots, repeats), np.repeat(wider, repeats), degree)
        moved = np.moveaxis(np.tensordot(change, net, (1, axis)), 0, axis)
        if moved[..., 3].min() > 0.05 * net[..., 3].min():
            net = moved
            set_knot(1, wider[0])
            set_knot(count, wider[-1])
    for (i, j), weight in np.ndenumerate(net[..., 3]):
        new.SetPole(i + 1, j + 1, gp_Pnt(*(net[i, j, :3] / weight)), weight)
    return new


def _change_of_basis(old: Floats, new: Floats, degree: int) -> Floats:
    from scipy.interpolate import BSpline  # slow to import, and few parts come here

    size = len(old) - degree - 1
    places = np.convolve(new[1:-1], np.ones(degree) / degree, "valid")  # Greville's points
    before, after = (BSpline(knots, np.eye(size), degree)(places) for knots in (old, new))
    return np.linalg.lstsq(after, before, rcond=None)[0]
