"""The full part's answers, against closed forms and against CalculiX."""

import math
from dataclasses import replace

import numpy as np
import Part
import pytest
from FreeCAD import Vector

from benchmarks.validation import cases
from benchmarks.validation.answers import everyday_case, l_shape
from benchmarks.validation.cases import STEEL, UNIT, case_of, disc, nearest, rectangle, run, solution_of
from DefeatureWorkbench.engine.analyses.static import solve_static
from DefeatureWorkbench.engine.estimators.answers import grading
from DefeatureWorkbench.engine.fem.element import FINE
from DefeatureWorkbench.engine.session import Session
from DefeatureWorkbench.model.conditions import condition_of
from DefeatureWorkbench.model.errors import InputError
from DefeatureWorkbench.model.job import Job, Settings
from DefeatureWorkbench.model.problem import Goal, LoadCase
from tests.engine.checks import assert_holds, close

MILD = replace(STEEL, density=7.85e-9, yield_strength=235)
HELD = ("displacement", "xmin", (0, 0, 0))


def plate_with_pinhole(**more):
    """Pulled by 100 MPa. The pinhole is nothing in energy. The other is an ellipse along the pull."""
    plate, slot = (
        rectangle(0, 0, 240, 160),
        Part.Face(Part.Wire(Part.Ellipse(Vector(80, 80, 0), 24, 8).toShape())),
    )
    loads = (
        ("displacement", "xmin", (0, None)),
        ("displacement", "ymin", (None, 0)),
        ("traction", "xmax", (100, 0)),
    )
    return case_of(plate.cut([slot, disc(200, 30, 0.3)]), plate, "elasticity", MILD, *loads, **more)


def test_the_stress_at_a_hole_that_was_never_meshed():
    result = run("estimate", plate_with_pinhole(thickness=2))
    stress, factor, pinhole = (
        *(result.answers[name] for name in ("stress", "safety_factor")),
        nearest(result, (200, 30)),
    )
    assert_holds(stress, 300, 0.04)
    assert_holds(factor, 235 / 300, 0.04)
    assert (stress.feature, pinhole.state, stress.averaged_over) == (pinhole.id, "removed", None)
    assert (stress.simplified, math.dist(stress.at, pinhole.centre)) == close((100, 0.3), 0.02)
    assert (pinhole.peak_stress, pinhole.safety_factor) == (stress.value, factor.value)
    assert nearest(result, (80, 80)).peak_stress == close(100 * (1 + 2 / 3), 0.05)  # Inglis
    assert "above the material's yield strength" in result.warnings[0]
    assert result.mass == close(7.85e-6 * 2 * (240 * 160 - math.pi * (24 * 8 + 0.09)), 1e-6)
    assert [each.force for each in result.reactions] == [close((-100 * 160 * 2, 0, 0), 1e-6), (0, 0, 0)]


def test_judged_by_stress_it_keeps_the_hole_where_the_part_would_break():
    session, by = Session(), "stress"
    by_energy, result, first = (
        session.run(Job(task, *plate_with_pinhole(), Settings(mesh_size=10, by=each)))
        for task, each in (("adapt", "energy"), ("adapt", by), ("estimate", "safety_factor"))
    )
    assert nearest(by_energy, (200, 30)).state == "removed"
    assert nearest(by_energy, (200, 30)).error.value < 0.01 * by_energy.energy_norm
    pinhole, slot = nearest(result, (200, 30)), nearest(result, (80, 80))
    assert (pinhole.state, slot.state, result.converged, result.by) == ("reinserted", "removed", True, by)
    assert pinhole.goal_change / result.goal_scale == close(2 / 3, 0.05)
    assert result.peak_stress == close(300, 0.1)  # the simplified part now shows it
    assert not first.converged


