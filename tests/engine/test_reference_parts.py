"""The bracket and the angle, from their history and their analysis, with default settings."""

import pytest

from benchmarks.validation.cases import matched, nearest, reference_case, reference_values
from DefeatureWorkbench.document.parts.files import read_shape, write_shape
from DefeatureWorkbench.engine.session import Session
from DefeatureWorkbench.model.job import Job, Settings
from DefeatureWorkbench.model.part import Part
from tests.engine.checks import assert_sharp_as_reference, close


@pytest.fixture(scope="module")
def session():
    return Session()


@pytest.mark.parametrize("name", ["angle", "bracket"])
def test_estimate(session, name):
    values, result = reference_values(name), session.run(Job("estimate", *reference_case(name)))
    assert len(result.features) == len(values["features"])
    assert result.volume == close(values["exact_volume"], 1e-4)
    assert result.simplified_volume == close(values["defeatured_volume"], 1e-4)
    assert result.energy_norm == close(values["energy_norm"], 0.03)
    pairs = matched(result, values)
    for feature, known in pairs:
        assert feature.sign == known["sign"]
        assert 0.5 < feature.estimate / known["estimate"] < 2
        assert feature.kind != "hole" or feature.estimate == close(known["estimate"], 0.15)
    assert_sharp_as_reference(result, values, pairs)
    assert result.change_of == "deflection"
    assert result.change == close((values["exact_energy_norm"] / values["energy_norm"]) ** 2 - 1, 0.2)
    hottest = max(result.features, key=lambda feature: feature.peak_stress or 0)
    assert result.answers["stress"].value >= hottest.peak_stress > result.peak_stress


def test_mirrored_rounds_have_like_upper_bounds(session):
    """Their free patches are so soft that they magnify what the solve of their load leaves undone."""
    features = session.run(Job("adapt", *reference_case("bracket"), Settings(mesh_size=12))).features
    ratios = [each.error.upper / each.error.lower for each in features if each.kind == "round"]
    assert sorted(ratios)[4:] == close([max(ratios)] * 4, 0.1)


def test_adapt_puts_back_the_six_holes_that_matter(session):
    result = session.run(Job("adapt", *reference_case("bracket")))
    assert [feature.kind for feature in result.features if feature.state == "reinserted"] == ["hole"] * 6
    assert len(result.iterations) == 2
    assert result.converged
    assert result.energy_norm == close(reference_values("bracket")["exact_energy_norm"], 0.03)


@pytest.mark.parametrize("name", ["bracket", "angle"])
def test_step_gives_the_estimates_that_history_gives(session, name, tmp_path):
    part, problem = reference_case(name)
    write_shape(tmp_path / "part.step", part.shape)
    exported = Part(name, read_shape(tmp_path / "part.step").exportBrepToString())
    by_history, by_step = (
        session.run(Job("estimate", each, problem, Settings("paper"))) for each in (part, exported)
    )
    assert len(by_step.features) == len(by_history.features)
    for feature in by_history.features:
        twin = nearest(by_step, feature.centre)
        assert (twin.kind, twin.sign) == (feature.kind, feature.sign)
        # The bracket's letters are 0.03 % of its estimate, and move by a tenth with the mesh.
        assert twin.estimate == pytest.approx(feature.estimate, rel=0.1, abs=1e-4 * by_history.estimate)


@pytest.mark.parametrize(
    ("name", "peaks"),
    [("angle", {"RootFillet": 81.6, "Holes 2": 84.5}), ("bracket", {"RibHoles 1": 15.1, "RibHoles 2": 1.6})],
)
def test_peak_stresses_are_a_fine_full_solve_s(session, name, peaks):
    """The full solves take minutes, so `benchmarks.validation` makes them."""
    features = session.run(Job("estimate", *reference_case(name))).features
    assert {each.label: each.peak_stress for each in features if each.label in peaks} == close(peaks, 0.1)
