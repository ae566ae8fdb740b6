"""Copies of a feature share a patch's mesh, and get the figures that a mesh of their own gives."""

from dataclasses import replace

import numpy as np
import Part
import pytest
from FreeCAD import Vector

from benchmarks.validation.cases import STEEL, UNIT, case_of, disc, rectangle, run
from DefeatureWorkbench.engine.discretisation import congruent
from DefeatureWorkbench.engine.discretisation.discretiser import Discretiser
from DefeatureWorkbench.engine.discretisation.state import State
from DefeatureWorkbench.engine.estimators.patches import cutter
from DefeatureWorkbench.engine.estimators.patches.growth import first_extent
from DefeatureWorkbench.engine.fem.system import System
from DefeatureWorkbench.engine.runtime.progress import Reporter
from DefeatureWorkbench.engine.session import Session
from DefeatureWorkbench.model.errors import ComputationError
from DefeatureWorkbench.model.job import Job, Settings
from tests.engine.checks import close

HELD, SKEW = ("displacement", "xmin", (0, 0, 0)), ("force", "xmax", (100, 30, 2))
NEAR_EDGES = [(x, y) for x in (25, 65) for y in (5, 35)]  # a shift, and two mirror images


def drilled(plate, places, radius=2, depth=4):
    return plate.cut([Part.makeCylinder(radius, depth, Vector(x, y, 0)) for x, y in places])


def plate_case(*conditions, physics="elasticity", material=STEEL):
    plate = Part.makeBox(90, 40, 4)
    return case_of(drilled(plate, NEAR_EDGES), plate, physics, material, *conditions)


def planar_case():
    plate = rectangle(0, 0, 90, 40)
    pulled = HELD, ("force", "xmax", (100, 30, 0))
    return case_of(plate.cut([disc(x, y, 2) for x, y in NEAR_EDGES]), plate, "elasticity", STEEL, *pulled)


def slanted_case():
    """Ribs at angles that no mirroring in the axes relates."""
    plate = Part.makeBox(150, 60, 5)
    ribs = [
        Part.makeBox(24, 3, 2, Vector(-12, -1.5, 5))
        .rotate(Vector(), Vector(0, 0, 1), angle)
        .translated(Vector(x, 30, 0))
        for x, angle in ((45, 30), (105, 55))
    ]
    return case_of(plate.fuse(ribs).removeSplitter(), plate, "elasticity", STEEL, HELD, SKEW)


def flow_case():
    duct = Part.makeBox(30, 8, 5)
    flow = ("inflow", "xmin", [1]), ("velocity", "xmax", (None, 0, 0)), ("velocity", "rest", (0, 0, 0))
    return case_of(drilled(duct, [(8, 2.5), (22, 5.5)], 0.4, 1), duct, "stokes", UNIT, *flow)


CASES = {
    "elasticity": lambda: plate_case(HELD, SKEW),
    "a roller and a pressure on one side": lambda: plate_case(
        HELD, SKEW, ("displacement", "ymin", (None, 0, None)), ("pressure", "ymax", [0.3])
    ),
    "heat": lambda: plate_case(
        ("temperature", "xmin", [400]), ("convection", "ymax", [0.05, 300]), physics="heat", material=UNIT
    ),
    "planar": planar_case,
    "slanted": slanted_case,
    "flow": flow_case,
}


@pytest.fixture
def borrowers(monkeypatch):
    """The features that have taken another's mesh."""
    found, borrow = set(), congruent.CongruentPair.__init__

    def noted(self, *arguments):
        found.add(arguments[-1])
        borrow(self, *arguments)

    monkeypatch.setattr(congruent.CongruentPair, "__init__", noted)
    return found


def figures(result):
    return [
        (each.error.lower, each.error.value, each.error.upper, each.change, each.peak_stress)
        for each in result.features
    ]


@pytest.mark.parametrize("name", ["a roller and a pressure on one side", "planar", "slanted"])
def test_a_copy_has_the_measures_of_its_own_mesh(name):
    session = Session()
    plan = session.plan(Job("estimate", *CASES[name]()), Reporter())
    patches = cutter.Cutter(Discretiser(plan, session.store), State(frozenset(), plan.mesh_size))
    for feature in list(plan.removable.values())[1:]:
        meshes = patches.patch([feature], first_extent([feature])).meshes
        assert isinstance(meshes, congruent.CongruentPair)
        copy, (own, *_) = meshes.with_all.system, meshes.meshed.mesh(meshes.owners >= 0)
        mesh, values, inside = copy.mesh, np.sin(own.points), own.points[own.corners].mean(axis=1)
        assert np.array_equal(mesh.facet_origins, own.facet_origins)
        assert np.allclose(mesh.gradients(values), own.gradients(values))
        for measure in ("points", "weights", "normals", "origins"):
            assert np.allclose(getattr(mesh.boundary[1], measure), getattr(own.boundary[1], measure))
        assert np.allclose(copy.locator.places(inside).points, inside, atol=1e-6)


