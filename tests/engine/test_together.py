"""Figures that hold when features act together: near, many or large."""

from dataclasses import replace

import Part
import pytest
from FreeCAD import Vector

from benchmarks.validation.cases import (
    STEEL,
    UNIT,
    both_solutions,
    case_of,
    disc,
    kirsch_case,
    nearest,
    rectangle,
    reference_case,
    reference_values,
    run,
)
from DefeatureWorkbench.engine.adapt import checking
from DefeatureWorkbench.engine.estimators.together import coupling
from DefeatureWorkbench.engine.session import Session
from DefeatureWorkbench.model.conditions import condition_of
from DefeatureWorkbench.model.errors import InputError
from DefeatureWorkbench.model.job import Job, Settings
from DefeatureWorkbench.model.pins import pin_feature
from DefeatureWorkbench.model.problem import Goal, LoadCase
from DefeatureWorkbench.report.figures import predicted, ranked, share
from DefeatureWorkbench.report.table import columns
from DefeatureWorkbench.report.words import details, headline
from tests.engine.checks import assert_sharp, close

FIXED = ("displacement", "xmin", (0, 0))


def known(name):
    return reference_case(f"together/{name}"), reference_values(f"together/{name}")


def notches(result):
    return [feature for feature in result.features if feature.kind == "pocket"]


def test_a_hinge_of_two_harmless_notches():
    case, values = known("hinge_lever")
    result = run("estimate", case)
    assert_sharp(result.error, values["true_error"] * result.energy_norm, 0.95, 1.05)
    assert (result.converged, result.check) == (False, "patches")
    first, second = notches(result)
    assert (first.acts_with, second.acts_with) == ((second.id,), (first.id,))
    assert share(result, first) < 0.01 < 0.1 < first.joint_share
    assert [first.peak_stress, second.peak_stress] == close([values["peak_stress"]] * 2, 0.05)
    assert {each.id for each in ranked(result)[:2]} == {first.id, second.id}
    table = {column.title: column.cells for column in columns(result)}
    assert set(table["Acts with"][:2]) == {first.label, second.label}


def test_adapt_puts_back_what_only_matters_together_and_meshes_its_ligament():
    case, values = known("thin_hinge")
    result = run("verify", case, tolerance=0.05)
    assert [feature.state for feature in notches(result)] == ["reinserted"] * 2
    assert result.converged
    assert result.true_error <= 0.05 * result.energy_norm
    stresses = [result.peak_stress, *(feature.peak_stress for feature in notches(result))]
    assert stresses == close([values["peak_stress"]] * 3, 0.1)
    everything = {feature.id for feature in result.features}
    assert predicted(result, everything) == close(run("verify", case).true_error / result.energy_norm, 0.1)


@pytest.mark.parametrize("how", ["pinned", "back from the start"])
def test_a_feature_that_was_never_absent_has_its_stress(how):
    case, values = known("thin_hinge")
    listed = run("features", case)
    if how == "pinned":
        settings = {"pins": tuple(pin_feature(each, listed.features, "keep") for each in notches(listed))}
    else:
        settings = {"reinserted": (notches(listed)[0].id,)}
    result = run("estimate", case, **settings)
    assert [each.peak_stress for each in notches(result)] == close([values["peak_stress"]] * 2, 0.1)


def test_a_hinge_judged_by_a_goal():
    case, values = known("hinge_goal")
    first, adapted = run("estimate", case), run("adapt", case)
    assert not first.converged
    assert first.goal_change_bounds.lower <= values["goal"] - first.goal <= first.goal_change_bounds.upper
    assert first.goal + first.goal_change == close(values["goal"], 0.01)
    assert adapted.goal == close(values["goal"], 0.05)


@pytest.mark.parametrize(("name", "task"), [("two_holes", "estimate"), ("notched_bar", "adapt")])
def test_the_stress_in_a_ligament_is_calculix_s_and_is_warned_of(name, task):
    case, values = known(name)
    result = run(task, case)
    assert [feature.peak_stress for feature in result.features] == close([values["peak_stress"]] * 2, 0.1)
    warning = next(warning for warning in result.warnings if "yield strength" in warning)
    assert all(feature.label in warning for feature in result.features)


