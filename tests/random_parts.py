"""Seeded random parts whose features are known: a stepped bar, fixed at xmin and loaded at xmax.

    known = random_part(seed)
    Job("verify", known.part, known.problem)

No two features touch. About half of the parts have holes in the fixed face.
"""

import random
from dataclasses import dataclass

import FreeCAD  # noqa: F401  Part needs it first
import Part
from FreeCAD import Placement, Vector

from DefeatureWorkbench.model import part as model
from DefeatureWorkbench.model.conditions import condition_of
from DefeatureWorkbench.model.problem import LoadCase, Material, Problem

STEEL = Material("steel", young=210_000, poisson=0.3, density=7.9e-9)
DOWN = Vector(0, 0, -1)


@dataclass(frozen=True)
class Known:
    kind: str
    sign: str
    volume: float
    centre: tuple


@dataclass(frozen=True)
class RandomPart:
    part: model.Part
    problem: Problem
    features: tuple
    plain_volume: float


def random_part(seed, history=False, moved=False):
    """With `history` the part has its steps. `moved` puts it anywhere, so that `problem` no longer fits."""
    rng = random.Random(seed)
    bar = _Bar(rng)
    makers = [*bar.top_features(), *bar.edge_features(), *bar.fixed_face_holes()]
    axis = Vector(*(rng.gauss(0, 1) for _ in range(3)))
    placement = Placement(axis * 100, axis, rng.uniform(0, 360)) if moved else Placement()
    force = tuple(rng.uniform(-1000, 1000) for _ in range(3))

    shapes, kinds = [bar.shape], ["other"]
    for kind, make in makers:
        shapes.append(make(shapes[-1]).Solids[0])
        kinds.append(kind)
    shapes = [shape.transformed(placement.toMatrix(), True).Solids[0] for shape in shapes]
    texts = [shape.exportBrepToString() for shape in shapes]
    steps = tuple(model.Step(f"Step{i}", kinds[i], text) for i, text in enumerate(texts) if history)
    conditions = (
        condition_of("Fixed", "displacement", ("xmin",), (0, 0, 0)),
        condition_of("Force", "force", ("xmax",), force),
    )
    return RandomPart(
        model.Part(f"random part {seed}", texts[-1], steps),
        Problem("elasticity", STEEL, (LoadCase("Load", conditions),)),
        tuple(map(_difference, kinds[1:], shapes, shapes[1:])),
        bar.shape.Volume,
    )


def _difference(kind, before, after):
    growth = after.Volume - before.Volume
    centre = (after.CenterOfMass * after.Volume - before.CenterOfMass * before.Volume) / growth
    return Known(kind, "positive" if growth > 0 else "negative", abs(growth), tuple(centre))


class _Bar:
    """Each feature is a kind and a function that adds it to a shape."""

    def __init__(self, rng):
        self.rng = rng
        self.length, self.width, self.height = rng.uniform(110, 140), rng.uniform(50, 64), rng.uniform(14, 20)
        self.step, self.rise = rng.uniform(20, 26), rng.uniform(10, 14)
        outline = [(0, 0), (self.length, 0), (self.length, self.height), (self.step, self.height)]
        outline += [(self.step, self.height + self.rise), (0, self.height + self.rise), (0, 0)]
        side = Part.Face(Part.makePolygon([Vector(x, 0, z) for x, z in outline]))
        self.shape = side.extrude(Vector(0, self.width, 0)).Solids[0]

    def top_features(self):
        rng, pitch = self.rng, (self.length - self.step - 16) / 3
        cells = [(self.step + 8 + (i + 0.5) * pitch, self.width * j) for i in range(3) for j in (0.29, 0.71)]
        tools = (self._hole, self._blind_hole, self._counterbore, self._countersink, self._pocket, self._slot)
        for x, y in rng.sample(cells, rng.randint(2, 4)):
            kind, tool = rng.choice((*tools, self._boss, self._rib))(rng.uniform(2, 3.5))
            tool.rotate(Vector(), DOWN, rng.uniform(0, 180))
            tool.translate(Vector(x + rng.uniform(-2, 2), y + rng.uniform(-1, 1), self.height))
            yield (
                kind,
                lambda shape, kind=kind, tool=tool: shape.fuse(tool) if kind == "boss" else shape.cut(tool),
            )

    def edge_features(self):
        rng = self.rng
        for z in (self.height, self.height + self.rise):
            if kind := rng.choice(("round", "round", "chamfer", None)):
                yield kind, self._blend(kind, Vector(self.step, self.width / 2, z), rng.uniform(1.5, 4))
        if rng.random() < 0.3:
            notch = Part.makeBox(rng.uniform(4, 8), 3, 4, Vector(rng.uniform(40, self.length - 20), 0, 0))
            yield "pocket", lambda shape: shape.cut(notch)

    def fixed_face_holes(self):
        rng = self.rng
        for share in (0.27, 0.73)[: rng.choice((0, 0, 1, 2))]:
            start = Vector(0, self.width * share, (self.height + self.rise) * rng.uniform(0.35, 0.65))
            hole = Part.makeCylinder(rng.uniform(2, 4), rng.uniform(8, 13), start, Vector(1, 0, 0))
            yield "hole", lambda shape, hole=hole: shape.cut(hole)

    def _blend(self, kind, middle, size):
        def make(shape):
            edge = min(shape.Edges, key=lambda edge: edge.CenterOfMass.distanceToPoint(middle))
            return (shape.makeFillet if kind == "round" else shape.makeChamfer)(size, [edge])

        return make

    # Tools, about the origin of the top face.

    def _hole(self, radius):
        return "hole", Part.makeCylinder(radius, self.height, Vector(), DOWN)

    def _blind_hole(self, radius):
        depth = self.rng.uniform(4, 8)
        tip = Part.makeCone(radius, 0, 0.6 * radius, DOWN * depth, DOWN)
        return "hole", Part.makeCylinder(radius, depth, Vector(), DOWN).fuse(tip)

    def _counterbore(self, radius):
        return "hole", self._hole(radius)[1].fuse(Part.makeCylinder(1.6 * radius, radius, Vector(), DOWN))

    def _countersink(self, radius):
        return "hole", self._hole(radius)[1].fuse(
            Part.makeCone(1.7 * radius, radius, 0.7 * radius, Vector(), DOWN)
        )

    def _pocket(self, size):
        depth = self.rng.uniform(2, 6)
        box = Part.makeBox(3 * size, 2.4 * size, depth, Vector(-1.5 * size, -1.2 * size, -depth))
        upright = [edge for edge in box.Edges if edge.BoundBox.ZLength > 1]
        return "pocket", box.makeFillet(size / 2, upright)

    def _slot(self, size):
        ends = [Part.makeCylinder(0.7 * size, self.height, Vector(x, 0, 0), DOWN) for x in (-size, size)]
        middle = Part.makeBox(2 * size, 1.4 * size, self.height, Vector(-size, -0.7 * size, -self.height))
        return "pocket", middle.fuse(ends).removeSplitter()

    def _boss(self, radius):
        return "boss", Part.makeCylinder(1.5 * radius, self.rng.uniform(2, 6))

    def _rib(self, size):
        return "boss", Part.makeBox(4 * size, size, self.rng.uniform(2, 5), Vector(-2 * size, -size / 2, 0))
