"""Natural frequencies and the features' shifts, against closed forms and solves of the full part."""

import math
from dataclasses import replace
from types import SimpleNamespace

import meshio
import numpy as np
import Part
import pytest
from FreeCAD import Vector
from scipy import linalg, sparse

from benchmarks.validation.cases import disc, rectangle, run
from DefeatureWorkbench.engine.adapt import modal_checking
from DefeatureWorkbench.engine.results import modes
from DefeatureWorkbench.engine.session import Session
from DefeatureWorkbench.engine.solvers.eigen import Pencil, lowest_pairs
from DefeatureWorkbench.model.errors import ComputationError, InputError
from DefeatureWorkbench.model.job import Job, Settings
from DefeatureWorkbench.model.problem import Goal
from tests import vibrating_parts as parts
from tests.engine.checks import assert_holds, close
from tests.vibrating_parts import DENSE, FIXED, WAVE_SPEED, modal

STRIP = rectangle(0, -2, 100, 4)
BENDING = WAVE_SPEED * 4 / math.sqrt(12) / (2 * math.pi * 100**2)  # Hz, for a root of 1


def values(result):
    return [each.value for each in result.answers.values()]


def strip_with_holes(*places, modes=1, radius=1.0):
    return modal(STRIP.cut([disc(x, 0, radius) for x in places]), STRIP, modes, FIXED)


def chains(count, length):
    """So many equal chains of unit springs and masses, with their eigenvalues."""
    one = sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], (length, length))
    matrix = sparse.block_diag([one] * count).toarray()
    inverse = linalg.inv(matrix)
    pencil = Pencil(matrix.dot, lambda vectors: vectors, inverse.dot, np.zeros((len(matrix), 0)))
    return pencil, *linalg.eigh(matrix)


def test_the_eigensolver_finds_each_copy_of_a_repeated_mode():
    pencil, exact, _ = chains(5, 40)
    found, _ = lowest_pairs(pencil, 11, np.zeros((200, 0)), lambda _: 7, is_strict=False)
    assert found[:7] == pytest.approx(exact[:7], rel=1e-3)


def test_a_strict_solve_finds_a_mode_that_its_guess_lacks():
    pencil, exact, vectors = chains(1, 200)
    found, _ = lowest_pairs(pencil, 6, vectors[:, 1:7], lambda _: 3, is_strict=True)
    assert found[:3] == pytest.approx(exact[:3], rel=1e-4)


def test_an_eigensolve_that_does_not_settle_says_so():
    pencil, *_ = chains(1, 1500)
    with pytest.raises(ComputationError, match="one may be missing"):
        lowest_pairs(replace(pencil, inverse=lambda load: load), 4, np.zeros((1500, 0)), lambda _: 2, False)


def test_a_beam_has_euler_and_bernoullis_frequencies():
    case, exact = parts.cantilever()
    result = run("estimate", case, mesh_size=5)
    assert list(result.answers) == ["frequency_1", "frequency_2", "frequency_3"]
    for answer, known in zip(result.answers.values(), exact, strict=True):
        assert_holds(answer, known, 0.005)
    assert not result.warnings and result.rigid_modes == 0


@pytest.mark.sweep
def test_a_free_plate_has_leissas_frequencies_and_no_rigid_ones():
    case, exact = parts.free_plate()
    result = run("estimate", case, mesh_size=14)
    assert values(result) == close(exact, 0.01)
    assert not result.warnings and result.rigid_modes == 6


def test_a_strip_that_slides_at_one_end_keeps_one_rigid_mode():
    result = run("estimate", modal(STRIP, STRIP, 1, ("displacement", "xmin", (0, None, 0))), mesh_size=2)
    assert values(result) == close([2.36502**2 * BENDING], 0.005)
    assert result.rigid_modes == 1 and any("free to move in one way" in each for each in result.warnings)


