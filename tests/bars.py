"""A small part for the tests of files, commands and processes."""

import Part
from FreeCAD import Vector

LOADS = ("--material", "steel", "--fix", "xmin", "--force", "xmax:1000,0,0")
COARSE = ("--mesh-size", "5", "--criterion", "paper")
PLAIN_VOLUME = 2000.0


def plain_bar():
    return Part.makeBox(20, 10, 10)


def drilled_bar():
    return plain_bar().cut(Part.makeCylinder(1, 10, Vector(10, 5, 0)))


def write_bar(path):
    export = {".step": "exportStep", ".brep": "exportBrep", ".iges": "exportIges"}[path.suffix.lower()]
    getattr(drilled_bar(), export)(str(path))
    return path
