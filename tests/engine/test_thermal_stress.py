"""Thermal stress and parts of two materials, against closed forms and full solves."""

from dataclasses import replace

import Part
import pytest
from FreeCAD import Vector

from benchmarks.validation.cases import case_of, disc, rectangle, run
from DefeatureWorkbench.engine.session import Session
from DefeatureWorkbench.model import part as model
from DefeatureWorkbench.model.conditions import condition_of
from DefeatureWorkbench.model.errors import InputError
from DefeatureWorkbench.model.job import Job, Settings
from DefeatureWorkbench.model.problem import Assignment, LoadCase, Material, Problem
from tests.engine.checks import assert_holds, assert_sharp, close

STEEL = Material("steel", 200_000, 0.3, 8e-9, 400, conductivity=50, expansion=12e-6)
ALUMINIUM = Material("aluminium", 70_000, 0.3, 2.7e-9, 70, conductivity=200, expansion=23e-6)
BAR, WALLS = rectangle(0, 0, 40, 10), (("slide", "xmin", ()), ("slide", "xmax", ()), ("slide", "ymin", ()))
COLD, STRESS_FREE = ("temperature", "xmin", (300,)), ("stress_free", "Solid1", (300,))


def test_a_bar_that_is_warmed_between_walls():
    result = run("estimate", case_of(BAR, BAR, "elasticity", STEEL, *WALLS, ("warming", "Solid1", (50,))))
    assert_holds(result.answers["stress"], 200_000 * 12e-6 * 50, 1e-3)
    assert_holds(result.answers["displacement"], 1.3 * 12e-6 * 50 * 10, 1e-3)
    assert [each.force[0] for each in result.reactions] == close([1200, -1200, 0], 1e-3)


def test_free_expansion_has_no_stress_and_needs_no_feature():
    case = case_of(
        BAR.cut(disc(20, 5, 1)), BAR, "elasticity", STEEL, *WALLS[::2], ("warming", "Solid1", (50,))
    )
    result = run("adapt", case)
    assert_holds(result.answers["displacement"], 12e-6 * 50 * (40**2 + 10**2) ** 0.5, 1e-3)
    assert result.answers["stress"].value < 0.1  # held back, it would be 120
    assert (result.features[0].state, result.warnings) == ("removed", ())


def test_a_tube_that_is_hot_inside():
    """Timoshenko and Goodier's thin ring, with a temperature that falls with the logarithm."""
    ring = disc(0, 0, 20).cut(disc(0, 0, 10)).common(rectangle(0, 0, 30, 30))
    inner, outer = (
        f"Edge{[getattr(each.Curve, 'Radius', 0) for each in ring.Edges].index(r) + 1}" for r in (10, 20)
    )
    heats = ("temperature", inner, (400,)), ("temperature", outer, (300,)), STRESS_FREE
    result = run("estimate", case_of(ring, ring, "thermal_stress", STEEL, *WALLS[::2], *heats))
    assert_holds(result.answers["stress"], 200_000 * 12e-6 * 100 / 2 * (2 * 4 / 3 - 1 / 0.693147), 0.01)
    assert (result.physics, result.answers["temperature"].value) == ("thermal_stress", close(400, 1e-9))
    assert max(result.surface.temperatures) == close(400, 1e-6)


def test_one_temperature_all_over_is_a_uniform_change():
    result = run(
        "estimate",
        case_of(BAR, BAR, "thermal_stress", STEEL, *WALLS, ("temperature", "xmin", (350,)), STRESS_FREE),
    )
    assert (result.answers["stress"].value, result.answers["temperature"].value) == close((120, 350), 1e-4)


