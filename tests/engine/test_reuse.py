"""Work that is kept from job to job, and that no figure depends on."""

import gc
import threading
import time
import weakref
from dataclasses import replace

import numpy as np
import Part
import pytest

from benchmarks.validation.cases import STEEL, UNIT, case_of, disc, rectangle
from DefeatureWorkbench.engine.adapt import loop
from DefeatureWorkbench.engine.analyses.equations import Equations
from DefeatureWorkbench.engine.analyses.static import StaticAnalysis
from DefeatureWorkbench.engine.discretisation.discretiser import Discretiser
from DefeatureWorkbench.engine.discretisation.state import State
from DefeatureWorkbench.engine.estimators.patches.cutter import Cutter, Extent
from DefeatureWorkbench.engine.fem.system import System
from DefeatureWorkbench.engine.geometry.domain import Domain
from DefeatureWorkbench.engine.meshing import mesher
from DefeatureWorkbench.engine.runtime.executor import usable_cores
from DefeatureWorkbench.engine.runtime.progress import Reporter
from DefeatureWorkbench.engine.runtime.store import BUDGET, Key
from DefeatureWorkbench.engine.session import Session
from DefeatureWorkbench.engine.solvers import definite
from DefeatureWorkbench.model.errors import ComputationError
from DefeatureWorkbench.model.job import Job, Settings
from DefeatureWorkbench.model.pins import pin_feature
from tests.engine.checks import close
from tests.engine.test_copies import HELD, SKEW, figures, plate_case


@pytest.fixture
def meshed(monkeypatch):
    """A list that grows with each run of gmsh."""
    runs, generate = [], mesher._generate

    def counted(*arguments, **keywords):
        runs.append(arguments[0])
        return generate(*arguments, **keywords)

    monkeypatch.setattr(mesher, "_generate", counted)
    return runs


PLAIN = rectangle(0, 0, 60, 12)
FINNED = Part.Shell(PLAIN.fuse(rectangle(50, 12, 2, 2)).Faces).removeSplitter().Faces[0]
FULL = FINNED.cut([disc(15, 7, 1), disc(35, 7, 1)])
# The fin splits the top edge. Without the fin, the two halves are one edge unless their conditions differ.
BEYOND_FIN = next(
    f"Edge{n}" for n, edge in enumerate(FULL.Edges, 1) if edge.CenterOfMass.x == close(56, 1e-6)
)


def bar(*conditions, physics="elasticity", material=STEEL, **more):
    """A planar bar with two copies of a hole, and a fin."""
    return case_of(FULL, PLAIN, physics, material, *conditions, **more)


BENT = ("force", "xmax", (100, 30, 0))
FLOW = ("inflow", "xmin", [1]), ("pressure", "xmax", [0]), ("velocity", "rest", (0, 0, 0))


def test_only_a_multiple_of_an_earlier_load_needs_no_iteration(monkeypatch):
    # Or the mesh that gmsh happens to make would decide whether the plate is factorised.
    monkeypatch.setattr(definite, "LARGEST_DIRECT", 0)
    monkeypatch.setattr(definite.DefiniteSolver, "smallest_iterative", 0)
    session, (part, _) = Session(), plate_case(HELD, SKEW)

    def estimate(*force):
        return session.run(
            Job("estimate", part, plate_case(HELD, ("force", "xmax", force))[1], Settings("paper"))
        )

    first = estimate(100, 30, 2)
    monkeypatch.setattr(definite, "conjugate_gradients", lambda *arguments: pytest.fail("It iterates."))
    assert estimate(-300, -90, -6).estimate == close(3 * first.estimate, 1e-9)
    with pytest.raises(pytest.fail.Exception):
        estimate(100, 30, 2.001)


def test_another_load_on_the_same_faces_needs_no_mesh(meshed):
    session = Session()
    session.run(Job("verify", *bar(HELD, BENT)))
    assert len(meshed) >= 4  # the features, the part, a patch and the reference
    meshed.clear()
    session.run(Job("verify", *bar(HELD, ("force", "xmax", (110, 30, 0)))))
    assert meshed == []


def with_pin(choice):
    def settings(features):
        back = next(feature for feature in features if feature.state == "reinserted")
        return Settings(pins=(pin_feature(back, features, choice),), tolerance=0.01)

    return settings


# Each follows a job with STEEL, HELD and BENT on the same part.
CHANGES = {
    "Young's modulus": (bar(HELD, BENT, material=replace(STEEL, young=70_000)), None),
    "Poisson's ratio": (bar(HELD, BENT, material=replace(STEEL, poisson=0.45)), None),
    "plane strain": (bar(HELD, BENT, plane="strain"), None),
    "the physics": (
        bar(("temperature", "xmin", [300]), ("flux", "xmax", [1]), physics="heat", material=UNIT),
        None,
    ),
    "a support's place": (bar(("displacement", "ymin", (0, 0, 0)), BENT), None),
    "a support on half an edge": (bar(HELD, ("displacement", BEYOND_FIN, (0, 0, 0)), BENT), None),
    "a support's directions": (bar(HELD, ("displacement", "xmax", (None, 0.1, 0))), None),
    "a support's value": (bar(("displacement", "xmin", ("0.01*y*y", 0, 0)), BENT), None),
    "a pin to keep": (bar(HELD, BENT), with_pin("keep")),
    "a pin to remove": (bar(HELD, BENT), with_pin("remove")),
    "the mesh size": (bar(HELD, BENT), lambda features: Settings(mesh_size=2, tolerance=0.01)),
}


