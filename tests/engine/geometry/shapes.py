"""Shorthand for making parts with FreeCAD, and for checking what they are taken apart into."""

import Part
import pytest
from FreeCAD import Vector

from DefeatureWorkbench.document.parts.files import shape_of
from DefeatureWorkbench.engine.geometry.analyse import analyse
from DefeatureWorkbench.engine.geometry.shapes.brep import measure, read_brep, write_brep
from DefeatureWorkbench.model import part as model

X, Y, Z = (1, 0, 0), (0, 1, 0), (0, 0, 1)


def box(length=100, width=60, height=30, at=(0, 0, 0)):
    return Part.makeBox(length, width, height, Vector(*at))


def cylinder(radius, length, at=(0, 0, 0), along=Z):
    return Part.makeCylinder(radius, length, Vector(*at), Vector(*along))


def prism(corners, along):
    return Part.Face(Part.makePolygon([Vector(*each) for each in (*corners, corners[0])])).extrude(
        Vector(*along)
    )


def angle():
    return box(100, 60, 10).fuse(box(12, 60, 60)).removeSplitter()


def tower():
    return box(100, 60, 20).fuse(box(50, 30, 25, (20, 15, 20))).removeSplitter()


def groove(turns, root=4, opening=3.2):
    """What an M8 thread takes out, from z = 0 on."""
    profile = [(opening, -0.55), (root, -0.1), (root, 0.1), (opening, 0.55), (opening, -0.55)]
    helix = Part.Wire(Part.makeLongHelix(1.25, 1.25 * turns, 3.4).Edges)
    return helix.makePipeShell([Part.makePolygon([Vector(r, 0, z) for r, z in profile])], True, True)


def through(*points):
    return lambda edge: any(edge.distToShape(Part.Vertex(Vector(*point)))[0] < 1e-3 for point in points)


def level(z):
    return lambda edge: abs(edge.BoundBox.ZMin - z) < 1e-3 and edge.BoundBox.ZLength < 1e-3


def upright(edge):
    return edge.BoundBox.XLength + edge.BoundBox.YLength < 1e-3


def curved(edge):
    return isinstance(edge.Curve, Part.BSplineCurve | Part.Ellipse)


def rounded(shape, radius, which=bool):
    return shape.makeFillet(radius, _edges(shape, which))


def chamfered(shape, size, which=bool):
    return shape.makeChamfer(size, _edges(shape, which))


def _edges(shape, which):
    return [edge for edge in shape.Edges if which(edge) and len(shape.ancestorsOfType(edge, Part.Face)) == 2]


def face_at(shape, point):
    """The number of the face that holds the point."""
    return next(n for n, face in enumerate(shape.Faces, 1) if face.isInside(Vector(*point), 1e-6, True))


def layout_of(part, size_limit=0.02, **fields):
    if isinstance(part, Part.Shape):
        part = model.Part("part", part.exportBrepToString(), **fields)
    return analyse(part, size_limit, lambda progress: None)


def features_of(layout):
    return [body.feature for body in layout.bodies]


def kinds_of(layout):
    return sorted(feature.kind for feature in features_of(layout) if feature.state == "removed")


def volume(shape):
    """FreeCAD's own is inexact on splines."""
    return measure(read_brep(shape.exportBrepToString()), 3)


def built(layout, present=(), classes=None):
    """The shape with these features, which FreeCAD finds to be valid, in one piece and of the right size."""
    shape, full = (
        shape_of(write_brep(each)) for each in (layout.build(present, classes or {}).shape, layout.full)
    )
    absent = [each for each in features_of(layout) if each.state == "removed" and each.id not in present]
    change = sum(feature.negative_volume - feature.positive_volume for feature in absent)
    assert shape.isValid()
    assert full.isValid()  # building shares its edges, and must leave them alone
    if layout.dimension == 3:
        assert len(shape.Solids) == 1
        assert volume(shape) == pytest.approx(volume(full) + change, rel=2e-4)
    else:
        assert len(shape.Faces) == 1
        assert shape.Area == pytest.approx(full.Area + change, rel=1e-6)
    return shape
