"""The window shows the features and their errors while the first estimate still runs."""

import FreeCAD
import pytest

from DefeatureWorkbench.gui.view.legend import sketch_key
from DefeatureWorkbench.report.colours import UNRATED, scale_colour


def is_veiled(obj):
    return any(
        str(child.getName()).startswith("DefeatureVeil") for child in obj.ViewObject.RootNode.getChildren()
    )


def begun(user):
    user.open_example("Bracket")
    user.run("Defeature_NewStudy")
    user.panel.driver.study.configure(mesh_size=30)
    user.settle()


@pytest.mark.long
def test_rough_colours_come_first_and_sharp_ones_replace_them(user):
    begun(user)
    overlay, stages, add = user.overlay, [], user.overlay.add_sketch

    def watched(study, sketch):
        add(study, sketch)
        view = overlay.sketch
        stages.append(({n: view.colour_of(n) for n in view.features}, sketch_key(view).notes[1:]))

    overlay.add_sketch = watched
    try:
        result = user.solve()
        worst = max(result.features, key=lambda each: each.error.value)
        (found, _), (rough, rough_note), *_, (sharp, sharp_note) = stages
        assert found == {feature.id: UNRATED for feature in result.features}
        assert rough[worst.id] == scale_colour(worst.estimate / result.energy_norm) != sharp[worst.id]
        assert (
            max(
                abs(a - b)
                for a, b in zip(
                    sharp[worst.id], scale_colour(worst.error.value / result.energy_norm), strict=True
                )
            )
            < 1e-9
        )
        screened = sum(feature.screened for feature in result.features)
        assert (rough_note, sharp_note) == (("rough for 20 of 20",), (f"rough for {screened} of 20",))
        assert overlay.sketch is None
        assert overlay.legend.key.notes == ("in the stress field",)

        stages.clear()
        user.panel.driver.solve("estimate", criterion="paper")
        user.settle()
        assert stages == []  # the result's own colours still hold
    finally:
        del overlay.add_sketch


def test_a_part_that_is_deleted_meanwhile_shows_when_that_is_undone(user):
    begun(user)
    doc, part = FreeCAD.ActiveDocument, user.panel.driver.object.Part
    user.run("Defeature_Estimate")
    user.wait_for(lambda: user.overlay.sketch)
    assert is_veiled(part)
    doc.openTransaction("Delete")
    doc.removeObject(name := part.Name)
    doc.commitTransaction()
    user.press(user.panel.run_bar.cancel)
    doc.undo()
    user.settle()
    assert not is_veiled(doc.getObject(name))


def test_a_sketch_shows_in_the_view_and_cancel_leaves_nothing_of_it(user):
    begun(user)
    doc = FreeCAD.ActiveDocument
    before = [obj.Name for obj in doc.Objects], doc.UndoCount
    user.run("Defeature_Estimate")
    user.wait_for(lambda: user.overlay.legend.key and user.overlay.legend.key.scale)
    assert user.panel.driver.busy and user.overlay.legend.isVisible()
    user.press(user.panel.run_bar.cancel)
    user.wait_for(lambda: not user.overlay.legend.isVisible(), 10)
    assert user.overlay.sketch is None
    assert ([obj.Name for obj in doc.Objects], doc.UndoCount) == before
    assert not is_veiled(user.panel.driver.object.Part)
