"""From opening a part to a result, through the panel's own widgets."""

import math

import FreeCAD
import Part
import pytest

from tests.gui.opening import new_study, shown
from tests.plate import LENGTH, at_x, faces_where, pipe_block, plate


def import_step(user, shape):
    shape.exportStep(str(user.folder / "part.step"))
    doc = FreeCAD.newDocument()
    Part.insert(str(user.folder / "part.step"), doc.Name)
    doc.recompute()
    return doc


def test_from_a_step_file_to_calculix(user):
    from benchmarks.calculix import run_calculix

    doc = import_step(user, plate(FreeCAD.newDocument(), loaded=False).Shape)
    (part,) = doc.Objects
    user.run("Defeature_NewStudy")
    user.type(user.panel.part.mesh_size.widget, "4 mm")
    user.press(user.panel.run_bar.estimate)
    assert user.panel.loads.isVisible() and "Choose a material" in user.panel.loads.hint.label.text()

    user.choose(user.panel.loads.material, "Steel-Generic")
    user.press(user.panel.loads.conditions.add)
    assert "First click the faces" in user.message
    user.add_condition("Fixed support", part, at_x(part, 0))
    user.choose(user.panel.loads.conditions.fields["force"][0].direction, "+Y")
    user.add_condition("Force", part, at_x(part, LENGTH), "0.05 kN")
    assert doc.Force.DirectionVector == FreeCAD.Vector(0, 1, 0)
    assert doc.Force.Force.getValueAs("N").Value == pytest.approx(50)
    user.press(user.panel.run_bar.adapt)
    user.settle()
    result = user.result
    assert result.converged and result.mesh_size == 4
    assert {feature.state for feature in result.features} == {"removed", "reinserted"}
    assert len(user.turn_to(user.panel.details).plot.points) == len(result.iterations) > 1

    user.turn_to(user.panel.result)
    user.press(user.panel.result.hand_off)
    user.settle()
    assert doc.Simplified.Visibility and not part.Visibility
    assert doc.Simplified.Shape.Volume == pytest.approx(result.simplified_volume)
    user.press(user.panel.message.button)
    user.wait_for(lambda: user.panel is None)
    import FemGui

    analysis = FemGui.getActiveAnalysis()
    assert analysis not in doc.Study.Analyses
    assert run_calculix(analysis).peak == pytest.approx(result.peak, rel=0.02)


@pytest.mark.parametrize(
    ("example", "physics", "most", "field"),
    [
        ("Bracket", "elasticity", "RibHoles", "Von Mises stress"),
        ("HeatSink", "heat", "ClampHoles", "Temperature"),
        ("Duct", "stokes", "Pins", "Pressure"),
    ],
)
@pytest.mark.long
def test_an_example_runs(user, example, physics, most, field):
    user.open_example(example)
    assert not FreeCAD.ActiveDocument.FileName  # so that saving asks where
    user.run("Defeature_NewStudy")
    if example == "Bracket":
        user.choose(user.panel.part.criterion, "The paper's estimator")
    assert user.solve().physics == physics
    assert user.panel.result.table.topLevelItem(0).text(0).startswith(most)
    user.press(user.panel.result.views["solution"])
    assert user.legend.title == field
    if example == "HeatSink":
        hottest = f"{round(user.result.answers['temperature'].value - 273.15, 1):g}\N{NBSP}°C"
        assert user.legend.ticks[-1] == hottest and hottest in user.panel.result.card.lead.text()
    if example == "Duct":
        assert user.panel.result.card.lead.text().startswith("Flow rate")  # its pressures are given
        assert not user.panel.result.notice.isVisible()
        user.press(user.overlay.legend.fields[1])
        user.look_from_a_corner()
        middle = tuple(user.panel.driver.object.Shape.BoundBox.Center)
        assert float(user.point(middle).removesuffix("mm/s")) == pytest.approx(user.result.peak, rel=0.1)


def test_the_fluid_inside_a_part(user):
    doc = import_step(user, pipe_block())
    (part,) = doc.Objects
    user.run("Defeature_NewStudy")
    user.select(part, at_x(part, 0) + at_x(part, 16))
    user.press(user.panel.part.ports.use)
    user.type(user.panel.part.mesh_size.widget, "1.5 mm")
    user.choose(user.panel.part.criterion, "The paper's estimator")
    user.choose(user.turn_to(user.panel.loads).material, "Water")
    user.add_condition("Flow inlet", part, at_x(part, 0), "0.1 mm/s")
    user.add_condition("Flow outlet", part, at_x(part, 16))
    result = user.solve()
    assert result.physics == "stokes"
    assert doc.Study.FeatureView.Shape.Volume == pytest.approx(math.pi * (2**2 * 16 - 0.4**2 * 4), rel=0.01)
    assert 0.15 < result.peak < 0.3  # in a pipe, twice the mean


