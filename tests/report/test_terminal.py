"""The answers as the terminal words them."""

import math
from dataclasses import replace

import pytest

from DefeatureWorkbench.model.answers import Answer, Reaction
from DefeatureWorkbench.report.amounts import factor, interval_text, with_spread
from DefeatureWorkbench.report.handover import stress_notes
from DefeatureWorkbench.report.terminal import paragraphs
from DefeatureWorkbench.report.words import details, headline
from tests.report.results import answer, feature, result, stressed

FEATURES = (feature(1, 0.9, label="Shoulder 1", state="reinserted"), feature(2, 0.3), feature(3, 0.4))
MET = {"tolerance": 0.06, "converged": True}


def text(given):
    return "\n".join(" ".join(line.split()) for lines in paragraphs(given) for line in lines)


def test_the_first_line():
    assert headline(stressed(130, *FEATURES, **MET)) == (
        "Safety factor 1.8, at Shoulder 1. Deflection 0.612 mm ± 0.9 %. 2 of 3 features can go."
    )


@pytest.mark.parametrize(
    ("given", "required", "opening"),
    [
        (stressed(366), None, "THE PART YIELDS: safety factor 0.64, at Hole 1."),
        (stressed(234), None, "The part may yield: safety factor 0.984 to 1.03, at Hole 1."),
        (stressed(100, spread=0.4), None, "Safety factor 1.6 to 4, at Hole 1."),
        (stressed(130), 2, "Safety factor 1.81, at Hole 1, which is below the required 2."),
        (stressed(118), 2, "Safety factor 1.95 to 2.04, at Hole 1, which is probably below the required 2."),
        (stressed(117), 2, "Safety factor 1.96 to 2.05, at Hole 1, which may be below the required 2."),
        (stressed(101), 2, "Safety factor 2.3, at Hole 1. Deflection"),
        (stressed(130, strength=None), None, "Peak stress 130 MPa ± 2 %, at Hole 1. Deflection 0.612 mm"),
        (stressed(130, strength=None, spread=0.5), None, "Peak stress 65 to 195 MPa, at Hole 1."),
        (
            stressed(130, strength=None, place={"face": "Face2", "averaged_over": 1.5}),
            None,
            "Peak stress 130 MPa ± 2 % (mean over 1.5 mm), at Face2.",
        ),
    ],
)
def test_the_headline_is_as_sure_as_the_interval(given, required, opening):
    assert headline(given, required).startswith(opening)


@pytest.mark.parametrize("stress", [100, 366])
def test_a_failed_check_gives_no_confident_headline(stress):
    line = headline(stressed(stress, *FEATURES, check="failed", tolerance=0.06, converged=False))
    assert "Not checked" in line and "±" not in line and line.endswith("but it may be far more.")
    assert ("THE PART YIELDS" in line) == (stress > 235)


def test_a_part_that_yields_is_never_just_within_the_tolerance():
    assert details(stressed(366, *FEATURES, **MET))[0].endswith("of 6 %, but the part itself yields.")


def test_an_error_above_the_tolerance_names_its_quantity():
    given = stressed(100, *FEATURES, by="safety_factor", goal_scale=100.0, goal_change=-30.0, converged=False)
    assert headline(given).endswith("2 of the 3 features causes an error of about 30 % in the peak stress.")


def test_heat_and_flow_are_in_readable_units():
    hot = answer(358.27, 0.009, "K", level=293.15, face="Face4")
    heat = result(physics="heat", answers={"temperature": hot})
    assert headline(heat).startswith("Highest temperature 85.1 °C ± 0.6 K, at Face4.")
    assert "85.1 °C 84.5 to 85.8 °C" in text(heat)
    answers = {"flow_rate": answer(25_000, 0, "mm^3/s"), "pressure_drop": answer(1.234e-4, 0.02, "MPa")}
    flow = result(physics="stokes", answers=answers)
    assert headline(flow).startswith("Pressure drop 123 Pa ± 2 %. Flow rate 1.5 l/min.")


@pytest.mark.parametrize(
    ("value", "limit", "shown"),
    [
        (0.99999, 1, "0.999"),
        (1.0001, 1, "1"),
        (1.049, 1, "1.05"),
        (2.799, 1, "2.8"),
        (2.999, 3, "2.99"),
        (1.2346, 1.2345, "1.235"),
    ],
)
def test_a_safety_factor_is_not_rounded_across_its_limit(value, limit, shown):
    assert factor(value, limit) == shown


def test_intervals_are_rounded_outwards():
    assert interval_text(Answer(100.0, 99.96, 100.04, 0, "MPa")) == "99 to 101 MPa"
    assert with_spread(answer(100, 0.0101, "MPa")) == "100 MPa ± 2 %"
    assert interval_text(Answer(3.0, 1.59, math.inf, 3.0, "")) == "1.5 or more"


def test_one_peak_stress_the_mass_and_the_reactions():
    held = Reaction("Bolts", "Bend", (0, 0, 0), force=(1e-9, -2e-7, 500.0), moment=(3e-6, -20_000.0, 0.0))
    shown = text(stressed(130, *FEATURES, peak_stress=71.0, peak=0.5, mass=0.0785, reactions=(held,)))
    assert "Peak stress 130 MPa 127 to 133 MPa Shoulder 1 at (1; 2; 3) mm\n" in shown and "71" not in shown
    assert "Mass 78.5 g\nReaction at Bolts (0; 0; 500) N (0; -20; 0) N m\n" in shown


def test_load_cases_are_named_if_there_are_several():
    reactions = tuple(Reaction("Air", case, (0, 0, 0), heat=-12_000.0) for case in ("Idle", "Full"))
    hot = answer(350, unit="K", level=300, face="Face4", case="Full")
    shown = text(result(physics="heat", answers={"temperature": hot}, reactions=reactions))
    assert "Face4, in 'Full'" in shown and "Reaction at Idle: Air 12 W out" in shown


def test_a_peak_at_a_removed_feature_is_told_here_and_in_a_hand_off():
    given = stressed(130, **MET)
    (note,) = stress_notes(given)
    assert "Hole 1, which is removed" in note and note in text(given) and "judge by stress" in text(given)
    assert "judge by" not in text(replace(given, by="stress"))
    assert list(stress_notes(stressed(130, *FEATURES))) == []
