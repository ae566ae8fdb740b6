"""The answers of a result: their order, their places and the verdict."""

import pytest

from DefeatureWorkbench.report.answers import hidden_hot_spot, ordered, peak_stress, place, verdict
from tests.report.results import feature, result, stressed


@pytest.mark.parametrize(
    ("stress", "limit", "expected"),
    [(100, 1, "holds"), (233, 1, "marginal"), (237, 1, "marginal"), (366, 1, "yields"), (100, 3, "yields")],
)
def test_the_verdict_goes_by_the_whole_interval(stress, limit, expected):
    assert verdict(stressed(stress), limit) == expected


def test_nothing_is_said_to_hold_without_a_strength_or_a_check():
    assert verdict(stressed(100, strength=None)) is None
    assert verdict(stressed(100, check="failed")) == "unchecked"
    assert verdict(stressed(366, check="failed")) == "yields"


def test_the_answers_come_in_order_each_at_its_feature_or_else_its_face():
    found = stressed(100)
    assert [(name, place(found, each)) for name, each in ordered(found)] == [
        ("safety_factor", "Hole 1"),
        ("stress", "Hole 1"),
        ("displacement", "Face6"),
    ]


def test_the_peak_stress_is_the_full_parts_if_that_is_known():
    assert peak_stress(stressed(100, peak_stress=40.0)) == 100
    assert peak_stress(result(peak_stress=40.0)) == 40


def test_only_a_removed_feature_hides_the_hot_spot():
    assert hidden_hot_spot(stressed(100)).label == "Hole 1"
    assert hidden_hot_spot(stressed(100, feature(1, 0.5, state="reinserted"))) is None
    assert hidden_hot_spot(stressed(100, place={"face": "Face3"})) is None
