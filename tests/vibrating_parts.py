"""Small parts for frequency analyses. Each is a part and its problem, as `cases.run` takes them."""

import math
from dataclasses import replace

import FreeCAD  # noqa: F401  Part needs it first
import Part
from FreeCAD import Vector

from benchmarks.validation.cases import STEEL, case_of
from DefeatureWorkbench.model.vibration import vibrating

DENSE = replace(STEEL, density=7.85e-9)
FIXED = ("displacement", "xmin", (0, 0, 0))
WAVE_SPEED = math.sqrt(DENSE.young / DENSE.density)
X, Y = Vector(1, 0, 0), Vector(0, 1, 0)


def modal(full, plain, modes, *supports):
    part, problem = case_of(full, plain, "elasticity", DENSE, *supports)
    return part, vibrating(problem, modes)


def cantilever():
    """With Euler and Bernoulli's frequencies: two in the thin direction, and one in the other."""
    length, width, height = 300, 6, 3
    beam = Part.makeBox(length, width, height)
    roots = ((1.87510, height), (1.87510, width), (4.69409, height))
    exact = [root**2 * WAVE_SPEED * side / math.sqrt(12) / (2 * math.pi * length**2) for root, side in roots]
    return modal(beam, beam, 3, FIXED), exact


def free_plate():
    """Square and thin, with the frequencies in Leissa's *Vibration of Plates*. The last one repeats."""
    side, thickness = 200, 2
    plate = Part.makeBox(side, side, thickness)
    unit = WAVE_SPEED * thickness / math.sqrt(12 * (1 - DENSE.poisson**2)) / (2 * math.pi * side**2)
    return modal(plate, plate, 5), [unit * each for each in (13.468, 19.596, 24.270, 34.801, 34.801)]


def drilled_disc(holes=6):
    """Free, with a bolt circle. Most of its modes come in pairs."""
    disc = Part.makeCylinder(40, 6)
    turns = (2 * math.pi * each / holes for each in range(holes))
    tools = [Part.makeCylinder(4, 6, Vector(math.cos(each), math.sin(each), 0) * 27) for each in turns]
    return modal(disc.cut(tools), disc, 5)


def drilled_post():
    """Square, so that it sways alike both ways until a cross hole parts the two."""
    post = Part.makeBox(60, 10, 10)
    holes = [Part.makeCylinder(2, 10, Vector(12, 5, 0)), Part.makeCylinder(1.5, 10, Vector(50, 0, 5), Y)]
    return modal(post.cut(holes), post, 2, FIXED)


def finned_block():
    """Its one fin vibrates far below the block."""
    block = Part.makeBox(30, 20, 15)
    fin = Part.makeBox(0.6, 6, 22, Vector(15, 7, 15))
    return modal(block.fuse(fin).removeSplitter(), block, 1, FIXED)


def thin_floor():
    """A pocket leaves a membrane, which has a mode below the block's second."""
    block = Part.makeBox(30, 30, 12)
    return modal(block.cut(Part.makeCylinder(5, 11.9, Vector(18, 15, 0.1))), block, 3, FIXED)
