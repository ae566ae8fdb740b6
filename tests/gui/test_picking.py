"""Choosing faces and directions, with no solve."""

import FreeCAD
import Part
import pytest
from FreeCAD import Vector

from tests.gui.opening import new_study
from tests.plate import LENGTH, at_x, faces_where


def selected():
    import FreeCADGui

    return sorted(name for each in FreeCADGui.Selection.getSelectionEx() for name in each.SubElementNames)


def test_a_click_takes_a_face_and_one_more_takes_its_pattern(user):
    import FreeCADGui

    doc = new_study(user)
    view, loads = FreeCADGui.ActiveDocument.ActiveView, user.turn_to(user.panel.loads)
    user.look_from_a_corner()
    user.select(doc.Body, ["Edge1", "Vertex1"])
    assert selected() == []
    user.point((30 - 2.5 * 0.5**0.5, 10 + 2.5 * 0.5**0.5, 3.7), click=True)  # just under the rim
    assert selected() == faces_where(doc.Body, lambda box: 27 < box.XMin < box.XMax < 33)
    assert loads.selection.more.text() == "Select all 3 alike"
    user.press(loads.selection.more)
    assert not loads.selection.more.isVisible()
    user.press(loads.conditions.add)
    holes = faces_where(doc.Body, lambda box: abs(box.XLength - 5) < 0.1)
    assert sorted(doc.Fixed001.References[0][1]) == sorted(holes) and len(holes) == 3

    user.panel.reject()
    user.select(doc.Body, ["Edge1"])
    assert selected() == ["Edge1"] and view.getViewer().getPickRadius() > 1


def test_like_holes_of_an_imported_part(user):
    from DefeatureWorkbench.gui.panel.like_faces import LikeFaces

    def drill(radius, start, axis):
        """With its wall in two halves, as many programs write it."""
        turn = FreeCAD.Rotation(Vector(0, 0, 1), axis)
        rim = [Part.makeCircle(radius, Vector(), Vector(0, 0, 1), first, first + 180) for first in (0, 180)]
        tool = Part.Face(Part.Wire(rim)).extrude(Vector(0, 0, 5))
        return tool.transformed(FreeCAD.Placement(Vector(*start), turn).toMatrix(), copy=True)

    angle = Part.makeBox(40, 40, 5).fuse(Part.makeBox(5, 40, 40)).removeSplitter()
    in_foot = [drill(2, (x, y, 0), Vector(0, 0, 1)) for x in (15, 30) for y in (10, 30)]
    in_wall = [drill(radius, (0, y, 25), Vector(1, 0, 0)) for radius, y in ((2, 8), (2, 32), (5, 20))]
    pin = Part.makeCylinder(2, 5, Vector(22, 20, 5))
    shape = angle.cut(in_foot + in_wall).fuse(pin)
    like, faces = LikeFaces(shape, "Face"), list(enumerate(shape.Faces, 1))

    def walls(test):
        return [f"Face{n}" for n, face in faces if isinstance(face.Surface, Part.Cylinder) and test(face)]

    foot = walls(lambda face: face.BoundBox.ZMax < 6)
    assert [len(unit) for unit in like.more_like(foot[:1])] == [2] * 4
    assert {name for unit in like.more_like(foot[:1]) for name in unit} == set(foot)
    everywhere = like.more_like(foot)
    assert len(everywhere) == 6 and like.more_like([name for unit in everywhere for name in unit]) == []
    bore = walls(lambda face: face.Surface.Radius == pytest.approx(5))
    assert like.more_like(bore[:1]) == [sorted(bore)]


def test_an_open_drilling_is_pointed_out_and_plugged(user):
    doc = FreeCAD.newDocument()
    part = doc.addObject("Part::Feature", "Block")
    bore, cross = (
        Part.makeCylinder(2, 16, Vector(0, 4, 4), Vector(1, 0, 0)),
        Part.makeCylinder(1, 4, Vector(8, 4, 4)),
    )
    part.Shape, part.Visibility = Part.makeBox(16, 8, 8).cut([bore, cross]), False
    user.run("Defeature_NewStudy")
    page, top = user.panel.part, faces_where(part, lambda box: box.ZMin > 7.9)
    user.select(part, at_x(part, 0) + at_x(part, 16))
    user.press(page.ports.use)
    user.press(page.find)
    user.settle()
    assert f"also opens on {top[0]}" in user.message and "--plug" not in user.message
    user.press(user.panel.message.button)
    user.press(page.plugs.use)
    assert page.plugs.faces == top and part.Visibility and not user.message


