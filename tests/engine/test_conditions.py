"""Features that carry loads and supports, on planar parts where a full solve is cheap."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.validation.cases import (
    STEEL,
    UNIT,
    both_solutions,
    case_of,
    disc,
    rectangle,
    run,
    solution_of,
)
from DefeatureWorkbench.model.problem import Goal
from tests.engine.checks import assert_sharp, close

PLATE = rectangle(0, 0, 40, 10)
HOLED = PLATE.cut(disc(15, 6, 1))
NOTCHED = PLATE.cut(disc(40, 7, 1))
FOOTED = PLATE.cut(disc(0, 7, 1))
FINNED = PLATE.fuse(rectangle(20, 10, 1, 3)).removeSplitter()
FIXED, PULLED = ("displacement", "xmin", (0, 0)), ("force", "xmax", (100, 30))
COLD, HEATED = ("temperature", "xmin", [300]), ("flux", "xmax", [1])

CASES = {
    "a pressure in a bore": (HOLED, "elasticity", [FIXED, PULLED, ("pressure", "Edge5", [20])], ()),
    "a notch in the loaded face": (NOTCHED, "elasticity", [FIXED, PULLED], ()),
    "a notch in the fixed face": (FOOTED, "elasticity", [FIXED, PULLED], ()),
    "a bolt hole that is held": (HOLED, "elasticity", [FIXED, PULLED, ("displacement", "Edge5", (0, 0))], ()),
    "own weight": (HOLED, "elasticity", [FIXED], (0, -1)),
    "a flux on a fin": (FINNED, "heat", [COLD, ("flux", "rest", [0.1])], ()),
    "convection on a fin": (FINNED, "heat", [HEATED, ("convection", "rest", (0.05, 300))], ()),
    "body heat": (HOLED, "heat", [COLD], [1]),
}


def case(name, **more):
    full, physics, conditions, source = CASES[name]
    return case_of(
        full, PLATE, physics, STEEL if physics == "elasticity" else UNIT, *conditions, source=source, **more
    )


@pytest.mark.parametrize("name", CASES)
def test_the_error_and_the_change_are_those_of_a_full_solve(name):
    result, (plain, full) = run("verify", case(name)), both_solutions(case(name))
    assert result.features[0].state == "removed"
    assert_sharp(result.error, result.true_error)
    # The lost weight cancels most of one change, and what is left is known no better than the bounds.
    gap = (result.error.upper**2 - result.error.lower**2) / result.energy_norm**2
    expected = (full.energy_norm / plain.energy_norm) ** 2 - 1
    assert result.change == pytest.approx(expected, rel=0.2, abs=gap / 2)


@pytest.mark.parametrize("name", CASES)
def test_the_change_of_a_goal_is_that_of_a_full_solve(name):
    goal = Goal(("xmax",), (0.3, 1, 0))
    result, full = (run("estimate", case(name, goal=goal), reinserted=back) for back in ((), (1,)))
    assert result.goal_change == close(full.goal - result.goal, 0.2)
    assert result.features[0].goal_change == close(result.goal_change, 1e-12)


@pytest.mark.parametrize("name", ["a notch in the loaded face", "own weight"])
def test_the_total_force_and_moment_are_the_full_part_s(name):
    def resultant(solution):
        (x, y), (fx, fy) = solution.field.system.mesh.points.T, solution.load.T
        return np.array([fx.sum(), fy.sum(), (x * fy - y * fx).sum()])

    notched = case_of(NOTCHED, PLATE, "elasticity", STEEL, *CASES[name][2], source=CASES[name][3])
    simplified, full = (resultant(solution_of(notched, reinserted=back)) for back in ((), (1,)))
    assert simplified == pytest.approx(full, rel=1e-5, abs=1e-6)


@pytest.mark.parametrize(
    ("conditions", "reason"),
    [
        ([("displacement", "Edge5", (0, 0)), PULLED], "would be lost"),
        ([FIXED, ("pressure", "Edge5", [5])], "nothing would load"),
    ],
)
def test_a_feature_with_the_only_support_or_load_is_kept(conditions, reason):
    (hole,) = run("estimate", case_of(HOLED, PLATE, "elasticity", STEEL, *conditions)).features
    assert hole.state == "kept"
    assert reason in hole.reason


def test_a_net_flux_on_a_hidden_wall_is_warned_of():
    result = run("estimate", case_of(HOLED, PLATE, "heat", UNIT, COLD, HEATED, ("flux", "Edge5", [10])))
    assert any("mean term" in warning for warning in result.warnings)


def test_a_stress_above_the_yield_strength_is_warned_of():
    part, problem = case_of(HOLED, PLATE, "elasticity", STEEL, FIXED, ("traction", "xmax", (100, 0)))
    weak, strong = (replace(problem, material=replace(STEEL, yield_strength=limit)) for limit in (250, 400))
    assert any("yield strength" in warning for warning in run("estimate", (part, weak)).warnings)
    assert not any("yield strength" in warning for warning in run("estimate", (part, strong)).warnings)


def test_a_bar_of_outlet_pressure_changes_nothing_in_a_flow():
    def flow(outlet, density):
        conditions = ("inflow", "xmin", [1]), ("pressure", "xmax", [outlet]), ("velocity", "rest", (0, 0))
        water = replace(UNIT, viscosity=1e-9, density=density)
        return run("estimate", case_of(HOLED, PLATE, "stokes", water, *conditions), mesh_size=1)

    plain, raised = flow(0, 1e-11), flow(0.1, 1e-8)
    assert (raised.error.value, raised.change) == close((plain.error.value, plain.change), 1e-6)
    assert min(raised.surface.values) == close(0.1, 1e-6)
    assert [any("Reynolds" in warning for warning in each.warnings) for each in (plain, raised)] == [
        False,
        True,
    ]


@pytest.mark.parametrize(
    ("inlet", "jumps"), [(("velocity", "xmin", (1, 0)), True), (("inflow", "xmin", [1]), False)]
)
def test_an_even_velocity_beside_a_wall_is_warned_of(inlet, jumps):
    conditions = inlet, ("pressure", "xmax", [0]), ("velocity", "rest", (0, 0))
    result = run("estimate", case_of(PLATE, PLATE, "stokes", UNIT, *conditions), mesh_size=2)
    assert any("infinite energy" in warning for warning in result.warnings) == jumps