def test_judged_by_displacement_each_feature_has_its_signed_change():
    plate = rectangle(0, 0, 40, 10)
    hole, rib = disc(8, 8, 1), rectangle(14, 10, 10, 1)
    loads = HELD, ("force", "xmax", (0, 1))

    def deflection(shape):
        shape = Part.Shell(shape.Faces).removeSplitter().Faces[0]
        return solution_of(case_of(shape, shape, "elasticity", STEEL, *loads), mesh_size=0.4).field.largest

    full = Part.Shell(plate.cut(hole).fuse(rib).Faces).removeSplitter().Faces[0]
    result = run("estimate", case_of(full, plate, "elasticity", STEEL, *loads), by="displacement")
    plain = deflection(plate)
    changes = [nearest(result, place).goal_change for place in ((8, 8), (19, 10))]
    assert changes == close([deflection(plate.cut(hole)) - plain, deflection(plate.fuse(rib)) - plain], 0.1)
    assert_holds(result.answers["displacement"], deflection(full), 0.005)


def bar_with(feature, cut=False):
    bar = Part.makeBox(60, 6, 6)
    full = (bar.cut(feature) if cut else bar.fuse(feature)).removeSplitter()
    loads = HELD, ("traction", "y=0", (0, 0, -0.1))
    return case_of(full, bar, "elasticity", STEEL, *loads), case_of(full, full, "elasticity", STEEL, *loads)


@pytest.mark.parametrize(
    "case",
    [
        bar_with(Part.makeCylinder(0.6, 9, Vector(60, 3, 3), Vector(1, 0, 0))),
        bar_with(
            Part.makeBox(12, 6, 6, Vector(54, 0, 0)).cut(Part.makeBox(12, 1.5, 6, Vector(48, 0, 0))), cut=True
        ),
    ],
    ids=["a pin at the tip", "a tip that is cut away"],
)
def test_the_largest_displacement_is_the_full_part_s(case):
    answer = run("estimate", case[0], mesh_size=3).answers["displacement"]
    assert_holds(answer, solution_of(case[1], mesh_size=1.2).field.largest, 0.015)


@pytest.mark.parametrize("dimension, sizes", [(2, (2, 0.5)), (3, (4, 2))])
def test_the_stress_at_a_sharp_corner_is_a_mean_that_no_mesh_changes(dimension, sizes):
    coarse, fine = (run("estimate", l_shape(dimension), mesh_size=size).answers["stress"] for size in sizes)
    assert coarse.value == close(fine.value, 0.04)
    assert coarse.at[:2] == close((10, 10), 1e-6) and coarse.averaged_over == fine.averaged_over


def test_that_mean_is_the_one_over_its_stated_length():
    answer = run("estimate", l_shape(2), mesh_size=2).answers["stress"]
    solution = solution_of(l_shape(2))
    system = solution.system
    for _ in range(16):
        middles = system.mesh.points[system.mesh.corners].mean(axis=1)
        reach = np.linalg.norm(middles - (10, 10), axis=1) - answer.averaged_over / 2
        system = system.bisected(
            (system.mesh.mean_edges > answer.averaged_over / 30 + reach.clip(0) / 3).astype(int)
        )
    field = solve_static(system, solution.loading, ()).field
    places, weights = system.mesh.interior(FINE)
    inside = np.linalg.norm(places.points - (10, 10), axis=1) < answer.averaged_over / 2
    stresses = system.medium.equivalent_stress(places.gradients(field.values), places.regions)
    assert_holds(answer, np.average(stresses[inside], weights=weights[inside]), 0.03)


def test_the_edge_of_a_sliding_pad_is_such_a_corner_and_that_of_a_plane_of_symmetry_is_not():
    corners = [Vector(x, y, 0) for x, y in ((0, 0), (10, 0), (30, 0), (30, 10), (0, 10), (0, 0))]
    shape = Part.Face(Part.makePolygon(corners))
    pressed = ("displacement", "xmin", (0, None)), ("pressure", "ymax", [1])
    on_pad, on_plane = (
        run(
            "estimate",
            case_of(shape, shape, "elasticity", STEEL, ("displacement", on, (None, 0)), *pressed),
            mesh_size=2,
        )
        for on in ("Edge1", "ymin")
    )
    assert (
        on_pad.answers["stress"].averaged_over and math.dist(on_pad.answers["stress"].at, (10, 0, 0)) < 1e-6
    )
    assert on_pad.suggested_mesh_size is None
    assert (on_plane.answers["stress"].value, on_plane.answers["stress"].averaged_over) == (
        close(1, 1e-3),
        None,
    )