def test_a_feature_s_figures_include_what_it_does_to_the_temperature():
    """The fin strains nothing, but it cools the bar. The hole is no cooler."""
    finned = BAR.fuse(rectangle(30, 10, 1, 6)).removeSplitter().cut(disc(12, 5, 0.6))
    heats = ("flux", "xmax", (20,)), ("convection", "rest", (0.5, 300)), STRESS_FREE
    case = case_of(finned, BAR, "thermal_stress", STEEL, *WALLS, *heats)
    session = Session()

    def solved(task="estimate", **settings):
        return session.run(Job(task, *case, Settings(mesh_size=1.5, **settings)))

    result, full = solved("verify", verify_each=True), solved(reinserted=(1, 2))
    assert_sharp(result.error, result.true_error)
    for feature in result.features:
        assert_sharp(feature.error, feature.true_error)
    fin = next(each for each in result.features if each.sign == "positive")
    assert fin.error.value > 0.08 * result.energy_norm
    for name in ("temperature", "displacement"):
        assert_holds(result.answers[name], full.answers[name].value, 0.005)
        change = full.answers[name].value - result.answers[name].simplified
        assert sum(each.goal_change for each in solved(by=name).features) == close(change, 0.03)


@pytest.mark.parametrize(
    ("conditions", "more", "words"),
    [
        ((*WALLS, COLD), {}, "stress-free temperature"),
        ((*WALLS, STRESS_FREE), {}, "No temperature"),
        ((*WALLS, COLD, STRESS_FREE), {}, "Nothing strains"),
        ((*WALLS, COLD, STRESS_FREE), {"plane": "strain"}, "plane strain"),
    ],
)
def test_thermal_stress_names_what_it_lacks(conditions, more, words):
    with pytest.raises(InputError, match=words):
        run("estimate", case_of(BAR, BAR, "thermal_stress", STEEL, *conditions, **more))


def two_materials(first, second, *conditions, bonded=True, gravity=None, poisson=0.3):
    shape = Part.makeCompound([first, second]).exportBrepToString()
    case = LoadCase(
        "", tuple(condition_of(kind, kind, on, value) for kind, on, value in conditions), gravity=gravity
    )
    steel, aluminium = (replace(each, poisson=poisson) for each in (STEEL, ALUMINIUM))
    problem = Problem("elasticity", steel, (case,), assignments=(Assignment((2,), aluminium),))
    return model.Part("pair", shape, bonded=bonded), problem


LAYERS = Part.makeBox(40, 2, 1), Part.makeBox(40, 2, 1, Vector(0, 0, 1))
ROLLERS = ("slide", ("xmin",), ()), ("slide", ("ymin",), ()), ("slide", ("zmin",), ())


def test_a_bimetal_strip_bends_as_timoshenko_says():
    case = two_materials(*LAYERS, ("displacement", ("xmin",), (0, 0, 0)), ("warming", (), (100,)), poisson=0)
    ratio = 200 / 70
    curvature = 6 * 11e-6 * 100 * 4 / (2 * (12 + (1 + ratio) * (1 + 1 / ratio)))
    assert run("estimate", case, mesh_size=2).answers["displacement"].value == close(
        curvature * 40**2 / 2, 0.02
    )


def test_the_weaker_material_may_yield_first_at_a_lower_stress():
    case = two_materials(*LAYERS, *ROLLERS, ("displacement", ("xmax",), (0.02, None, None)))
    result = run("estimate", case, mesh_size=2)
    assert result.answers["stress"].value == close(100, 0.01)
    assert_holds(result.answers["safety_factor"], 70 / 35, 0.01)
    assert result.answers["safety_factor"].at[2] >= 1
    assert result.mass == close(80 * (8e-6 + 2.7e-6), 1e-6)


def test_each_solid_has_its_own_weight_and_spin():
    case = two_materials(
        *LAYERS,
        ("displacement", ("xmin",), (0, 0, 0)),
        ("spin", ("Solid2",), (6000, 0, 0, 1, 0, 1, 0)),
        gravity=(0, 0, -9810),
    )
    force = run("estimate", case, mesh_size=2).reactions[0].force
    assert force == close((-80 * 2.7e-9 * 628.32**2 * 20, 0, 80 * 10.7e-9 * 9810), 1e-3)


def test_a_solid_that_nothing_holds_is_refused_by_name():
    case = two_materials(
        *LAYERS, ("displacement", ("zmin",), (0, 0, 0)), ("pressure", ("zmax",), (1,)), bonded=False
    )
    with pytest.raises(InputError, match=r"Nothing holds Solid2.*--bonded"):
        run("estimate", case)