def test_the_part_s_own_peak_is_held_against_the_yield_strength():
    plate = rectangle(0, 0, 100, 10)
    part, problem = case_of(
        plate.cut(disc(90, 5, 1)), plate, "elasticity", STEEL, FIXED, ("force", "xmax", (0, 50))
    )
    result = run("estimate", (part, replace(problem, material=replace(STEEL, yield_strength=200))))
    assert result.features[0].peak_stress < 200  # and 300 MPa at the root, by beam theory
    assert any("part's peak stress" in each and "yield strength" in each for each in result.warnings)


def test_cooled_pins_add_linearly():
    case, values = known("pins")
    session, settings = Session(), Settings(mesh_size=values["mesh_size"])
    sharp, paper = (
        session.run(Job("estimate", *case, replace(settings, criterion=each))) for each in ("sharp", "paper")
    )
    assert_sharp(sharp.error, values["true_error"] * sharp.energy_norm, 0.95, 1.05)
    assert all(len(feature.acts_with) == 35 for feature in sharp.features)
    assert paper.relative_estimate < paper.tolerance
    assert (paper.converged, paper.check) == (False, "failed")
    assert "overestimate" not in " ".join([headline(paper), *details(paper)])
    assert any("act together" in warning for warning in paper.warnings)


def test_the_paper_s_criterion_does_not_pass_a_ligament():
    result = run("adapt", known("thin_hinge")[0], criterion="paper")
    assert [feature.state for feature in notches(result)] == ["reinserted"] * 2


def test_a_long_small_fillet_counts_as_its_section_does():
    """Its corner can be resolved in a plane, but not in space: it is 20 mm long and 0.15 mm wide."""
    corners = [(0, 0), (60, 0), (60, 5), (8, 5), (8, 25), (0, 25), (0, 0)]
    plain = Part.Face(Part.makePolygon([Vector(x, y, 0) for x, y in corners]))
    fillet = rectangle(8, 5, 0.15, 0.15).cut(disc(8.15, 5.15, 0.15))
    full = Part.Shell(plain.fuse(fillet).Faces).removeSplitter().Faces[0]
    section = run(
        "verify", case_of(full, plain, "elasticity", STEEL, FIXED, ("force", "xmax", (0, 1)), plane="strain")
    )
    result = run("estimate", known("small_fillet")[0])
    assert not result.converged
    assert_sharp(
        nearest(result, (8, 10, 5)).error, section.true_error / section.energy_norm * result.energy_norm
    )


def test_mirror_images_have_equal_changes():
    result = run("estimate", reference_case("together/twin_rounds"))
    assert [feature.change for feature in result.features] == close([-1e-5] * 2, 0.1)


@pytest.mark.sweep
def test_a_large_gusset_and_mirror_holes():
    case, values = known("motor_bracket")
    session = Session()
    first, adapted = (session.run(Job(task, *case)) for task in ("estimate", "adapt"))
    assert first.change == close(values["displacement"] / first.peak - 1, 0.1)
    assert next(column for column in columns(first) if column.title == "Deflection").cells[0] == "large"
    for result in (first, adapted):
        holes = [nearest(result, each["centre"]) for each in values["features"]]
        assert [hole.peak_stress for hole in holes] == close(
            [each["peak_stress"] for each in values["features"]], 0.1
        )
        moved = result.answers["displacement"]
        assert moved.value == close(values["displacement"], 0.02)
        assert moved.lower <= values["displacement"] <= moved.upper
    assert [hole.state for hole in holes[:2]] == [hole.state for hole in holes[2:]]


@pytest.mark.parametrize("tolerance", [0.06, 0.1, 0.14])
def test_a_symmetric_part_stays_symmetric(tolerance):
    plate, places = rectangle(0, 0, 60, 20), [(x, y) for x in (12, 35) for y in (4, 16)]
    full = plate.cut([disc(x, y, 1) for x, y in places])
    result = run(
        "adapt",
        case_of(full, plate, "elasticity", STEEL, FIXED, ("force", "xmax", (0, 1))),
        tolerance=tolerance,
    )
    states = [nearest(result, place).state for place in places]
    assert states[0::2] == states[1::2]
    assert "reinserted" in states


