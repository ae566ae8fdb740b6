"""Small parts with FEM analyses."""

import re

import ObjectsFem
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

from DefeatureWorkbench.document.fem import constraints
from DefeatureWorkbench.document.fem.analysis import analysis_part, read_problem
from DefeatureWorkbench.document.fem.handoff import hand_off
from DefeatureWorkbench.document.fem.kinds.displacement import add_fixed
from DefeatureWorkbench.document.parts.references import global_shape
from DefeatureWorkbench.model import part as model
from DefeatureWorkbench.model.job import Job, Settings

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


def add(analysis, maker, **properties):
    """One of FEM's objects, by the name of its maker."""
    obj = getattr(ObjectsFem, f"make{maker}")(analysis.Document)
    obj.Label = "Culprit"
    for name, value in properties.items():
        setattr(obj, name, value)
    return analysis.addObject(obj)[0]


def read(analysis, part=None, **options):
    return read_problem([analysis], part or analysis_part(analysis), **options)


def stated(analysis):
    """The kind, the elements and the values of each condition."""
    (case,) = read(analysis).cases
    return [(each.kind, list(each.on), pytest.approx(each.value, abs=1e-9)) for each in case.conditions]


def conditions(analysis):
    """By their labels, without what a hand-off adds to those."""
    (case,) = read_problem([analysis], analysis_part(analysis)).cases
    return {re.sub(r" \(simplified\)\d*", "", each.label): each for each in case.conditions}


def handed_off(engine, part, plain, analyses, problem=None, task="estimate", **settings):
    """The result with `plain` as the simplified shape, and its hand-off."""
    plain.Placement = global_shape(part).Placement
    shapes = model.Part("bar", global_shape(part).exportBrepToString(), (), plain.exportBrepToString())
    solved = None if task == "features" else problem or read_problem(analyses, part)
    settings = Settings(**{"mesh_size": 5, "criterion": "paper"} | settings)
    result = engine.run(Job(task, shapes, solved, settings, hands_over="analysis"))
    return result, hand_off(part, analyses, result, solved)
