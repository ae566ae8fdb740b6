"""The paper's planar experiments, against values that another program computed."""

import pytest

from benchmarks.validation import cases
from benchmarks.validation.cases import matched, reference_case, reference_values, run
from tests.engine.checks import close


@pytest.mark.parametrize(
    "name",
    ["circles", "squares", "apart", "close", "cavity", pytest.param("shapes", marks=pytest.mark.sweep)],
)
def test_estimates_and_true_errors(name):
    values, result = reference_values(name), run("verify", reference_case(name), criterion="paper")
    assert result.energy_norm == close(values["energy_norm"], 0.01)
    assert result.true_error == close(values["true_error"], 0.05)
    assert result.true_pressure_error == close(values.get("true_pressure_error"), 0.05)
    assert result.effectivity == close(result.estimate / result.true_error, 1e-9)
    assert result.error is None
    assert len(result.features) == len(values["features"])
    for feature, known in matched(result, values):
        assert (feature.sign, feature.estimate) == (known["sign"], close(known["estimate"], 0.05))
    assert any("every wall" in warning for warning in result.warnings) == (result.physics == "stokes")


def test_27_holes_come_back_in_the_paper_s_order():
    result = run(
        "adapt", reference_case("holes27"), criterion="paper", theta=0.95, tolerance=0, mesh_size=0.05
    )
    numbers = cases.paper_numbers(result)
    order = [{numbers[hole] for hole in step.reinserted} for step in result.iterations]
    assert order == [*cases.PAPER_ORDER, set()]
    assert result.converged
    assert result.simplified_volume == close(result.volume, 1e-9)


@pytest.mark.parametrize(("gap", "truth"), [(0, 1.680), (-1e-3, 15.13), (-9.9e-2, 14.30)])
def test_features_that_touch_are_one_complex_feature(gap, truth):
    result = run("verify", cases.overlapping_case(gap))
    assert [feature.sign for feature in result.features] == ["complex"]
    assert result.true_error == close(truth, 0.05)
    assert result.error.value == close(truth, 0.15)
    assert result.effectivity > 1


def test_a_box_extends_a_box_as_it_extends_itself():
    own, boxed = (
        run("estimate", reference_case("apart"), criterion="paper", extension=e) for e in ("feature", "box")
    )
    assert boxed.estimate == close(own.estimate, 0.01)
    assert not boxed.warnings


def test_a_box_around_a_fillet_has_a_defect_on_the_fillet_s_wall():
    ell = cases.rectangle(0, 0, 4, 4).cut(cases.rectangle(1, 1, 3, 3)).Faces[0]
    rounded = cases.rectangle(0, 0, 4, 4).cut(
        [cases.rectangle(1.3, 1, 3, 3), cases.rectangle(1, 1.3, 3, 3), cases.disc(1.3, 1.3, 0.3)]
    )
    case = cases.case_of(rounded, ell, "heat", cases.UNIT, ("temperature", "x=4", [0]), ("flux", "y=4", [1]))
    own, boxed = (run("verify", case, criterion="paper", extension=e) for e in ("feature", "box"))
    assert not boxed.warnings
    assert boxed.estimate != close(own.estimate, 0.05)
    assert 1 < boxed.effectivity < 10