def fins():
    """Each alone takes away much of the heat, and all together cannot take more than there is."""
    plate = rectangle(0, 0, 40, 2)
    full = Part.Shell(plate.fuse([rectangle(x, 2, 1, 15) for x in range(3, 40, 6)]).Faces).removeSplitter()
    return case_of(
        full.Faces[0],
        plate,
        "heat",
        replace(UNIT, conductivity=200),
        ("flux", "ymin", [1]),
        ("convection", "rest", (0.02, 300)),
    )


def test_large_changes_compose():
    result, (plain, full) = run("estimate", fins()), both_solutions(fins())
    true = (full.energy_norm / plain.energy_norm) ** 2 - 1
    assert sum(feature.change for feature in result.features) < -1
    assert result.change_bounds.lower <= true <= result.change_bounds.upper
    assert result.change == close(true, 0.02)


def test_what_cannot_be_checked_is_not_converged_and_says_why(monkeypatch):
    monkeypatch.setattr(checking, "MOST_UNKNOWNS", 0)
    result = run("estimate", fins(), tolerance=0.99)
    assert (result.check, result.converged, result.change) == ("failed", False, None)
    assert result.error.lower == 0
    assert "far more" in headline(result)
    assert any("could not be checked" in each and "unknowns" in each for each in result.warnings)
    assert any("too much to predict" in each for each in result.warnings)
    adapted = run("adapt", fins(), tolerance=0.99)
    assert (adapted.converged, adapted.check != "failed") == (True, True)


def test_posts_that_block_a_flow_are_checked_on_the_full_part():
    duct = rectangle(0, 0, 40, 12)
    flow = ("inflow", "xmin", [1]), ("pressure", "xmax", [0]), ("velocity", "rest", (0, 0))
    case = case_of(duct.cut([disc(20, y, 1.5) for y in (2, 6, 10)]), duct, "stokes", UNIT, *flow)
    result, (plain, full) = run("estimate", case, mesh_size=1), both_solutions(case, finer=2, mesh_size=1)
    assert result.check == "full part"
    assert result.change == close((full.energy_norm / plain.energy_norm) ** 2 - 1, 0.02)
    assert result.change > 3 * sum(feature.change for feature in result.features)


def test_a_reinserted_feature_keeps_its_share_in_a_weak_load_case():
    plate = rectangle(0, 0, 40, 10)
    part, bent = case_of(
        plate.cut([disc(6, 8, 1), disc(34, 5, 0.4)]),
        plate,
        "elasticity",
        STEEL,
        FIXED,
        ("force", "xmax", (0, 1)),
    )
    pulled = LoadCase(
        "Pulled", (bent.cases[0].conditions[0], condition_of("Pull", "force", ("xmax",), (1e4, 0)))
    )
    both = part, replace(bent, cases=(*bent.cases, pulled))
    first, adapted = run("estimate", both), run("adapt", both, tolerance=0.1)
    assert adapted.energy_norm > 100 * first.energy_norm  # the worst case has changed
    before, after = (nearest(result, (6, 8)) for result in (first, adapted))
    assert after.state == "reinserted"
    assert share(adapted, after) == close(share(first, before), 1e-6)
    assert after.estimate / adapted.energy_norm == close(before.estimate / first.energy_norm, 1e-6)


def pulled_bar(hole, on="xmax"):
    plate = rectangle(0, 0, 40, 10)
    loads = FIXED, ("force", "xmax", (1000, 0))
    return case_of(plate.cut(disc(*hole)), plate, "elasticity", STEEL, *loads, goal=Goal((on,), (0, 1, 0)))


def test_a_drift_that_only_a_feature_causes():
    case = pulled_bar((10, 8, 1))
    first, adapted = run("estimate", case), run("adapt", case)
    assert abs(first.goal) < 0.01 * abs(adapted.goal)
    assert first.goal + first.goal_change == close(adapted.goal, 0.05)
    assert "about 100 %" in headline(first)
    assert (first.converged, adapted.converged, adapted.features[0].state) == (False, True, "reinserted")


def test_a_goal_that_is_zero_on_the_full_part_too_needs_no_feature():
    result = run("adapt", pulled_bar((10, 5, 1)))
    assert (result.converged, result.features[0].state) == (True, "removed")
    assert any("as good as zero" in warning for warning in result.warnings)


def test_a_goal_on_held_faces_is_refused():
    with pytest.raises(InputError, match="faces that are held"):
        run("estimate", pulled_bar((10, 8, 1), on="xmin"))