@pytest.fixture(scope="module")
def used():
    session = Session()
    return session, session.run(Job("adapt", *bar(HELD, BENT), Settings(tolerance=0.01)))


@pytest.mark.parametrize("change", CHANGES)
def test_a_used_session_gives_what_a_new_one_does(used, change):
    (session, first), (case, settings) = used, CHANGES[change]
    job = Job("adapt", *case, settings(first.features) if settings else Settings(tolerance=0.01))
    warm, cold = session.run(job), Session().run(job)
    assert warm.iterations != first.iterations
    assert [feature.state for feature in warm.features] == [feature.state for feature in cold.features]
    assert (warm.unknowns, warm.warnings) == (cold.unknowns, cold.warnings)
    assert (warm.energy_norm, warm.peak) == close((cold.energy_norm, cold.peak), 1e-6)
    for ours, theirs in zip(*(figures(with_errors(result)) for result in (warm, cold)), strict=True):
        assert ours == close(theirs, 1e-6)


def with_errors(result):
    return replace(result, features=[feature for feature in result.features if feature.error])


@pytest.fixture
def alive():
    """Counts the objects of a class with the collector off, which may wait long before it finds a cycle."""
    gc.collect()
    gc.disable()
    yield lambda kind: sum(issubclass(type(each), kind) for each in gc.get_objects())
    gc.enable()


@pytest.mark.parametrize("case", [bar(HELD, BENT), bar(*FLOW, physics="stokes", material=UNIT)])
def test_another_part_frees_the_last_one_s_meshes_and_solvers(alive, case):
    session, before = Session(), (alive(System), alive(definite.DefiniteSolver))
    session.run(Job("verify", *case))
    assert alive(System) > before[0] + 2
    session.run(Job("features", plate_case(HELD)[0]))
    assert (alive(System), alive(definite.DefiniteSolver)) == before


def test_meshes_in_use_are_not_made_again_for_lack_of_room(meshed):
    session = Session(budget=0)
    plan = session.plan(Job("estimate", *plate_case(HELD, SKEW)), Reporter())
    state = State(frozenset(), plan.mesh_size)
    cutter = Cutter(Discretiser(plan, session.store), state)
    patches = [cutter.patch([feature], Extent(8.3)) for feature in plan.removable.values()]
    assert (len(patches), len(meshed)) == (4, 1)


def test_solvers_for_many_films_stay_within_the_budget(alive):
    def cooled(coefficient):
        loads = ("flux", "xmin", [1]), ("convection", "xmax", (coefficient, 300))
        return Job("estimate", *bar(*loads, physics="heat", material=UNIT), Settings("paper"))

    ample = Session()
    ample.run(cooled(1))
    one = ample.store.nbytes
    ample.run(cooled(2))
    for_a_film = ample.store.nbytes - one
    assert for_a_film > 8 * ample.run(cooled(2)).unknowns  # more than a vector
    tight, counts = Session(budget=one + 2 * for_a_film), []
    for coefficient in range(1, 13):
        tight.run(cooled(coefficient))
        counts.append(alive(definite.DefiniteSolver))
    assert counts[-1] <= counts[5] <= counts[0] + 4
    assert tight.store.nbytes <= one + 2 * for_a_film


@pytest.mark.skipif(usable_cores() == 1, reason="one core does nothing ahead of time")
def test_no_thread_outlives_its_job(monkeypatch):
    """Work ahead of time is under way when the job fails."""
    begun = threading.Event()

    def slow():
        begun.set()
        time.sleep(0.5)

    def failing(*arguments):
        assert begun.wait(60)
        raise ComputationError("No solve.")

    monkeypatch.setattr(loop, "first_patches", lambda features, cutter: [slow])
    monkeypatch.setattr(StaticAnalysis, "solve", failing)
    before = set(threading.enumerate())
    with pytest.raises(ComputationError, match="No solve"):
        Session().run(Job("estimate", *bar(HELD, BENT)))
    assert set(threading.enumerate()) <= before


def test_a_copy_that_the_store_has_no_room_for_is_not_cut_or_first_solved_again(monkeypatch):
    session = Session()
    plan = session.plan(Job("estimate", *plate_case(HELD, SKEW)), Reporter())
    discretiser, state = Discretiser(plan, session.store), State(frozenset(), plan.mesh_size)
    (case,) = plan.analysis.solve(discretiser.system(state), plan.absent(state.present))
    cutter, copy = Cutter(discretiser, state), [*plan.removable.values()][-1:]

    def residual():
        return cutter.residual(cutter.patch(copy, Extent(8.3)), case.solution, 0.01)

    load, meshed = residual().load, weakref.ref(cutter.patch(copy, Extent(8.3)).meshed)
    room = BUDGET - session.store.nbytes + 2 * meshed().nbytes
    session.store.get(Key(str, "ballast"), lambda: "", lambda _: room - 1)
    assert meshed() is None
    for owner, name in ((Discretiser, "solids"), (Equations, "solve")):
        monkeypatch.setattr(owner, name, lambda *arguments: pytest.fail("It is done again."))
    assert np.array_equal(residual().load, load)


def test_copies_are_matched_in_a_part_of_many_regions(monkeypatch):
    session = Session()
    plan = session.plan(Job("estimate", *plate_case(HELD, SKEW)), Reporter())
    cutter = Cutter(Discretiser(plan, session.store), State(frozenset(), plan.mesh_size))
    monkeypatch.setattr(Domain, "region_of", lambda domain, solid: 40)
    lineages = [cutter.lineage([feature], Extent(8.3)) for feature in plan.removable.values()]
    assert sorted(len(each) > 1 for each in lineages) == [False, True, True, True]
