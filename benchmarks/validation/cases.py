"""The jobs that the validation page and the engine's tests share."""

import json
import math
from dataclasses import replace
from pathlib import Path

import FreeCAD  # noqa: F401  Part needs it first
import Part
from FreeCAD import Vector

from DefeatureWorkbench.document.fem.analysis import read_problem
from DefeatureWorkbench.document.parts.choosing import only_part
from DefeatureWorkbench.document.parts.files import opened
from DefeatureWorkbench.document.parts.history import read_part
from DefeatureWorkbench.engine.discretisation.discretiser import Discretiser
from DefeatureWorkbench.engine.discretisation.state import State
from DefeatureWorkbench.engine.estimators.reference import ReferenceSolve
from DefeatureWorkbench.engine.runtime.progress import Reporter
from DefeatureWorkbench.engine.session import Session
from DefeatureWorkbench.model import part as model
from DefeatureWorkbench.model.conditions import condition_of
from DefeatureWorkbench.model.job import Job, Settings
from DefeatureWorkbench.model.problem import LoadCase, Material, Problem
from DefeatureWorkbench.model.setup import read_setup

REFERENCE = Path(__file__).resolve().parents[2] / "tests" / "reference"
STEEL = Material("steel", young=210_000, poisson=0.3)
UNIT = Material("unit", young=2.5, poisson=0.25, conductivity=1, viscosity=1)  # λ = μ = 1

# The order in which the paper's 27 holes come back at θ = 0.95.
PAPER_ORDER = (
    *({1}, {2, 6}, {4, 16}, {8}, {3}, {5}, {13}, {12}, {17}, {22}, {11}, {10}, {15}, {23}),
    *({24, 26}, {7}, {20, 27}, {18, 25}, {21}, {14}, {9, 19}),
)


def run(task, case, **settings):
    """`case` is a part and its problem."""
    return Session().run(Job(task, *case, Settings(**settings)))


def reference_case(name):
    if (document := REFERENCE / f"{name}.FCStd").exists():
        with opened(document) as doc:
            part = only_part(doc)
            return read_part(part), read_problem([doc.Analysis], part)
    full, base = (REFERENCE / f"{name}{suffix}.brep" for suffix in ("", ".base"))
    part = model.Part(name, full.read_text(), simplified=base.read_text() if base.exists() else None)
    return part, read_setup(REFERENCE / f"{name}.toml")


def real_case(path, entry):
    """Steel, fixed on the entry's face `fix`, with an oblique force on its face `load`."""
    conditions = (
        condition_of("Fixed", "displacement", (entry["fix"],), (0, 0, 0)),
        condition_of("Force", "force", (entry["load"],), (30, 50, 100)),
    )
    with opened(path) as doc:
        part = replace(read_part(only_part(doc)), source=path.name)
    return part, Problem("elasticity", STEEL, (LoadCase("", conditions),))


def reference_values(name):
    return json.loads((REFERENCE / f"{name}.json").read_text())


def matched(result, values):
    """Each feature with the reference's figures for it, in the reference's order."""
    places = ((known.get("centre") or known["box_centre"], known) for known in values["features"])
    return [(nearest(result, place), known) for place, known in places]


def nearest(result, place):
    return min(result.features, key=lambda feature: math.dist(feature.centre[: len(place)], place))


def paper_numbers(result):
    """From our ids to the paper's numbers for its 27 holes."""
    layout = json.loads((REFERENCE / "holes27.layout.json").read_text())
    return {nearest(result, (x, y)).id: number for number, (x, y, _) in enumerate(layout, 1)}


def case_of(full, simplified, physics, material, *conditions, source=(), **more):
    """Each condition is a kind, a selector and a value."""
    named = tuple(
        condition_of(f"The {kind} on {on}", kind, (on,), tuple(value)) for kind, on, value in conditions
    )
    part = model.Part("part", full.exportBrepToString(), simplified=simplified.exportBrepToString())
    return part, Problem(physics, material, (LoadCase("", named, tuple(source)),), **more)


def rectangle(x, y, width, height):
    return Part.makePlane(width, height, Vector(x, y, 0))


def disc(x, y, radius):
    return Part.Face(Part.Wire(Part.makeCircle(radius, Vector(x, y, 0))))


def overlapping_case(gap):
    """The paper's distance experiment with δ ≤ 0, where its two features are one."""
    base = rectangle(0, 0, 1, 1)
    full = base.fuse(rectangle(0.4 - gap / 2, 1, 0.1, 0.1)).cut(rectangle(0.5 + gap / 2, 0.9, 0.1, 0.1))
    full = Part.Shell(full.Faces).removeSplitter().Faces[0]
    sides = ("y=0", "x=0", "x=1") if gap < 0 else ("y=0",)
    held = (("temperature", side, ["40*cos(pi*x) + 10*cos(5*pi*x)"]) for side in sides)
    return case_of(full, base, "heat", UNIT, *held)


def kirsch_case(dimension):
    """A hole in a plate 40 times as wide, under a tension of 1 MPa. Its peak stress is 3 MPa."""
    plate, hole = rectangle(0, 0, 240, 160), disc(120, 80, 2)
    if dimension == 3:
        plate, hole = (shape.extrude(Vector(0, 0, 2)) for shape in (plate, hole))
    pulled = ("displacement", "xmin", (0, 0, 0)), ("traction", "xmax", (1, 0, 0))
    return case_of(plate.cut(hole), plate, "elasticity", STEEL, *pulled)


def pipe_case(radius, length):
    pipe = Part.makeCylinder(radius, length, Vector(), Vector(1, 0, 0))
    return case_of(pipe, pipe, "stokes", UNIT, *_through_flow())


def duct_case():
    """A duct with a pin from wall to wall, and a stub on its floor."""
    duct = Part.makeBox(24, 8, 5)
    pins = [Part.makeCylinder(0.6, 5, Vector(8, 3.5, 0)), Part.makeCylinder(0.8, 2, Vector(16, 5, 0))]
    return case_of(duct.cut(pins), duct, "stokes", UNIT, *_through_flow())


def solution_of(case, **settings):
    """The engine's own solution, on the shape with the features in `reinserted`."""
    return _first_case(case, settings)[0].solution


def both_solutions(case, finer=1, **settings):
    """Without and with all features, on one mesh."""
    solved, state, discretiser = _first_case(case, settings)
    meshes, absent = discretiser.conforming(state, finer), solved.absent
    reference = ReferenceSolve(state, meshes, absent, solved.solution.loading)
    return reference.without([feature.id for feature in absent]).solution, reference.full.solution


def _first_case(case, settings):
    session = Session()
    plan = session.plan(Job("estimate", *case, Settings(**settings)), Reporter())
    state, discretiser = State(plan.first_present, plan.mesh_size), Discretiser(plan, session.store)
    return plan.analysis.solve(discretiser.system(state), plan.absent(state.present))[0], state, discretiser


def pressure_drop(solution):
    """From xmin to xmax."""
    places, samples = solution.field.system.mesh.boundary
    pressure, x = places.values(solution.field.pressure), samples.points[:, 0]
    ends = (abs(x - end) < 1e-9 for end in (x.min(), x.max()))
    first, last = (samples.weights[at] @ pressure[at] / samples.weights[at].sum() for at in ends)
    return first - last


def _through_flow():
    """A mean speed of 1 mm/s. The outlet keeps the flow parallel, as in a longer pipe."""
    return ("inflow", "xmin", [1]), ("velocity", "xmax", (None, 0, 0)), ("velocity", "rest", (0, 0, 0))
