from dataclasses import replace

import meshio
import numpy as np
import Part
import pytest

from benchmarks.validation.cases import STEEL, case_of, disc, nearest, rectangle, run
from DefeatureWorkbench.engine.adapt import marking
from DefeatureWorkbench.engine.meshing import mesher
from DefeatureWorkbench.engine.session import Session
from DefeatureWorkbench.model.conditions import condition_of
from DefeatureWorkbench.model.job import Job, Settings
from DefeatureWorkbench.model.pins import pin_feature
from DefeatureWorkbench.model.problem import Goal, LoadCase
from tests.engine.checks import close

HOLES = {"root": (6, 8, 1), "middle": (20, 8, 1), "tip": (36, 5, 0.4)}


def beam(scale=1, load=1, **more):
    plate = rectangle(0, 0, 40 * scale, 10 * scale)
    full = plate.cut([disc(*(scale * size for size in hole)) for hole in HOLES.values()])
    bent = ("displacement", "xmin", (0, 0)), ("force", "xmax", (0, load))
    return case_of(full, plate, "elasticity", STEEL, *bent, **more)


def back(result):
    return {name for name, hole in HOLES.items() if nearest(result, hole[:2]).state == "reinserted"}


def test_marking_rules():
    figures = {1: 10.0, 2: 6.0, 3: 4.0, 4: 0.0}
    assert marking.maximum(figures, 0.5) == {1, 2}
    assert marking.maximum(figures, 1) == {1}
    assert [marking.doerfler(figures, theta) for theta in (0.6, 0.8, 1)] == [{1}, {1, 2}, {1, 2, 3}]
    assert [marking.fewest(figures, allowed, sum) for allowed in (3, 5, 10, 99)] == [
        {1, 2, 3},
        {1, 2},
        {1},
        {1},
    ]


def test_sharp_marking_takes_the_fewest_and_verify_confirms_it():
    result = run("verify", beam(), tolerance=0.16)
    assert (back(result), len(result.iterations), result.converged) == ({"root"}, 2, True)
    assert result.true_error <= 0.16 * result.energy_norm
    assert all(feature.error for feature in result.features)


def test_doerfler_marks_more_than_the_maximum_rule_at_the_same_theta():
    steps = [
        run("adapt", beam(), criterion="paper", theta=0.9, marking=rule) for rule in ("maximum", "doerfler")
    ]
    assert [len(result.iterations[0].reinserted) for result in steps] == [1, 2]


def test_one_step_at_a_time():
    result = run("adapt", beam(), criterion="paper", theta=1, tolerance=0, max_steps=1)
    assert (back(result), result.converged) == ({"root"}, False)


def test_load_cases_put_back_the_union_of_their_marks():
    part, problem = beam()
    mirrored = (
        condition_of("Fixed", "displacement", ("xmax",), (0, 0)),
        condition_of("Pull", "force", ("xmin",), (0, 1)),
    )
    both = replace(problem, cases=(*problem.cases, LoadCase("Mirrored", mirrored)))
    first, union = (
        run("adapt", (part, each), criterion="paper", theta=1, max_steps=1) for each in (problem, both)
    )
    assert (back(first), back(union)) == ({"root"}, {"root", "middle"})


def test_a_pin_beats_the_estimate():
    features = run("features", beam()).features
    root, tip = (nearest(run("features", beam()), HOLES[name][:2]) for name in ("root", "tip"))
    result = run(
        "adapt", beam(), pins=(pin_feature(root, features, "remove"), pin_feature(tip, features, "keep"))
    )
    assert [result.features[each.id - 1].state for each in (root, tip)] == ["removed", "kept"]
    assert not result.converged
    assert any(root.label in warning and "Unpin" in warning for warning in result.warnings)


def test_adapting_for_a_goal_meets_the_tolerance_on_it():
    case = beam(goal=Goal(("xmax",), (0, 1, 0)))
    result, full = run("adapt", case, tolerance=0.03), run("estimate", case, reinserted=(1, 2, 3))
    assert back(result) == {"root"}
    assert result.goal == close(full.goal, 0.025)


@pytest.mark.parametrize(("scale", "load"), [(1000, 1), (0.01, 1), (1, 1e6)])
def test_relative_figures_know_no_scale(scale, load):
    def relative(result):
        figures = sorted((feature.estimate, feature.error.value) for feature in result.features)
        return np.array(figures) / result.energy_norm

    assert relative(run("estimate", beam(scale, load))) == close(relative(run("estimate", beam())), 0.01)


def test_a_new_load_reuses_the_meshes_and_gives_a_fresh_session_s_result(monkeypatch):
    session, (part, problem) = Session(), beam(load=3)
    first = session.run(Job("estimate", part, beam()[1]))
    with monkeypatch.context() as patch:
        patch.setattr(mesher, "_generate", lambda *arguments: pytest.fail("It meshes again."))
        again = session.run(Job("estimate", part, problem))
    assert again.error.value == close(3 * first.error.value, 1e-6)
    assert again.error.value == close(run("estimate", (part, problem)).error.value, 1e-6)


def test_fields_go_to_vtu(tmp_path):
    path = tmp_path / "fields.vtu"
    result = Session().run(Job("estimate", *beam(), Settings(criterion="paper"), str(path)))
    data = meshio.read(path).point_data
    assert {name: values.shape[1:] for name, values in data.items()} == {
        "von Mises stress": (),
        "displacement": (3,),
        "stress": (9,),
    }
    assert np.linalg.norm(data["displacement"], axis=1).max() == close(result.peak, 1e-9)


def test_the_surface_is_closed_and_faces_outward():
    block = Part.makeBox(4, 2, 2)
    held = ("displacement", "xmin", (0, 0, 0)), ("force", "xmax", (0, 1, 0))
    surface = run("estimate", case_of(block, block, "elasticity", STEEL, *held), mesh_size=1).surface
    edges = [(triangle[i - 1], triangle[i]) for triangle in surface.triangles for i in range(3)]
    assert sorted(edges) == sorted((end, start) for start, end in set(edges))
    assert np.linalg.det(np.array(surface.points)[list(surface.triangles),]).sum() / 6 == close(16, 1e-9)


def test_a_theta_that_has_no_effect_is_warned_of():
    assert any("Theta" in warning for warning in run("estimate", beam(), theta=0.9).warnings)


def test_each_load_case_counts_for_the_peak_and_the_true_error():
    part, bent = beam()
    pulled = condition_of("Pull", "force", ("xmax",), (1e4, 0))
    other = replace(bent, cases=(LoadCase("Pulled", (bent.cases[0].conditions[0], pulled)),))
    *alone, both = (
        run("verify", (part, each)) for each in (bent, other, replace(bent, cases=bent.cases + other.cases))
    )
    assert both.peak == close(max(each.peak for each in alone), 1e-6)
    assert both.true_error / both.energy_norm == close(max(e.true_error / e.energy_norm for e in alone), 1e-6)