def test_the_users_own_simplified_shape(user):
    doc = new_study(user)
    own = doc.addObject("Part::Feature", "Own")
    own.Shape = doc.Holes.Shape
    user.settle()
    user.choose(user.panel.part.simplification, "Own")
    user.press(user.panel.part.find)
    user.settle()
    (feature,) = user.result.features
    assert feature.centre[:2] == pytest.approx((54, 4))
    assert [text for _, text in user.legend.swatches] == ["Not estimated"]


def test_a_feature_is_added_by_its_faces(user):
    doc = new_study(user)
    user.type(user.panel.part.size_limit, "0.5")
    user.press(user.panel.part.find)
    user.settle()
    assert [feature.label for feature in user.result.features] == ["Mark"]
    user.turn_to(user.panel.part)
    user.select(doc.Study.FeatureView, faces_where(doc.Body, lambda box: 27 < box.XMin < box.XMax < 33))
    user.press(user.panel.part.added.use)
    assert sorted(round(feature.centre[0]) for feature in user.solve().features) == [30, 54]


def test_a_chosen_quantity(user):
    doc = new_study(user, criterion="sharp")
    loads = user.turn_to(user.panel.loads)
    user.select(doc.Body, at_x(doc.Body, LENGTH))
    user.choose(loads.judging.by, "A mean over faces")
    user.press(loads.judging.goal.use)
    user.choose(loads.judging.direction, "X")
    result = user.solve()
    assert result.goal == pytest.approx(1000 * 60 / (200_000 * 80), rel=0.02)
    assert "The chosen mean is 3.7" in user.panel.result.error.text()


def test_one_of_several_solids_is_asked_for(user):
    doc = FreeCAD.newDocument()
    doc.addObject("Part::Feature", "Two").Shape = Part.Compound(
        [Part.makeBox(1, 1, 1), Part.makeBox(2, 2, 2, FreeCAD.Vector(5, 0, 0))]
    )

    def take_last(dialog):
        dialog.setTextValue(dialog.comboBoxItems()[-1])
        dialog.accept()

    user.answer(take_last)
    user.run("Defeature_NewStudy")
    assert doc.Study.Part.Shape.Volume == pytest.approx(8)
    user.select(doc.Two, ["Face1"])
    user.answer(take_last)
    user.run("Defeature_NewStudy")
    assert user.panel.driver.object.Part.Shape.Volume == pytest.approx(1)


def test_a_document_with_no_part_gets_a_message(user):
    doc = FreeCAD.newDocument()
    user.run("Defeature_Estimate")
    assert "Model or import a part" in user.dialogs[0].text()
    assert not doc.Objects


def test_a_hand_off_is_checked_updated_and_kept_out_of_the_way(user):
    from benchmarks.calculix import run_calculix

    doc = new_study(user)
    result, page = user.solve(), user.panel.result
    assert not page.copy.isVisible()
    user.press(page.check)
    user.wait_for(lambda: "CalculiX" in user.panel.run_bar.stage.text())
    user.press(user.panel.run_bar.cancel)
    assert not user.panel.driver.busy and user.result.calculix == ()

    user.run("Defeature_Check")
    user.settle()
    (check,) = user.result.calculix
    assert check.calculix == pytest.approx(result.peak, rel=0.01) and "by CalculiX" in user.message
    assert len(doc.Study.HandedOff) == 1 and user.message.startswith("Largest displacement")

    (analysis,) = doc.Simplified.DefeatureAnalyses
    run_calculix(analysis)
    doc.Mesh.Visibility = True
    doc.Force.Force = "2 kN"
    doc.recompute()
    user.settle()
    assert all("out of date" in each.Label for each in (doc.Simplified, analysis))
    assert shown(doc) == ["Features"] and not (doc.Mesh.Visibility or doc.Simplified.Visibility)

    user.solve()
    user.press(page.hand_off)
    user.settle()
    assert doc.Study.HandedOff == [doc.Simplified] and "out of date" not in doc.Simplified.Label
    user.press(page.copy)
    user.settle()
    assert [each.Visibility for each in doc.Study.HandedOff] == [False, True]


def test_what_a_hand_off_lacks_is_a_warning_at_the_top(user):
    doc = new_study(user)
    bore = faces_where(doc.Body, lambda box: abs(box.Center.x - 15) + abs(box.XLength - 5) < 0.1)
    user.panel.driver.study.add_condition("pressure", bore, 1).Label = "Fit"
    user.solve()
    user.press(user.panel.result.hand_off)
    user.settle()
    warning, *_, note = user.message.splitlines()
    assert warning.startswith("'Fit' is on Holes 1") and " %" in warning and "is in the tree" in note
    assert not user.panel.result.notice.isVisible()