@pytest.mark.parametrize("name", CASES)
def test_a_shared_patch_gives_what_an_own_one_does(name, borrowers, monkeypatch):
    case = CASES[name]()
    shared = run("estimate", case)
    assert borrowers == {feature.id for feature in shared.features[1:]}
    monkeypatch.setattr(
        congruent, "CongruentSystem", lambda mesh, original, store: System(mesh, original.medium)
    )
    for borrowed, assembled in zip(figures(shared), figures(run("estimate", case)), strict=True):
        assert borrowed == close(assembled, 1e-3)
    monkeypatch.setattr(cutter, "CANDIDATES", 0)
    own = run("estimate", case)
    for ours, theirs in zip(shared.features, own.features, strict=True):
        assert (ours.error.lower, ours.error.upper) == close((theirs.error.lower, theirs.error.upper), 0.03)
        assert ours.change == close(theirs.change, 0.05)
        assert ours.peak_stress == close(theirs.peak_stress, 0.1)  # as against a fine solve


def test_copies_in_other_surroundings_share_nothing(borrowers):
    """The second is 2 % nearer to the edge, and the third has a notch beside it."""
    plate = Part.makeBox(120, 40, 4).cut(Part.makeBox(1, 1, 4, Vector(100, 0, 0)))
    full = drilled(plate, [(25, 5), (60, 4.9), (95, 5)])
    result = run("estimate", case_of(full, plate, "elasticity", STEEL, HELD, SKEW))
    assert [feature.screened for feature in result.features] == [False] * 3
    assert borrowers == set()


def lobed(x, degrees):
    angles = np.linspace(0, 2 * np.pi, 48, endpoint=False)
    points = 2 * (1 + 0.15 * np.cos(4 * angles)) * np.exp(1j * (angles + np.radians(degrees)))
    curve = Part.BSplineCurve()
    curve.interpolate([Vector(x + point.real, 30 + point.imag, 0) for point in points], PeriodicFlag=True)
    return Part.Face(Part.Wire(curve.toShape()))


def test_lobed_holes_with_the_same_moments_are_laid_on_one_another_the_right_way(borrowers, monkeypatch):
    plate = rectangle(0, 0, 120, 60)
    loads = [
        ("traction", "xmax", (1, 1, 0)),
        ("traction", "ymax", (1, 0, 0)),
        ("traction", "ymin", (-1, 0, 0)),
    ]
    case = case_of(plate.cut([lobed(35, 22.5), lobed(85, -22.5)]), plate, "elasticity", STEEL, HELD, *loads)
    shared = run("estimate", case)
    assert borrowers == {2}
    monkeypatch.setattr(cutter, "CANDIDATES", 0)
    assert figures(shared)[1] == close(figures(run("estimate", case))[1], 0.03)


def test_copies_that_cannot_be_meshed_are_each_tried_once(monkeypatch):
    tries = []

    def failing(discretiser, solids, *arguments, local=True):
        tries.append(local)
        raise ComputationError("No mesh.")

    monkeypatch.setattr(Discretiser, "pair", failing)
    result = run("estimate", planar_case())
    assert sum("No mesh." in warning for warning in result.warnings) == 4 + 1  # and the check's
    assert tries == [True] * 4 * 3 + [False]  # in boxes of three sizes, and then the full part


def test_features_of_one_volume_need_not_be_copies():
    plate = Part.makeBox(90, 40, 10)
    full = drilled(drilled(plate, [(20, 20), (70, 20)], 2, 2), [(45, 20)], 1, 8)
    job = Job("features", *case_of(full, plate, "elasticity", STEEL, HELD, SKEW))
    bodies = sorted(Session().plan(job, Reporter()).layout.bodies, key=lambda body: body.feature.centre)
    assert bodies[0].family == bodies[2].family != bodies[1].family


def test_no_figure_depends_on_the_jobs_before():
    session, (part, problem) = Session(), plate_case(HELD, SKEW)
    job = Job("estimate", part, problem)
    for load in ((0, 0, 9), (300, 90, 6)):
        session.run(Job("estimate", *plate_case(HELD, ("force", "xmax", load))))
    session.run(replace(job, settings=Settings(reinserted=(1,))))
    for warm, cold in zip(figures(session.run(job)), figures(Session().run(job)), strict=True):
        assert warm == close(cold, 1e-6)