def assert_true(case, **settings):
    result = run("verify", case, **settings)
    assert_sharp(result.error, result.true_error, 0.9, 1.1)
    return result


def slit(x, y, depth):
    return rectangle(x, y, 0.04, depth)


def lever(*cuts):
    """Its two holes near the root have far larger estimates than any cut near the tip."""
    plate = rectangle(0, 0, 200, 8)
    full = plate.cut([disc(10, 6, 1.2), disc(25, 2, 1.2), *cuts])
    return case_of(full, plate, "elasticity", STEEL, FIXED, ("force", "xmax", (0, 1)))


def test_a_cut_that_nearly_severs_is_not_screened_for_its_small_estimate():
    result = assert_true(lever(slit(197, 0, 7.9)))
    cut = nearest(result, (197, 4))
    assert cut.estimate < 0.1 * cut.error.value


def test_nor_are_two_narrow_slits_that_face_one_another():
    result = assert_true(lever(slit(195, 0, 3.88), slit(195, 4.12, 3.88)))
    assert nearest(result, (195, 2)).acts_with == (nearest(result, (195, 6)).id,)


def test_far_features_that_block_parallel_paths():
    """Either leg of the frame can carry all the heat, but not if both are nearly cut."""
    frame = rectangle(0, 0, 60, 30).cut(rectangle(20, 4, 20, 22)).Faces[0]
    cuts = [rectangle(30, 0, 6, 3.95), rectangle(30, 26.05, 6, 3.95)]
    ends = ("temperature", "xmin", [300]), ("flux", "xmax", [1])
    result = assert_true(case_of(frame.cut(cuts), frame, "heat", UNIT, *ends))
    assert result.error.value > sum(feature.error.value for feature in result.features)
    assert all(feature.acts_with for feature in result.features)


def test_the_paper_s_criterion_does_not_pass_a_cut_that_nearly_severs():
    result = run("estimate", lever(slit(197, 0, 7.9)), criterion="paper", tolerance=0.9)
    assert (result.converged, result.check) == (False, "failed")


def test_an_oblique_hole_is_no_ligament():
    block = Part.makeBox(60, 30, 6)
    drilled = block.cut(Part.makeCylinder(2, 20, Vector(25, 15, -5), Vector(1, 0, 1)))
    loads = ("displacement", "xmin", (0, 0, 0)), ("force", "xmax", (100, 0, 0))
    assert (
        run("estimate", case_of(drilled, block, "elasticity", STEEL, *loads), criterion="paper").check is None
    )


def test_terms_of_a_goal_that_cancel_beyond_the_mesh_are_not_trusted():
    plate, loads = rectangle(0, 0, 40, 10), (FIXED, ("force", "xmax", (1000, 0)))
    full = plate.cut([disc(10, 8, 1), disc(10, 2, 1)])
    case = case_of(full, plate, "elasticity", STEEL, *loads, goal=Goal(("xmax",), (0, 1, 0)))
    assert not run("estimate", case).converged
    assert [feature.state for feature in run("adapt", case).features] == ["reinserted"] * 2


def test_the_part_s_peak_does_not_creep_towards_a_support_with_finer_cells():
    plate, loads = rectangle(0, 0, 100, 10), (FIXED, ("force", "xmax", (0, 25)))
    full = plate.cut(disc(0.5, 9.5, 0.02))
    result = run("estimate", case_of(full, plate, "elasticity", STEEL, *loads), criterion="paper")
    assert result.peak_stress == close(150, 0.15)  # beam theory's


def test_a_full_solve_that_was_wanted_and_failed_is_told(monkeypatch):
    monkeypatch.setattr(checking, "MOST_UNKNOWNS", 0)
    case = known("thin_hinge")[0]
    result = run("estimate", case, reinserted=(notches(run("features", case))[0].id,))
    assert result.check == "patches"
    assert any("leave some doubt" in warning and "unknowns" in warning for warning in result.warnings)


def test_the_stress_allows_for_a_lone_hole_that_no_route_has_checked(monkeypatch):
    monkeypatch.setattr(checking, "MOST_UNKNOWNS", 0)
    monkeypatch.setattr(coupling, "SETTLED", -1)
    stress = run("estimate", kirsch_case(2)).answers["stress"]
    assert stress.lower < 3 < 1.01 * stress.upper  # Kirsch's
