"""Seeded parts whose features crowd, so that none can be judged alone.

    crowded = crowded_part(seed)
    Job("adapt", crowded.part, crowded.problem, Settings(tolerance=crowded.tolerance))

The kinds take turns with the seed. Every other turn is planar, where the kind allows that.
"""

import math
import random
from dataclasses import dataclass, replace

import FreeCAD  # noqa: F401  Part needs it first
import Part
from FreeCAD import Vector

from DefeatureWorkbench.model import part as model
from DefeatureWorkbench.model.conditions import condition_of
from DefeatureWorkbench.model.problem import Goal, LoadCase, Material, Problem

METAL = Material("metal", young=210_000, poisson=0.3, conductivity=50)
OIL = Material("oil", viscosity=1)
FIXED = ("displacement", "xmin", (0, 0, 0))


@dataclass(frozen=True)
class Crowded:
    kind: str
    part: model.Part
    problem: Problem
    tolerance: float


def crowded_part(seed):
    rng, (turn, place) = random.Random(seed), divmod(seed, len(KINDS))
    kind, make = list(KINDS.items())[place]
    full, plain, problem = make(rng, turn % 2 == 0)
    part = model.Part(
        f"crowded part {seed}", full.exportBrepToString(), simplified=plain.exportBrepToString()
    )
    return Crowded(kind, part, problem, rng.choice((0.02, 0.05, 0.1, 0.2)))


def _ligament(rng, planar):
    """Two holes that nearly touch, or one that nearly touches the edge, and a third one apart."""
    radius = rng.uniform(1, 2)
    gap, x = radius * _between(rng, 0.04, 0.6), rng.uniform(20, 35)
    angle = math.radians(rng.uniform(50, 130))
    pitch = 2 * radius + gap
    first = (x, radius + gap) if rng.random() < 0.4 else (x, 12)
    second = (x + pitch * math.cos(angle), first[1] + pitch * math.sin(angle))
    holes = [_disc(*first, radius), _disc(*second, radius), _disc(48, 20, 1)]
    return *_plate(rng, planar, 60, 28, cut=holes), _loaded(rng, planar)


def _notch_pair(rng, planar):
    """Opposite notches that leave a hinge, near the loaded end of a lever."""
    height, radius, x = rng.uniform(6, 9), rng.uniform(0.6, 1.2), rng.uniform(70, 94)
    neck, shift = height * _between(rng, 0.03, 0.3), rng.choice((0, rng.uniform(0, radius)))
    depth = (height - neck) / 2 - radius
    lower = _joined(_disc(x, depth, radius), _rectangle(x - radius, 0, 2 * radius, depth))
    upper = lower.mirror(Vector(0, height / 2, 0), Vector(0, 1, 0)).translated(Vector(shift, 0, 0))
    shapes = _plate(rng, planar, 100, height, cut=[lower, upper, _disc(20, height / 2, 0.8)])
    problem = _problem("elasticity", FIXED, ("force", "xmax", (0, 1, 0)))
    return *shapes, replace(problem, goal=Goal(("xmax",), (0, 1, 0)) if rng.random() < 0.4 else None)


def _row(rng, planar):
    """Slots, or posts in a flow, across the whole path."""
    count, height = rng.randint(3, 6), 24
    pitch, open_share = height / count, _between(rng, 0.1, 0.6)
    length, centres = pitch * (1 - open_share), [pitch * (i + 0.5) for i in range(count)]
    if planar and rng.random() < 0.4:
        flow = ("inflow", "xmin", [1]), ("pressure", "xmax", [0]), ("velocity", "rest", (0, 0, 0))
        posts = [_disc(30, y, length / 2) for y in centres]
        return *_plate(rng, planar, 60, height, cut=posts), _problem("stokes", *flow)
    slots = [_slot(30, y, min(0.8, length / 3), length) for y in centres]
    return *_plate(rng, planar, 60, height, cut=slots), _loaded(rng, planar)


def _comb(rng, planar):
    """Deep, round-ended cuts from one edge or from both in turn, which make a spring of a bar."""
    count, radius, height = rng.randint(3, 5), rng.uniform(0.5, 0.9), 12
    pitch, both = 2 * radius + rng.uniform(1, 5), rng.random() < 0.5
    depth = height * rng.uniform(0.3, 0.65)
    cuts = [_slot(25 + i * pitch, height * (both and i % 2), radius, 2 * depth) for i in range(count)]
    return *_plate(rng, planar, 70, height, cut=cuts), _loaded(rng, planar)


