"""The result in the panel and in the 3D view."""

from pathlib import Path

import FreeCAD
import pytest

from DefeatureWorkbench.document.fem import constraints
from DefeatureWorkbench.document.fem.kinds.displacement import add_fixed
from DefeatureWorkbench.document.fem.kinds.force import add_force
from DefeatureWorkbench.report.colours import KEPT, NEUTRAL, feature_colour
from tests.gui.opening import is_coloured, named, new_study, shown
from tests.plate import LENGTH, at_x, faces_where, plain_bar, sunk_plate


def drawn_box(obj):
    """Around what the scene has of an object."""
    from pivy import coin

    action = coin.SoGetBoundingBoxAction(coin.SbViewportRegion())
    action.apply(obj.ViewObject.RootNode)
    box = action.getBoundingBox()
    return FreeCAD.BoundBox(*box.getMin(), *box.getMax())


def is_drawn(obj):
    """Whether the scene would draw any of an object's triangles."""
    from pivy import coin

    styles, action = [], coin.SoCallbackAction()

    def note(*_arguments):
        styles.append(action.getDrawStyle())
        return coin.SoCallbackAction.ABORT

    action.addPreCallback(coin.SoShape.getClassTypeId(), note, None)
    action.apply(obj.ViewObject.RootNode)
    return styles == [coin.SoDrawStyle.FILLED]


HOLES = {"Holes 1", "Holes 2", "Holes 3"}


def test_features_are_coloured_and_the_switch_shows_one_thing_at_a_time(user):
    doc = new_study(user)
    width = user.panel.form.minimumSizeHint().width()
    result = user.solve()
    assert user.panel.form.minimumSizeHint().width() == width  # or the dock would cut it off
    assert shown(doc) == ["Features"] and user.legend.title == "Error if removed"
    for feature in result.features:
        assert is_coloured(user, doc.Study, feature.faces, feature_colour(result, feature))
    assert is_coloured(user, doc.Study, at_x(doc.Body, 0), NEUTRAL)
    user.press(user.panel.result.views["simplified"])
    assert shown(doc) == ["Study"] and user.legend is None
    user.press(user.panel.result.views["solution"])
    assert shown(doc) == ["Solution"] and user.legend.ticks[-1] == f"{result.peak_stress:.3g}\N{NBSP}MPa"
    user.press(user.overlay.legend.deform)
    user.look_from_a_corner()
    assert float(user.point((30, 10, 4)).removesuffix("MPa")) == pytest.approx(1000 / 80, rel=0.01)
    assert user.point((0, 0, 30)) == ""
    user.press(user.overlay.legend.fields[1])
    for x in (20, 50):  # the clamp keeps its end from narrowing, which stiffens it a little
        assert float(user.point((x, 10, 4)).removesuffix("µm")) == pytest.approx(x * 12.5 / 200, rel=0.03)
    user.press(user.overlay.legend.deform)
    scale = int(user.overlay.legend.deform.text().removeprefix("Deformed × "))
    assert drawn_box(doc.Study.FieldView).XMax == pytest.approx(LENGTH + scale * result.peak, rel=1e-3)
    user.turn_to(user.panel.loads)
    assert shown(doc) == ["Body"]
    assert user.panel.run_bar.visibleRegion().boundingRect().size() == user.panel.run_bar.size()


def test_the_table_sorts_and_is_tied_to_the_view(user):
    import FreeCADGui
    from PySide.QtCore import Qt

    doc = new_study(user)
    result = user.solve()
    table = user.panel.result.table
    assert [table.topLevelItem(index).text(0) for index in range(2)] == ["Holes (3)", "Mark"]
    table.sortByColumn(1, Qt.AscendingOrder)
    assert table.topLevelItem(0).text(0) == "Mark"
    user.row("Mark").setSelected(True)
    assert set(FreeCADGui.Selection.getSelectionEx()[0].SubElementNames) == set(named(result, "Mark").faces)
    user.select(doc.Study.FeatureView, named(result, "Holes 2").faces[:1])
    assert table.selectedItems() == [user.row("Holes 2")] and user.row("Holes (3)").isExpanded()


def test_ticks_and_the_slider_predict_with_no_solve(user):
    doc = new_study(user)
    result = user.solve()
    page = user.panel.result
    user.tick("Holes (3)")
    assert (
        page.card.lead.text().startswith("Removing 1 of the 4")
        and user.row("Mark").text(1) in page.card.lead.text()
    )
    assert is_coloured(user, doc.Study, named(result, "Holes 1").faces, KEPT)
    page.tolerance.slider.setValue(0)
    assert user.ticked() == HOLES | {"Mark"}
    user.type(page.tolerance.field, "99")
    assert user.ticked() == set()
    user.type(page.tolerance.field, "10")
    assert user.ticked() == HOLES and user.result is result
    user.wait_for(lambda: doc.Study.Tolerance == 0.1, 10)

    user.tick("Holes 2", False)
    user.press(page.hand_off)
    user.settle()
    assert len(doc.Simplified.Shape.Faces) == 6 + 2 and doc.Simplified.Visibility
    user.press(page.status.button)
    user.settle()
    assert {each.label for each in user.result.features if each.state == "reinserted"} == HOLES - {"Holes 2"}
    assert shown(doc) == ["Features"] and not doc.Simplified.Visibility


