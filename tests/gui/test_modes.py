"""Natural frequencies, from the panel to a mode that swings."""

import FreeCAD
import pytest

from DefeatureWorkbench.report.colours import scale_colour

LOWEST = 433.4  # Hz, of the example: CalculiX on the full part, with cells of 2.5 mm


def picture(user):
    image = user.window.screen().grabWindow(user.window.winId()).toImage().scaled(160, 90)
    return [image.pixel(x, y) for x in range(70, 140) for y in range(20, 75)]


def moves(user):
    """Whether the 3D view changes within a second."""
    user.pause(0.3)
    first = picture(user)
    return any(user.pause(0.25) or picture(user) != first for _ in range(4))


def test_the_example_goes_from_the_panel_to_an_animated_mode(user):
    user.open_example("SensorArm")
    user.run("Defeature_NewStudy")
    user.type(user.panel.part.mesh_size.widget, "9 mm")
    loads = user.turn_to(user.panel.loads)
    assert loads.modes.field.text() == "As the analysis asks"
    user.type(loads.modes.field, "2")
    result, page, study = user.solve(), user.panel.result, FreeCAD.ActiveDocument.Study
    assert list(result.answers) == ["frequency_1", "frequency_2"]
    assert result.answers["frequency_1"].value == pytest.approx(LOWEST, rel=0.01)
    assert page.card.lead.text().startswith("Lowest frequency 43")
    assert user.row("RootHole").text(2).startswith("-") and user.row("TipHole").text(2).startswith("+")

    user.choose(page.modes, page.modes.itemText(2))
    (hole,) = (each for each in result.features if each.label == "RootHole")
    colour = tuple(round(255 * each) for each in scale_colour(abs(hole.shifts[1].value)))
    assert user.colours(study, hole.faces) == {colour} and user.legend.notes == (
        "in the frequency of mode 2",
    )

    user.press(page.views["solution"])
    assert user.legend.title.startswith("Mode 2: ") and moves(user)
    user.press(user.overlay.legend.steps[0])
    assert user.legend.title.startswith("Mode 1: ") and moves(user)
    user.press(user.overlay.legend.deform)
    assert not moves(user)