def test_a_block_on_a_spring_bounces_as_a_point_mass():
    block, stiffness = Part.makeBox(10, 10, 10), 100.0
    result = run("estimate", modal(block, block, 1, ("spring", "zmin", (stiffness, 0))), mesh_size=4)
    # It rocks about its centre, whose inertia is twice what the bed's second moment makes of its stiffness.
    assert values(result) == close([math.sqrt(stiffness / 2 / (1000 * DENSE.density)) / (2 * math.pi)], 0.002)


def test_a_hole_at_the_tip_takes_away_mass_and_one_at_the_root_stiffness():
    result = run("verify", strip_with_holes(8, 96), verify_each=True)
    root, tip = (each.shifts[0] for each in sorted(result.features, key=lambda each: each.centre))
    # Rayleigh: the first mode is 1.890 there, in units that give it a mean square of 1.
    assert tip.mass == close(1.890**2 * math.pi / 400 / 2, 0.03) and abs(tip.stiffness) < 1e-4
    assert root.stiffness < -1e-3 and abs(root.mass) < 1e-4
    assert [root.value, tip.value] == close([root.true, tip.true], 0.1)


def test_adapt_does_not_count_on_shifts_that_cancel():
    case = modal(STRIP.cut([disc(6, 0, 1.3), disc(96, 0, 0.95)]), STRIP, 1, FIXED)
    first = run("estimate", case, tolerance=0.008)
    assert abs(first.modes[0].shift.value) < 0.008 < first.modes[0].gross and not first.converged
    adapted = run("adapt", case, tolerance=0.008)
    assert adapted.converged and {each.state for each in adapted.features} == {"reinserted"}
    assert values(adapted) == close(values(first), 0.002)


def test_adapt_meets_the_tolerance_for_every_mode_or_for_the_chosen_one():
    case = strip_with_holes(78.3, modes=2)  # on the second mode's node
    assert run("adapt", case, tolerance=0.004).features[0].state == "reinserted"
    chosen = run("adapt", case, tolerance=0.004, by="frequency_2")
    (hole,) = chosen.features
    assert hole.state == "removed" and chosen.converged
    assert hole.goal_change / chosen.goal_scale == pytest.approx(hole.shifts[1].value)


def test_a_cross_hole_parts_the_repeated_modes_of_a_square_post():
    result = run("verify", parts.drilled_post(), mesh_size=5, verify_each=True)
    first, second = result.answers.values()
    assert first.simplified == close(second.simplified, 0.003) and result.check == "patches"
    for answer, mode in zip((first, second), result.modes, strict=True):
        assert_holds(answer, mode.true_frequency, 0.01)
    shifts = [each for feature in result.features for each in feature.shifts]
    assert [each.value for each in shifts] == close([each.true for each in shifts], 0.15)


def test_modes_that_swap_are_named_and_drawn_in_the_full_parts_order(tmp_path):
    post = Part.makeBox(60, 10, 10.3)
    case = modal(post.cut(Part.makeCylinder(2, 11, Vector(12, 5, 0))), post, 2, FIXED)
    job = Job("estimate", *case, Settings(mesh_size=5), str(tmp_path / "modes.vtu"))
    result = Session().run(job)
    assert [each.resembles for each in result.modes] == [2, 1]
    written = meshio.read(job.fields_path).point_data
    for first in (np.array(result.surface.modes[0]), written["mode 1"]):
        assert np.abs(first).max(axis=0).argmax() == 2  # along the hole, where the plain post is the stiffer


def test_a_fins_own_mode_is_found_and_brings_it_back():
    session, case = Session(), parts.finned_block()
    result, adapted = (session.run(Job(task, *case, Settings(mesh_size=6))) for task in ("estimate", "adapt"))
    as_beam = 1.87510**2 * WAVE_SPEED * 0.6 / math.sqrt(12) / (2 * math.pi * 22**2)
    assert values(result)[0] == close(as_beam, 0.02) and result.features[0].own_frequency == close(
        as_beam, 0.05
    )
    assert result.modes[0].resembles == 0 and "has a mode of its own" in result.warnings[0]
    assert adapted.features[0].state == "reinserted" and values(adapted) == close(values(result), 0.01)


