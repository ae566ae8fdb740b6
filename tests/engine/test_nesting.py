"""How features come back that have others nested on them."""

from dataclasses import replace

import Part
import pytest
from FreeCAD import Vector

from benchmarks.validation.cases import STEEL, case_of, run
from DefeatureWorkbench.engine.adapt import checking
from DefeatureWorkbench.model.pins import pin_feature


def sunk_hole(x, radius):
    sink = Part.makeCone(radius - 0.1, radius + 0.4, 0.5, Vector(x, 10, 3.6))
    return [Part.makeCylinder(radius, 4, Vector(x, 10, 0)), sink]


def pulled_bar(tools):
    shape = Part.makeBox(60, 20, 4).cut(tools)
    pulled = ("displacement", "xmin", (0, 0, 0)), ("traction", "xmax", (1, 0, 0))
    part, problem = case_of(shape, shape, "elasticity", STEEL, *pulled)
    return replace(part, simplified=None), problem


@pytest.fixture(scope="module")
def bar():
    return pulled_bar(sunk_hole(20, 2.5))


def test_a_large_full_part_is_not_solved_again_for_what_is_nested(bar, monkeypatch):
    monkeypatch.setattr(checking, "MOST_SOLVED_AGAIN", 0)
    monkeypatch.setattr(checking, "doubts_of_patches", lambda *_: iter(["the test wants it"]))
    listed = run("features", bar).all_features
    result = run("adapt", bar, mesh_size=6, pins=(pin_feature(listed[1], listed, "remove"),))
    assert [each.state for each in result.all_features] == ["reinserted", "reinserted"]
    assert result.simplified_volume == pytest.approx(result.volume)
    assert any("Chamfer on Hole is pinned as removed, but stays" in each for each in result.warnings)


def test_a_hole_that_is_back_lends_no_patch_to_its_absent_copy():
    result = run(
        "estimate",
        pulled_bar([*sunk_hole(20, 1.5), *sunk_hole(40, 1.5)]),
        mesh_size=6,
        reinserted=(1,),
        whole=(),
    )
    assert [(each.label, each.state) for each in result.features if each.error] == [
        ("Hole 2", "removed"),
        ("Chamfer on Hole 1", "removed"),
    ]


def test_for_frequencies_too_a_hole_comes_back_alone(bar):
    part, problem = bar
    held = replace(problem.cases[0], conditions=problem.cases[0].conditions[:1])
    swinging = replace(
        problem, physics="frequency", material=replace(STEEL, density=7.8e-9), cases=(held,), modes=1
    )
    result = run("adapt", (part, swinging), mesh_size=6, tolerance=0.003)
    hole, chamfer = result.features
    assert (hole.state, chamfer.state, result.converged) == ("reinserted", "removed", True)
    assert hole.shifts[0].value < 10 * chamfer.shifts[0].value < 0