def test_one_step_goes_on_from_the_last(user):
    new_study(user, tolerance=0.001)
    for solves, back in ((2, HOLES), (3, HOLES | {"Mark"})):
        user.press(user.panel.run_bar.step)
        user.settle()
        assert (len(user.turn_to(user.panel.details).plot.points), user.ticked()) == (solves, back)


def test_a_pin_from_the_table(user):
    new_study(user)
    user.solve()
    user.row("Mark").setSelected(True)
    user.choose_in_menu(user.panel.result.pins, "Always keep")
    assert user.ticked() == {"Mark"} and "pins have changed" in user.panel.result.status.label.text()
    assert named(user.solve(), "Mark").state == "kept"


@pytest.mark.long
def test_a_countersink_gets_a_tick_of_its_own_when_its_hole_is_back(user):
    new_study(user, sunk_plate, criterion="sharp", tolerance=0.1)
    user.solve()
    nested = user.row("Chamfer on Hole 2")
    assert nested.parent() is user.row("Hole 2") and not nested.free
    assert 0 < float(nested.text(3)) <= float(user.row("Hole 2").text(3))
    user.solve("Defeature_Adapt")
    assert user.row("Chamfer on Hole 2").free and user.ticked() == {"Hole 2"}
    user.tick("Hole 2", False)
    user.tick("Chamfer on Hole 2")
    assert user.ticked() == {"Hole 2", "Chamfer on Hole 2"}
    user.tick("Hole 2", False)
    assert not user.ticked()


def test_the_answers_and_their_place(user):
    from DefeatureWorkbench.gui.view.camera import Viewport

    doc = new_study(user, criterion="sharp")
    doc.Holes.Occurrences, doc.Force.Force = 2, "10 kN"
    doc.FemMaterial.Material = doc.FemMaterial.Material | {"YieldStrength": "235 MPa"}
    doc.recompute()
    result, page = user.solve(), user.panel.result
    stress = result.answers["stress"]
    peak = f"{stress.value:.3g}\N{NBSP}MPa"
    assert page.card.lead.text().startswith("The part yields: safety factor 0.")
    assert peak in page.card.rest.text() and "changes the stress field by" in page.error.text()
    assert not page.notice.isVisible()  # its one warning is of yield too
    assert "Bounds in the energy norm" in user.row("Holes 1").toolTip(0)
    assert float(user.row("Holes 1").text(3)) == pytest.approx(named(result, "Holes 1").peak_stress, rel=0.01)
    assert float(user.row("Holes 1").text(4)) == pytest.approx(
        named(result, "Holes 1").safety_factor, abs=0.01
    )

    user.look_from_a_corner()
    user.press(page.views["solution"])
    user.press(user.overlay.legend.deform)
    assert doc.Force.Visibility and not is_drawn(doc.Force)
    assert user.legend.ticks[-1] == peak and user.overlay.marker.text == f"Max {peak}"
    assert user.legend.swatches[0][1].endswith("not meshed")
    viewport = Viewport.active()
    assert (viewport.pixel_of(stress.at) - viewport.open_area.center()).manhattanLength() > 20
    assert user.point(stress.at) == "Click to go there"
    user.point(stress.at, click=True)
    assert (viewport.pixel_of(stress.at) - viewport.open_area.center()).manhattanLength() <= 2
    user.press(page.card.go)
    assert page.table.selected_features()[0].id == stress.feature

    user.tick("Holes 1")  # one more banner, which a low screen has no room for
    user.pause(0.2)
    assert page.status.isVisible() and page.table.geometry().bottom() < page.tolerance.y()
    details = user.turn_to(user.panel.details).text.toPlainText()
    assert all(text in details for text in ("Mesh error", peak.replace("\N{NBSP}", " "), "Reactions"))
    assert f"({result.reactions[0].force[0] / 1000:.4g}, 0, 0) kN" in details
    user.choose(user.turn_to(user.panel.loads).judging.by, "Safety factor")
    assert is_drawn(doc.Force)
    assert doc.Study.JudgedBy == "safety_factor" and user.panel.driver.study.out_of_date
    user.choose(user.turn_to(user.panel.part).criterion, "The paper's estimator")
    assert doc.Study.JudgedBy == "energy"


def test_the_offer_to_refine(user):
    new_study(user, plain_bar, tolerance=0.005)
    coarse = user.solve()
    assert "The mesh limits" in user.panel.result.notice.label.text()
    user.press(user.panel.result.notice.button)
    user.settle()
    assert user.result.mesh_error < coarse.mesh_error


