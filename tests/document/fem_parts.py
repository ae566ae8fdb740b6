"""Small parts with FEM analyses."""

import Part
from FreeCAD import Placement, Rotation, Vector

from DefeatureWorkbench.document.fem import constraints
from DefeatureWorkbench.document.fem.kinds.displacement import add_fixed

ASKEW = Placement(Vector(30, -20, 10), Rotation(Vector(1, 2, 3), 70))


def add_part(doc, shape, name="Part"):
    part = doc.addObject("Part::Feature", name)
    part.Shape = shape.Solids[0] if shape.Solids else shape.Faces[0]
    return part


def bar(*holes):
    """60 by 20 by 10 mm. Each hole is (x, y, radius)."""
    shape = Part.makeBox(60, 20, 10)
    for x, y, radius in holes:
        shape = shape.cut(Part.makeCylinder(radius, 10, Vector(x, y, 0)))
    return shape


def at(part, **planes):
    """The faces, or a planar part's edges, in a plane such as x=0 of the part's own coordinates."""
    ((axis, offset),) = planes.items()
    shape = part.Shape.copy()
    shape.Placement = Placement()
    kind = "Face" if shape.Solids else "Edge"
    ends = [axis.upper() + end for end in ("Min", "Max")]
    return [
        f"{kind}{number}"
        for number, piece in enumerate(getattr(shape, f"{kind}s"), 1)
        if all(abs(getattr(piece.BoundBox, end) - offset) < 1e-6 for end in ends)
    ]


def bores(part):
    faces = enumerate(part.Shape.Faces, 1)
    return [f"Face{number}" for number, face in faces if isinstance(face.Surface, Part.Cylinder)]


def new_analysis(doc, material="steel"):
    analysis = constraints.new_analysis(doc)
    constraints.set_material(analysis, material)
    return analysis


def clamped(part):
    """An analysis in steel that fixes the part at x=0, with no load yet."""
    analysis = new_analysis(part.Document)
    add_fixed(analysis, part, at(part, x=0))
    return analysis
