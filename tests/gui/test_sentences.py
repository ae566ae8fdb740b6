"""The window's words claim no more than the figures show."""

from DefeatureWorkbench.model.answers import Answer, Reaction
from tests.report.results import feature, result


def test_the_headline_names_the_goal(user):
    from DefeatureWorkbench.gui.sentences import headline

    goal = {"goal": 2.0, "goal_scale": 2.0, "goal_change": 0.1}
    assert "changes the stress field by" in headline(result(feature(1, 0.5)), ())
    assert "changes the chosen mean displacement by" in headline(result(feature(1, 0.5), **goal), ())


def strength(factor, spread=0.04, **fields):
    """A result with this safety factor against 235 MPa, at its one feature."""
    place, low, high = {"at": (1.0, 2.0, 3.0), "feature": 1}, 1 - spread, 1 + spread
    stress = 235 / factor
    answers = {
        "displacement": Answer(0.61, 0.605, 0.615, 0.6, "mm", face="Face3"),
        "stress": Answer(stress, low * stress, high * stress, 50.0, "MPa", **place),
        "safety_factor": Answer(factor, factor / high, factor / low, 4.7, "", **place),
    }
    return result(feature(1, 0.5, label="Shoulder 1"), answers=answers, peak_stress=50.0, **fields)


def plain(text):
    return text.replace("\N{NBSP}", " ")


def test_the_answer_comes_first_and_says_whether_the_part_holds(user):
    from DefeatureWorkbench.gui.answer_words import lead, others
    from DefeatureWorkbench.gui.sentences import headline

    assert lead(strength(1.8)) == "Safety factor 1.8, at Shoulder 1."
    assert [*map(plain, others(strength(1.8)))] == [
        "Peak stress 131 MPa ± 4 %.",
        "Deflection 0.61 mm ± 0.9 %.",
    ]
    assert lead(strength(0.64)) == "The part yields: safety factor 0.64, at Shoulder 1."
    assert lead(strength(1.02)) == "The part may yield: safety factor 0.98 to 1.07, at Shoulder 1."
    assert lead(strength(1.8, check="failed")) == "Safety factor 1.8 or less, at Shoulder 1."
    unbounded = strength(4)
    unbounded.answers["safety_factor"] = Answer(4.0, 2.0, float("inf"), 4.0, "")
    assert lead(unbounded) == "Safety factor 4 (at least 2)."
    assert lead(strength(4, 0.5)) == "Safety factor 4 (2.6 to 8), at Shoulder 1."
    assert "changes the peak stress by" in headline(
        strength(2, by="stress", goal_scale=9.0, goal_change=1.0), ()
    )


def test_details_have_one_peak_stress_the_mass_and_the_reactions(user):
    from DefeatureWorkbench.gui.panel.details import sections

    held = Reaction("Bolts", "", (0, 0, 0), force=(1e-9, -250.0, 30.0), moment=(12_000.0, 1e-7, 0.0))
    found = sections(strength(1.8, mass=1.5, reactions=(held,)))
    rows = [(title, plain(text)) for each in found.values() for title, text in each]
    assert [text for _, text in rows if "MPa" in text] == [
        "131 MPa\n125 to 136 MPa, at Shoulder 1 (1, 2, 3) mm"
    ]
    assert {("Mass", "1.5 kg"), ("Bolts", "(0, -250, 30) N\n(12, 0, 0) N·m")} <= set(rows)


def test_there_is_one_notice(user):
    from DefeatureWorkbench.gui.panel.notice import Notice

    kept = []
    notice = Notice(print, print, kept.append)
    notice.present(strength(1.8, warnings=("First.", "Second.")), ())
    assert (notice.label.text(), notice.button.text()) == ("First.", "More")
    notice.present(strength(1.8, converged=True), ())
    notice.button.click()
    assert "peaks at Shoulder 1, which the simplified part lacks" in notice.label.text() and kept == [1]


def test_temperatures_are_in_the_users_degrees(user):
    from DefeatureWorkbench.document.study.engine import preferences
    from DefeatureWorkbench.gui.answer_words import lead

    hot = result(
        physics="heat", answers={"temperature": Answer(353.15, 352.65, 353.65, 350, "K", level=293.15)}
    )
    try:
        for choice, text in enumerate(
            ("80 °C ± 0.5 K", "80 °C ± 0.5 K", "353.1 K ± 0.5 K", "176 °F ± 0.9 °F")
        ):
            preferences().SetInt("TemperatureUnit", choice)
            assert plain(lead(hot)) == f"Highest temperature {text}."
    finally:
        preferences().RemInt("TemperatureUnit")


def test_the_table_marks_means_and_lower_limits(user):
    from DefeatureWorkbench.gui.panel.feature_table import SAFETY, STRESS, FeatureTable, footnote

    found = result(
        feature(1, 0.5, peak_stress=300.0, singular=True, averaged_over=1.5, safety_factor=0.78),
        feature(2, 0.1, safety_factor=20.0),
        feature(3, 0.1, singular=True),  # as 0.1.0 stored it
    )
    table = FeatureTable()
    table.fill(found)
    cells = [(row.text(STRESS), row.text(SAFETY), row.icon(SAFETY).isNull()) for row in table.rows]
    assert cells == [("*300", "0.78", False), ("", ">\N{NBSP}20", True), ("\N{EN DASH}", "", True)]
    assert "1.5 mm" in plain(footnote(found)) and "mean over 1.5 mm" in plain(table.rows[0].toolTip(0))


def test_a_feature_with_no_local_solve_is_not_called_small(user):
    from DefeatureWorkbench.gui.sentences import feature_lines

    failed = feature(1, 0.5, screened=True)
    *_, line = feature_lines(result(failed), failed)
    assert "no local solve" in line and "small" not in line


def test_bounds_are_rounded_outwards(user):
    from DefeatureWorkbench.gui.panel.details import sections

    shown = dict(sections(result(error=0.52))["The simplified part"])  # from 4.68 to 5.72 %
    assert shown["Bounds, energy norm"] == "4.6\N{EN DASH}5.8\N{NBSP}%"


def test_a_least_safety_factor_is_rounded_down(user):
    from DefeatureWorkbench.gui.answer_words import feature_safety

    assert feature_safety(feature(1, 0.5, safety_factor=19.6)) == ">\N{NBSP}19"
    assert feature_safety(feature(1, 0.5, safety_factor=19.6, peak_stress=12.0)) == "20"