def test_a_force_may_have_any_direction(user):
    doc = new_study(user)
    form = user.turn_to(user.panel.loads).conditions
    (field,), end = form.fields["force"], at_x(doc.Body, LENGTH)

    def newest():
        force = doc.findObjects("Fem::ConstraintForce")[-1]
        return tuple(force.DirectionVector * force.Force.getValueAs("N").Value)

    user.choose(form.kind, "Force")
    user.choose(field.direction, "Into the face")
    user.add_condition("Force", doc.Body, end, "50 N")
    assert newest() == pytest.approx((-50, 0, 0))
    user.select(doc.Body, end + at_x(doc.Body, 0))
    user.press(form.add)
    assert "not flat faces that look one way" in user.message

    user.choose(field.direction, "By components")
    for component, text in zip(field.components, ("30", "-400", "5"), strict=True):
        user.type(component.widget, text)
    user.add_condition("Force", doc.Body, end)
    assert newest() == pytest.approx((30, -400, 5))


def newest_condition(doc, kind):
    from DefeatureWorkbench.document.study.inputs import read_study_problem

    conditions = read_study_problem(doc.Study).cases[0].conditions
    return [each for each in conditions if each.kind == kind][-1]


def test_edges_and_vertices_are_picked_for_the_kinds_that_take_them(user):
    doc = new_study(user)
    form = user.turn_to(user.panel.loads).conditions
    user.look_from_a_corner()
    user.choose(form.kind, "Force")
    for sort, place in (("Edges", (LENGTH, 10, 4)), ("Vertices", (LENGTH, 0, 4))):
        user.choose(form.sort, sort)
        user.point(place, click=True)
        assert form.add.text() == f"Add to {sort.lower()}"
        user.press(form.add)
        (name,) = newest_condition(doc, "force").on
        assert tuple(doc.Body.Shape.getElement(name).BoundBox.Center) == pytest.approx(place)
    user.choose(form.sort, "Edges")
    user.choose(form.kind, "Moment")
    user.select(doc.Body, ["Edge1"])
    assert not form.sort.isVisible() and selected() == []


def test_each_value_has_its_unit_and_points_and_axes_follow_the_selection(user):
    doc = new_study(user)
    form, end = user.turn_to(user.panel.loads).conditions, at_x(doc.Body, LENGTH)
    bore = faces_where(doc.Body, lambda box: 27 < box.XMin < box.XMax < 33)
    free = (None,) * 3
    for title, kind, faces, typed, expected in [
        ("Moment", "moment", end, ["25"], (0, 0, -25e3)),
        ("Spring", "spring", end, ["500", "20"], (500, 20)),
        ("Temperature change", "warming", [], ["-30"], (-30,)),
        ("Spin", "spin", bore, ["1200"], (1200, 0, 0, 1, 30, 10, 2)),
        ("Remote force", "remote", end, [], (0, 0, -100, LENGTH, 10, 2)),
        ("Rigid body", "rigid", end, [], (LENGTH, 10, 2, 0, 0, -100, 0, 0, 0, *free, *free)),
    ]:
        user.add_condition(title, doc.Body, faces, *typed)
        assert newest_condition(doc, kind).value == pytest.approx(expected), title

    user.choose(form.kind, "Remote force")
    user.select(doc.Body, end)
    user.type(form.fields["remote"][1].components[0].widget, "95")
    user.select(doc.Body, bore)
    user.press(form.add)
    assert newest_condition(doc, "remote").point == pytest.approx((95, 10, 2))

    (field,) = form.fields["displacement"]
    user.choose(form.kind, "Displacement")
    user.choose(field.direction, "By components")
    user.press(field.parts.free[0])
    user.add_condition("Displacement", doc.Body, bore)
    assert newest_condition(doc, "displacement").value == pytest.approx((None, 0, -0.1))


def test_a_load_that_has_no_dialog_is_edited_as_properties(user):
    import FreeCADGui
    from PySide import QtWidgets

    doc = new_study(user)
    user.add_condition("Moment", doc.Body, at_x(doc.Body, LENGTH), "25")
    loads = user.panel.loads
    loads.list.topLevelItem(2).setSelected(True)
    user.press(loads.edit)
    assert FreeCADGui.Selection.getSelection() == [doc.Moment] and not FreeCADGui.ActiveDocument.getInEdit()
    assert not user.window.findChild(QtWidgets.QDockWidget, "Model").visibleRegion().isEmpty()
    doc.Moment.VectorZ = "40 N*m"
    user.settle()
    assert loads.list.topLevelItem(2).text(1) == "40\N{NBSP}N·m"
