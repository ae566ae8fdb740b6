import Part
import pytest
from FreeCAD import Vector
from OCC.Core.BRep import BRep_Tool
from OCC.Core.TopAbs import TopAbs_EDGE, TopAbs_FACE

from DefeatureWorkbench.engine.geometry.shapes.brep import explore, point_on, read_brep
from DefeatureWorkbench.engine.geometry.shapes.face import Face
from DefeatureWorkbench.engine.geometry.shapes.pcurves import lend_pcurves


@pytest.mark.parametrize("turn", [0, 40])
def test_curves_are_lent_only_to_a_surface_with_the_same_parameters(turn):
    shaft = Part.makeCylinder(5, 20)
    drilled = shaft.cut(Part.makeCylinder(1, 9, Vector(0, 0, 10), Vector(0, 1, 0)))
    earlier = shaft.copy().rotate(Vector(), Vector(0, 0, 1), turn)
    full, simplified = (read_brep(shape.exportBrepToString()) for shape in (drilled, earlier))
    lend_pcurves(full, simplified)
    (host,) = (face for face in map(Face, explore(simplified, TopAbs_FACE)) if not face.is_flat)
    lent = [edge for edge in explore(full, TopAbs_EDGE) if has_pcurve(edge, host)]
    assert bool(lent) == (not turn)
    for edge in lent:
        assert host.point(host.uv_on(edge, 0.3)) == pytest.approx(point_on(edge, 0.3), abs=1e-4)


def has_pcurve(edge, face):
    found = BRep_Tool.CurveOnSurface(edge, face.shape)
    return len(found) == 3 and found[0] is not None
