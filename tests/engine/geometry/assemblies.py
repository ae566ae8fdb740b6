"""Two plates of 60 × 30 × 6, and what may go through them."""

import Part

from DefeatureWorkbench.model.part import Tie
from tests.engine.geometry.shapes import box, cylinder

LOWER, UPPER = box(60, 30, 6), box(60, 30, 6, (0, 0, 6))
BORE = cylinder(2, 12, (30, 15, 0))
DRILLED = LOWER.cut(BORE), UPPER.cut(BORE)


def bolt(radius):
    """With its head on the upper plate."""
    return cylinder(radius, 15, (30, 15, -3)).fuse(cylinder(3.5, 2, (30, 15, 12))).removeSplitter()


def nut(radius):
    return cylinder(3.5, 2, (30, 15, -2)).cut(cylinder(radius, 2, (30, 15, -2)))


def together(*solids):
    return Part.makeCompound(solids)


def tie(one, other, **fields):
    """Between two boxes, each given as its number and the side of it, such as (1, "zmax")."""
    sides = ("xmin", "xmax", "ymin", "ymax", "zmin", "zmax")
    return Tie("Tie", *((6 * (solid - 1) + sides.index(side) + 1,) for solid, side in (one, other)), **fields)
