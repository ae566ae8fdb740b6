"""A small PartDesign plate in tension: a row of holes that matter, and a shallow mark that does not."""

import Part
from FreeCAD import Placement, Rotation, Vector

from DefeatureWorkbench.document.fem import constraints
from DefeatureWorkbench.document.fem.kinds.displacement import add_fixed
from DefeatureWorkbench.document.fem.kinds.force import add_force

LENGTH, WIDTH, THICKNESS = 60, 20, 4
QUICK = {"criterion": "paper", "mesh_size": 6}


def plate(doc, loaded=True):
    body = doc.addObject("PartDesign::Body", "Body")
    block = body.newObject("PartDesign::AdditiveBox", "Block")
    block.Length, block.Width, block.Height = LENGTH, WIDTH, THICKNESS
    doc.recompute()
    hole = _pocket(body, "Hole", 15, 10, radius=2.5, depth=THICKNESS)
    row = body.newObject("PartDesign::LinearPattern", "Holes")
    row.Originals, row.Direction = [hole], (hole.Profile[0], ["H_Axis"])
    row.Length, row.Occurrences = 30, 3
    body.Tip = row
    doc.recompute()
    _pocket(body, "Mark", 54, 4, radius=1.5, depth=0.3)
    return pulled(body) if loaded else body


def plain_bar(doc):
    bar = doc.addObject("Part::Feature", "Bar")
    bar.Shape = Part.makeBox(LENGTH, WIDTH, THICKNESS)
    return pulled(bar)


def pulled(part):
    analysis = constraints.new_analysis(part.Document)
    constraints.set_material(analysis, "steel")
    add_fixed(analysis, part, at_x(part, 0))
    add_force(analysis, part, at_x(part, LENGTH), (1000, 0, 0))
    part.Document.recompute()
    return part


def at_x(obj, x):
    return faces_where(obj, lambda box: box.XLength < 1e-6 and abs(box.XMin - x) < 1e-6)


def faces_where(obj, test):
    return [f"Face{number}" for number, face in enumerate(obj.Shape.Faces, 1) if test(face.BoundBox)]


def pipe_block():
    """A block with a bore along x, and a pin across the bore."""
    bore = Part.makeCylinder(2, 16, Vector(0, 4, 4), Vector(1, 0, 0))
    return Part.makeBox(16, 8, 8).cut(bore).fuse(Part.makeCylinder(0.4, 6, Vector(8, 4, 1))).removeSplitter()


def _pocket(body, name, x, y, radius, depth):
    sketch = body.newObject("Sketcher::SketchObject", f"{name}Sketch")
    sketch.Placement = Placement(Vector(0, 0, THICKNESS), Rotation())
    sketch.addGeometry(Part.Circle(Vector(x, y), Vector(0, 0, 1), radius))
    pocket = body.newObject("PartDesign::Pocket", name)
    pocket.Profile, pocket.Length = sketch, depth
    body.Document.recompute()
    return pocket


def sunk_plate(doc):
    """Its large hole matters, and neither the small one nor their countersinks do."""
    shape = Part.makeBox(LENGTH, WIDTH, THICKNESS)
    for x, radius in ((20, 2.5), (45, 0.8)):
        sink = Part.makeCone(radius - 0.1, radius + 0.4, 0.5, Vector(x, 10, THICKNESS - 0.4))
        shape = shape.cut([Part.makeCylinder(radius, THICKNESS, Vector(x, 10, 0)), sink])
    part = doc.addObject("Part::Feature", "Plate")
    part.Shape = shape
    return pulled(part)
