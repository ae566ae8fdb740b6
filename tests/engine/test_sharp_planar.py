"""The sharp figure on the planar reference cases."""

import pytest

from benchmarks.validation.cases import matched, reference_case, reference_values, run
from tests.engine.checks import assert_sharp, assert_sharp_as_reference, close


@pytest.mark.parametrize(
    "name",
    ["circles", "squares", "apart", "close", pytest.param("holes27", marks=pytest.mark.sweep), "channel"],
)
def test_it_brackets_the_true_error(name):
    values, result = reference_values(name), run("estimate", reference_case(name))
    assert_sharp_as_reference(result, values, matched(result, values))


def test_open_holes_in_a_closed_flow_share_a_patch():
    assert_sharp(run("estimate", reference_case("cavity")).error, reference_values("cavity")["true_error"])


@pytest.mark.parametrize(("name", "quantity"), [("apart", "heat flow"), ("channel", "pressure drop")])
def test_each_feature_s_signed_change(name, quantity):
    values, result = reference_values(name), run("estimate", reference_case(name))
    assert result.change_of == quantity
    for feature, known in matched(result, values):
        assert feature.change == close((known["energy_norm_alone"] / values["energy_norm"]) ** 2 - 1, 0.12)


def test_no_one_quantity_stands_for_a_part_with_loads_and_prescribed_values():
    result = run("estimate", reference_case("circles"))
    assert (result.change_of, result.change) == (None, None)


def test_the_paper_s_criterion_keeps_no_slip_features():
    result = run("estimate", reference_case("channel"), criterion="paper")
    assert all(feature.state == "kept" and "no-slip" in feature.reason for feature in result.features)
    assert result.energy_norm == close(reference_values("channel")["exact_energy_norm"], 0.01)