def test_a_narrow_neck_is_not_averaged_away():
    """Two square cuts leave 0.3 mm of a plate 100 mm wide, and that carries 100 MPa."""
    cuts = [rectangle(50, y, 0.4, 50) for y in (-0.15, 50.15)]
    shape = Part.Shell(rectangle(0, 0, 100, 100).cut(cuts).Faces).Faces[0]
    answer = run(
        "estimate", case_of(shape, shape, "elasticity", STEEL, HELD, ("force", "xmax", (30, 0)))
    ).answers["stress"]
    assert 70 < answer.value < 160 and answer.averaged_over <= 0.5


@pytest.mark.parametrize("dimension, tolerance", [(2, 0.002), (3, 0.01)])
def test_local_refinement_needs_under_a_third_of_an_even_mesh_s_unknowns(dimension, tolerance):
    """Any mesh is too stiff, so the one that bends more is the better."""
    local = run("estimate", l_shape(dimension), tolerance=tolerance, mesh_size=3)
    size = {2: 0.5, 3: 0.8}[dimension]
    even = solution_of(l_shape(dimension), mesh_size=size)
    assert even.system.unknowns > 3 * local.unknowns and even.field.largest < local.peak
    answer = local.answers["displacement"]
    assert local.peak < answer.value < answer.upper and answer.spread < tolerance + 0.005 * (dimension == 3)
    assert local.suggested_mesh_size is None and not local.warnings


def test_the_mesh_is_named_as_the_limit_only_if_it_cannot_be_refined(monkeypatch):
    monkeypatch.setattr(grading, "MOST_UNKNOWNS", 100)
    monkeypatch.setattr(grading, "MOST_GROWTH", 1)
    coarse = run("estimate", l_shape(2), mesh_size=5, tolerance=0.01)
    assert coarse.suggested_mesh_size < 5 and coarse.answers["displacement"].spread > 0.01
    assert "mesh limits" in coarse.warnings[0] and "in the displacement" in coarse.warnings[0]
    assert run("estimate", l_shape(2), mesh_size=5, tolerance=0.5).suggested_mesh_size is None
    by_paper = run("estimate", l_shape(2), mesh_size=5, criterion="paper")
    assert not by_paper.answers and "mesh limits" in by_paper.warnings[0]


def test_each_answer_comes_from_its_own_worst_load_case():
    plate = rectangle(0, 0, 40, 4)
    part, problem = case_of(plate, plate, "elasticity", MILD, HELD)
    held = problem.cases[0].conditions
    loads = {"Pulled": (800, 0), "Bent": (0, 5)}
    both = tuple(
        LoadCase(name, (*held, condition_of("Force", "force", ("xmax",), load)))
        for name, load in loads.items()
    )
    result = run("estimate", (part, replace(problem, cases=both)))
    assert [result.answers[name].case for name in ("safety_factor", "stress", "displacement")] == [
        "Pulled",
        "Pulled",
        "Bent",
    ]
    assert result.surface.case == "Pulled"
    assert result.answers["displacement"].value == close(5 * 40**3 / (3 * 210e3 * 4**3 / 12), 0.02)
    assert [(each.case, each.moment) for each in result.reactions] == [
        ("Pulled", (0, 0, 0)),
        ("Bent", close((0, 0, -200), 1e-4)),
    ]


@pytest.mark.parametrize("flux, highest, level", [(2, 320, 300), (-2, 300, 280)])
def test_the_highest_temperature_and_the_heat_that_leaves(flux, highest, level):
    bar = Part.makeBox(10, 2, 2)
    result = run(
        "estimate",
        case_of(bar, bar, "heat", UNIT, ("temperature", "xmin", [300]), ("flux", "xmax", [flux])),
        mesh_size=1,
    )
    answer = result.answers["temperature"]
    assert (answer.value, answer.level, result.reactions[0].heat) == close((highest, level, -4 * flux), 1e-4)
    assert (answer.lower == answer.upper) == (flux < 0)  # the highest is then the given one


