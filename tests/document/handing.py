"""Hand-offs that take one solve and no estimate."""

from dataclasses import replace

import Part
from FreeCAD import Vector

from DefeatureWorkbench.document.fem import calculix
from DefeatureWorkbench.document.fem.analysis import read_ties
from DefeatureWorkbench.document.fem.handoff import hand_off
from DefeatureWorkbench.document.parts.references import global_shape
from DefeatureWorkbench.model import part as model
from DefeatureWorkbench.model.job import Job, Settings


def simplified_for(engine, part, problem, analyses=(), size=5, solid=None):
    """The hand-off of a part with none of its features."""
    ties = read_ties(analyses, part, as_linear=True) if analyses else ()
    shapes = model.Part(part.Label, global_shape(part).exportBrepToString(), ties=ties)
    result = engine.run(Job("features", shapes, problem, Settings(mesh_size=size), hands_over="analysis"))
    return hand_off(part, analyses, replace(result, physics=problem.physics), problem, solid)


def by_calculix(made):
    """The peak of the check, which changes the hand-off."""
    (check,) = calculix.checks(made.solid, calculix.programs(), lambda progress: None)
    return check.calculix


def stacked(doc, glued, width=10):
    """Two bars of 30 mm, end to end along x. The second has a section of 10 by 10 mm."""
    margin = (10 - width) / 2
    first = Part.makeBox(30, width, width, Vector(0, margin, margin))
    second = Part.makeBox(30, 10, 10, Vector(30, 0, 0))
    part = doc.addObject("Part::Feature", "Bars")
    part.Shape = first.generalFuse([second])[0] if glued else Part.makeCompound([first, second])
    return part
