from dataclasses import replace

import pytest

from DefeatureWorkbench.model.result import Bounds
from DefeatureWorkbench.report.figures import bounds, number, percent, predicted, ranked
from DefeatureWorkbench.report.words import details, headline
from DefeatureWorkbench.report.workings import workings
from tests.report.results import feature, listing, result, stressed

TWO = (feature(1, 0.3), feature(2, 0.4))
KEPT = feature(3, state="kept", reason="It is pinned.")


@pytest.mark.parametrize(
    ("given", "sentence"),
    [
        (result(*TWO), "Removing both features causes an error of about 5 % in the energy norm."),
        (result(*TWO, KEPT), "Removing 2 of the 3 features causes an error of about 5 % in the energy norm."),
        (
            result(TWO[0], error=1e-9),
            "Removing its one feature causes an error of less than 0.001 % in the energy norm.",
        ),
        (result(KEPT, error=0), "Every feature stays in the part."),
        (result(error=0), "No features were found, so there is nothing to remove."),
        (listing(feature(1), KEPT), "Found 2 features, of which 1 can be removed."),
    ],
)
def test_the_headline(given, sentence):
    assert headline(given) == sentence


def test_the_papers_figure_is_not_passed_off_as_the_error():
    paper = replace(result(feature(1, estimate=1.5)), criterion="paper", error=None)
    assert "15 % in the energy norm, usually an overestimate" in headline(paper)


@pytest.mark.parametrize(
    ("quantity", "change", "words"),
    [
        ("deflection", 0.25, "deflection under the loads is about 25 % higher"),
        ("stiffness", -0.2, "stiffness is about 20 % lower"),
        ("heat flow", -0.03, "heat flow between the given temperatures is about 3 % lower"),
        ("pressure drop", 0.4, "pressure drop at the given flow is about 40 % higher"),
    ],
)
def test_the_change_has_its_sign_in_engineers_terms(quantity, change, words):
    sentences = workings(result(*TWO, change_of=quantity, change=change))
    assert f"The full part's {words} than the simplified part's." in sentences


@pytest.mark.parametrize(
    ("lower", "upper", "text"),
    [
        (0.2291, 0.2309, "2.2 to 2.4 %"),
        (0.3, 0.7, "3 to 7 %"),
        (1e-6, 0.01, "0 to 0.1 %"),
        (0, 1e-6, "< 0.001 %"),
    ],
)
def test_bounds_are_rounded_outwards(lower, upper, text):
    assert bounds(result(), Bounds(upper, lower, upper)) == text


def test_without_answers_the_simplified_parts_figures_are_told():
    features = (
        feature(1, 0.3, peak_stress=120.0),
        feature(2, 0.4, singular=True),
        feature(3, 0.9, peak_stress=999.0, state="reinserted"),
    )
    given = result(*features, peak_stress=80.0, unknowns=34000, mesh_error=0.7, tolerance=0.1, converged=True)
    text = " ".join([*details(given), *workings(given)])
    assert "energy norm is 4.5 to 5.5 %: within" in text and "paper's estimator gives 15 %" in text
    assert "peak von Mises stress is 80 MPa" in text and "highest at Hole 3: 999 MPa" in text
    assert "At 1 feature the stress peaks in a sharp inner corner" in text
    assert "the mesh's own error in the energy norm is about 7 %" in text


def test_a_goal_in_heat_is_a_share_of_the_temperatures_rise():
    features = (feature(1, 0.9, goal_change=-0.5), feature(2, 0.1, goal_change=1.5))
    given = result(*features, physics="heat", goal=350.0, goal_scale=50.0, goal_change=1.0)
    assert headline(given).endswith("an error of about 2 % in the rise of the chosen mean temperature.")
    assert [each.id for each in ranked(given)] == [2, 1]
    assert predicted(given, {2}) == pytest.approx(0.03)


@pytest.mark.parametrize("error", [0.35, 0.5, 0.7])
def test_putting_a_feature_back_lowers_the_predicted_error(error):
    given = result(*TWO, feature(3, 1.2, state="reinserted"), error=error)
    figures = [predicted(given, removed) for removed in ({1, 2, 3}, {1, 2}, {2}, {1}, set())]
    assert figures[1:] == pytest.approx([error / 10, 0.08 * error, 0.06 * error, 0])
    assert figures[0] == pytest.approx((error**2 + 1.2**2) ** 0.5 / 10)


def test_numbers_are_rounded_without_losing_small_ones():
    assert [number(each) for each in (0.012345, 999.7, 123456, 2e-12)] == [
        "0.0123",
        "1000",
        "123000",
        "2e-12",
    ]
    assert [percent(each, signed=True) for each in (0.123, -0.0005, 0, None)] == [
        "+12 %",
        "-0.05 %",
        "0 %",
        "",
    ]


@pytest.mark.parametrize(
    ("true_error", "sentence"),
    [
        (0.55, "is 4.5 to 5.5 %: within the tolerance of 6 %."),
        (0.7, "is estimated to be within the tolerance of 6 %, but the true error is above it."),
    ],
)
def test_the_verdict_does_not_hide_a_true_error_above_the_tolerance(true_error, sentence):
    given = stressed(100, *TWO, tolerance=0.06, converged=True, true_error=true_error)
    assert details(given)[0] == f"The removed features' error in the energy norm {sentence}"
    assert ("can go" in headline(given)) == (true_error < 0.6)
