"""The sharp figures of solids, against full solves."""

import Part
import pytest
from FreeCAD import Vector

from benchmarks.validation import cases
from benchmarks.validation.cases import run
from tests.engine.checks import assert_sharp, close
from tests.random_parts import random_part


@pytest.mark.parametrize("dimension", [2, 3])
def test_the_peak_stress_at_a_hole_is_kirsch_s(dimension):
    (hole,) = run("estimate", cases.kirsch_case(dimension)).features
    assert (hole.peak_stress, hole.singular) == (close(3, 0.1), False)


def test_pins_add_to_a_duct_s_pressure_drop():
    result = run("estimate", cases.duct_case(), mesh_size=1.5)
    plain, full = (
        cases.solution_of(cases.duct_case(), mesh_size=1.5, reinserted=back) for back in ((), (1, 2))
    )
    assert result.change_of == "pressure drop"
    assert result.change == close(cases.pressure_drop(full) / cases.pressure_drop(plain) - 1, 0.2)


def test_a_random_part_with_holes_in_its_fixed_face():
    known = random_part(0)
    result = run("verify", (known.part, known.problem), verify_each=True, mesh_size=9)
    assert any(feature.estimate and feature.centre[0] < 7 and feature.singular for feature in result.features)
    assert_sharp(result.error, result.true_error)
    for feature in result.features:
        assert_sharp(feature.error, feature.true_error)
        assert feature.peak_stress and (feature.singular or not feature.averaged_over)


def test_a_deep_hole_has_a_peak_stress():
    block = Part.makeBox(80, 50, 30)
    drilled = block.cut(Part.makeCylinder(1.5, 30, Vector(50, 25, 0)))
    pulled = ("displacement", "xmin", (0, 0, 0)), ("traction", "xmax", (1, 0, 0))
    (hole,) = run(
        "estimate", cases.case_of(drilled, block, "elasticity", cases.STEEL, *pulled), mesh_size=10
    ).features
    assert (hole.peak_stress, hole.singular) == (close(3, 0.1), False)
