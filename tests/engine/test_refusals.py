"""An ill-posed problem is refused with its cause."""

from dataclasses import replace

import Part
import pytest

from benchmarks.validation.cases import STEEL, UNIT, case_of, run
from DefeatureWorkbench.model.errors import InputError
from DefeatureWorkbench.model.problem import Goal

FIXED, PULLED = ("displacement", "xmin", (0, 0, 0)), ("force", "xmax", (1, 0, 0))


def block(physics, *conditions, material=UNIT, **more):
    box = Part.makeBox(200, 100, 100)
    return case_of(box, box, physics, material, *conditions, **more)


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        (block("elasticity", PULLED), "free to move"),
        (block("elasticity", ("displacement", "xmin", (None, 0, 0)), PULLED), "free to move"),
        (block("elasticity", FIXED), "Nothing strains"),
        (block("elasticity", ("displacement", "xmin", (1, 2, 3))), "Nothing strains"),
        (block("elasticity", FIXED, ("force", "xmin", (1, 0, 0))), "Nothing strains"),
        (block("elasticity", FIXED, ("force", "x=7", (1, 0, 0))), "no face lies in that plane"),
        (block("elasticity", FIXED, ("force", "Face7", (1, 0, 0))), "ends at Face6"),
        (block("elasticity", FIXED, ("traction", "Edge1", (1, 0, 0))), "such as Face1"),
        (block("elasticity", FIXED, ("flux", "xmax", [1])), "elasticity does not have"),
        (block("elasticity", FIXED, PULLED, material=replace(STEEL, poisson=0.5)), "Poisson's ratio is 0.5"),
        (block("elasticity", FIXED, ("force", "xmax", (1, 0))), "2 values. Give it 3"),
        (block("heat", ("flux", "xmax", [1])), "No temperature"),
        (block("heat", ("temperature", "xmin", [300])), "No heat flows"),
        (block("heat", ("temperature", "xmin", [300]), material=STEEL), "no thermal conductivity"),
        (block("stokes", ("inflow", "xmin", [1]), ("velocity", "rest", (0, 0, 0))), "no other way out"),
        (block("stokes", ("pressure", "xmin", [1])), "No wall"),
        (block("elasticity", FIXED, PULLED, goal=Goal(("xmin",), (1, 0, 0))), "goal"),
        (block("elasticity", FIXED, PULLED, goal=Goal(("xmax",))), "no direction"),
    ],
)
def test_it_names_the_cause(case, cause):
    with pytest.raises(InputError, match=cause):
        run("estimate", case, mesh_size=50)


def test_a_mesh_too_large_is_refused_before_it_is_made():
    with pytest.raises(InputError, match="0.001 mm would give about .* unknowns"):
        run("estimate", block("elasticity", FIXED, PULLED), mesh_size=0.001)


def test_an_unknown_feature_cannot_be_put_back():
    with pytest.raises(InputError, match="no feature 3"):
        run("estimate", block("elasticity", FIXED, PULLED), reinserted=(3,))


def test_the_fluid_in_a_part_is_not_solved_as_steel():
    part, problem = block("elasticity", FIXED, PULLED)
    with pytest.raises(InputError, match="fluid in the part"):
        run("estimate", (replace(part, ports=(1, 2)), problem))