def test_update_keeps_the_ticks_while_the_features_keep_their_ids(user):
    doc = new_study(user)
    user.solve()
    for obj, name, value, ticked in (
        (doc.Force, "Force", "2 kN", {"Mark"}),
        (doc.Study, "MeshSize", 7, {"Mark"}),
        (doc.Study, "SizeLimit", 0.01, set()),
        (doc.Mark, "Length", 0.4, set()),
    ):
        user.tick("Mark")
        setattr(obj, name, value)
        doc.recompute()
        user.settle()
        assert user.panel.result.status.button.text() == "Update"
        user.press(user.panel.result.status.button)
        user.settle()
        assert (user.ticked(), user.panel.driver.study.out_of_date) == (ticked, False), name


def test_a_load_is_edited_in_fems_own_dialog(user):
    import FreeCADGui

    doc = new_study(user)
    loads = user.turn_to(user.panel.loads)
    assert loads.list.topLevelItem(1).text(1) == "1\N{NBSP}kN"
    loads.list.topLevelItem(1).setSelected(True)
    user.press(loads.edit)
    assert user.panel is None and FreeCADGui.ActiveDocument.getInEdit().Object == doc.Force
    FreeCADGui.Control.activeTaskDialog().reject()
    loads = user.wait_for(lambda: user.panel, 10).loads
    loads.list.topLevelItem(1).setSelected(True)
    user.press(loads.remove)
    assert "has no load" in loads.hint.label.text()


def test_the_users_units_and_decimal_separator(user):
    from PySide.QtCore import QLocale

    schema, locale = FreeCAD.Units.getSchema(), QLocale()
    QLocale.setDefault(QLocale("de_DE"))
    user.window.setLocale(QLocale())
    doc = new_study(user)
    doc.UnitSystem = FreeCAD.Units.Scheme.ImperialDecimal.value
    FreeCAD.Units.setSchema(FreeCAD.Units.Scheme.ImperialDecimal)
    try:
        user.solve()
        details = user.turn_to(user.panel.details).text.toPlainText()
        assert "0,236 in" in details, details
        assert "0,01\N{NBSP}%" in user.legend.ticks
        user.add_condition("Pressure", doc.Body, at_x(doc.Body, LENGTH), "14,5 psi")
        pressure = doc.Pressure.Pressure.getValueAs("MPa").Value
        assert pressure == pytest.approx(0.1, rel=1e-3)
    finally:
        FreeCAD.Units.setSchema(schema)
        QLocale.setDefault(locale)
        user.window.setLocale(locale)


def test_the_form_adds_every_kind_with_its_defaults(user):
    from DefeatureWorkbench.document.fem.kinds import OFFERS

    doc = new_study(user)
    faces, page = at_x(doc.Body, LENGTH), user.turn_to(user.panel.loads)
    bore = faces_where(doc.Body, lambda box: 27 < box.XMin < box.XMax < 33)
    width = user.panel.form.minimumSizeHint().width()
    for offer in OFFERS.values():
        before = page.list.topLevelItemCount()
        place = bore if offer.name.startswith(("hinge", "bearing", "cylindrical")) else faces
        user.add_condition(offer.title, doc.Body, place if offer.on_faces else [])
        user.settle()
        assert page.list.topLevelItemCount() > before, offer.name
        assert user.panel.form.minimumSizeHint().width() <= width, offer.name
        usual_next = {"fixed": "force", "inflow": "outlet"}.get(offer.name, offer.name)
        assert page.conditions.kind.value == usual_next
    assert doc.Displacement.zDisplacement.Value == pytest.approx(-0.1)
    assert (float(doc.Convection.FilmCoef), float(doc.Convection.AmbientTemp)) == pytest.approx((25, 293.15))
    user.add_condition("Temperature", doc.Body, faces, "80")
    assert float(page._listed[-1].Temperature) == pytest.approx(353.15)
    _per_volume, total = doc.findObjects(Name="BodyHeat")
    assert total.TotalPower.getValueAs("W").Value == pytest.approx(1)


def test_the_report_is_saved_from_the_toolbar(user):
    new_study(user)
    user.solve()
    user.save_as(user.folder / "review")
    user.run("Defeature_Report")
    user.settle()
    assert "Holes 1" in (user.folder / "review.html").read_text()


def test_the_table_names_the_features_that_act_together(user):
    import Part

    from DefeatureWorkbench.gui.units import percent

    doc = FreeCAD.newDocument()
    part = doc.addObject("Part::Feature", "Body")
    part.Shape = Part.read(str(Path(__file__).parents[1] / "reference" / "together" / "notched_bar.brep"))
    analysis, box = constraints.new_analysis(doc), part.Shape.BoundBox
    constraints.set_material(analysis, "steel")
    add_fixed(analysis, part, at_x(part, box.XMin))
    add_force(analysis, part, at_x(part, box.XMax), (0, 0, 2))
    doc.recompute()
    user.run("Defeature_NewStudy")
    first, second = user.solve().features
    row = user.row(first.label)
    assert not user.panel.result.table.isColumnHidden(5) and row.text(5) == second.label
    assert f"Together with {second.label}" in row.toolTip(0)
    assert row.text(1) == percent(first.joint_share)
