"""Build the examples. It runs in the window: a file that is saved without one opens with everything hidden.

./run gui resources/examples/build.py
"""

from pathlib import Path

import FreeCAD
import FreeCADGui
import ObjectsFem
import Part
from BOPTools import SplitFeatures
from FreeCAD import Placement, Rotation, Vector

from DefeatureWorkbench.document.fem import constraints
from DefeatureWorkbench.document.fem.kinds.convection import add_convection
from DefeatureWorkbench.document.fem.kinds.displacement import add_fixed
from DefeatureWorkbench.document.fem.kinds.flux import add_flux
from DefeatureWorkbench.document.fem.kinds.force import add_force
from DefeatureWorkbench.document.fem.kinds.pressure import add_pressure

HERE = Path(__file__).resolve().parent


def rectangle(x0, y0, x1, y1):
    return polygon((x0, y0), (x1, y0), (x1, y1), (x0, y1))


def polygon(*corners):
    ends = zip(corners, corners[1:] + corners[:1], strict=True)
    return [Part.LineSegment(Vector(*start), Vector(*end)) for start, end in ends]


def circles(diameter, *centres):
    return [Part.Circle(Vector(*centre), Vector(0, 0, 1), diameter / 2) for centre in centres]


def extrude(body, kind, name, curves, height, length):
    """A Pad upwards, or a Pocket downwards, from a sketch at this height."""
    sketch = body.newObject("Sketcher::SketchObject", f"{name}Sketch")
    sketch.Placement = Placement(Vector(0, 0, height), Rotation())
    sketch.addGeometry(curves)
    step = body.newObject(f"PartDesign::{kind}", name)
    step.Profile, step.Length, step.Refine = sketch, length, True
    body.Document.recompute()


def faces(body, test):
    return [f"Face{number}" for number, face in enumerate(body.Shape.Faces, 1) if test(face.BoundBox)]


def heat_sink(doc):
    """Heat runs from a chip through a neck to fins. The holes in the neck are in its way."""
    body = doc.addObject("PartDesign::Body", "Body")
    body.Label = "Heat sink"
    side = [(0, 20), (32, 20), (40, 12), (60, 12), (68, 20), (100, 20)]
    outline = polygon(*side, *((x, -y) for x, y in reversed(side)))
    extrude(body, "Pad", "Plate", outline, 0, 6)
    extrude(body, "Pad", "ChipSeat", rectangle(12, -10, 30, 10), 6, 3)
    fins = [line for x in (70, 79, 88, 97) for line in rectangle(x, -20, x + 3, 20)]
    extrude(body, "Pad", "Fins", fins, 6, 22)
    extrude(body, "Pocket", "ClampHoles", circles(6, (50, -5.5), (50, 5.5)), 6, 6)
    extrude(body, "Pocket", "MountingHoles", circles(3.4, (5, -15), (5, 15)), 6, 6)
    extrude(body, "Pad", "LocatingPins", circles(3, (21, -15.5), (21, 15.5)), 6, 3)
    extrude(body, "Pocket", "LabelRecess", rectangle(2.5, -7, 7.5, 7), 6, 0.8)

    analysis = constraints.new_analysis(doc)
    constraints.set_material(analysis, "aluminum")
    seat = faces(body, lambda box: box.ZMin > 8 and box.XMax < 31 and box.YLength > 19)
    add_flux(analysis, body, seat, 15_000 / (18 * 20)).Label = "Chip, 15 W"
    fin_sides = faces(body, lambda box: box.XLength < 1 and box.ZMax > 27)
    add_convection(analysis, body, fin_sides, 0.06, 298.15).Label = "Fan air"
    body.Placement = Placement(Vector(), Rotation(Vector(0, 0, 1), 180))  # so that the fins hide nothing


def duct(doc):
    """The oil in a small channel. The pins brake it; in the sensor wells it stands still."""
    body = doc.addObject("PartDesign::Body", "Body")
    body.Label = "Oil in a duct"
    extrude(body, "Pad", "Channel", rectangle(0, -4, 30, 4), 0, 4)
    extrude(body, "Pocket", "Pins", circles(1.2, (11, -1.2), (18, 1.2)), 4, 4)
    extrude(body, "Pad", "SensorWells", circles(1.2, (6, 2.4), (24, -2.4)), 4, 1)

    analysis = constraints.new_analysis(doc)
    oil = analysis.addObject(ObjectsFem.makeMaterialFluid(doc, "Oil"))[0]
    oil.Material = {
        "Name": "Oil",
        "Density": "870 kg/m^3",
        "DynamicViscosity": "0.087 Pa*s",
        "KinematicViscosity": "100 mm^2/s",
    }
    add_pressure(analysis, body, faces(body, lambda box: box.XMax < 0.1), 50e-6).Label = "Inlet"
    add_pressure(analysis, body, faces(body, lambda box: box.XMin > 29.9), 0).Label = "Outlet"


