"""CalculiX on the hand-off after a default `adapt`, beside CalculiX on the full part."""

import json

import pytest

import DefeatureWorkbench as dw
from benchmarks.calculix import run_calculix
from DefeatureWorkbench.document.fem.analysis import analysis_part
from DefeatureWorkbench.document.parts.files import opened
from tests.loaded_parts import trial

pytestmark = pytest.mark.long


@pytest.mark.parametrize(
    ("name", "answer", "level"),
    [pytest.param("lever", "displacement", 0, marks=pytest.mark.sweep), ("chip_sink", "temperature", 300)],
)
def test_an_everyday_analysis_is_handed_off_within_3_percent(shared, name, answer, level):
    expected = json.loads((shared / "analyses" / f"{name}.json").read_text())[answer]
    with opened(shared / "analyses" / f"{name}.FCStd") as doc:
        (analysis,) = doc.findObjects("Fem::FemAnalysis")
        study = dw.Study.create(analysis_part(analysis), analysis)
        assert any(feature.state == "removed" for feature in study.adapt().features)
        made = study.hand_off()
        assert made.warnings == []
        assert run_calculix(made.analyses[0]).peak - level == pytest.approx(expected - level, rel=0.03)


@pytest.mark.parametrize("seed", [3, pytest.param(10, marks=pytest.mark.sweep)])  # heat and elasticity
def test_loads_on_and_across_random_features_are_handed_off_within_3_percent_or_warned_of(seed):
    found = trial(seed)
    assert found.removed, "this seed tries nothing"
    assert found.to_ours == pytest.approx(1, abs=0.02)
    assert found.warnings or found.ratio == pytest.approx(1, abs=0.03)