def test_convection_takes_the_heat_that_the_supports_leave():
    """A fin: tanh(mL) √(hPkA) leaves its root for each kelvin."""
    fin = rectangle(0, 0, 40, 1)
    cooled = [("convection", side, (0.001, 300)) for side in ("ymin", "ymax")]
    root, air = run(
        "estimate", case_of(fin, fin, "heat", UNIT, ("temperature", "xmin", [310]), *cooled)
    ).reactions
    heat = 10 * math.sqrt(0.002) * math.tanh(40 * math.sqrt(0.002))
    assert (root.heat, air.heat) == close((heat, -heat), 1e-3)


def test_a_bore_that_is_held_or_loaded_is_never_offered_as_a_feature():
    def advice(*conditions):
        lug = Part.makeBox(40, 20, 4).cut(Part.makeCylinder(3, 4, Vector(30, 10, 0)))
        part, problem = case_of(lug, lug, "elasticity", STEEL, *conditions)
        return [
            each
            for each in run("features", (replace(part, simplified=None), problem)).warnings
            if "limit" in each
        ]

    assert "keeps 1 hole of up to about 3.7 %" in advice(HELD, ("force", "xmax", (1, 0, 0)))[0]
    assert not advice(HELD, ("force", "Face7", (1, 0, 0)))
    assert not advice(("displacement", "Face7", (0, 0, 0)), ("force", "xmin", (1, 0, 0)))


@pytest.mark.parametrize(
    "inlet, given", [(("inflow", "xmin", [1]), "flow_rate"), (("pressure", "xmin", [60]), "pressure_drop")]
)
def test_poiseuille_s_flow(inlet, given):
    channel = rectangle(0, 0, 20, 2)
    parallel = [("velocity", end, (None, 0)) for end in ("xmin", "xmax")]
    case = case_of(
        channel, channel, "stokes", UNIT, *parallel, inlet, ("velocity", "rest", (0, 0)), thickness=3
    )
    answers = run("estimate", case).answers
    assert (answers["pressure_drop"].value, answers["flow_rate"].value) == close((60, 3 * 2), 1e-3)
    assert [name for name, each in answers.items() if each.lower == each.upper] == [given]
    with pytest.raises(InputError, match="is given, so no feature changes it"):
        run("estimate", case, by=given)


def test_a_closed_flow_has_no_answers():
    cavity = rectangle(0, 0, 1, 1)
    lid = ("velocity", "rest", (0, 0)), ("velocity", "ymax", (1, 0))
    assert run("estimate", case_of(cavity, cavity, "stokes", UNIT, *lid), mesh_size=0.1).answers == {}


def test_a_flow_s_pressure_drop_past_pins_that_were_removed():
    case = cases.reference_case("channel")
    result = run("estimate", case, by="pressure_drop")
    plain, full = map(cases.pressure_drop, cases.both_solutions(case))
    assert_holds(result.answers["pressure_drop"], full, 0.01)
    assert sum(feature.goal_change for feature in result.features) == close(full - plain, 0.03)


@pytest.mark.parametrize(
    "settings, more, words",
    [
        ({"by": "temperature"}, {}, "no answer temperature in elasticity"),
        ({"by": "safety_factor"}, {}, "no yield strength"),
        ({"by": "stress", "criterion": "paper"}, {}, "paper's estimator gives no stress"),
        ({"by": "stress"}, {"goal": Goal(("xmax",), (0, 1, 0))}, "both by a goal and by stress"),
        ({"by": "strain"}, {}, "no answer 'strain'"),
    ],
)
def test_what_cannot_be_judged_by_is_refused(settings, more, words):
    part, problem = l_shape(2)
    with pytest.raises(InputError, match=words):
        run("estimate", (part, replace(problem, **more)), **settings)


@pytest.mark.parametrize("name, answer", [("lever", "displacement"), ("chip_sink", "temperature")])
def test_everyday_analyses_agree_with_calculix(shared, name, answer):
    case, known = everyday_case(name)
    assert_holds(run("adapt", case).answers[answer], known[answer], 0.02)
