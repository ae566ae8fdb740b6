"""The plain hole that a threaded one was tapped from."""

from collections.abc import Collection, Iterator
from itertools import pairwise

import numpy as np
from OCC.Core.BRepAlgoAPI import BRepAlgoAPI_Cut
from OCC.Core.BRepBuilderAPI import BRepBuilderAPI_MakeFace, BRepBuilderAPI_MakePolygon
from OCC.Core.BRepPrimAPI import BRepPrimAPI_MakeRevol
from OCC.Core.GeomAbs import GeomAbs_Cone, GeomAbs_Cylinder, GeomAbs_Plane
from OCC.Core.gp import gp_Ax1, gp_Dir, gp_Pnt
from OCC.Core.TopAbs import TopAbs_SOLID
from OCC.Core.TopoDS import TopoDS_Shape

from ...arrays import Floats
from ..recognition.holes import Bore, is_turned_about
from ..shapes.brep import explore, shape_list
from ..shapes.curves import Failure
from ..shapes.face import unit
from ..shapes.graph import Graph

_STRAIGHT = (GeomAbs_Cylinder, GeomAbs_Cone, GeomAbs_Plane)


def drill(graph: Graph, bore: Bore, own: Collection[int], nested: Collection[int]) -> TopoDS_Shape:
    """A solid that cuts a hole's own faces, and a plain bore where the nested ones are."""
    if not all(
        graph.faces[n].surface.GetType() in _STRAIGHT and is_turned_about(graph, n, bore) for n in own
    ):
        raise Failure("The hole has faces that no drill makes, so the thread cannot be told from it.")
    depths = _polar(bore, graph.points([*own, *nested]))[:, 0]
    flanks = [_flank(_polar(bore, graph.points([face]))) for face in own]
    reach = _polar(bore, graph.points(nested))[:, 0]
    flanks.append(np.array([[reach.min(), bore.radius], [reach.max(), bore.radius]]))
    outline = [(depths.min(), 0.0), *_envelope(flanks, 100 * graph.tolerance), (depths.max(), 0.0)]
    outward, polygon = _towards_seam(graph, bore, own or nested), BRepBuilderAPI_MakePolygon()
    for depth, radius in _corners(np.array(outline), 100 * graph.tolerance):
        polygon.Add(gp_Pnt(*(bore.centre + depth * bore.axis + radius * outward)))
    polygon.Close()
    axis = gp_Ax1(gp_Pnt(*bore.centre), gp_Dir(*bore.axis))
    return BRepPrimAPI_MakeRevol(BRepBuilderAPI_MakeFace(polygon.Wire(), True).Face(), axis).Shape()


def drilled(solid: TopoDS_Shape, drills: Collection[TopoDS_Shape], tolerance: float) -> TopoDS_Shape:
    cut = BRepAlgoAPI_Cut()
    cut.SetArguments(shape_list([solid]))
    cut.SetTools(shape_list(drills))
    cut.SetFuzzyValue(tolerance)
    cut.Build()
    if not cut.IsDone() or len(solids := explore(cut.Shape(), TopAbs_SOLID)) != 1:
        raise Failure("The geometry kernel cannot drill a plain hole in the thread's place.")
    return solids[0]


def _polar(bore: Bore, points: Floats) -> Floats:
    """Each point's depth along the axis, and its distance from it."""
    return np.column_stack([(points - bore.centre) @ bore.axis, np.linalg.norm(bore.offsets(points), axis=1)])


def _flank(points: Floats) -> Floats:
    """The two ends of a face's straight profile."""
    return points[[points[:, 0].argmin(), points[:, 0].argmax()]]


def _envelope(flanks: list[Floats], tolerance: float) -> Iterator[tuple[float, float]]:
    """The widest of the flanks at each depth."""
    for start, end in pairwise(np.unique(np.array(flanks)[..., 0])):
        if end - start > tolerance:
            across = (each.T for each in flanks if each[0, 0] < (start + end) / 2 < each[1, 0])
            radii = max((np.interp([start, end], *each) for each in across), key=np.sum, default=np.zeros(2))
            yield from zip((start, end), radii, strict=True)


def _corners(outline: Floats, tolerance: float) -> Floats:
    """Without the points that only repeat their neighbour, or lie in line with both."""
    outline = outline[np.linalg.norm(outline - np.roll(outline, 1, axis=0), axis=1) > tolerance]
    before, after = outline - np.roll(outline, 1, axis=0), np.roll(outline, -1, axis=0) - outline
    areas = before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0]
    return outline[np.abs(areas) > tolerance * np.linalg.norm(before + after, axis=1)]


def _towards_seam(graph: Graph, bore: Bore, faces: Collection[int]) -> Floats:
    """A seam on the old one cuts no slivers from the faces that stay."""
    sides = [side for face in sorted(faces) for side in graph.sides(face)]
    seam = max(sides, key=lambda side: abs(side.tangent @ bore.axis))
    return unit(bore.offsets(seam.point))