def _cooled_pins(rng, planar):
    count, height, width = rng.randint(3, 4), rng.uniform(5, 14), rng.uniform(1.5, 3)
    places = [40 * (i + 0.5) / count for i in range(count)]
    film = (_between(rng, 0.02, 0.5), 293)
    if planar:
        fins = [_rectangle(x + shift - width / 2, 4, width, height) for x in places for shift in (-2.2, 2.2)]
        heated = _problem("heat", ("flux", "ymin", [2]), ("convection", "rest", film))
        return *_plate(rng, planar, 40, 4, add=fins), heated
    plain = Part.makeBox(40, 40, 4)
    pins = [Part.makeCylinder(width / 2, height, Vector(x, y, 4)) for x in places for y in places]
    return (
        plain.fuse(pins).Solids[0],
        plain,
        _problem("heat", ("flux", "zmin", [2]), ("convection", "rest", film)),
    )


def _gussets(rng, planar):
    """They share the load of an angle's corner, so that each does far less than it would alone."""
    thickness, reach, rib = rng.uniform(3, 5), rng.uniform(10, 24), rng.uniform(2, 3.5)
    outline = [(0, 0), (50, 0), (50, thickness), (thickness, thickness), (thickness, 40), (0, 40)]
    angle = _polygon(outline).extrude(Vector(0, 0, 40))
    gusset = _polygon(
        [(thickness, thickness), (thickness + reach, thickness), (thickness, thickness + reach)]
    )
    count = rng.randint(2, 3) if planar else rng.randint(3, 4)
    ribs = [gusset.translated(Vector(0, 0, 40 * (i + 0.5) / count - rib / 2)) for i in range(count)]
    hole = Part.makeCylinder(1.5, thickness, Vector(rng.uniform(32, 40), 0, 20), Vector(0, 1, 0))
    full = angle.fuse([each.extrude(Vector(0, 0, rib)) for each in ribs]).cut(hole).removeSplitter()
    problem = _problem("elasticity", FIXED, ("force", "xmax", (0, -100, rng.uniform(0, 40))))
    return full.Solids[0], angle, problem


def _small_beside_large(rng, planar):
    large, small = rng.uniform(4, 7), rng.uniform(0.3, 1)
    distance, angle = large + small + large * _between(rng, 0.05, 1.2), math.radians(rng.uniform(45, 135))
    holes = [
        _disc(35, 16, large),
        _disc(35 + distance * math.cos(angle), 16 + distance * math.sin(angle), small),
    ]
    return *_plate(rng, planar, 70, 40, cut=holes), _loaded(rng, planar)


KINDS = {
    "thin ligament": _ligament,
    "notch pair": _notch_pair,
    "row": _row,
    "comb": _comb,
    "cooled pins": _cooled_pins,
    "gussets": _gussets,
    "small beside large": _small_beside_large,
}


def _loaded(rng, planar):
    """Mostly pulled and bent, and else with heat flowing along x."""
    if rng.random() < 0.2:
        return _problem("heat", ("temperature", "xmin", [300]), ("temperature", "xmax", [400]))
    force = (1000, rng.uniform(-300, 300), 0 if planar else rng.choice((0, rng.uniform(-30, 30))))
    return _problem("elasticity", FIXED, ("force", "xmax", force))


def _problem(physics, *conditions):
    named = tuple(condition_of(f"The {kind}", kind, (on,), tuple(value)) for kind, on, value in conditions)
    return Problem(physics, OIL if physics == "stokes" else METAL, (LoadCase("", named),))


def _plate(rng, planar, length, height, cut=(), add=()):
    """The full shape and the plain one."""
    plain, depth = _rectangle(0, 0, length, height), Vector(0, 0, rng.uniform(2, 5))
    full = _joined(plain, *add) if add else plain.cut(list(cut)).Faces[0]
    return (full, plain) if planar else (full.extrude(depth), plain.extrude(depth))


def _between(rng, low, high):
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def _polygon(corners):
    return Part.Face(Part.makePolygon([Vector(x, y, 0) for x, y in (*corners, corners[0])]))


def _rectangle(x, y, width, height):
    return Part.makePlane(width, height, Vector(x, y, 0))


def _disc(x, y, radius):
    return Part.Face(Part.Wire(Part.makeCircle(radius, Vector(x, y, 0))))


def _slot(x, y, radius, length):
    """Along y."""
    half = length / 2 - radius
    ends = (_disc(x, y + side * half, radius) for side in (-1, 1))
    return _joined(_rectangle(x - radius, y - half, 2 * radius, 2 * half), *ends)


def _joined(first, *others):
    return Part.Shell(first.fuse(list(others)).Faces).removeSplitter().Faces[0]
