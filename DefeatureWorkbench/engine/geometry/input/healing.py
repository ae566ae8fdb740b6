"""Makes valid solids of faces that are loose or faulty. The shape that is given stays as it is."""

from collections.abc import Iterator
from itertools import repeat

from OCC.Core.BRep import BRep_Tool
from OCC.Core.BRepBuilderAPI import BRepBuilderAPI_Copy, BRepBuilderAPI_MakeEdge, BRepBuilderAPI_Sewing
from OCC.Core.ShapeBuild import ShapeBuild_ReShape
from OCC.Core.ShapeFix import ShapeFix_Shape
from OCC.Core.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_FORWARD, TopAbs_SOLID, TopAbs_VERTEX
from OCC.Core.TopExp import topexp
from OCC.Core.TopoDS import TopoDS_Edge, TopoDS_Face, TopoDS_Shape

from ..shapes.brep import Numbering, bounding_edges, compound, explore
from ..shapes.face import Face
from ..shapes.validity import is_valid


def fixed(solid: TopoDS_Shape, tolerance: float) -> list[TopoDS_Shape]:
    """The solids that OCCT's own healing makes of one, if any."""
    fix = ShapeFix_Shape(BRepBuilderAPI_Copy(solid).Shape())
    fix.SetPrecision(tolerance / 10)
    fix.SetMaxTolerance(tolerance)
    try:
        fix.Perform()
    except RuntimeError:
        return []
    return explore(fix.Shape(), TopAbs_SOLID)


def sewing_of(shape: TopoDS_Shape, tolerance: float) -> BRepBuilderAPI_Sewing:
    sewing = BRepBuilderAPI_Sewing(tolerance)
    for face in Numbering(BRepBuilderAPI_Copy(shape).Shape(), TopAbs_FACE):
        sewing.Add(face)
    sewing.Perform()
    return sewing


def with_an_arc_turned(solid: TopoDS_Shape, face: TopoDS_Face, tolerance: float) -> TopoDS_Shape | None:
    """The valid solid in which one arc of the face goes the other way round its circle, if there is just one.

    STEP gives an arc by its ends and a flag for the way, and some exporters get that flag wrong.
    """
    old = [Face(each) for each in Numbering(solid, TopAbs_FACE)]

    def fits(turned: TopoDS_Shape) -> bool:
        # Turning the arc across from the wrong one also closes the face, and makes a notch of a boss.
        new = [Face(each) for each in Numbering(turned, TopAbs_FACE)]
        return (
            len(new) == len(old)
            and is_valid(turned)
            and all(map(Face.continues, old, new, repeat(tolerance)))
        )

    found = list(filter(fits, _turned(solid, face, tolerance)))
    return found[0] if len(found) == 1 else None


def _turned(solid: TopoDS_Shape, face: TopoDS_Face, tolerance: float) -> Iterator[TopoDS_Shape]:
    for arc in filter(_is_arc, Numbering(compound(bounding_edges(face)), TopAbs_EDGE)):
        copy, reshape = BRepBuilderAPI_Copy(solid), ShapeBuild_ReShape()
        old = copy.ModifiedShape(arc).Oriented(TopAbs_FORWARD)
        curve, first, last = BRep_Tool.Curve(old)
        ends = topexp.LastVertex(old), topexp.FirstVertex(old)
        if (rest := BRepBuilderAPI_MakeEdge(curve, *ends, last, first + curve.Period())).IsDone():
            reshape.Replace(old, rest.Edge().Reversed())
            yield from fixed(reshape.Apply(copy.Shape()), tolerance)


def _is_arc(edge: TopoDS_Edge) -> bool:
    return BRep_Tool.Curve(edge)[0].IsPeriodic() and len(Numbering(edge, TopAbs_VERTEX)) == 2
