"""Assemblies of two materials, against closed forms and full solves."""

from math import pi

import pytest

from benchmarks.validation.cases import run
from DefeatureWorkbench.model import part as model
from DefeatureWorkbench.model.conditions import condition_of
from DefeatureWorkbench.model.errors import InputError
from DefeatureWorkbench.model.problem import Assignment, LoadCase, Material, Problem
from tests.engine.checks import assert_sharp, close
from tests.engine.geometry.assemblies import DRILLED, LOWER, UPPER, bolt, nut, tie, together
from tests.engine.geometry.shapes import box, cylinder

STEEL = Material("steel", 200_000, 0, conductivity=50)
ALUMINIUM = Material("aluminium", 70_000, 0, conductivity=200)  # of the second solid
HELD, COLD = ("displacement", "zmin", (0, 0, 0)), ("temperature", "xmin", (300,))


def case(solids, physics, *conditions, **joints):
    named = tuple(condition_of(kind, kind, (on,), value) for kind, on, value in conditions)
    problem = Problem(physics, STEEL, (LoadCase("", named),), assignments=(Assignment((2,), ALUMINIUM),))
    return model.Part("part", together(*solids).exportBrepToString(), **joints or {"bonded": True}), problem


@pytest.mark.parametrize(
    ("start", "joints", "steel"),
    [(6.02, {}, 6.02), (5, {}, 5), (6.5, {"ties": (tie((1, "zmax"), (2, "zmin"), gap=0.5),)}, 6.5)],
    ids=["a tiny gap", "an overlap", "a tie across a gap"],
)
def test_a_joint_passes_the_load_on(start, joints, steel):
    solids = LOWER, box(60, 30, 4, (0, 0, start))
    pulled = case(solids, "elasticity", HELD, ("traction", "zmax", (0, 0, 10)), **joints)
    answers = run("estimate", pulled, mesh_size=15).answers
    assert answers["displacement"].value == close(10 * (steel / 200_000 + 4 / 70_000), 1e-4)
    assert answers["stress"].value == close(10, 1e-3)


def test_a_pin_and_its_sleeve_conduct_side_by_side():
    pin = cylinder(4, 20)
    heats = ("temperature", "zmin", (300,)), ("temperature", "zmax", (400,))
    result = run("estimate", case((cylinder(8, 20).cut(pin), pin), "heat", *heats), mesh_size=6)
    assert result.energy_norm**2 == close((50 * 48 + 200 * 16) * pi * 100**2 / 20, 2e-3)


@pytest.mark.parametrize("solids", [DRILLED, (*DRILLED, bolt(1.8), nut(1.8))], ids=["a hole", "a bolt"])
def test_the_error_of_a_feature_through_an_interface(solids):
    result = run("verify", case(solids, "heat", COLD, ("flux", "xmax", (10,))), mesh_size=8)
    assert_sharp(result.features[0].error, result.true_error)


@pytest.mark.parametrize(
    ("other", "joints", "cure"),
    [
        (UPPER, {"bonded": False}, "Bond them"),
        (box(60, 30, 6, (60, 0, 6)), {}, "A line or a point of contact is no joint"),
        (box(60, 30, 6, (0, 0, 6.5)), {}, "Close the gap"),
    ],
    ids=["it touches", "it has an edge in common", "it is apart"],
)
def test_a_loose_solid_is_refused_with_its_name_and_the_cure(other, joints, cure):
    joints = {"bonded": True, "solid_labels": ("Base", "Lid")} | joints
    with pytest.raises(InputError, match=rf"Nothing holds Solid2 \(Lid\).*{cure}"):
        run("estimate", case((LOWER, other), "elasticity", HELD, ("pressure", "zmax", (1,)), **joints))