def test_a_thin_floor_is_not_hidden_by_flat_cells_nor_passed_unchecked(monkeypatch):
    monkeypatch.setattr(modal_checking, "MOST_UNKNOWNS", 0)
    result = run("estimate", parts.thin_floor(), mesh_size=6)
    as_plate = 10.216 * WAVE_SPEED * 0.1 / math.sqrt(12 * (1 - DENSE.poisson**2)) / (2 * math.pi * 5**2)
    assert result.features[0].own_frequency == close(as_plate, 0.15)
    assert result.check == "failed" and not result.converged and "may be missing" in result.warnings[0]


def test_a_tongue_that_a_slot_frees_has_a_mode_of_its_own():
    plate = rectangle(0, 0, 40, 30)
    slot = rectangle(14, 14, 20, 2).cut(rectangle(14, 14.6, 19.4, 0.8))
    result = run("estimate", modal(Part.Shell(plate.cut(slot).Faces).Faces[0], plate, 1, FIXED))
    as_beam = 1.87510**2 * WAVE_SPEED * 0.8 / math.sqrt(12) / (2 * math.pi * 19.4**2)
    assert values(result) == close([as_beam], 0.06) and result.modes[0].resembles == 0


def test_a_thin_pin_keeps_its_round_section_in_a_coarse_mesh():
    block = Part.makeBox(40, 30, 10).fuse(Part.makeCylinder(0.3, 9, Vector(20, 15, 10)))
    result = run("estimate", modal(block, block, 1, ("displacement", "zmin", (0, 0, 0))), mesh_size=10)
    assert values(result) == close([1.87510**2 * WAVE_SPEED * 0.3 / 2 / (2 * math.pi * 9**2)], 0.03)


def test_a_slot_that_bends_with_the_modes_only_softens_and_lightens():
    strip = Part.Shell(STRIP.cut(rectangle(30, -0.2, 66, 0.4)).Faces).Faces[0]
    (slot,) = run("verify", modal(strip, STRIP, 3, FIXED), verify_each=True).features
    assert all(each.stiffness < 0 < each.mass for each in slot.shifts)
    assert slot.shifts[0].value == close(slot.shifts[0].true, 0.1)


def test_fems_count_includes_the_rigid_modes():
    part, problem = modal(STRIP, STRIP, 4)
    result = run("estimate", (part, replace(problem, counts_rigid=True)), mesh_size=2)
    assert values(result) == close([4.73004**2 * BENDING], 0.01)
    with pytest.raises(InputError, match="Ask for more than 3"):
        run("estimate", (part, replace(problem, modes=3, counts_rigid=True)), mesh_size=2)


@pytest.mark.parametrize(
    ("settings", "goal", "words"),
    [
        ({"criterion": "paper"}, None, "gives no natural frequencies"),
        ({"by": "stress"}, None, "no answer stress in a frequency analysis"),
        ({"by": "frequency_3"}, None, "no frequency_3 among 2 modes"),
        ({}, Goal(("xmax",), (0, 1, 0)), "Drop the goal"),
    ],
)
def test_what_a_frequency_analysis_cannot_judge_is_refused(settings, goal, words):
    part, problem = modal(STRIP, STRIP, 2, FIXED)
    with pytest.raises(InputError, match=words):
        run("estimate", (part, replace(problem, goal=goal)), mesh_size=2, **settings)


def test_modes_that_change_places_keep_their_own_intervals():
    check = SimpleNamespace(frequencies=np.array([101.0, 100.0]), spreads=np.array([0.001, 0.1]))
    simplified = SimpleNamespace(modes=SimpleNamespace(frequencies=np.array([99.0, 102.0])))
    first, second = dict(modes._answers(SimpleNamespace(check=check, simplified=simplified))).values()
    assert (first.value, first.lower, first.upper) == close((100, 90, 101.101), 1e-9)
    assert (second.value, second.lower, second.upper) == close((101, 100.899, 110), 1e-9)