def assembly(doc):
    """An aluminium arm, bolted and glued to a steel base. The bolt holes cross the joint."""
    bolts = (10, 0), (28, 0)
    base = doc.addObject("PartDesign::Body", "Base")
    extrude(base, "Pad", "Block", rectangle(-10, -22, 40, 22), 0, 10)
    extrude(base, "Pocket", "BaseBoltHoles", circles(6.5, *bolts), 10, 10)
    extrude(base, "Pocket", "DowelHoles", circles(4, (-4, -16), (-4, 16)), 10, 5)
    arm = doc.addObject("PartDesign::Body", "Arm")
    extrude(arm, "Pad", "Bar", rectangle(0, -12, 100, 12), 10, 8)
    extrude(arm, "Pocket", "ArmBoltHoles", circles(6.5, *bolts), 18, 8)
    extrude(arm, "Pocket", "LighteningHoles", circles(10, (54, 0), (72, 0)), 18, 8)
    extrude(arm, "Pocket", "CableHole", circles(3, (92, 0)), 18, 8)
    # Boolean fragments give the two a common face, which is how FEM joins solids.
    joined = SplitFeatures.makeBooleanFragments("Assembly")
    joined.Objects, joined.Mode = [base, arm], "CompSolid"
    doc.recompute()

    analysis = constraints.new_analysis(doc)
    for solid, name in (("Solid1", "Steel-S235JR"), ("Solid2", "AlMgSi1F31")):
        constraints.set_material(analysis, name, [solid], joined)
    add_fixed(analysis, joined, faces(joined, lambda box: box.ZMax < 0.1)).Label = "Bench"
    add_force(analysis, joined, faces(joined, lambda box: box.XMin > 99.9), (0, 0, -200)).Label = "Payload"


def sensor_arm(doc):
    """Held at one end. The holes there take away stiffness, and those at the tip take away mass."""
    body = doc.addObject("PartDesign::Body", "Body")
    extrude(body, "Pad", "Arm", rectangle(0, -16, 120, 16), 0, 8)
    extrude(body, "Pocket", "RootHole", circles(9.5, (18, 0)), 8, 8)
    extrude(body, "Pocket", "TipHole", circles(9.5, (92, 0)), 8, 8)
    extrude(body, "Pocket", "CableHole", circles(2.5, (52, 0)), 8, 8)
    extrude(body, "Pad", "SensorSeat", circles(11, (110, 0)), 8, 5)

    analysis = constraints.new_analysis(doc)
    constraints.set_material(analysis, "AlMgSi1F31")
    add_fixed(analysis, body, faces(body, lambda box: box.XMax < 0.1)).Label = "Frame"
    (solver,) = analysis.addObject(ObjectsFem.makeSolverCalculiXCcxTools(doc, "CalculiX"))
    solver.AnalysisType, solver.EigenmodesCount = "frequency", 4


def show_and_save(doc, name):
    part = doc.getObject("Assembly") or doc.Body
    # A Body shows its last step.
    shown = (part, doc.Analysis, *(body.Tip for body in doc.findObjects("PartDesign::Body")))
    for obj in doc.Objects:
        obj.Visibility = obj in shown
    view = FreeCADGui.getDocument(doc.Name).ActiveView
    view.setAnimationEnabled(False)
    view.viewIsometric()
    view.fitAll()
    doc.License, doc.LicenseURL = "LGPL-2.1-or-later", ""
    doc.saveAs(str(HERE / f"{name}.FCStd"))
    FreeCAD.closeDocument(doc.Name)


def bracket():
    """The tests' bracket. It is not recomputed, since the font of its letters may be missing."""
    from femviewprovider.view_material_common import VPMaterialCommon

    doc = FreeCAD.openDocument(str(HERE.parents[1] / "tests" / "reference" / "bracket.FCStd"))
    VPMaterialCommon(doc.MaterialSolid.ViewObject)
    return doc


def main():
    show_and_save(bracket(), "bracket")
    for build in (assembly, sensor_arm, heat_sink, duct):
        doc = FreeCAD.newDocument(build.__name__)
        build(doc)
        doc.recompute()
        show_and_save(doc, build.__name__)
    for backup in HERE.glob("*.FCBak"):
        backup.unlink()


main()
FreeCADGui.getMainWindow().close()
