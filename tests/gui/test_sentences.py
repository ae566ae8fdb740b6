"""The window's words claim no more than the figures show."""

from tests.report.results import feature, result


def test_the_headline_names_the_goal(user):
    from DefeatureWorkbench.gui.sentences import headline

    goal = {"goal": 2.0, "goal_scale": 2.0, "goal_change": 0.1}
    assert "changes the result by" in headline(result(feature(1, 0.5)), ())
    assert "changes the chosen mean displacement by" in headline(result(feature(1, 0.5), **goal), ())


def test_a_feature_with_no_local_solve_is_not_called_small(user):
    from DefeatureWorkbench.gui.sentences import feature_lines

    failed = feature(1, 0.5, screened=True)
    *_, line = feature_lines(result(failed), failed)
    assert "no local solve" in line and "small" not in line


def test_bounds_are_rounded_outwards(user):
    from DefeatureWorkbench.gui.sentences import figures

    shown = dict(figures(result(error=0.52)))  # from 4.68 to 5.72 %
    assert shown["Bounds, energy norm"] == "4.6\N{EN DASH}5.8\N{NBSP}%"
